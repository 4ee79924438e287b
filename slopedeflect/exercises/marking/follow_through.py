"""Follow-through: each step is done again from the student's own earlier values."""

from collections.abc import Collection, Sequence

from ...algebra.linear import Linear
from ...bars.member import Action
from ...results.view import View
from ...virtual_work.structure import Freedom
from ..steps import STEPS
from .answers import Answer
from .comparing import Calculation
from .rework import Changes, reworked


def following(right: View, answers: Sequence[Answer], wrong: Collection[Answer], tolerance: float) -> set[Answer]:
    """The wrong answers that are right given the student's earlier steps."""
    changes, followed, astray = Changes(), set(), False
    for step in STEPS:
        here = [answer for answer in answers if answer.step == step]
        view = reworked(right, changes) if astray and here else right
        if view is None:
            break
        calculation = Calculation(view)
        for answer in here:
            agrees = calculation.agrees(answer, tolerance)
            if astray and agrees and answer in wrong:
                followed.add(answer)
            # Rounded results are taken as the student has them, as the next step magnifies their rounding.
            if (not agrees or (astray and step in ("solution", "end_moments"))) and (
                given := calculation.written(answer)
            ) is not None:
                _adopt(changes, answer, given, view)
        astray = astray or any(answer in wrong for answer in here)
    return followed


def _adopt(changes: Changes, answer: Answer, given: Linear, view: View) -> None:
    head, key = answer.quantity.head, answer.quantity.key
    if isinstance(key, Freedom):
        form = Calculation(view).form(answer.quantity)
        if answer.quantity.read is None:
            changes.equations[key] = view.shown(given)
        elif len(form.terms) == 1:
            ((unknown, rate),) = form.terms.items()
            changes.values[unknown] = (given.constant - form.constant) / rate * view.signs[unknown]
    elif isinstance(key, Action) and (key.bar, key.kind) in view.method.laws:
        if head == "psi" and not answer.working and len(view.linkage.sways) == 1:
            true = Calculation(view).form(answer.quantity)
            given = given if true.constant else Linear(dict.fromkeys(view.linkage.sways, given.constant), 0.0)
        own = view.shown(given, view.sign_of(key))
        if head == "k" and given.constant > 0:
            changes.rigidities[key] = given.constant * view.structure.members[key.bar].length / 2
        elif head == "FEM":
            changes.clamped[key] = own.constant
        elif head == "psi":
            changes.chords[key], changes.chords_in_virtual_work = own, True
        elif head == "M" and answer.working:
            changes.moments[key] = own
        elif head == "M":
            changes.results[key] = own.constant
    elif isinstance(key, Action) and answer.step == "overhangs" and key.kind == "z" and not view.model.space:
        root = Freedom(view.structure.members[key.bar].nodes[key.end], "rz")
        changes.couples[root] = view.state.forces[key] - given.constant * view.sign_of(key)
