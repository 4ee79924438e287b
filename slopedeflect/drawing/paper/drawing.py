"""A picture on its page, ready to be shown or written."""

from functools import cached_property
from typing import TYPE_CHECKING

from .page import MARGIN, PAGE, Picture, Print, fitted

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.figure import Figure

DOTS_PER_INCH = 200
SCREEN_DOTS_PER_INCH = 115


class Drawing:
    """Users get it as a matplotlib figure. Documents and sliders paint it straight away, which is far quicker."""

    def __init__(self, picture: Picture, page: complex = PAGE) -> None:
        self.picture, self.page = picture, page

    @cached_property
    def printed(self) -> Print:
        sheet = fitted(self.picture, self.page)
        box = sheet.bounds().grown(MARGIN)
        return Print(sheet, box, min(1.0, self.page.real / box.width, self.page.imag / box.height))

    def figure(self, ax: "Axes | None" = None) -> "Figure":
        """Of the picture's own size, or within the given axes."""
        from .artists import in_axes, in_own_figure

        return in_own_figure(self.printed) if ax is None else in_axes(self.picture, ax)

    def svg(self) -> bytes:
        from .svg import to_svg

        return to_svg(self.printed)

    def png(self, dpi: int = DOTS_PER_INCH, is_fleeting: bool = False) -> bytes:
        """One that is fleeting, as under a slider, is not worth the time to make it small."""
        from .raster import to_png

        return to_png(self.printed, dpi, 1 if is_fleeting else 6)

    def written(self, kind: str) -> bytes:
        """`kind` is "png", "svg" or "pdf"."""
        if kind != "pdf":
            return self.svg() if kind == "svg" else self.png()
        from .export import figure_bytes

        return figure_bytes(self.figure(), kind)

    @property
    def on_screen(self) -> dict[str, int]:
        return screen_size(self.printed.size.real / 72, self.printed.size.imag / 72)


def screen_size(*inches: float) -> dict[str, int]:
    """The size at which to show a PNG: smaller than its pixels, so that it is sharp on a dense screen."""
    return {side: round(each * SCREEN_DOTS_PER_INCH) for side, each in zip(("width", "height"), inches)}
