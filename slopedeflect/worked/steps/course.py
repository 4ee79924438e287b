"""The route of the French course: the isolated bars, the isolated nodes, and only then F = K D + F⁰."""

from collections.abc import Iterator

from ...calculation.lines import Line
from ...calculation.pen import SHORT
from ...calculation.quantities import SPRING_EQUATION
from ...calculation.terms import Term
from ...methods.matrix import END_FORCE, HELD_PART, LOAD_PART, ROW, SOLVED_FORCE
from ...results.matrices import matrix_method
from ...typeset.breaking import width
from ...typeset.document import Block, Display
from ...typeset.tree import ZERO, Letter, Math, equal, stack
from ..page import Page, formulas
from .chords import free_lengthenings
from .matrix_bars import action_letter
from .matrix_frame import whole_matrix


def _actions(page: Page) -> dict[Line, Math]:
    """Those that have a relation, with their letters: a bar that keeps its length has none along it."""
    method, letters = matrix_method(page.analysis), dict[Line, Math]()
    for line in (line for line in page.lines.in_step("bar_equations") if line.quantity in END_FORCE.values()):
        bar, slot = method.bars[line.place.bar], line.about
        if slot in bar.resisted or (line.value and page.lines[method.end_movement(line.place.bar, slot)].value.terms):
            letter = action_letter(page, page.lettering, bar.member, slot)
            in_part = slot not in bar.resisted or bar.member.bending["z"].rigid  # statics will add to it
            letters[line] = Letter(letter.base, letter.sub, "*" * in_part)
    return letters


def superposed(page: Page) -> Iterator[Block]:
    yield from free_lengthenings(page)
    lines = []
    for line, letter in _actions(page).items():
        is_simple = matrix_method(page.analysis).is_free and not page.analysis.loading.settlements
        is_simple = is_simple and not page.members[line.place.bar].is_sloping
        lines.append(page.chain(letter, page.pen.in_numbers(line), *([] if is_simple else [page.value(line)])))
    yield from formulas([*lines, *map(page.worked, page.lines.of(SPRING_EQUATION))], page.say("matrix.superposed"))


def nodes(page: Page) -> Iterator[Block]:
    letters: dict[Term, Math] = {**_actions(page), **{x: page.pen.letter(x) for x in page.lines.of(SPRING_EQUATION)}}  # type: ignore[dict-item]
    letters |= {line: page.pen.in_numbers(line) for line in page.lines.of(LOAD_PART)}
    lines = (
        Display(page.pen.formula(x.term, letters.get), x.place, then=page.collected(x).math) for x in page.lines.of(ROW)
    )
    linked = page.when(not matrix_method(page.analysis).is_free, "matrix.linked_nodes")
    yield from formulas(lines, page.sentences(page.words("matrix.nodes"), linked))


def actions(page: Page) -> Iterator[Block]:
    lines = []
    for relation, letter in _actions(page).items() if page.analysis.unknowns else ():
        line = page.lines[SOLVED_FORCE[relation.about.component], relation.place]
        numbers = page.pen.in_numbers(line)
        lines.append(page.ending_in(line, letter, *([numbers] if width(numbers) < 5 * SHORT else [])))
    yield from formulas(lines, page.say("matrix.actions"))


def matrix_form(page: Page) -> Iterator[Block]:
    (F, K, D), held = map(Letter, "FKD"), Letter("F", sup="0")
    if page.analysis.unknowns:
        loads, clamped = (stack(map(page.value, page.lines.of(each))) for each in (LOAD_PART, HELD_PART))
        is_loaded = any(line.value for line in page.lines.of(HELD_PART))
        right = whole_matrix(page) * stack(page.analysis.letters.values()) + (clamped if is_loaded else ZERO)
        yield from formulas([Display(equal(loads, right))], page.say("matrix.form", equation=equal(F, K * D + held)))
        yield page.say("matrix.inverse", equation=equal(D, Letter("K", sup="−1") * (F - held)))
