"""The .dec files of SCIP and GCG: the constraints of each block, and those that link the blocks."""

import re

import numpy as np

from kahipy._core.dtypes import Labels
from kahipy._errors import ArgumentError
from kahipy._files.findings import quoted
from kahipy._graph.edges import arc_tails
from kahipy._graph.records import Model

# What the readers would split, or take for a comment or a keyword. SCIP looks only at the start of a line.
UNFIT_NAME = re.compile(
    r".*\s|\\|N?BLOCK|MASTERCONSS|(?i:presolved|nblocks|block(?:conss?|vars?)?|master(?:conss?|vars?)|"
    r"linkingvars?|consdefaultmaster)$"
)


def check_model(model: Model | None) -> None:
    if model is None:
        raise ArgumentError("the output format dec lists the constraints of a model from an MPS or LP file.")
    if model.constraints is None:
        raise ArgumentError("the output format dec needs a name of its own for each constraint.")
    if unfit := next(filter(UNFIT_NAME.match, model.constraints), None):
        raise ArgumentError(f"SCIP or GCG would misread the name {quoted(unfit)} in a dec file. Rename it.")


def decomposition_text(model: Model, labels: Labels, k: int) -> bytes:
    """Blocks count from 1, and one without constraints is left out."""
    assert model.constraints is not None
    if model.variables is not None:  # a constraint is a clique, so its variables have at most one block
        of_variables, labels = labels, np.full(len(model.constraints), k, labels.dtype)
        np.minimum.at(labels, arc_tails(model.variables.starts), of_variables[model.variables.nodes])
    members: dict[int, list[str]] = {label: [] for label in np.union1d(labels, [k]).tolist()}
    for name, label in zip(model.constraints, labels.tolist(), strict=True):
        members[label].append(name)
    *blocks, linking = members.values()
    lines = ["PRESOLVED", "0", "NBLOCKS", str(len(blocks))]
    for number, block in enumerate(blocks, 1):
        lines += [f"BLOCK {number}", *block]
    return "\n".join([*lines, "MASTERCONSS", *linking, ""]).encode()
