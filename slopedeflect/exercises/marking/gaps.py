"""How far a student's value is from the one that is expected, number by number."""

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from ...algebra.least_squares import closest

Numbers: TypeAlias = dict[Any, float]  # of a line, made comparable: its terms by their unknowns, its constant by None

NEGLIGIBLE = 0.02  # of the largest of its kind: the size of which the tolerance is taken for a zero
ROUNDING = 0.7  # of the tolerance: what is left to an equation that is a mixture, and so is judged by one sum alone
MIXED = 0.05  # of an equation: the least that counts as adding others to it


class Gap(NamedTuple):
    """The numbers that were `given` and `expected`. An expected one counts as no smaller than `least`."""

    given: Numbers
    expected: Numbers
    least: float = 0.0
    mixed: "Gap | None" = None  # of an equation: its gap from any mixture of all the equations

    def errors(self) -> Numbers:
        return {key: self.given.get(key, 0.0) - self.expected.get(key, 0.0) for key in self.given | self.expected}

    @property
    def size(self) -> float:
        return _largest_term(self.expected)

    def misfits(self, tolerance: float, rounding: Mapping[Any, float]) -> list[float]:
        """Each error as a share of its margin."""
        return [
            abs(error)
            / (max(tolerance * max(abs(self.expected.get(key, 0.0)), self.least), rounding.get(key, 0.0)) or 1e-300)
            for key, error in self.errors().items()
        ]


UNRELATED = Gap({"anything": 1.0}, {})


def _largest_term(numbers: Numbers) -> float:
    return max((abs(x) for key, x in numbers.items() if key is not None), default=0.0) or abs(numbers.get(None, 0.0))


def between(given: Numbers, expected: Numbers) -> Gap:
    return Gap(given, expected, NEGLIGIBLE * _largest_term(expected))


def of_equation(given: Numbers, own: Numbers, others: Sequence[Numbers], say: float = 0.02) -> Gap:
    """The student's equation may be any multiple of `own`, with any multiples of the `others` added."""
    keys = list(dict.fromkeys(key for numbers in (given, own, *others) for key in numbers))
    largest = max(map(abs, given.values()), default=0.0)
    if not largest:
        return Gap({}, own) if any(own.values()) else Gap({}, {})
    if not any(own.values()):
        return UNRELATED
    # The coefficients tell the multiples. The constant is then judged by those, and has little `say` in them.
    least = 0.05 * _largest_term(given)
    weights = [(say if key is None else 1) / max(abs(given.get(key, 0.0)), least) for key in keys]
    target, *columns = ([w * x.get(key, 0.0) for w, key in zip(weights, keys)] for x in (own, given, *others))
    scale, *shares = closest(columns, target)
    size = max(map(abs, own.values()))
    if others and not 1e-6 * size < abs(scale) * largest < 30 * size:  # it has next to none of its own
        return of_equation(given, own, [])
    # A trace of another equation would change only the constant, and so could excuse any.
    used = [x for c, x in zip(shares, others) if abs(c) * _largest_term(x) > NEGLIGIBLE * _largest_term(own)]
    if len(used) < len(others) and say < 1:
        return of_equation(given, own, used)
    expected = {key: own.get(key, 0.0) - sum(c * x.get(key, 0.0) for c, x in zip(shares, others)) for key in keys}
    return between({key: scale * given.get(key, 0.0) for key in keys}, expected)


def with_mixture(gap: Gap, given: Numbers, own: Numbers, others: Sequence[Numbers]) -> Gap:
    """Any equation that the solution satisfies is some mixture. One that hardly mixes at all has a slip."""
    mixed = of_equation(given, own, others, say=1.0)
    change = max((abs(x - gap.expected.get(key, 0.0)) for key, x in mixed.expected.items()), default=0.0)
    return gap._replace(mixed=mixed) if change > MIXED * max(map(abs, gap.expected.values()), default=0.0) else gap
