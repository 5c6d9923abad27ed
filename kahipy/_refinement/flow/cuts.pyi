from typing import final

from kahipy._refinement.flow.region import Region

@final
class Cuts:
    def __init__(self, region: Region) -> None: ...
