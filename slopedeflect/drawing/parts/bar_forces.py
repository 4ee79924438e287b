"""The forces of a truss, written on its bars: areas beside them would cover one another."""

from ...bars.member import Member
from ..paper.fonts import VALUE
from ..paper.pens import BAR, BLUE, RED
from .scene import Stage


def draw_bar_force(stage: Stage, member: Member, tension: float, text: str) -> None:
    """Blue for tension and red for compression. The sign in the `text` says the same without colour."""
    colour = BLUE if tension > 0 else RED
    pen = BAR._replace(name="tension" if tension > 0 else "compression", colour=colour, layer=BAR.layer + 1)
    stage.draw(pen._replace(width=pen.width * max(stage.size, 0.55)), map(stage.at, member.nodes))
    signed = ("+" if tension > 0 else "−") + text if not text or text[0].isdigit() else text
    spots = stage.spots_along(member, stage.scene.outside(member))
    stage.label(signed, spots, VALUE.coloured(colour), optional=stage.crowded, swing=25)
