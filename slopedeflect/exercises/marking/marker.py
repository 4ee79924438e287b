"""Marking one student's answers to one problem."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy

from ...algebra.field import Expr
from ...errors import ModelError
from ...frame import Frame
from ...results.view import View
from ...solution import Solution
from ...worked.language import Language, language
from ..dice import Dice
from ..problem import TOLERANCE, Problem, read_tolerance
from ..quantities import Quantity
from ..steps import STEPS
from .answers import MOST_ANSWERS, Answer, is_blank, read_answer
from .comparing import Calculation
from .diagnosis import diagnosis, matching
from .feedback import Feedback, Mark
from .follow_through import following
from .mistakes import UNIT_SLIPS, Mistake, mistakes
from .revealing import revealed

FOLLOW_THROUGH = 0.5  # the credit for a step that is right given an earlier wrong one
POINTS = 3  # at which a formula is compared, beside the sample values


def marker_for(source: object, tolerance: object, notation: str | None, lang: str) -> "Marker":
    if isinstance(source, Solution):
        problem = Problem(source.frame, notation=notation or source.notation, axial=source._options.axial)
    elif isinstance(source, Frame):
        problem = Problem(copy.copy(source), notation=notation)
    else:
        raise ModelError("check takes a frame or a solution. For a model file, write sd.check(sd.load(path), answers).")
    wanted = problem.exercise.get("tolerance", TOLERANCE) if tolerance is None else tolerance
    return Marker(problem, read_tolerance(wanted), language(lang))


class Marker:
    def __init__(self, problem: Problem, tolerance: float, words: Language) -> None:
        self.problem, self.tolerance, self.words = problem, tolerance, words
        self.right = Calculation(problem.view)
        self._is_variant = "variant" in problem.exercise  # its sample values are its data
        self._points: dict[frozenset[Expr], list[View]] = {}

    @cached_property
    def _mistakes(self) -> list[Mistake]:
        return list(mistakes(self.problem.view))

    def mark(self, entries: Mapping[str, Any], *, reveal: bool = False, lenient: bool = False) -> Feedback:
        """With `lenient`, an answer that cannot be read is marked wrong instead of being refused."""
        if not isinstance(entries, Mapping) or not 0 < len(entries) <= MOST_ANSWERS:
            raise ModelError(
                f'Give between 1 and {MOST_ANSWERS} answers, each under its name, as in "M(BC,B)" = -12.3.'
            )
        answers, blanks, faults = self._read(entries)
        if any(each.form and each.form(self.problem.view) is None for each in _rotations_in(answers)):
            problem = Problem(self.problem.frame, **{**self.problem.options, "shortcuts": False})
            return Marker(problem, self.tolerance, self.words).mark(entries, reveal=reveal, lenient=lenient)
        if faults and not lenient:
            raise ModelError(*faults.values())

        words, tolerance = self.words, self.tolerance
        wrong = [each for each in answers if not self.right.agrees(each, tolerance)]
        special = [each for each in answers if each not in wrong and not self._holds_in_general(each)]
        found = matching(self._mistakes, answers, tolerance) if wrong else []
        diagnosed = diagnosis(found, words)
        first = min((each.step for each in (*wrong, *special)), key=STEPS.index, default=None)
        followed = following(self.problem.view, answers, wrong, tolerance) if wrong else set()
        if diagnosed.step and first:
            followed |= {each for each in wrong if STEPS.index(each.step) > STEPS.index(first)}

        marks, hints = {}, {}
        for each in answers:
            hint = "follows" if each in followed else "special" if each in special else "right"
            hint = self._hint(each) if each in wrong and each not in followed else hint
            hints[each.name] = words.text(f"marking.{hint}")
            if reveal and hint != "right":
                hints[each.name] += " " + revealed(self.problem, each, words)
            credit = 1.0 if hint == "right" else FOLLOW_THROUGH * (each in followed)
            text = f"{hints[each.name]} {diagnosed.text if each in wrong else ''}".rstrip()
            marks[each.name] = Mark(hint == "right", credit, text)
        results = {each.quantity: marks[each.name].credit for each in answers if each.is_result}
        for name, quantity in blanks.items():
            hints[name] = (
                words.text("marking.unreadable", why=faults[name]) if name in faults else words.text("marking.blank")
            )
            if reveal and quantity:
                hints[name] += " " + revealed(self.problem, Answer(name, quantity, sympy.S.Zero, {}), words)
            marks[name] = Mark(False, 0.0, hints[name])

        asked = {each.name: results.get(each, 0.0) for each in self.problem.asked}
        credits = list(asked.values()) or [each.credit for each in marks.values()]
        advice = diagnosed.text or (words.text("marking.no_match") if wrong else "")
        if first and not diagnosed.step:
            advice = f"{advice} {words.text('marking.first', title=words.text(f'titles.{first}'))}".strip()
        first = min(filter(None, (diagnosed.step, first)), key=STEPS.index, default=None)
        score, unreadable = sum(credits) / len(credits), tuple(faults.values())
        return Feedback(score, marks, diagnosed.mistake, first, advice, words.code, hints, asked, unreadable)

    def _read(self, entries: Mapping[str, Any]) -> tuple[list[Answer], dict[str, Quantity | None], dict[str, str]]:
        """The answers; the names that have none, with those asked for but left out; and the faults, by name."""
        answers: list[Answer] = []
        blanks: dict[str, Quantity | None] = {}
        faults = {}
        for name, raw in ((str(name), raw) for name, raw in entries.items()):
            blanks[name] = None
            try:
                blanks[name] = quantity = self.problem.quantities.named(name)
                if not is_blank(raw):
                    answers.append(self._answer(name, quantity, raw, answers))
                    del blanks[name]
            except ModelError as error:
                faults[name] = f"{name}: {error}" if blanks[name] else str(error)
        given = {*(each.quantity for each in answers if each.is_result), *blanks.values()}
        for quantity in (each for each in self.problem.asked if each not in given):
            blanks[quantity.name + " =" * (quantity.name in entries)] = quantity  # its name may hold its equation
        return answers, blanks, faults

    def _answer(self, name: str, quantity: Quantity, raw: object, earlier: Sequence[Answer]) -> Answer:
        answer = read_answer(self.problem, name, quantity, raw)
        if twins := [each.name for each in earlier if (each.quantity, each.step) == (quantity, answer.step)]:
            raise ModelError(f"it is the same quantity as {twins[0]}. Give it once.")
        if self._is_variant and answer.expr.is_number and quantity in self.problem.asked:
            return replace(answer, expr=answer.expr * self.problem.key(quantity).factor)  # the box says × 1/EI
        return answer

    def _holds_in_general(self, answer: Answer) -> bool:
        """A symbol that the answer leaves out is taken to have been put in: 65/EI is right where q = 10."""
        model = self.problem.model
        varied = {s for s in answer.expr.free_symbols if s in model.roles and not self._is_variant}
        symbols = frozenset({*varied, *self.problem.open_symbols})
        if symbols and symbols not in self._points:
            self._points[symbols] = list(self._other_points(symbols))
        return all(Calculation(view).agrees(answer, self.tolerance) for view in self._points.get(symbols, ()))

    def _other_points(self, symbols: frozenset[Expr]) -> Iterator[View]:
        """Rational values near enough to the samples that the loads keep their order and the unknowns their places."""
        problem, dice, found = self.problem, Dice("points"), 0
        for attempt in range(8 * POINTS):
            reach = 60 if attempt < 4 * POINTS else 6
            ratios = {s: sympy.Rational(101 + dice.below(2 * reach) - reach, 101) for s in sorted(symbols, key=str)}
            try:
                view = problem.solved_at({s: value * ratios.get(s, 1) for s, value in problem.values.items()})
            except ModelError:
                continue
            last_resort = attempt >= 7 * POINTS  # positions that coincide at the samples part at any other values
            if view.letters == problem.view.letters and (last_resort or _order(view) == _order(problem.view)):
                yield view
                if (found := found + 1) == POINTS:
                    return

    def _hint(self, answer: Answer) -> str:
        """What one answer shows by itself."""
        quantity, view, tolerance = answer.quantity, self.problem.view, self.tolerance
        if not answer.is_result:
            return "wrong_equation"
        if self.right.agrees(replace(answer, expr=-answer.expr), tolerance):
            return "sign"
        if any(Calculation(view, factors={quantity.kind: each}).agrees(answer, tolerance) for each in UNIT_SLIPS):
            return "scale"
        return "wrong_k" if quantity.head == "k" else "near" if self.right.agrees(answer, 3 * tolerance) else "wrong"


def _rotations_in(answers: Sequence[Answer]) -> list[Quantity]:
    """A student who keeps the rotation of a pinned end is working without the shortcuts."""
    return [each for answer in answers for each in answer.working.values() if each.head == "phi"]


def _order(view: View) -> list[list[int]]:
    """The stations at which each load stands."""
    spans = [span for member in view.structure.members.values() for span in member.spans.values()]
    return [[part for part in load if isinstance(part, int)] for span in spans for load in span.loads]
