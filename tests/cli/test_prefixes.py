"""Every prefix that worked in release 0.1.0 keeps its meaning, whatever flags the programs have gained."""

import importlib

import click
import pytest

from kahipy._cli.prefixes import flag_meant

# The flags of that release, as it listed them. A star marks KaHIP's, which won where a prefix fitted several.
RELEASED = {
    "node_separator": "k *imbalance *preconfiguration *seed *output_filename min_block_size time_limit "
    "input_separator threads algorithm quiet json",
    "distributed_separator": "*k *imbalance *time_limit generations threads *preconfiguration *seed "
    "*output_filename min_block_size input_separator *input_partition algorithm *mh_enable_quickstart log "
    "*mh_print_log quiet json",
    "node_ordering": "*preconfiguration *seed *output_filename output_format *reduction_order imbalance "
    "threads quiet json",
    "partition_to_vertex_separator": "*k *input_partition *output_filename *seed quiet json",
    "graphchecker": "output_filename",
    "separator_evaluator": "k imbalance json plot coordinates",
}


@pytest.mark.parametrize("program", RELEASED)
def test_released_prefixes_keep_their_meaning(program):
    command = importlib.import_module(f"kahipy._cli.{program}").main
    ctx = click.Context(command, **command.context_settings)
    flags = [flag for parameter in command.get_params(ctx) for flag in parameter.opts]
    assert {"--columns", "--pattern"} <= set(flags)
    listed = f"{RELEASED[program]} format repair *help *version".split()
    for name in (entry.lstrip("*") for entry in listed):
        for prefix in (name[:length] for length in range(1, len(name) + 1)):
            matches = [entry for entry in listed if entry.lstrip("*").startswith(prefix)]
            winners = [entry for entry in matches if entry.startswith("*")] or matches
            if prefix == name or [entry.lstrip("*") for entry in winners] == [name]:
                assert flag_meant(ctx, f"--{prefix}", flags) == f"--{name}"
