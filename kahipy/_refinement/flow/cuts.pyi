from kahipy._refinement.flow.region import Region

class Cuts:
    def __init__(self, region: Region) -> None: ...
