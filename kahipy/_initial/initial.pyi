from typing import final

from kahipy._coarsening.level import Step

class Initial(Step): ...

@final
class Growing(Initial): ...

@final
class Undivided(Initial): ...
