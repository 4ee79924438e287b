"""A function of one variable to the full precision of floating point, as Chebyshev series on pieces of its range."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.polynomial import Chebyshev

DEGREE = 32
SHORTEST = 2.0**-44  # share of the range: a function that needs shorter pieces has a pole
MOST_PIECES = 1000


class Series:
    """Pieces end to end. A steep or a sharp function has short ones."""

    def __init__(self, pieces: list[Chebyshev]) -> None:
        self.pieces, self.starts = pieces, [float(piece.domain[0]) for piece in pieces]

    @classmethod
    def fitted(cls, function: Callable[[Any], Any], low: float, high: float) -> Series:
        """An ArithmeticError where the function is not real and finite."""

        def values(points: Any) -> Any:
            with np.errstate(all="ignore"):
                found = function(points) + np.zeros_like(points)
            if np.iscomplexobj(found) or not np.isfinite(found).all():
                raise ArithmeticError
            return found

        pieces: list[Chebyshev] = []
        waiting, size = [(low, high)], np.abs(values(low + (high - low) * (np.arange(256) + 0.5) / 256)).max()
        while waiting:
            start, end = waiting.pop()
            piece, share = Chebyshev.interpolate(values, DEGREE, [start, end]), (end - start) / (high - low)
            error = np.abs(piece.coef[-4:]).max()
            if error <= 2e-14 * size or error * share <= 1e-16 * size:
                pieces.append(piece)
            elif share < SHORTEST or len(pieces) > MOST_PIECES:
                raise ArithmeticError
            else:
                waiting += [((start + end) / 2, end), (start, (start + end) / 2)]
        return cls(pieces)

    def __call__(self, at: float) -> float:
        """By Clenshaw's recurrence, as numpy's own is slow for a single point."""
        (start, end), (first, *others) = self._plain[max(bisect_right(self.starts, at) - 1, 0)]
        t, last, before = (2 * at - start - end) / (end - start), 0.0, 0.0
        for coefficient in reversed(others):
            last, before = coefficient + 2 * t * last - before, last
        return first + t * last - before

    @cached_property
    def _plain(self) -> list[tuple[list[Any], list[Any]]]:
        return [
            (each.domain.tolist(), each.trim(1e-17 * np.abs(each.coef).max()).coef.tolist()) for each in self.pieces
        ]

    def integral(self) -> Series:
        """From the start of the range."""
        pieces, reached = [], 0.0
        for piece in self.pieces:
            pieces.append(piece.integ(k=[reached], lbnd=piece.domain[0]))
            reached = float(pieces[-1](piece.domain[1]))
        return Series(pieces)

    def times(self, other: Series) -> Series:
        def on(series: Series, start: float, end: float) -> Chebyshev:
            piece = series.pieces[bisect_right(series.starts, start) - 1]
            is_whole = tuple(piece.domain) == (start, end)
            return piece if is_whole else Chebyshev.interpolate(piece, piece.degree(), [start, end])

        cuts = [*sorted({*self.starts, *other.starts}), float(self.pieces[-1].domain[1])]
        return Series([on(self, start, end) * on(other, start, end) for start, end in pairwise(cuts)])
