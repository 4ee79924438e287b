"""Which slips explain a script best. Each is made on purpose, and judged by how many failing claims it mends."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, NamedTuple

from ...algebra.grid import Grid
from ...algebra.linear import as_form
from ...calculation import quantities as q
from ...calculation.lines import Key
from .answers import Answer
from .changes import Change
from .claims import Claim
from .fitting import Fitting
from .one_pass import Trace
from .slips import Slip, Slips, carried_into_sways, place_of
from .walk import Walk

# A cost is minus the logarithm of a likelihood. Misfits are in margins.
UNEXPLAINED = 9.0  # the cost of a claim that still fails
ANOTHER_SLIP = 6.0  # of each slip, when readings are compared
FINEST = 0.06  # the misfit that four digits leave, below which a better fit means nothing
ANY_VALUE = 60.0  # the misfit of a number that is simply wrong
MOST_SLIPS = 6
PATIENCE = 350  # slips times lines, after which a slip is looked for only in the line that fails
MOST_BARS = 30  # in a larger frame no one works by hand, and each trial takes long


class Trial(NamedTuple):
    """A slip that explains a failing claim, and those that are `left` failing."""

    slip: Slip
    cost: float
    walk: Walk
    trace: Trace
    left: frozenset[Answer]


class Explanation(NamedTuple):
    """Of the `first` answer that fails and those that are `mended` with it: the `trials` that fit, the best first."""

    first: Answer
    mended: frozenset[Answer]
    trials: list[Trial]
    is_hidden: bool  # whether the student shows neither the equations nor the unknowns that it comes from


class Search:
    """Through one reading of a script. `rivals` gives the readings in which the whole of it is amiss.

    They take long to make, so other frames are asked for only where no slip in a line that is shown explains all.
    """

    def __init__(self, walk: Walk, rivals: Callable[[bool], Iterator[tuple[Slip, Walk]]]) -> None:
        self.walk, self.trace, self.explanations = walk, walk.plain, list[Explanation]()
        self.right = {claim.answer for claim in walk.claims if walk.misfit(claim, walk.truth) <= 1}
        self.cost, self.settled = walk.reading.oddness, set[Answer]()
        while self._look() and len(self.explanations) < MOST_SLIPS:
            trials = list(self._trials())
            is_plain = not self.is_hidden and any(x.slip.keys[0] in walk.given and not x.left for x in trials)
            trials += self._rivals(rivals(not is_plain)) if not self.explanations else ()
            self._take(sorted(trials, key=lambda trial: trial.cost))
        self.cost += UNEXPLAINED * len(self.failing)

    def _look(self) -> bool:
        """Find the first claim that fails, and the lines in which its slip may be."""
        walk = self.walk
        self.astray = {claim.answer for claim in walk.astray(self.trace)}
        self.failing = self.astray - self.right - self.settled
        if not self.failing:
            return False
        self.first = next(claim for claim in walk.claims if claim.answer in self.failing)
        behind = {claim: self._behind(claim) for claim in walk.claims}
        self.suspects, self.reach = behind[self.first], set().union(*behind.values())
        self.is_hidden = self.first.answer.is_result and not (self.suspects - walk.given).isdisjoint(walk.crux)
        shared = self.suspects & walk.main_lines
        self.kin = {claim.answer for claim in walk.claims if not shared.isdisjoint(behind[claim])}
        return True

    def _behind(self, claim: Claim) -> set[Key]:
        """Its own line, and those that lead to it without the student's showing them."""
        walk = self.walk
        waiting = list(walk.unknowns.values()) if claim.measure else walk.keys_of(claim)
        if waiting and waiting[0].quantity.head == "sway":  # it may be the sum of several
            waiting = [key for key in walk.equations if key.quantity is waiting[0].quantity]
        # An equation that is left in end moments shows nothing of what they hold.
        shown = walk.given - {slot for each, slot in walk.slots.items() if each.answer.is_in_moments}
        shown |= walk.main_lines if claim.answer.is_in_moments else set()
        found, own = set(waiting), list(waiting)
        while waiting:
            inputs = [key for key in walk.inputs[waiting.pop()] if key not in found and key not in shown]
            found.update(inputs)
            waiting += inputs
        return found - (walk.given - shown - set(own))

    def _take(self, trials: list[Trial]) -> None:
        first, best = self.first.answer, next(iter(trials), None)
        mended = self.failing - best.left if best else self.failing & {first, *self.kin}
        self.explanations.append(Explanation(first, frozenset(mended), trials, self.is_hidden))
        self.settled |= mended
        self.cost += ANOTHER_SLIP + _oddness(best) if best else UNEXPLAINED * len(mended)
        if best:
            self.walk, self.trace = best.walk, best.trace

    def _trials(self) -> Iterator[Trial]:
        walk, first = self.walk, self.first
        if len(walk.analysis.model.bars) > MOST_BARS or len(self.explanations) * len(walk.inputs) > PATIENCE:
            self.suspects &= set(walk.keys_of(first))
        slips = Slips(walk, self.trace, self.suspects, self.reach, self.is_hidden)
        claims = [x for x in walk.claims if x.answer not in self.astray - self.failing]
        fitting = Fitting(walk, self.trace, first, [x for x in claims if x.answer in self.kin or not self.is_hidden])
        can_sift = self.is_hidden and all(x.answer.is_result for x in fitting.claims)
        # It is moments about the point where leaning legs meet that mix the joints into a sway equation.
        walk.unmixed |= set() if any(member.is_sloping for member in walk.analysis.linkage.members) else {first}
        tried: dict[tuple[str, str | None], list[Trace]] = {}

        def trials(slip: Slip) -> Iterator[Trial]:
            sways = [key for key in walk.equations if key.quantity.head == "sway" and slip.step == "chords"]
            if can_sift and not fitting.could_explain(
                [*(slip.values or slip.free[0]), *slip.keys, *sways], slip.values
            ):
                return
            values = fitting.fitted(slip) if slip.free else slip.values
            if values and (name := _fingerprint(values), slip.mistake) not in tried:
                tried[name, slip.mistake] = self._made(replace(slip, values=values), first)
            for trace in tried[name, slip.mistake] if values else ():
                yield from self._judged(slip, walk, trace)

        for trial in (trial for slip in slips.indefinite(not first.answer.is_result) for trial in trials(slip)):
            walk.unmixed |= {first} if max(walk.misfits(first, trial.trace), default=0) <= 1 else set()
            yield trial
        yield from (trial for slip in slips.definite() for trial in trials(slip))
        yield from () if self.is_hidden else self._as_it_stands()

    def _made(self, slip: Slip, wanted: Claim | None) -> list[Trace]:
        walk, is_carried = self.walk, any(key.quantity is q.CHORD for key in slip.values)
        trace = walk.run(slip.values, self.trace, wanted=None if is_carried else wanted)
        return [
            trace,
            *(walk.run(values, trace, wanted=wanted) for values in carried_into_sways(walk, slip, trace)),
        ]

    def _as_it_stands(self) -> Iterator[Trial]:
        """The line itself is wrong, in more ways than one."""
        walk, claim = self.walk, self.first
        keys = walk.keys_of(claim)
        if not keys or claim.own is None or claim.key.quantity.head == "Mmax":
            is_unknown = claim.answer.quantity.is_equation or claim.key.quantity in (q.SWAY, q.CHORD)
            where = place_of(walk, claim.key) or (claim.key.place if claim.answer.quantity.is_equation else None)
            slip = Slip(claim.answer.step, where, None, 1.0, [claim.key])
            if is_unknown and not keys:
                slip = replace(slip, step="unknowns", cause="extra", change=Change("no_such"))
            yield Trial(
                slip,
                UNEXPLAINED * (len(self.failing) + 0.5),
                walk,
                self.trace,
                frozenset(self.failing - {claim.answer}),
            )
            return
        lines = list(walk.unknowns.values()) if claim.measure else keys
        values = {key: self.trace.lines[key].value for key in lines}
        cause = "arithmetic" if claim.measure else None
        slip = Slip(walk.calculation.steps[keys[-1]], place_of(walk, keys[-1]), cause, 1.0, keys[-1:], values=values)
        for trace in self._made(slip, None):
            left = frozenset(self._left(walk, trace) - {claim.answer})
            yield Trial(slip, UNEXPLAINED * (len(left) + 1), walk, trace, left)

    def _rivals(self, rivals: Iterator[tuple[Slip, Walk]]) -> Iterator[Trial]:
        for slip, walk in rivals:
            walk.rounding = self.walk.rounding
            for trial in self._judged(slip, walk, walk.plain):
                if 3 * len(trial.left) < len(self.failing):
                    yield trial._replace(cost=trial.cost + max(walk.reading.oddness - self.walk.reading.oddness, 0))

    def _left(self, walk: Walk, trace: Trace) -> set[Answer]:
        """The answers that still fail, and those that a slip would spoil."""
        changed = (
            x
            for x in walk.claims
            if walk is not self.walk or trace.gaps[x] is not self.trace.gaps[x] or x.answer in self.failing
        )
        return {x.answer for x in changed if not self._misfit(walk, x, trace) <= 1} - (self.astray - self.failing)

    def _misfit(self, walk: Walk, claim: Claim, trace: Trace) -> float:
        """A slip that makes all moments large makes their rounding large too."""
        misfit, gap = walk.misfit(claim, trace), trace.gaps[claim]
        if misfit > 1 and self.is_hidden and claim.key.quantity is q.MOMENT:
            largest = max((abs(x.own.constant) for x in walk.claims if x.key.quantity is q.MOMENT and x.own), default=0)
            return min(misfit, abs(gap.errors().get(None, math.inf)) / (0.3 * walk.tolerance * largest or 1e-300))
        return misfit

    def _judged(self, slip: Slip, walk: Walk, trace: Trace) -> Iterator[Trial]:
        first = next(claim for claim in walk.claims if claim.answer is self.first.answer)
        if not self._misfit(walk, first, trace) <= 1:
            return
        left = self._left(walk, trace)
        if len(left) >= len(self.failing) or (self.is_hidden and 6 * len(left & self.kin) > len(self.kin)):
            return
        mended = [claim for claim in walk.claims if claim.answer in self.failing - left]
        misfits = [min(x, 1.0) for claim in mended for x in walk.misfits(claim, trace)]
        # The answers' errors of rounding go together, so many count for no more than four.
        count, freedom = len(misfits), len(slip.free)
        noise = math.sqrt(sum(x**2 for x in misfits) / max(count - freedom, 1))
        fit = max(min(count, 4) - freedom, 0) * math.log(max(noise, FINEST)) + freedom * math.log(ANY_VALUE)
        is_mixed = any(max(walk.misfits(claim, trace), default=0) > 1 and trace.gaps[claim].mixed for claim in mended)
        cost = fit - math.log(slip.weight) + UNEXPLAINED * len(left) + (UNEXPLAINED - 1) * is_mixed
        yield Trial(slip, cost, walk, trace, frozenset(left))


def _oddness(trial: Trial) -> float:
    slip = trial.slip
    return -math.log(slip.weight) + (0.0 if slip.change else 2.0 * len(slip.free) or 4.0)


def _fingerprint(values: Mapping[Key, Any]) -> str:
    def numbers(value: Any) -> Mapping[Any, Any]:
        return value.entries if isinstance(value, Grid) else {None: as_form(value).constant, **as_form(value).terms}

    return repr(
        [
            (id(key.quantity), key[1:], [(x, f"{float(v) + 0.0:.8g}") for x, v in numbers(each).items()])
            for key, each in values.items()
        ]
    )
