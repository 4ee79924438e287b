"""The shapes of load that a bar can carry. Each knows its resultant, its fixed-end moments and its diagrams."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Sequence
from typing import NamedTuple

from ..algebra.field import Expr, Field, Scalar
from ..bars import fixed_end as table
from ..bars.curves import Curve
from ..bars.functions import XI
from ..bars.stations import Stations
from ..calculation.terms import Given, Term, shared


class Row(NamedTuple):
    """A row of the table of fixed-end moments, with the lengths that it takes between the load and s."""

    formula: Callable[..., table.Pair]
    lengths: dict[str, Scalar]
    signs: tuple[int, int] = (-1, 1)  # counter-clockwise, for a load along local y


class Effect(NamedTuple):
    """What a load does to one segment's diagrams: jumps where the segment starts, and the load per length on it."""

    shear: Scalar = 0
    moment: Scalar = 0
    intensity: Curve = Curve(())


class Shape(ABC):
    """How a load is laid out between the stations `start` and `end`, whatever its size and its direction."""

    letter = "q"
    turns = False  # whether it is a couple

    def __init__(self, stations: Stations, start: int, end: int) -> None:
        self.field, self.start, self.end, self.positions = stations.field, start, end, stations.positions
        self.s, self.near = self.positions[-1], self.positions[start]
        self.c = self.positions[end] - self.near  # the loaded length
        self.reaches = start == 0, end == len(self.positions) - 1  # each end of the bar

    @property
    @abstractmethod
    def centroid(self) -> Scalar:
        """Its distance from the bar's first node."""

    @abstractmethod
    def resultant(self, size: Term, share: Scalar) -> Term:
        """The total of a `share` of the load, such as one component of it."""

    def resultants(self, size: Term, share: Scalar) -> list[tuple[Term, Scalar]]:
        """What statics may put in its place, each with its distance from the first node."""
        return [(self.resultant(size, share), self.centroid)]

    @abstractmethod
    def row(self) -> Row: ...

    @abstractmethod
    def effect(self, size: Scalar, segment: int) -> Effect: ...

    def _about_centroid(self) -> dict[str, Scalar]:
        return {"a": self.centroid, "b": self.s - self.centroid}


class Force(Shape):
    """A force at one point."""

    letter = "P"

    @property
    def centroid(self) -> Scalar:
        return self.near

    def resultant(self, size: Term, share: Scalar) -> Term:
        return shared(self.field, [(share, size)])[0]

    def row(self) -> Row:
        if self.field.is_zero(2 * self.near - self.s, self.field.approx(self.s)):
            return Row(table.central_force, {})
        return Row(table.force, self._about_centroid())

    def effect(self, size: Scalar, segment: int) -> Effect:
        return Effect(shear=size) if segment == self.start else Effect()


class Couple(Force):
    """A couple at one point."""

    letter = "M"
    turns = True

    def row(self) -> Row:
        return Row(table.couple, self._about_centroid(), (1, 1))

    def effect(self, size: Scalar, segment: int) -> Effect:
        return Effect(moment=-size) if segment == self.start else Effect()


class Uniform(Shape):
    """The same load per length all along."""

    @property
    def centroid(self) -> Scalar:
        return self.near + self.c / 2

    def resultant(self, size: Term, share: Scalar) -> Term:
        return size * Given(self.c * share)

    def row(self) -> Row:
        if all(self.reaches):
            return Row(table.uniform, {})
        if any(self.reaches):
            return Row(table.uniform_from_start if self.reaches[0] else table.uniform_to_end, {"c": self.c})
        return Row(table.uniform_part, {**self._about_centroid(), "c": self.c})

    def effect(self, size: Scalar, segment: int) -> Effect:
        return Effect(intensity=Curve((size,))) if self.start <= segment < self.end else Effect()


