"""Wavefront OBJ files."""

from kahipy._files.findings import quoted
from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.cursor import DAMAGED

LEAST_NODES = {b"p": 1, b"l": 2, b"f": 3}
FREE_FORMS = (b"curv", b"surf", b"call")


def read(source: Source, mesh: Assembly) -> None:
    points, sizes = [], []
    nodes: list[int] = []
    for number, line in enumerate(source.data.replace(b"\\\n", b" ").split(b"\n"), 1):
        keyword, *words = line.partition(b"#")[0].split() or [b""]
        if keyword == b"v":
            points.append([*map(float, words[:3]), 0.0, 0.0, 0.0][:3])
        elif keyword in LEAST_NODES:
            if len(words) < LEAST_NODES[keyword]:
                raise mesh.findings.fatal(number, f"{quoted(line)} has too few vertices", DAMAGED)
            tags = [int(word.partition(b"/")[0]) for word in words]
            nodes += [tag + len(points) + 1 if tag < 0 else tag for tag in tags]  # -1 is the latest vertex
            sizes.append(len(tags))
        elif keyword in FREE_FORMS:
            raise mesh.findings.fatal(number, f"{quoted(keyword)} is not supported", "Export polygons.")
    mesh.add_nodes(points)
    mesh.add_elements(nodes, sizes)
