"""Supports by their usual symbols, turned the way that they act and away from the bars."""

from collections.abc import Mapping
from dataclasses import replace

from ...model.parts import AXES, Support
from ..paper.camera import AXIS_VECTORS
from ..paper.geometry import DOWN, LEFT, RIGHT, UP, clearance, clearest, facing, inner, turned
from ..paper.pens import GUIDE, HINGE, SUPPORT, Pen
from ..paper.placement import Spot
from ..paper.shapes import circle, ground, hinge, spiral, zigzag
from .scene import Stage
from .skeleton import spring_text

LINK, SPRING = 17.0, 24.0  # lengths, in points


def draw_supports(
    stage: Stage,
    pen: Pen = SUPPORT,
    *,
    labelled: bool = False,
    hinged: bool = False,
    shifts: Mapping[str, tuple[complex, complex]] | None = None,
) -> None:
    """`hinged` leaves out whatever holds a rotation, as the linkage does. `shifts` moves and turns the symbols."""
    for support in stage.model.supports.values():
        support = replace(support, fixed=tuple(key for key in support.fixed if key != support.steadied))
        if hinged:
            springs = {key: value for key, value in support.springs.items() if key in AXES}
            support = replace(support, fixed=tuple(key for key in support.fixed if key in AXES), springs=springs)
        symbols = _Symbols(stage, pen, support, labelled and not stage.crowded)
        shift, symbols.tilt = (shifts or {}).get(support.node, (0j, 1 + 0j))
        symbols.point += shift
        if stage.model.space:
            symbols.in_space()
        else:
            symbols.in_plane()
        symbols.springs()


def side_for(stage: Stage, node: str, axis: complex) -> complex:
    """Of the two ways along a line, the one for a symbol: down or outwards, unless something is there."""
    outwards = stage.scene.points[node] - stage.scene.box.centre
    first = facing(axis, DOWN if abs(axis.imag) > 0.7 else outwards + 1e-6 * LEFT)
    return clearest((first, -first), stage.taken(node), 50)


def draw_link(stage: Stage, pen: Pen, node: str, way: complex, length: float = LINK, aside: complex = 0j) -> complex:
    """A short bar from the node to the ground, on a bracket if it stands `aside`. Gives its foot."""
    foot = stage.at(node) + aside + way * length * stage.size
    stage.draw(pen, (stage.at(node), stage.at(node) + aside, foot))
    hinge(stage, foot, 0.75 * stage.size, HINGE._replace(colour=pen.colour))
    ground(stage, pen, foot + way * 1.8 * stage.size, way, 5.5 * stage.size, stage.size)
    stage.symbols_at[node].append((way, (length + 6) * stage.size))
    return foot


