from typing import final

from kahipy._refinement.components import ComponentRefiner

@final
class Repacking(ComponentRefiner): ...
