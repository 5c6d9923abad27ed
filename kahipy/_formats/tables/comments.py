"""Comments that could be rows, as the first name may start with # or %."""

import re
from collections.abc import Container

from kahipy._files.findings import HARMLESS, Findings, quoted
from kahipy._formats.tables.lines import SPREADSHEET_ERRORS, TableLines
from kahipy._formats.tables.sample import BLANKS, Row

COMMENT = re.compile(rb"(?m)^[ \t]*[#%].*\n")


def note_commented_rows(
    text: bytes, delimiter: str, header: Row, findings: Findings, taken: Container[int] = ()
) -> None:
    """Warn of those below the header that have its shape, except on the lines that were `taken` as rows."""
    line, counted_to, alike = header.line, header.offset, []
    for found in COMMENT.finditer(text, header.offset):
        line, counted_to = line + text.count(b"\n", counted_to, found.start()), found.start()
        is_comment = not found[0].lstrip().startswith(SPREADSHEET_ERRORS)
        # A letter in front makes it a row, in which quotes count.
        fields = TableLines(b"x" + found[0].lstrip(), delimiter).sample(1)[0][3]
        is_remark = delimiter == BLANKS and not fields[0][1:].strip("#%")
        if is_comment and not is_remark and len(fields) == len(header.fields) > 1 and line not in taken:
            alike += [] if fields[1:] == header.fields[1:] else [(line, found[0].strip())]
    if alike:
        cause = f"{quoted(alike[0][1])} is taken as a comment, though it has the shape of a row"
        findings.add(
            HARMLESS, alike[0][0], cause, "If it is one, put its first field in double quotes.", len(alike)
        )
