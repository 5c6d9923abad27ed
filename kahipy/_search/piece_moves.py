"""The moves that see a separator as the pieces that it leaves. Each suits one kind of constrained problem."""

from functools import partial

from kahipy._coarsening.level import Level
from kahipy._core.dtypes import Labels
from kahipy._core.workspace import Workspace
from kahipy._refinement.regrowing import Regrowing
from kahipy._refinement.repacking import Repacking
from kahipy._search.config import Move


class _Regrow:
    def __init__(self, workspace: Workspace, k: int, heat: float) -> None:
        self._refiner: Regrowing | Repacking = Regrowing(workspace, heat)

    def __call__(self, level: Level, allowance: int, other: Labels) -> None:
        self._refiner.allowance = allowance
        self._refiner(level.separator)


class _Repack(_Regrow):
    def __init__(self, workspace: Workspace, k: int) -> None:
        self._refiner = Repacking(workspace)


PIECE_MOVES = (
    Move(partial(_Regrow, heat=1.5), share=10, length=6, wanders=True, kind="connected hubs"),
    Move(partial(_Regrow, heat=4), share=4, length=12, wanders=True, kind="connected hubs"),
    Move(_Repack, share=30, length=6, kind="small blocks"),
)
