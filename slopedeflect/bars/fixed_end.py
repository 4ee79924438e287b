"""The table of fixed-end moments of a prismatic bar of length s, as textbooks print it.

Each formula gives the two moments without their signs. a and b run from the two ends to the load, or to its centroid;
c is the loaded length.
"""

from typing import TypeAlias

from ..algebra.field import Scalar

Pair: TypeAlias = tuple[Scalar, Scalar]


def central_force(P: Scalar, s: Scalar) -> Pair:
    return P * s / 8, P * s / 8


def force(P: Scalar, a: Scalar, b: Scalar, s: Scalar) -> Pair:
    return P * a * b**2 / s**2, P * a**2 * b / s**2


def couple(M: Scalar, a: Scalar, b: Scalar, s: Scalar) -> Pair:
    return M * b * (2 * a - b) / s**2, M * a * (2 * b - a) / s**2


def uniform(q: Scalar, s: Scalar) -> Pair:
    return q * s**2 / 12, q * s**2 / 12


def rising(q: Scalar, s: Scalar) -> Pair:
    return q * s**2 / 30, q * s**2 / 20


def falling(q: Scalar, s: Scalar) -> Pair:
    return rising(q, s)[::-1]


def roof(q: Scalar, s: Scalar) -> Pair:
    """A triangle with its peak at mid-length."""
    return 5 * q * s**2 / 96, 5 * q * s**2 / 96


def uniform_from_start(q: Scalar, c: Scalar, s: Scalar) -> Pair:
    return q * c**2 * (6 * s**2 - 8 * c * s + 3 * c**2) / (12 * s**2), q * c**3 * (4 * s - 3 * c) / (12 * s**2)


def uniform_to_end(q: Scalar, c: Scalar, s: Scalar) -> Pair:
    return uniform_from_start(q, c, s)[::-1]


def uniform_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    def near(a: Scalar, b: Scalar) -> Scalar:
        return q * c * (12 * a * b**2 + c**2 * (a - 2 * b)) / (12 * s**2)

    return near(a, b), near(b, a)


def rising_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    return (
        q * c * (270 * a * b**2 + 15 * c**2 * (a - 2 * b) - 2 * c**3) / (540 * s**2),
        q * c * (270 * a**2 * b + 15 * c**2 * (b - 2 * a) + 2 * c**3) / (540 * s**2),
    )


def falling_part(q: Scalar, a: Scalar, b: Scalar, c: Scalar, s: Scalar) -> Pair:
    return rising_part(q, b, a, c, s)[::-1]


def gradient(EI: Scalar, kappa: Scalar) -> Pair:
    """The clamps keep straight a bar that temperature would give the curvature κ."""
    return EI * kappa, EI * kappa


# What varies as a formula g(ξ) in ξ = x/s is a sum of bits. Each c is the integral of g times the moment of one bit.


def bit_of_load(xi: Scalar) -> Pair:
    return force(1, xi, 1 - xi, 1)


def varying(q: Scalar, c_a: Scalar, c_b: Scalar, s: Scalar) -> Pair:
    return c_a * q * s**2, c_b * q * s**2


def bit_of_curvature(xi: Scalar) -> Pair:
    return 4 - 6 * xi, 6 * xi - 2


def varying_gradient(EI: Scalar, kappa: Scalar, c_a: Scalar, c_b: Scalar) -> Pair:
    return c_a * EI * kappa, c_b * EI * kappa
