"""Forces and movements along a solved bar, one curve to each segment.

N is tension. M stretches the face opposite to the plane's transverse axis (local y; in space also local z), and
V = dM/ds. T is positive about the outward normal of a cut. u, v and w run along local x, y and z.
"""

from collections.abc import Mapping
from functools import cached_property
from typing import Any, NamedTuple

from ..algebra.field import Scalar
from ..algebra.vectors import Vector, dot
from ..calculation.terms import Given
from ..loads.loaded_bar import LoadedBar
from ..loads.shapes import spread
from ..model.places import Action, Whole
from .curves import Curve
from .stations import compliance


class Elastic(NamedTuple):
    """The elastic curve on one segment."""

    deflection: Curve
    slope: Curve


class Along:
    """The diagrams of one bar."""

    def __init__(self, loaded: LoadedBar, forces: Mapping[Action, Scalar], start: Vector, end: Vector) -> None:
        """`forces` have the notation's signs, and are zero where left out. The ends move by `start` and `end`."""
        self.loaded, self.member, self.field = loaded, loaded.member, loaded.field
        self.forces, self.start, self.end = forces, start, end
        self.segments = loaded.stations.segments()
        self.outlines: dict[tuple[str, float], Any] = {}  # kept by `landmarks`, as pages and figures ask again

    @cached_property
    def _by_kind(self) -> dict[str, list[Curve]]:
        """M in each plane, N and T."""
        member, zero, curves = self.member, self.field.zero, {}
        for kind in (*member.bending, *member.axial):
            ends = Whole(member.name, kind).ends
            given = [Given(self.forces.get(end, zero)) for end in ends]
            first = given[0].value * member.sense[kind]
            if kind in member.bending:
                curves[kind] = self.loaded.moment_curves(kind, self.loaded.shear(ends[0], given).value, -first)
            else:  # tension falls by each load along the bar, just as shear rises by each load across it
                as_moments = self.loaded.moment_curves(kind, -first if kind == "N" else first, zero)
                curves[kind] = [curve.slope() * -1 for curve in as_moments]
        return curves

    @cached_property
    def statics(self) -> dict[str, list[Curve]]:
        """N, V and M; in space N, Vy, Vz, T, My and Mz."""
        curves = self._by_kind
        shears = {plane: [curve.slope() for curve in curves[plane]] for plane in self.member.bending}
        if not self.member.space:
            return {"N": curves["N"], "V": shears["z"], "M": curves["z"]}
        return {
            "N": curves["N"],
            "Vy": shears["z"],
            "Vz": shears["y"],
            "T": curves["T"],
            "My": curves["y"],
            "Mz": curves["z"],
        }

    @cached_property
    def elastic(self) -> dict[str, list[Elastic]]:
        """v and w; and v_chord and w_chord, the same from the straight line between the bar's ends."""
        found = {}
        for name, (plane, across) in zip("vw", self.member.across.items()):
            first, last = dot(self.start, across), dot(self.end, across)
            found[f"{name}_chord"] = bent = self._elastic(plane)
            found[name] = self._turned(bent, first, (last - first) / self.member.length)
        return found

    def _turned(self, curves: list[Elastic], shift: Scalar, tilt: Scalar) -> list[Elastic]:
        return [
            Elastic(curve.deflection + Curve((shift + tilt * segment.start, tilt)), curve.slope + Curve((tilt,)))
            for segment, curve in zip(self.segments, curves)
        ]

    def _curvatures(self, plane: str) -> list[Curve]:
        """M/EI + κ"""
        warm, curves = self.loaded.curvatures_in(plane), []
        for i, (segment, moment) in enumerate(zip(self.segments, self._by_kind[plane])):
            give = compliance(self.field, self.member.bending[plane].rigidity_of(segment))
            curves.append((moment * give).softened(segment, plane))
            if warm:
                curves[-1] += spread(warm, [term.value for _, term in warm], i).over_depth(segment, 1)
        return curves

    def _elastic(self, plane: str) -> list[Elastic]:
        """φ′ is the curvature and v′ = φ − V/GAs, integrated from a level start and then turned onto the chord."""
        field, member = self.field, self.member
        shearing, curves = compliance(field, member.bar.GAs), []
        rotation = deflection = field.zero
        for segment, moment, curvature in zip(self.segments, self._by_kind[plane], self._curvatures(plane)):
            slope = turning = curvature.integral(rotation)
            if shearing:
                slope += (moment.slope() * -shearing).softened(segment, "V")
            curves.append(Elastic(slope.integral(deflection), slope))
            rotation, deflection = (curve.at(field, segment.length) for curve in (turning, curves[-1].deflection))
        return self._turned(curves, field.zero, -deflection / member.length)

    def _lengthwise(self) -> list[Curve]:
        field, member = self.field, self.member
        give, start, curves = compliance(field, member.bar.EA), dot(self.start, member.axes[0]), []
        for i, (segment, tension) in enumerate(zip(self.segments, self._by_kind["N"])):
            strain = (tension * give).softened(segment, "N") + self.loaded.free_strain(i)
            curves.append(strain.integral(start))
            start = curves[-1].at(field, segment.length)
        return curves

    @cached_property
    def movements(self) -> dict[str, list[Curve]]:
        """u and v, w in space, and the global x, y and z."""
        local = {"u": self._lengthwise()}
        local |= {
            name: [piece.deflection for piece in pieces] for name, pieces in self.elastic.items() if len(name) == 1
        }
        axes = self.member.axes
        return local | {
            axis: [sum((c * a[i] for c, a in zip(parts, axes) if a[i]), Curve(())) for parts in zip(*local.values())]
            for i, axis in enumerate("xyz"[: len(local)])
        }

    def curves(self, quantity: str) -> list[Curve]:
        if quantity == "curvature":
            return self._curvatures("z")
        if quantity.endswith("_chord"):
            return [piece.deflection for piece in self.elastic[quantity]]
        return self.statics[quantity] if quantity in self.statics else self.movements[quantity]

    def slopes(self, quantity: str) -> list[Curve]:
        if quantity in self.statics:
            return [curve.slope() for curve in self.statics[quantity]]
        return [piece.slope for piece in self.elastic[quantity]]

    def segment_at(self, distance: float) -> int:
        """At a station, the segment beyond it."""
        slack = 1e-12 * self.field.approx(self.member.length)
        return max(
            i for i, part in enumerate(self.segments) if not i or self.field.approx(part.start) <= distance + slack
        )
