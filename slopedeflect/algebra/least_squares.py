"""Least squares for a few short vectors, in plain floats."""

from collections.abc import Sequence

DEPENDENT = 1e-9  # the share of a column that is new, below which it adds nothing


def _dot(first: Sequence[float], second: Sequence[float]) -> float:
    return sum(a * b for a, b in zip(first, second))


def closest(columns: Sequence[Sequence[float]], target: Sequence[float]) -> list[float]:
    """The multiples of the columns whose sum is nearest to the target, by Gram and Schmidt's method."""
    basis: list[tuple[list[float], list[float], float]] = []  # each vector, its make-up, and its square
    found = [0.0] * len(columns)
    for i, column in enumerate(columns):
        rest, make_up = list(column), [float(j == i) for j in range(len(columns))]
        for vector, parts, square in basis:
            share = _dot(rest, vector) / square
            rest = [a - share * b for a, b in zip(rest, vector)]
            make_up = [a - share * b for a, b in zip(make_up, parts)]
        if (square := _dot(rest, rest)) > DEPENDENT**2 * _dot(column, column):
            basis.append((rest, make_up, square))
            share = _dot(target, rest) / square
            found = [a + share * b for a, b in zip(found, make_up)]
    return found
