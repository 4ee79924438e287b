"""The kinds of load that a model can have. A new kind is one class here, an entry in the reader and a drawing."""

import string
from abc import abstractmethod
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple

from ..algebra.field import Expr, Field, Scalar
from ..algebra.vectors import Vector
from ..bars.curves import Curve
from ..bars.member import Member
from ..bars.stations import Stations
from ..calculation.lines import Line
from ..calculation.quantities import LOAD
from ..calculation.terms import Called, Given, Term, Use
from ..model.parts import AXES, FORCE_NAMES
from .shapes import Couple, Force, Shape, Triangle, Uniform


class Datum(NamedTuple):
    """One number of a load: how a page letters it, and what kind of unit it has."""

    value: Any
    letter: str
    kind: str = ""


class Component(NamedTuple):
    """The part of a load that acts in one direction, or for a couple about it."""

    key: str  # a global axis such as "y" or "rz", or "n" for the bar's local y
    size: Term
    share: Scalar  # of the bar's length that is loaded: less than 1 for a load per projected length

    def direction(self, member: Member) -> Vector:
        one, zero = member.field.one, member.field.zero
        return member.axes[1] if self.key == "n" else tuple(one if axis == self.key[-1] else zero for axis in AXES)


class Part(NamedTuple):
    """A load of one shape. A trapezium has two parts: a uniform load and a triangle."""

    load: "BarLoad"
    shape: Shape
    components: list[Component]


class Imposed(NamedTuple):
    """What a load would do to a bar that is free: its lengthening, and its sagging curvature."""

    growth: Term | None = None
    curvature: Term | None = None
    # Where they vary along the bar: the free strain, whose integral is the growth, and a further curvature.
    strains: Sequence[tuple[Shape, Term]] = ()
    curvatures: Sequence[tuple[Shape, Term]] = ()
    turns: Sequence[Scalar] = ()  # of its two ends, counter-clockwise, where it is cut and set askew


@dataclass(frozen=True)
class Load:
    """Anything that acts on the frame. `number` is its place among the model's loads, from 1."""

    number: str = field(default="", kw_only=True, compare=False)
    case: str = field(default="default", kw_only=True)
    is_force: ClassVar[bool] = True  # and not an imposed movement, whose effect depends on the true stiffnesses

    @property
    def table(self) -> int:
        """The number of the table in the model file. One table may give the loads 2a, 2b and so on."""
        return int(self.number.rstrip(string.ascii_lowercase) or 0)

    @abstractmethod
    def data(self) -> dict[str, Datum]:
        """By the model file's keys."""

    def lines(self, field: Field) -> dict[str, Line]:
        """The data as lines of a calculation: `load 2`, or `load 2 fx` and `load 2 fy` where there are several."""
        data = self.data()
        places = {key: f"{self.number} {key}" if len(data) > 1 else self.number for key in data}
        return {key: Line(LOAD, places[key], Given(field.of(each.value)), about=each) for key, each in data.items()}


def _forces(components: Mapping[str, Expr]) -> dict[str, Datum]:
    return {
        FORCE_NAMES.get(key, "fn"): Datum(value, f"C_{key[1]}", "moment")
        if key[0] == "r"
        else Datum(value, f"F_{key}", "force")
        for key, value in components.items()
    }


@dataclass(frozen=True)
class NodeLoad(Load):
    """Forces and couples on a node, by the components of its freedoms."""

    node: str
    components: Mapping[str, Expr]

    def data(self) -> dict[str, Datum]:
        return _forces(self.components)


@dataclass(frozen=True)
class Settlement(NodeLoad):
    """A movement of the ground under a support."""

    is_force = False

    def data(self) -> dict[str, Datum]:
        return {
            key if key[0] == "r" else f"d{key}": Datum(value, f"d_{key}", "rotation" if key[0] == "r" else "length")
            for key, value in self.components.items()
        }


@dataclass(frozen=True)
class BarLoad(Load):
    """A load on a bar. It has parts that push on the bar, or imposes a deformation."""

    bar: str

    @property
    def formulas(self) -> list[Expr]:
        """Those of its values that may be formulas in the distance along the bar."""
        return []

    @property
    def positions(self) -> list[Expr | None]:
        """The distances from the first node at which it acts, starts or ends; None is the second node."""
        return []

    @property
    def pattern(self) -> tuple[object, ...]:
        """The same for two loads that differ only in their numbers."""
        return (type(self),)

    def parts(self, member: Member, stations: Stations) -> Iterator[Part]:
        return iter(())

    def imposed(self, member: Member, stations: Stations) -> Imposed:
        return Imposed()


@dataclass(frozen=True)
class PointLoad(BarLoad):
    """Forces and couples at one point of a bar."""

    at: Expr
    components: Mapping[str, Expr]  # as on a node, and "n" along local y

    def data(self) -> dict[str, Datum]:
        return _forces(self.components)

    @property
    def positions(self) -> list[Expr | None]:
        return [self.at]

    @property
    def pattern(self) -> tuple[object, ...]:
        return PointLoad, *self.components

    def parts(self, member: Member, stations: Stations) -> Iterator[Part]:
        field, at = member.field, stations[self.at]
        every = [Component(key, line, field.one) for key, line in zip(self.components, self.lines(field).values())]
        for shape in (Force, Couple):
            if components := [each for each in every if (each.key[0] == "r") == shape.turns]:
                yield Part(self, shape(stations, at, at), components)


