"""PERMAS decks."""

import re

from kahipy._files.source import Source
from kahipy._formats.meshes.assembly import Assembly
from kahipy._formats.meshes.decks.lines import Deck, NodeSets, point

UNJOINED = ("$MPC", "$CONTACT")


def read(source: Source, mesh: Assembly) -> None:
    # A line that starts with & goes on with the one above; meshio ends that one with ! instead.
    text = re.sub(rb"(?:!.*)?\n[ \t]*&|(?<=\d) *!\n(?= *\d)", b" ", source.data)
    deck = Deck(text, source.path, mesh.findings)
    tags: list[int] = []
    points, elements = [], NodeSets()
    keyword, size, unjoined = "", 0, set()
    for line in deck:
        if not (words := line.partition("!")[0].upper().split()):
            continue
        if words[0].startswith("$"):
            keyword, size = words[0], 0
            if keyword == "$INCLUDE" or (keyword == "$ENTER" and tags and words[1].startswith("COMP")):
                raise deck.place.fault("includes and several components are not supported", "Export it flat.")
            unjoined.update({keyword} & set(UNJOINED))
        elif keyword.startswith("$COOR"):
            tags.append(int(words[0]))
            points.append(point(words[1:]))
        elif keyword == "$ELEMENT":
            if len(words) != (size := size or len(words)):
                raise deck.place.fault(f"this element has {len(words) - 1} nodes, and those above {size - 1}")
            elements.add([int(word) for word in words[1:]])
    mesh.add_nodes(points, tags)
    mesh.add_elements(elements.tags, elements.sizes)
    for keyword in sorted(unjoined):
        mesh.note_unjoined(f"the nodes of {keyword}")
