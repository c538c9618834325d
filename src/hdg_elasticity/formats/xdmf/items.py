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


def keyword(element: Element, *names: str, default: str = "") -> str:
    """The first of these attributes that is given, in lower case: XDMF ignores the case."""
    return next(filter(None, map(element.get, names)), default).strip().lower()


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
        path = (element.text or "").strip() if path.upper() == "XML" else path
        path, *only = re.split(r"/\*\[(?=self::)", path)  # …/*[self::Topology or self::Geometry]
        try:
            found = self.root.findall("." + re.sub("^/Xdmf", "", path) + "/*" * len(only))
        except SyntaxError:
            found = []
        found = [target for target in found if not only or target.tag in only[0]]
        if not found or depth > _MAX_REFERENCES or (depth and len(found) > 1):
            raise InputError(f"the reference {path} cannot be followed")
        return [final for target in found for final in self._resolved(target, depth + 1)]

    def _slab(self, item: Element) -> NDArray[Any]:
        """Its first item holds a start, a stride and a count for each axis of the second."""
        parts = self.children(item, "DataItem")
        if len(parts) != 2 or any(len(part) for part in parts):
            raise InputError("a HyperSlab must hold two plain <DataItem>s")
        selection, values = map(self._array, parts)
        if selection.size != 3 * values.ndim or selection.reshape(3, -1)[1].min() < 1:
            raise InputError("a HyperSlab needs a start, a stride and a count for each dimension")
        axes = whole(selection, "a HyperSlab").reshape(3, -1).T
        return values[tuple(slice(at, at + step * count, step) for at, step, count in axes)]

    def _array(self, item: Element) -> NDArray[Any]:
        form, text = keyword(item, "Format"), (item.text or "").strip()
        kind = keyword(item, "NumberType", "DataType", default="float")
        layout = keyword(item, "ItemType", "Type", default="uniform")
        if layout == "hyperslab":
            values = self._slab(item)
        elif layout != "uniform" or keyword(item, "Compression") not in ("", "raw"):
            raise InputError("a <DataItem> that is computed or compressed is not supported")
        elif form == "hdf":
            from hdg_elasticity.formats.common.hdf5 import load, open_hdf5

            name, _, inner = text.rpartition(":")
            with open_hdf5(self.source.path.parent / name) as file:
                if inner not in file:
                    raise InputError(f"{name} has no array {inner}")
                values = load(file[inner], self.source)
        elif form == "binary":
            endian = ">" if keyword(item, "Endian") == "big" else "<"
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
