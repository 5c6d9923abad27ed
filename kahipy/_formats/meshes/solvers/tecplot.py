"""Tecplot's text files."""

import re

import numpy as np

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cells import grid_cells, grid_size
from kahipy._formats.meshes.cursor import Cursor

SIZE_OF_TYPE = {"LINESEG": 2, "TRIANGLE": 3, "QUADRILATERAL": 4, "TETRAHEDRON": 4, "BRICK": 8}
UNSUPPORTED = ("VARSHARELIST", "CONNECTIVITYSHAREZONE", "PASSIVEVARLIST", "D", "FACENEIGHBORCONNECTIONS")
SETTING = re.compile(r'(\w+)\s*=\s*("[^"]*"|\([^)]*\)|\S+)')
QUOTED = r'"(?:[^"\\]|\\.)*"'


def read(source: Source, mesh: Assembly) -> None:
    cursor = Cursor(source.data.replace(b",", b" "), mesh.findings)
    variables: list[str] = []
    while cursor.peek():
        heading = ""
        while not re.match(rb"[-+.\d]", cursor.peek()):
            heading += cursor.line().decode().upper() + "\n"
        # With the strings blanked out, no word in a title passes for a keyword.
        bare = re.sub(QUOTED, lambda string: "_" * len(string[0]), heading)
        if names := re.search(r"(?s)\bVARIABLES\s*=(.*?)(?=\b(?:ZONE|\w*AUXDATA|TITLE|FILETYPE)\b)", bare):
            variables = [
                name.strip('"') for name in re.findall(QUOTED + r"|\S+", heading[slice(*names.span(1))])
            ]
        if not (zone := re.search(r"\bZONE\b", bare)) or not variables:
            raise cursor.fault(
                "expected VARIABLES and a ZONE above these numbers", "Check the zone's counts."
            )
        _read_zone(cursor, dict(SETTING.findall(heading[zone.end() :])), variables, mesh)


def _read_zone(cursor: Cursor, zone: dict[str, str], variables: list[str], mesh: Assembly) -> None:
    kind = zone.get("ZONETYPE", zone.get("ET", "ORDERED")).removeprefix("FE")
    packing = zone.get("DATAPACKING", zone.get("F", "BLOCK" if "ZONETYPE" in zone else "POINT"))
    if odd := [key for key in UNSUPPORTED if key in zone] + [kind] * (kind not in ("ORDERED", *SIZE_OF_TYPE)):
        raise cursor.fault(f"zones with {quoted(odd[0])} are not supported", "Export the mesh otherwise.")
    if kind == "ORDERED":
        shape = [int(zone["I"]), int(zone.get("J", 1)), int(zone.get("K", 1))]
        nodes, cells = grid_size(shape), grid_size([max(length - 1, 1) for length in shape])
    else:
        nodes, cells = int(zone.get("N") or zone["NODES"]), int(zone.get("E") or zone["ELEMENTS"])
    if packing.endswith("POINT"):
        columns = list(cursor.records(nodes, ("f8", len(variables)))[0].T)
    else:
        centred = _cell_centred(zone, len(variables))
        columns = [cursor.numbers(cells if i in centred else nodes) for i in range(len(variables))]
    axes = [column for name, column in zip(variables, columns, strict=True) if name in ("X", "Y", "Z")]
    mesh.begin_part()
    mesh.add_nodes(np.column_stack([axis for axis in axes or columns[:2] if len(axis) == nodes]))
    if kind == "ORDERED":
        mesh.add_elements(grid_cells(shape) + 1)
    else:
        mesh.add_elements(cursor.records(cells, ("i4", SIZE_OF_TYPE[kind]))[0])


def _cell_centred(zone: dict[str, str], count: int) -> set[int]:
    centred = set(range(int(zone.get("NV", count)), count))
    for listed in re.findall(r"\[([^]]*)\]\s*=\s*CELLCENTERED", zone.get("VARLOCATION", "")):
        for first, last in re.findall(r"(\d+)(?:\s*-\s*(\d+))?", listed):
            centred.update(range(int(first) - 1, min(int(last or first), count)))
    return centred
