from typing import final

@final
class QuotientGraph:
    def __init__(self, nodes: int, arcs: int) -> None: ...
