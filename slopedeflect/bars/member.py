"""A bar in its frame: its local axes, and its loads shared among two bending planes, stretching and twisting."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import sympy

from ..algebra.field import Expr, Field, Scalar
from ..algebra.vectors import Vector, cross, dot, plus, times
from ..errors import ModelError
from ..model.notes import note
from ..model.parts import AXES, Bar, BarLoad, LineLoad, Misfit, PointLoad, Temperature
from .bending import Span
from .loads import Couple, Force, Spread
from .rod import Rod
from .stations import Stations


class Action(NamedTuple):
    """One of a bar's independent forces: N, T, or the moment about local z or y at end 0 or 1."""

    bar: str
    kind: str
    end: int = 0


def local_axes(field: Field, chord: Vector, length: Scalar, roll: Expr, space: bool) -> tuple[Vector, Vector, Vector]:
    zero, one = field.zero, field.one
    x = tuple(component / length for component in chord)
    if not space:
        return x, (-x[1], x[0], zero), (zero, zero, one)
    if all(field.is_zero(component, field.approx(length)) for component in chord[:2]):
        y: Vector = (zero, one, zero)
    else:
        plan = field.sqrt(chord[0] ** 2 + chord[1] ** 2)
        y = (-chord[1] / plan, chord[0] / plan, zero)
    z = cross(x, y)
    if roll != 0:
        cos, sin = (field.of(function(roll * sympy.pi / 180)) for function in (sympy.cos, sympy.sin))
        y, z = plus(times(y, cos), z, sin), plus(times(z, cos), y, -sin)
    return x, y, z


class Member:
    def __init__(self, field: Field, bar: Bar, chord: Vector, loads: Sequence[BarLoad], space: bool) -> None:
        self.field, self.bar, self.name, self.nodes, self.space = field, bar, bar.name, bar.nodes, space
        self.chord = chord
        self.length = field.sqrt(dot(chord, chord))
        if not self.length:
            raise ModelError(f"Bar {bar.name}: it has no length. Move {bar.nodes[0]} or {bar.nodes[1]}.")
        self.axes = _, y, z = local_axes(field, chord, self.length, bar.roll, space)
        self.stations = Stations(field, bar, self.length, loads)
        self.notes = [self.stations.note] if self.stations.note else []
        self.loads = loads
        self.spans = {"z": Span(field, self.stations, bar.EIz, z, y)}
        self.rods = {"N": Rod(field, self.stations, bar.EA)}
        if space:
            # Seen from −y the second plane is the first over again, with local z on top.
            self.spans["y"] = Span(field, self.stations, bar.EIy, times(y, -1), z)
            self.rods["T"] = Rod(field, self.stations, bar.GJ_rounded if field.exact and bar.GJ_rounded else bar.GJ)
        self.load_force = self.load_moment = (field.zero,) * 3  # the loads' resultant, about the first node
        for load in loads:
            self._add(load)
            for span in self.spans.values():
                span.sources += [load] * (len(span.loads) - len(span.sources))
        if space and bar.GJ == 0 and self.rods["T"].loads:
            raise ModelError(f"Bar {bar.name}: a torque acts along it, but with GJ = 0 it turns freely. Give it a GJ.")

    @property
    def actions(self) -> list[Action]:
        bending = [Action(self.name, plane, end) for plane in self.spans for end in (0, 1)]
        return [*bending, *(Action(self.name, kind) for kind in self.rods)]

    def is_released(self, action: Action) -> bool:
        if action.kind in self.spans:
            return self.nodes[action.end] in self.bar.hinges
        return bool(self.rods[action.kind].rigidity == 0)

    def moments(self, forces: Mapping[Action, Scalar], plane: str) -> tuple[Scalar, Scalar]:
        return forces[Action(self.name, plane, 0)], forces[Action(self.name, plane, 1)]

    def end_forces(self, forces: Mapping[Action, Scalar]) -> tuple[Vector, Vector]:
        """The three forces and three moments on each end, in global axes."""
        x, nothing = self.axes[0], (self.field.zero,) * 3
        pushes = [times(x, value) for value in self.rods["N"].ends(forces[Action(self.name, "N")])]
        turns: list[Vector] = [nothing, nothing]
        if self.space:
            turns = [times(x, value) for value in self.rods["T"].ends(forces[Action(self.name, "T")])]
        for plane, span in self.spans.items():
            moments = self.moments(forces, plane)
            for end, shear in enumerate(span.shears(moments)):
                pushes[end] = plus(pushes[end], span.across, shear)
                turns[end] = plus(turns[end], span.normal, moments[end])
        return pushes[0] + turns[0], pushes[1] + turns[1]

    def _add(self, load: BarLoad) -> None:
        field = self.field
        if isinstance(load, PointLoad):
            self._add_point(load)
        elif isinstance(load, LineLoad):
            self._add_line(load)
        elif isinstance(load, Misfit):
            self.rods["N"].growth += field.of(load.excess)
        elif isinstance(load, Temperature):
            alpha, top, bottom = map(field.of, (load.alpha, load.top, load.bottom))
            self.rods["N"].growth += alpha * (top + bottom) / 2 * self.length
            if load.depth is not None:
                self.spans["y" if self.space else "z"].curvature += alpha * (bottom - top) / field.of(load.depth)

    def _vector(self, components: Mapping[str, Scalar]) -> Vector:
        vector = tuple(components.get(axis, self.field.zero) for axis in AXES)
        return plus(vector, self.axes[1], components.get("n", 0))

    def _part(self, vector: Vector, direction: Vector) -> Scalar:
        part = dot(vector, direction)
        return (
            self.field.zero
            if self.field.is_zero(part, 0 if self.field.exact else 1e-4 * sum(map(abs, vector)))
            else part
        )

    def _add_point(self, load: PointLoad) -> None:
        values = {key: self.field.of(value) for key, value in load.components.items()}
        station, x = self.stations[load.at], self.axes[0]
        force, couple = self._vector(values), tuple(values.get(f"r{axis}", self.field.zero) for axis in AXES)
        for rod, vector in zip(self.rods.values(), (force, couple)):
            if along := self._part(vector, x):
                rod.loads.append(Force(station, along))
        for span in self.spans.values():
            parts = Force(station, self._part(force, span.across)), Couple(station, self._part(couple, span.normal))
            span.loads += [part for part in parts if part.value]
        self.load_force = plus(self.load_force, force)
        self.load_moment = plus(plus(self.load_moment, couple), cross(x, force), self.stations.positions[station])

    def _add_line(self, load: LineLoad) -> None:
        start, end, x = self.stations[load.start], self.stations[load.end], self.axes[0]
        if start == end:
            self.notes.append(note("empty_load", bar=self.name))
            return
        share = dict.fromkeys(load.components, self.field.one)
        for i, axis in enumerate(AXES):
            if load.projected and axis in share:
                share[axis] = self.field.sqrt(self.chord[i - 1] ** 2 + self.chord[i - 2] ** 2) / self.length
        first, last = (
            self._vector({key: self.field.of(ends[i]) * share[key] for key, ends in load.components.items()})
            for i in (0, 1)
        )
        for loads, direction in (
            (self.rods["N"].loads, x),
            *((span.loads, span.across) for span in self.spans.values()),
        ):
            part = Spread(start, end, self._part(first, direction), self._part(last, direction))
            if part.first or part.last:
                loads.append(part)
        totals, moments = zip(
            *(Spread(start, end, *ends).resultant(self.stations.positions) for ends in zip(first, last))
        )
        self.load_force, self.load_moment = plus(self.load_force, totals), plus(self.load_moment, cross(x, moments))
