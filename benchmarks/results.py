"""The results file: one JSON object per finished run."""

import json
from dataclasses import asdict, dataclass, field, fields
from pathlib import Path
from typing import Any

import click

from benchmarks.cases import Case

# Raise this only when a stored field changes its meaning, and keep reading the older formats.
FORMAT = 1
COMMITTED = Path(__file__).parent / "results.jsonl"

OK, INVALID, OVERWEIGHT, TIMEOUT, FAILED = "ok", "invalid", "overweight", "timeout", "failed"


@dataclass
class Run:
    """Stored by field name beside the case's fields, under the same rules. Defaults are left out."""

    case: Case
    status: str = OK
    detail: str = ""
    nodes: int = 0
    weight: int = 0  # of the separator
    lightest: int = 0
    heaviest: int = 0
    block_limit: int = 0
    factor_nonzeros: int = 0  # of an ordering
    operations: int = 0
    height: int = 0
    search_space: float = 0
    seconds: float = 0  # in the solver
    process_seconds: float = 0  # with loading and checking
    processor_seconds: float = 0  # of all threads, in the solver
    phases: dict[str, list[float]] = field(default_factory=dict)  # the work and the span of each
    digest: int = 0  # of the labels
    peak_bytes: int = 0
    islands: int = 0
    offspring: int = 0
    individuals: int = 0
    communication_seconds: float = 0
    trace: list[tuple[float, float]] = field(default_factory=list)  # seconds and weight of each new best
    version: str = ""  # of the tool
    commit: str = ""
    machine: str = ""
    system: str = ""
    date: str = ""
    command: str = ""  # only older files have it
    cores: int = 0
    jobs: int = 1  # that ran at once

    @property
    def origin(self) -> tuple[str, str]:
        """Runs are compared only where this is equal."""
        return self.commit, self.machine

    def outcome(self) -> str:
        size = self.factor_nonzeros or self.weight
        return f"{size} in {self.seconds:.3g} s" if self.status == OK else f"{self.status} ({self.detail})"

    def __str__(self) -> str:
        return f"{self.case}: {self.outcome()}"


def append(path: Path, run: Run) -> None:
    stored = asdict(run)
    record = {"format": FORMAT, **stored.pop("case"), **stored}
    defaults = {each.name: each.default for each in fields(Case)} | asdict(Run(run.case)) | {"status": None}
    line = json.dumps({name: value for name, value in record.items() if value != defaults.get(name)})
    with path.open("a+b") as stream:
        # A killed writer may have left half a line, which must not swallow this one.
        stream.seek(max(stream.tell() - 1, 0))
        stream.write((b"" if stream.read(1) in (b"", b"\n") else b"\n") + line.encode() + b"\n")


def load(path: Path) -> list[Run]:
    """Every run in the order of writing; none if there is no file."""
    runs = []
    for number, line in enumerate(path.read_bytes().splitlines() if path.exists() else [], 1):
        if not line.strip():
            continue
        try:
            runs.append(_parse(json.loads(line)))
        except (ValueError, TypeError, KeyError) as error:
            if isinstance(error, json.JSONDecodeError) and b'{"format":'.startswith(line[:10]):
                click.echo(f"{path}:{number}: skipping an unfinished line.", err=True)
            else:
                raise click.ClickException(f"{path}:{number}: not a benchmark result: {error}") from None
    return runs


def _parse(record: dict[str, Any]) -> Run:
    if record["format"] > FORMAT:
        raise ValueError(f"format {record['format']} needs a later release")
    case, run = (
        {each.name: record[each.name] for each in fields(kind) if each.name in record} for kind in (Case, Run)
    )
    run["trace"] = [tuple(event) for event in run.get("trace", [])]
    return Run(Case(**case), **run)


def latest(runs: list[Run]) -> list[Run]:
    """The last run of each case, for each commit and machine."""
    return list({(run.case, run.origin): run for run in runs}.values())


def set_aside(path: Path, keep: tuple[str, str]) -> Path | None:
    """Move the runs of other origins to the end of a file beside this one, and name it if there were any."""
    if all(run.origin == keep for run in load(path)):
        return None
    archive, rest = path.with_suffix(f".earlier{path.suffix}"), path.with_name(f"{path.name}.partial")
    rest.write_bytes(b"")
    for run in load(path):
        append(rest if run.origin == keep else archive, run)
    rest.replace(path)
    return archive
