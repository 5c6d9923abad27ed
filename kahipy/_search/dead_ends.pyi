from kahipy._core.csr import Csr
from kahipy._core.dtypes import NodeIds

def dead_end_roots(graph: Csr, heaviest: int) -> NodeIds: ...
