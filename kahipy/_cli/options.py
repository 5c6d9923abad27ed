"""The arguments and flags that several programs take, as click decorators."""

import functools
import math
from collections.abc import Callable
from fractions import Fraction
from typing import Any

import click

from kahipy._api.constraints import Demands
from kahipy._api.options import AUTO, BlockCount, Default, PartOfWeight
from kahipy._formats.options import OUTPUT_FORMATS, PATTERNS, ReadOptions

Decorator = Callable[[Callable[..., Any]], Callable[..., Any]]


class Amount(click.ParamType):  # type: ignore[type-arg]  # generic only in recent click
    """A finite number from 0 to `most`."""

    def __init__(self, name: str, most: float = math.inf) -> None:
        self.name = name
        self.most = most

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        number = click.FLOAT.convert(value, param, ctx)
        if not math.isfinite(number) or number < 0:
            self.fail(f"{value} is not a finite number that is at least 0.", param, ctx)
        if number > self.most:
            self.fail(f"{value} is more than {self.most:g}.", param, ctx)
        return number


class Percent(Amount):
    """Given in percent, and passed on as an exact `Fraction`: 15 becomes 3/20."""

    def __init__(self, most: float = math.inf) -> None:
        super().__init__("percent", most)

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Fraction:
        if isinstance(value, Fraction):
            return value
        return Fraction(repr(super().convert(str(value).removesuffix("%"), param, ctx))) / 100


class BlocksOrAuto(click.ParamType):  # type: ignore[type-arg]
    name = "integer or auto"

    def convert(self, value: Any, param: click.Parameter | None, ctx: click.Context | None) -> Any:
        return AUTO if str(value).lower() == AUTO else click.IntRange(min=1).convert(value, param, ctx)


def _block_limit(ctx: click.Context, param: click.Parameter, value: str | None) -> Any:
    if value is not None and value.endswith("%"):
        return PartOfWeight(Percent(most=100).convert(value, param, ctx))
    if value is not None and value.isascii() and value.isdigit() and len(value) < 100:
        return int(value)  # a float would round a large one
    return None if value is None else Amount("weight").convert(value, param, ctx)


def _mark_default(ctx: click.Context, param: click.Parameter, value: Fraction | None) -> Any:
    is_default = ctx.get_parameter_source(param.name or "") == click.core.ParameterSource.DEFAULT
    return Default(value) if is_default and value is not None else value


READING_FLAGS = (
    click.option(
        "--format", metavar="NAME", help="The format of FILE. By default its content and name decide."
    ),
    click.option(
        "--repair",
        is_flag=True,
        help="Apply the obvious remedy to a faulty graph file, and count the changes.",
    ),
    click.option(
        "--columns",
        metavar="A,B",
        # Checked while parsing, where a usage error ends all ranks of a launch together.
        callback=lambda ctx, param, value: ReadOptions.checked(columns=value).columns,
        help="The two columns of a table that hold the ends of the edges, by name or counted from 1.",
    ),
    click.option(
        "--pattern",
        type=click.Choice(PATTERNS, case_sensitive=False),
        help="Take the graph of a matrix's rows (aat) or of its columns (ata). It may then be rectangular.",
    ),
    click.option(
        "--dense_limit",
        type=click.IntRange(min=1),
        metavar="ENTRIES",
        help="Set the columns (aat) or rows (ata) with more entries aside as linking.",
    ),
)


def graph_file(command: Callable[..., Any]) -> Callable[..., Any]:
    """FILE as the parameter `file`, and the flags on how to read it as `reading`, a `ReadOptions`."""

    @functools.wraps(command)
    def bundling(*args: Any, **given: Any) -> Any:
        reading = ReadOptions.checked(
            **{name: given.pop(name) for name in ReadOptions._fields if name in given}
        )
        return command(*args, reading=reading, **given)

    decorated: Callable[..., Any] = bundling
    for decorator in (*reversed(READING_FLAGS), click.argument("file")):
        decorated = decorator(decorated)
    return decorated


def _shares(ctx: click.Context, param: click.Parameter, value: str | None) -> list[float] | None:
    return None if value is None else [Amount("share").convert(word, param, ctx) for word in value.split(",")]


