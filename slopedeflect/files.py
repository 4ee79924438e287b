"""Writing files so that a failure leaves the old one whole."""

import os
from pathlib import Path

from .errors import ModelError


def write_whole(path: str | os.PathLike[str], data: bytes) -> Path:
    target = Path(path)
    draft = target.parent / f".{target.name}.{os.getpid()}.part"
    try:
        try:
            draft.write_bytes(data)
            draft.replace(target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise ModelError(f"Cannot write {target}: {error.strerror}. Choose a file in a folder that exists.") from None
    return target
