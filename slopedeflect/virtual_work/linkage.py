"""The hinged linkage and its fictitious support bars.

Supports, bars that keep their length and rigid bars are linear conditions on the movements of the nodes. What they
leave free are the unknowns; a fictitious bar stands at each free translation. Every movement is then

    ρ = ρ₀ + Σ ρ_I Δ_I

where ρ_I is the Williot motion of bar I, and ρ₀ comes from settlement, temperature and misfit.
"""

from collections.abc import Container, Iterator, Mapping, Sequence
from typing import Any, NamedTuple

from ..algebra.elimination import REQUIRED, eliminate
from ..algebra.field import Scalar
from ..algebra.floats import ROUNDING
from ..algebra.linear import Linear
from ..bars.member import Member
from ..errors import ModelError, NoClosedFormError, listed
from ..model.notes import note
from ..model.parts import AXES, Sway
from ..model.places import Action, Freedom, Whole
from .mirror import Mirror
from .shortcuts import Shortcuts
from .structure import Structure

NEARLY_IN_LINE = 1e-3


class Condition(NamedTuple):
    """A sum of movements that a `support`, the symmetry or something rigid fixes: of strains, with these `weights`."""

    form: Linear
    weights: dict[Action, Scalar]
    support: str = ""


def rigid_conditions(structure: Structure, member: Member, known: Container[Action]) -> Iterator[Condition]:
    """What the parts of a bar that do not deform ask of its ends. An action that is `known` asks nothing."""
    field = structure.field
    for kind, axial in member.axial.items():
        if axial.rigid and (action := Action(member.name, kind)) not in known:
            yield Condition(structure.strain(action), {action: field.one})
    for bending in member.bending.values():
        ends = bending.place.ends
        for weights in bending.conditions([action.end for action in ends if action not in known]):
            form = Linear({}, field.zero)
            for end, weight in weights.items():
                form.accumulate(structure.strain(ends[end]), weight)
            yield Condition(form, {ends[end]: weight for end, weight in weights.items()})


