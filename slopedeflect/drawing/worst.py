"""The figures of influence lines and envelopes."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ..results.crossing import Crossing
from ..results.envelope import Combined
from ..results.moving import Moving
from .figures.envelope import crossing_picture, envelope_picture
from .figures.influence import influence_picture
from .paper.render import render
from .paper.wording import DEFAULT_WORDING, Wording
from .scenes import model_scene


def plot_influence(
    moving: Moving, *, ax: Axes | None = None, wording: Wording = DEFAULT_WORDING, load_at: float | None = None
) -> Figure:
    return render(influence_picture(moving, model_scene(moving.model, wording), load_at), ax)


def plot_envelope(
    combined: Combined, what: str, *, ax: Axes | None = None, wording: Wording = DEFAULT_WORDING
) -> Figure:
    return render(envelope_picture(combined, model_scene(combined.model, wording), what), ax)


def plot_crossing(crossing: Crossing, *, ax: Axes | None = None, wording: Wording = DEFAULT_WORDING) -> Figure:
    return render(crossing_picture(crossing, model_scene(crossing.model, wording)), ax)
