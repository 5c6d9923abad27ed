"""python -m benchmarks COMMAND: the suites, the download and the report."""

from pathlib import Path
from typing import Any

import click

from benchmarks import options, provenance, results, suites
from benchmarks.cases import LARGE_KS, PAPER_IMBALANCE, PAPER_KS, PEER_KS, PRESETS, Case
from benchmarks.report import page
from benchmarks.runner import Settings
from benchmarks.suites import Ks, Names
from instances.download import SUITESPARSE, DownloadError, fetch
from instances.manifest import SETS, manifest, members

EVOLUTION_GRAPHS = ("add20", "3elt", "crack", "wing_nodal", "bcsstk29", "cs4")
SMALL_GRAPHS = ("3elt", "uk", "add32", "crack")
GENERATED_GRAPHS = ("mesh2d-5000", "mesh3d-3000", "geometric-5000", "powerlaw-1000")
SCALE_GRAPHS = [f"{family}-1e{power}" for family in ("mesh2d", "mesh3d") for power in (5, 6, 7)]
# Keeps the quick suite short even if a tool meets a graph that it is bad at.
QUICK_TIMEOUT = 20.0


@click.group(context_settings={"show_default": True, "max_content_width": 110})
def main() -> None:
    """Measure kahipy against its peers and the published results; see docs/benchmarks.md."""


@main.command()
@options.running(provenance.ROOT / "build" / "quick.jsonl")
def quick(**chosen: Any) -> None:
    """Presets and peers on four small graphs; prints its tables."""
    chosen["timeout"] = chosen["timeout"] or QUICK_TIMEOUT
    settings = Settings(**chosen)
    graphs = [name for name in SMALL_GRAPHS if (settings.instances / f"{name}.graph").exists()]
    tools = (*PRESETS, "metis", "scotch", "kahip-strong")
    cases = suites.peers(graphs or GENERATED_GRAPHS, PEER_KS, tools, PAPER_IMBALANCE, 1, 1, 1)
    options.execute(cases, settings)
    if not settings.dry_run:
        recorded = results.latest(results.load(settings.results), provenance.machine())
        click.echo(page.summary([recorded[case] for case in cases if case in recorded]))


@main.command()
@options.suite
@options.graphs("table", "other")
@options.ks(*PEER_KS)
@options.tools(*PRESETS, "metis", "scotch", "kahip-strong")
@options.imbalance
@options.count("--seeds", 3, "Seeds for kahipy.")
@options.count("--peer-seeds", 3, "Seeds for METIS and Scotch.")
@options.count("--kahip-seeds", 1, "Seeds for KaHIP, which takes up to minutes a run.")
def peers(**chosen: Any) -> list[Case]:
    """The presets against METIS, Scotch and KaHIP."""
    return suites.peers(**chosen)


@main.command()
@options.suite
@options.graphs("table")
@options.ks(*PAPER_KS)
@options.islands(10.0, "paper")
def paper(**chosen: Any) -> list[Case]:
    """The paper's four algorithms. It used --ranks=16 --time=7200 --repetitions=3."""
    return suites.paper(suites.advevo(**chosen))


@main.command()
@options.suite
@options.graphs("table")
@options.ks(*PAPER_KS)
@options.islands(30.0, "strong")
@click.option(
    "--blocks",
    type=click.Choice(["both", "free", "level"]),
    default="both",
    help="level: only the runs with a minimum block size.",
)
def tables(blocks: str, **chosen: Any) -> list[Case]:
    """distributed_separator against the published values; at k = 16 and 64 also with --min_block_size=40."""
    cases = suites.tables(suites.advevo(**chosen))
    return [case for case in cases if blocks in ("both", "level" if case.min_block_size else "free")]


@main.command()
@options.suite
@options.graphs(*EVOLUTION_GRAPHS)
@options.ks(*LARGE_KS)
@options.islands(30.0, "strong")
@click.option("--scaling", type=click.IntRange(min=0), help="Count offspring on the first N graphs only.")
def evolution(scaling: int | None, **chosen: Any) -> list[Case]:
    """Evolution against repeated runs, against one island and against independent processes."""
    return suites.evolution(suites.advevo(**chosen), chosen["graphs"][:scaling])


