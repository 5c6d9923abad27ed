"""The files that a mesh refers to."""

import os

from kahipy._files.findings import Findings, quoted
from kahipy._files.source import display_name, load_text, with_plain_blanks


def path_beside(name: str, referrers: list[str], findings: Findings, line: int = 0) -> str:
    """A relative name starts at the folder of one of the referring files; the earlier is tried first."""
    for referrer in referrers:
        for spelling in (name, name.replace("\\", "/")):
            # Only a regular file: a pipe or a device might never end.
            if os.path.isfile(path := os.path.join(os.path.dirname(referrer) or ".", spelling)):
                return path
    raise findings.fatal(line, f"cannot find the file {quoted(name)}", "Put it where this file expects it.")


def text_of(path: str) -> tuple[bytes, Findings]:
    """With findings of its own, so that an error names this file."""
    findings = Findings(display_name(path))
    return with_plain_blanks(load_text(path, findings)), findings
