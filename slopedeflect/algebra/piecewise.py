"""Piecewise polynomials in floating point, many at a time, with their exact zeros and extremes.

The last axis of an array holds a piece's coefficients, in rising powers of u, which runs from 0 to 1 along the piece.
"""

from collections.abc import Callable, Iterator, Sequence
from typing import Any, NamedTuple, TypeAlias

import numpy as np

Array: TypeAlias = Any

TIE = 1e-10  # relative difference within which two values, or two places, are the same
DEGREE = 7  # of the pieces that stand for a curve that is no polynomial
_NODES = (1 - np.cos(np.pi * np.arange(DEGREE + 1) / DEGREE)) / 2
_FIT = np.linalg.inv(np.vander(_NODES, increasing=True))


def values(pieces: Array, u: Array) -> Array:
    """`u` has any number of places for each piece, along its last axis."""
    result = pieces[..., -1:] + 0 * u
    for n in range(pieces.shape[-1] - 2, -1, -1):
        result = result * u + pieces[..., n : n + 1]
    return result


def restricted(pieces: Array, low: Array, high: Array) -> Array:
    """The part of each piece between two places, as a piece of its own."""
    size = pieces.shape[-1]
    columns = [pieces[..., n] + 0 * low for n in range(size)]
    for done in range(size - 1):
        for n in range(size - 2, done - 1, -1):
            columns[n] = columns[n] + low * columns[n + 1]
    return np.stack([column * (high - low) ** n for n, column in enumerate(columns)], -1)


