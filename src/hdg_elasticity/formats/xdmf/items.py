"""The data items of an XDMF file, and the references between its elements."""

import re
from typing import Any
from xml.etree.ElementTree import Element

import numpy as np
from numpy.typing import NDArray

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.numbers import parse_numbers, whole
from hdg_elasticity.formats.common.source import Source
from hdg_elasticity.formats.common.xml_text import parse_xml

_KINDS = {"float": "f", "int": "i", "uint": "u", "char": "i", "uchar": "u"}
_MAX_REFERENCES = 10


class XdmfFile:
    def __init__(self, source: Source) -> None:
        self.source, self.root = source, parse_xml(source.data, "Xdmf")

    def children(self, parent: Element, tag: str) -> list[Element]:
        """Including those that stand elsewhere in the file."""
        found = [element for child in parent for element in self._resolved(child)]
        return [element for element in found if element.tag == tag]

    def arrays(self, parent: Element) -> list[NDArray[Any]]:
        if not (items := self.children(parent, "DataItem")):
            raise InputError(f"a <{parent.tag}> has no data: only unstructured grids are supported")
        return [self._array(item) for item in items]

    def _resolved(self, element: Element, depth: int = 0) -> list[Element]:
        path = element.get("Reference")
        if element.tag.endswith("}include"):
            if element.get("href"):
                raise InputError("XML that is included from another file is not supported")
            path = re.sub(r"^xpointer\((.*)\)$", r"\1", element.get("xpointer", ""))
        elif path is None:
            return [element]
        path = (element.text or "").strip() if path == "XML" else path
        path, *only = re.split(r"/\*\[(?=self::)", path)  # …/*[self::Topology or self::Geometry]
        try:
            found = self.root.findall("." + re.sub("^/Xdmf", "", path) + "/*" * len(only))
        except SyntaxError:
            found = []
        found = [target for target in found if not only or target.tag in only[0]]
        if not found or depth > _MAX_REFERENCES or (depth and len(found) > 1):
            raise InputError(f"the reference {path} cannot be followed")
        return [final for target in found for final in self._resolved(target, depth + 1)]

    def _array(self, item: Element) -> NDArray[Any]:
        form, text = item.get("Format", "XML").upper(), (item.text or "").strip()
        kind = (item.get("NumberType") or item.get("DataType") or "Float").lower()
        if (
            item.get("ItemType", "Uniform").lower() != "uniform"
            or item.get("Compression", "Raw") != "Raw"
        ):
            raise InputError("a <DataItem> that is computed, sliced or compressed is not supported")
        if form == "HDF":
            from hdg_elasticity.formats.common.hdf5 import load, open_hdf5

            name, _, inner = text.rpartition(":")
            with open_hdf5(self.source.path.parent / name) as file:
                if inner not in file:
                    raise InputError(f"{name} has no array {inner}")
                values = load(file[inner], self.source)
        elif form == "BINARY":
            endian = ">" if item.get("Endian") == "Big" else "<"
            size = "1" if kind.endswith("char") else item.get("Precision", "4")
            data = self.source.include(text, "a <DataItem>").data[int(item.get("Seek", 0)) :]
            count = int(np.prod([int(n) for n in item.attrib["Dimensions"].split()]))
            values = np.frombuffer(data, endian + _KINDS[kind] + size, count)
        else:
            values = parse_numbers(text, "a <DataItem>")
            values = values if kind == "float" else whole(values, "a <DataItem>")
        shape = [int(n) for n in item.get("Dimensions", "").split()]
        if shape and values.size != np.prod(shape):
            raise InputError(
                f"a <DataItem> has {values.size} numbers, but its Dimensions are {shape}"
            )
        return values.reshape(shape or values.shape)
