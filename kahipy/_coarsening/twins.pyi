from kahipy._coarsening.clustering import Clustering
from kahipy._core.csr import Csr

class Twins(Clustering):
    def share(self, graph: Csr) -> float: ...
