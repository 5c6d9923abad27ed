from typing import final

@final
class Scanner:
    def __init__(self, text: bytes, position: int = 0, line: int = 1) -> None: ...