CONSTRAINT_FLAGS = (
    click.option("--connected", is_flag=True, help="Every block is connected."),
    click.option("--fixed_nodes", metavar="PATH", help="Nodes and their labels; k is the separator."),
    click.option("--protected_nodes", metavar="PATH", help="Nodes that stay out of the separator."),
    click.option(
        "--node_costs", metavar="PATH", help="What each node costs in the separator, in place of its weight."
    ),
    click.option(
        "--node_weights",
        "node_weight",
        metavar="PATH",
        help="The weight of each node, in place of those in FILE.",
    ),
    click.option(
        "--block_shares",
        metavar="A,B,...",
        callback=_shares,
        help="The blocks' sizes in proportion, like 4,2,1,1.",
    ),
    click.option(
        "--block_limit",
        metavar="WEIGHT",
        callback=_block_limit,
        help="The most that a block may weigh, like 49 or 1%, in place of the imbalance.",
    ),
    click.option(
        "--even_blocks", is_flag=True, help="The imbalance bounds the heaviest block over the mean."
    ),
    click.option("--allow_empty_blocks", is_flag=True, help="Pay no weight to give each block a node."),
)
INPUT_PARAMETERS = (
    "file",
    "separator",
    "coordinates",
    "input_separator",
    "input_partition",
    "fixed_nodes",
    "protected_nodes",
    "node_costs",
    "node_weight",
)


def constraints(command: Callable[..., Any]) -> Callable[..., Any]:
    """The flags on nodes and blocks as the parameter `demands`, which the command has yet to check."""

    @functools.wraps(command)
    def bundling(*args: Any, **given: Any) -> Any:
        demands = Demands(**{name: given.pop(name) for name in Demands._fields})
        return command(*args, demands=demands, **given)

    decorated: Callable[..., Any] = bundling
    for decorator in reversed(CONSTRAINT_FLAGS):
        decorated = decorator(decorated)
    return decorated


def standard_input_readers(ctx: click.Context) -> int:
    return sum(ctx.params.get(name) == "-" for name in INPUT_PARAMETERS)


def k(default: int | None = None, takes_auto: bool = True) -> Decorator:
    """Required where there is no default."""
    presence: dict[str, Any] = {"required": True} if default is None else {"default": default}
    return click.option(
        "--k",
        type=BlocksOrAuto() if takes_auto else click.IntRange(min=1),
        metavar="INTEGER|auto" if takes_auto else "INTEGER",
        show_default=True,
        help="The number of blocks"
        + ("; auto makes one of each component that is left." if takes_auto else "."),
        **presence,
    )


def imbalance(default: int | None) -> Decorator:
    return click.option(
        "--imbalance",
        type=Percent(),
        default=default,
        callback=_mark_default,
        show_default=True,
        help="How much heavier than ceil(total weight / k) a block may be.",
    )


preconfiguration = click.option(
    "--preconfiguration",
    default="strong",
    show_default=True,
    metavar="NAME",
    help="fast, eco or strong; paper for the published algorithm alone. KaHIP's social names work too.",
)
seed = click.option("--seed", default=0, show_default=True, help="Seed of the random generator.")
min_block_size = click.option(
    "--min_block_size",
    type=Percent(most=100),
    default=0,
    show_default=True,
    help="The least weight of a block, as a share of ceil(total weight / k); 0 means non-empty.",
)
time_limit = click.option(
    "--time_limit",
    type=Amount("seconds"),
    default=0,
    show_default=True,
    help="Keep improving for this long; 0 means a single run.",
)
input_separator = click.option(
    "--input_separator", metavar="PATH", help="Start from this separator, rebalancing it if need be."
)
output_filename = click.option(
    "--output_filename",
    metavar="PATH",
    help="Where to write the separator; - is standard output.  [default: tmpseparator<k>]",
)
output_format = click.option(
    "--output_format",
    type=click.Choice(OUTPUT_FORMATS),
    default="default",
    show_default=True,
    help="default: a label per line. csv: a table with a header. epart: the block of each element of a mesh. "
    "dec: the blocks of an MPS or LP model, for SCIP and GCG.",
)
quiet = click.option("--quiet", is_flag=True, help="Print nothing but warnings and errors.")
as_json = click.option(
    "--json", "as_json", is_flag=True, help="Print one JSON object on standard output, and nothing else."
)


def prints_summary(path: str, quiet: bool, as_json: bool) -> bool:
    """Standard output carries one thing: the separator itself, the JSON object or the summary."""
    if as_json and path == "-":
        raise click.UsageError("--json and --output_filename=- both need standard output. Name a file.")
    return not (quiet or as_json or path == "-")


def output_path(output_filename: str | None, k: BlockCount) -> str:
    return f"tmpseparator{k}" if output_filename is None else output_filename
