"""The figures of influence lines and envelopes."""

from ..results.crossing import Crossing
from ..results.envelope import Combined
from ..results.moving import Moving
from .figures.envelope import crossing_picture, envelope_picture
from .figures.influence import influence_picture
from .paper.drawing import Drawing
from .paper.wording import DEFAULT_WORDING, Wording
from .scenes import model_scene


def plot_influence(moving: Moving, *, wording: Wording = DEFAULT_WORDING, load_at: float | None = None) -> Drawing:
    return Drawing(influence_picture(moving, model_scene(moving.model, wording), load_at))


def plot_envelope(combined: Combined, what: str, *, wording: Wording = DEFAULT_WORDING) -> Drawing:
    return Drawing(envelope_picture(combined, model_scene(combined.model, wording), what))


def plot_crossing(crossing: Crossing, *, wording: Wording = DEFAULT_WORDING) -> Drawing:
    return Drawing(crossing_picture(crossing, model_scene(crossing.model, wording)))
