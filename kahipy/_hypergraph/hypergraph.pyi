from typing import final

@final
class Hypergraph:
    def __init__(self) -> None: ...
