"""Moment distribution: how its error falls, and one joint as it is balanced."""

import math
from collections.abc import Sequence

from ...analysis.analysis import Analysis
from ...analysis.further.distribution import errors_by_cycle
from ...model.places import Action
from ..paper.fonts import NAME, NOTE, VALUE
from ..paper.geometry import DOWN, UP
from ..paper.mathtext import literal
from ..paper.page import Picture
from ..paper.pens import ACTION, BAR, BLUE, DIAGRAM, GUIDE, HINGE, SLIP, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import circle, turning_arrow
from ..paper.sheet import Sheet
from ..parts.scene import Scene

PLOT = complex(105, 62)  # on a printed page, in points
STUB = 46.0


def convergence_picture(solved: Analysis, scene: Scene) -> Picture:
    writer, errors = scene.writer, [100 * error for error in errors_by_cycle(solved)]
    levels = {cycle: math.log10(error) for cycle, error in enumerate(errors, 1) if error > 1e-10}
    high = math.ceil(max(levels.values(), default=0))
    low = min(math.floor(min(levels.values(), default=0)), high - 1)
    size = PLOT * (1 if writer.wording.compact else 2)

    def at(cycle: float, level: float) -> complex:
        return complex(size.real * (cycle - 0.5) / max(len(errors), 1), size.imag * (level - low) / (high - low))

    def draw(_: float) -> Sheet:
        sheet = Sheet()
        sheet.draw(SUPPORT._replace(width=0.5), (1j * size.imag, 0j, size.real))
        for level in range(high, low - 1, -math.ceil((high - low) / 6)):
            sheet.draw(GUIDE.faint(), (at(0.5, level), at(0.5, level) + size.real))
            sheet.write(writer.say("percent", value=writer.number(10.0**level)), at(0.5, level) - 3, -1, NOTE)
        for cycle in range(1, len(errors) + 1, math.ceil(len(errors) / 10) or 1):
            sheet.write(str(cycle), at(cycle, low) - 3j, DOWN, NOTE)
        sheet.write(writer.say("balances"), complex(size.real / 2, -13), DOWN, NOTE)
        points = [at(*each) for each in levels.items()]
        for point in points:
            circle(sheet, DIAGRAM.filled(), point, 1.4)
        sheet.draw(DIAGRAM, points or [0j, 0j])
        return sheet

    is_exact = len(levels) < len(errors) or not errors
    notes = [writer.say("exact_from", cycle=str(max(levels, default=0) + 1))] if is_exact else []
    return Picture(draw, 0j, 1.0, writer.heading("convergence"), notes)


def joint_picture(scene: Scene, node: str, moments: Sequence[tuple[Action, float, str]]) -> Picture:
    """The bars at a joint, each with the moment that its balance adds, counter-clockwise if positive, and its label."""

    def draw(scale: float) -> Sheet:
        sheet, level = Sheet(), Sheet()
        for end, moment, text in moments:
            member = scene.members[end.bar]
            way = scene.inwards(member, end.end)
            sheet.draw(BAR, (0j, way * STUB))
            sheet.label(literal(member.nodes[1 - end.end]), [Spot(way * (STUB + 2), way)], NOTE)
            if moment:
                turning_arrow(sheet, ACTION, 0j, way, moment, 0.5 * STUB, 62)
            spots = [Spot(way * (0.62 + 0.2j * side) * STUB, way * (1j * side + 0.8)) for side in (1, -1)]
            sheet.label(text, sorted(spots, key=lambda spot: -spot.point.imag), VALUE.coloured(BLUE))
        circle(sheet, HINGE.filled(), 0j, 2.0)
        sheet.label(literal(node), [Spot(3 * way, way) for way in (UP - 1, UP + 1, DOWN - 1, DOWN + 1)], NAME)
        level.paste(sheet, 1j * scene.box.centre.imag * scale)  # half-way up the frame beside it
        return level

    return Picture(draw, 0j, math.inf)


def with_ring(picture: Picture, scene: Scene, node: str) -> Picture:
    def draw(scale: float) -> Sheet:
        sheet = picture.draw(scale)
        circle(sheet, SLIP._replace(width=3.0), scene.points[node] * scale, 8.0)
        return sheet

    return picture._replace(draw=draw)
