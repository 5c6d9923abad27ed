"""Small balanced k-way node separators. The names in `__all__` are public; the rest is private."""

from kahipy._api.distributed import distributed_separator
from kahipy._api.evaluate_ordering import evaluate_ordering
from kahipy._api.evaluate_separator import evaluate_separator
from kahipy._api.ordering import node_ordering
from kahipy._api.ordering_result import OrderingResult
from kahipy._api.result import SeparatorResult
from kahipy._api.separator import node_separator
from kahipy._errors import ArgumentError, InfeasibleError, InputError, KahipyError, KahipyWarning
from kahipy._evaluation.verdict import SeparatorEvaluation
from kahipy._formats.reading import read_graph
from kahipy._graph import Graph
from kahipy._version import VERSION

__version__ = VERSION
__all__ = [
    "ArgumentError",
    "Graph",
    "InfeasibleError",
    "InputError",
    "KahipyError",
    "KahipyWarning",
    "OrderingResult",
    "SeparatorEvaluation",
    "SeparatorResult",
    "distributed_separator",
    "evaluate_ordering",
    "evaluate_separator",
    "node_ordering",
    "node_separator",
    "read_graph",
]
