"""Dimension lines: chains between the nodes along each axis, and along a bar between its loads and steps."""

from collections.abc import Sequence
from itertools import pairwise, product

import sympy

from ..algebra.field import Expr
from ..bars.member import Member
from ..model.parts import AXES, LineLoad, PointLoad
from .fonts import NOTE, measure
from .geometry import DOWN, LEFT, RIGHT, UP, inner, turned, unit, upper_side
from .pens import DOTTED, GUIDE
from .placement import Spot
from .scene import Stage

ROW = 16.0  # between one chain and the next
MOST_DIMENSIONED_BARS = 8

Mark = tuple[complex, Expr]  # a point of a chain, and its distance from any origin


def draw_dimensions(stage: Stage) -> None:
    """In the plane this settles the labels so far, as the chains go outside them."""
    stations = {member.name: _stations(stage, member) for member in stage.members}
    divided = [member for member in stage.members if len(stations[member.name]) > 2]
    is_beam = not stage.model.space and stage.scene.box.height < 1e-9 * stage.scene.longest
    if not is_beam and not stage.crowded and len(divided) <= MOST_DIMENSIONED_BARS:
        for member in divided:
            loaded = sum((side for side, _ in stage.beside[member.name]), 0.1 * stage.scene.outside(member))
            side = upper_side(stage.scene.along(member))
            side = -side if inner(side, loaded) > 0 else side
            _chain(stage, [(point + side * 17, at) for point, at in stations[member.name]], side, 12, side)
    if stage.model.space:
        _in_space(stage)
        return
    box = stage.settle().bounds()
    below, across, upwards = box.bottom - ROW + 2, _levels(stage, 0), _levels(stage, 1)
    if is_beam and divided:
        for member in stage.members:
            _chain(stage, [(complex(point.real, below), at) for point, at in stations[member.name]], DOWN, 8, UP)
        below -= ROW
    if not (is_beam and divided and len(stage.members) == 1):
        _chain(stage, [(complex(x * stage.scale, below), expr) for x, expr in across], DOWN, 8, UP)
    frame = stage.scene.box
    on_left = frame.left * stage.scale - box.left < box.right - frame.right * stage.scale - 12
    side, edge = (LEFT, box.left - 10) if on_left else (RIGHT, box.right + 10)
    _chain(stage, [(complex(edge, y * stage.scale), expr) for y, expr in upwards], side, 7, side)


def _levels(stage: Stage, axis: int) -> list[tuple[float, Expr]]:
    """The distinct coordinates of the nodes."""
    points, longest = stage.scene.structure.points, stage.scene.longest
    found = {
        round(float(points[n][axis]) / longest, 7): (float(points[n][axis]), p[axis])
        for n, p in stage.model.nodes.items()
    }
    return [found[key] for key in sorted(found)]


def _stations(stage: Stage, member: Member) -> list[Mark]:
    places = [at for at, _ in (*member.bar.steps, *member.bar.haunch)]
    if len(member.stations.positions) > 2:
        for load in stage.model.loads:
            if isinstance(load, PointLoad | LineLoad) and load.bar == member.name:
                places += [load.at] if isinstance(load, PointLoad) else [load.start, load.end]
    first, second = (stage.model.nodes[node] for node in member.nodes)
    parts = [(b - a, part) for a, b, part in zip(first, second, member.chord) if a != b]
    if len(parts) == 1:
        length = parts[0][0] if parts[0][1] > 0 else -parts[0][0]
    else:
        length = sympy.sqrt(sum(part**2 for part, _ in parts))
    exprs = {member.stations[at]: at for at in places} | {0: sympy.S.Zero, member.stations[None]: length}
    return [(stage.on(member, member.stations.positions[i]), exprs[i]) for i in sorted(exprs)]


def _chain(stage: Stage, marks: Sequence[Mark], outwards: complex, back: float, text_side: complex) -> None:
    """`back` is how far its extension lines run towards the frame."""
    if len(marks) < 2:
        return
    along = unit(marks[-1][0] - marks[0][0])
    stage.draw(GUIDE, (marks[0][0] - along * 2.5, marks[-1][0] + along * 2.5))
    for point, _ in marks:
        stage.draw(GUIDE, (point - outwards * back, point + outwards * 2.5))
        stage.draw(GUIDE.thin(0.8), (point + along * turned(45) * way for way in (-2.3, 2.3)))
    lengths = [sympy.expand(b - a) if (b - a).is_Add else b - a for (_, a), (_, b) in pairwise(marks)]
    texts = [stage.writer.given(length, "length") for length in lengths]
    spans = [(a, b) for (a, _), (b, _) in pairwise(marks)]
    if len(texts) > 3 and len(set(texts)) == 1 and abs(spans[0][1] - spans[0][0]) < measure(texts[0], NOTE)[0] + 14:
        texts, spans = [f"{len(texts)} × {texts[0]}"], [(marks[0][0], marks[-1][0])]
    for text, (a, b) in zip(texts, spans):
        spots = [Spot((a + b) / 2, text_side), Spot((a + b) / 2, -text_side)]
        stage.label(text, spots, NOTE, rank=1.5, optional=stage.crowded or len(texts) > 10, swing=25)


def _in_space(stage: Stage) -> None:
    """Each chain lies along an edge of the box round the frame: one that is outermost on paper."""
    levels = [_levels(stage, axis) for axis in range(3)]
    for axis, marks in enumerate(levels):
        along = stage.camera.axis(AXES[axis])
        if len(marks) < 2 or abs(stage.camera([i == axis for i in range(3)])) < 0.1:
            continue
        normal = RIGHT if axis == 2 else -upper_side(along)
        others = [i for i in range(3) if i != axis]
        corners = [dict(zip(others, ends)) for ends in product(*((levels[i][0][0], levels[i][-1][0]) for i in others))]

        def paper(corner: dict[int, float], level: float) -> complex:
            return stage.camera([corner.get(i, level) for i in range(3)]) * stage.scale

        corner = max(corners, key=lambda corner: inner(paper(corner, 0.0), normal))  # noqa: B023
        ways = [stage.camera.axis(name) * sense for name in "xy" if name != AXES[axis] for sense in (1, -1)]
        way = max(ways, key=lambda way: inner(way, normal))  # noqa: B023
        way = way if inner(way, normal) > 0.3 else normal
        offset = min(46.0, 24 / inner(way, normal))
        _chain(stage, [(paper(corner, at) + way * offset, expr) for at, expr in marks], way, offset - 12, normal)
    _draw_plumb_lines(stage, levels[2][0][0])


def _draw_plumb_lines(stage: Stage, floor: float) -> None:
    """A node that stands on no column cannot be placed by eye."""
    for node, ends in stage.scene.structure.ends.items() if len(stage.members) <= MOST_DIMENSIONED_BARS else ():
        x, y, z = stage.scene.structure.points[node]
        if z > floor and all(abs(member.axes[0][2]) < 0.999 for member, _ in ends):
            stage.draw(DOTTED, (stage.at(node), stage.camera((x, y, floor)) * stage.scale))
