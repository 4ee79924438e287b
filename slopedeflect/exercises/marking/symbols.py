"""Whether a formula that is right at the sample values is right at others too."""

from collections.abc import Iterator

import sympy

from ...algebra.field import Expr
from ...analysis.analysis import Analysis, in_floats
from ...errors import ModelError
from ...model.samples import STIFFNESS_ROLES
from ..dice import Dice
from ..problem import Problem
from .claims import Choice, Claim, Reading, Script
from .walk import Walk

POINTS = 3  # at which a formula is compared, beside the sample values


class OtherValues:
    """The problem at other values of its symbols. One that an answer leaves out is taken to have been put in."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self._points = problem, dict[frozenset[Expr], list[Analysis]]()

    def holds(self, claim: Claim, walk: Walk) -> bool:
        problem, answer, choice, misfit = (
            self.problem,
            claim.answer,
            walk.reading.choice,
            walk.misfit(claim, walk.truth),
        )
        varied = {s for s in answer.expr.free_symbols if s in problem.model.roles and "variant" not in problem.exercise}
        symbols = frozenset({*varied, *problem.open_symbols})
        # A rigidity is far from any number that could be taken for it, and a settlement's terms have it put in.
        are_rigidities = all(problem.model.roles[s] in STIFFNESS_ROLES and problem.values[s] > 10 for s in symbols)
        is_plain = not walk.reading.oddness and (choice.scale == 1 or answer.has_rigidity) and choice.stiffness == 1
        if (are_rigidities and len(symbols) < 2) or not is_plain or misfit > 1:
            return True
        if symbols not in self._points:
            self._points[symbols] = list(self._other_points(symbols))
        for point in self._points[symbols]:
            analysis = point if walk.analysis is problem.analysis else in_floats(point.loading, walk.analysis.options)
            there = Walk(Reading(Script([answer], point), analysis, Choice(meanings=choice.meanings)), walk.tolerance)
            if there.misfit(there.claims[0], there.truth) > 1 + misfit:
                return False
        return True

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


def _order(analysis: Analysis) -> list[list[int]]:
    """The stations at which each load stands."""
    return [[bar.stations[at] for load in bar.loads for at in load.positions] for bar in analysis.loading.bars.values()]