@main.command()
@options.suite
@options.graphs("table")
@options.ks(*PEER_KS)
@options.count("--seeds", 1, "Seeds for both partitioners.")
def cuts(**chosen: Any) -> list[Case]:
    """Our edge partitioner against KaFFPa-Strong."""
    return suites.cuts(**chosen)


@main.command()
@options.suite
@options.graphs(*SCALE_GRAPHS)
@options.ks(2)
@options.tools("fast", "eco", "metis")
@options.count("--seeds", 1, "Seeds for every tool.")
def scale(graphs: Names, ks: Ks, tools: Names, seeds: int) -> list[Case]:
    """Time and memory on generated graphs of 10^5 to 10^7 nodes."""
    return suites.peers(graphs, ks, tools, PAPER_IMBALANCE, seeds, seeds, seeds)


@main.command()
@options.suite
@options.graphs("table")
@options.ks(*PEER_KS)
@options.count("--seeds", 1, "Seeds for both thread counts.")
def threads(**chosen: Any) -> list[Case]:
    """The strong preset on two threads against one."""
    return suites.threads(**chosen)


@main.command()
@options.suite
@options.graphs("table")
@options.ks(*PEER_KS)
@options.preset("eco")
@options.count("--seeds", 1, "Seeds for each variant.")
def ablation(**chosen: Any) -> list[Case]:
    """A preset without each of its refiners in turn."""
    return suites.ablation(**chosen)


@main.command()
@options.suite
@options.count("--repetitions", 21, "Runs of each command.")
def startup(repetitions: int) -> list[Case]:
    """A whole node_separator process on a tiny graph, against importing numpy and click."""
    return suites.startup(repetitions)


@main.command()
@options.suite
@options.graphs("table", "tuning", "other")
@options.count("--seeds", 1, "Seeds for every tool.")
def ordering(**chosen: Any) -> list[Case]:
    """node_ordering against ndmetis, Scotch's gord and, on small graphs, KaHIP."""
    return suites.ordering(**chosen)


@main.command()
@options.graphs(*SETS)
@options.instances
@click.option("--mirror", default=SUITESPARSE, help="The URL above <group>/<name>.tar.gz; file:// works too.")
def instances(graphs: Names, instances: Path, mirror: str) -> None:
    """Download the graphs that are missing, and check every node count."""
    names = [name for word in graphs for name in (manifest() if word == "all" else members(word) or [word])]
    if unknown := [name for name in names if name not in manifest()]:
        raise click.UsageError(f"Not in instances/manifest.csv: {', '.join(unknown)}.")
    failures = 0
    for name in names:
        try:
            click.echo(f"{name}: {'downloaded' if fetch(manifest()[name], instances, mirror) else 'present'}")
        except DownloadError as error:
            failures += 1
            click.echo(f"{name}: {error}", err=True)
    if failures:
        raise click.ClickException(f"{failures} of {len(names)} graphs are missing or wrong.")


@main.command()
@options.results_file()
@click.option("--page", "path", type=options.FILE, default=page.PAGE, help="Plots go to images/ beside it.")
@click.option("--machine", help="Part of the machine's description.  [default: that of the last run]")
def report(path: Path, machine: str | None, **chosen: Path) -> None:
    """Rewrite the page's generated sections and plots from the results file."""
    if not chosen["results"].exists():
        raise click.ClickException(f"There is no {chosen['results']}. Run a suite first.")
    runs = results.load(chosen["results"])
    machines = [run.machine for run in runs if (machine or "") in run.machine]
    if machine and not machines:
        raise click.ClickException(f"No run was made on a machine like '{machine}'.")
    try:
        page.rewrite(path, list(results.latest(runs, machines[-1]).values()) if machines else [])
    except OSError as error:
        raise click.ClickException(str(error)) from None
    click.echo(f"Rewrote {path}.")


if __name__ == "__main__":
    main()
