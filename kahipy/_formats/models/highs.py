"""MPS and LP files, which HiGHS reads."""

import math
import os
import re
import tempfile
from typing import Any

import numpy as np

from kahipy._core.dtypes import NODE
from kahipy._files.findings import HARMLESS, Findings, counted
from kahipy._files.source import Source, with_plain_blanks
from kahipy._formats.extras import explained, imported
from kahipy._graph import Graph
from kahipy._graph.edges import arc_tails
from kahipy._graph.records import Model, Pattern
from kahipy._graph.sparse import graph_of_lines, lines_of_pattern

# Only the pattern matters, so keep every coefficient that HiGHS can keep.
OPTIONS = {"log_to_console": False, "small_matrix_value": 1e-12, "large_matrix_value": math.inf}
END_MARKS = {"mps": "ENDATA", "lp": "End"}
# The rows below these headings are constraints like those above. HiGHS refuses them, or takes one for a row.
FURTHER_ROWS = re.compile(rb"(?im)^(?:LAZYCONS|USERCUTS|[ \t]*lazy +constraints|[ \t]*user +cuts)[ \t]*$")
# In an LP file HiGHS takes every bracket for a quadratic term's, so the index of x[1,2] travels in hex.
INDEX = re.compile(rb"(?<=[\w\]])\[[^\s\[\]*^]*\]")
HIDDEN_INDEX = re.compile(r"~\{(5b(?:[0-9a-f]{2})+)\}")
# The warnings of HiGHS that concern the entries of the matrix or the names.
OF_THE_PATTERN = re.compile(r"(?i)not defined|undefined|duplicate|same name|matrix|ignor")
OF_THE_VALUES = re.compile(r"(?i)\b(?:rhs|ranges?|bounds?|objective)\b")


def read_mps(source: Source, findings: Findings, pattern: Pattern) -> Graph:
    return _graph(_loaded(source, "mps", findings), pattern, findings)


def read_lp(source: Source, findings: Findings, pattern: Pattern) -> Graph:
    return _graph(_loaded(source, "lp", findings), pattern, findings)


def _loaded(source: Source, kind: str, findings: Findings) -> Any:
    """HiGHS takes only a path, goes by its suffix, and says what is wrong only in its log."""
    highspy = imported("highspy", f"an {kind.upper()} file", findings)
    text = FURTHER_ROWS.sub(b"", with_plain_blanks(source.data))
    if kind == "lp" and b"[" in text:
        text = INDEX.sub(lambda index: b"~{%b}" % index[0].hex().encode(), text)
    if not re.search(rb"(?im)^[ \t]*%b\b" % END_MARKS[kind].encode(), text):
        cause = f"the {kind.upper()} file has no line {END_MARKS[kind]}"
        raise findings.fatal(0, cause, "It was cut short, or is in another dialect, such as lp_solve's.")
    with tempfile.TemporaryDirectory() as folder:
        path, log = os.path.join(folder, f"model.{kind}"), os.path.join(folder, "log")
        with open(path, "wb") as file:
            file.write(text)
        highs = highspy.Highs()
        for name, value in {**OPTIONS, "log_file": log}.items():
            highs.setOptionValue(name, value)
        try:
            failed = highs.readModel(path) == highspy.HighsStatus.kError
        except (RuntimeError, ValueError, IndexError):  # from C++
            failed = True
        highs.setOptionValue("log_file", "")
        with open(log, errors="replace") as said:
            logged = _shown(said.read().replace(path, "the file"))
    remarks = re.findall(r"(?m)^(?:ERROR|WARNING): *(.*)", logged)
    if failed:
        cause = f"HiGHS cannot read this as {kind.upper()}: {explained(Exception('; '.join(remarks)))}"
        raise findings.fatal(0, cause, "It takes only linear constraints, without SOS or indicators.")
    for remark in remarks:
        if OF_THE_PATTERN.search(remark) and not OF_THE_VALUES.search(remark):
            findings.add(HARMLESS, 0, f"HiGHS says: {explained(Exception(remark))}")
    highs.ensureColwise()
    return highs.getModel()


def _graph(model: Any, pattern: Pattern, findings: Findings) -> Graph:
    lp, by_rows = model.lp_, pattern.kind == "aat"
    if not lp.num_row_:
        raise findings.fatal(0, "the model has no constraints")
    row_names, column_names = _names(lp.row_names_, lp.num_row_), _names(lp.col_names_, lp.num_col_)
    columns = arc_tails(np.array(lp.a_matrix_.start_, np.int64))
    rows = np.array(lp.a_matrix_.index_, NODE)[: len(columns)]
    lines = lines_of_pattern((lp.num_row_, lp.num_col_), rows, columns, pattern.kind)
    names, line_names = (row_names, column_names) if by_rows else (column_names, row_names)
    if names is None:
        cause = f"some {'constraints' if by_rows else 'variables'} lack a name of their own"
        findings.add(HARMLESS, 0, cause, "The nodes are known by their places, from 1.")
    _note_products(model.hessian_, findings)
    n = lp.num_row_ if by_rows else lp.num_col_
    graph, kept = graph_of_lines(n, lines, pattern, line_names or range(1, len(lines.starts)))
    return Graph(graph._arrays, names, model=Model(row_names, None if by_rows else kept))


def _names(given: list[str], count: int) -> tuple[str, ...] | None:
    """None unless the file tells all apart. HiGHS makes up names for the unnamed rows of an LP file."""
    names = tuple(map(_shown, given))
    is_made_up = any(not name or name.startswith("HiGHS_R") for name in names)
    return None if is_made_up or len(set(names)) != count else names


def _shown(text: str) -> str:
    return HIDDEN_INDEX.sub(lambda index: bytes.fromhex(index[1]).decode(errors="replace"), text)


def _note_products(hessian: Any, findings: Findings) -> None:
    if hessian.dim_:
        columns = arc_tails(np.array(hessian.start_, np.int64))
        if products := int(np.count_nonzero(np.array(hessian.index_)[: len(columns)] != columns)):
            cause = f"the graph leaves out the objective's {counted(products, 'product')} of two variables"
            findings.add(HARMLESS, 0, cause, "They may couple the blocks.")
