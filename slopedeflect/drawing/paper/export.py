"""matplotlib's figures as bytes. The same figure always gives the same bytes."""

import io
import os
from pathlib import Path
from typing import TYPE_CHECKING, Any

from ...errors import ModelError, listed
from ...reading.files import write_whole
from .drawing import DOTS_PER_INCH
from .fonts import typesetting

if TYPE_CHECKING:
    from matplotlib.figure import Figure

_UNDATED: dict[str, dict[str, None]] = {
    "png": {"Software": None},
    "svg": {"Date": None, "Creator": None},
    "pdf": {"CreationDate": None, "Creator": None, "Producer": None},
}
_SETTINGS: Any = {
    "svg.fonttype": "path",
    "svg.hashsalt": "slopedeflect",
    "savefig.bbox": "standard",
    "savefig.facecolor": "auto",
    "savefig.transparent": False,
    "text.hinting": "no_hinting",  # hinting would change the widths for which the labels were placed
}


def figure_bytes(figure: "Figure", kind: str, *, dpi: int = DOTS_PER_INCH) -> bytes:
    """`kind` is "png", "svg" or "pdf"."""
    import matplotlib

    if kind not in _UNDATED:
        raise ModelError(f'A figure cannot be written as "{kind}". Choose {listed(_UNDATED, "or")}.')
    buffer = io.BytesIO()
    with typesetting(), matplotlib.rc_context(_SETTINGS):
        figure.savefig(buffer, format=kind, dpi=dpi, metadata=_UNDATED[kind])
    return buffer.getvalue()


def save_figure(figure: "Figure", path: str | os.PathLike[str], *, dpi: int = DOTS_PER_INCH) -> Path:
    kind = Path(path).suffix.lower().removeprefix(".")
    if kind not in _UNDATED:
        raise ModelError(
            f"Cannot write a figure to {path}. End its name in {listed((f'.{k}' for k in _UNDATED), 'or')}."
        )
    return write_whole(path, figure_bytes(figure, kind, dpi=dpi))
