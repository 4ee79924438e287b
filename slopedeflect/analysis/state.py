"""The solved frame in the global axes, whatever the notation: its vectors, their sizes, and their equilibrium."""

from collections.abc import Iterator
from functools import cached_property

from ..algebra.field import Scalar
from ..algebra.floats import LongFloats
from ..algebra.vectors import Vector, cross, dot, plus
from ..bars.member import Member
from ..calculation import quantities
from ..calculation.lines import Calculation
from ..calculation.quantities import EQUATION, MOMENT, ROTATION, SHEAR, TENSION, TENSION_EQUATION
from ..errors import PrecisionError
from ..loads.loading import Loading
from ..model.parts import AXES, COMPONENTS
from ..model.places import Action, Freedom

NOISE = 1e-13  # of the largest result of its kind: what floating point leaves of a zero
BALANCE = 1e-10  # of the largest force: how closely floating point must satisfy equilibrium
KINDS = ("force", "moment", "translation", "rotation")


class State:
    """The results of a calculation along the global axes, and by the right-hand rule."""

    def __init__(self, loading: Loading, lines: Calculation) -> None:
        self.loading, self.lines, self.structure, self.field = loading, lines, loading.structure, loading.field
        self._nothing: Vector = (self.field.zero,) * 3

    def movement(self, freedom: Freedom) -> Scalar:
        """Zero where the frame has no such movement."""
        line = self.lines.get(quantities.movement(freedom.component), self.structure.place_of(freedom))
        return line.value * self.structure.sign(freedom) if line else self.field.zero

    def end_translation(self, member: Member, end: int) -> Vector:
        """That of its node, and any slip."""
        moved = tuple(self.movement(Freedom(member.nodes[end], axis)) for axis in AXES)
        for slip, direction in member.slips.items():
            moved = plus(moved, direction, self.movement(slip)) if slip.node == member.nodes[end] else moved
        return moved

    def end_turn(self, member: Member, end: int) -> Vector:
        """The rotation of the bar's own end."""
        if not member.turns_apart(end):
            return tuple(self.movement(Freedom(member.nodes[end], f"r{axis}")) for axis in AXES)
        turn = self._nothing
        for kind, axis in member.normal.items():
            turn = plus(turn, axis, self.lines[ROTATION, Action(member.name, kind, end)].value * member.sense[kind])
        return turn

    def reaction(self, node: str) -> Vector:
        """Three forces and three moments."""
        lines = (self.lines.get(quantities.reaction(c), Freedom(node, c)) for c in COMPONENTS)
        signs = (1, 1, 1, *(self.structure.turn,) * 3)
        return tuple(line.value * sign if line else self.field.zero for line, sign in zip(lines, signs))

    @cached_property
    def end_forces(self) -> dict[str, list[Vector]]:
        """On each end of each bar: three forces and three moments."""
        return {name: [self._on_end(member, end) for end in (0, 1)] for name, member in self.structure.members.items()}

    def _on_end(self, member: Member, end: int) -> Vector:
        lines, name, outwards = self.lines, member.name, 1 if end else -1
        force = plus(self._nothing, member.axes[0], lines[TENSION, Action(name, "N", end)].value * outwards)
        moment = self._nothing
        for plane, across in member.across.items():
            force = plus(force, across, lines[SHEAR, Action(name, plane, end)].value * -outwards)
        for kind, axis in member.normal.items():
            moment = plus(moment, axis, lines[MOMENT, Action(name, kind, end)].value * member.sense[kind])
        return force + moment

    @cached_property
    def scales(self) -> dict[str, float]:
        """The size of the results of each kind, against which floating-point noise is judged."""
        length = self.structure.typical_length
        if self.field.exact:
            return dict.fromkeys(KINDS, 0.0)
        sizes = [abs(line.value) for line in self.lines.of(SHEAR, TENSION)]
        sizes += [abs(line.value) / length for line in self.lines.of(MOMENT)]
        sizes += [abs(load.value) / (length if key.turns else 1) for key, load in self.loading.on_nodes.items()]
        for bar in self.loading.bars.values():
            sizes += [
                abs(x.size.value) / (length if x.turns else 1) / 8
                for p in bar.member.bending
                for x in bar.resultants(p)
            ]
        if isinstance(self.field, LongFloats):  # where all forces are zero, those of the held frame still round
            sizes += [abs(line.value.constant) * 1e-30 / NOISE for line in self.lines.of(EQUATION, TENSION_EQUATION)]
        turns = [abs(line.value) for line in self.lines.of(ROTATION)]
        turns += [abs(line.value) / length for line in self.lines.of(quantities.TRANSLATION)]
        force, turn = float(max(sizes)), float(max(turns))
        return dict(zip(KINDS, (force, force * length, turn * length, turn)))

    def cleaned(self, value: Scalar, kind: str) -> Scalar:
        if kind not in KINDS:
            return value
        is_noise = self.field.is_zero(value) if self.field.exact else abs(value) <= NOISE * self.scales[kind]
        return self.field.zero if is_noise else value

    def check_equilibrium(self) -> None:
        for place, value, kind in self._residuals():
            if not (self.field.is_zero(value) if self.field.exact else abs(value) <= BALANCE * self.scales[kind]):
                raise PrecisionError(f"the {kind}s on {place} do not balance")

    def _residuals(self) -> Iterator[tuple[str, Scalar, str]]:
        structure, kinds = self.structure, ["force"] * 3 + ["moment"] * 3
        origin, whole = next(iter(structure.points.values())), self._nothing * 2

        def add(point: Vector, load: Vector) -> Vector:
            return plus(plus(whole, load), self._nothing + cross(plus(point, origin, -1), load[:3]))

        for node, point in structure.points.items():
            loads = (self.loading.on_nodes.get(Freedom(node, component)) for component in COMPONENTS)
            rest = plus(self.reaction(node), tuple(load.value if load else 0 for load in loads))
            whole = add(point, rest) if any(rest) else whole
            for member, end in structure.ends[node]:
                rest = plus(rest, self.end_forces[member.name][end], -1)
            yield from ((f"node {node}", value, kind) for value, kind in zip(rest, kinds))
        yield from self._unyielding()
        for slip, direction in structure.slips.items():
            end = structure.members[slip.bar].nodes.index(slip.node)
            yield f"the released end of {slip.bar}", dot(self.end_forces[slip.bar][end][:3], direction), "force"
        for bar in (bar for bar in self.loading.bars.values() if bar.parts):
            for i, component in enumerate(COMPONENTS):
                for each in bar.along_axis(component):
                    load = tuple(each.size.value if i == j else self.field.zero for j in range(6))
                    whole = add(plus(structure.points[bar.member.nodes[0]], bar.member.axes[0], each.at), load)
        count = len(structure.members)  # rounding adds up over the bars
        yield from (("the whole frame", value / count, kind) for value, kind in zip(whole, kinds))

    def _unyielding(self) -> Iterator[tuple[str, Scalar, str]]:
        """Along what a support does not hold rigidly, it exerts only what its springs take."""
        structure, zero = self.structure, self.field.zero
        rest = {node: self.reaction(node) for node in structure.model.supports}
        for key in structure.springs:
            force = self.lines[quantities.spring(key.component), key].value * (structure.turn if key.turns else 1)
            rest[key.node] = plus(rest[key.node], tuple(force if c == key.component else zero for c in COMPONENTS))
        for node, form in structure.holds:
            direction = tuple(form.terms.get(Freedom(node, component), zero) for component in COMPONENTS)
            taken = dot(rest[node][:3], direction[:3]) + dot(rest[node][3:], direction[3:])
            rest[node] = plus(rest[node], direction, -taken)
        for node, forces in rest.items():
            yield from ((f"support {node}", value, "moment" if i > 2 else "force") for i, value in enumerate(forces))