def zeros(pieces: Array) -> Array:
    """Those inside each piece, and nan in place of any that it does not have."""
    size = pieces.shape[-1]
    rows = np.zeros((pieces.size // size, max(size, 3)))
    rows[:, :size] = pieces.reshape(-1, size)
    rows[np.abs(rows) <= 1e-13 * np.abs(rows).max(1, keepdims=True)] = 0
    found = np.full((len(rows), rows.shape[1] - 1), np.nan)
    with np.errstate(all="ignore"):
        c, b, a = rows.T[:3]
        half = -(b + np.copysign(np.sqrt(b * b - 4 * a * c), b)) / 2  # this form loses no digits, and suits a = 0
        found[:, 0], found[:, 1] = c / half, half / a
    for degree in range(3, size):
        own = (rows[:, degree] != 0) & ~rows[:, degree + 1 :].any(1)
        if own.any():
            found[own, :degree] = _by_eigenvalues(rows[own, : degree + 1])
    found[~((found > TIE) & (found < 1 - TIE))] = np.nan
    return found.reshape(*pieces.shape[:-1], found.shape[1])


def _by_eigenvalues(rows: Array) -> Array:
    degree = rows.shape[1] - 1
    companion = np.tile(np.eye(degree, k=-1), (len(rows), 1, 1))
    companion[:, :, -1] = -rows[:, :-1] / rows[:, -1:]
    roots = np.linalg.eigvals(companion)
    u = np.where((np.abs(roots.imag) < 1e-6) & (np.abs(roots.real) < 2), roots.real, np.nan)
    with np.errstate(all="ignore"):  # a tiny leading term spoils the eigenvalues, and Newton's method mends them
        for _ in range(2):
            step = values(rows, u) / values(slopes(rows), u)
            u = np.where(np.abs(step) < 1e-2, u - step, u)
    return u


def slopes(pieces: Array) -> Array:
    return pieces[..., 1:] * np.arange(1, pieces.shape[-1]) if pieces.shape[-1] > 1 else 0 * pieces


def candidates(pieces: Array) -> tuple[Array, Array]:
    """The places where each piece may be largest or smallest, in order, and its values there."""
    inner = np.sort(np.nan_to_num(zeros(slopes(pieces))), -1)
    u = np.concatenate([0 * inner[..., :1], inner, 0 * inner[..., :1] + 1], -1)
    return u, values(pieces, u)


def first_largest(numbers: Array, size: float) -> int:
    """Its index in the flattened array. Numbers that differ by a tiny share of `size` tie."""
    return int(np.argmax(numbers >= numbers.max() - TIE * size))


def distinct(places: Array) -> Array:
    ordered = np.sort(np.ravel(places))
    return ordered[np.append(True, np.diff(ordered) > TIE * (ordered[-1] - ordered[0]))]


def fitted(
    function: Callable[[float], float], low: float, high: float, size: float = 0.0
) -> Iterator[tuple[float, Array]]:
    """Pieces that follow a smooth function to about eleven digits, each with its end."""
    numbers = np.array([function(low + (high - low) * u) for u in _NODES])
    piece, size = _FIT @ numbers, size or float(np.abs(numbers).max())
    trials = np.array([0.02, 0.29, 0.5, 0.88])
    error = np.abs(values(piece, trials) - [function(low + (high - low) * u) for u in trials]).max()
    if error <= 1e-11 * size or high - low < 4e-3 * abs(high):
        yield high, piece
    else:
        yield from fitted(function, low, (low + high) / 2, size)
        yield from fitted(function, (low + high) / 2, high, size)


class Piecewise(NamedTuple):
    """One function, with a piece between each two `breaks`. It may jump at them, and is zero outside."""

    breaks: Array
    pieces: Array

    @classmethod
    def of(cls, start: float, ends: Sequence[tuple[float, Sequence[float]]]) -> "Piecewise":
        pieces = np.zeros((len(ends), max(len(piece) for _, piece in ends) or 1))
        for row, (_, piece) in zip(pieces, ends):
            row[: len(piece)] = piece
        return cls(np.array([start, *(end for end, _ in ends)]), pieces)

    def _places(self, index: Array, x: Array) -> Array:
        return (x - self.breaks[index]) / (self.breaks[index + 1] - self.breaks[index])

    def _index(self, x: Array) -> Array:
        return np.clip(np.searchsorted(self.breaks, x, "right") - 1, 0, len(self.pieces) - 1)

    def at(self, x: Array) -> Array:
        """Just beyond a jump, except at the very end."""
        slack = TIE * (self.breaks[-1] - self.breaks[0])
        index = self._index(x + slack)
        is_on = (x >= self.breaks[0] - slack) & (x <= self.breaks[-1] + slack)
        return values(self.pieces[index], self._places(index, x)[..., None])[..., 0] * is_on

    def on(self, breaks: Array, size: int = 0) -> Array:
        """Its pieces between these breaks, which include its own; with at least `size` coefficients."""
        middles = (breaks[:-1] + breaks[1:]) / 2
        index, found = self._index(middles), np.zeros((len(middles), max(size, self.pieces.shape[1])))
        pieces = restricted(self.pieces[index], self._places(index, breaks[:-1]), self._places(index, breaks[1:]))
        found[:, : pieces.shape[1]] = pieces * ((middles > self.breaks[0]) & (middles < self.breaks[-1]))[:, None]
        return found

    def between(self, low: float, high: float) -> "Piecewise":
        breaks = distinct(np.array([low, high, *self.breaks[(self.breaks > low) & (self.breaks < high)]]))
        return Piecewise(breaks, self.on(breaks))

    def extreme(self, sign: int) -> tuple[float, float]:
        """The place and the value of its maximum, or with −1 of its minimum."""
        u, numbers = candidates(self.pieces)
        i, j = divmod(first_largest(sign * numbers, np.abs(numbers).max()), u.shape[1])
        return float(self.breaks[i] + u[i, j] * (self.breaks[i + 1] - self.breaks[i])), float(numbers[i, j])

    def lobes(self) -> list[tuple[float, float, float]]:
        """The stretches on which it keeps its sign, each with its area. Those without area are left out."""
        inner = self.breaks[:-1, None] + zeros(self.pieces) * np.diff(self.breaks)[:, None]
        breaks = distinct(np.append(self.breaks, inner[~np.isnan(inner)]))
        pieces = self.on(breaks)
        areas = pieces @ (1 / np.arange(1, pieces.shape[1] + 1)) * np.diff(breaks)
        found: list[tuple[float, float, float]] = []
        for low, high, area in zip(breaks.tolist(), breaks[1:].tolist(), areas.tolist()):
            if abs(area) > TIE * np.abs(areas).max():
                goes_on = found and found[-1][1] == low and found[-1][2] * area > 0
                start, _, before = found.pop() if goes_on else (low, low, 0.0)
                found.append((start, high, before + area))
        return found
