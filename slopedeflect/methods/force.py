"""The force method, for plane frames: the dual of x Δ = x₀.

Redundant forces X are released until statics can solve the frame. Each equation says that one release closes again,
δ_i0 + Σ δ_ij X_j = 0. The coefficients are Mohr's integrals,

    δ_ij = ∫ M_i M_j / EI + ∫ N_i N_j / EA + ∫ V_i V_j / GAs + Σ S_i S_j / c

and δ_i0 has the same with the loads' forces in place of state j, and the work of temperature and settlement.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from itertools import combinations_with_replacement, product
from typing import Any

from ..algebra.elimination import eliminate
from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..bars.bar_equations import lengthening, rotation_by_flexibility
from ..bars.member import Member
from ..calculation import quantities
from ..calculation.lines import Calculation, Key, Line, Quantity, Sheet
from ..calculation.quantities import EQUATION, MOMENT, SPRING_EQUATION, TENSION, TENSION_EQUATION
from ..calculation.terms import Found, Given, Operand, PutIn, Term, Use, Variable, added, entry, shared
from ..calculation.unknowns import Unknown
from ..errors import ModelError, PrecisionError
from ..loads.loading import Loading
from ..model.places import Action, Whole
from ..virtual_work.structure import Structure
from ..virtual_work.williot import chord_of, imposed_mode
from .protocol import Options
from .redundants import Force, Released
from .steps.movements import own_rotations
from .steps.solving import Solver, put_back
from .steps.statics import statics

MOST_REDUNDANTS = 300
LOADS = "0"  # the mark of the loaded state
KINDS = ("bending", "shear", "axial", "springs", "temperature", "settlement")

RELEASE = quantities.equation("release", power=-1)
REDUNDANT = {turns: Quantity("X", kind="moment" if turns else "force", is_result=True) for turns in (False, True)}
GAP = Quantity("delta", "δ", power=-1)
GAP_PART = Quantity("delta", "δ", inline=True, power=-1)  # its mark is one of the kinds of strain

States = Mapping[Force, Mapping[str, Term]]  # each force that is not zero, by the mark of its state
Works = Iterator[tuple[str, str, str, Term]]  # two states, a kind of strain, and one term of their integral


def mohr_integral(s: Scalar, EI: Scalar, a: Scalar, b: Scalar, c: Scalar, d: Scalar) -> Scalar:
    """Along a prismatic bar with the end moments a and b in one state, and c and d in the other."""
    return s / (6 * EI) * (2 * a * c - a * d - b * c + 2 * b * d)


def work_through(first: Scalar, second: Scalar, stiffness: Scalar) -> Scalar:
    """Of one state's force through another's stretch, in a bar or a spring."""
    return first * second / stiffness


def compatibility(gap: Scalar, flexibilities: list[Scalar], redundants: list[Scalar]) -> tuple[Scalar, int]:
    return gap + sum(delta * X for delta, X in zip(flexibilities, redundants)), 0


class ForceMethod:
    """The method for one structure: its released structure, the unit states, and their flexibilities δ_ij."""

    def __init__(self, structure: Structure, options: Options) -> None:
        if structure.model.space:
            raise ModelError(
                "The force method is for plane frames. Solve a space frame by slope-deflection or the matrix method."
            )
        self.structure, self.field = structure, structure.field
        if 3 * len(structure.members) - len(structure.freedoms) + len(structure.holds) > MOST_REDUNDANTS:
            raise ModelError(
                f"The force method takes up to {MOST_REDUNDANTS} redundants. Solve this frame by another method."
            )
        self.linkage = options.linkage_of(structure)
        self.released = Released(structure, options.redundants)
        if self.released.is_tangled:
            self.released = Released(structure, options.redundants, prefer_moments=True)
        self.unknowns = {
            force: Unknown(Key(REDUNDANT[force.turns], str(i)), Key(RELEASE, str(i)), self.sign(force))
            for i, force in enumerate(self.released.straining, 1)
        }
        self.solver = Solver(self.field, self.unknowns)

    def sign(self, force: Force) -> int:
        return self.structure.turn if force.turns else 1

    def _state_line(self, force: Force, value: Term, mark: str) -> Line:
        quantity, place, _ = self.released.key(force)
        return Line(quantity, place, value, mark, about=force)

    @cached_property
    def unit_states(self) -> dict[Force, dict[str, Line]]:
        return {
            force: {
                X.tag: self._state_line(force, Given(form.terms[key] * (self.sign(force) * X.sign)), X.tag)
                for key, X in self.unknowns.items()
                if key in form.terms
            }
            for force, form in self.released.forms.items()
        }

    @cached_property
    def flexibilities(self) -> dict[tuple[str, str], Line]:
        """δ_ij, for i up to j."""
        tags = [unknown.tag for unknown in self.unknowns.values()]
        return self._gaps(list(combinations_with_replacement(tags, 2)), self._elastic_works(self.unit_states))

    def calculate(self, loading: Loading, proposed: Mapping[Force, Scalar] | None = None) -> Calculation:
        sheet, field = Sheet(), self.field
        sheet.notes += self.linkage.notes
        imposed_mode(self.linkage, loading)  # refuses a settlement or a growth for which there is no room
        found = Found(self.released.under, [added(field, terms) for terms in self.released.node_loads(loading)])
        loaded = {f: self._state_line(f, self.sign(f) * entry(found, f), LOADS) for f in self.released.forms}
        sheet.write("released", loaded.values())
        sheet.write("released", (line for states in self.unit_states.values() for line in states.values()))
        sheet.write("mohr", self.flexibilities.values())
        sheet.write("mohr", self._releases(loading, loaded))
        solved = self.solver.solution(sheet, proposed)
        sheet.write("solution", solved.values())
        superposed = {force: self._superposed(force, line) for force, line in loaded.items()}
        sheet.write("superposition", self._equations(superposed))
        sheet.write("superposition", put_back(sheet, solved))
        forces = {a: sheet.get(MOMENT, a) or PutIn(superposed[f], solved) for f, a in self.released.actions.items()}
        sheet.write("recovered", self._movements(sheet, loading, forces))
        sheet.write("forces", statics(sheet, loading, dict(self._elastic_parts(sheet, forces))))
        return sheet.finished()

    def _gaps(self, pairs: list[tuple[str, str]], works: Works) -> dict[tuple[str, str], Line]:
        terms: dict[tuple[str, str], dict[str, list[Term]]] = {pair: defaultdict(list) for pair in pairs}
        for i, j, kind, term in works:
            terms[i, j][kind].append(term)
        lines = {}
        for pair, by_kind in terms.items():
            place = ("," if len(self.unknowns) > 9 else "").join(pair)
            parts = (Line(GAP_PART, place, added(self.field, by_kind[kind]), kind) for kind in KINDS if kind in by_kind)
            lines[pair] = Line(GAP, place, added(self.field, parts))
        return lines

    def _elastic_works(self, states: States, other: Mapping[Force, Term] | None = None) -> Works:
        """Each unit state through the strains of each later one, or through those of one `other` state."""

        def pairs(*forces: Force) -> Iterator[tuple[str, str, list[Operand], list[Operand]]]:
            marks = sorted({mark for force in forces for mark in states.get(force, ())}, key=int)
            values = {mark: [states.get(force, {}).get(mark, 0) for force in forces] for mark in marks}
            if other is None:
                return ((i, j, values[i], values[j]) for i, j in combinations_with_replacement(marks, 2))
            return ((i, LOADS, values[i], [other.get(force, 0) for force in forces]) for i in marks)

        for member in self.structure.members.values():
            for i, j, first, second in pairs(*_end_moments(member)):
                yield from ((i, j, kind, term) for kind, term in _bending_works(member, first, second))
            for i, j, first, second in pairs(_tension(member)) if member.stretches else ():
                yield i, j, "axial", Use(work_through, *first, *second, member.axial["N"].stiffness)
        for force, key in self.released.springs.items():
            for i, j, first, second in pairs(force):
                yield i, j, "springs", Use(work_through, *first, *second, Given(self.structure.springs[key], "c"))

    def _load_works(self, loading: Loading, loaded: Mapping[Force, Term]) -> Works:
        states, strained = self.unit_states, dict(loaded)
        for bar in loading.bars.values():  # the clamped state's own tension does no work along the bar
            if bar.member.stretches and (held := bar.held_tension()):
                strained[_tension(bar.member)] -= held
        yield from self._elastic_works(states, strained)
        for bar in loading.bars.values():
            for force, alpha in zip(_end_moments(bar.member), bar.free_rotations("z") if bar.is_bent("z") else ()):
                kinds = {kind: term for kind, term in alpha.about.items() if term.value}
                kinds = kinds if len(kinds) > 1 else {next(iter(kinds), "bending"): alpha}
                yield from ((i, LOADS, k, unit * kinds[k]) for i, unit in states.get(force, {}).items() for k in kinds)
            for i, unit in states[_tension(bar.member)].items() if bar.growth else ():
                yield i, LOADS, "temperature", unit * (bar.growth or 0)
        for force, direction in self.released.directions.items():
            moves = (
                (part * self.sign(force), loading.settlements.get(key, 0)) for key, part in direction.terms.items()
            )
            for move, (i, unit) in product(shared(self.field, moves), states[force].items()):
                yield i, LOADS, "settlement", -(unit * move)

    def _releases(self, loading: Loading, loaded: Mapping[Force, Term]) -> Iterator[Line]:
        tags = {key: unknown.tag for key, unknown in self.unknowns.items()}
        yield from (line for bar in loading.bars.values() if bar.is_bent("z") for line in bar.free_rotations("z"))
        gaps = self._gaps([(tag, LOADS) for tag in tags.values()], self._load_works(loading, loaded))
        yield from gaps.values()
        redundants = [Variable(self.field, key) for key in tags]
        for i in tags.values():
            row = [self.flexibilities.get((i, j)) or self.flexibilities[j, i] for j in tags.values()]
            yield Line(RELEASE, i, Use(compatibility, gaps[i, LOADS], row, redundants))

    def _superposed(self, force: Force, loaded: Line) -> Term:
        """That of the loaded state, plus each redundant times that of its unit state."""
        units = self.unit_states[force]
        shares = (units[X.tag] * Variable(self.field, key) for key, X in self.unknowns.items() if X.tag in units)
        return added(self.field, [loaded, *shares])

    def _equations(self, superposed: Mapping[Force, Term]) -> Iterator[Line]:
        for member in self.structure.members.values():
            for force, action in zip(_end_moments(member), Whole(member.name, "z").ends):
                if force not in self.released.open:
                    yield Line(EQUATION, action, superposed.get(force) or Given(self.field.zero))
            if member.stretches:
                yield Line(TENSION_EQUATION, Action(member.name, "N"), superposed[_tension(member)])
        yield from (Line(SPRING_EQUATION, key, -superposed[force]) for force, key in self.released.springs.items())

    def _elastic_parts(self, sheet: Sheet, forces: Mapping[Action, Term]) -> Iterator[tuple[Action, Term]]:
        """Of a partly rigid bar whose moments are open, the sum of them that strains it."""
        for bending in (member.bending["z"] for member in self.structure.members.values()):
            ends = bending.place.ends
            if not any(sheet.get(MOMENT, end) for end in ends) and (bent := bending.bent_end((0, 1))) is not None:
                yield ends[bent], forces[ends[bent]] + bending.f(0, 1) / bending.f(bent, bent) * forces[ends[1 - bent]]

    def _movements(self, sheet: Sheet, loading: Loading, forces: Mapping[Action, Term]) -> Iterator[Line]:
        """From the strains. There are more of those than movements, so that their fit checks the solution."""
        structure, field, settled = self.structure, self.field, loading.settlements
        strains: list[tuple[Linear, Operand]] = [(Linear({key: field.one}, field.zero), 0) for key in structure.idle]
        for force, direction in self.released.directions.items():
            moves: list[Operand] = [*shared(field, ((part, settled.get(k, 0)) for k, part in direction.terms.items()))]
            if key := self.released.springs.get(force):
                moves.append(
                    self.sign(force) * sheet[quantities.spring(key.component), key] / Given(structure.springs[key])
                )
            strains.append((direction, added(field, moves)))
        for action in self.released.actions.values():
            bar, moments = loading.bars[action.bar], [forces.get(end, 0) for end in action.whole.ends]
            if action.kind == "N":
                strains.append((structure.strain(action), lengthening(bar, sheet.get(TENSION, action))))
            else:
                strains.append(
                    (structure.strain(action), structure.turn * rotation_by_flexibility(bar, action, moments, 0))
                )
        fit = Found(partial(_fitted, structure, [form for form, _ in strains]), [amount for _, amount in strains])
        if fit.value["conflicts"]:
            raise PrecisionError("the strains do not fit together")
        keys = [*filter(structure.has_movement, structure.freedoms), *structure.slips]
        found = {
            key: Line(quantities.movement(key.component), key, structure.sign(key) * entry(fit, key)) for key in keys
        }
        yield from found.values()
        moved = {key: structure.sign(key) * line for key, line in found.items() if not key.turns}
        yield from own_rotations(
            sheet,
            loading,
            lambda place: chord_of(structure.members[place.bar], "z", moved),
            None,
            rotation_by_flexibility,
        )


def _end_moments(member: Member) -> list[Force]:
    return [Force(node, "z", member.name) for node in member.nodes]


def _tension(member: Member) -> Force:
    return Force(member.nodes[0], "N", member.name)


def _bending_works(member: Member, first: list[Operand], second: list[Operand]) -> Iterator[tuple[str, Term]]:
    bending = member.bending["z"]
    if bending.plain:
        yield "bending", Use(mohr_integral, member.s, bending.EI, *first, *second)
        return
    for kind in dict.fromkeys(each.kind for each in bending.yieldings):
        for i, j in ((i, j) for i in (0, 1) for j in (0, 1) if first[i] and second[j]):
            f = added(member.field, (each.f[min(i, j), max(i, j)] for each in bending.yieldings if each.kind == kind))
            yield kind, f * first[i] * second[j]


def _fitted(structure: Structure, forms: list[Linear], amounts: list[Scalar]) -> dict[Any, Any]:
    result = eliminate(structure.field, (form - amount for form, amount in zip(forms, amounts)), unit=structure.unit)
    return {"conflicts": result.conflicts, **{key: form.constant for key, form in result.solved.items()}}
