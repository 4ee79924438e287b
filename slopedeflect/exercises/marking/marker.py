"""Marking one student's answers to one problem."""

import copy
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cached_property
from statistics import fmean
from typing import Any

import sympy

from ...algebra.field import Expr
from ...analysis.analysis import Analysis
from ...errors import ModelError
from ...frame import Frame
from ...solution import Solution, request_of
from ...worked.language import Language, language
from ..askable import Askable
from ..dice import Dice
from ..problem import TOLERANCE, Problem, read_tolerance
from ..steps import STEPS
from .answers import MOST_ANSWERS, Answer, is_blank, read_answer
from .comparing import Standard
from .diagnosis import Diagnosis, diagnosis, matching
from .feedback import Feedback, Mark
from .follow_through import following
from .mistakes import UNIT_SLIPS, Mistake, mistakes
from .revealing import revealed

FOLLOW_THROUGH = 0.5  # the credit for a step that is right given an earlier wrong one
POINTS = 3  # at which a formula is compared, beside the sample values


def marker_for(source: object, tolerance: object, notation: str | None, lang: str) -> "Marker":
    if isinstance(source, Solution):
        problem = Problem(source.frame, notation=notation or source.notation, axial=request_of(source).axial)
    elif isinstance(source, Frame):
        problem = Problem(copy.copy(source), notation=notation)
    else:
        raise ModelError("check takes a frame or a solution. For a model file, write sd.check(sd.load(path), answers).")
    wanted = problem.exercise.get("tolerance", TOLERANCE) if tolerance is None else tolerance
    return Marker(problem, read_tolerance(wanted), language(lang))


