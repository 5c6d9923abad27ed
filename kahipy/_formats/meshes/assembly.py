"""The nodes and elements that a reader finds, and the graph that they make."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from kahipy._core.dtypes import NODE
from kahipy._files.findings import AMBIGUOUS, HARMLESS, Findings, counted
from kahipy._files.limits import check_size
from kahipy._formats.meshes.cursor import DAMAGED, Integers, whole
from kahipy._graph import Graph
from kahipy._graph.building import graph_of_mesh
from kahipy._graph.records import Mesh

# Each part of a mesh has this range of tags to itself.
TAGS_PER_PART = 2**40
AXES = 3
Block = tuple[Integers, Integers]  # the size of each set of nodes, and the tags of one after the other


class Assembly:
    """Nodes and elements keep the order in which they are added. Either may come first."""

    def __init__(self, findings: Findings, first_id: int) -> None:
        self.findings = findings
        self._first_id = first_id
        self._offset = 0
        self._next_tag = first_id
        self._tags: list[Integers] = []
        self._points: list[NDArray[np.float64]] = []
        self._elements: list[Block] = []
        self._links: list[Block] = []

    def begin_part(self) -> None:
        """What follows numbers its nodes anew, as each piece or zone of a file does."""
        self._offset += TAGS_PER_PART if self._tags else 0
        self._next_tag = self._first_id

    def add_nodes(self, points: ArrayLike, tags: ArrayLike | None = None) -> None:
        """A row of coordinates for each node, NaN where unknown. Without tags, the nodes count on."""
        given = np.asarray(points, dtype=np.float64)
        if len(given):
            following = np.arange(self._next_tag, self._next_tag + len(given))
            self._tags.append((following if tags is None else whole(np.ravel(tags))) + self._offset)
            if len(self._tags[-1]) != len(given):
                raise ValueError("the nodes and their coordinates differ in number")
            self._points.append(np.zeros((len(given), AXES)))
            self._points[-1][:, : given.shape[1]] = given[:, :AXES]
            self._next_tag += len(given)

    def add_elements(self, nodes: ArrayLike, sizes: ArrayLike | None = None) -> None:
        """A row of tags for each element, or with `sizes` the tags of one after the other."""
        self._elements.append(self._block(nodes, sizes))

    def add_links(self, nodes: ArrayLike, sizes: ArrayLike | None = None) -> None:
        """The same for what joins nodes without being an element, as an equation does."""
        self._links.append(self._block(nodes, sizes))

    def note_unjoined(self, what: str, line: int = 0, times: int = 1) -> None:
        cause = f"the graph does not join {what}"
        self.findings.add(HARMLESS, line, cause, "So a separator may leave them in different blocks.", times)

    def note_periodic(self, pairs: ArrayLike) -> None:
        """Whether they become one node, an equation or nothing is up to the solver."""
        if count := len(np.unique(np.reshape(pairs, (-1, 2)), axis=0)):
            self.note_unjoined(f"{counted(count, 'periodic pair')} of nodes")

    def graph(self) -> Graph:
        if not any(len(nodes) for _, nodes in self._elements):
            self.findings.raise_first(AMBIGUOUS)  # it tells why
            raise self.findings.fatal(0, "the file has no elements", "It may be cut short.")
        if not self._tags:
            raise self.findings.fatal(0, "the file has elements, but no nodes", DAMAGED)
        tags, points = np.concatenate(self._tags), np.concatenate(self._points)
        renumbered = not np.array_equal(tags, np.arange(len(tags)) + self._first_id)
        if renumbered:
            tags, points = self._distinct(tags, points)
        check_size(len(tags), 0)
        mesh = self._resolved(self._elements, tags)
        mesh = mesh._replace(points=points if np.isfinite(points).all() else None, renumbered=renumbered)
        links = self._resolved(self._links, tags) if self._links else None
        return graph_of_mesh(len(tags), mesh, links)._numbered_from(self._first_id)

    def _block(self, nodes: ArrayLike, sizes: ArrayLike | None) -> Block:
        tags = whole(np.asarray(nodes))
        counts = np.full(len(tags), tags.shape[-1]) if sizes is None else whole(np.asarray(sizes))
        if counts.min(initial=0) < 0 or counts.max(initial=0) > tags.size or counts.sum() != tags.size:
            raise ValueError("the sizes of the elements do not add up to their nodes")
        return counts, tags.ravel() + self._offset

    def _distinct(self, tags: Integers, points: NDArray[np.float64]) -> tuple[Integers, NDArray[np.float64]]:
        _, firsts, ranks = np.unique(tags, return_index=True, return_inverse=True)
        differs = (points != points[firsts[ranks]]) & ~np.isnan(points)
        if (moved := tags[differs.any(axis=1)]).size:
            cause = f"node {moved[0] % TAGS_PER_PART} is defined again, at another place"
            self.findings.add(HARMLESS, 0, cause, "It is taken as one node.", moved.size)
        firsts.sort()
        return tags[firsts], points[firsts]

    def _resolved(self, blocks: list[Block], tags: Integers) -> Mesh:
        sizes, wanted = (np.concatenate(arrays) for arrays in zip(*blocks, strict=True))
        if np.all(np.diff(tags) == 1):
            nodes = np.clip(wanted - tags[0], 0, len(tags) - 1)
        else:
            order = np.argsort(tags)
            nodes = order[np.minimum(np.searchsorted(tags[order], wanted), len(tags) - 1)]
        if (unknown := wanted[tags[nodes] != wanted]).size:
            half = TAGS_PER_PART // 2
            cause = f"node {(int(unknown[0]) + half) % TAGS_PER_PART - half} is used, but never defined"
            raise self.findings.fatal(0, cause, DAMAGED)
        return Mesh(np.append(0, np.cumsum(sizes)), nodes.astype(NODE))
