from typing import TypedDict

class Tally(TypedDict):
    times: int
    line: int
    offset: int

class Scanner:
    def __init__(self, text: bytes, position: int = 0, line: int = 1) -> None: ...
