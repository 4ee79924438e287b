"""A slider for each symbol of a solution, above its deflected shape and its moments."""

import html
import math
import warnings
from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from types import ModuleType
from typing import TYPE_CHECKING, Any, overload

from .arguments import RANGE, RESULT, checked
from .errors import ModelError, ModelWarning, suggestion
from .frame import model_of
from .model.samples import LOAD_ROLES, STIFFNESS_ROLES, sample_values
from .solution import Solution, analysis_of, request_of

if TYPE_CHECKING:
    from .drawing import Drawing
    from .mover import Mover
    from .results.influence import Influence

STEPS = 20  # at least, along a slider
WIDTH = 8.5  # inches, for the two figures together


@overload
def explore(solution: Solution, /, **ranges: tuple[float, float]) -> "Explorer": ...
@overload
def explore(solution: "Influence", /) -> "Mover": ...
@checked(solution=RESULT, ranges=RANGE)
def explore(solution: "Solution | Influence", /, **ranges: tuple[float, float]) -> "Explorer | Mover":
    """In a notebook: a slider for each symbol, which redraws the deflected shape and the bending moments.

    For an influence line, one slider moves the load.
    A symbol's slider starts at its sample value. To choose its ends, name the symbol:

    >>> sliders = sd.explore(sd.solve(sd.beam("L", q="q")), L=(2, 8))
    """
    if isinstance(solution, Solution):
        return Explorer(solution, ranges)
    from .mover import Mover
    from .results.influence import Influence, moving_of

    if ranges or not isinstance(solution, Influence):
        raise ModelError("explore takes a solution with the ranges of its symbols, or an influence line alone.")
    return Mover(moving_of(solution))


class WidgetPicture(ABC):
    """Sliders above a picture that they redraw."""

    def _show(
        self, widgets: ModuleType, sliders: Sequence[Any], buttons: Sequence[Any] = (), below: Sequence[Any] = ()
    ) -> None:
        self.message, self.picture = widgets.HTML(), widgets.Image(format="png")
        self._size: dict[str, int] = {}
        controls = widgets.Box([*buttons, *sliders], layout={"flex_flow": "row wrap"})
        self._box = widgets.VBox([controls, self.message, self.picture, *below])
        for slider in sliders:
            slider.observe(lambda change: self._redraw(), names="value")
        self._redraw()

    @abstractmethod
    def _redraw(self) -> None: ...

    def _put(self, drawing: "Drawing") -> None:
        self.picture.value, self._size = drawing.png(is_fleeting=True), drawing.on_screen
        self.picture.layout.width, self.picture.layout.visibility = f"{self._size['width']}px", "visible"

    def _repr_mimebundle_(self, **options: Any) -> tuple[dict[str, Any], dict[str, Any]]:
        """The widgets, and a still picture for a viewer that has no kernel."""
        view = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}  # as ipywidgets 7 has no method
        data: dict[str, Any] = {"application/vnd.jupyter.widget-view+json": view, "text/plain": repr(self)}
        if self.message.value:
            return data, {}
        return data | {"image/png": bytes(self.picture.value)}, {"image/png": self._size}


class Explorer(WidgetPicture):
    """The sliders and the picture that `explore` shows.

    `sliders` holds the widgets by symbol. `solution` is the one drawn, or None while the values break the model.
    """

    solution: Solution | None

    def __init__(self, solution: Solution, ranges: Mapping[str, tuple[float, float]]) -> None:
        widgets, model = ipywidgets_for("explore"), model_of(solution.frame)
        if not model.roles:
            raise ModelError('This frame has no symbol to vary. Write one in place of a number, as in qy="-q".')
        names = [symbol.name for symbol in model.roles]
        if unknown := [name for name in ranges if name not in names]:
            raise ModelError(*(f'The model has no symbol "{name}". {suggestion(name, names)}' for name in unknown))
        self._given, self.sliders = solution, {}
        samples = sample_values(model)
        for symbol, role in model.roles.items():
            start = float(samples[symbol]) if symbol in model.samples else _rounded(float(samples[symbol]), 2)
            ends = ranges.get(symbol.name) or _usual_ends(role, start)
            self.sliders[symbol.name] = _slider(widgets, symbol.name, start, *ends)
        self._show(widgets, list(self.sliders.values()))

    def _redraw(self) -> None:
        from .drawing import plot_side_by_side

        values = {name: _rounded(slider.value, 6) for name, slider in self.sliders.items()}
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore", ModelWarning)  # a callback has no cell to warn in
                solution = Solution(self._given.frame.subs(values), request_of(self._given)._replace(exact=False))
                self._put(plot_side_by_side(analysis_of(solution), ["deflection", "M"], width=WIDTH))
        except ModelError as error:
            self.solution, self.message.value = None, html.escape(str(error))
            self.picture.layout.visibility = "hidden"  # it keeps its room, so the page does not jump
            return
        self.solution, self.message.value = solution, ""

    def __repr__(self) -> str:
        return "Sliders: " + ", ".join(f"{name} = {slider.value:.4g}" for name, slider in self.sliders.items())


def ipywidgets_for(name: str) -> ModuleType:
    try:
        import ipywidgets
    except ImportError:
        raise ModelError(
            f'{name} needs ipywidgets. Install the "notebook" extra: pip install "slopedeflect[notebook]".'
        ) from None
    module: ModuleType = ipywidgets
    return module


def _rounded(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


def _usual_ends(role: str, start: float) -> tuple[float, float]:
    """Ends around the sample value. The lower one is round, because a linear slider counts its steps from there."""
    if start > 0 and role in (*STIFFNESS_ROLES, "ratio", "multiple"):
        return start / 10, start * 10
    if start > 0 and role in ("span", "height"):
        return _rounded(start / 4, 1), start * 2
    reach = _rounded(2 * abs(start), 1) or 1.0
    return -reach if start < 0 or role in LOAD_ROLES else 0.0, reach


def _slider(widgets: ModuleType, name: str, start: float, low: float, high: float) -> Any:
    # A kernel queues every redraw that it is asked for, so it is asked only when the handle is let go.
    shared = {"description": name, "value": min(max(start, low), high), "continuous_update": False}
    if low > 0 and high >= 50 * low:
        return widgets.FloatLogSlider(min=math.log10(low), max=math.log10(high), step=0.05, **shared)
    step = 10.0 ** math.floor(math.log10((high - low) / STEPS))
    return widgets.FloatSlider(min=low, max=high, step=step, readout_format=".4g", **shared)
