from kahipy._refinement.components import ComponentRefiner

THICKEST: float

class CoreCut(ComponentRefiner): ...