class Marker:
    """It marks any number of students' answers to one problem, and keeps the mistakes that it has tried."""

    def __init__(self, problem: Problem, tolerance: float, words: Language) -> None:
        self.problem, self.tolerance, self.words = problem, tolerance, words
        self.right = Standard(problem.analysis)
        self._is_variant = "variant" in problem.exercise  # its sample values are its data
        self._points: dict[frozenset[Expr], list[Analysis]] = {}

    @cached_property
    def _mistakes(self) -> list[Mistake]:
        return list(mistakes(self.problem.analysis))

    def mark(self, entries: Mapping[str, Any], *, reveal: bool = False, lenient: bool = False) -> Feedback:
        """With `lenient`, an answer that cannot be read is marked wrong instead of being refused."""
        if not isinstance(entries, Mapping) or not 0 < len(entries) <= MOST_ANSWERS:
            raise ModelError(
                f'Give between 1 and {MOST_ANSWERS} answers, each under its name, as in "M(BC,B)" = -12.3.'
            )
        answers, blanks, faults = self._read(entries)
        if any(each.form(self.problem.analysis) is None for each in _rotations_in(answers)):
            problem = Problem(self.problem.frame, **{**self.problem.options, "shortcuts": False})
            return Marker(problem, self.tolerance, self.words).mark(entries, reveal=reveal, lenient=lenient)
        if faults and not lenient:
            raise ModelError(*faults.values())

        words = self.words
        verdicts, diagnosed, first = self._judged(answers)
        marks, hints = {}, {}
        for each, verdict in verdicts.items():
            shown = revealed(self.problem, each, words) if reveal and verdict != "right" else ""
            hints[each.name] = f"{words.text(f'marking.{verdict}')} {shown}".rstrip()
            text = (
                hints[each.name] if verdict in ("right", "special") else f"{hints[each.name]} {diagnosed.text}".rstrip()
            )
            marks[each.name] = Mark(
                verdict == "right", {"right": 1.0, "follows": FOLLOW_THROUGH}.get(verdict, 0.0), text
            )
        results = {each.quantity: marks[each.name].credit for each in answers if each.is_result}
        for name, quantity in blanks.items():
            hints[name] = self._for_blank(name, quantity if reveal else None, faults.get(name))
            marks[name] = Mark(False, 0.0, hints[name])
        asked = {each.name: results.get(each, 0.0) for each in self.problem.asked}
        score, advice = (
            fmean(asked.values() or [each.credit for each in marks.values()]),
            self._advice(verdicts, diagnosed, first),
        )
        first = min(filter(None, (diagnosed.step, first)), key=STEPS.index, default=None)
        return Feedback(
            score, marks, diagnosed.mistake, first, advice, words.code, hints, asked, tuple(faults.values())
        )

    def _judged(self, answers: Sequence[Answer]) -> tuple[dict[Answer, str], Diagnosis, str | None]:
        """The key of what is said of each answer; the mistake that explains them; the first step with a wrong one."""
        wrong = [each for each in answers if not self.right.agrees(each, self.tolerance)]
        verdicts = {
            x: self._hint(x) if x in wrong else "right" if self._holds_in_general(x) else "special" for x in answers
        }
        first = min((each.step for each in answers if verdicts[each] != "right"), key=STEPS.index, default=None)
        if not (wrong and first):
            return verdicts, Diagnosis(), first
        diagnosed = diagnosis(matching(self._mistakes, answers, self.tolerance), self.words)
        followed = following(self.problem.analysis, answers, wrong, self.tolerance)
        followed |= {each for each in wrong if diagnosed.step and STEPS.index(each.step) > STEPS.index(first)}
        return verdicts | dict.fromkeys(followed, "follows"), diagnosed, first

    def _advice(self, verdicts: Mapping[Answer, str], diagnosed: Diagnosis, first: str | None) -> str:
        words, any_wrong = self.words, not set(verdicts.values()) <= {"right", "special"}
        advice = diagnosed.text or (words.text("marking.no_match") if any_wrong else "")
        where = words.text("marking.first", title=words.text(f"titles.{first}")) if first and not diagnosed.step else ""
        return f"{advice} {where}".strip()

    def _for_blank(self, name: str, to_reveal: Askable | None, fault: str | None) -> str:
        hint = self.words.text("marking.unreadable", why=fault) if fault else self.words.text("marking.blank")
        return (
            f"{hint} {revealed(self.problem, Answer(name, to_reveal, sympy.S.Zero, {}), self.words)}"
            if to_reveal
            else hint
        )

    def _read(self, entries: Mapping[str, Any]) -> tuple[list[Answer], dict[str, Askable | None], dict[str, str]]:
        """The answers; the names that have none, with those asked for but left out; and the faults, by name."""
        answers: list[Answer] = []
        blanks: dict[str, Askable | None] = {}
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

    def _answer(self, name: str, quantity: Askable, raw: object, earlier: Sequence[Answer]) -> Answer:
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
        return all(Standard(analysis).agrees(answer, self.tolerance) for analysis in self._points.get(symbols, ()))

    def _other_points(self, symbols: frozenset[Expr]) -> Iterator[Analysis]:
        """Rational values near enough to the samples that the loads keep their order and the unknowns their places."""
        problem, dice, found = self.problem, Dice("points"), 0
        for attempt in range(8 * POINTS):
            reach = 60 if attempt < 4 * POINTS else 6
            ratios = {s: sympy.Rational(101 + dice.below(2 * reach) - reach, 101) for s in sorted(symbols, key=str)}
            try:
                analysis = problem.solved_at({s: value * ratios.get(s, 1) for s, value in problem.values.items()})
            except ModelError:
                continue
            last_resort = attempt >= 7 * POINTS  # positions that coincide at the samples part at any other values
            if analysis.letters == problem.analysis.letters and (
                last_resort or _order(analysis) == _order(problem.analysis)
            ):
                yield analysis
                if (found := found + 1) == POINTS:
                    return

    def _hint(self, answer: Answer) -> str:
        """What one answer shows by itself."""
        quantity, analysis, tolerance = answer.quantity, self.problem.analysis, self.tolerance
        if not answer.is_result:
            return "wrong_equation"
        if self.right.agrees(replace(answer, expr=-answer.expr), tolerance):
            return "sign"
        if any(Standard(analysis, factors={quantity.kind: each}).agrees(answer, tolerance) for each in UNIT_SLIPS):
            return "scale"
        return "wrong_k" if quantity.head == "k" else "near" if self.right.agrees(answer, 3 * tolerance) else "wrong"


def _rotations_in(answers: Sequence[Answer]) -> list[Askable]:
    """A student who keeps the rotation of a pinned end is working without the shortcuts."""
    return [each for answer in answers for each in answer.working.values() if each.head == "phi"]


def _order(analysis: Analysis) -> list[list[int]]:
    """The stations at which each load stands."""
    return [[bar.stations[at] for load in bar.loads for at in load.positions] for bar in analysis.loading.bars.values()]
