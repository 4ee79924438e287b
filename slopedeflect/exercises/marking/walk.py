"""Going through a calculation with a script in hand. Each line is worked from the student's own earlier lines."""

import random
from collections import defaultdict
from collections.abc import Callable, Mapping
from functools import cache, cached_property, partial
from itertools import permutations
from math import inf, prod, sqrt
from typing import Any

from ...algebra.grid import Grid
from ...algebra.least_squares import closest
from ...algebra.linear import Linear, as_form
from ...calculation import quantities as q
from ...calculation.lines import Key, Line
from ...methods.moment_distribution import BALANCE, FACTOR
from ...methods.slope_deflection import SWAY_EQUATION
from ..askable import PEAK, largest_of_kind
from ..problem import TOLERANCE
from .answers import Answer
from .claims import Claim, Reading
from .gaps import ROUNDING, Numbers
from .one_pass import Pass, Trace

# Rounding to three digits moves a number by 0.13% in the root mean square. The margin is about four times that.
ROUNDED_BY = 0.005
TRIALS = 16
WIDEST = 0.08  # of the largest result of its kind: no rounding excuses more
_ALWAYS_WRITTEN = (q.STIFFNESS, q.FIXED_END, q.CHORD, q.EQUATION)
_DATA = (q.LOAD, q.RESOLVED, q.LENGTH, q.RIGIDITY)


