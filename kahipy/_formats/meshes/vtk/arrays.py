"""The arrays of VTK's XML files: text, raw or base64, inline or appended, plain or compressed."""

import base64
import lzma
import re
import zlib
from typing import Any, Literal
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from kahipy._files.findings import Findings, quoted
from kahipy._files.limits import check_memory
from kahipy._formats.meshes.cursor import Cursor

DECOMPRESSORS: dict[str, Any] = {
    "vtkZLibDataCompressor": zlib.decompressobj,
    "vtkLZMADataCompressor": lzma.LZMADecompressor,
}


class DataArrays:
    def __init__(self, root: Element, appended: bytes, findings: Findings) -> None:
        self._findings = findings
        self._appended = appended
        self._is_raw = root.find("AppendedData[@encoding='raw']") is not None
        self._offsets = sorted(int(each.attrib["offset"]) for each in root.iterfind(".//*[@offset]"))
        self._byte_order: Literal["<", ">"] = ">" if root.get("byte_order") == "BigEndian" else "<"
        self._header_type = root.get("header_type", "UInt32").lower()
        self._compressor = root.get("compressor")

    def values(self, array: Element) -> NDArray[Any]:
        text = "".join([array.text or "", *(child.tail or "" for child in array)]).encode()
        if array.get("format", "ascii") == "ascii":
            cursor = Cursor(text, self._findings)
            values = cursor.rows().values
            if word := cursor.peek():
                raise ValueError(f"{quoted(word)} is not a number")
            return values
        if array.get("format") == "appended":
            start = int(array.attrib["offset"])
            text = self._appended[start : next((end for end in self._offsets if end > start), None)]
        if not (self._is_raw and array.get("format") == "appended"):
            # The header may be encoded apart from the data, so padding may occur in the middle.
            text = b"".join(map(base64.b64decode, re.findall(rb"[^=]+=*", text.strip())))
        dtype = np.dtype(array.attrib["type"].lower()).newbyteorder(self._byte_order)
        return np.frombuffer(self._payload(text), dtype)

    def _payload(self, data: bytes) -> bytes:
        cursor = Cursor(data, self._findings)
        cursor.byte_order = self._byte_order
        if not self._compressor:
            return cursor.numbers(cursor.integer(self._header_type), "u1").tobytes()
        if self._compressor not in DECOMPRESSORS:
            raise cursor.fault(f"{quoted(self._compressor)} is not supported", "Save the file with zlib.")
        count, block_size, _ = cursor.integers(3, self._header_type).tolist()
        sizes = cursor.integers(count, self._header_type).tolist()
        check_memory(count * block_size, "unpacking this file")
        return b"".join(
            DECOMPRESSORS[self._compressor]().decompress(
                cursor.numbers(size, "u1").tobytes(), block_size or 1
            )
            for size in sizes
        )
