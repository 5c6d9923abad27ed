from typing import final

from kahipy._refinement.components import ComponentRefiner

THICKEST: float

@final
class CoreCut(ComponentRefiner): ...
