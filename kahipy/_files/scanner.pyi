from typing import TypedDict, final, type_check_only

@type_check_only
class Tally(TypedDict):
    times: int
    line: int
    offset: int

@final
class Scanner:
    def __init__(self, text: bytes, position: int = 0, line: int = 1) -> None: ...
