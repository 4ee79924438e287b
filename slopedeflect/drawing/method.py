"""The figures of the method, for worked solutions."""

from collections.abc import Callable, Sequence
from functools import partial

from ..analysis.analysis import Analysis
from ..model.parts import Model
from ..model.places import Action, Freedom
from ..typeset.tree import Math
from .figures.diagram import diagram_picture
from .figures.distribution import joint_picture, with_ring
from .figures.floors import cuts_picture
from .figures.free_bodies import fits_page, free_bodies_picture
from .figures.half import half_picture
from .figures.plates import cells_to_a_page
from .figures.released import released_picture
from .figures.slips import slips_picture
from .figures.unit_states import bar_states_picture, unit_states_picture
from .figures.unit_sway import unit_sway_picture
from .paper.drawing import Drawing
from .paper.page import PAGE, side_by_side
from .paper.wording import DEFAULT_WORDING, Wording
from .plots import plot_solution
from .scenes import model_scene, solution_scene


def plot_unit_sway(
    solved: Analysis,
    sway: Freedom | None,
    *,
    view: tuple[float, float] | None = None,
    wording: Wording = DEFAULT_WORDING,
) -> Drawing:
    """The linkage moved by Δ = 1, and in the plane its Williot diagram. None: by settlement, temperature and misfit."""
    return Drawing(unit_sway_picture(solved, solution_scene(solved, wording, view), sway))


def plate_pages(solved: Analysis, what: str, wording: Wording = DEFAULT_WORDING) -> list[Callable[[], Drawing]]:
    """What draws each page of the "unit states" or of the "released" structure's plate."""
    scene = solution_scene(solved, wording)
    picture, extra = (unit_states_picture, 1) if what == "unit states" else (released_picture, 2)
    size = cells_to_a_page(scene)

    def page(start: int) -> Drawing:
        return Drawing(picture(solved, scene, slice(start, start + size)))

    return [partial(page, start) for start in range(0, len(solved.letters) + extra, size)]


def plot_bar_states(model: Model, bar: str, *, wording: Wording = DEFAULT_WORDING) -> Drawing:
    """One bar of a plane frame with each of its end movements 1 in turn, and the forces that this takes."""
    return Drawing(bar_states_picture(model, bar, wording))


def plot_slips(model: Model, places: Sequence[tuple[str, str, str, complex]]) -> Drawing:
    """The frame with some bars, nodes and sways picked out and labelled."""
    return Drawing(slips_picture(model_scene(model), places))


def has_free_bodies(solved: Analysis) -> bool:
    """Whether the exploded frame fits a page."""
    return not solved.model.space and fits_page(solved, solution_scene(solved))


def plot_for_page(solved: Analysis, what: str, wording: Wording = DEFAULT_WORDING) -> Drawing:
    """The "free bodies", the "cuts" or the "half" frame, or any figure that a user could ask for by name."""
    own = {"free bodies": free_bodies_picture, "cuts": cuts_picture, "half": half_picture}
    if what not in own:
        return plot_solution(solved, what, wording=wording)
    return Drawing(own[what](solved, solution_scene(solved, wording)))


def plot_balance(state: Analysis, node: str, shares: Sequence[tuple[Action, float, Math]], wording: Wording) -> Drawing:
    """The moments so far; and beside them, if one is named, the joint with what its balance gives each bar."""
    scene = solution_scene(state, wording)
    moments = diagram_picture(state, scene, "M")
    if not node:
        return Drawing(moments)
    joint = joint_picture(scene, node, [(end, moment, scene.writer.math(label)) for end, moment, label in shares])
    return Drawing(side_by_side([with_ring(moments, scene, node), joint], 24.0), page=PAGE + 200)
