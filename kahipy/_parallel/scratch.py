"""Memory that the tasks of different kernels use in turn."""

from kahipy._core.csr import Csr


class ScratchGraphs(dict[int, Csr]):
    """A scratch graph for each task of a batch, made on first use. For `Workspace.shared`."""

    def __missing__(self, task: int) -> Csr:
        self[task] = Csr()
        return self[task]
