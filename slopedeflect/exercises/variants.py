"""Choosing variants that are distinct, stable and of equal work. The seed alone fixes the order of the candidates."""

import hashlib
from collections import Counter
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import fields, is_dataclass
from itertools import chain, islice
from math import prod
from typing import Any, NamedTuple

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..frame import Frame, model_of, tables_of
from .dice import Dice
from .problem import Problem
from .record import Settings
from .roundness import RoundLoads, combination, is_round
from .template import Layout

MOST_VARIANTS = 2000
MOST_DRAWS = 200_000
PATIENCE = 1500  # candidates in a row that give nothing, after which the search ends
JURY = 40  # the commonest number of unknowns among this many first candidates is required of all
ZERO, SMALL = 1e-9, 0.02  # of the largest result of the same kind


class Traits(NamedTuple):
    """What a variant is compared with the others by."""

    unknowns: int
    data: str  # equal for two that are the same problem
    answers: str
    draw: int  # its number among the draws, or 0 where that is not known


class Candidate(NamedTuple):
    """A frame that could be a variant."""

    frame: Frame
    traits: Traits
    has_small_answer: bool  # which a student's ordinary rounding would put outside the tolerance


def candidate(problem: Problem, draw: int = 0) -> Candidate:
    model, analysis = problem.model, problem.analysis
    parts = model.nodes, model.bars, model.supports, tuple(model.loads), model.combinations
    data = _in_numbers(parts, model.samples)
    answers = " ".join(f"{problem.key(each).number:.5g}" for each in problem.asked)
    return Candidate(
        problem.frame,
        Traits(len(analysis.linkage.unknowns), hashlib.sha256(data.encode()).hexdigest()[:24], answers, draw),
        any(abs(each.value(analysis)) < SMALL * each.size(analysis) for each in problem.asked),
    )


def as_variant(frame: Frame, number: int, settings: Settings) -> dict[str, Any]:
    """Its tables, with all that marking needs to know."""
    exercise = {**tables_of(frame)["exercise"], "variant": number, "tolerance": settings.tolerance}
    exercise |= {"method": settings.method} if settings.method != Settings.method else {}
    return {**tables_of(frame), "exercise": exercise}


def _in_numbers(part: Any, values: Mapping[Expr, Expr]) -> str:
    """Any part of a model as text, with the values put in."""
    if isinstance(part, sympy.Expr):
        value = part.xreplace(values)
        return f"{value.p}/{value.q}" if value.is_Rational else str(value)
    if isinstance(part, Mapping) or is_dataclass(part):
        own = part if isinstance(part, Mapping) else {f.name: getattr(part, f.name) for f in fields(part) if f.compare}
        return _in_numbers(tuple(own.items()), values)
    if isinstance(part, (tuple, frozenset)):
        texts = [_in_numbers(each, values) for each in part]
        return f"({','.join(texts if isinstance(part, tuple) else sorted(texts))})"
    return repr(part)


class Search:
    """Draws frames from the layouts until enough are fit to be variants, and counts why the others were not."""

    def __init__(
        self,
        layouts: Sequence[Layout],
        seed: str,
        round_answers: bool,
        progress: Callable[[int], object] = lambda chosen: None,
    ) -> None:
        self._layouts, self._seed, self._round, self._progress = layouts, seed, round_answers, progress
        self._refused: Counter[str] = Counter()
        self._idle, self._exhausted = 0, False  # frames tried since the last useful one; whether none is left

    def choose(self, count: int, taken: Sequence[Traits] = (), jurors: int = JURY) -> list[Candidate]:
        """Candidates whose answers repeat, or have a small one among them, serve only when the others run out."""
        if count + len(taken) > MOST_VARIANTS:
            raise ModelError(f"A set holds at most {MOST_VARIANTS} variants. Make several sets, with different seeds.")
        last = max((each.draw for each in taken), default=0)
        chosen, reserve = self._after(last, count, taken, jurors)
        if last and len(chosen) < count:  # some that were passed over may be needed now
            chosen, reserve = self._after(0, count, taken, jurors)
        if len(chosen) + len(reserve) < count:
            raise self._too_few(len(chosen) + len(reserve), count, bool(taken))
        return [*chosen, *reserve][:count]

    def _after(
        self, draw: int, count: int, taken: Sequence[Traits], jurors: int
    ) -> tuple[list[Candidate], list[Candidate]]:
        """Those that are fit, and the reserve."""
        self._refused, self._idle, self._exhausted = Counter(), 0, False
        sound = self._sound(draw)
        jury = [] if taken else list(islice(sound, jurors))
        counts = Counter(each.unknowns for each in taken or [each.traits for each in jury])
        unknowns = counts.most_common(1)[0][0] if counts else 0
        data, answers = {each.data for each in taken}, {each.answers for each in taken}
        chosen, reserve = list[Candidate](), list[Candidate]()
        for each in chain(jury, sound):
            if each.traits.unknowns != unknowns:
                self._refused[f"The number of unknowns is not {unknowns}, as it is in most."] += 1
            elif each.traits.data in data:
                self._refused["The set has the same problem already."] += 1
            elif each.has_small_answer or each.traits.answers in answers:
                data.add(each.traits.data)
                reserve.append(each)
                if len(chosen) + len(reserve) <= count:  # it is needed, so the search has made progress
                    self._idle = 0
            else:
                data.add(each.traits.data)
                answers.add(each.traits.answers)
                chosen.append(each)
                self._idle = 0
                self._progress(len(chosen))
            if len(chosen) == count:
                break
        return chosen, reserve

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

    def _sound(self, after: int) -> Iterator[Candidate]:
        screens = [RoundLoads(layout, Dice(self._seed, "round", i)) for i, layout in enumerate(self._layouts)]
        for draw, (i, values) in islice(enumerate(self._draws(), 1), after, MOST_DRAWS):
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
                yield candidate(problem, draw)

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
