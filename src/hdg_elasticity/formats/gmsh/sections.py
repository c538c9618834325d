"""The container of a Gmsh file: its header and sections."""

import re

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import as_plain_bytes
from hdg_elasticity.formats.gmsh.stream import Stream

# Like Gmsh, pass over any text between the sections.
_SECTION_START = re.compile(rb"^[ \t]*\$(\w+)[ \t]*\r?\n", re.MULTILINE)
_ONLY_ONCE = ("Entities", "Nodes", "Elements")


class MshFile:
    def __init__(self, data: bytes) -> None:
        data = as_plain_bytes(data)
        if b"$MeshFormat" not in data:
            raise InputError(_what_else(data))
        self.sections: dict[str, bytes] = {}
        position = 0
        while start := _SECTION_START.search(data, position):
            name = start[1].decode()
            end = data.find(b"$End" + start[1], start.end())
            if end < 0:
                raise InputError(f"the file is truncated: ${name} has no $End{name}")
            if name in self.sections and name in _ONLY_ONCE:
                raise InputError(
                    f"the file has more than one ${name} section: open it in Gmsh and save it again"
                )
            if name == "PhysicalNames" or name not in self.sections:
                self.sections[name] = self.sections.get(name, b"") + data[start.end() : end]
            position = end + len("$End") + len(name)
        if "MeshFormat" not in self.sections:
            raise InputError(_what_else(data))

        header, _, byte_order = self.sections["MeshFormat"].partition(b"\n")
        self.version, binary, word = header.decode().split()
        self.is_binary = binary == "1"
        endian = "<" if byte_order.startswith(b"\x01") else ">"
        self.types = {"int": f"{endian}i4", "size": f"{endian}u{word}", "float": f"{endian}f8"}

    def stream(self, name: str) -> Stream:
        if name not in self.sections:
            raise InputError(f"the file has no ${name} section: it is truncated, or holds no mesh")
        return Stream(name, self.sections[name], self.types if self.is_binary else None)


def _what_else(data: bytes) -> str:
    start = data.lstrip()[:4]
    if start == b"$NOD":
        return "Gmsh format 1 is not supported: save as 4.1 or 2.2"
    if re.match(rb"\(\d", start):
        return (
            "this is an ANSYS Fluent mesh, not a Gmsh mesh. If meshio wrote it, pass "
            'file_format="gmsh", or write a .vtu file'
        )
    return "this is not a Gmsh mesh: it has no $MeshFormat section"
