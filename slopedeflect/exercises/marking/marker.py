"""Marking one student's answers to one problem."""

import copy
import math
import re
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from statistics import fmean
from typing import Any

from ...analysis.analysis import Analysis
from ...errors import ModelError
from ...frame import Frame
from ...methods.force import REDUNDANT
from ...methods.protocol import Options
from ...methods.slope_deflection import JOINT
from ...model.samples import STIFFNESS_ROLES
from ...solution import Solution, request_of
from ...worked.language import Language, language
from ..askable import Askable
from ..further import Further
from ..problem import TOLERANCE, Problem, read_tolerance
from .answers import MOST_ANSWERS, Answer, as_written, is_blank, read_answer
from .claims import Claim
from .feedback import Feedback, Mark, Page
from .findings import Verdict, verdict_on
from .judging import Judgement
from .messages import Teller
from .names import Names
from .own_terms import as_read
from .revealing import revealed
from .symbols import OtherValues
from .tables import CLAPEYRON, with_rows_spread

FOLLOW_THROUGH = 0.5  # the credit for a step that is right given an earlier wrong one
UNIT_SLIPS = (1e3, 1e-3, 1e6, 1e-6)
_IN_NO_STEP = ("sign_convention", "units")  # so nothing is carried on from them


def marker_for(source: object, tolerance: object, notation: str | None, lang: str, case: str | None = None) -> "Marker":
    if isinstance(source, Solution):
        request = request_of(source)
        problem = Problem(
            source.frame, notation=notation or source.notation, axial=request.axial, case=case or request.case
        )
        options = Options(request.method, redundants=request.redundants)
    elif isinstance(source, Frame):
        problem = Problem(copy.copy(source), notation=notation, case=case)
        options = Options(problem.method)
    else:
        raise ModelError("check takes a frame or a solution. For a model file, write sd.check(sd.load(path), answers).")
    wanted = problem.exercise.get("tolerance", TOLERANCE) if tolerance is None else tolerance
    return Marker(problem, read_tolerance(wanted), language(lang), options)


