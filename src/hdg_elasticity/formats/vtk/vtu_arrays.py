"""The arrays of a VTU file: in text, base64 or raw bytes, and possibly compressed."""

import base64
import lzma
import re
import zlib
from collections.abc import Callable
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.numbers import parse_numbers, whole
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.text import as_plain_bytes, wide_or_marked_encoding
from hdg_elasticity.formats.common.xml_text import parse_xml

_APPENDED = re.compile(rb"<AppendedData([^>]*)>\s*_")
_DECOMPRESSORS: dict[str, Callable[[], Any]] = {
    "vtkZLibDataCompressor": zlib.decompressobj,
    "vtkLZMADataCompressor": lzma.LZMADecompressor,
}
_CUT = "the file is truncated or damaged: an array is shorter than it announces"


class VtuFile:
    def __init__(self, source: Source) -> None:
        data = as_plain_bytes(source.data) if wide_or_marked_encoding(source.data) else source.data
        self.source, self.appended, self.is_raw = source, b"", False
        if start := _APPENDED.search(data):  # raw bytes are not XML
            self.appended = data[start.end() :].rpartition(b"</AppendedData")[0]
            self.is_raw, data = b"raw" in start[1], data[: start.start()] + b"</VTKFile>"
        self.root = parse_xml(data, "VTKFile")
        self.is_big_endian = self.root.get("byte_order") == "BigEndian"
        self.header = self._dtype(self.root.get("header_type", "UInt32"))
        self.offsets = sorted(int(e.attrib["offset"]) for e in self.root.iterfind(".//*[@offset]"))

    def array(self, element: Element) -> NDArray[Any]:
        dtype, name = self._dtype(element.attrib["type"]), f"the array '{element.get('Name', '')}'"
        text = "".join([element.text or "", *(child.tail or "" for child in element)])
        if element.get("format", "ascii") == "ascii":
            numbers = parse_numbers(text, name)
            return numbers if dtype.kind == "f" else whole(numbers, name)
        if element.get("format") == "appended":
            start = int(element.attrib["offset"])
            data = self.appended[start : next((n for n in self.offsets if n > start), None)]
            data = data if self.is_raw else _from_base64(data)
        else:
            data = _from_base64(text.encode())
        return np.frombuffer(self._payload(data), dtype)

    def _dtype(self, name: str) -> np.dtype[Any]:
        return np.dtype(name.lower()).newbyteorder(">" if self.is_big_endian else "<")

    def _payload(self, data: bytes) -> bytes:
        word, compressor = self.header.itemsize, self.root.get("compressor")
        if len(data) < word:
            raise InputError(_CUT)
        first = int(np.frombuffer(data, self.header, 1)[0])
        if not compressor:
            if len(data) < word + first:
                raise InputError(_CUT)
            return data[word : word + first]
        if compressor not in _DECOMPRESSORS:
            raise InputError(
                f"{compressor} is not supported: save with the compressor ZLib, LZMA or none"
            )
        if len(data) < word * (3 + first):
            raise InputError(_CUT)
        _, block_size, _, *sizes = np.frombuffer(data, self.header, 3 + first).tolist()
        self.source.require_room((first - 1) * block_size)
        blocks, start = [], word * (3 + first)
        for size in sizes:
            stream = _DECOMPRESSORS[compressor]()
            try:
                limit = min(block_size, self.source.max_bytes) + 1
                blocks.append(stream.decompress(data[start : start + size], limit))
            except (zlib.error, lzma.LZMAError) as error:
                raise InputError(f"the file is damaged ({error})") from None
            self.source.require_room(len(blocks[-1]))
            if not stream.eof:
                raise InputError(_CUT)
            start += size
        return b"".join(blocks)


def _from_base64(text: bytes) -> bytes:
    """The header may be encoded by itself, with padding of its own."""
    return b"".join(map(base64.b64decode, re.findall(rb"[^=]+=*", b"".join(text.split()))))
