"""`evaluate_separator`: the figures and the faults of any tool's separator."""

from fractions import Fraction
from typing import Any, Literal

from kahipy._api import options
from kahipy._api.constraints import Amounts, Demands, FixedNodes, ProtectedNodes, Shares
from kahipy._api.start import LabelSource, given_labels
from kahipy._evaluation.verdict import SeparatorEvaluation, judge
from kahipy._formats.options import Columns, ReadOptions


def evaluate_separator(
    graph: Any,
    separator: LabelSource,
    k: int | Literal["auto"] | None = None,
    *,
    imbalance: float | Fraction | None = None,
    block_limit: float | Fraction | None = None,
    even_blocks: bool = False,
    allow_empty_blocks: bool = False,
    connected: bool = False,
    fixed_nodes: FixedNodes = None,
    protected_nodes: ProtectedNodes = None,
    node_costs: Amounts = None,
    node_weight: Amounts = None,
    block_shares: Shares = None,
    format: str | None = None,
    repair: bool = False,
    columns: Columns = None,
    pattern: str | None = None,
    dense_limit: int | None = None,
) -> SeparatorEvaluation:
    """Judge labels as a node separator, as `separator_evaluator` does. A bad separator raises no error.

    Options not listed here are those of `node_separator`.

    Parameters
    ----------
    separator : path, SeparatorResult, sequence or mapping of labels
        For each node its block from 0 to k - 1, or k in the separator.
    k : int or "auto"
        The number of blocks. A `SeparatorResult` brings its own. With "auto" the labels tell it, and each
        block must be one component.
    imbalance, block_limit : optional
        Without either, the balance is measured but not judged.

    Returns
    -------
    SeparatorEvaluation
        The keys of `separator_evaluator --json` as attributes.

    Raises
    ------
    ArgumentError
        An option makes no sense.
    InputError
        The graph, the labels or the values of the nodes are malformed.

    Examples
    --------
    >>> import kahipy
    >>> path = kahipy.Graph.from_edges([(0, 1), (1, 2), (2, 3)])
    >>> report = kahipy.evaluate_separator(path, [0, 2, 1, 1], k=2, block_limit=1)
    >>> report.valid, report.separator_weight, report.faults
    (True, 1, ['not balanced: block 1 weighs 2, and the limit is 1.'])
    """
    blocks = options.checked_k_or_auto(getattr(separator, "k", None) if k is None else k)
    allowed = None if imbalance is None else options.checked_imbalance(imbalance)
    demands = Demands(
        connected,
        fixed_nodes,
        protected_nodes,
        node_costs,
        node_weight,
        block_shares,
        block_limit,
        even_blocks,
        allow_empty_blocks,
    ).checked(blocks, has_imbalance=allowed is not None)
    source, graph = (
        graph,
        demands.graph_of(graph, ReadOptions.checked(format, repair, columns, pattern, dense_limit)),
    )
    graph, terms = demands.applied(graph, source, blocks)
    return judge(graph, *given_labels("separator", separator, graph, blocks, terms), allowed, terms)
