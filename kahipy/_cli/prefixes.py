"""Which flag a prefix stands for. Older flags win, so adding a flag never breaks a script."""

import click

# For each program, the flags of KaHIP's program of that name, then those that each release added.
# A flag that is not listed is newer than all of these. A release appends its flags as a further entry.
_CONSTRAINTS = "connected fixed_nodes protected_nodes node_costs node_weights block_shares"
FLAGS_BY_AGE = {
    "node_separator": (
        "seed output_filename preconfiguration imbalance",
        "k min_block_size time_limit input_separator threads algorithm format repair quiet json",
        f"output_format columns pattern {_CONSTRAINTS}",
    ),
    "distributed_separator": (
        "k imbalance preconfiguration time_limit seed input_partition output_filename "
        "mh_enable_quickstart mh_print_log",
        "generations threads min_block_size input_separator algorithm log format repair quiet json",
        f"no_mpi output_format columns pattern {_CONSTRAINTS}",
    ),
    "node_ordering": (
        "seed output_filename preconfiguration reduction_order",
        "output_format imbalance threads format repair quiet json",
        "objective last saddle_point time_limit evaluate tree_filename columns pattern",
    ),
    "partition_to_vertex_separator": (
        "k input_partition seed output_filename",
        "format repair quiet json",
        "output_format columns pattern",
    ),
    "graphchecker": ("", "format repair output_filename", "columns pattern"),
    "separator_evaluator": (
        "",
        "format repair k imbalance json plot coordinates",
        f"columns pattern {_CONSTRAINTS}",
    ),
}


def flag_meant(ctx: click.Context, prefix: str, flags: list[str]) -> str:
    """The prefix must be unambiguous among the oldest flags that start with it."""
    matches = [flag for flag in flags if flag.startswith(prefix)]
    if prefix in flags or not matches:
        return prefix
    ages = FLAGS_BY_AGE.get(ctx.command.name or "", ())
    age_of = {f"--{flag}": age for age, listed in enumerate(ages) for flag in listed.split()}
    age_of |= {"--help": 0, "--version": 0}
    oldest = min(age_of.get(flag, len(ages)) for flag in matches)
    preferred = [flag for flag in matches if age_of.get(flag, len(ages)) == oldest]
    if len(preferred) > 1:
        raise click.UsageError(f"{prefix} is ambiguous: it could be {' or '.join(matches)}.", ctx)
    return preferred[0]
