"""The first line of a METIS file: n m [fmt [ncon]]."""

from typing import NamedTuple

from kahipy._files.findings import FOREIGN, Findings, quoted
from kahipy._formats.words.text import Line, content_lines, counts_in, lines_of, whole_number


class Header(NamedTuple):
    line: int
    end: int  # the offset of the first node's line
    n: int
    m: int
    has_sizes: bool
    has_node_weights: bool
    has_edge_weights: bool
    further_weights: int  # of each node, after its first


def header_counts(line: Line) -> list[int]:
    """The two to four numbers of a header, or an empty list if the line is none."""
    words = line.text.partition(b"%")[0].partition(b"#")[0].split(maxsplit=4)
    counts = counts_in(words) or counts_in([str(whole_number(word)).encode() for word in words])
    return counts if 2 <= len(counts) <= 4 else []


def read_header(text: bytes, findings: Findings, needs_weights: bool = True) -> Header:
    line = next(content_lines(text), None)
    if line is None:
        raise findings.fatal(0, "the file has only comments", "A METIS file needs the header 'nodes edges'.")
    counts = header_counts(line)
    if not counts:
        raise findings.fatal(
            line.number,
            f"expected the METIS header 'nodes edges [format]', not {quoted(line.text)}",
            "Start a comment with %. If this is no METIS file, name its format with --format.",
        )
    n, m, code, weights_per_node = [*counts, 0, 0][:4]
    digits = f"{code:03}"
    if len(digits) > 3 or digits.strip("01"):
        raise findings.fatal(
            line.number,
            f"the header's format code is {code}",
            "It must be 0, 1 (edge weights), 10 (node weights) or 11 (both), plus 100 for vertex sizes.",
        )
    if weights_per_node > 1 and (needs_weights or digits[1] == "0" or weights_per_node > len(text)):
        raise findings.fatal(
            line.number,
            f"the header gives each node {weights_per_node} weights, but several weights per node are "
            "not supported",
            "Keep one and remove the header's fourth number, or replace them all with --node_weights.",
        )
    sizes, node_weights, edge_weights = (digit == "1" for digit in digits)
    header = Header(
        line.number, line.end, n, m, sizes, node_weights, edge_weights, max(weights_per_node - 1, 0)
    )
    _note_what_kahip_rejects(text, line, header, findings)
    return header


def _note_what_kahip_rejects(text: bytes, line: Line, header: Header, findings: Findings) -> None:
    for earlier in lines_of(text[: line.start]):
        if not earlier.text.startswith(b"%"):
            findings.add(
                FOREIGN, earlier.number, "KaHIP takes only lines that start with % before the header"
            )
            break
    if not counts_in(line.text.split()[:2]):
        findings.add(FOREIGN, line.number, "KaHIP reads only plain digits in the header")
    if header.has_sizes:
        findings.add(FOREIGN, line.number, "the file has vertex sizes, which KaHIP takes for neighbours")
