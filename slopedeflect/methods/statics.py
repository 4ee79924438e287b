"""The forces in what does not deform, from the equilibrium of the nodes.

Where statics leaves them open, least work decides: first for equal EA, then for equal stiffness of the rigid bars.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping, Sequence
from typing import Any

from ..algebra.elimination import eliminate
from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..bars.member import Action
from ..model.notes import Note, note
from ..virtual_work.linkage import Condition
from ..virtual_work.structure import Freedom, Structure


def constraint_forces(
    structure: Structure,
    conditions: Sequence[Condition],
    unbalanced: Mapping[Freedom, Scalar],
    forces: Mapping[Action, Scalar],
) -> tuple[dict[Action, Scalar], list[Note]]:
    """Add to `forces` what the conditions must exert to take up the `unbalanced` forces on the nodes."""
    field = structure.field
    rows = {freedom: Linear({}, value) for freedom, value in unbalanced.items()}
    forms: dict[Action, Linear] = {}
    for i, condition in enumerate(conditions):
        for freedom, part in condition.form.terms.items():
            rows[freedom].terms[i] = part
        for action, weight in condition.weights.items():
            forms.setdefault(action, Linear({}, forces[action])).terms[i] = weight
    if not forms:
        return dict(forces), []

    def unit(i: int) -> float:
        return structure.typical_length if any(freedom.turns for freedom in conditions[i].form.terms) else 1.0

    ordered = sorted(rows.values(), key=lambda row: len(row.terms))
    solved = eliminate(field, ordered, lambda i: bool(conditions[i].weights), unit).solved
    return least_work(structure, {action: form.substituted(solved) for action, form in forms.items()}, forces, unit)


def least_work(
    structure: Structure, forms: Mapping[Action, Linear], forces: Mapping[Action, Scalar], unit: Callable[[Any], float]
) -> tuple[dict[Action, Scalar], list[Note]]:
    """Settle the unknowns that are left in `forms`. `forces` holds the actions that have no form."""
    field = structure.field
    forms = _substituted(structure, forms, {}, unit)
    open_actions = []
    for axial in (True, False):
        stage = {action: form for action, form in forms.items() if (action.kind == "N") == axial and form.terms}
        open_actions.append(list(stage))
        gradient: dict[int, Linear] = defaultdict(lambda: Linear({}, field.zero))
        for action, form in stage.items():
            for other, flexibility, clamped in _unit_flexibility(structure, action):
                strain = (forms.get(other, Linear({}, forces[other])) - clamped) * flexibility
                for i, part in form.terms.items():
                    gradient[i].accumulate(strain, part)
        forms = _substituted(structure, forms, eliminate(field, gradient.values(), unit=unit).solved, unit)
    result = {**forces, **{action: form.constant for action, form in forms.items()}}
    return result, list(_notes(structure, result, open_actions))


def _substituted(
    structure: Structure, forms: Mapping[Action, Linear], solved: Mapping[int, Linear], unit: Callable[[int], float]
) -> dict[Action, Linear]:
    result = {action: form.substituted(solved) for action, form in forms.items()}
    for action, form in result.items():
        size = 1.0 if action.kind == "N" else structure.typical_length
        form.terms = {i: part for i, part in form.terms.items() if not structure.field.is_zero(part, size / unit(i))}
    return result


def _unit_flexibility(structure: Structure, action: Action) -> Iterator[tuple[Action, Scalar, Scalar]]:
    """The actions that would strain this one if the bar had unit stiffness, how much, and their unstrained values."""
    member = structure.members[action.bar]
    if action.kind in member.rods:
        yield action, member.rods[action.kind].reduced_length, structure.field.zero
        return
    for end, clamped in enumerate(member.spans[action.kind].table_moments):
        yield action._replace(end=end), member.length / (3 if end == action.end else -6), clamped


def _notes(structure: Structure, forces: Mapping[Action, Scalar], open_actions: list[list[Action]]) -> Iterator[Note]:
    """Nothing need be said where the open forces are zero, as they then are for any stiffnesses."""
    field = structure.field
    scale = 0.0 if field.exact else max(map(abs, forces.values()))
    for key, actions in zip(("equal_EA", "equal_EI"), open_actions):
        loaded = any(action.kind == "N" and structure.members[action.bar].rods["N"].loads for action in actions)
        if loaded or any(not field.is_zero(forces[action], scale) for action in actions):
            yield note(key, bars=", ".join(dict.fromkeys(action.bar for action in actions)))
