"""The right answer in words, for a student who asks for it."""

from dataclasses import replace

from ...algebra.grid import Grid
from ...algebra.linear import Linear
from ...analysis.analysis import Analysis
from ...analysis.arithmetic import analyse
from ...calculation.lines import Key
from ...calculation.quantities import EQUATION
from ...calculation.style import Style
from ...calculation.units import unit_of
from ...errors import ModelError
from ...typeset.numbers import decimal
from ...typeset.plain import Terminal
from ...typeset.tree import Math, product
from ...worked.language import Language
from ..further import Further
from ..problem import Problem
from .answers import Answer
from .claims import own_key
from .walk import Walk


def revealed(problem: Problem, walk: Walk, answer: Answer, words: Language) -> str:
    """In the worked solution's unknowns, by the route that the student took."""
    quantity, printer = answer.quantity, Terminal(words.point)
    key = own_key(walk.analysis, Key(EQUATION, answer.key.place) if answer.step == "bar_equations" else answer.key)
    line = walk.analysis.lines.get(*key)
    if line and isinstance(line.value, Linear) and (line.value.terms or not answer.is_result):
        return words.text("marking.revealed", answer=printer(_in_unknowns(problem, walk.analysis, key)))
    if answer.method and line and not isinstance(line.value, (Grid, Linear)) and not problem.open_symbols:
        return words.text("marking.revealed", answer=printer(decimal(float(line.value), 4)))
    is_known = isinstance(quantity, Further) or quantity.key in {x.key for x in problem.quantities.names.values()}
    if answer.method or not is_known:
        return words.text("marking.see_solution")
    style, unit = (
        Style(problem.model, problem.analysis.field),
        unit_of(problem.model, quantity.kind.replace("stiffness", "moment")),
    )
    try:
        found = problem.key(quantity)
    except ModelError:  # no single term holds it
        return words.text("marking.see_solution")
    text = printer(product(decimal(found.number, 4), style.written(found.factor)))
    return words.text("marking.revealed", answer=f"{text} {unit if found.factor == 1 else ''}".rstrip())


def _in_unknowns(problem: Problem, route: Analysis, key: Key) -> Math:
    analysis = analyse(
        replace(problem.model, notation=route.model.notation),
        None,
        route.options._replace(symmetry=None, find_symmetry=bool(route.options.symmetry)),
    )
    form = analysis.lines[key].value
    return (
        analysis.pen.collected(form)
        if key.quantity.kind == "equation"
        else analysis.style.linear(form, analysis.letters)
    )
