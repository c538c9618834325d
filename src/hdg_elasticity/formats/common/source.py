"""A mesh file's content, and the files that it includes."""

from dataclasses import dataclass, field
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError
from hdg_elasticity.formats.common.text import read_bytes

_MAX_DEPTH, _MAX_INCLUDES = 10, 10_000


@dataclass(frozen=True)
class Source:
    path: Path
    data: bytes
    max_bytes: int  # for the file and all that it includes
    parents: tuple[Path, ...] = ()
    included_sizes: list[int] = field(default_factory=list)  # shared with the included files

    def line(self, number: int) -> str:
        return f"line {number}" + (f" of {self.path.name}" if self.parents else "")

    def include(self, name: str, where: str) -> "Source":
        """The file is sought beside this one, and then beside the main file."""
        chain = (*self.parents, self.path)
        if len(chain) > _MAX_DEPTH:
            raise InputError(f"{where}: files include each other more than {_MAX_DEPTH} deep")
        if len(self.included_sizes) >= _MAX_INCLUDES:
            raise InputError(f"{where}: more than {_MAX_INCLUDES:,} files are included")
        places = [file.parent / name.replace("\\", "/") for file in (self.path, chain[0])]
        path = next((place for place in places if place.exists()), places[0])
        try:
            is_empty = path.is_file() and not path.stat().st_size
            data = b"" if is_empty else read_bytes(path, self.max_bytes - sum(self.included_sizes))
        except InputError as error:
            raise InputError(f"{where}: {path}: {error}") from None
        self.included_sizes.append(len(data))
        return Source(path, data, self.max_bytes, chain, self.included_sizes)

    def require_room(self, n_bytes: int) -> None:
        """For content that is compressed, or that lies in another file."""
        if n_bytes > self.max_bytes:
            raise InputError(
                f"the file announces {n_bytes:,} bytes of data, and the limit is {self.max_bytes:,}"
            )