@dataclass(frozen=True)
class SpreadLoad(BarLoad):
    """A load per length between the distances `start` and `end`."""

    start: Expr
    end: Expr | None
    components: Mapping[str, Any]  # by global axis, or "n" along local y
    projected: bool  # whether it is per length of the bar's projection, as snow is

    @property
    def positions(self) -> list[Expr | None]:
        return [self.start, self.end]

    def share(self, member: Member, key: str) -> Scalar:
        """Of the bar's length, that which carries the load."""
        if not self.projected or key == "n":
            return member.field.one
        i = AXES.index(key)
        return member.field.sqrt(member.chord[i - 1] ** 2 + member.chord[i - 2] ** 2) / member.length


@dataclass(frozen=True)
class LineLoad(SpreadLoad):
    """It runs linearly: each component is the intensity at the start and at the end."""

    components: Mapping[str, tuple[Expr, Expr]]

    def data(self) -> dict[str, Datum]:
        data: dict[str, Datum] = {}
        for key, (first, last) in self.components.items():
            ends = {"": first} if first == last else {" from": first, " to": last}
            data |= {f"q{key}{end}": Datum(value, f"q_{key}", "intensity") for end, value in ends.items()}
        return data

    @property
    def pattern(self) -> tuple[object, ...]:
        return type(self), *self.components, self.projected

    def parts(self, member: Member, stations: Stations) -> Iterator[Part]:
        field, start, end = member.field, stations[self.start], stations[self.end]
        if start == end:
            return
        lines = self.lines(field)
        ends = {
            key: [lines.get(f"q{key}") or lines[f"q{key} {at}"] for at in ("from", "to")] for key in self.components
        }
        first, last = (sum(abs(field.approx(pair[i].value)) for pair in ends.values()) for i in (0, 1))
        rises = last >= first
        level, peak = [], []
        for key, pair in ends.items():
            (low, high), share = pair if rises else pair[::-1], self.share(member, key)
            if share and low.value:
                level.append(Component(key, low, share))
            if share and high.value - low.value:
                peak.append(Component(key, Called("q", high - low) if low.value else high, share))
        if level:
            yield Part(self, Uniform(stations, start, end), level)
        if peak:
            yield Part(self, Triangle(stations, start, end, rises), peak)


def weight(unit_weight: Scalar, area: Scalar) -> Scalar:
    return unit_weight * area


@dataclass(frozen=True)
class SelfWeight(LineLoad):
    """A prismatic bar's own weight, which acts downwards."""

    unit_weight: Expr
    area: Expr

    def lines(self, field: Field) -> dict[str, Line]:
        found = -Use(weight, Given(field.of(self.unit_weight), "γ"), Given(field.of(self.area), "A"))
        return {key: line.with_term(found) for key, line in super().lines(field).items()}


def thermal_growth(alpha: Scalar, change: Scalar, s: Scalar) -> Scalar:
    return alpha * change * s


def thermal_curvature(alpha: Scalar, top: Scalar, bottom: Scalar, depth: Scalar) -> Scalar:
    return alpha * (bottom - top) / depth


@dataclass(frozen=True)
class Temperature(BarLoad):
    """A rise in temperature of a bar's two faces."""

    alpha: Expr
    top: Expr
    bottom: Expr
    depth: Expr | None  # None: the same change throughout
    is_force = False

    def data(self) -> dict[str, Datum]:
        if self.depth is None:
            return {"dT": Datum(self.top, "T")}
        return {"top": Datum(self.top, "T_1"), "bottom": Datum(self.bottom, "T_2")}

    @property
    def pattern(self) -> tuple[object, ...]:
        return Temperature, self.depth is None

    def imposed(self, member: Member, stations: Stations) -> Imposed:
        alpha, faces = Given(member.field.of(self.alpha), "α"), list(self.lines(member.field).values())
        if self.depth is None:
            return Imposed(Use(thermal_growth, alpha, faces[0], member.s))
        curvature = Use(thermal_curvature, alpha, *faces, Given(member.field.of(self.depth), "h"))
        return Imposed(Use(thermal_growth, alpha, (faces[0] + faces[1]) / 2, member.s), curvature)


@dataclass(frozen=True)
class Misfit(BarLoad):
    """A bar that was made too long by `excess`."""

    excess: Expr
    is_force = False

    def data(self) -> dict[str, Datum]:
        return {"misfit": Datum(self.excess, "Δℓ", "length")}

    def imposed(self, member: Member, stations: Stations) -> Imposed:
        return Imposed(self.lines(member.field)["misfit"])


@dataclass(frozen=True)
class Dislocation(BarLoad):
    """The unit movement of a cut through which one section force, "M", "V" or "N", works: Müller-Breslau's."""

    at: Expr
    force: str
    sign: int
    is_force = False

    def data(self) -> dict[str, Datum]:
        return {}

    def shape(self, member: Member) -> tuple[Curve, Curve]:
        """How the simply supported bar moves before the cut and beyond it: across its axis, or for N along it."""
        s, a, one = member.length, member.field.of(self.at), member.field.one * self.sign
        before, beyond = {
            "M": ((0, (a - s) / s), (-a, a / s)),
            "V": ((0, 1 / s), (-1, 1 / s)),
            "N": ((0, -1 / s), (1, -1 / s)),
        }[self.force]
        return Curve(tuple(one * x for x in before)), Curve(tuple(one * x for x in beyond))

    def imposed(self, member: Member, stations: Stations) -> Imposed:
        if self.force == "N":
            return Imposed(Given(member.field.one * self.sign))
        return Imposed(turns=[side.powers[1] for side in self.shape(member)])
