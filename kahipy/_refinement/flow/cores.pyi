from typing import final

from kahipy._refinement.packing import Repacking

THICKEST: float

@final
class CoreCut(Repacking): ...
