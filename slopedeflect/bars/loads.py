"""Loads on a straight bar in one direction: across it in one bending plane, along it, or twisting it."""

from collections.abc import Sequence
from typing import NamedTuple, TypeAlias

from ..algebra.field import Field, Scalar
from .curves import Curve


class Force(NamedTuple):
    station: int
    value: Scalar

    def resultant(self, positions: Sequence[Scalar]) -> tuple[Scalar, Scalar]:
        """The total, and its moment about the bar's first node."""
        return self.value, self.value * positions[self.station]


class Couple(NamedTuple):
    station: int
    value: Scalar

    def resultant(self, positions: Sequence[Scalar]) -> tuple[Scalar, Scalar]:
        return self.value * 0, self.value


class Spread(NamedTuple):
    """A load per length that runs linearly from `first` at station `start` to `last` at station `end`."""

    start: int
    end: int
    first: Scalar
    last: Scalar

    def resultant(self, positions: Sequence[Scalar]) -> tuple[Scalar, Scalar]:
        a, c = positions[self.start], positions[self.end] - positions[self.start]
        total = (self.first + self.last) * c / 2
        return total, total * a + (self.first + 2 * self.last) * c**2 / 6


SpanLoad: TypeAlias = Force | Couple | Spread


def resultant(field: Field, positions: Sequence[Scalar], loads: Sequence[SpanLoad]) -> tuple[Scalar, Scalar]:
    total = moment = field.zero
    for load in loads:
        force, turning = load.resultant(positions)
        total, moment = total + force, moment + turning
    return total, moment


def moment_curves(
    field: Field, positions: Sequence[Scalar], loads: Sequence[SpanLoad], shear: Scalar, moment: Scalar
) -> list[Curve]:
    """M on each segment, from V′ = q and M′ = V, given their values at the bar's first node."""
    curves = []
    for i, start in enumerate(positions[:-1]):
        intensity = rise = field.zero
        for load in loads:
            if isinstance(load, Spread):
                if load.start <= i < load.end:
                    slope = (load.last - load.first) / (positions[load.end] - positions[load.start])
                    intensity, rise = intensity + load.first + slope * (start - positions[load.start]), rise + slope
            elif load.station == i and isinstance(load, Force):
                shear = shear + load.value
            elif load.station == i:
                moment = moment - load.value
        shears = Curve((intensity, rise) if rise else (intensity,) if intensity else ()).integral(shear)
        curves.append(shears.integral(moment))
        length = positions[i + 1] - start
        shear, moment = shears.at(field, length), curves[-1].at(field, length)
    return curves
