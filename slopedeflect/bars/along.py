"""Forces and movements along a solved bar, one curve to each segment.

N is tension. M stretches the face opposite to the plane's transverse axis (local y; in space also local z), and
V = dM/ds. T is positive about the outward normal of a cut. u, v and w run along local x, y and z.
"""

from collections.abc import Mapping
from functools import cached_property

from ..algebra.field import Scalar
from ..algebra.vectors import Vector, dot
from .bending import Elastic
from .curves import Curve
from .member import Action, Member


class Along:
    def __init__(self, member: Member, forces: Mapping[Action, Scalar], start: Vector, end: Vector) -> None:
        """`start` and `end` are the translations of the bar's nodes."""
        self.member, self.field, self.forces, self.start, self.end = member, member.field, forces, start, end
        self.segments = member.stations.segments()

    @cached_property
    def statics(self) -> dict[str, list[Curve]]:
        """N, V and M; in space N, Vy, Vz, T, My and Mz."""
        member = self.member
        curves = {kind: rod.force_curves(self.forces[Action(member.name, kind)]) for kind, rod in member.rods.items()}
        for plane, span in member.spans.items():
            moments = span.moment_curves(member.moments(self.forces, plane))
            shear, moment = (("Vy", "Mz") if plane == "z" else ("Vz", "My")) if member.space else ("V", "M")
            curves |= {shear: [curve.slope() for curve in moments], moment: moments}
        return {name: curves[name] for name in (("N", "Vy", "Vz", "T", "My", "Mz") if member.space else "NVM")}

    @cached_property
    def elastic(self) -> dict[str, list[Elastic]]:
        curves = {}
        for name, (plane, span) in zip("vw", self.member.spans.items()):
            moments = self.member.moments(self.forces, plane)
            first, last = dot(self.start, span.across), dot(self.end, span.across)
            rotation = (last - first) / span.length + span.rotations(moments, of_nodes=False)[0]
            curves[name] = span.elastic_curves(moments, rotation, first)
        return curves

    @cached_property
    def movements(self) -> dict[str, list[Curve]]:
        """u and v, w in space, and the global x, y and z."""
        member = self.member
        tension = self.forces[Action(member.name, "N")]
        local = {"u": member.rods["N"].movement_curves(tension, dot(self.start, member.axes[0]))}
        local |= {name: [piece.deflection for piece in pieces] for name, pieces in self.elastic.items()}
        return local | {
            axis: [
                sum((c * a[i] for c, a in zip(parts, member.axes) if a[i]), Curve(())) for parts in zip(*local.values())
            ]
            for i, axis in enumerate("xyz"[: len(local)])
        }

    def curves(self, quantity: str) -> list[Curve]:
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
