"""Clapeyron's three-moment equation, for continuous beams.

The unknowns are the bending moments over the supports, positive when they sag. Each span is simply supported, and at
each support the two spans must turn alike. A clamp is a span of no length. A node that can sink, on a spring or on no
support at all, adds its deflection and its own equation of equilibrium.
"""

from collections.abc import Iterator, Mapping
from functools import partial
from typing import Any

from ..algebra.field import Scalar
from ..bars.bar_equations import end_rotation
from ..bars.load_terms import load_term
from ..calculation import quantities
from ..calculation.lines import Calculation, Key, Line, Quantity, Sheet
from ..calculation.quantities import EQUATION, MOMENT, ROTATION
from ..calculation.terms import Found, Given, PutIn, Term, Use, Variable, added, entry
from ..calculation.unknowns import Unknown
from ..errors import ModelError, listed
from ..loads.loaded_bar import of_cases
from ..loads.loading import Loading
from ..model.places import Action, Freedom
from ..virtual_work.equation import sway_equation
from ..virtual_work.structure import Structure
from ..virtual_work.williot import Motion, unit_modes
from .protocol import Options, refuse_stretching
from .slope_deflection import results, rotations_and_sways
from .steps.bars import fixed_end_moments, stiffnesses
from .steps.movements import SOLVED_CHORD
from .steps.overhangs import overhangs, pinned_ends
from .steps.solving import put_back, solve_any

OVER_SUPPORT = Quantity("Ms", "M", "moment", is_result=True)  # just left of its node; with a prime, just right of it
REFERENCE = Quantity("EI0", "EI", "stiffness", subscript="", name="{head}", power=1)
RELATIVE = Quantity("n", is_entry=True)  # a span's EI, over the reference
LOAD_TERM = Quantity("load_term", "Λ", is_entry=True)
SUPPORT, SINKING = quantities.equation("support", power=0), quantities.equation("sway", power=0)


def _reduced(value: Scalar, n: Scalar | int) -> Scalar:
    """Over a span's relative stiffness, which is not written where it is 1."""
    return value if isinstance(n, int) and n == 1 else value / n


def three_moments(
    M_A: Scalar,
    M_B: Scalar,
    M_C: Scalar,
    s_1: Scalar,
    n_1: Scalar,
    s_2: Scalar,
    n_2: Scalar,
    load_1: Scalar,
    load_2: Scalar,
    kink: Scalar,
) -> tuple[Scalar, Scalar]:
    """Clapeyron's equation, times the reference EI."""
    first, second = _reduced(s_1, n_1), _reduced(s_2, n_2)
    return first * M_A + 2 * ((first + second) * M_B) + second * M_C, -_reduced(load_1, n_1) - _reduced(
        load_2, n_2
    ) + kink


def special_three_moments(
    M_A: Scalar,
    M_B: Scalar,
    M_C: Scalar,
    b_1: Scalar,
    a_1: Scalar,
    b_2: Scalar,
    a_2: Scalar,
    load_1: Scalar,
    load_2: Scalar,
    kink: Scalar,
) -> tuple[Scalar, Scalar]:
    """For spans with flexibilities of their own: `a` for a moment on the same end, and `b` for one on the other."""
    return b_1 * M_A + (a_1 + a_2) * M_B + b_2 * M_C, -load_1 - load_2 + kink


def kink_term(EI: Scalar, psi_1: Scalar, psi_2: Scalar, sense: int) -> Scalar:
    """A support that sinks lets the chords of its spans meet at an angle."""
    return 6 * EI * (psi_2 - psi_1 if sense > 0 else psi_1 - psi_2)


def _refuse_others(structure: Structure) -> None:
    members, field = structure.members.values(), structure.field
    levels = [point[1] for point in structure.points.values()]
    other = "the slope-deflection method" if structure.model.space else "moment distribution or slope-deflection"
    if structure.model.space or not all(field.is_zero(y - levels[0], structure.typical_length) for y in levels):
        raise ModelError(f"The three-moment equation is for level continuous beams. For this frame, use {other}.")
    refuse_stretching(structure, "The three-moment equation")
    sides = [(node, field.approx(m.axes[0][0]) * (end or -1) > 0) for m in members for end, node in enumerate(m.nodes)]
    faults = {
        "bars that overlap at": [node for node, side in set(sides) if sides.count((node, side)) > 1],
        "a spring against turning at": [key.node for key in structure.springs if key.turns],
        "a bar that is rigid or slides:": [m.name for m in members if m.bending["z"].rigid or m.slips],
    }
    for what, places in faults.items():
        if places:
            raise ModelError(f"The three-moment equation does not cover {what} {listed(sorted(places))}. Use {other}.")


