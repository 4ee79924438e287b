"""The hinged frame with its fictitious support bars."""

from ...analysis.analysis import Analysis
from ...bars.member import Member
from ..paper.fonts import NAME, VALUE
from ..paper.geometry import clearance, clearest, facing, upper_side
from ..paper.page import Picture
from ..paper.pens import BAR, DOTTED, FICTITIOUS, HINGE, RED, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import arrow, hinge
from ..parts.scene import Scene, Stage
from ..parts.skeleton import direction_of, draw_axes, draw_bars, draw_slips, name_bars, name_nodes, slip_point
from ..parts.supports import draw_link, draw_supports, side_for

FICTITIOUS_LENGTH = 26.0
MOST_ARROWS = 12


def linked_members(solved: Analysis, scene: Scene) -> list[Member]:
    """The shortcuts leave overhangs to statics."""
    return [scene.members[member.name] for member in solved.linkage.members]


def draw_linkage(stage: Stage, *, faint: bool = False) -> None:
    """The stage's own bars are hinged; the others are overhangs, and dashed."""
    linked = {member.name for member in stage.members}
    for name, member in stage.scene.members.items():
        if name not in linked:
            stage.draw(DOTTED, map(stage.at, member.nodes))
    draw_bars(stage, BAR.faint()._replace(width=1.0) if faint else BAR, sections=not faint)
    draw_supports(stage, SUPPORT.faint() if faint else SUPPORT, hinged=True)
    if not faint:
        draw_slips(stage)
    for node in stage.bars_at:
        hinge(stage, stage.at(node), stage.size, HINGE.faint()._replace(layer=2) if faint else HINGE)


def linkage_picture(solved: Analysis, scene: Scene) -> Picture:
    def draw(stage: Stage) -> None:
        draw_linkage(stage)
        for key, sway in solved.linkage.sways.items():
            direction = direction_of(stage, key) * sway.sign
            way = side_for(stage, sway.node, direction)
            side, aside = upper_side(way), 0j
            if key.slips:
                aside = (slip_point(stage, key) - stage.at(key.node)) * 1.8
                side = facing(side, aside)
            if clearance(way, stage.bars_at[sway.node]) < 10:  # bars run both ways
                side = clearest((-side, side), stage.bars_at[sway.node])
                aside += side * 9 * stage.size
            foot = draw_link(stage, FICTITIOUS, sway.node, way, FICTITIOUS_LENGTH, aside)
            middle = (stage.at(sway.node) + aside + foot) / 2
            spots = [Spot(foot + way * 6 * stage.size, way), Spot(middle, -side), Spot(middle, side)]
            stage.label(solved.unknowns[key].tag, spots, NAME.coloured(RED), rank=-1, optional=stage.crowded)
            if len(solved.linkage.sways) <= MOST_ARROWS and not stage.crowded:
                centre = middle + side * 6
                arrow(stage, FICTITIOUS.thin(0.6), centre - direction * 7, centre + direction * 7)
                stage.label(
                    stage.writer.math(solved.letters[key]), [Spot(centre + side, side)], VALUE.coloured(RED), rank=-1
                )
        name_nodes(stage)
        name_bars(stage)
        draw_axes(stage)

    return scene.picture(draw, scene.writer.heading("linkage"), members=linked_members(solved, scene))
