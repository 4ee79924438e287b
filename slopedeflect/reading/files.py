"""Reading text however it was saved, and writing files so that a failure leaves the old one whole."""

import codecs
import os
import threading
from pathlib import Path

from ..errors import ModelError

LARGEST_FILE = 5_000_000


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except (OSError, ValueError) as error:
        raise ModelError(f"Cannot read {path}: {getattr(error, 'strerror', error)}. Check the path.") from None
    if len(data) > LARGEST_FILE:
        raise ModelError(f"{path} is larger than the limit of {LARGEST_FILE // 10**6} MB. Check the path.")
    return data


def read_text(path: Path) -> str:
    """UTF-8 with or without a mark, UTF-16, or else Windows-1252."""
    if (data := read_bytes(path)).startswith((b"PK\x03\x04", b"%PDF", b"{\\rtf", b"\xd0\xcf\x11\xe0")):
        raise ModelError(f"{path} is a document of a word processor or a spreadsheet. Save it as plain text.")
    try:
        return _decoded(data)
    except UnicodeDecodeError:
        raise ModelError(f"{path} is not a text file. Save it as plain text, in UTF-8.") from None


def _decoded(data: bytes) -> str:
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return data.decode("utf-16")
    if b"\0" in data[:200]:
        return data.decode("utf-16-be" if data[0::2].count(0) > data[1::2].count(0) else "utf-16-le")
    try:
        return data.decode("utf-8-sig")
    except UnicodeDecodeError:
        return data.decode("cp1252")


def write_whole(path: str | os.PathLike[str], data: bytes) -> Path:
    target = Path(path)
    draft = target.parent / f".{target.name}.{os.getpid()}-{threading.get_ident()}.part"
    try:
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        is_locked = isinstance(error, PermissionError)  # as on Windows, while another program has it open
        advice = (
            "Close it if it is open, or choose another file" if is_locked else "Choose a file in a folder that exists"
        )
        raise ModelError(f"Cannot write {target}: {error.strerror}. {advice}.") from None
    return target
