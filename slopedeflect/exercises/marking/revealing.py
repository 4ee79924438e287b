"""The right answer in words, for a student who asks for it."""

from ...calculation.style import Style
from ...calculation.units import unit_of
from ...errors import ModelError
from ...solution import analysis_of, solve
from ...typeset.numbers import decimal
from ...typeset.plain import Terminal
from ...typeset.tree import Math, product
from ...worked.language import Language
from ..problem import Problem
from .answers import Answer


def revealed(problem: Problem, answer: Answer, words: Language) -> str:
    quantity, printer = answer.quantity, Terminal(words.point)
    if not answer.is_result or (quantity.head == "psi" and problem.analysis.linkage.sways):
        return words.text("marking.revealed", answer=printer(_in_unknowns(problem, answer)))
    style, unit = (
        Style(problem.model, problem.analysis.field),
        unit_of(problem.model, quantity.kind.replace("stiffness", "moment")),
    )
    try:
        key = problem.key(quantity)
    except ModelError:  # no single term holds it
        return words.text("marking.see_solution")
    text = printer(product(decimal(key.number, 4), style.written(key.factor)))
    return words.text("marking.revealed", answer=f"{text} {unit if key.factor == 1 else ''}".rstrip())


def _in_unknowns(problem: Problem, answer: Answer) -> Math:
    analysis = analysis_of(solve(problem.frame, **problem.options))
    form = answer.quantity.form(analysis)
    if form is None:
        return decimal(answer.quantity.value(problem.analysis), 4)
    if answer.quantity.is_equation:
        return analysis.pen.collected(form)
    return analysis.style.linear(form, analysis.letters)
