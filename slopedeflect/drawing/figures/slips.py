"""The frame with the place of each slip that marking has found."""

from collections.abc import Sequence

from ..paper.fonts import NAME
from ..paper.page import Picture
from ..paper.pens import FICTITIOUS, RED, SLIP
from ..paper.placement import Spot
from ..paper.shapes import arrow, circle
from ..parts.scene import Scene, Stage
from .sketch import frame_picture

RING = 11.0


def slips_picture(scene: Scene, places: Sequence[tuple[str, str, str, complex]]) -> Picture:
    """Each place is a label, a bar or else a node, and the direction in which that node sways, if that is meant."""
    font = NAME.coloured(RED)

    def annotate(stage: Stage) -> None:
        for label, bar, node, way in places:
            if bar:
                member = scene.members[bar]
                stage.draw(SLIP, map(stage.at, member.nodes))
                spots = [
                    Spot(x.point + 4 * x.direction, x.direction)
                    for x in stage.spots_along(member, scene.outside(member))
                ]
            else:
                circle(stage, SLIP._replace(width=3.0), stage.at(node), RING)
                spots = stage.spots_round(node, radius=RING + 2)
            if way and not stage.model.space:
                arrow(stage, FICTITIOUS, stage.at(node) + way * (RING + 2), stage.at(node) + way * (RING + 26))
            stage.label(label, spots, font, rank=-1)

    return frame_picture(scene, annotate)
