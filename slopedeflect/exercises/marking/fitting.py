"""How far some lines would have to change to give the student's answers, and whether any change in them could."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import sqrt
from typing import Any

from ...algebra.grid import Grid
from ...algebra.least_squares import closest
from ...calculation import quantities as q
from ...calculation.lines import Key
from ...methods.moment_distribution import FACTOR
from .claims import Claim
from .one_pass import Trace
from .slips import Slip
from .walk import Walk

NUDGE = 1e-4


class Fitting:
    """To some `claims`, of which `first` fails. All changes are made to one `trace`."""

    def __init__(self, walk: Walk, trace: Trace, first: Claim, claims: Sequence[Claim]) -> None:
        self.walk, self.trace, self.first, self.claims = walk, trace, first, claims
        self._weights = self._weights_of(claims, trace)
        self._responses: dict[Key, list[float]] = {}
        self._gates: dict[frozenset[Key], tuple[Key, ...]] = {}
        self._solutions: dict[tuple[Key, ...], dict[Any, float] | None] = {}

    def fitted(self, slip: Slip) -> dict[Key, Any] | None:
        """The values of a free slip's lines. A stiffness or a ψ takes a few steps of Gauss and Newton's method."""
        walk, trace = self.walk, self.trace
        values = {key: trace.worked[key].value for way in slip.free for key in way}
        is_own = len(slip.free) == 1 and not self.first.measure and values.keys() & walk.keys_of(self.first)
        for step in range(4 if slip.keys[0].quantity in (q.STIFFNESS, q.CHORD, FACTOR) and not is_own else 1):
            trace = walk.run(values, self.trace) if step else trace
            nudged = [walk.run(_moved(values, [way], [NUDGE]), self.trace) for way in slip.free]
            moving = [c for c in self.claims if any(each.gaps[c][:2] != trace.gaps[c][:2] for each in nudged)]
            if self.first not in moving:
                return None
            weights = self._weights_of([self.first] if is_own else moving, trace)
            before, *after = (_errors(each, weights) for each in (trace, *nudged))
            shares = closest([[(a - b) / NUDGE for a, b in zip(each, before)] for each in after], [-x for x in before])
            values = _moved(values, slip.free, shares)
        return values

    def _weights_of(self, claims: Iterable[Claim], trace: Trace) -> dict[tuple[Claim, Any], float]:
        """One over each number's margin. That is taken from the student's number, as the expected one will change."""
        weights, tolerance = {}, self.walk.tolerance
        for claim in claims:
            gap, rounding = trace.gaps[claim], self.walk.rounding.get(claim.answer, {})
            least = max(gap.least, 0.02 * max(map(abs, gap.errors().values()), default=0.0), 1e-200)
            for key in gap.errors():
                weights[claim, key] = 1 / max(
                    tolerance * max(abs(gap.given.get(key, 0.0)), least), rounding.get(key, 0.0)
                )
        return weights

    def could_explain(self, keys: Collection[Key], values: Mapping[Key, Any] = {}) -> bool:
        """A quick test, for results alone. At the solution, any slip in an equation comes to a wrong constant.

        So a bar's slips only make its rotations unfit, and a joint's only unbalance it. That rules out most places.
        """
        gates = self._gates_of(frozenset(keys))
        if len(gates) >= len(self._weights) or any(isinstance(self.trace.worked[key].value, Grid) for key in gates):
            return True
        if gates not in self._solutions:
            self._solutions[gates] = self._solution(gates)
        solution = self._solutions[gates]
        if solution is None or len(gates) > 2 or not values or not values.keys() <= set(self.walk.equations):
            return solution is not None
        terms = ([form.constant, *(x * solution[key] for key, x in form.terms.items())] for form in values.values())
        return all(abs(sum(each)) <= 3 * self.walk.tolerance * sum(map(abs, each)) for each in terms)

    def _gates_of(self, keys: frozenset[Key]) -> tuple[Key, ...]:
        """The first equations, unknowns and answers that rest on these lines."""
        if keys not in self._gates:
            walk, open_, gates = self.walk, set[Key](), []
            ends = {*walk.given, *walk.equations, *walk.unknowns.values()}
            for key, inputs in walk.inputs.items():
                if key in keys or not open_.isdisjoint(inputs):
                    gates.append(key) if key in ends or key.quantity is q.EQUATION else open_.add(key)
            self._gates[keys] = tuple(gates)
        return self._gates[keys]

    def _solution(self, gates: Sequence[Key]) -> dict[Any, float] | None:
        """The unknowns, if other constants in these lines give the answers."""
        walk, worked, before = self.walk, self.trace.worked, _errors(self.trace, self._weights)
        for key in (key for key in gates if key not in self._responses):
            after = _errors(walk.run({key: worked[key].value + 1.0}, self.trace), self._weights)
            self._responses[key] = [a - b for a, b in zip(after, before)]
        shares = closest([self._responses[key] for key in gates], [-x for x in before])
        rest = [
            x + sum(share * self._responses[key][i] for key, share in zip(gates, shares)) for i, x in enumerate(before)
        ]
        if sqrt(sum(x**2 for x in rest) / len(rest)) > 1.5:
            return None
        if len(gates) > 2 or not set(gates) <= set(walk.equations):
            return {}
        trace = walk.run({key: worked[key].value + share for key, share in zip(gates, shares)}, self.trace)
        return {key: trace.worked[line].value for key, line in walk.unknowns.items()}


def _errors(trace: Trace, weights: Mapping[tuple[Claim, Any], float]) -> list[float]:
    gaps = trace.gaps
    return [(gaps[c].given.get(key, 0.0) - gaps[c].expected.get(key, 0.0)) * x for (c, key), x in weights.items()]


def _moved(values: Mapping[Key, Any], ways: Collection[Mapping[Key, Any]], shares: Sequence[float]) -> dict[Key, Any]:
    moved = dict(values)
    for way, share in zip(ways, shares):
        for key, part in way.items():
            if isinstance(part, Grid):
                moved[key] += Grid(part.rows, part.columns, {place: x * share for place, x in part.entries.items()})
            else:
                moved[key] = moved[key] + part * share
    return moved
