"""The options that the suites share, and the step from a suite's cases to its runs."""

import functools
import math
import signal
from collections.abc import Callable, Iterable
from dataclasses import fields
from pathlib import Path
from typing import Any

import click

from benchmarks import results
from benchmarks.cases import PEERS, PRESETS, SEQUENTIAL, Case
from benchmarks.graphs import select
from benchmarks.runner import Settings, run_suite
from instances.manifest import DOWNLOADS

Function = Callable[..., Any]
Decorator = Callable[[Function], Function]

FILE = click.Path(dir_okay=False, path_type=Path)
FOLDER = click.Path(file_okay=False, path_type=Path)


def _list_option(flag: str, name: str, kind: Any, default: Iterable[object], text: str) -> Decorator:
    def split(context: click.Context, option: click.Parameter, value: str) -> tuple[Any, ...]:
        if not (words := value.replace(",", " ").split()):
            raise click.BadParameter("the list is empty.")
        return tuple(dict.fromkeys(kind.convert(word, option, context) for word in words))

    return click.option(
        flag, name, default=",".join(map(str, default)), callback=split, metavar="LIST", help=text
    )


def _finite(context: click.Context, option: click.Parameter, value: float | None) -> float | None:
    if value is not None and not math.isfinite(value):
        raise click.BadParameter(f"{value} is not a finite number.")
    return value


def graphs(*default: str) -> Decorator:
    text = "Names, sets (table, tuning, rest, other, all) or generated graphs (mesh2d-1e5); NAME+weights."
    return _list_option("--graphs", "graphs", click.STRING, default, text)


def ks(*default: int) -> Decorator:
    return _list_option("--k", "ks", click.IntRange(min=2), default, "Numbers of blocks.")


def tools(*default: str) -> Decorator:
    names = (*SEQUENTIAL, *PEERS)
    return _list_option("--tools", "tools", click.Choice(names), default, f"Any of {', '.join(names)}.")


def count(flag: str, default: int, text: str) -> Decorator:
    return click.option(flag, type=click.IntRange(min=1), default=default, help=text)


def _seconds(*names: str, default: float | None, text: str) -> Decorator:
    return click.option(
        *names, type=click.FloatRange(0, min_open=True), callback=_finite, default=default, help=text
    )


def together(*decorators: Decorator) -> Decorator:
    return lambda function: functools.reduce(
        lambda inner, outer: outer(inner), reversed(decorators), function
    )


def preset(default: str) -> Decorator:
    return click.option("--preset", type=click.Choice((*PRESETS, "paper")), default=default)


def islands(seconds: float, default_preset: str) -> Decorator:
    return together(
        count("--ranks", 2, "MPI processes."),
        _seconds("--time", "seconds", default=seconds, text="Time limit of each run."),
        count("--repetitions", 1, "Runs of each case, with different seeds."),
        preset(default_preset),
    )


def results_file(default: Path = results.COMMITTED) -> Decorator:
    return click.option("--results", type=FILE, default=default, help="The results file.")


imbalance = click.option(
    "--imbalance", type=click.FloatRange(min=0), callback=_finite, default=3.0, help="In percent."
)
instances = click.option("--instances", type=FOLDER, default=DOWNLOADS, help="The folder of .graph files.")


def running(default_results: Path = results.COMMITTED) -> Decorator:
    """The fields of Settings."""
    return together(
        instances,
        results_file(default_results),
        click.option("--mpirun", default="mpirun", help="The MPI launcher, with any flags."),
        _seconds(
            "--timeout", default=None, text="Give up on a run after this many seconds beyond its time limit."
        ),
        click.option(
            "--redo",
            type=click.Choice(["changed", "none", "all"]),
            default="changed",
            help="Which recorded runs to repeat; `changed` are those whose tool's code has changed.",
        ),
        click.option("--keep", type=FOLDER, help="Store each separator file in this folder."),
        click.option("--dry-run", is_flag=True, help="List the runs to do, and stop."),
    )


def suite(build: Callable[..., list[Case]]) -> Function:
    """Turn a function from its own options to cases into the body of a command that runs them."""

    @running()
    @functools.wraps(build)
    def command(**options: Any) -> None:
        settings = Settings(**{field.name: options.pop(field.name) for field in fields(Settings)})
        if "graphs" in options:
            options["graphs"] = select(options["graphs"], settings.instances)
        execute(build(**options), settings)

    return command


def execute(cases: list[Case], settings: Settings) -> None:
    # Like Ctrl-C, these must unwind the harness, which then ends the running tool.
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) == signal.SIG_DFL:
            signal.signal(number, signal.default_int_handler)
    try:
        run_suite(cases, settings, _command_line(click.get_current_context()))
    except KeyboardInterrupt:
        raise click.ClickException(
            "Interrupted. The same command resumes after the last finished run."
        ) from None
    except OSError as error:
        raise click.ClickException(str(error)) from None


def _command_line(context: click.Context) -> str:
    """The command with every option that decides what is measured, and none that belongs to this machine."""
    local = {field.name for field in fields(Settings)} - {"timeout"}
    words = ["python -m benchmarks", str(context.command.name)]
    for option in context.command.params:
        value = context.params.get(str(option.name))
        if option.name not in local and value is not None:
            items = value if isinstance(value, tuple) else [value]
            words.append(f"{option.opts[0]}={','.join(str(item).removesuffix('.0') for item in items)}")
    return " ".join(words)
