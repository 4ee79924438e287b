"""Loads per length, as bands of arrows beside the bar. Bands that would overlap are stacked."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import sympy

from ...algebra.field import Expr
from ...bars.member import Member
from ...loads.kinds import LineLoad, SpreadLoad
from ...model.parts import at_distance
from ..paper.geometry import facing, inner, upper_side
from ..paper.pens import CLEAR, Pen
from ..paper.placement import Spot
from ..paper.shapes import arrow
from .arrows import GAP, label_action
from .scene import Stage

TALLEST, LOWEST = 16.0, 9.0  # of a band at its larger end, in points
SPACING = 10.0  # of its arrows
CURVE_STEPS = 48
LABEL_ROOM = 13.0  # between two bands


class _Band(NamedTuple):
    member: Member
    start: float
    end: float
    direction: complex  # of a positive value
    values: Sequence[float]  # at equal steps, and linear between
    exprs: tuple[Expr, ...]  # at its two ends, or one formula in the distance
    projected: bool
    table: int  # the parts of one load of the model file share their scale

    def value(self, share: float) -> float:
        place = min(max(share, 0.0), 1.0) * (len(self.values) - 1)
        before = min(int(place), len(self.values) - 2)
        return self.values[before] + (self.values[before + 1] - self.values[before]) * (place - before)


def _shares(count: int) -> list[float]:
    return [i / (count - 1) for i in range(count)]


def draw_line_loads(stage: Stage, pen: Pen, loads: Sequence[SpreadLoad]) -> None:
    bands = sorted((band for load in loads for band in _bands(stage, load)), key=lambda band: band.projected)
    peaks: dict[object, float] = defaultdict(float)
    for band in bands:
        peaks[band.table, band.direction] = max(peaks[band.table, band.direction], *map(abs, band.values))
    largest = max(peaks.values(), default=0.0)
    stacks: dict[str, list[tuple[_Band, complex, float]]] = {}
    labels: dict[object, tuple[_Band, list[Spot]]] = {}
    for band in bands:
        scene, stack = stage.scene, stacks.setdefault(band.member.name, [])
        lengthwise = abs(inner(band.direction, scene.along(band.member))) > 0.96
        upright = abs(band.direction.imag) > 0.99
        side = scene.outside(band.member)
        if upright != lengthwise and (upright or abs(side.imag) > 0.5):
            side = upper_side(scene.along(band.member))
        below = [
            top
            for other, way, top in stack
            if inner(way, side) > 0 and other.start < band.end and band.start < other.end
        ]
        level = (
            max(below) + LABEL_ROOM
            if below
            else GAP * stage.size + 2 * bool(band.member.bar.haunch or band.member.bar.steps)
        )
        if lengthwise:
            top, spots = _draw_lengthwise(stage, pen, band, side, level)
        else:
            peak = peaks[band.table, band.direction]
            height = (LOWEST + (TALLEST - LOWEST) * peak / largest) * stage.size**1.5
            top, spots = _draw_across(stage, pen, band, side, level, height * max(map(abs, band.values)) / peak)
        stack.append((band, side, top))
        stage.beside[band.member.name].append((side, top))
        key = band.exprs if stage.crowded else id(band)  # in a crowd, of equal loads only the highest is labelled
        if key not in labels or spots[0].point.imag > labels[key][1][0].point.imag:
            labels[key] = band, spots
    done: set[object] = set()
    for band, spots in labels.values():
        _label(stage, pen, band, spots, done)


def _bands(stage: Stage, load: SpreadLoad) -> Iterator[_Band]:
    member = stage.scene.members[load.bar]
    stations = stage.scene.loaded[load.bar].stations
    start, end = (float(stations.positions[stations[at]]) for at in (load.start, load.end))
    for key, given in load.components.items():
        exprs = given if isinstance(load, LineLoad) else (given,)
        inside = [start + (end - start) * (1e-9 + (1 - 2e-9) * x) for x in _shares(CURVE_STEPS + 1)]  # a root may end
        samples = given if isinstance(load, LineLoad) else [at_distance(given, sympy.Float(at)) for at in inside]
        values = [float(member.field.of(each)) for each in samples]
        direction = stage.camera.direction(member.axes[1]) if key == "n" else stage.camera.axis(key)
        if end > start and any(values):
            yield _Band(member, start, end, direction, values, exprs, load.projected and key != "n", load.table)


def _draw_across(
    stage: Stage, pen: Pen, band: _Band, side: complex, level: float, height: float
) -> tuple[float, list[Spot]]:
    """Gives how far it reaches from the bar, and spots along its outer edge."""
    up = facing(band.direction, side)
    # Along the load it stays over its own part of the bar, unless the load is so oblique that it would slide far off.
    lift = up / inner(up, side) if inner(up, side) > 0.6 or level < LABEL_ROOM else side
    first, last = (stage.on(band.member, at) + lift * level for at in (band.start, band.end))
    if band.projected and not stage.model.space:  # on a line at right angles to the load
        rise = inner(last - first, up)
        first, last = first + up * max(rise, 0), last + up * max(-rise, 0)
    near, far, peak = band.values[0], band.values[-1], max(map(abs, band.values))

    def ordinate(share: float) -> tuple[complex, complex, float]:
        foot, value = first + (last - first) * share, band.value(share) / peak
        return foot, foot + up * height * abs(value), value

    count = max(2, round(abs(inner(last - first, up * 1j)) / (SPACING * max(stage.size, 0.5))))
    for foot, top, value in (ordinate(i / count) for i in range(count + 1)):
        if abs(top - foot) > 3 * stage.size:
            pushes = inner(band.direction * value, up) < 0
            arrow(
                stage, pen._replace(width=pen.width * max(stage.size, 0.6)), *((top, foot) if pushes else (foot, top))
            )
    crossing = [near / (near - far)] if len(band.values) == 2 and near * far < 0 else []
    shares = sorted([*_shares(len(band.values)), *crossing])
    stage.draw(pen, (ordinate(share)[1] for share in shares))
    stage.draw(CLEAR, (sum(ordinate(share)[:2]) / 2 for share in shares))
    if band.projected or level > LABEL_ROOM:
        stage.draw(pen.thin(0.35), (first, last))
    outwards = facing((last - first) * 1j, up)
    return level + height * inner(up, side), [Spot(ordinate(i / 8)[1], outwards) for i in range(9)]


def _draw_lengthwise(stage: Stage, pen: Pen, band: _Band, side: complex, level: float) -> tuple[float, list[Spot]]:
    first, last = (stage.on(band.member, at) + side * (level + 2) for at in (band.start, band.end))
    count = max(1, round(abs(last - first) / 14))
    for i in range(count):
        share = (i + 0.5) / count
        value = band.value(share) / max(map(abs, band.values))
        half = facing(last - first, band.direction * value) / count * (0.2 + 0.2 * abs(value))
        if value:
            arrow(stage, pen, first + (last - first) * share - half, first + (last - first) * share + half)
    return level + 4, [Spot(first + (last - first) * i / 8 + side, side) for i in range(9)]


def _label(stage: Stage, pen: Pen, band: _Band, spots: list[Spot], done: set[object]) -> None:
    """`done` has the ends that are labelled, so that two parts of one load share the value where they meet."""
    if len(band.exprs) == 1:
        text = stage.writer.given(band.exprs[0] * (-1 if max(band.values, key=abs) < 0 else 1), "intensity")
        label_action(stage, pen, text, [spots[i] for i in sorted(range(9), key=lambda i: -abs(band.value(i / 8)))])
        return
    texts = [
        stage.writer.given(-expr if value < 0 else expr, "intensity") for expr, value in zip(band.exprs, band.values)
    ]
    feet = (stage.on(band.member, at) for at in (band.start, band.end))
    ends = [(band.table, band.direction, round(x.real, 6), round(x.imag, 6)) for x in feet]
    if band.exprs[0] == band.exprs[1]:
        done.update(ends)
        label_action(stage, pen, texts[0], [spots[i] for i in (4, 3, 5, 2, 6, 1, 7)])
        return
    for text, value, end, near in zip(texts, band.values, ends, (spots[:2], spots[:-3:-1])):
        if value and end not in done:
            done.add(end)
            label_action(stage, pen, text, near)