class ThreeMoments:
    """The method for one beam. `over` has, for each end of a span, the name of the moment over its support."""

    clamps_bars = False

    def __init__(self, structure: Structure, options: Options) -> None:
        _refuse_others(structure)
        self.structure, self.field, self.linkage = structure, structure.field, Options().linkage_of(structure)
        self.movements = rotations_and_sways(self.linkage, SUPPORT, SINKING)
        self.modes = unit_modes(self.linkage, self.movements)
        # 1 on the right-hand end of a span, and −1 on its left.
        self.side = {
            end: (end.end or -1) * (1 if self.field.approx(member.axes[0][0]) > 0 else -1)
            for member in self.linkage.members
            for end in member.moments
        }
        self.over: dict[Action, str] = {}
        self.spans: dict[str, dict[int, Action]] = {}  # by an unknown moment: the ends that meet there, by their sides
        for node in sorted(structure.points, key=lambda node: self.field.approx(structure.points[node][0])):
            ends = sorted((x for x in self.side if self.node(x) == node), key=lambda end: -self.side[end])
            is_continuous = Freedom(node, "rz") in self.linkage.rotations
            for i, end in enumerate(ends):
                tag = self.over[end] = node + "′" * (i and not is_continuous)
                if end not in self.linkage.shortcuts.known:
                    self.spans.setdefault(tag, {})[self.side[end]] = end
        self.unknowns: dict[Any, Unknown] = {x: Unknown(Key(OVER_SUPPORT, x), Key(SUPPORT, x), 1) for x in self.spans}
        self.unknowns |= {key: self.movements[key] for key in self.linkage.sways}
        # The model's own symbol, or else the least of the spans.
        least = min(
            (m.bending["z"].given for m in structure.members.values()),
            key=lambda x: self.field.approx(self.field.of(x)),
        )
        self.EI = Line(REFERENCE, "", Given(self.field.of(least.as_coeff_Mul()[1] if least.free_symbols else least)))

    def node(self, end: Action) -> str:
        return self.structure.members[end.bar].nodes[end.end]

    def sagging(self, end: Action) -> int:
        """The sign of an end moment that makes its span sag."""
        return self.side[end] * self.structure.turn

    def calculate(self, loading: Loading, proposed: Mapping[Any, Scalar] | None = None) -> Calculation:
        sheet, linkage, motion = Sheet(), self.linkage, Motion(self.linkage, self.modes, loading)
        sheet.notes += linkage.notes
        sheet.write("overhangs", overhangs(sheet, linkage, loading))
        sheet.write("overhangs", pinned_ends(sheet, linkage, loading))
        sheet.write("overhangs", self._known_moments(sheet))
        sheet.write("spans", self._spans())
        sheet.write("load_terms", [self._load_term(sheet, loading, end) for end in self.over])
        sheet.write("chords", motion.lines())
        sheet.write("three_moments", [self._equation(sheet, motion, tag) for tag in self.spans])
        sheet.write("end_moments", self._end_moments(sheet, loading))
        sheet.write("sways", motion.spring_equations())
        for key in linkage.sways:
            given = sheet, linkage, loading, self.unknowns[key], self.modes[key]
            sheet.write("sways", sway_equation(*given, whole_load=False, clamped=self.clamps_bars))
        equations = [sheet[unknown.equation] for unknown in self.unknowns.values()]
        system = Found(partial(solve_any, self.field, list(self.unknowns)), equations)
        solved = {key: Line(x.line.quantity, x.line.place, entry(system, key)) for key, x in self.unknowns.items()}
        sheet.write("solution", solved.values())
        sheet.write("end_moments", put_back(sheet, solved))
        sheet.write("stiffness", stiffnesses(linkage))
        sheet.write("fixed_end", fixed_end_moments(loading))
        turns = {key: self._rotation(sheet, motion, key, solved) for key in linkage.rotations}
        sheet.write("recovered", turns.values())
        return results(sheet, motion, solved | turns)

    def _known_moments(self, sheet: Sheet) -> Iterator[Line]:
        for end, tag in self.over.items():
            if tag not in self.spans:
                known = sheet.get(EQUATION, end)
                yield Line(OVER_SUPPORT, tag, self.sagging(end) * known.term if known else Given(self.field.zero))

    def _spans(self) -> Iterator[Line]:
        for bending in (member.bending["z"] for member in self.linkage.members):
            if bending.plain:
                yield Line(RELATIVE, bending.place, bending.EI / self.EI)
            else:
                yield from (bending.f(i, j) for i, j in ((0, 0), (0, 1), (1, 1)))

    def _give(self, sheet: Sheet, end: Action, at: Action) -> Term:
        """6 EI times the rotation of one end of a span under a unit moment `at` either end."""
        member = self.structure.members[end.bar]
        if n := sheet.get(RELATIVE, end.whole):
            return (1 + (at == end)) * (member.s / n if n.value - 1 else member.s)
        return (6 if at == end else -6) * self.EI * member.bending["z"].f(end.end, at.end)

    def _jump(self, loading: Loading, end: Action) -> list[Term]:
        """A couple on a support counts as a load at the very start of the span to its right."""
        is_continuous = self.side[end] < 0 and len(self.spans.get(self.over[end], ())) == 2
        couples = loading.applied(Freedom(self.node(end), "rz")) if is_continuous else []
        return [self.sagging(end) * couple for couple in couples]

    def _load_term(self, sheet: Sheet, loading: Loading, end: Action) -> Line:
        loaded, sign = loading.bars[end.bar], self.sagging(end)
        bending, s = loaded.member.bending["z"], loaded.member.s
        cases: list[Any] = list(loaded.cases("z")) if bending.plain else [None] * loaded.is_bent("z")
        terms: list[Term] = [
            Use(partial(load_term, x.formula, end.end, -sign * x.signs[end.end]), *x.letters, *[s] * (not x.acting))
            if x
            else sign * (6 * self.EI * loaded.free_rotations("z")[end.end])
            for x in cases
        ]
        for at in end.whole.ends:
            for couple in self._jump(loading, at):
                terms.append(((1 + (at == end)) * s if bending.plain else self._give(sheet, end, at)) * couple)
                cases.append(self.node(at))
        return of_cases(self.field, LOAD_TERM, end, terms, cases)

    def _moment(self, sheet: Sheet, end: Action) -> Term:
        return sheet.get(OVER_SUPPORT, self.over[end]) or Variable(self.field, self.over[end])

    def _equation(self, sheet: Sheet, motion: Motion, tag: str) -> Line:
        ends = [self.spans[tag].get(side) for side in (1, -1)]
        own = next(filter(None, ends))
        before, after = (self._moment(sheet, end.far) if end else 0 for end in ends)
        chords = [motion.chords[end.whole] if end else motion.of(Freedom(self.node(own), "rz")) for end in ends]
        is_level = not any(chord.value for chord in chords if isinstance(chord, Term))
        kink = 0 if is_level else Use(kink_term, self.EI, *chords, self.structure.turn)
        loads: list[Term] = [sheet[LOAD_TERM, end] if end else Given(self.field.zero) for end in ends]
        relative = [sheet.get(RELATIVE, end.whole) if end else 1 for end in ends]
        relative = [1 if isinstance(n, Term) and not n.value - 1 else n for n in relative]
        moments = before, self._moment(sheet, own), after
        if all(relative):
            lengths = (self.structure.members[end.bar].s if end else Given(self.field.zero) for end in ends)
            spans = [each for pair in zip(lengths, relative) for each in pair]
            return Line(SUPPORT, tag, Use(three_moments, *moments, *spans, *loads, kink))
        gives = [x for end in ends for x in ([self._give(sheet, end, at) for at in (end.far, end)] if end else [0, 0])]
        loads = [load / n if isinstance(n, Term) else load for load, n in zip(loads, relative)]
        return Line(SUPPORT, tag, Use(special_three_moments, *moments, *gives, *loads, kink))

    def _end_moments(self, sheet: Sheet, loading: Loading) -> Iterator[Line]:
        for end in (end for end in self.over if not sheet.get(EQUATION, end)):
            bending = added(self.field, [self._moment(sheet, end), *self._jump(loading, end)])
            yield Line(EQUATION, end, self.sagging(end) * bending)

    def _rotation(self, sheet: Sheet, motion: Motion, key: Freedom, solved: Mapping[Any, Line]) -> Line:
        """From the span to the left of the support."""
        end = self.spans[key.node][1]
        chord = Line(SOLVED_CHORD, end.whole, PutIn(motion.chords[end.whole], solved))
        moments = [sheet[MOMENT, each] for each in end.whole.ends]
        return Line(ROTATION, key, end_rotation(motion.loading.bars[end.bar], end, moments, chord))
