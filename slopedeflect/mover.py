"""A slider that moves the unit force along an influence line."""

from typing import Any

import numpy as np

from .explore import WidgetPicture, ipywidgets_for
from .results.moving import Moving

STEPS = 200  # along the slider


class Mover(WidgetPicture):
    """What `explore` shows for an influence line. `slider` holds the force's distance along the path."""

    def __init__(self, moving: Moving) -> None:
        widgets, length = ipywidgets_for("explore"), float(moving.curve.breaks[-1])
        for kind in ("ordinate", "length"):
            moving.measures.require(kind, "The shape of this line")
        self._moving, self._unit = moving, 1 / moving.measures.number(1.0, "length")
        end = length / self._unit
        self.slider = widgets.FloatSlider(
            0.4 * end, min=0, max=end, step=end / STEPS, description="x", continuous_update=False, readout_format=".4g"
        )
        self._show(widgets, [self.slider])

    def _redraw(self) -> None:
        from .drawing.worst import plot_influence

        self._put(plot_influence(self._moving, load_at=self.slider.value * self._unit))

    @property
    def ordinate(self) -> Any:
        """Under the force."""
        value = self._moving.curve.at(np.array([self.slider.value * self._unit]))[0]
        return self._moving.measures.expr(self._moving.line.cleaned(value), "ordinate")

    def __repr__(self) -> str:
        return f"Slider: x = {self.slider.value:.4g}, {self._moving.name} = {self.ordinate.evalf(4)}"
