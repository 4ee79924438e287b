"""One bar with its loads: their resultants, and what they do when the bar is clamped or simply supported."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import pairwise
from typing import Any, NamedTuple

from ..algebra.field import Field, Scalar
from ..algebra.vectors import Vector, dot
from ..bars import fixed_end as table
from ..bars.curves import Curve
from ..bars.equilibrium import end_shear, lever_share
from ..bars.flexibility import fixed_end_moment
from ..bars.gehler_equation import end_moment
from ..bars.integrals import bending_work, shear_work, unit_moment, whole_of
from ..bars.member import Member
from ..bars.stations import Stations, compliance
from ..calculation.lines import Line, Quantity
from ..calculation.quantities import CURVATURE, FIXED_END, FREE_ROTATION, GROWTH, HELD_TENSION, RESOLVED
from ..calculation.terms import Called, Found, Given, Incidental, Operand, Term, Use, added, share, shared, total
from ..errors import ModelError
from ..model.notes import note
from ..model.parts import AXES, RIGID
from ..model.places import Action, Freedom, Whole
from .kinds import BarLoad, Datum, Part
from .shapes import Force, Roof, Row, Shape, Triangle, Uniform, Varying, moment_curves, spread

FREE_PART = Quantity("alpha_part", "α", power=-1)  # of one segment


class Acting(NamedTuple):
    """A part of a load, as far as it acts across one plane of the bar, along the bar, or about its axis."""

    part: Part
    magnitude: Term
    sign: int

    @property
    def shape(self) -> Shape:
        return self.part.shape

    @property
    def size(self) -> Term:
        return self.sign * self.magnitude


class Resultant(NamedTuple):
    """A load's total, with its distance from the bar's first node."""

    size: Term
    at: Scalar
    turns: bool  # whether it is a couple


class Case(NamedTuple):
    """What one term of a fixed-end moment is for: a row of the table, and the letters that went into it."""

    formula: Any
    letters: list[Term]
    acting: Acting | None  # None for a change of temperature
    shape: Shape
    signs: tuple[int, ...]  # of the row's two moments, in the notation


class LoadedBar:
    """`acting` holds the loads by what they do to the bar: bend a plane "z" or "y", stretch it "N" or twist it "T"."""

    def __init__(self, member: Member, loads: Sequence[BarLoad] = ()) -> None:
        self.member, self.field, self.loads = member, member.field, loads
        runs = [load.positions for load in loads if load.positions]
        self.stations = Stations(self.field, member.bar, member.length, runs) if runs else member.stations
        self.notes = [self.stations.note] if self.stations.note else []
        self.notes += [
            note("empty_load", bar=member.name)
            for run in runs
            if len(set(map(self.stations.__getitem__, run))) < len(run)
        ]
        self.parts = _with_roofs(self.stations, [part for load in loads for part in load.parts(member, self.stations)])
        self.acting: dict[str, list[Acting]] = {kind: [] for kind in (*member.bending, *member.axial)}
        for part in self.parts:
            directions = member.normal if part.shape.turns else {**member.across, "N": member.axes[0]}
            for kind, direction in directions.items():
                self.acting[kind] += self._resolved(part, kind, direction)
        if member.space and member.bar.GJ == 0 and self.acting["T"]:
            released = any(kind == "T" for _, kind in member.bar.releases)
            cause = "its T is released. Put the torque on a node, and release T beyond it."
            raise ModelError(
                f"Bar {member.name}: a torque acts along it, but "
                + (cause if released else "with GJ = 0 it turns freely. Give it a GJ.")
            )
        imposed = [load.imposed(member, self.stations) for load in loads]
        self.warmed_plane = "y" if member.space else "z"
        self.growth = self._imposed(GROWTH, [each.growth for each in imposed])
        self.askew = next((each.turns for each in imposed if each.turns), ())
        self._strains = [layer for each in imposed for layer in each.strains]
        self._curvatures: list[tuple[Shape, Line]] = [
            (shape, Line(CURVATURE, Whole(member.name), term, f"({i})"))
            for i, (shape, term) in enumerate((layer for each in imposed for layer in each.curvatures), 1)
        ]
        if even := self._imposed(CURVATURE, [each.curvature for each in imposed]):
            self._curvatures.insert(0, (Uniform(self.stations, 0, self.stations[None]), even))
        if member.bar.truss and any(each.given is RIGID and self.acting[key] for key, each in member.bending.items()):
            raise ModelError(
                f"Bar {member.name}: a load bends this truss bar, which has no EI. Give it one, or put the load on "
                "its nodes."
            )
        self._kept: dict[tuple[str, str], Any] = {}

    def _imposed(self, quantity: Quantity, terms: list[Term | None]) -> Line | None:
        given = [term for term in terms if term and term.value]
        return Line(quantity, Whole(self.member.name), added(self.field, given)) if given else None

    def _resolved(self, part: Part, kind: str, direction: Vector) -> Iterator[Acting]:
        field, factors = self.field, []
        for each in part.components:
            if cosine := share(field, dot(each.direction(self.member), direction)):
                factors.append((each.size, share(field, each.share), cosine))
        terms = [size * projection * cosine for size, projection, cosine in factors]
        value = sum((term.value for term in terms), field.zero)
        if field.is_zero(value, 0 if field.exact else 1e-4 * sum(abs(term.value) for term in terms)):
            return
        sign = -1 if field.approx(value) < 0 else 1
        magnitude, letter = added(field, (sign * term for term in terms)), part.shape.letter
        if len(terms) == 1 and not any(isinstance(factor, Term) for factor in factors[0][1:]):
            yield Acting(part, Called(letter, magnitude), sign)
        else:
            way = {"N": "along", "T": "about"}.get(kind, "across" + f" {kind}" * self.member.space)
            own = part.components[0].size
            source = own.place if part.load.formulas and isinstance(own, Line) else part.load.number
            place = f"{source} {type(part.shape).__name__.lower()} {way}"
            yield Acting(
                part,
                Line(RESOLVED, place, magnitude, about=Datum(None, f"{letter}_{'t' if kind in 'NT' else 'n'}")),
                sign,
            )

    def is_bent(self, plane: str) -> bool:
        return bool(self.acting[plane] or self.curvatures_in(plane) or self.askew)

    def curvatures_in(self, plane: str) -> list[tuple[Shape, Line]]:
        """How temperature would bend the bar if it were free."""
        return self._curvatures if plane == self.warmed_plane else []

    @property
    def is_curved(self) -> bool:
        return bool(self._curvatures)

    def free_strain(self, segment: int) -> Curve:
        """The growth, spread evenly but for what varies."""
        varying = [size.value for _, size in self._strains]
        uneven = sum(shape.resultant(size, self.field.one).value for shape, size in self._strains)
        even = Curve(((self.growth.value - uneven) / self.member.length,) if self.growth else ())
        return even + spread(self._strains, varying, segment)

    def resultants(self, kind: str) -> list[Resultant]:
        """Of what acts across a plane, along the bar or about it."""
        one, acting = self.field.one, self.acting[kind]
        return [Resultant(*each, a.shape.turns) for a in acting for each in a.shape.resultants(a.size, one)]

    def along_axis(self, component: str) -> Iterator[Resultant]:
        """Of the forces along a global axis, or with "rx", "ry" or "rz" of the couples about it."""
        for _, shape, components in self.parts:
            for each in components if shape.turns == (component[0] == "r") else ():
                if share(self.field, cosine := each.direction(self.member)[AXES.index(component[-1])]):
                    yield from (Resultant(*x, shape.turns) for x in shape.resultants(each.size, cosine * each.share))

    def lever_shares(self, resultants: Iterator[Resultant] | list[Resultant], end: int) -> Iterator[Term]:
        """What one end of the simply supported bar takes of each load."""
        field, length = self.field, self.member.length
        for each in resultants:
            arm, scale = each.at if end else length - each.at, field.approx(length)
            if field.is_zero(arm - length, scale):
                yield each.size
            elif field.is_zero(2 * arm - length, scale):
                yield each.size / 2
            elif not field.is_zero(arm, scale):
                yield Use(lever_share, each.size, Given(arm), self.member.s)

    def simple_shear(self, action: Action) -> list[Term]:
        """What each load adds to V at one end of the simply supported bar."""
        loads = self.resultants(action.kind)
        shares = self.lever_shares([each for each in loads if not each.turns], action.end)
        return [
            *(each if action.end else -each for each in shares),
            *(x.size / self.member.s for x in loads if x.turns),
        ]

    def shear(self, action: Action, moments: Sequence[Operand]) -> Term:
        """V at one end, given both end moments in the notation's signs."""
        simple = added(self.field, self.simple_shear(action)) if self.acting[action.kind] else 0
        return Use(end_shear, simple, *moments, self.member.s, self.member.sense[action.kind])

    def moment_curves(self, kind: str, shear: Scalar, moment: Scalar, sizes: Sequence[Scalar] = ()) -> list[Curve]:
        """M along the bar, from V and M at its first node. `sizes` stand in for those of the loads."""
        acting = self.acting[kind]
        # A torque adds to T as a force adds to V.
        shapes = (Force(self.stations, a.shape.start, a.shape.end) if kind == "T" else a.shape for a in acting)
        loads = list(zip(shapes, sizes or [each.size.value for each in acting]))
        return moment_curves(self.field, self.stations.positions, loads, shear, moment)

    def _once(self, what: str, kind: str, find: Any) -> list[Line]:
        if (what, kind) not in self._kept:
            self._kept[what, kind] = find(kind)
        lines: list[Line] = self._kept[what, kind]
        return lines

    def fixed_end(self, kind: str) -> list[Line]:
        """The moments on both ends with both nodes held. For a rigid bar: those that an elastic one would have."""
        return self._once("fixed", kind, self._fixed_torques if kind == "T" else self._fixed_moments)

    def free_rotations(self, plane: str) -> list[Line]:
        """α: how the ends of the simply supported bar turn. Each line is `about` its parts by the kind of strain."""
        return self._once("free", plane, self._free_rotations)

    def held_tension(self) -> Operand:
        """At the first end, from the loads along the bar, with both nodes held."""
        return self._once("fixed", "N", self._held_tension)[0] if self.acting["N"] else 0

    def _fixed_moments(self, plane: str) -> list[Line]:
        bending, ends = self.member.bending[plane], Whole(self.member.name, plane).ends
        if not (bending.plain or bending.rigid) and self.is_bent(plane):
            alphas, k = self.free_rotations(plane), bending.coefficient
            terms = [Use(fixed_end_moment, k(i, i), k(0, 1), alphas[i], alphas[1 - i]) for i in (0, 1)]
            return [Line(FIXED_END, end, term) for end, term in zip(ends, terms)]
        if self.askew and bending.plain:
            back = [-alpha for alpha in self.free_rotations(plane)]
            return [Line(FIXED_END, x, Use(end_moment, bending.k, back[x.end], back[1 - x.end], 0, 0)) for x in ends]
        cases = list(self.cases(plane))
        rules = ([Use(partial(_from_table, x.formula, i, x.signs[i]), *x.letters) for x in cases] for i in (0, 1))
        return [of_cases(self.field, FIXED_END, end, terms, cases) for end, terms in zip(ends, rules)]

    def cases(self, plane: str) -> Iterator[Case]:
        member, bending = self.member, self.member.bending[plane]

        def case(row: Row, letters: list[Term], sign: int, shape: Shape, acting: Acting | None = None) -> Case:
            return Case(row.formula, letters, acting, shape, tuple(sign * member.sense[plane] * x for x in row.signs))

        for acting in self.acting[plane]:
            row = acting.shape.row()
            lengths = (Given(value, letter) for letter, value in row.lengths.items())
            yield case(row, [acting.magnitude, *lengths, member.s], acting.sign, acting.shape, acting)
        for shape, curvature in self.curvatures_in(plane) if bending.plain else ():
            factors = shape.factors(table.bit_of_curvature) if isinstance(shape, Varying) else {}
            row = Row(table.varying_gradient if factors else table.gradient, factors, (1, -1))
            yield case(row, [bending.EI, curvature, *(Given(c, letter) for letter, c in factors.items())], 1, shape)

    def simple_moments(self, plane: str, sizes: Sequence[Scalar] = ()) -> list[Curve]:
        """M₀: the bending moment of the simply supported bar."""
        field, segments = self.field, self.stations.segments()
        loose = self.moment_curves(plane, field.zero, field.zero, sizes)[-1].at(field, segments[-1].length)
        for acting, size in zip(self.acting[plane], sizes or [each.size.value for each in self.acting[plane]]):
            loose += acting.shape.effect(size, len(segments)).moment  # of a couple on the very end
        return self.moment_curves(plane, -loose / self.member.length, field.zero, sizes)

    def _free_rotations(self, plane: str) -> list[Line]:
        field, member, bending = self.field, self.member, self.member.bending[plane]
        if self.askew:  # it carries nothing else
            turns = (Given(turn * member.sense[plane]) for turn in self.askew)
            return [Line(FREE_ROTATION, end, turn) for end, turn in zip(bending.place.ends, turns)]
        segments, shearing = self.stations.segments(), compliance(field, member.bar.GAs)

        warm = self.curvatures_in(plane)

        def integrals(sizes: list[Scalar], EI: Scalar, curvatures: list[Scalar]) -> dict[tuple[str, int, int], Scalar]:
            found = {}
            for i, (part, simple) in enumerate(zip(segments, self.simple_moments(plane, sizes))):
                give = 1 / EI if part.EI is None and EI else compliance(field, bending.rigidity_of(part))
                for end in (0, 1):
                    unit = unit_moment(part, member.length, end) * member.sense[plane]
                    found["bending", i, end] = give and bending_work(field, part, unit, simple, plane) * give
                    found["shear", i, end] = shearing and shear_work(field, part, unit, simple) * shearing
                    turning = unit.times(spread(warm, curvatures, i)).over_depth(part, 1) if warm else Curve(())
                    found["temperature", i, end] = whole_of(field, part, turning)
            return found

        EI = 0 if bending.given is RIGID else bending.EI
        works = Found(integrals, [each.size for each in self.acting[plane]], EI, [line for _, line in warm])

        def summed(end: int, kind: str = "", segment: int | None = None) -> Term:
            keys = [key for key in works.value if kind in ("", key[0]) and segment in (None, key[1]) and key[2] == end]
            return Found(lambda found: sum((found[key] for key in keys), field.zero), works)

        lines = []
        for action in bending.place.ends:
            parts = [
                Line(FREE_PART, action, summed(action.end, segment=i), f"({i + 1})", part)
                for i, part in enumerate(segments)
            ]
            kinds = {kind: summed(action.end, kind) for kind in ("bending", "shear", "temperature")}
            lines.append(Line(FREE_ROTATION, action, added(field, parts), about=kinds))
        return lines

    def _held_ends(self, kind: str) -> list[Term]:
        """What the two clamps take of the loads along the bar, or about it."""
        field, loads = self.field, self.resultants(kind)
        if not (loads and self.member.axial[kind].is_tapered):
            return [added(field, self.lever_shares(loads, end)) for end in (0, 1)]

        def stiffer_share(sizes: list[Scalar]) -> Scalar:
            curves = zip(self.stations.segments(), self.moment_curves(kind, field.zero, field.zero, sizes))
            passed = sum(whole_of(field, part, curve.slope().softened(part, kind)) for part, curve in curves)
            return passed / self.member.axial[kind].reduced_length.value

        first = Found(stiffer_share, [each.size for each in self.acting[kind]])
        return [first, added(field, (each.size for each in loads)) - first]

    def _fixed_torques(self, kind: str) -> list[Line]:
        ends, sense = Whole(self.member.name, kind).ends, self.member.sense[kind]
        return [Line(FIXED_END, end, -sense * term) for end, term in zip(ends, self._held_ends(kind))]

    def _held_tension(self, kind: str) -> list[Line]:
        return [Line(HELD_TENSION, Action(self.member.name, kind), self._held_ends(kind)[0])]

    def passed(self, end: int, axis: str, clamped: bool) -> Iterator[Term]:
        """What the bar passes to a node along a global axis: by the lever rule, and to balance its moments."""
        member = self.member
        yield from self.lever_shares(self.along_axis(axis), end)
        for plane, bending in member.bending.items():
            sense = member.sense[plane]
            couples = [*(self.fixed_end(plane) if clamped and not bending.rigid else ())]
            couples += [sense * each.size for each in self.resultants(plane) if each.turns]
            if couples:
                cosine = member.across[plane][AXES.index(axis)] * (sense if end else -sense)
                yield from shared(self.field, [(cosine, Incidental(total, couples) / member.s)])

    def passed_through(self, slip: Freedom, clamped: bool) -> list[Term]:
        """The same, in the direction in which a released end can slide."""
        end, direction = self.member.nodes.index(slip.node), zip(self.member.slips[slip], AXES)
        return shared(self.field, ((c, term) for c, axis in direction if c for term in self.passed(end, axis, clamped)))


