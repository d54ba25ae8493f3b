"""A file's bytes and text, within the size limit and in whichever encoding it was saved."""

import codecs
from pathlib import Path

from stochship.errors import InputError
from stochship.tables import limits
from stochship.tables.faults import Faults, Spot, quoted

_MARKS = (
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def read_bytes(path: str | Path) -> bytes:
    path, most = Path(path), limits.FILE_MB * 2**20
    try:
        if path.exists() and not path.is_file():
            raise InputError(f"{path} is not a regular file. Give the name of a file.")
        if path.stat().st_size > most:
            raise InputError(
                f"{path.name} is larger than the limit of {limits.FILE_MB} MB. "
                "Keep only what the plan needs."
            )
        return path.read_bytes()
    except OSError as error:
        raise InputError(f"Cannot read {path}: {error.strerror or error}.") from error


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    head = data[:400]
    if head.count(0) > len(head) / 4:
        return "utf-16-be" if head[::2].count(0) > head[1::2].count(0) else "utf-16-le"
    try:
        data.decode("utf-8")
    except UnicodeDecodeError:
        return "cp1252"
    return "utf-8"


def read_text(path: str | Path, faults: Faults | None = None, *, loosely: bool = False) -> str:
    """The text, with every line ending as a line feed. `loosely` passes over broken letters."""
    data, name = read_bytes(path), Path(path).name
    encoding = _encoding(data)
    try:
        text = data.decode(encoding, "replace" if loosely else "strict")
    except UnicodeDecodeError:
        text = "\0"
    if "\0" in text:
        raise InputError(f"{name} is not text in UTF-8, UTF-16 or Windows-1252. Save it as UTF-8.")
    if encoding == "cp1252" and faults is not None:
        # No file says which code page it is in, so show the user what we made of it.
        letters = sorted(letter for letter in set(text) if letter > "\x7f" and letter.isalpha())
        if letters:
            faults.warn(
                Spot(name),
                f"Read as Windows-1252, with the letters {quoted(' '.join(letters))}. "
                "If they are wrong, save it as CSV UTF-8.",
            )
    return text.replace("\r\n", "\n").replace("\r", "\n").lstrip("\ufeff").rstrip("\x1a")
