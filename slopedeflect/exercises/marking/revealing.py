"""The right answer in words, for a student who asks for it."""

from ...calculation.style import Style
from ...calculation.units import unit_of
from ...errors import ModelError
from ...solution import solve
from ...typeset.numbers import decimal
from ...typeset.plain import Terminal
from ...typeset.tree import Equality, Math, product
from ...worked.language import Language
from ..problem import Problem
from .answers import Answer


def revealed(problem: Problem, answer: Answer, words: Language) -> str:
    quantity, printer = answer.quantity, Terminal(words.point)
    if not answer.is_result or (quantity.head == "psi" and problem.view.linkage.sways):
        return words.text("marking.revealed", answer=printer(_in_unknowns(problem, answer)))
    style, unit = (
        Style(problem.model, problem.view.field),
        unit_of(problem.model, quantity.kind.replace("stiffness", "moment")),
    )
    try:
        key = problem.key(quantity)
    except ModelError:  # no single term holds it
        return words.text("marking.see_solution")
    text = printer(product(decimal(key.number, 4), style.written(key.factor)))
    return words.text("marking.revealed", answer=f"{text} {unit if key.factor == 1 else ''}".rstrip())


def _in_unknowns(problem: Problem, answer: Answer) -> Math:
    view = solve(problem.frame, **problem.options)._view
    form = answer.quantity.form(view) if answer.quantity.form else None
    if form is None:
        return decimal(answer.quantity.value(problem.view), 4)
    if answer.quantity.read is None:
        return Equality((view.style.terms(form, view.letters), view.style.data(-form.constant)))
    return view.style.linear(form, view.letters)
