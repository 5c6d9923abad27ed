from typing import final

from kahipy._coarsening.level import Step

@final
class NetFM(Step): ...
