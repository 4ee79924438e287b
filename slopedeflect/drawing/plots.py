"""The figures that users ask for by name."""

from collections.abc import Callable, Iterable, Sequence

from ..analysis.analysis import Analysis
from ..errors import ModelError, suggestion
from ..loads.cases import under
from ..model.parts import Model
from ..model.samples import unsampled
from .figures.deflection import deflection_picture
from .figures.diagram import diagram_picture
from .figures.distribution import convergence_picture
from .figures.linkage import linkage_picture
from .figures.plates import TALL_PAGE
from .figures.reactions import reactions_picture
from .figures.released import released_picture
from .figures.sketch import structure_picture
from .figures.unit_states import inspection_picture, unit_states_picture
from .paper.drawing import Drawing
from .paper.mathtext import literal
from .paper.page import PAGE, Picture, captioned, side_by_side
from .paper.sheet import Sheet, in_rows
from .paper.wording import DEFAULT_WORDING, Wording
from .parts.scene import Scene
from .scenes import model_scene, solution_scene

OF_METHODS: dict[str, Callable[[Analysis, Scene], Picture]] = {
    "unit states": unit_states_picture,
    "inspection": inspection_picture,
    "released": released_picture,
    "convergence": convergence_picture,
}
PLANE = ("structure", "linkage", "deflection", "M", "V", "N", "reactions", *OF_METHODS)
SPACE = (*PLANE, "My", "Mz", "Vy", "Vz", "T")
_OTHER_WORDS = {
    "structure": ("frame", "model", "sketch", "loads"),
    "linkage": ("sways",),
    "deflection": ("deflections", "deflected", "deflected shape", "shape", "displacement", "displacements"),
    "M": ("moment", "moments", "bending", "bending moment", "bmd"),
    "V": ("shear", "shears", "shear force", "sfd"),
    "N": ("axial", "axial force", "normal", "normal force"),
    "T": ("torsion", "torque"),
    "reactions": ("reaction",),
}


def plot_model(model: Model, *, view: tuple[float, float] | None = None, wording: Wording = DEFAULT_WORDING) -> Drawing:
    """The structure with its loads and dimensions. It is not solved, so it may be a mechanism."""
    return Drawing(structure_picture(model_scene(model, wording, view)))


def plot_cases(model: Model, cases: Iterable[str], wording: Wording = DEFAULT_WORDING) -> Drawing:
    """The structure under each load case, with its name."""
    pictures = {case: structure_picture(model_scene(under(model, case), wording)) for case in cases}

    def draw(scale: float) -> Sheet:
        return in_rows([captioned(x.draw(scale), literal(case)) for case, x in pictures.items()], PAGE.real - 10)

    return Drawing(next(iter(pictures.values()))._replace(draw=draw, heading=""))


def plot_solution(
    solved: Analysis,
    what: str,
    *,
    view: tuple[float, float] | None = None,
    flip: bool = False,
    wording: Wording = DEFAULT_WORDING,
) -> Drawing:
    """`flip` draws moments on the compression side. `view` is the azimuth and the elevation for a space frame."""
    page = TALL_PAGE if _figure_named(what, solved.model.space) in ("unit states", "released") else PAGE
    return Drawing(solution_picture(solved, what, view=view, flip=flip, wording=wording), page=page)


def plot_side_by_side(
    solved: Analysis,
    whats: Sequence[str],
    *,
    width: float = 11.0,
    view: tuple[float, float] | None = None,
    wording: Wording = DEFAULT_WORDING,
) -> Drawing:
    """Several figures of one frame at one scale and on one level, within `width` inches."""
    pictures = [solution_picture(solved, what, view=view, wording=wording) for what in whats]
    return Drawing(side_by_side(pictures, 12.0, width * 72 / len(whats) - 12), page=complex(width * 72, PAGE.imag))


def how_many_abreast(solved: Analysis, wording: Wording) -> int:
    """Diagrams across a page, each with room for its labels."""
    scene = solution_scene(solved, wording)
    in_letters = solved.style.in_letters and unsampled(solved.model)  # its labels are closed forms
    labels = 170 if in_letters else 90 if solved.style.in_letters or solved.model.space else 58
    is_busy = any(len(ends) > 2 for ends in scene.structure.ends.values())
    shortest = 80 if solved.model.space else 60 if is_busy else 50 if scene.is_beam else 46  # a usual bar, in points
    return max(1, min(3, int(PAGE.real / (shortest / scene.usual_length * scene.box.width + labels))))


def solution_picture(
    solved: Analysis,
    what: str,
    *,
    view: tuple[float, float] | None = None,
    flip: bool = False,
    wording: Wording = DEFAULT_WORDING,
) -> Picture:
    name, scene = _figure_named(what, solved.model.space), solution_scene(solved, wording, view)
    if name in OF_METHODS:
        return OF_METHODS[name](solved, scene)
    solved = solved.by_slopes if name == "linkage" else solved
    if name == "structure":
        return structure_picture(scene)
    others = {"linkage": linkage_picture, "deflection": deflection_picture, "reactions": reactions_picture}
    return others[name](solved, scene) if name in others else diagram_picture(solved, scene, name, flip)


def _figure_named(what: object, space: bool) -> str:
    word = " ".join(str(what).lower().replace("_", " ").replace("-", " ").split())
    names = {spelling: name for name in SPACE for spelling in (name.lower(), *_OTHER_WORDS.get(name, ()))}
    choices = SPACE if space else PLANE
    if word not in names:
        near = suggestion(word, (spelling for spelling, name in names.items() if name in choices))
        raise ModelError(f'There is no figure "{what}". {near if near.endswith("?") else suggestion("", choices)}')
    if names[word] not in choices:
        raise ModelError(f'"{what}" is a figure of space frames, and this frame is plane. {suggestion(word, choices)}')
    return names[word]
