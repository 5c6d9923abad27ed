from kahipy._core.separator import Separator

MOST_NODES: int

def solve_exactly(separator: Separator) -> None: ...
