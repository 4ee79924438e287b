"""The structure as a problem states it, and the bare frame on which results are drawn."""

from collections.abc import Callable, Iterator
from itertools import islice

from ...model.parts import Distance
from ..paper.mathtext import literal
from ..paper.page import Picture
from ..parts.dimensions import draw_dimensions
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, draw_joints, name_bars, name_nodes
from ..parts.stiffnesses import Stiffnesses
from ..parts.supports import draw_supports

MOST_NOTES = 8


def structure_picture(scene: Scene) -> Picture:
    stiffnesses = Stiffnesses(scene)

    def draw(stage: Stage) -> None:
        draw_bars(stage)
        draw_joints(stage, labelled=True)
        draw_supports(stage, labelled=True)
        draw_loads(stage, scene.model.loads)
        name_nodes(stage)
        name_bars(stage)
        stiffnesses.draw(stage)
        draw_dimensions(stage)
        draw_axes(stage)

    notes = [*stiffnesses.notes, *islice(_distances(scene), MOST_NOTES)]
    return scene.picture(draw, literal(scene.model.title) if scene.writer.wording.titles else "", notes)


def _distances(scene: Scene) -> Iterator[str]:
    """From where the distance in each formula counts."""
    for name, loaded in scene.loaded.items():
        formulas = [*loaded.member.bar.varying.values(), *(x for load in loaded.loads for x in load.formulas)]
        for x in sorted({x for formula in formulas for x in formula.atoms(Distance)}, key=str):
            yield scene.writer.say(
                "distance", x=scene.writer.given(x), bar=literal(name), node=literal(loaded.member.nodes[0])
            )


def frame_picture(scene: Scene, annotate: Callable[[Stage], object], heading: str = "") -> Picture:
    """Bars, supports and node names. `annotate` adds arrows, and labels that will keep clear of everything."""

    def draw(stage: Stage) -> None:
        draw_bars(stage)
        draw_joints(stage)
        draw_supports(stage)
        annotate(stage)
        name_nodes(stage)
        draw_axes(stage)

    return scene.picture(draw, heading)
