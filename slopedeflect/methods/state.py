"""The solved frame, whichever method found it: movements, the bars' actions, and what follows from those."""

from collections.abc import Iterator, Mapping, Sequence
from functools import cached_property

from ..algebra.field import Scalar
from ..algebra.floats import LongFloats
from ..algebra.vectors import Vector, cross, dot, plus, times
from ..bars.member import Action, Member
from ..errors import PrecisionError
from ..model.notes import Note
from ..model.parts import COMPONENTS
from ..virtual_work.structure import Freedom, Structure

NOISE = 1e-13  # of the largest result of its kind: what floating point leaves of a zero
BALANCE = 1e-10  # of the largest force: how closely floating point must satisfy equilibrium


class State:
    def __init__(
        self,
        structure: Structure,
        moved: Mapping[Freedom, Scalar],
        forces: Mapping[Action, Scalar],
        undefined: set[Freedom],
        notes: list[Note],
        held_forces: Sequence[Scalar] = (),
    ) -> None:
        """`held_forces` are those of the fully held frame; rounding errors are in proportion to them."""
        self.structure, self.field = structure, structure.field
        self.moved, self.forces, self.undefined, self.notes = moved, forces, undefined, notes
        self._floor = (
            1e-30 * float(max(map(abs, held_forces), default=0)) if isinstance(self.field, LongFloats) else 0.0
        )

    @cached_property
    def end_forces(self) -> dict[str, tuple[Vector, Vector]]:
        """On each end of each bar, in global axes."""
        return {name: member.end_forces(self.forces) for name, member in self.structure.members.items()}

    @cached_property
    def reactions(self) -> dict[str, Vector]:
        return {node: self._needed(node) for node in self.structure.model.supports}

    def _needed(self, node: str) -> Vector:
        """What must act on the node, beside its load, to balance the ends of its bars."""
        total = tuple(self.field.zero - self.structure.loads.get(Freedom(node, c), 0) for c in COMPONENTS)
        for member, end in self.structure.ends[node]:
            total = plus(total, self.end_forces[member.name][end])
        return total

    def movement(self, node: str) -> Vector:
        return tuple(self.moved.get(Freedom(node, component), self.field.zero) for component in COMPONENTS)

    def has_rotation(self, freedom: Freedom) -> bool:
        structure = self.structure
        return freedom not in self.undefined and (structure.model.space or not structure.is_hinge(freedom.node))

    def end_rotation(self, member: Member, plane: str, end: int) -> Scalar:
        """Of the bar's own end, which a hinge or a joint spring lets differ from the node's."""
        span, node = member.spans[plane], member.nodes[end]
        if node not in member.bar.hinges and node not in member.bar.joints:
            return self.structure.component(node, span.normal, turning=True).at(self.moved)
        alpha = span.rotations(member.moments(self.forces, plane), of_nodes=False)[end]
        return self.structure.chord_rotation(member, plane).at(self.moved) + alpha

    def end_turn(self, member: Member, end: int) -> Vector:
        """The same as a vector in global axes. The twist is the node's, as torsion passes a hinge."""
        turn = times(member.axes[0], dot(self.movement(member.nodes[end])[3:], member.axes[0]))
        for plane, span in member.spans.items():
            turn = plus(turn, span.normal, self.end_rotation(member, plane, end))
        return turn

    @cached_property
    def scales(self) -> dict[str, float]:
        """The size of the results of each kind, against which floating-point noise is judged."""
        structure, length = self.structure, self.structure.typical_length
        if self.field.exact:
            return dict.fromkeys(("force", "moment", "translation", "rotation"), 0.0)
        ends = [end for both in self.end_forces.values() for end in both]
        sizes = [abs(value) / (length if i > 2 else 1) for end in ends for i, value in enumerate(end)]
        sizes += [abs(load) / (length if freedom.turns else 1) for freedom, load in structure.loads.items()]
        for member in structure.members.values():
            sizes += [
                abs(moment) / length for span in member.spans.values() if span.loads for moment in span.table_moments
            ]
        force = max(float(max(sizes)), self._floor / NOISE)
        turn = float(max(abs(value) / structure.unit(freedom) for freedom, value in self.moved.items()))
        return {"force": force, "moment": force * length, "translation": turn * length, "rotation": turn}

    def cleaned(self, value: Scalar, kind: str) -> Scalar:
        if self.field.exact:
            return self.field.zero if self.field.is_zero(value) else value
        return self.field.zero if abs(value) <= NOISE * self.scales[kind] else value

    def check_equilibrium(self) -> None:
        for place, value, kind in self._residuals():
            if not (self.field.is_zero(value) if self.field.exact else abs(value) <= BALANCE * self.scales[kind]):
                raise PrecisionError(f"the {kind}s on {place} do not balance")

    def _residuals(self) -> Iterator[tuple[str, Scalar, str]]:
        structure, zero = self.structure, self.field.zero
        holds: dict[str, list[dict[Freedom, Scalar]]] = {}
        for node, form in structure.holds:
            holds.setdefault(node, []).append(form.terms)
        for node in structure.points:
            rest = {Freedom(node, component): value for component, value in zip(COMPONENTS, self._needed(node))}
            for freedom in rest.keys() & structure.springs.keys():
                rest[freedom] += structure.springs[freedom] * structure.spring_strain(freedom).at(self.moved)
            for direction in holds.get(node, []):
                reaction = sum(rest[freedom] * part for freedom, part in direction.items())
                rest |= {freedom: rest[freedom] - reaction * part for freedom, part in direction.items()}
            yield from ((f"node {node}", value, "moment" if key.turns else "force") for key, value in rest.items())

        origin = next(iter(structure.points.values()))
        acting = list(self.reactions.items())
        acting += [(m.nodes[0], m.load_force + m.load_moment) for m in structure.members.values()]
        acting += [
            (key.node, tuple(load if c == key.component else zero for c in COMPONENTS))
            for key, load in structure.loads.items()
        ]
        force: Vector = (zero,) * 3
        moment = force
        for node, load in acting:
            force = plus(force, load[:3])
            moment = plus(plus(moment, load[3:]), cross(plus(structure.points[node], origin, -1), load[:3]))
        count = len(structure.members)  # rounding adds up over the bars
        yield from (("the whole frame", value / count, "force") for value in force)
        yield from (("the whole frame", value / count, "moment") for value in moment)
