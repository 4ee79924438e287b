"""Vectors of three scalars."""

from typing import TypeAlias

from .field import Scalar

Vector: TypeAlias = tuple[Scalar, ...]


def dot(first: Vector, second: Vector) -> Scalar:
    return first[0] * second[0] + first[1] * second[1] + first[2] * second[2]


def cross(first: Vector, second: Vector) -> Vector:
    (a, b, c), (d, e, f) = first, second
    return b * f - c * e, c * d - a * f, a * e - b * d


def plus(first: Vector, second: Vector, factor: Scalar = 1) -> Vector:
    """first + factor × second"""
    return tuple(a + b * factor if b else a for a, b in zip(first, second)) if factor else first


def times(vector: Vector, factor: Scalar) -> Vector:
    return tuple(component * factor for component in vector)