class Walk:
    """The lines that lead to a reading's claims, and any number of passes through them."""

    def __init__(self, reading: Reading, tolerance: float) -> None:
        self.reading, self.tolerance, self.analysis = reading, tolerance, reading.analysis
        analysis, every = self.analysis, reading.analysis.lines
        self.unknowns = {key: unknown.line for key, unknown in analysis.unknowns.items()}
        self.equations = [unknown.equation for unknown in analysis.unknowns.values()]
        self.largest = cache(partial(largest_of_kind, analysis))
        self.unmixed: set[Claim] = set()  # equations that are known to be no mixtures
        self._sizes = {key: self._size(key) for key in self.unknowns}
        self.slots = self._slots()
        self.of_unknowns = sorted(
            (c for c in reading.claims if c.measure), key=lambda c: c.key not in self.unknowns.values()
        )
        self.at: dict[Key, list[Claim]] = defaultdict(list)
        for claim in reading.claims:
            if not (claim.measure or claim.answer.quantity.is_equation) and claim.key in every.lines:
                self.at[claim.key].append(claim)
        self.peaks = [claim for claim in reading.claims if claim.key.quantity is PEAK]
        wanted = [*self.at, *self.equations, *self.unknowns.values()]
        # Results that come through these, unshown, could have gone wrong in many ways.
        first_balances = (x for x in every.of(BALANCE, mark=None) if x.value and x.mark.rpartition(".")[2] == "1")
        self.crux = {*self.equations, *(line.key for line in first_balances)}
        self.calculation = every if self.peaks else every.leading_to(*(every[key] for key in wanted))
        self.inputs = {line.key: [each.key for each in line.inputs] for line in self.calculation}
        self.order = {key: i for i, key in enumerate(self.inputs)}
        self.last = [
            max(keys, key=self.order.__getitem__, default=None) for keys in (self.equations, self.unknowns.values())
        ]
        self.claims = sorted(reading.claims, key=self._position)
        self.rounding: dict[Answer, Numbers] = {}  # margins, where `spreads` has been asked

    def _size(self, key: Any) -> float:
        """A typical value of an unknown, so that terms of different kinds can be compared."""
        analysis, kind = self.analysis, self.analysis.unknowns[key].kind
        if kind in ("rotation", "translation"):
            return (self.largest("rotation") or 1.0) * analysis.structure.unit(key)
        return self.largest(kind) or 1.0

    def _position(self, claim: Claim) -> float:
        """A claim about a line that the calculation lacks stands with the others of its kind."""
        key = self.last[1] if claim.measure else self.slots.get(claim, claim.key)
        if key not in self.order:
            key = (
                self.last[claim.key.quantity is q.SWAY]
                if claim.key.quantity.head in ("joint", "sway", "Delta")
                else None
            )
        return self.order[key] if key else len(self.order)

    def numbers(self, form: Linear) -> Numbers:
        return {None: float(form.constant), **{x: float(v) * self._sizes.get(x, 1.0) for x, v in form.terms.items()}}

    def _slots(self) -> dict[Claim, Key]:
        """Which of our equations each of the student's stands for. They may number the sways in their own way."""
        claims = [claim for claim in self.reading.claims if claim.answer.quantity.is_equation]
        slots = {claim: claim.key for claim in claims if claim.key in self.equations}
        loose = [
            c for c in claims if c.key.quantity is SWAY_EQUATION or (self.analysis.linkage.mirror and c not in slots)
        ]
        free = [key for key in self.equations if key not in {slots[c] for c in slots if c not in loose}]
        free = [key for key in free if any(key.quantity is claim.key.quantity for claim in loose)]
        if not loose or not len(loose) <= len(free) <= 6:
            return slots
        lines = self.analysis.lines.lines
        ours = {key: self.numbers(lines[key].value) for key in free}
        keys, shares = [None, *self.unknowns], {}
        for claim in loose:
            given = self.numbers(self.in_our_terms(claim.own or Linear({}, 0.0), lines))
            found = closest(
                [[x.get(key, 0.0) for key in keys] for x in ours.values()], [given.get(key, 0.0) for key in keys]
            )
            sizes = [abs(share) * max(map(abs, x.values())) for share, x in zip(found, ours.values())]
            shares[claim] = {
                key: size / (max(sizes) or 1) + 0.01 * (key == claim.key) for key, size in zip(free, sizes)
            }
        best = max(
            permutations(free, len(loose)),
            key=lambda keys: prod(shares[c][key] * (1 + 4 * (key == c.key)) for c, key in zip(loose, keys)),
        )
        return slots | dict(zip(loose, best))

    def in_our_terms(self, own: Linear, lines: Mapping[Key, Line]) -> Linear:
        form = own.substituted(self.reading.meanings)
        moments = {}
        for key in (key for key in form.terms if isinstance(key, Key)):
            every = self.analysis.lines.lines
            equation = Key(q.EQUATION, key.place) if Key(q.EQUATION, key.place) in every else key
            moments[key] = as_form((lines.get(equation) or every[equation]).value)
        return form.substituted(moments)

    @cached_property
    def given(self) -> set[Key]:
        """The lines that the student wrote."""
        fixed = [key for claim in self.of_unknowns if claim.measure for key in claim.measure.terms]
        unknowns = fixed if len(set(fixed)) <= len(self.of_unknowns) else []
        return {*self.at, *self.slots.values(), *(self.unknowns[key] for key in unknowns)}

    def keys_of(self, claim: Claim) -> list[Key]:
        """The lines that a claim is about."""
        if claim.measure:
            return [self.unknowns[key] for key in claim.measure.terms]
        if claim.key.quantity is PEAK:
            return [Key(q.MOMENT, end) for end in claim.key.place.ends]
        return [key for key in [self.slots.get(claim, claim.key)] if key in self.inputs]

    @cached_property
    def main_lines(self) -> set[Key]:
        """Those that a student would write down: results, equations, and what a later step uses."""
        steps = self.calculation.steps
        used = {each for key, inputs in self.inputs.items() for each in inputs if steps[each] != steps[key]}
        found = used | {line.key for line in self.calculation if line.is_result or line.quantity in _ALWAYS_WRITTEN}
        kept = {key for key in found if key.quantity not in _DATA and (not key.mark or key.quantity.is_result)}
        kept |= {key for key in self.inputs if key.quantity.is_entry}
        if self.analysis.lines.of(FACTOR):  # a table starts from the stiffnesses of the ends, and needs no k
            kept = {key for key in kept if not key.quantity.written}
        return {key for key in kept if key.quantity.head != "move"} | self.given | set(self.equations)

    def run(
        self,
        replaced: Mapping[Key, Any] = {},
        base: Trace | None = None,
        *,
        follows: bool = True,
        shaken: Callable[[Any], Any] | None = None,
        wanted: Claim | None = None,
    ) -> Trace:
        """With these lines `replaced` too. Only what that changes in `base` is worked again.

        Unless it `follows`, the student's lines are only compared. `shaken` stands for their rounding.
        The pass is broken off as soon as a `wanted` claim proves far out.
        """
        return Pass(self, replaced, base, follows, shaken, wanted).trace

    @cached_property
    def plain(self) -> Trace:
        return self.run()

    @cached_property
    def truth(self) -> Trace:
        return self.run(follows=False)

    def misfit(self, claim: Claim, trace: Trace) -> float:
        """1 is the edge of the margin."""
        gap = trace.gaps[claim]
        misfit = max(self.misfits(claim, trace), default=0.0)
        if misfit > 1 and gap.mixed:
            return min(misfit, max(gap.mixed.misfits(ROUNDING * self.tolerance, {}), default=0.0))
        return misfit

    def misfits(self, claim: Claim, trace: Trace) -> list[float]:
        gap, tolerance = trace.gaps[claim], self.tolerance * (1 + 1e-9)
        rounding = self.rounding.get(claim.answer, {})
        if rounding and len(gap.expected) > 1 and gap.size < (size := self.plain.gaps[claim].size):
            rounding = {key: each * gap.size / size for key, each in rounding.items()}
        misfits = gap.misfits(tolerance, rounding)
        # After a slip, the student's own lines may cancel far more than the right ones do.
        if not trace.follows and max(misfits, default=0) <= 1 < max(gap.misfits(tolerance, {}), default=0):
            return gap.misfits(tolerance, self._spreads_of_truth[claim.answer])
        return misfits

    @cached_property
    def _spreads_of_truth(self) -> dict[Answer, Numbers]:
        return self.spreads(follows=False)

    def astray(self, trace: Trace) -> list[Claim]:
        return [claim for claim in self.claims if not self.misfit(claim, trace) <= 1]

    def failing(self, trace: Trace) -> list[Claim]:
        """The claims that are neither right nor follow."""
        return [claim for claim in self.astray(trace) if not self.misfit(claim, self.truth) <= 1]

    def spreads(self, follows: bool = True) -> dict[Answer, Numbers]:
        """How far each line moves when every line before it is rounded. It is far only where terms cancel."""
        dice, size = random.Random(0), ROUNDED_BY * min(1.0, self.tolerance / TOLERANCE)

        def shaken(value: Any) -> Any:
            if isinstance(value, Linear):
                return Linear({key: shaken(each) for key, each in value.terms.items()}, shaken(value.constant))
            return value if isinstance(value, Grid) else value * (1 + (0.01 if dice.random() < 0.5 else -0.01) * size)

        squares: dict[Answer, Numbers] = {claim.answer: defaultdict(float) for claim in self.claims}
        before = {claim: gap.errors() for claim, gap in (self.plain if follows else self.truth).gaps.items()}
        for _ in range(TRIALS):
            for claim, gap in self.run(follows=follows, shaken=shaken).gaps.items():
                for key, error in gap.errors().items() if _is_by_hand(claim.answer) else ():
                    squares[claim.answer][key] += ((error - before[claim].get(key, 0.0)) / 0.01) ** 2 / TRIALS
        most = {
            c.answer: WIDEST * c.answer.is_result * self.largest(c.answer.quantity.kind) or inf for c in self.claims
        }
        return {
            answer: {key: min(sqrt(x), most[answer]) for key, x in each.items()} for answer, each in squares.items()
        }


def _is_by_hand(answer: Answer) -> bool:
    """A value of many digits did not come from rounded lines that are not shown."""
    return not answer.expr.is_Rational or float(f"{float(answer.expr):.7g}") == float(answer.expr)
