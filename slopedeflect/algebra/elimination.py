"""Sparse Gaussian elimination of any set of linear conditions: what they fix, and what they leave free."""

import heapq
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any

from .field import Field
from .linear import Linear

THRESHOLD = 0.02  # a coefficient this much smaller than its neighbours would give a mode that moves far too much
REQUIRED = float("inf")  # the preference for an unknown that must stay free if it possibly can


@dataclass(frozen=True)
class Elimination:
    solved: dict[Any, Linear]  # each dependent unknown, in terms of the free ones
    conflicts: list[int]  # conditions that contradict the ones before them
    redundant: list[int]  # those, and the others that add nothing
    weakest: tuple[float, int]  # the least share of a condition that was new, and which one that was


def _reduce(row: Linear, steps: list[tuple[Any, Linear]], step_of: dict[Any, int]) -> None:
    """Take out of the row, in place, each unknown that an earlier step solved for, in the order of those steps."""
    waiting = sorted(step_of[key] for key in row.terms if key in step_of)
    while waiting:
        key, form = steps[heapq.heappop(waiting)]
        if key in row.terms:
            for other in form.terms:
                if other in step_of and other not in row.terms:
                    heapq.heappush(waiting, step_of[other])
            row.accumulate(form, row.terms.pop(key))


def eliminate(
    field: Field,
    conditions: Iterable[Linear],
    preference: Callable[[Any], float] = lambda key: 0,
    unit: Callable[[Any], float] = lambda key: 1.0,
    weak: float = 0.0,
) -> Elimination:
    """Solve `condition = 0` for the unknowns of least `preference`. `unit` is an unknown's typical size.

    A condition of which less than the share `weak` is new waits until the end, as a later one may say it firmly.
    """
    steps: list[tuple[Any, Linear]] = []
    step_of: dict[Any, int] = {}
    leftovers, weakest, largest_constant = [], (1.0, 0), 0.0

    def sizes(form: Linear) -> dict[Any, float]:
        return {key: abs(field.approx(value)) * unit(key) for key, value in form.terms.items()}

    queue = list(enumerate(conditions))
    for turn, (number, condition) in enumerate(queue):
        row = condition.copy()
        scale = max((size := sizes(row)).values(), default=0.0) or 1.0
        if not field.exact:
            largest_constant = max(largest_constant, abs(row.constant) / scale)
        if len(size) == 1 and not field.exact and (pivot := next(iter(size))) not in step_of and size[pivot]:
            step_of[pivot] = len(steps)
            steps.append((pivot, Linear({}, row.constant / -row.terms[pivot])))
            continue
        _reduce(row, steps, step_of)
        row.terms = {key: value for key, value in row.terms.items() if not field.is_zero(value, scale / unit(key))}
        if not row.terms:
            leftovers.append((number, row.constant, scale))
            continue
        size = sizes(row)
        if turn == number and max(size.values()) < weak * scale:
            queue.append((number, condition))
            continue
        weakest = min(weakest, (max(size.values()) / scale, number))
        candidates = [key for key in size if preference(key) != REQUIRED] or list(size)
        least = THRESHOLD * max(size[key] for key in candidates)
        pivot = min((key for key in candidates if size[key] >= least), key=preference)
        divisor = -row.terms.pop(pivot)
        step_of[pivot] = len(steps)
        steps.append(
            (pivot, Linear({key: value / divisor for key, value in row.terms.items()}, row.constant / divisor))
        )

    solved: dict[Any, Linear] = {}
    for key, form in reversed(steps):
        solved[key] = form.substituted(solved) if form.terms else form
    conflicts = [number for number, left, scale in leftovers if not field.is_zero(left, 100 * largest_constant * scale)]
    return Elimination(solved, conflicts, [number for number, _, _ in leftovers], weakest)
