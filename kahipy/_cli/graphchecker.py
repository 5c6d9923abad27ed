"""graphchecker: list the defects of a graph file, and write it again as a clean METIS file."""

import click
import numpy as np

from kahipy._api.options import check_output
from kahipy._cli import options
from kahipy._cli.common import EXIT_FAILURE, Program, say
from kahipy._errors import InputError
from kahipy._files.findings import AMBIGUOUS, FATAL, FOREIGN, HARMLESS, Findings, counted
from kahipy._files.output import check_writable, is_stream
from kahipy._files.source import display_name
from kahipy._formats.options import ReadOptions
from kahipy._formats.reading import examine
from kahipy._graph import Graph
from kahipy._graph.metis_output import exceeds_kahip, kahip_edge_weights

KINDS = {FOREIGN: "note", HARMLESS: "warning", AMBIGUOUS: "error", FATAL: "error"}
HOW_TO_CLEAN = "--repair --output_filename=PATH writes a clean METIS file."


@click.command("graphchecker", cls=Program)
@options.graph_file
@click.option("--output_filename", metavar="PATH", help="Write the graph here as a clean METIS file.")
def main(file: str, reading: ReadOptions, output_filename: str | None) -> int:
    """List every kind of defect in FILE, each with its first line.

    The exit status is 0 if KaHIP would accept FILE as it is, or if a clean copy was written.
    """
    if output_filename is not None:
        check_writable(output_filename)
    findings = Findings(display_name(file), reading.repair)
    graph = _examined(file, reading, findings)
    if graph is not None:
        if output_filename is not None and not _is_plain_metis(findings):
            check_output(output_filename, file)
        _note_large_weights(graph, findings)
    lines = _defect_lines(findings, graph)
    usable = findings.worst < (FATAL if reading.repair else AMBIGUOUS)
    if graph is not None and usable:
        lines.append(f"{findings.name}: {counted(graph.n, 'node')}, {counted(graph.m, 'edge')}")
    if not findings.defects:
        lines.append("The graph format seems correct.")
    writes = graph is not None and usable and output_filename is not None
    if findings.defects and not writes:
        lines.append(_verdict(findings))
    # The report must not end up inside a graph that goes to standard output.
    aside = output_filename is not None and is_stream(output_filename)
    say("\n".join(lines), err=aside)
    if graph is None or not usable or output_filename is None:
        return EXIT_FAILURE if findings.defects else 0
    graph.write(output_filename)
    say("\n".join(_written_lines(graph, output_filename)), err=aside)
    return 0


def _examined(file: str, reading: ReadOptions, findings: Findings) -> Graph | None:
    try:
        return examine(file, reading, findings)
    except InputError:
        if not any(defect.line for defect in findings.defects if defect.severity > FOREIGN):
            raise  # nothing to list: the file is missing, empty or no text
        return None


def _is_plain_metis(findings: Findings) -> bool:
    """Only such a file may be cleaned in place: a table or an archive would lose all but its graph."""
    return not any(defect.severity == FOREIGN and defect.line == 0 for defect in findings.defects)


def _note_large_weights(graph: Graph, findings: Findings) -> None:
    for what, weights in (("node", graph._arrays.node_weights), ("edge", graph._edge_weights)):
        if weights is not None and exceeds_kahip(weights):
            findings.add(FOREIGN, 0, f"the {what} weights sum to 2^32 or more, which KaHIP cannot hold")


def _defect_lines(findings: Findings, graph: Graph | None) -> list[str]:
    kinds = KINDS | ({AMBIGUOUS: "repaired"} if findings.repair and graph is not None else {})
    defects = sorted(findings.defects, key=lambda defect: defect.line)
    return [f"{kinds[defect.severity]}: {findings.describe(defect)}" for defect in defects]


def _verdict(findings: Findings) -> str:
    if findings.worst == FATAL:
        return "The graph cannot be read, and --repair cannot mend it."
    if findings.worst == AMBIGUOUS:
        return f"KaHIP would reject this file, and kahipy reads it only with --repair. {HOW_TO_CLEAN}"
    return f"kahipy reads this file, but KaHIP would reject it. {HOW_TO_CLEAN}"


def _written_lines(graph: Graph, path: str) -> list[str]:
    lines = [f"wrote {path} in METIS format"]
    if (weights := graph._edge_weights) is not None and (
        changed := np.count_nonzero(kahip_edge_weights(weights) != weights) // 2
    ):
        lines.append(f"changed {counted(int(changed), 'edge weight')} to whole numbers that KaHIP accepts")
    if exceeds_kahip(graph._arrays.node_weights):
        lines.append(
            "kept the node weights, since scaling them would change the problem: KaHIP still rejects them"
        )
    return lines
