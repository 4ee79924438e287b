"""A bar bent in one principal plane.

With α = φ − ψ the rotation of an end from the chord, the bar's flexibility gives α = F M + α₀. Its inverse is

    M_ab = k (2 φ_a + φ_b − 3 ψ) + 𝔐_ab,   k = 2 EI / s

for a prismatic bar. Steps, haunches, shear strain and joint springs change only F and α₀.
Moments and rotations here are positive about `normal`: counter-clockwise in the plane.
"""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import NamedTuple

from ..algebra.field import Expr, Field, Scalar
from ..algebra.vectors import Vector
from ..model.parts import RIGID, BarLoad
from . import fixed_end
from .curves import Curve
from .fixed_end import Pair
from .loads import SpanLoad, moment_curves, resultant
from .stations import Stations, compliance


class Law(NamedTuple):
    """M_i = Σ stiffness[i][j] α_j + constants[i], plus an open multiple of each of `locks` that a rigid bar adds."""

    stiffness: dict[int, dict[int, Scalar]]
    constants: Pair
    locks: list[tuple[dict[int, Scalar], Scalar]]  # weights w and a value: Σ w_j α_j = value


class Elastic(NamedTuple):
    rotation: Curve  # of the section
    deflection: Curve
    slope: Curve  # of the axis, which shear strain sets apart from the rotation


