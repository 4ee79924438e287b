"""One pass through a calculation: each line is worked, compared with the student's, and carried on as they have it."""

from __future__ import annotations

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field
from itertools import islice
from typing import TYPE_CHECKING, Any

from ...algebra.grid import Grid
from ...algebra.linear import Linear, as_form
from ...calculation.lines import Calculation, Key, Line
from ...calculation.terms import Given, Term
from ...errors import ModelError
from ...methods.slope_deflection import SWAY_EQUATION
from .claims import Claim
from .gaps import NEGLIGIBLE, UNRELATED, Gap, between, of_equation, with_mixture

if TYPE_CHECKING:
    from .walk import Walk

HOPELESS = 5.0  # margins


@dataclass
class Trace:
    """One pass. `worked` has each line as it follows from those before, and `lines` as it was then carried on."""

    worked: dict[Key, Line] = field(default_factory=dict)
    lines: dict[Key, Line] = field(default_factory=dict)
    gaps: dict[Claim, Gap] = field(default_factory=dict)
    replaced: Mapping[Key, Any] = field(default_factory=dict)
    follows: bool = True  # whether the student's lines are carried on


class Pass:
    """One pass from the first line to the last."""

    def __init__(
        self,
        walk: Walk,
        replaced: Mapping[Key, Any],
        base: Trace | None,
        follows: bool,
        shaken: Callable[[Any], Any] | None,
        wanted: Claim | None,
    ) -> None:
        self.walk, self.follows, self.shaken = walk, follows, shaken or (lambda value: value)
        own = walk.calculation.lines
        start = base or Trace(own, own, dict.fromkeys(walk.claims, UNRELATED))
        trace = self.trace = Trace(
            dict(start.worked), dict(start.lines), dict(start.gaps), {**start.replaced, **replaced}, follows
        )
        self.start, self.is_first, self.done = start, base is None, dict[Term, Term]()
        self.changed, self.wanted = set[Key](), wanted
        touched, (last_equation, last_unknown) = set[Key](), walk.last
        for key, line in islice(
            own.items(), 0 if self.is_first else min(map(walk.order.__getitem__, replaced), default=0), None
        ):
            is_stale = key in replaced or (key not in trace.replaced and not self.changed.isdisjoint(walk.inputs[key]))
            if is_stale:
                trace.worked[key] = line.with_term(Given(replaced[key])) if key in replaced else self._reworked(line)
            if is_stale or self.is_first:
                touched.add(key)
                self._carry(
                    key,
                    trace.worked[key].value,
                    bool(shaken) and key in walk.main_lines,
                )
                for claim in walk.at.get(key, ()):
                    self._line(claim)
            if key == last_equation and not touched.isdisjoint(walk.equations):
                self._equations(touched)
                is_stale = True
            if key == last_unknown and not touched.isdisjoint(walk.unknowns.values()):
                self._unknowns()
            if is_stale and self._is_hopeless():
                return
        for claim in walk.peaks:
            if claim.own is not None and not touched.isdisjoint(walk.keys_of(claim)):
                whole = walk.analysis.with_lines(Calculation(trace.lines, walk.calculation.steps, []))
                trace.gaps[claim] = self._of_value(claim, claim.own.constant, claim.answer.quantity.value(whole))

    def _is_hopeless(self) -> bool:
        """Whether the claim that this pass should mend has been compared, and is far out."""
        claim = self.wanted
        if not claim or self.trace.gaps[claim] is self.start.gaps[claim]:
            return False
        self.wanted = claim if self.walk.misfit(claim, self.trace) > HOPELESS else None
        return bool(self.wanted)

    def _again(self, term: Term) -> Term:
        if isinstance(term, Line):
            return self.trace.lines.get(term.key, term)
        if term not in self.done:
            self.done[term] = term.reworked(self._again)
        return self.done[term]

    def _reworked(self, line: Line) -> Line:
        try:
            return line.reworked(self._again)
        except (ModelError, ArithmeticError):  # as with a stiffness of zero, or one equation given twice
            return line

    def _carry(self, key: Key, value: Any, is_shaken: bool = False) -> None:
        """Go on with this value."""
        line, before = self.trace.worked[key], self.start.lines[key]
        if is_shaken or value is not line.value:
            line = line.with_term(Given(self.shaken(value) if is_shaken else value))
        if not self.is_first and _is_same(line.value, before.value):
            self.trace.lines[key] = before
            self.changed.discard(key)
        else:
            self.trace.lines[key] = line
            self.changed.update([key] if line is not before else ())

    def _given(self, claim: Claim) -> Linear:
        assert claim.own is not None
        return self.walk.in_our_terms(self.shaken(claim.own), self.trace.lines)

    def _of_value(self, claim: Claim, given: Any, expected: Any) -> Gap:
        largest = self.walk.largest(claim.answer.quantity.kind)
        is_zero = abs(expected) <= 1e-10 * largest
        return Gap(
            {None: float(given)},
            {None: float(expected)},
            max(NEGLIGIBLE * largest * is_zero, claim.slack / self.walk.tolerance),
        )

    def _line(self, claim: Claim) -> None:
        if claim.own is None:
            return
        expected, numbers = self.trace.worked[claim.key].value, self.walk.numbers
        if isinstance(expected, Grid):
            cells = {(expected.rows[i], expected.columns[j]): x for (i, j), x in self.shaken(claim.own).terms.items()}
            self.trace.gaps[claim] = Gap(cells, {place: float(expected.entries.get(place, 0)) for place in cells})
            mirrored = {place[::-1]: x for place, x in cells.items()} if expected.rows == expected.columns else {}
            given: Any = Grid(
                expected.rows, expected.columns, self.trace.lines[claim.key].value.entries | mirrored | cells
            )
        elif (given := self._given(claim)).terms or as_form(expected).terms:
            self.trace.gaps[claim] = between(numbers(given), numbers(as_form(expected)))
            given = given if isinstance(expected, Linear) else expected
        else:
            self.trace.gaps[claim] = self._of_value(claim, given := given.constant, as_form(expected).constant)
        if self.follows:
            self._carry(claim.key, given)

    def _equations(self, touched: Collection[Key]) -> None:
        walk, trace = self.walk, self.trace
        ours = {key: walk.numbers(trace.worked[key].value) for key in walk.equations} if walk.slots else {}
        for claim, slot in sorted(walk.slots.items(), key=lambda item: item[0] is not self.wanted):
            others = {key: x for key, x in ours.items() if key != slot}
            alike = [key for key in others if key.quantity is slot.quantity is SWAY_EQUATION]
            if claim.own is None or not (
                claim.answer.is_in_moments or trace.gaps[claim].mixed or any(x in touched for x in (slot, *alike))
            ):
                continue
            given = self._given(claim)
            gap = of_equation(walk.numbers(given), ours[slot], [others[key] for key in alike])
            may_mix = len(alike) < len(others) and len(given.terms) > 1 and claim not in walk.unmixed
            if may_mix and max(gap.misfits(walk.tolerance, {}), default=0) > 1:
                gap = with_mixture(gap, walk.numbers(given), ours[slot], list(others.values()))
            trace.gaps[claim] = gap
            if self._is_hopeless():
                return
            if self.follows and given.terms:
                self._carry(slot, given)

    def _unknowns(self) -> None:
        """Each value fixes one unknown that is still open. One that earlier values fix must follow from those."""
        walk, trace = self.walk, self.trace
        solved = {key: trace.worked[line].value for key, line in walk.unknowns.items()}
        fixed: dict[Any, Linear] = {}
        for claim in walk.of_unknowns:
            assert claim.measure and claim.own is not None
            given, rest = self.shaken(claim.own.constant), claim.measure.substituted(fixed)
            open_ = [
                key
                for key, part in rest.terms.items()
                if abs(part) > 1e-9 * max(map(abs, claim.measure.terms.values()))
            ]
            trace.gaps[claim] = self._of_value(claim, given, (claim.measure if open_ else rest).at(solved))
            if open_ and self.follows:
                key = open_[-1]
                own = {key: Linear({key: 1.0}, 0.0) - (rest - given) / rest.terms[key]}
                own[key].terms.pop(key, None)
                fixed = {other: form.substituted(own) for other, form in fixed.items()} | own
        for key, form in fixed.items():
            self._carry(walk.unknowns[key], form.at(solved))


def _is_same(first: Any, second: Any) -> bool:
    if isinstance(first, Linear) and isinstance(second, Linear):
        return bool(first.constant == second.constant and first.terms == second.terms)
    return bool(first == second)
