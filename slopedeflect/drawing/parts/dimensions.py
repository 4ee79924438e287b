"""Dimension lines: chains between the nodes along each axis, and along a sloping bar between its loads and steps."""

from collections.abc import Sequence
from itertools import pairwise

import sympy

from ...algebra.field import Expr
from ...bars.member import Member
from ...model.parts import AXES
from ..paper.camera import AXIS_VECTORS
from ..paper.fonts import NOTE, measure
from ..paper.geometry import DOWN, LEFT, RIGHT, UP, facing, inner, turned, unit, upper_side
from ..paper.pens import DOTTED, GUIDE
from ..paper.placement import Spot
from .scene import Stage

ROW = 16.0  # between one chain and the next
MOST_DIMENSIONED_BARS = 8
MOST_PLUMB_LINES = 10

Mark = tuple[complex, Expr]  # a point of a chain, and its distance from any origin


def draw_dimensions(stage: Stage) -> None:
    """In the plane this settles the labels so far, as the chains go outside them."""
    divided = [member for member in stage.members if len(stage.scene.loaded[member.name].stations.positions) > 2]
    is_beam = not stage.model.space and stage.scene.box.height < 1e-9 * stage.scene.longest
    divided = divided if is_beam or (not stage.crowded and len(divided) <= MOST_DIMENSIONED_BARS) else []
    for member in (member for member in divided if member.is_sloping or member.space):
        side = stage.unloaded_side(member)
        _chain(stage, [(point + side * 17, at) for point, at in _stations(stage, member)], side, 12, side)
    if stage.model.space:
        _in_space(stage)
        return
    box = stage.settle().bounds()
    below, (across, upwards) = box.bottom - ROW + 2, (_levels(stage, axis, divided) for axis in (0, 1))
    _chain(stage, [(complex(x * stage.scale, below), expr) for x, expr in across], DOWN, 8, UP)
    frame = stage.scene.box
    on_left = frame.left * stage.scale - box.left < box.right - frame.right * stage.scale - 12
    side, edge = (LEFT, box.left - 10) if on_left else (RIGHT, box.right + 10)
    _chain(stage, [(complex(edge, y * stage.scale), expr) for y, expr in upwards], side, 7, side)


def _levels(stage: Stage, axis: int, divided: Sequence[Member] = ()) -> list[tuple[float, Expr]]:
    """The distinct coordinates of the nodes, and of the loads and steps on the `divided` bars along that axis.

    So their dimensions stand outside the frame, where they cross no bar.
    """
    points, longest, levels = stage.scene.structure.points, stage.scene.longest, []
    for member in (each for each in divided if not each.is_sloping and abs(each.axes[0][axis]) > 0.5):
        start, sign = stage.model.nodes[member.nodes[0]][axis], round(float(member.axes[0][axis]))
        levels += [
            ((point.imag if axis else point.real) / stage.scale, start + sign * at)
            for point, at in _stations(stage, member)
        ]
    levels += [(float(points[node][axis]), point[axis]) for node, point in stage.model.nodes.items()]
    found = {round(level / longest, 7): (level, expr) for level, expr in levels}
    return [found[key] for key in sorted(found)]


def _stations(stage: Stage, member: Member) -> list[Mark]:
    places = [at for at, _ in (*member.bar.steps, *member.bar.haunch)]
    loaded = stage.scene.loaded[member.name]
    if len(loaded.stations.positions) > 2:
        places += [at for load in loaded.loads for at in load.positions if at is not None]
    first, second = (stage.model.nodes[node] for node in member.nodes)
    parts = [(b - a, part) for a, b, part in zip(first, second, member.chord) if a != b]
    if len(parts) == 1:
        length = parts[0][0] if float(parts[0][1]) > 0 else -parts[0][0]
    else:
        length = sympy.sqrt(sum(part**2 for part, _ in parts))
    exprs = {loaded.stations[at]: at for at in places} | {0: sympy.S.Zero}
    if not (len(parts) > 1 and length.has(sympy.Pow)):  # what is left of a root's length helps nobody
        exprs[loaded.stations[None]] = length
    return [(stage.on(member, loaded.stations.positions[i]), exprs[i]) for i in sorted(exprs)]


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
    """Lengths in plan lie on the floor, in front of the frame; heights stand to its right."""
    points = [tuple(map(float, point)) for point in stage.scene.structure.points.values()]
    floor, right = min(z for _, _, z in points), stage.expected_bounds().right

    def paper(point: Sequence[float]) -> complex:
        return stage.camera(point) * stage.scale

    for axis, name in enumerate(AXES):
        if abs(stage.camera(AXIS_VECTORS[name])) < 0.1 or len(marks := _levels(stage, axis)) < 2:
            continue
        if name == "z":
            x, y, _ = max(points, key=lambda point: paper(point).real)
            offset = right + 6 - paper((x, y, 0)).real
            _chain(stage, [(paper((x, y, z)) + offset, expr) for z, expr in marks], RIGHT, min(offset - 4, 12), RIGHT)
        else:
            _chain_on_floor(stage, axis, marks, [(x, y, floor) for x, y, _ in points])
    # A node that stands on no column cannot be placed by eye.
    for (x, y, z), ends in zip(points, stage.scene.structure.ends.values()):
        if z > floor and all(abs(member.axes[0][2]) < 0.999 for member, _ in ends) and len(points) <= MOST_PLUMB_LINES:
            stage.draw(DOTTED, (paper((x, y, z)), paper((x, y, floor))))


def _chain_on_floor(stage: Stage, axis: int, marks: list[tuple[float, Expr]], feet: list[tuple[float, ...]]) -> None:
    normal, across = -upper_side(stage.camera.axis(AXES[axis])), stage.camera.axis(AXES[1 - axis])
    way = facing(across, normal) if abs(inner(across, normal)) > 0.3 else normal
    papers = [stage.camera(foot) * stage.scale for foot in feet]
    front = max(inner(point, normal) for point in papers) + min(24.0, 46 * inner(way, normal))
    chain = []
    for level, expr in marks:
        there = [point for foot, point in zip(feet, papers) if abs(foot[axis] - level) < 1e-6 * stage.scene.longest]
        nearest = max(there, key=lambda point: inner(point, normal))
        chain.append((nearest + way * (front - inner(nearest, normal)) / inner(way, normal), expr))
        stage.draw(DOTTED, (nearest, chain[-1][0]))
    _chain(stage, chain, way, 10, normal)
