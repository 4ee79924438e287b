"""The table of load terms for the three-moment equation: 6EI times the end rotations of a simply supported bar.

Books also write them as 6Aā/L, from the area of its moment diagram. The letters are those of `fixed_end.py`.
"""

from collections.abc import Callable

from ..algebra.field import Scalar
from . import fixed_end
from .fixed_end import Pair


def central_force(P: Scalar, s: Scalar) -> Pair:
    return (3 * P * s**2 / 8,) * 2


def force(P: Scalar, a: Scalar, b: Scalar, s: Scalar) -> Pair:
    return P * a * b * (s + b) / s, P * a * b * (s + a) / s


def couple(M: Scalar, a: Scalar, b: Scalar, s: Scalar) -> Pair:
    return M * (s**2 - 3 * b**2) / s, M * (s**2 - 3 * a**2) / s


def uniform(q: Scalar, s: Scalar) -> Pair:
    return (q * s**3 / 4,) * 2


def rising(q: Scalar, s: Scalar) -> Pair:
    return 7 * q * s**3 / 60, 8 * q * s**3 / 60


def falling(q: Scalar, s: Scalar) -> Pair:
    return rising(q, s)[::-1]


def roof(q: Scalar, s: Scalar) -> Pair:
    return (5 * q * s**3 / 32,) * 2


def uniform_from_start(q: Scalar, c: Scalar, s: Scalar) -> Pair:
    return q * c**2 * (2 * s - c) ** 2 / (4 * s), q * c**2 * (2 * s**2 - c**2) / (4 * s)


def uniform_to_end(q: Scalar, c: Scalar, s: Scalar) -> Pair:
    return uniform_from_start(q, c, s)[::-1]


def uniform_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    return q * c * b * (4 * s**2 - 4 * b**2 - c**2) / (4 * s), q * c * a * (4 * s**2 - 4 * a**2 - c**2) / (4 * s)


def gradient(EI: Scalar, kappa: Scalar, s: Scalar) -> Pair:
    return (3 * EI * kappa * s,) * 2


_ROWS = (central_force, force, couple, uniform, rising, falling, roof, uniform_from_start, uniform_to_end, uniform_part)
TABLE: dict[object, Callable[..., Pair]] = {getattr(fixed_end, row.__name__): row for row in (*_ROWS, gradient)}


def load_term(formula: Callable[..., Pair], end: int, sign: int, *letters: Scalar) -> Scalar:
    """For a row of the fixed-end moments. A rare load has no row here, and its terms come from those moments."""
    if formula in TABLE:
        return sign * TABLE[formula](*letters)[end]
    moments = formula(*letters[: formula.__code__.co_argcount])
    return sign * (letters[-1] * (2 * moments[end] + moments[1 - end]))