class Marker:
    """It marks any number of students' answers to one problem. `options` has the method that they were set."""

    def __init__(self, problem: Problem, tolerance: float, words: Language, options: Options) -> None:
        self.problem, self.tolerance, self.words, self.options = problem, tolerance, words, options
        self._other_values = OtherValues(problem)

    def mark(
        self,
        entries: Mapping[str, Any],
        *,
        reveal: bool = False,
        lenient: bool = False,
        located: Callable[[str], str] = str,
    ) -> Feedback:
        """An entry that cannot be read earns nothing. If none can be, that is refused, unless it is `lenient`."""
        entries = with_rows_spread(entries) if isinstance(entries, Mapping) else {}
        if not 0 < len(entries) <= MOST_ANSWERS:
            raise ModelError(
                f'Give between 1 and {MOST_ANSWERS} answers, each under its name, as in "M(BC,B)" = -12.3.'
            )
        names, entries = self._names_for(dict(entries))
        answers, blanks, faults = self._read(names, entries)
        faults = {name: located(fault) for name, fault in faults.items()}
        if faults and not (answers or lenient):
            raise ModelError(*faults.values())
        every, answers = answers, [each for each in answers if not isinstance(each.quantity, Further)]
        words, judged = self.words, Judgement(self.problem, names, answers, self.tolerance)
        roles = self.problem.model.roles
        teller = Teller(judged.walk, words, all(roles[each] in STIFFNESS_ROLES for each in self.problem.open_symbols))
        verdicts = [verdict_on(each, teller) for each in judged.explanations]
        said = self._said(judged, verdicts)
        marks, hints = {}, {}
        for answer in answers:
            shown = revealed(self.problem, judged.walk, answer, words) if reveal and said[answer] != "right" else ""
            hints[answer.name] = hint = f"{words.text(f'marking.{said[answer]}')} {shown}".rstrip()
            own = [verdict for verdict, each in zip(verdicts, judged.explanations) if answer in each.mended] or verdicts
            is_told = own and (own[0].mistake or (own[0].findings and len(answers) > 1))
            text = f"{hint} {own[0].advice}" if is_told and answer not in judged.right else hint
            credit = {"right": 1.0, "follows": FOLLOW_THROUGH}.get(said[answer], 0.0)
            marks[answer.name] = Mark(credit == 1, credit, text)
        for answer in (each for each in every if each not in answers):
            key = self._by_its_value(answer)
            shown = revealed(self.problem, judged.walk, answer, words) if reveal and key != "right" else ""
            hints[answer.name] = f"{words.text(f'marking.{key}')} {shown}".rstrip()
            marks[answer.name] = Mark(key == "right", float(key == "right"), hints[answer.name])
        results = {each.key: marks[each.name].credit for each in every if each.is_result}
        for name, quantity in blanks.items():
            hints[name] = (
                words.text("marking.unreadable", why=faults[name]) if name in faults else words.text("marking.blank")
            )
            hints[name] += (
                f" {revealed(self.problem, judged.walk, Answer(name, quantity), words)}" if reveal and quantity else ""
            )
            marks[name] = Mark(False, 0.0, hints[name])
        asked = {each.name: results.get(each.key, 0.0) for each in self.problem.asked}
        texts = {name: as_written(raw) for name, raw in entries.items() if not is_blank(raw)}
        page = Page(
            words.code,
            self.problem.model,
            texts,
            hints,
            _first_lines(judged, verdicts),
            dict(_places(verdicts, judged.walk.analysis)),
            asked,
            tuple(faults.values()),
        )
        return Feedback(
            fmean(asked.values() or [each.credit for each in marks.values()]),
            marks,
            verdicts[0].mistake if len(verdicts) == 1 else None,
            self._first_wrong_step(judged, verdicts),
            " ".join(verdict.advice for verdict in verdicts),
            [finding for verdict in verdicts for finding in verdict.findings],
            as_read(judged.read_as, teller),
            page,
        )

    def _said(self, judged: Judgement, verdicts: Sequence[Verdict]) -> dict[Answer, str]:
        """The key of what is said of each answer."""
        walk, following = judged.walk, set(judged.following)
        for explanation, verdict in zip(judged.explanations, verdicts):
            if verdict.findings and explanation.trials and verdict.mistake not in _IN_NO_STEP:
                slip = explanation.trials[0].slip
                own = (slip.step, explanation.first.step)
                following |= {answer for answer in explanation.mended if answer.step not in own}
        said = {}
        for claim in walk.claims:
            if claim.answer not in judged.right:
                said[claim.answer] = "follows" if claim.answer in following else self._hint(judged, claim)
            elif self._other_values.holds(claim, walk):
                said[claim.answer] = "right"
            else:
                said[claim.answer] = "follows" if verdicts and walk.misfit(claim, walk.plain) <= 1 else "special"
        return said

    def _hint(self, judged: Judgement, claim: Claim) -> str:
        """What one answer shows by itself."""
        if not claim.answer.is_result or claim.answer.cells:
            return "wrong_equation"
        gap = judged.walk.truth.gaps[claim]
        is_k = claim.answer.quantity.head == "k" and judged.walk.reading.choice.stiffness == 1
        return self._by_ratio(gap.given.get(None, 0.0), gap.expected.get(None, 0.0)) or "wrong" + "_k" * is_k

    def _by_ratio(self, given: float, expected: float) -> str:
        for key, factors, margin in (("sign", (-1,), 1), ("scale", UNIT_SLIPS, 1), ("near", (1,), 3)):
            if any(abs(given / (expected or math.inf) / factor - 1) <= margin * self.tolerance for factor in factors):
                return key
        return ""

    def _by_its_value(self, answer: Answer) -> str:
        """Of an ordinate, or of an envelope's value."""
        quantity, analysis = answer.quantity, self.problem.analysis
        assert isinstance(quantity, Further)
        given, expected = float(answer.expr.xreplace(self.problem.values)), quantity.value(analysis)

        def fits(value: float) -> bool:
            return abs(given - value) <= self.tolerance * abs(value) + 1e-6 * quantity.size(analysis)

        if fits(expected):
            return "right"
        return (
            "unpatterned"
            if any(map(fits, quantity.unpatterned(analysis)))
            else self._by_ratio(given, expected) or "wrong"
        )

    def _first_wrong_step(self, judged: Judgement, verdicts: Sequence[Verdict]) -> str | None:
        """That of the first wrong line, where the slip is in no step, or only that line speaks for an earlier one."""
        for verdict, explanation in zip(verdicts, judged.explanations):
            is_guess = not verdict.step or (len(explanation.mended) == 1 and not verdict.mistake)
            is_shown = verdict.step == "convention" or (is_guess and not explanation.is_hidden)
            return explanation.first.step if is_shown else verdict.step
        return None

    def _names_for(self, entries: dict[str, Any]) -> tuple[Names, dict[str, Any]]:
        """An entry such as X1 = "Ry(B)" is no answer. It says what the student's redundant is."""
        names, chosen = Names(self.problem, self.options), {}
        for name, raw in list(entries.items()):
            named = names.get(name) if isinstance(raw, str) else None
            force, _, value = str(raw).partition("=")
            if named and named.quantity.key.quantity in REDUNDANT.values() and (own := names.get(force)):
                chosen[named.quantity.key.place] = own.quantity.name
                entries = {key: value if key == name else x for key, x in entries.items() if key != name or value}
        if chosen:
            return Names(self.problem, Options("force", redundants=tuple(chosen[x] for x in sorted(chosen)))), entries
        return Names(self.problem, Options(CLAPEYRON)) if self._has_three_moments(names, entries) else names, entries

    def _has_three_moments(self, names: Names, entries: Mapping[str, Any]) -> bool:
        """By its names, or by the moment M_B in the equation of a node B."""
        for named, raw in ((names.get(name), str(raw)) for name, raw in entries.items()):
            node = named.quantity.key.place if named and named.quantity.key.quantity is JOINT else ""
            if (named and named.method == CLAPEYRON) or (node and re.search(rf"M_?\{{?{re.escape(node)}\b", raw)):
                return True
        return False

    def _read(
        self, names: Names, entries: Mapping[str, Any]
    ) -> tuple[list[Answer], dict[str, Askable | None], dict[str, str]]:
        """The answers; the names that have none, with those asked for but left out; and the faults, by name."""
        answers: list[Answer] = []
        blanks: dict[str, Askable | None] = {}
        faults = {}
        for name, raw in entries.items():
            blanks[name] = None
            try:
                blanks[name] = names[name].quantity
                if not is_blank(raw):
                    answers.append(self._answer(read_answer(names, name, raw), answers))
                    del blanks[name]
            except ModelError as error:
                faults[name] = f"{name}: {error}" if blanks[name] else str(error)
        given = {*(each.key for each in answers if each.is_result), *(each.key for each in blanks.values() if each)}
        for quantity in (each for each in self.problem.asked if each.key not in given):
            blanks[quantity.name + " =" * (quantity.name in entries)] = quantity  # its name may hold its equation
        return answers, blanks, faults

    def _answer(self, answer: Answer, earlier: Sequence[Answer]) -> Answer:
        """Two values for one thing would be a bet on both. EIθ beside θ, or K beside k, are two things."""

        def what(each: Answer) -> object:
            return each.key, each.is_result or each.name, set(each.cells), each.name.startswith(("EI", "K"))

        if twins := [each.name for each in earlier if what(each) == what(answer) and each.expr != answer.expr]:
            raise ModelError(f"it is the same quantity as {twins[0]}. Give it once.")
        asked = next((each for each in self.problem.asked if each.key == answer.key), None)
        if asked and "variant" in self.problem.exercise and answer.expr.is_number:  # the box says × 1/EI
            return replace(answer, expr=answer.expr * self.problem.key(asked).factor, has_rigidity=True)
        return answer


def _first_lines(judged: Judgement, verdicts: Sequence[Verdict]) -> dict[str, list[int]]:
    """By the name of the first answer that shows it, the number of each finding."""
    names = [x.first.name for x, verdict in zip(judged.explanations, verdicts) for _ in verdict.findings]
    return {name: [i for i, each in enumerate(names, 1) if each == name] for name in names}


def _places(verdicts: Sequence[Verdict], analysis: Analysis) -> Iterator[tuple[int, tuple[str, str, complex]]]:
    sways = {analysis.unknowns[key].tag: key for key in analysis.linkage.sways if key in analysis.unknowns}
    for i, (kind, finding) in enumerate((pair for x in verdicts for pair in zip(x.kinds, x.findings)), 1):
        if kind == "sway" and (key := sways.get(finding.where or "")):
            yield i, ("", key.node, {"x": 1, "y": 1j}.get(key.component, 0) * analysis.unknowns[key].sign)
        elif finding.where and (kind == "bar" or finding.where in analysis.model.nodes):
            yield i, (finding.where, "", 0j) if kind == "bar" else ("", finding.where, 0j)
