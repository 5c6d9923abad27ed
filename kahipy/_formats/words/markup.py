"""XML as a tree whose tags have no namespaces."""

import re
from xml.etree import ElementTree
from xml.parsers.expat import ErrorString

from kahipy._files.findings import Findings


def parse_xml(text: bytes, findings: Findings) -> ElementTree.Element:
    """The text is UTF-8 by now, whatever it declares."""
    declaration = re.match(rb"\s*<\?xml[^>]*>", text)
    start = declaration.end() if declaration else 0
    parser = ElementTree.XMLParser()
    try:
        parser.feed(b"\n" * text.count(b"\n", 0, start))
        parser.feed(memoryview(text)[start:])
        root: ElementTree.Element = parser.close()
    except ElementTree.ParseError as error:
        cause = f"the XML is malformed: {ErrorString(error.code)}"
        raise findings.fatal(error.position[0], cause, "The file may be damaged or cut short.") from None
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    return root
