"""A bar in its frame, without loads: its length, its own axes, and the ways in which it resists."""

from collections.abc import Iterator
from functools import cached_property

import sympy

from ..algebra.field import Expr, Field, Scalar
from ..algebra.vectors import Vector, cross, dot, plus, times
from ..calculation.lines import Line, Quantity
from ..calculation.quantities import LENGTH
from ..calculation.terms import Called, Given, Term, Use
from ..errors import ModelError
from ..model.notations import Notation
from ..model.parts import AXES, RIGID, Bar
from ..model.places import SLIPS, Action, Freedom, Whole
from .bending import Bending
from .curves import Curve
from .integrals import whole_of
from .stations import Stations
from .torsion_equation import axial_stiffness

AXIAL_RIGIDITY = {"N": Quantity("EA", subscript=""), "T": Quantity("GJ", subscript="", power=1)}
AXIAL_STIFFNESS = {
    "N": Quantity("k_axial", written=lambda k, s: sympy.Symbol("EA") / s),
    "T": Quantity("k_torsion", "k^′", subscript="", power=1),
}


def local_axes(field: Field, chord: Vector, length: Scalar, roll: Expr, space: bool) -> tuple[Vector, Vector, Vector]:
    zero, one = field.zero, field.one
    x = tuple(component / length for component in chord)
    if not space:
        return x, (-x[1], x[0], zero), (zero, zero, one)
    if all(field.is_zero(component, field.approx(length)) for component in chord[:2]):
        y: Vector = (zero, one, zero)
    else:
        plan = field.sqrt(chord[0] ** 2 + chord[1] ** 2)
        y = (-chord[1] / plan, chord[0] / plan, zero)
    z = cross(x, y)
    if roll != 0:
        cos, sin = (field.of(function(roll * sympy.pi / 180)) for function in (sympy.cos, sympy.sin))
        y, z = plus(times(y, cos), z, sin), plus(times(z, cos), y, -sin)
    return x, y, z


class Axial:
    """A bar's resistance along its axis (kind "N") or about it (kind "T")."""

    def __init__(self, field: Field, place: Whole, stations: Stations, s: Line, rigidity: Expr) -> None:
        self.field, self.place, self.stations, self.s, self.given = field, place, stations, s, rigidity
        self.rigid = rigidity is RIGID
        self.is_tapered = bool(stations.bar.haunch) or place.kind in stations.bar.varying

    @cached_property
    def reduced_length(self) -> Term:
        """The length of a prismatic bar that stretches as much."""
        if not self.is_tapered:
            return self.s
        field, one, parts = self.field, Curve((self.field.one,)), self.stations.segments()
        return Called("s", Given(sum(whole_of(field, part, one.softened(part, self.place.kind)) for part in parts)))

    @cached_property
    def rigidity(self) -> Line:
        return Line(AXIAL_RIGIDITY[self.place.kind], Whole(self.place.bar), Given(self.field.of(self.given)))

    @cached_property
    def stiffness(self) -> Line:
        rule = Use(axial_stiffness, self.rigidity, self.reduced_length)
        return Line(AXIAL_STIFFNESS[self.place.kind], self.place, rule)