def of_cases(field: Field, quantity: Quantity, end: Action, terms: Sequence[Term], cases: Sequence[Any]) -> Line:
    """The sum of a term for each case. Where there are several, each has a line of its own."""
    if len(terms) == 1:
        return Line(quantity, end, terms[0], about=cases[0])
    parts = (Line(quantity, end, term, f"({i})", case) for i, (term, case) in enumerate(zip(terms, cases), 1))
    return Line(quantity, end, added(field, parts))


def _with_roofs(stations: Stations, parts: list[Part]) -> list[Part]:
    """Two triangles of one table that meet at mid-length are one load, which has its own row in the books."""
    field = stations.field

    def same(first: Scalar, second: Scalar) -> bool:
        return field.is_zero(first - second, 1e-3 * abs(field.approx(first)))

    for i, (first, second) in enumerate(pairwise(parts)):
        up, down = first.shape, second.shape
        if not (isinstance(up, Triangle) and isinstance(down, Triangle) and first.load.table == second.load.table):
            continue
        sizes = [{each.key: each.size.value for each in part.components} for part in (first, second)]
        meet = up.rises and not down.rises and up.reaches[0] and down.reaches[1] and up.end == down.start
        alike = sizes[0].keys() == sizes[1].keys() and all(same(sizes[0][key], sizes[1][key]) for key in sizes[0])
        if meet and alike and same(up.c, down.c):
            return [*parts[:i], first._replace(shape=Roof(stations, up, down)), *parts[i + 2 :]]
    return parts


def _from_table(formula: Any, end: int, sign: int, *letters: Scalar) -> Scalar:
    return sign * formula(*letters)[end]
