"""Forces that statics leaves open in what does not deform, as in a beam between walls.

Least work settles them: first the tensions, for equal EA, and then the moments of rigid bars, for equal stiffness.
"""

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from typing import Any

from ...algebra.elimination import eliminate
from ...algebra.field import Scalar
from ...algebra.linear import Linear, as_form
from ...calculation.lines import Calculation, Key, Line
from ...calculation.quantities import MOMENT, SUPPORT_MOMENT, TENSION
from ...calculation.terms import Found, Given, Term, Variable, added
from ...loads.loaded_bar import LoadedBar
from ...loads.loading import Loading
from ...model.notes import Note, note
from ...model.places import Action

OPEN = "open"  # beside the forces, the result lists those that least work decided
CONDITIONS = "conditions"  # and the equations by which it did so


def settled(lines: Calculation, loading: Loading, keys: Sequence[Key], balances: Sequence[Line]) -> Term:
    """The forces `keys`, from the `balances` that hold them."""
    field, length = loading.field, loading.structure.typical_length
    straining = [key for key in keys if key.quantity in (TENSION, MOMENT) and is_straining(key.place)]

    def force(end: Action) -> Term:
        quantity = TENSION if end.kind == "N" else MOMENT
        return lines.get(quantity, end) or Variable(field, Key(quantity, end))

    def unit(key: Key) -> float:
        return length if key.quantity in (MOMENT, SUPPORT_MOMENT) else 1.0

    def put_in(forms: dict[Key, Linear], solved: dict[Key, Linear]) -> dict[Key, Linear]:
        result = {key: form.substituted(solved) for key, form in forms.items()}
        for key, form in result.items():
            form.terms = {k: part for k, part in form.terms.items() if not field.is_zero(part, unit(key) / unit(k))}
        return result

    def least_work(equations: list[Linear], strains: list[Linear]) -> dict[Any, Any]:
        ordered = sorted(equations, key=lambda row: len(row.terms))
        forms = {key: Linear({key: field.one}, field.zero) for key in keys}
        forms, decided = put_in(forms, eliminate(field, ordered, straining.__contains__, unit).solved), []
        conditions: list[Linear] = []
        for quantity in (TENSION, MOMENT):
            gradient: dict[Key, Linear] = defaultdict(lambda: Linear({}, field.zero))
            for key, strain in zip(straining, strains):
                if key.quantity is quantity and forms[key].terms:
                    decided.append(key)
                    for free, part in forms[key].terms.items():
                        gradient[free].accumulate(as_form(strain), part)
            conditions += gradient.values()
            forms = put_in(forms, eliminate(field, (x.substituted(forms) for x in gradient.values()), unit=unit).solved)
        return {OPEN: decided, CONDITIONS: conditions, **{key: form.constant for key, form in forms.items()}}

    strains = [unit_strain(loading.bars[key.place.bar], key.place, force) for key in straining]
    system = Found(least_work, list(balances), strains)
    lines.notes += _notes(lines, loading, system.value)
    return system


def least_work_of(force: Line) -> list[Linear]:
    """The equations that were added to those of equilibrium, for a force that was settled so."""
    conditions: list[Linear] = force.term.parts[0].value[CONDITIONS]
    return conditions


def is_straining(action: Action) -> bool:
    """A tension or a torque has one strain for the whole bar, which counts at the first end."""
    return action.kind in "yz" or not action.end


def unit_strain(loaded: LoadedBar, action: Action, force: Callable[[Action], Term]) -> Term:
    """The strain that a force would work through if its bar had unit stiffness."""
    member, field = loaded.member, loaded.member.field

    def beyond_clamped(end: Action) -> Term:
        return force(end) - (loaded.held_tension() if end.kind == "N" else loaded.fixed_end(end.kind)[end.end])

    if action.kind in member.axial:
        return beyond_clamped(action) * member.axial[action.kind].reduced_length
    return added(field, [2 * beyond_clamped(action), -beyond_clamped(action.far)]) * Given(member.length / 6)


def _notes(lines: Calculation, loading: Loading, found: dict[Any, Any]) -> Iterator[Note]:
    """Nothing need be said where the open forces are zero, as they then are for any stiffnesses."""
    field = loading.field
    forces: list[Scalar] = [line.value for line in lines if line.quantity in (MOMENT, TENSION)]
    forces += [value for key, value in found.items() if key not in (OPEN, CONDITIONS)]
    scale = 0.0 if field.exact else max(abs(field.approx(force)) for force in forces)
    order = {name: i for i, name in enumerate(loading.bars)}
    for name, quantity in (("equal_EA", TENSION), ("equal_EI", MOMENT)):
        keys = [key for key in found[OPEN] if key.quantity is quantity]
        loaded = quantity is TENSION and any(loading.bars[key.place.bar].acting["N"] for key in keys)
        if loaded or any(not field.is_zero(found[key], scale) for key in keys):
            yield note(name, bars=", ".join(sorted({key.place.bar for key in keys}, key=order.__getitem__)))
