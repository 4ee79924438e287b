"""The scene of a model, or of a solution."""

from ..algebra.floats import Floats
from ..analysis.analysis import Analysis
from ..loads.loading import Loading
from ..model.parts import Model
from ..model.samples import sample_values
from ..virtual_work.structure import Structure
from .paper.wording import DEFAULT_WORDING, Wording
from .parts.scene import Scene


def model_scene(model: Model, wording: Wording = DEFAULT_WORDING, view: tuple[float, float] | None = None) -> Scene:
    return Scene(Loading(Structure(model, Floats(sample_values(model))), model.loads), wording, view)


def solution_scene(
    solved: Analysis, wording: Wording = DEFAULT_WORDING, view: tuple[float, float] | None = None
) -> Scene:
    return Scene(solved.sampled.loading, wording, view)
