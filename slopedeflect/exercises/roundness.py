"""The search for round answers. Answers are linear in the loads, so a few solves of one frame screen all its loads."""

from collections.abc import Mapping
from itertools import islice
from math import prod

from ..algebra.field import Expr
from ..errors import ModelError
from ..frame import model_of
from ..model.samples import LOAD_ROLES
from .dice import Dice
from .problem import Problem
from .template import Layout

NOT_LINEAR = ("Mmax", "min", "max")  # in the loads
MOST_SCREENED = 2000  # sets of loads on one frame


def is_round(number: float, kind: str) -> bool:
    """Exact in four significant digits; a force or a moment also in one decimal."""
    rounded = float(f"{round(number, 1) if kind in ('force', 'moment') else number:.4g}")
    return abs(rounded - number) <= 1e-9 * abs(number)


def _added(*terms: float) -> float:
    """A clean zero where they cancel: else the last bit of a float would decide which variants a seed gives."""
    return sum(terms) if abs(sum(terms)) > 1e-9 * max(map(abs, terms)) else 0.0


def combination(vary: Mapping[Expr, tuple[Expr, ...]], index: int) -> dict[Expr, Expr]:
    values = {}
    for symbol, choices in vary.items():
        index, place = divmod(index, len(choices))
        values[symbol] = choices[place]
    return values


class RoundLoads:
    """Proposes, for the frames of one layout, loads that give round answers."""

    def __init__(self, layout: Layout, dice: Dice) -> None:
        self._layout, self._dice = layout, dice
        self._loads: dict[Expr, tuple[Expr, ...]] | None = None
        self._untried: dict[tuple[Expr, ...], list[dict[Expr, Expr]]] = {}

    @property
    def frames_screened(self) -> int:
        return len(self._untried)

    def instead_of(self, values: dict[Expr, Expr]) -> dict[Expr, Expr] | None:
        """The same frame with loads not yet proposed that promise round answers, if there are any."""
        vary = self._layout.vary
        if self._loads is None:
            roles = model_of(self._layout.frame(values)).roles
            in_numbers = (s for s, choices in vary.items() if all(each.is_number for each in choices))
            self._loads = {s: vary[s] for s in in_numbers if roles.get(s) in LOAD_ROLES and len(vary[s]) > 1}
        frame = tuple(value for symbol, value in values.items() if symbol not in self._loads)
        if frame not in self._untried:
            try:
                self._untried[frame] = self._screened(values, self._loads)
            except ModelError:
                return values  # the search refuses this frame itself, and counts the cause
        return {**values, **self._untried[frame].pop()} if self._untried[frame] else None

    def _screened(self, values: dict[Expr, Expr], loads: dict[Expr, tuple[Expr, ...]]) -> list[dict[Expr, Expr]]:
        def answers(changed: Mapping[Expr, Expr]) -> list[tuple[float, str]]:
            problem = Problem(self._layout.frame({**values, **changed}))
            return [(problem.key(each).number, each.kind) for each in problem.asked if each.head not in NOT_LINEAR]

        base, shifts = answers({}), {}
        for symbol, choices in loads.items():
            other = next(each for each in choices if each != values[symbol])
            rates = [(b - a) / float(other - values[symbol]) for (a, _), (b, _) in zip(base, answers({symbol: other}))]
            shifts[symbol] = {each: [rate * float(each - values[symbol]) for rate in rates] for each in choices}
        indices = islice(self._dice.shuffled(prod(map(len, loads.values()))), MOST_SCREENED)
        return [
            trial
            for trial in (combination(loads, index) for index in indices)
            if all(
                is_round(_added(number, *(shifts[s][value][i] for s, value in trial.items())), kind)
                for i, (number, kind) in enumerate(base)
            )
        ]