class Linkage:
    """`motion` has every freedom in terms of the unknown `rotations` and `sways`, by the right-hand rule."""

    def __init__(self, structure: Structure, shortcuts: Shortcuts, mirror: Mirror | None = None) -> None:
        self.structure, self.shortcuts, self.mirror, self.field = structure, shortcuts, mirror, structure.field
        field, tips = self.field, {member.nodes[tip] for member, tip in shortcuts.overhangs}
        overhangs = {member for member, _ in shortcuts.overhangs}
        self.members = [member for member in structure.members.values() if member not in overhangs]
        self.order = {member: i for i, member in enumerate(self.members)}
        self.freedoms = [
            key for key in structure.freedoms if not (key.node in tips or (key.turns and key.node in shortcuts.pinned))
        ]
        hinged = (a for m in self.members for a in m.actions if m.is_released(a) and a not in shortcuts.known)
        self.freedoms += [*map(structure.hinge_freedom, hinged), *structure.slips]
        self.conditions = [Condition(form, {}, node) for node, form in structure.holds]
        idle = (key for key in structure.idle if key.node not in tips)
        self.conditions += [Condition(Linear({key: field.one}, field.zero), {}) for key in idle]
        self.conditions += [
            condition for member in self.members for condition in rigid_conditions(structure, member, shortcuts.known)
        ]
        self.conditions += [Condition(form, {}) for form in mirror.ties(self.freedoms)] if mirror else []
        self._find_unknowns()

    def weight(self, place: Freedom | Action | Whole) -> float:
        """How much of it belongs to the part of the frame that is solved."""
        return self.mirror.weight(place) if self.mirror else 1.0

    def _find_unknowns(self) -> None:
        structure, field, vertical = self.structure, self.field, self.structure.model.axes[-1]
        chosen = {Freedom(sway.node, sway.axis): sway for sway in structure.model.sways}
        preference = _preference(structure, self.freedoms) | dict.fromkeys(chosen, REQUIRED)
        preference |= {key: -10.0 for key in self.freedoms if not self.weight(key)}
        result = eliminate(field, (each.form for each in self.conditions), preference.__getitem__, structure.unit)
        if (idle := [freedom for freedom in chosen if freedom in result.solved]) and not self.mirror:
            raise ModelError(*(_needless(freedom, result.solved[freedom]) for freedom in idle))
        chosen = {key: sway for key, sway in chosen.items() if key not in idle}

        def place(key: Freedom) -> tuple[object, ...]:
            x, y, z = (round(field.approx(value) / structure.typical_length, 9) for value in structure.points[key.node])
            return key.slips, key.component == vertical, z, y, key.component, x

        free = [freedom for freedom in self.freedoms if freedom not in result.solved]
        others = sorted((freedom for freedom in free if not freedom.turns and freedom not in chosen), key=place)
        self.rotations = [freedom for freedom in free if freedom.turns]
        downwards = (vertical, "w" if structure.model.space else "v")
        self.sways = chosen | {
            key: Sway(key.node, key.component, -1 if key.component in downwards else 1, key.bar) for key in others
        }
        self.motion = {key: Linear({key: field.one}, field.zero) for key in free} | result.solved
        self._note_kinks(*result.weakest)

    def _note_kinks(self, share: float, weakest: int) -> None:
        kinked = [action.bar for action in self.conditions[weakest].weights] if 0 < share < NEARLY_IN_LINE else []
        if kinked and self.field.exact and share < ROUNDING:
            raise NoClosedFormError(
                f"The bars near {kinked[0]} are in line but for the rounding of their coordinates, and exact "
                "arithmetic would take that for a kink. Write the coordinates as formulas, such as "
                '"3*cos(pi/9)", or ask for numbers.'
            )
        self.notes = [note("nearly_collinear", bar=bar) for bar in kinked[:1]]

    @property
    def unknowns(self) -> list[Freedom]:
        return [*self.rotations, *self.sways]

    def imposed(self, amounts: Mapping[int, Scalar]) -> dict[Freedom, Linear]:
        """ρ₀: the movements with no sway, as multiples of the `amounts` that the conditions of these numbers have."""
        field, solved = self.field, self._tagged(list(amounts))
        largest = 0.0 if field.exact else 100 * max(abs(field.approx(amount)) for amount in amounts.values())
        if not all(field.is_zero(amounts[i] - solved[i].at(amounts), largest) for i in amounts if i in solved):
            raise self._conflict(amounts)
        return {key: form for key, form in solved.items() if key not in amounts and form}

    def _tagged(self, numbers: Sequence[int]) -> dict[Any, Linear]:
        """Solve the conditions with an unknown amount for each of these. Where they are redundant, amounts are tied."""
        field, structure, held = self.field, self.structure, set(self.unknowns)
        rows = [
            Linear({k: v for k, v in each.form.terms.items() if k not in held}, field.zero) for each in self.conditions
        ]
        sizes = {}
        for i in numbers:
            whole = self.conditions[i].form.terms.items()
            sizes[i] = max((abs(field.approx(part)) * structure.unit(key) for key, part in whole), default=1.0)
            rows[i].terms[i] = -field.one
        return eliminate(
            field, rows, lambda key: REQUIRED if key in sizes else 0, lambda key: sizes.get(key) or structure.unit(key)
        ).solved

    def relations(self) -> dict[int, Linear]:
        """Where the conditions are redundant: the amount that one must have, in terms of the others'."""
        numbers = range(len(self.conditions))
        return {i: form for i, form in self._tagged(numbers).items() if isinstance(i, int)}

    def _conflict(self, amounts: Mapping[int, Scalar]) -> ModelError:
        """With an amount for every condition, the relation among them that is broken names those involved."""
        field, numbers = self.field, range(len(self.conditions))
        every = dict.fromkeys(numbers, field.zero) | dict(amounts)
        relations = self.relations()
        worst = max(relations, key=lambda i: abs(field.approx(every[i] - relations[i].at(every))))
        involved = {i: self.conditions[i] for i in sorted([worst, *relations[worst].terms])}
        actions = [action for condition in involved.values() for action in condition.weights]
        bars = list(dict.fromkeys(action.bar for action in actions))
        imposing = [condition for i, condition in involved.items() if every[i]]
        grown = dict.fromkeys(action.bar for condition in imposing for action in condition.weights)
        moved = dict.fromkeys(condition.support for condition in imposing if condition.support)
        causes = [f"the temperature or misfit of {listed(grown)}"] if grown else []
        causes += [f"the movement of {listed(moved)}"] if moved else []
        stretching = all(action.kind == "N" for action in actions)
        return ModelError(
            f"{listed(bars)} cannot {'stretch' if stretching else 'deform'}, and the supports leave no room for "
            f"{listed(causes)}, so the force would be infinite. "
            f"Give {listed(bars, 'or')} {'an axial stiffness EA' if stretching else 'a finite EI or EA'}."
        )


def _preference(structure: Structure, freedoms: Sequence[Freedom]) -> dict[Freedom, float]:
    """Where a teacher would put a fictitious bar: level, at the head of a column, at the right-hand end of a floor."""
    field, vertical = structure.field, structure.model.axes[-1]
    across = sorted(structure.points, key=lambda node: field.approx(structure.points[node][0]))
    rightwards = {node: 1e-6 * i / len(across) for i, node in enumerate(across)}
    scores = {}
    for freedom in freedoms:
        if freedom.turns:
            scores[freedom] = (-2 if freedom.bar else -1) - rightwards[freedom.node]
            continue
        if freedom.slips:  # where it follows from the movements of the nodes, it is no unknown
            scores[freedom] = -0.5
            continue
        axes = [tuple(map(field.approx, member.axes[0])) for member, _ in structure.ends[freedom.node]]
        if all(abs(sum(a * b for a, b in zip(axis, axes[0]))) > 0.999 for axis in axes):
            score = 1.3 - axes[0][AXES.index(freedom.component)] ** 2  # on a straight run, across it
        elif freedom.component == vertical:
            score = 0.9
        else:
            score = 1 + max(axis[AXES.index(vertical)] ** 2 for axis in axes)
        scores[freedom] = round(score, 4) + rightwards[freedom.node]
    return scores


def _needless(freedom: Freedom, form: Linear) -> str:
    others = listed(f"{other.node}:{other.component}" for other in form.terms)
    reason = f"it moves with {others}" if others else "the supports and bars hold it already"
    return f"sways: {freedom.node}:{freedom.component} needs no fictitious bar, as {reason}. Remove it from sways."