class _Symbols:
    def __init__(self, stage: Stage, pen: Pen, support: Support, labelled: bool) -> None:
        self.stage, self.pen, self.support, self.labelled = stage, pen, support, labelled
        self.node, self.point, self.size = support.node, stage.at(support.node), stage.size
        self.tilt = 1 + 0j
        self.bars = stage.bars_at[support.node]
        self.held = [axis for axis in AXES if axis in support.fixed]

    def in_plane(self) -> None:
        clamped, angle = "rz" in self.support.fixed, self.support.angle
        if len(self.held) == 2 and clamped:
            self._wall()
        elif len(self.held) == 2:
            self._triangle(clearest((DOWN, UP, *self._sideways()), self.bars, 42), rolls=False)
        elif self.held or angle is not None:
            slope = 0.0 if angle is None else float(self.stage.scene.structure.field.of(angle))
            way = side_for(self.stage, self.node, RIGHT if self.held == ["x"] else UP * turned(slope))
            if clamped:
                self._slider(way)
            else:
                self._triangle(way, rolls=True)
            is_plain = clamped and abs(inner(way, self.bars[0])) > 1 - 1e-9  # a guide across its bar
            if angle is not None and self.labelled and not is_plain:
                self._slope(
                    way, self.stage.writer.given(abs(angle) if angle.is_number else angle) + "°" * angle.is_number
                )
        elif clamped:
            self._lock(self.point)

    def in_space(self) -> None:
        locked = [axis for axis in AXES if f"r{axis}" in self.support.fixed]
        if len(self.held) == len(locked) == 3:
            self._plate()
            return
        if len(self.held) == 3 or self.held == ["z"]:
            self._triangle(side_for(self.stage, self.node, UP), rolls=len(self.held) == 1)
        else:
            for axis in self.held:
                draw_link(
                    self.stage, self.pen, self.node, self._side(axis), aside=self.point - self.stage.at(self.node)
                )
        for axis in locked:  # a shaft that is keyed to the ground
            way = self._side(axis)
            end = self.point + way * (self.stage.reach(self.node, way) + 14 * self.size)
            self.stage.draw(self.pen, (self.point, end))
            self._lock(end, way)
            self._claim(way, abs(end - self.point) / self.size + 4)

    def springs(self) -> None:
        stage, size = self.stage, self.size
        for component, stiffness in self.support.springs.items():
            if component in AXES:
                way = self._side(component)
                end = (
                    stage.at(self.node)
                    + way * SPRING * size
                    + way * 1j * inner(self.point - stage.at(self.node), way * 1j)
                )
                end += way * max(
                    0.0, 10 * size - inner(end - self.point, way)
                )  # the foot stays, unless the node reaches it
                zigzag(stage, self.pen, self.point, end, 3.4 * size)
            else:
                way = self._side(component[1]) if stage.model.space else stage.freest(self.node)
                centre = self.point + way * stage.model.space * (stage.reach(self.node, way) + 14 * size)
                end = centre + way * 15 * size
                spiral(stage, self.pen.thin(0.7), centre, centre + way * 8.5 * size)
                stage.draw(self.pen, (self.point, centre))
                stage.draw(self.pen, (centre + way * 8.5 * size, end))
            ground(stage, self.pen, end, way, 6 * size, size)
            self._claim(way, abs(end - self.point) / size + 4)
            if self.labelled:
                spots = [Spot(end - way * 8 + way * side * 4, way * side) for side in (1j, -1j)]
                text = spring_text(stage, stiffness, component not in AXES, component if stage.model.space else "")
                stage.label(text, [*spots, Spot(end + way * 4, way)])

    def _side(self, axis: str) -> complex:
        return side_for(self.stage, self.node, self.stage.camera.axis(axis))

    def _sideways(self) -> tuple[complex, complex]:
        first = side_for(self.stage, self.node, RIGHT)
        return first, -first

    def _claim(self, way: complex, reach: float) -> None:
        self.stage.symbols_at[self.node].append((way, reach * self.size))

    def _shape(self, pen: Pen, way: complex, *corners: complex) -> None:
        """Corners in points: the real part along `way`, the other across it."""
        self.stage.draw(pen, (self.point + way * self.size * corner for corner in corners))

    def _ground(self, way: complex, depth: float, half: float = 10.0) -> None:
        ground(self.stage, self.pen, self.point + way * depth * self.size, way, half * self.size, self.size)
        self._claim(way, depth + 4)

    def _wheels(self, way: complex, depth: float) -> None:
        for across in (-3.6j, 3.6j):
            circle(
                self.stage, self.pen.thin(0.6), self.point + way * (depth + 1.7 + across) * self.size, 1.7 * self.size
            )
        self._ground(way, depth + 3.4)

    def _wall(self) -> None:
        level = all(abs(bar.imag) < 0.5 for bar in self.bars)
        way = clearest((*self._sideways(), DOWN, UP) if level else (DOWN, UP, *self._sideways()), self.bars, 115)
        way *= self.tilt
        if clearance(way, self.bars) < 100:  # the bars run past, so the wall needs a stem to be seen
            way = clearest((DOWN, UP, *self._sideways()), self.bars, 85)
            self._shape(self.pen.filled(), way, 2j, 5 + 2j, 5 - 2j, -2j)
            self._ground(way, 5)
        else:
            self._shape(self.pen._replace(width=1.3), way, 10j, -10j)
            self._ground(way, 0)

    def _triangle(self, way: complex, rolls: bool) -> None:
        depth = 9.0 if rolls else 11.0
        self._shape(self.pen.filled("white"), way, 0, depth + 6.2j, depth - 6.2j)
        if rolls:
            self._wheels(way, depth)
        else:
            self._ground(way, depth)
        if len(self.bars) == 1 and not any(key[0] == "r" for key in self.support.fixed):
            hinge(
                self.stage, self.point, 0.85 * self.size, HINGE._replace(colour=self.pen.colour)
            )  # else it would cut a continuous bar

    def _slider(self, way: complex) -> None:
        stem = 0.0 if clearance(way, self.bars) > 115 else 5.0
        self._shape(self.pen._replace(width=1.6), way, 0, stem, stem + 7.5j, stem - 7.5j)
        self._wheels(way, stem + 0.8)

    def _lock(self, centre: complex, way: complex = RIGHT) -> None:
        """A filled square holds a rotation and nothing else."""
        self.stage.draw(self.pen.filled(), (centre + way * self.size * 3.8 * turned(45 + 90 * i) for i in range(4)))

    def _slope(self, way: complex, text: str) -> None:
        """The surface's angle with the horizontal, from its lower end."""
        uphill = facing(way * 1j, UP)
        foot = self.point + (way * 12.4 - uphill * 17) * self.size
        level = facing(RIGHT, uphill)
        self.stage.draw(GUIDE, (foot + uphill * 8, foot, foot + level * 30))
        self.stage.label(text, [Spot(foot + level * 24, level + 0.6 * UP), Spot(foot + level * 15, DOWN)])

    def _plate(self) -> None:
        """A hatched square, at right angles to the axis along which the bars leave."""
        stage = self.stage
        leaving = [
            [float(part) * (-1 if end else 1) for part in m.axes[0]] for m, end in stage.scene.structure.ends[self.node]
        ]
        mean = [sum(parts) for parts in zip(*leaving)]
        normal = max((2, 0, 1), key=lambda i: round(abs(mean[i]) * (1.8 if i == 2 else 1), 6))
        first, second = (stage.camera(AXIS_VECTORS[AXES[i]]) * 8.5 * self.size for i in range(3) if i != normal)
        if abs(inner(first * 1j, second)) < 8 * self.size**2:  # seen on edge
            self._wall()
            return
        corners = (first + second, first - second, -first - second, second - first)
        stage.draw(self.pen.filled("white"), (self.point + corner for corner in corners))
        for step in range(-3, 4):
            low, high = max(-1.0, step / 2 - 1), min(1.0, step / 2 + 1)
            stage.draw(
                self.pen.thin(0.35)._replace(layer=self.pen.layer + 1),
                (self.point + first * a + second * (step / 2 - a) for a in (low, high)),
            )
        self._claim(-stage.camera.axis(AXES[normal]) * (-1 if mean[normal] < 0 else 1), 7)
