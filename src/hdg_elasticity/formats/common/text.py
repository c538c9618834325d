"""Text files, however they were saved."""

import codecs
from pathlib import Path

from hdg_elasticity.base.exceptions import InputError

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),  # before UTF-16, whose mark it starts with
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def read_bytes(path: Path, max_bytes: int) -> bytes:
    try:
        if not path.is_file():
            raise InputError("is not a file" if path.exists() else "no such file")
        size = path.stat().st_size
        if size > max_bytes:
            raise InputError(f"the file has {size:,} bytes, and the limit is {max_bytes:,}")
        if size == 0:
            raise InputError("the file is empty")
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror}") from error


def wide_or_marked_encoding(data: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    pattern = "".join("x" if byte else "0" for byte in data[:4])
    return {"x0x0": "utf-16-le", "0x0x": "utf-16-be"}.get(pattern)


def decode(data: bytes) -> str:
    """UTF-8, 16 or 32; else Windows-1252, which can only affect accented names and comments."""
    encoding = wide_or_marked_encoding(data)
    try:
        text = data.decode(encoding or "utf-8")
    except UnicodeDecodeError as error:
        if encoding:
            raise InputError(f"the text is damaged at byte {error.start} ({encoding})") from None
        text = data.decode("cp1252", errors="replace")
    return text.replace("\r\n", "\n").replace("\r", "\n")


def excerpt(word: str) -> str:
    """A piece of a file, fit for a message."""
    return repr(word.strip()[:40])


def fixed_width_name(field: bytes) -> str:
    return decode(field.partition(b"\0")[0]).strip()


def as_plain_bytes(data: bytes) -> bytes:
    """UTF-8 with line feeds. A binary file that opens with a line of text stays as it is."""
    is_foreign = wide_or_marked_encoding(data) or b"\n" not in data[:100]
    return decode(data).encode() if is_foreign else data
