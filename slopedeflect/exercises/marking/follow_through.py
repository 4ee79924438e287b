"""Follow-through: each step is done again from the student's own earlier values."""

from collections.abc import Collection, Sequence
from typing import Any

from ...algebra.linear import Linear
from ...analysis.analysis import Analysis
from ...calculation.lines import Key
from ...calculation.quantities import CHORD, EQUATION, FIXED_END, MOMENT, SHEAR, STIFFNESS
from ...virtual_work.williot import UNIT_CHORD
from ..steps import STEPS
from .answers import Answer
from .comparing import Standard, reworked


def following(right: Analysis, answers: Sequence[Answer], wrong: Collection[Answer], tolerance: float) -> set[Answer]:
    """The wrong answers that are right given the student's earlier steps."""
    theirs: dict[Key, Any] = {}
    followed, astray = set(), False
    for step in STEPS:
        here = [answer for answer in answers if answer.step == step]
        so_far = reworked(right, theirs) if astray and here else right
        if so_far is None:
            break
        standard = Standard(so_far)
        for answer in here:
            agrees = standard.agrees(answer, tolerance)
            if astray and agrees and answer in wrong:
                followed.add(answer)
            # Rounded results are taken as the student has them, as the next step magnifies their rounding.
            is_taken = not agrees or (astray and step in ("solution", "end_moments"))
            if is_taken and (given := standard.written(answer)) is not None:
                theirs |= _as_lines(so_far, answer, given)
        astray = astray or any(answer in wrong for answer in here)
    return followed


def _as_lines(so_far: Analysis, answer: Answer, given: Linear) -> dict[Key, Any]:
    """The lines of the calculation that one answer stands for, with its values."""
    key, form = answer.quantity.key, answer.quantity.form(so_far)
    if answer.quantity.is_equation:
        return {key: given}
    if answer.step == "solution" and form is not None and len(form.terms) == 1:
        ((unknown, rate),) = form.terms.items()
        return {so_far.unknowns[unknown].line: (given.constant - form.constant) / rate}
    if key.quantity is CHORD and form is not None:
        if not (answer.working or form.constant) and len(so_far.linkage.sways) == 1:  # it is that for Δ = 1
            given = Linear(dict.fromkeys(so_far.linkage.sways, given.constant), 0.0)
        return {key: given} | {
            Key(UNIT_CHORD, key.place, so_far.unknowns[x].tag): given.coefficient(x) for x in so_far.linkage.sways
        }
    if answer.step == "overhangs":  # its shears come from its loads, whatever was made of its moment
        return {key: given.constant} | {
            Key(SHEAR, a): line.value for a in key.place.whole.ends if (line := so_far.lines.get(SHEAR, a))
        }
    if key.quantity is MOMENT and answer.working:
        return {Key(EQUATION, key.place): given}
    is_usable = key.quantity in (MOMENT, FIXED_END) or (key.quantity is STIFFNESS and float(given.constant) > 0)
    return {key: given.constant} if is_usable else {}
