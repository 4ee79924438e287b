"""One small writer for each format. The same document always gives the same bytes."""

from pathlib import Path

from ...errors import ModelError, listed
from ...files import write_whole
from .document import Document
from .html import write_html
from .markdown import write_markdown
from .notebook import write_notebook
from .pdf import write_pdf
from .tex import write_tex

__all__ = ["Document", "check_suffix", "save"]

_WRITERS = {".pdf": write_pdf, ".html": write_html, ".tex": write_tex, ".md": write_markdown, ".ipynb": write_notebook}


def check_suffix(path: Path) -> None:
    if path.suffix.lower() not in _WRITERS:
        raise ModelError(f"The format of {path} is not known from its name. End it in {listed(_WRITERS, 'or')}.")


def save(document: Document, path: Path) -> None:
    check_suffix(path)
    data, figures = _WRITERS[path.suffix.lower()](document)
    if not path.parent.is_dir() or path.is_dir():
        raise ModelError(f"Cannot write {path}. Choose a file in a folder that exists.")
    for name, figure in figures.items():
        try:
            (path.parent / name).parent.mkdir(exist_ok=True)
        except OSError as error:
            raise ModelError(f"Cannot make the folder for {path.parent / name}: {error.strerror}.") from None
        write_whole(path.parent / name, figure)
    write_whole(path, data)
