from typing import final

@final
class Hypergraph:
    def __init__(self, *args: object, **kwargs: object) -> None: ...