class Span:
    def __init__(self, field: Field, stations: Stations, EI: Expr, normal: Vector, across: Vector) -> None:
        bar = stations.bar
        self.field, self.stations, self.EI = field, stations, EI
        self.normal, self.across = normal, across
        self.length = stations.positions[-1]
        self.prismatic = not (bar.steps or bar.haunch) and bar.GAs is RIGID
        self.joints = [compliance(field, bar.joints.get(node, RIGID)) for node in bar.nodes]
        self.loads: list[SpanLoad] = []
        self.sources: list[BarLoad] = []  # the model's load that each of `loads` is a part of
        self.curvature = field.zero  # from temperature, sagging

    @property
    def plain(self) -> bool:
        """Whether k (2 φ_a + φ_b − 3 ψ) holds as it stands."""
        return self.prismatic and self.EI is not RIGID and not any(self.joints)

    @cached_property
    def k(self) -> Scalar:
        return 2 * self.field.of(self.EI) / self.length

    @cached_property
    def cases(self) -> list[fixed_end.Case]:
        return [case for load in self.loads for case in fixed_end.cases(self.field, self.stations.positions, load)]

    @cached_property
    def table_moments(self) -> Pair:
        """The fixed-end moments that the loads would give a prismatic bar."""
        moments = [case.moments() for case in self.cases]
        return sum((m[0] for m in moments), self.field.zero), sum((m[1] for m in moments), self.field.zero)

    @cached_property
    def simple_ends(self) -> Pair:
        """The forces on the ends, along `across`, when they carry no moments."""
        total, moment = resultant(self.field, self.stations.positions, self.loads)
        return moment / self.length - total, -moment / self.length

    def shears(self, moments: Sequence[Scalar]) -> Pair:
        """The forces on the ends, from the bar's equilibrium."""
        couple = (moments[0] + moments[1]) / self.length
        return self.simple_ends[0] + couple, self.simple_ends[1] - couple

    @cached_property
    def flexibility(self) -> tuple[Pair, Pair]:
        """F of the bar alone, without its joint springs."""
        if self.prismatic:
            f = self.length * compliance(self.field, self.EI) / 6
            return (2 * f, -f), (-f, 2 * f)
        zero, one = self.field.zero, self.field.one
        first, second = (self._integrated(moments, loaded=False) for moments in ((one, zero), (zero, one)))
        return first, (first[1], second[1])

    @cached_property
    def free_rotations(self) -> Pair:
        """α₀: how the ends of the simply supported bar turn under its loads and temperature."""
        if not self.prismatic:
            return self._integrated((self.field.zero, self.field.zero), loaded=True)
        (near, far), _ = self.flexibility
        (first, second), warm = self.table_moments, self.curvature * self.length / 2
        return -warm - near * first - far * second, warm - far * first - near * second

    def rotations(self, moments: Sequence[Scalar], of_nodes: bool) -> Pair:
        """α at the bar's own ends, or at the nodes beyond its joint springs."""
        first, second = (
            row[0] * moments[0] + row[1] * moments[1] + free + (joint * moment if of_nodes else 0)
            for row, free, joint, moment in zip(self.flexibility, self.free_rotations, self.joints, moments)
        )
        return first, second

    @cached_property
    def clamped(self) -> Pair:
        """𝔐: the end moments with both nodes held."""
        law = self.law({})
        return self.table_moments if law.locks else law.constants

    def law(self, known: Mapping[int, Scalar]) -> Law:
        """The end moments in terms of α, where the moment of each end in `known` is given instead."""
        field, ends = self.field, [end for end in (0, 1) if end not in known]
        f = [
            [entry + self.joints[i] * (i == j) for j, entry in enumerate(row)] for i, row in enumerate(self.flexibility)
        ]
        free = [self.free_rotations[i] + sum(f[i][j] * moment for j, moment in known.items()) for i in (0, 1)]
        stiffness: dict[int, dict[int, Scalar]] = {}
        locks = []
        determinant = f[0][0] * f[1][1] - f[0][1] ** 2
        if len(ends) == 2 and not field.is_zero(determinant, 0 if field.exact else 1e-3 * f[0][0] * f[1][1]):
            stiffness = {i: {j: (f[1 - i][1 - i] if i == j else -f[i][j]) / determinant for j in ends} for i in ends}
        else:
            bent = next((i for i in ends if f[i][i]), None)
            if bent is not None:
                stiffness = {bent: {bent: 1 / f[bent][bent]}}
            for i in (end for end in ends if end != bent):
                weights = {i: field.one} | ({bent: -f[i][bent] / f[bent][bent]} if bent is not None else {})
                locks.append((weights, sum(weight * free[j] for j, weight in weights.items())))
        first, second = (
            known[i] if i in known else -sum((k * free[j] for j, k in stiffness.get(i, {}).items()), field.zero)
            for i in (0, 1)
        )
        return Law(stiffness, (first, second), locks)

    def moment_curves(self, moments: Sequence[Scalar], loaded: bool = True) -> list[Curve]:
        shear = self.shears(moments)[0] if loaded else (moments[0] + moments[1]) / self.length
        return moment_curves(self.field, self.stations.positions, self.loads if loaded else [], shear, -moments[0])

    def elastic_curves(
        self, moments: Sequence[Scalar], rotation: Scalar, deflection: Scalar, loaded: bool = True
    ) -> list[Elastic]:
        """The elastic curve on each segment: φ′ = M/EI + κ and v′ = φ − V/GAs."""
        field, curves = self.field, []
        shear_compliance = compliance(field, self.stations.bar.GAs)
        for segment, moment in zip(self.stations.segments(), self.moment_curves(moments, loaded)):
            EI = self.EI if segment.EI is None else segment.EI
            curvature = (moment * compliance(field, EI)).over_depth(segment, 3)
            if loaded and self.curvature:
                curvature += Curve((self.curvature,)).over_depth(segment, 1)
            slope = turning = curvature.integral(rotation)
            if shear_compliance:
                slope += (moment.slope() * -shear_compliance).over_depth(segment, 1)
            curves.append(Elastic(turning, slope.integral(deflection), slope))
            rotation, deflection = (curve.at(field, segment.length) for curve in curves[-1][:2])
        return curves

    def _integrated(self, moments: Pair, loaded: bool) -> Pair:
        last = self.elastic_curves(moments, self.field.zero, self.field.zero, loaded)[-1]
        rotation, deflection = (curve.at(self.field, self.length - self.stations.positions[-2]) for curve in last[:2])
        return -deflection / self.length, rotation - deflection / self.length
