"""The structure as a problem states it, and the bare frame on which results are drawn."""

from collections.abc import Callable

from ..paper.mathtext import literal
from ..paper.page import Picture
from ..parts.dimensions import draw_dimensions
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, draw_joints, name_bars, name_nodes
from ..parts.stiffnesses import Stiffnesses
from ..parts.supports import draw_supports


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

    return scene.picture(draw, literal(scene.model.title) if scene.writer.wording.titles else "", stiffnesses.notes)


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
