from typing import final

from kahipy._core.csr import Csr
from kahipy._core.separator import Separator
from kahipy._core.workspace import Workspace
from kahipy._refinement.refiner import Refiner
from kahipy._refinement.stretches import Stretches

@final
class Excerpt:
    def __init__(self, workspace: Workspace, scratch: Csr) -> None: ...
    def refine(self, whole: Separator, stretches: Stretches, stretch: int, refiner: Refiner) -> None: ...
