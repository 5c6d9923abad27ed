"""Describe what users can rely on in whichever kahipy is imported: names, signatures, flags and JSON keys."""

import importlib
import inspect
import json
from pathlib import Path

import click

import kahipy
import kahipy.compat
from tests.programs import call

FILES = Path(__file__).parent / "files"
RELEASES = {"a18f956": FILES, "5e812af": FILES / "5e812af"}
GRAPH = FILES / "grid.graph"
PROGRAMS = (
    "distributed_separator",
    "graphchecker",
    "node_ordering",
    "node_separator",
    "partition_to_vertex_separator",
    "separator_evaluator",
)
JSON_COMMANDS = {
    "distributed_separator": ("--k=4", "--preconfiguration=fast", "--threads=1"),
    "node_ordering": (),
    "node_separator": ("--preconfiguration=fast",),
    "partition_to_vertex_separator": ("--k=2", f"--input_partition={FILES / 'grid.partition'}"),
    "separator_evaluator": (FILES / "grid.separator", "--k=4"),
}


def _is_public(name):
    return not name.startswith("_")


def public_objects():
    """Each public name, with the members of the classes, as `kahipy.Graph.from_csr`."""
    found = {"kahipy.__version__": "a version"}
    for module in (kahipy, kahipy.compat):
        found |= {f"{module.__name__}.{name}": getattr(module, name) for name in module.__all__}
    graph = kahipy.read_graph(GRAPH)
    for each in (graph, kahipy.node_separator(graph, preconfiguration="fast"), kahipy.node_ordering(graph)):
        members = {name: getattr(each, name) for name in dir(each) if _is_public(name)}
        owner = f"kahipy.{type(each).__name__}"
        found |= {f"{owner}.{name}": it if callable(it) else type(it) for name, it in members.items()}
    return found


def kind_of(thing):
    """A constant's value, or a class's public bases."""
    if isinstance(thing, type):
        return [base.__name__ for base in thing.__mro__ if _is_public(base.__name__)]
    return ["callable"] if callable(thing) else [repr(thing)]


def parameters(function):
    """As `0 graph`, `1 k=2` and `* seed=0`: the position or a star, the name and the default."""
    return [
        f"{'*' if each.kind >= each.KEYWORD_ONLY else position} {each.replace(annotation=each.empty)}"
        for position, each in enumerate(inspect.signature(function).parameters.values())
    ]


def _command(program):
    return importlib.import_module(f"kahipy._cli.{program}").main


def _options(program):
    command = _command(program)
    context = click.Context(command, **command.context_settings)
    return [each for each in command.get_params(context) if isinstance(each, click.Option)]


def flags(program):
    """What each flag takes and defaults to."""
    described = {}
    for option in _options(program):
        info = option.to_info_dict()
        facts = ["switch"] if option.is_flag else [f"default {info['default']}"]
        facts += [f"takes {choice}" for choice in info["type"].get("choices", ())]
        facts += [] if option.required else ["optional"]
        described |= dict.fromkeys(option.opts, facts)
    return described


def meaning(program, word):
    """The flags that `word` sets on the command line: none if it is refused."""
    command = _command(program)
    try:
        context = command.make_context(program, [word, "1"], resilient_parsing=True)
    except click.UsageError:
        return []
    given = click.core.ParameterSource.COMMANDLINE
    return [
        flag
        for option in _options(program)
        if context.get_parameter_source(option.name) == given
        for flag in option.opts
    ]


def json_types(program, output):
    """The keys of a program's --json, each with the type of its value."""
    writes = () if program == "separator_evaluator" else (f"--output_filename={output}",)
    done = call(program, GRAPH, *JSON_COMMANDS[program], *writes, "--json")
    assert done.returncode == 0, done.stderr
    return {key: type(value).__name__ for key, value in json.loads(done.stdout).items()}