class Triangle(Shape):
    """A load per length that `rises` from nothing to its size, or else falls from its size to nothing."""

    def __init__(self, stations: Stations, start: int, end: int, rises: bool) -> None:
        super().__init__(stations, start, end)
        self.rises = rises

    @property
    def centroid(self) -> Scalar:
        return self.near + self.c * (2 if self.rises else 1) / 3

    def resultant(self, size: Term, share: Scalar) -> Term:
        return size * Given(self.c * share) / 2

    def row(self) -> Row:
        if all(self.reaches):
            return Row(table.rising if self.rises else table.falling, {})
        return Row(table.rising_part if self.rises else table.falling_part, {**self._about_centroid(), "c": self.c})

    def effect(self, size: Scalar, segment: int) -> Effect:
        if not self.start <= segment < self.end:
            return Effect()
        slope = size / self.c if self.rises else -size / self.c
        from_zero = self.positions[segment] - self.positions[self.start if self.rises else self.end]
        return Effect(intensity=Curve((slope * from_zero, slope)))


class Roof(Shape):
    """A triangle on the whole bar, with its peak at mid-length."""

    def __init__(self, stations: Stations, rising: Triangle, falling: Triangle) -> None:
        super().__init__(stations, rising.start, falling.end)
        self.halves = rising, falling

    @property
    def centroid(self) -> Scalar:
        return self.s / 2

    def resultant(self, size: Term, share: Scalar) -> Term:
        return size * Given(self.s * share) / 2

    def row(self) -> Row:
        return Row(table.roof, {})

    def effect(self, size: Scalar, segment: int) -> Effect:
        return self.halves[segment >= self.halves[1].start].effect(size, segment)


class Varying(Shape):
    """Its size times a `formula` in ξ = x/s. A free curvature or strain is laid out in this way too."""

    def __init__(self, stations: Stations, start: int, end: int, formula: Expr) -> None:
        super().__init__(stations, start, end)
        self.formula, field = formula, self.field
        last = moment_curves(field, self.positions, [(self, field.one)], field.zero, field.zero)[-1]
        self.total, moment = (curve.at(field, self.s - self.positions[-2]) for curve in (last.slope(), last))
        self._at_first_node = moment / self.s  # its share there, by the lever rule

    @property
    def centroid(self) -> Scalar:
        return self.s * (1 - self._at_first_node / self.total)

    def resultant(self, size: Term, share: Scalar) -> Term:
        return size * Given(self.total * share)

    def resultants(self, size: Term, share: Scalar) -> list[tuple[Term, Scalar]]:
        """A load that changes its sign may have no total, or one far off the bar. It then acts by its two shares."""
        shares = self._at_first_node, self.total - self._at_first_node
        if self.field.approx(shares[0]) * self.field.approx(shares[1]) > 0:
            return super().resultants(size, share)
        return [(size * Given(each * share), at) for each, at in zip(shares, (self.field.zero, self.s))]

    def factors(self, bit: Callable[[Scalar], table.Pair]) -> dict[str, Scalar]:
        """c_a and c_b: the integrals of the formula times the fixed-end moments of one bit."""
        field, end = self.field, self.positions[self.end]
        curves = (Curve.of(field, self.formula * each, self.near, end, self.s) for each in bit(XI))
        return {f"c_{name}": curve.integral(field.zero).at(field, self.c) / self.s for name, curve in zip("ab", curves)}

    def row(self) -> Row:
        return Row(table.varying, self.factors(table.bit_of_load))

    def effect(self, size: Scalar, segment: int) -> Effect:
        if not self.start <= segment < self.end:
            return Effect()
        start, end = self.positions[segment : segment + 2]
        return Effect(intensity=Curve.of(self.field, self.formula, start, end, self.s) * size)


def spread(layers: Sequence[tuple[Shape, Term]], sizes: Sequence[Scalar], segment: int) -> Curve:
    """The sum on one segment of what is laid out along a bar, with these sizes."""
    return sum((shape.effect(size, segment).intensity for (shape, _), size in zip(layers, sizes)), Curve(()))


def moment_curves(
    field: Field, positions: Sequence[Scalar], loads: Sequence[tuple[Shape, Scalar]], shear: Scalar, moment: Scalar
) -> list[Curve]:
    """M on each segment, from V′ = q and M′ = V, given their values at the bar's first node."""
    curves = []
    for i, start in enumerate(positions[:-1]):
        effects = [shape.effect(size, i) for shape, size in loads]
        intensity = sum((each.intensity for each in effects), Curve(()))
        shears = intensity.trimmed().integral(sum((each.shear for each in effects), shear))
        curves.append(shears.integral(sum((each.moment for each in effects), moment)))
        length = positions[i + 1] - start
        shear, moment = shears.at(field, length), curves[-1].at(field, length)
    return curves
