"""One small writer for each format. The same document always gives the same bytes."""

from importlib import import_module
from pathlib import Path

from ...errors import ModelError, listed
from ...reading.files import write_whole
from .document import Document

__all__ = ["Document", "check_suffix", "save"]

_WRITERS = {".pdf": "pdf", ".html": "html", ".tex": "tex", ".md": "markdown", ".ipynb": "notebook"}


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise ModelError(f"The format of {path} is not known from its name. End it in {listed(_WRITERS, 'or')}.")


def save(document: Document, path: Path) -> None:
    check_suffix(path)
    writer = _WRITERS[path.suffix.lower()]
    data, figures = getattr(import_module(f".{writer}", __package__), f"write_{writer}")(document)
    if not path.parent.is_dir() or path.is_dir():
        raise ModelError(f"Cannot write {path}. Choose a file in a folder that exists.")
    for name, figure in figures.items():
        try:
            (path.parent / name).parent.mkdir(exist_ok=True)
        except OSError as error:
            raise ModelError(f"Cannot make the folder for {path.parent / name}: {error.strerror}.") from None
        write_whole(path.parent / name, figure)
    write_whole(path, data)
