"""A bar stretched or twisted about its axis. The two obey the same law:

    N = (EA / s) (lengthening − free lengthening)        T_ab = k′ (φ_a − φ_b) + 𝔗_ab,   k′ = GJ / s

The one force Q of a rod is its tension, or its torque, over and above that of the clamped state.
"""

from functools import cached_property

from ..algebra.field import Expr, Field, Scalar
from ..model.parts import RIGID
from .curves import Curve
from .fixed_end import Pair
from .loads import SpanLoad, moment_curves, resultant
from .stations import Stations, compliance


class Rod:
    def __init__(self, field: Field, stations: Stations, rigidity: Expr) -> None:
        self.field, self.stations, self.rigidity = field, stations, rigidity
        self.length = stations.positions[-1]
        self.loads: list[SpanLoad] = []
        self.growth = field.zero  # from temperature and misfit

    @property
    def rigid(self) -> bool:
        return self.rigidity is RIGID

    @cached_property
    def reduced_length(self) -> Scalar:
        """The length of a prismatic bar that stretches as much."""
        if not self.stations.bar.haunch:
            return self.length
        return self._integral([Curve((self.field.one,))] * (len(self.stations.positions) - 1))

    @cached_property
    def stiffness(self) -> Scalar:
        return self.field.of(self.rigidity) / self.reduced_length

    @cached_property
    def clamped(self) -> Pair:
        """The forces on the two held ends, along the bar."""
        total, moment = resultant(self.field, self.stations.positions, self.loads)
        if self.loads and self.stations.bar.haunch:
            first = self._integral(self._curves(self.field.zero)) / self.reduced_length
        else:
            first = moment / self.length - total
        return first, -first - total

    def ends(self, force: Scalar) -> Pair:
        return self.clamped[0] - force, self.clamped[1] + force

    def strain(self, force: Scalar) -> Scalar:
        return self.growth if self.rigid or not force else self.growth + force / self.stiffness

    def force_curves(self, force: Scalar) -> list[Curve]:
        return self._curves(self.ends(force)[0])

    def movement_curves(self, force: Scalar, start: Scalar) -> list[Curve]:
        curves, give = [], compliance(self.field, self.rigidity)
        for segment, tension in zip(self.stations.segments(), self.force_curves(force)):
            strain = (tension * give).over_depth(segment, 1) + Curve((self.growth / self.length,))
            curves.append(strain.integral(start))
            start = curves[-1].at(self.field, segment.length)
        return curves

    def _curves(self, first_end: Scalar) -> list[Curve]:
        # Tension falls by each load along the bar, just as shear rises by each load across it.
        moments = moment_curves(self.field, self.stations.positions, self.loads, first_end, self.field.zero)
        return [moment.slope() * -1 for moment in moments]

    def _integral(self, curves: list[Curve]) -> Scalar:
        pieces = zip(self.stations.segments(), curves)
        return sum(
            curve.over_depth(part, 1).integral(self.field.zero).at(self.field, part.length) for part, curve in pieces
        )
