"""A picture as matplotlib's artists, in the model's own coordinates."""

from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.backend_bases import RendererBase
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.figure import Figure
from matplotlib.text import Text
from matplotlib.transforms import Bbox

from .drawing import screen_size
from .export import figure_bytes
from .fonts import properties, typesetting
from .page import MARGIN, Picture, Print, fitted
from .placement import Placed
from .sheet import Sheet

SMALLEST_ROOM = complex(150, 70)  # for smaller axes the whole drawing is reduced, type and all
MOST_GROWTH = 1.15  # of the type, when a layout enlarges the axes afterwards


class NotebookFigure(Figure):
    """A figure that shows itself in a notebook, which pyplot does only for the figures that it made."""

    def savefig(self, *args: Any, **kwargs: Any) -> None:
        with typesetting():
            super().savefig(*args, **kwargs)

    def _repr_png_(self) -> tuple[bytes, dict[str, int]]:
        return figure_bytes(self, "png"), screen_size(*self.get_size_inches())


class _Lettering(Text):
    """Text that shrinks with its axes, so that labels stay apart when a layout or a window changes their size."""

    def __init__(self, placed: Placed, scale: float) -> None:
        super().__init__(
            placed.box.centre.real / scale,
            placed.start.imag / scale,
            placed.text,
            color=placed.font.colour,
            fontproperties=properties(placed.font).copy(),
            horizontalalignment="center",
            verticalalignment="baseline",
            usetex=False,
            parse_math=True,
            clip_on=False,
            in_layout=False,
            zorder=20,
        )
        self._size, self._scale = placed.font.size, scale

    def _follow_axes(self) -> None:
        assert self.figure is not None
        (left, _), (right, _) = self.get_transform().transform([(0, 0), (1 / self._scale, 0)])
        size = max(1.0, round(self._size * min(abs(right - left) * 72 / self.figure.dpi, MOST_GROWTH), 2))
        if size != self.get_fontsize():
            self.set_fontsize(size)

    def draw(self, renderer: RendererBase) -> None:
        self._follow_axes()
        super().draw(renderer)

    def get_window_extent(self, *args: Any, **kwargs: Any) -> Bbox:
        self._follow_axes()
        with typesetting():
            return super().get_window_extent(*args, **kwargs)


def in_own_figure(printed: Print) -> Figure:
    figure = NotebookFigure((printed.size.real / 72, printed.size.imag / 72), dpi=150, facecolor="white")
    figure.set_layout_engine("none")
    return _shown(printed, figure.add_axes((0, 0, 1, 1)), printed.size)


def in_axes(picture: Picture, ax: Axes) -> Figure:
    place = ax.get_position(original=True).transformed(ax.figure.transSubfigure)
    size = complex(place.width, place.height) * 72 / ax.figure.dpi
    room = size * max(1.0, SMALLEST_ROOM.real / size.real, SMALLEST_ROOM.imag / size.imag)
    sheet = fitted(picture, room, fill=True)
    box = sheet.bounds().grown(MARGIN)
    zoom = min(size.real / room.real, size.real / box.width, size.imag / box.height)
    return _shown(Print(sheet, box, zoom), ax, size)


def _shown(printed: Print, ax: Axes, size: complex) -> Figure:
    """`size` is that of the axes, in points."""
    sheet, box, zoom = printed
    _paint(sheet, ax, zoom)
    low, high = ((box.centre + side * size / zoom / 2) / sheet.scale for side in (-1, 1))
    ax.set(xlim=(low.real, high.real), ylim=(low.imag, high.imag), aspect="equal")
    ax.set_axis_off()
    figure = ax.figure.figure  # the whole figure, even if the axes are in a subfigure
    assert isinstance(figure, Figure)
    return figure


def _paint(sheet: Sheet, ax: Axes, zoom: float) -> None:
    for pen, lines in sheet.strokes():
        paths = [(np.array(line, dtype=complex) / sheet.scale).view(float).reshape(-1, 2) for line in lines]
        style: dict[str, Any] = {
            "label": f"_{pen.name}",  # the underscore keeps it out of a legend
            "edgecolors": pen.colour or "none",
            "facecolors": pen.fill or "none",
            "linewidths": pen.width * zoom,
            "linestyles": [(0, pen.dashes)] if pen.dashes else "solid",
            "capstyle": "butt" if pen.dashes else "round",
            "joinstyle": "round",
            "zorder": 2 + pen.layer / 10,
            "clip_on": False,
        }
        ax.add_collection(PolyCollection(paths, **style) if pen.fill else LineCollection(paths, **style), autolim=False)
    for placed in sheet.texts:
        ax.add_artist(_Lettering(placed, sheet.scale))
