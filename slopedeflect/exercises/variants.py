"""Choosing variants that are distinct, stable and of equal work. The seed alone fixes the order of the candidates."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass, fields, is_dataclass
from itertools import chain, islice
from math import prod
from typing import Any, cast

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..frame import Frame, model_of
from .dice import Dice
from .problem import Problem
from .roundness import RoundLoads, combination, is_round
from .template import Layout

MOST_VARIANTS = 2000
MOST_DRAWS = 200_000
PATIENCE = 1500  # candidates in a row that give nothing, after which the search ends
JURY = 40  # the commonest number of unknowns among this many first candidates is required of all
ZERO, SMALL = 1e-9, 0.02  # of the largest result of the same kind


@dataclass(frozen=True)
class Candidate:
    """A frame that could be a variant, with what is needed to compare it with the others."""

    frame: Frame
    unknowns: int
    data: Hashable  # equal for two candidates that are the same problem
    answers: tuple[str, ...]
    has_small_answer: bool  # which a student's ordinary rounding would put outside the tolerance


def candidate(problem: Problem) -> Candidate:
    model, analysis = problem.model, problem.analysis
    return Candidate(
        problem.frame,
        len(analysis.linkage.unknowns),
        _in_numbers((model.nodes, model.bars, model.supports, model.loads, model.combinations), model.samples),
        tuple(f"{problem.key(each).number:.5g}" for each in problem.asked),
        any(abs(each.value(analysis)) < SMALL * each.size(analysis) for each in problem.asked),
    )


def _in_numbers(part: Any, values: Mapping[Expr, Expr]) -> Hashable:
    """Any part of a model, with the values put in."""
    if isinstance(part, sympy.Expr):
        return cast(Hashable, part.xreplace(values))
    if isinstance(part, Mapping) or is_dataclass(part):
        own = part if isinstance(part, Mapping) else {f.name: getattr(part, f.name) for f in fields(part) if f.compare}
        return _in_numbers(tuple(own.items()), values)
    return tuple(_in_numbers(each, values) for each in part) if isinstance(part, tuple) else part


class Search:
    """Draws frames from the layouts until enough are fit to be variants, and counts why the others were not."""

    def __init__(self, layouts: Sequence[Layout], seed: str, round_answers: bool) -> None:
        self._layouts, self._seed, self._round = layouts, seed, round_answers
        self._refused: Counter[str] = Counter()
        self._idle, self._exhausted = 0, False  # frames tried since the last useful one; whether none is left

    def choose(self, count: int, taken: Sequence[Candidate] = ()) -> list[Candidate]:
        """Candidates whose answers repeat, or have a small one among them, serve only when the others run out."""
        if count + len(taken) > MOST_VARIANTS:
            raise ModelError(f"A set holds at most {MOST_VARIANTS} variants. Make several sets, with different seeds.")
        sound = self._sound()
        jury = list(taken) or list(islice(sound, JURY))
        unknowns = Counter(each.unknowns for each in jury).most_common(1)[0][0] if jury else 0
        data, answers = {each.data for each in taken}, {each.answers for each in taken}
        chosen: list[Candidate] = []
        reserve: list[Candidate] = []
        for each in chain([] if taken else jury, sound):
            if each.unknowns != unknowns:
                self._refused[f"The number of unknowns is not {unknowns}, as it is in most."] += 1
            elif each.data in data:
                self._refused["The set has the same problem already."] += 1
            elif each.has_small_answer or each.answers in answers:
                data.add(each.data)
                reserve.append(each)
                if len(chosen) + len(reserve) <= count:  # it is needed, so the search has made progress
                    self._idle = 0
            else:
                data.add(each.data)
                answers.add(each.answers)
                chosen.append(each)
                self._idle = 0
            if len(chosen) == count:
                return chosen
        if len(chosen) + len(reserve) < count:
            raise self._too_few(len(chosen) + len(reserve), count, bool(taken))
        return [*chosen, *reserve][:count]

    def _draws(self) -> Iterator[tuple[int, dict[Expr, Expr]]]:
        """Each layout is as likely as any other, however many values it has."""
        dice = Dice(self._seed)
        orders = {
            i: Dice(self._seed, i).shuffled(prod(map(len, layout.vary.values())))
            for i, layout in enumerate(self._layouts)
        }
        left = list(orders)
        while left:
            i = left[dice.below(len(left))]
            if (index := next(orders[i], None)) is None:
                left.remove(i)
            else:
                yield i, combination(self._layouts[i].vary, index)
        self._exhausted = True

    def _sound(self) -> Iterator[Candidate]:
        screens = [RoundLoads(layout, Dice(self._seed, "round", i)) for i, layout in enumerate(self._layouts)]
        for i, values in islice(self._draws(), MOST_DRAWS):
            if self._idle > PATIENCE:
                return
            layout, screen = self._layouts[i], screens[i]
            try:
                if self._round:
                    values = self._with_round_answers(screen, values)
                _require(layout, values)
                self._idle += 1
                frame = layout.frame(values)
                _require(layout, dict(model_of(frame).samples))
                problem = Problem(frame)
            except ModelError as error:
                self._refused[error.faults[0]] += 1
                continue
            if fault := self._unfairness(problem):
                self._refused[fault] += 1
            else:
                yield candidate(problem)

    def _with_round_answers(self, screen: RoundLoads, values: dict[Expr, Expr]) -> dict[Expr, Expr]:
        screened = screen.frames_screened
        found = screen.instead_of(values)
        self._idle += screen.frames_screened - screened
        if found is None:
            raise ModelError("The answers are not round.")
        return found

    def _unfairness(self, problem: Problem) -> str:
        analysis = problem.analysis
        for each in problem.asked:
            if abs(each.value(analysis)) <= ZERO * each.size(analysis):
                return f"{each.name} is zero."
        if self._round and not all(is_round(problem.key(each).number, each.kind) for each in problem.asked):
            return "The answers are not round."
        return ""

    def _too_few(self, found: int, count: int, late: bool) -> ModelError:
        variants = f"{found} {'more ' * late}variant{'s' * (found != 1)}"
        lead = f"The template can give only {variants}" if self._exhausted else f"The search found only {variants}"
        causes = "".join(f"\n  {times} left out: {cause}" for cause, times in self._refused.most_common(4))
        return ModelError(f"{lead}, not {count}. Ask for fewer, or add values under [exercise.vary].{causes}")


def _require(layout: Layout, values: dict[Expr, Expr]) -> None:
    for requirement in layout.require:
        if requirement.is_broken(values):
            raise ModelError(f'"{requirement.text}" does not hold.')