class Member:
    """A model's bar in one arithmetic. It bends in one plane or two, stretches, and in space twists."""

    def __init__(self, field: Field, bar: Bar, chord: Vector, space: bool, notation: Notation) -> None:
        self.field, self.bar, self.name, self.nodes = field, bar, bar.name, bar.nodes
        self.chord, self.space, self.notation = chord, space, notation
        self.length = field.sqrt(dot(chord, chord))
        if not self.length:
            raise ModelError(f"Bar {bar.name}: it has no length. Move {bar.nodes[0]} or {bar.nodes[1]}.")
        self.axes = x, y, z = local_axes(field, chord, self.length, bar.roll, space)
        self.s = Line(LENGTH, Whole(self.name), Given(self.length))
        self.stations = stations = Stations(field, bar, self.length)
        self.bending = {"z": Bending(field, Whole(self.name, "z"), stations, self.s, bar.EIz)}
        self.axial = {"N": Axial(field, Whole(self.name, "N"), stations, self.s, bar.EA)}
        self.across = {"z": y}  # the direction of the loads that bend each plane
        self.normal = {"z": z}  # the axis of each kind of moment
        if space:
            GJ = bar.GJ_rounded if field.exact and bar.GJ_rounded else bar.GJ
            self.bending["y"] = Bending(field, Whole(self.name, "y"), stations, self.s, bar.EIy)
            self.axial["T"] = Axial(field, Whole(self.name, "T"), stations, self.s, GJ)
            # Seen from −y the second plane is the first over again, with local z on top.
            self.across["y"], self.normal["y"], self.normal["T"] = z, times(y, -1), x
        self.slips = {  # the direction in which each end that passes no N, or no V, can slide
            Freedom(node, slip, bar.name): axis
            for node in (bar.nodes if bar.releases else ())
            for kind, slip, axis in zip(("N", "V", "Vz"), SLIPS, self.axes)
            if (node, kind) in bar.releases
        }
        named = {kind: self._axis(kind) for kind in self.normal}
        self.about = {"N": "", **{kind: axis for kind, (axis, _) in named.items()}}
        self.sense = {"N": 1, **{kind: sense for kind, (_, sense) in named.items()}}  # from `normal` to the notation

    def global_axis(self, direction: Vector) -> tuple[str, int] | None:
        """The one that the direction follows, if any, with its sense."""
        along = [i for i, part in enumerate(direction) if not self.field.is_zero(part, 1.0)]
        return (AXES[along[0]], 1 if self.field.approx(direction[along[0]]) > 0 else -1) if len(along) == 1 else None

    def _axis(self, kind: str) -> tuple[str, int]:
        """What a moment is said to turn about: a global axis if it is one, else a primed local axis. And its sign."""
        if not self.space:
            return "", self.notation.sign("rz", False)
        if aligned := self.global_axis(self.normal[kind]):
            return aligned
        return ("x′", 1) if kind == "T" else (f"{kind}′", -1 if kind == "y" else 1)

    @cached_property
    def moments(self) -> list[Action]:
        """Every moment on the bar's ends, in the order of their axes."""
        return [end for kind in sorted(self.normal, key=self.about.__getitem__) for end in Whole(self.name, kind).ends]

    @property
    def actions(self) -> list[Action]:
        """The forces that the bar's own equilibrium leaves open: two moments to a plane, the tension and the torque."""
        bending = (end for each in self.bending.values() for end in each.place.ends)
        return [*bending, *(Action(self.name, kind) for kind in self.axial)]

    @property
    def stretches(self) -> bool:
        return not self.axial["N"].rigid

    @property
    def is_sloping(self) -> bool:
        return sum(not self.field.is_zero(part, 1e-3) for part in self.axes[0]) > 1

    def is_released(self, action: Action) -> bool:
        """Whether it is zero because of a hinge, or of GJ = 0."""
        if action.kind in self.bending:
            node = self.nodes[action.end]
            return node in self.bar.hinges or (node, action.kind) in self.bar.releases
        return bool(self.axial[action.kind].given == 0)

    def turns_apart(self, end: int) -> bool:
        """Whether a hinge or a joint spring lets that end turn otherwise than its node."""
        return self.is_hinged(end) or self.nodes[end] in self.bar.joints

    def is_hinged(self, end: int) -> bool:
        """About one axis at least. A bar that passes no torque at one end has none at the other."""
        node = self.nodes[end]
        return node in self.bar.hinges or any(k == "T" or (at == node and k in "yz") for at, k in self.bar.releases)

    def force_at(self, slip: Freedom) -> Action:
        """The force that a slip makes zero: a tension, or the shear of one plane."""
        return Action(self.name, "Nzy"[SLIPS.index(slip.component)], self.nodes.index(slip.node))

    def cosines(self, kind: str) -> Iterator[tuple[str, Scalar]]:
        """The axis of a moment, in the notation's sense, as multiples of a node's rotations."""
        sign = self.sense[kind] * self.notation.sign("rz", self.space)
        return ((f"r{axis}", part * sign) for axis, part in zip(AXES, self.normal[kind]) if part)
