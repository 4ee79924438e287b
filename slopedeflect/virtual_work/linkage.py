"""The hinged linkage and its fictitious support bars.

Supports, bars that keep their length and rigid bars are linear conditions on the movements of the nodes. What they
leave free are the unknowns; a fictitious bar stands at each free translation. Every movement is then

    ρ = ρ₀ + Σ ρ_I Δ_I

where ρ_I is the Williot motion of bar I, and ρ₀ comes from settlement, temperature and misfit.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

from ..algebra.elimination import REQUIRED, eliminate
from ..algebra.field import Scalar
from ..algebra.floats import ROUNDING
from ..algebra.linear import Linear
from ..bars.member import Action
from ..errors import ModelError, RoundedGeometryError, listed
from ..model.notes import Note, note
from ..model.parts import AXES, Sway
from .structure import Freedom, Structure

NEARLY_IN_LINE = 1e-3


class Condition(NamedTuple):
    """`form` stays zero. The force that keeps it so adds `weights` times itself to the bars' actions."""

    form: Linear
    weights: dict[Action, Scalar]
    support: str = ""


@dataclass(frozen=True)
class Linkage:
    rotations: list[Freedom]
    sways: dict[Freedom, Sway]
    motion: dict[Freedom, Linear]  # every freedom in terms of the unknowns
    notes: list[Note]

    @property
    def unknowns(self) -> list[Freedom]:
        return [*self.rotations, *self.sways]


def find_linkage(structure: Structure, freedoms: Sequence[Freedom], conditions: Sequence[Condition]) -> Linkage:
    field, model = structure.field, structure.model
    chosen = {Freedom(sway.node, sway.axis): sway for sway in model.sways}
    preference = _preference(structure, freedoms) | dict.fromkeys(chosen, REQUIRED)
    result = eliminate(field, (condition.form for condition in conditions), preference.__getitem__, structure.unit)
    if result.conflicts:
        raise _conflict(structure, conditions, preference.__getitem__)
    if idle := [freedom for freedom in chosen if freedom in result.solved]:
        raise ModelError(*(_needless(freedom, result.solved[freedom]) for freedom in idle))

    free = [freedom for freedom in freedoms if freedom not in result.solved]
    vertical = model.axes[-1]

    def place(freedom: Freedom) -> tuple[object, ...]:
        x, y, z = (round(field.approx(value) / structure.typical_length, 9) for value in structure.points[freedom.node])
        return freedom.component == vertical, z, y, freedom.component, x

    others = sorted((freedom for freedom in free if not freedom.turns and freedom not in chosen), key=place)
    sways = chosen | {key: Sway(key.node, key.component, -1 if key.component == vertical else 1) for key in others}
    motion = {key: Linear({key: field.one * (sways[key].sign if key in sways else 1)}, field.zero) for key in free}
    motion |= {key: form.substituted(motion) for key, form in result.solved.items()}
    share, weakest = result.weakest
    kinked = [action.bar for action in conditions[weakest].weights] if 0 < share < NEARLY_IN_LINE else []
    if kinked and field.exact and share < ROUNDING:
        raise RoundedGeometryError(
            f"The bars near {kinked[0]} are in line but for the rounding of their coordinates, and exact arithmetic "
            'would take that for a kink. Write the coordinates as formulas, such as "3*cos(pi/9)", or ask for numbers.'
        )
    notes = [note("nearly_collinear", bar=bar) for bar in kinked[:1]]
    return Linkage([freedom for freedom in free if freedom.turns], sways, motion, notes)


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


def _conflict(
    structure: Structure, conditions: Sequence[Condition], preference: Callable[[Freedom], float]
) -> ModelError:
    """Tag each condition: a relation among the tags alone names those that contradict one another."""
    field = structure.field

    def by_kind(of_freedom: Callable[[Freedom], float], of_tag: float) -> Callable[[Any], float]:
        return lambda key: of_tag if isinstance(key, int) else of_freedom(key)

    tagged = (condition.form + Linear({i: field.one}, field.zero) for i, condition in enumerate(conditions))
    liking = by_kind(lambda freedom: min(preference(freedom), 9), REQUIRED)
    solved = eliminate(field, tagged, liking, by_kind(structure.unit, structure.typical_length)).solved
    relations = [(tag, form) for tag, form in solved.items() if isinstance(tag, int)]
    tag, form = max(relations, key=lambda item: abs(field.approx(item[1].constant)))
    involved = [conditions[i] for i in sorted([tag, *form.terms])]
    actions = [action for condition in involved for action in condition.weights]
    bars = list(dict.fromkeys(action.bar for action in actions))
    moved = [condition.support for condition in involved if condition.support and condition.form.constant]
    grown = [
        bar
        for bar in bars
        if structure.members[bar].rods["N"].growth or any(s.curvature for s in structure.members[bar].spans.values())
    ]
    causes = [f"the temperature or misfit of {listed(grown)}"] if grown else []
    causes += [f"the movement of {listed(dict.fromkeys(moved))}"] if moved else []
    stretching = all(action.kind == "N" for action in actions)
    return ModelError(
        f"{listed(bars)} cannot {'stretch' if stretching else 'deform'}, and the supports leave no room for "
        f"{listed(causes)}, so the force would be infinite. "
        f"Give {listed(bars, 'or')} {'an axial stiffness EA' if stretching else 'a finite EI or EA'}."
    )
