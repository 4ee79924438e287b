"""A bar bent in one principal plane: the lines of its stiffness, which hold whatever its loads are."""

from collections.abc import Collection
from functools import cached_property
from typing import NamedTuple

from ..algebra.field import Expr, Field, Scalar
from ..calculation.lines import Line, Quantity
from ..calculation.quantities import RIGIDITY, STIFFNESS
from ..calculation.terms import Given, Term, Use, added
from ..model.parts import RIGID
from ..model.places import Whole
from . import gehler_equation as gehler
from .flexibility import determinant
from .integrals import bending_work, shear_work, unit_moment
from .stations import Segment, Stations

PINNED_STIFFNESS = Quantity("k_pinned", power=1, written=lambda k, s: gehler.pinned_stiffness(k))
NEAR = Quantity("k_near", power=1, written=gehler.near_coefficient)
FAR = Quantity("k_far", power=1, written=gehler.far_coefficient)
ACROSS = Quantity("k_across", power=1, written=gehler.across_coefficient)
SHEARING = Quantity("k_shear", power=1, written=gehler.shear_coefficient)
PINNED_ACROSS = Quantity("k_pinned_across", power=1, written=gehler.pinned_across_coefficient)
PINNED_SHEARING = Quantity("k_pinned_shear", power=1, written=gehler.pinned_shear_coefficient)
MIRRORED_STIFFNESS = {  # of a bar that a mirror cuts in two, by the mirror's sense
    1: Quantity("k_symmetric", power=1, written=gehler.symmetric_stiffness),
    -1: Quantity("k_antisymmetric", power=1, written=gehler.antisymmetric_stiffness),
}
COEFFICIENTS = (NEAR, FAR, ACROSS, SHEARING)  # the four in a bar's matrix

PAIRS = ((0, 0), (0, 1), (1, 1))  # of ends
FLEXIBILITY = {
    pair: Quantity(f"f_{sub}", "f", power=-1, subscript=f"{sub},{{place}}")
    for pair, sub in zip(PAIRS, ("aa", "ab", "bb"))
}
COEFFICIENT = {
    pair: Quantity(f"k_{sub}", "k", power=1, subscript=f"{sub},{{place}}")
    for pair, sub in zip(PAIRS, ("aa", "ab", "bb"))
}
DETERMINANT = Quantity("d", power=-2)


class Yielding(NamedTuple):
    """One source of a bar's flexibility: a segment that bends, shear strain, or a joint spring."""

    kind: str  # "bending", "shear" or "springs"
    where: Segment | str  # the segment, or the node of the spring
    rigidity: Expr
    f: dict[tuple[int, int], Line]


class Bending:
    """A `plain` bar is prismatic and rigidly joined, and obeys Gehler's equation. Any other needs its flexibilities."""

    def __init__(self, field: Field, place: Whole, stations: Stations, s: Line, EI: Expr) -> None:
        self.field, self.place, self.stations, self.s, self.given = field, place, stations, s, EI
        bar = stations.bar
        prismatic = not (bar.steps or bar.haunch or place.kind in bar.varying)
        self.plain = prismatic and not bar.joints and bar.GAs is RIGID and EI is not RIGID
        self._derived: dict[Quantity, Line] = {}

    @cached_property
    def EI(self) -> Line:
        return Line(RIGIDITY, self.place, Given(self.field.of(self.given)))

    @cached_property
    def k(self) -> Line:
        return Line(STIFFNESS, self.place, Use(gehler.stiffness, self.EI, self.s))

    def derived(self, quantity: Quantity) -> Line:
        """A multiple of k, such as 4EI/L or 3EI/L."""
        assert quantity.written
        if quantity not in self._derived:
            self._derived[quantity] = Line(quantity, self.place, Use(quantity.written, self.k, self.s))
        return self._derived[quantity]

    def rigidity_of(self, segment: Segment) -> Expr:
        return self.given if segment.EI is None else segment.EI

    @cached_property
    def yieldings(self) -> list[Yielding]:
        field, bar, length = self.field, self.stations.bar, self.s.value
        units = [(part, [unit_moment(part, length, end) for end in (0, 1)]) for part in self.stations.segments()]
        found: list[Yielding] = []

        def add(kind: str, where: Segment | str, rigidity: Expr, integrals: list[Scalar]) -> None:
            if rigidity is not RIGID:
                own = kind == "bending" and rigidity is self.given
                divisor, mark = self.EI if own else Given(field.of(rigidity)), f"({len(found) + 1})"
                f = {p: Line(FLEXIBILITY[p], self.place, Given(x) / divisor, mark) for p, x in zip(PAIRS, integrals)}
                found.append(Yielding(kind, where, rigidity, f))

        for part, unit in units:
            if (EI := self.rigidity_of(part)) is not RIGID:
                add(
                    "bending",
                    part,
                    EI,
                    [bending_work(field, part, unit[i], unit[j], self.place.kind) for i, j in PAIRS],
                )
        if bar.GAs is not RIGID:
            add("shear", "", bar.GAs, [sum(shear_work(field, part, unit[0], unit[0]) for part, unit in units)] * 3)
        for end, node in enumerate(bar.nodes):
            add("springs", node, bar.joints.get(node, RIGID), [field.one * (pair == (end, end)) for pair in PAIRS])
        return found

    @cached_property
    def _flexibility(self) -> dict[tuple[int, int], Line]:
        sums = {pair: added(self.field, (each.f[pair] for each in self.yieldings)) for pair in PAIRS}
        return {pair: Line(FLEXIBILITY[pair], self.place, term) for pair, term in sums.items()}

    def f(self, i: int, j: int) -> Line:
        """The rotation of end i under a unit moment on end j."""
        return self._flexibility[min(i, j), max(i, j)]

    @cached_property
    def determinant(self) -> Line:
        return Line(DETERMINANT, self.place, Use(determinant, *self._flexibility.values()))

    @cached_property
    def rigid(self) -> bool:
        """Whether the bar is rigid, wholly or in part, so that its flexibility has no inverse."""
        if self.plain:
            return False
        size = 0.0 if self.field.exact else 1e-3 * self.f(0, 0).value * self.f(1, 1).value
        return self.field.is_zero(self.determinant.value, size)

    @cached_property
    def _inverse(self) -> dict[tuple[int, int], Line]:
        tops: tuple[Term, ...] = self.f(1, 1), -self.f(0, 1), self.f(0, 0)
        return {pair: Line(COEFFICIENT[pair], self.place, top / self.determinant) for pair, top in zip(PAIRS, tops)}

    def coefficient(self, i: int, j: int) -> Line:
        """The moment on end i for a unit rotation of end j."""
        return self._inverse[min(i, j), max(i, j)]

    def stiffness_lines(self) -> list[Line]:
        if self.plain:
            return [self.k]
        return [*self._flexibility.values(), *(() if self.rigid else self._inverse.values())]

    def bent_end(self, ends: Collection[int]) -> int | None:
        """Of a rigid bar: the one among these ends that can still turn from the chord, if any can."""
        return next((end for end in ends if self.f(end, end).value), None)

    def conditions(self, ends: Collection[int]) -> list[dict[int, Scalar]]:
        """A rigid bar keeps Σ weight × (φ − ψ − α) zero over those ends whose moments are not known: the weights."""
        if not self.rigid:
            return []
        bent = self.bent_end(ends)
        tied = {} if bent is None else {bent: -self.f(0, 1).value / self.f(bent, bent).value}
        return [{end: self.field.one} | tied for end in ends if end != bent]
