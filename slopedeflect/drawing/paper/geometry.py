"""Points and directions on paper are complex numbers: multiplying by 1j turns one to the left."""

import cmath
from collections.abc import Iterable
from typing import NamedTuple

RIGHT, UP, LEFT, DOWN = 1 + 0j, 1j, -1 + 0j, -1j


def unit(vector: complex) -> complex:
    return vector / abs(vector) if vector else RIGHT


def inner(first: complex, second: complex) -> float:
    return first.real * second.real + first.imag * second.imag


def turned(degrees: float) -> complex:
    return cmath.rect(1, degrees * cmath.pi / 180)


COMPASS = [turned(angle) for angle in (135, 45, 225, 315, 90, 180, 0, 270)]


def facing(direction: complex, towards: complex) -> complex:
    """The direction or its opposite, whichever leans `towards`."""
    return direction if inner(direction, towards) >= 0 else -direction


def upper_side(along: complex) -> complex:
    """The normal that points up, or left from an upright line."""
    return facing(along * 1j, UP + 0.01 * LEFT)


def clearance(direction: complex, others: Iterable[complex]) -> float:
    """The angle to the nearest of the others, in degrees."""
    return min((abs(cmath.phase(other / direction)) * 180 / cmath.pi for other in others), default=180.0)


def clearest(choices: Iterable[complex], others: list[complex], enough: float = 180.0) -> complex:
    """The first of the choices that has `enough` clearance, or else the one with most."""
    return max(choices, key=lambda choice: min(round(clearance(choice, others)), enough))


class Box(NamedTuple):
    """An upright rectangle on the paper."""

    left: float
    bottom: float
    right: float
    top: float

    @staticmethod
    def around(points: Iterable[complex]) -> "Box":
        every = list(points) or [0j]
        xs, ys = [point.real for point in every], [point.imag for point in every]
        return Box(min(xs), min(ys), max(xs), max(ys))

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def centre(self) -> complex:
        return complex(self.left + self.right, self.bottom + self.top) / 2

    @property
    def corners(self) -> tuple[complex, complex]:
        return complex(self.left, self.bottom), complex(self.right, self.top)

    def nearest(self, point: complex) -> complex:
        return complex(min(max(point.real, self.left), self.right), min(max(point.imag, self.bottom), self.top))

    def grown(self, margin: float) -> "Box":
        return Box(self.left - margin, self.bottom - margin, self.right + margin, self.top + margin)
