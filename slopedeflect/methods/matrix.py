"""The matrix displacement method of Correia de Araújo (1966): x Δ = x₀.

The entry x_ij is the force that holds restraint i in the state Δ_j = 1. Where every bar stretches, x is the sum of the
blocks of the bars' ρ = T k Tᵀ. Otherwise x = Θᵀ k Θ, where the columns of the link matrix Θ are the bars' end
displacements in each unit state. The French course isolates the bars and the nodes instead, and gets the same rows.
"""

from collections import defaultdict
from collections.abc import Iterator, Mapping
from functools import cached_property, partial
from typing import Any

from ..algebra.field import Scalar
from ..algebra.grid import Grid, summed
from ..algebra.linear import Linear, as_form
from ..bars.bar_equations import is_complete
from ..bars.matrices import BarMatrices, Slot, column
from ..calculation import quantities
from ..calculation.lines import Calculation, Key, Line, Quantity, Sheet
from ..calculation.quantities import ELASTIC_PART, EQUATION, SHEAR, SPRING_EQUATION, SWAY, TENSION_EQUATION
from ..calculation.terms import Found, Given, Operand, PutIn, Term, Use, added, entry, shared
from ..calculation.unknowns import Unknown
from ..loads.loading import Loading
from ..model.parts import COMPONENTS
from ..model.places import SLIPS, Action, Freedom, Whole
from ..virtual_work.structure import Structure
from ..virtual_work.williot import Motion, unit_modes
from .protocol import Options
from .steps import movements
from .steps.bars import fixed_end_moments, stiffnesses
from .steps.solving import Solver, put_back
from .steps.statics import statics

ROW = quantities.equation("row")
LINK = Quantity("Theta", "Θ")
BAR_BLOCK = Quantity("block", "ρ", power=1)  # its mark is the bar
SPRING_BLOCK = Quantity("springs", "c")
BLOCK = Quantity("x", power=1)
FRAME_MATRIX = Quantity("x", name="x", power=1)
HOLDING = Quantity("x0", "x", subscript="{place}0")  # the force that holds a restraint of the loaded frame
HELD_PART = Quantity("held", "F^0")  # the share of the bars and springs in that,
LOAD_PART = Quantity("applied", "F")  # and that of the loads on the nodes
DISPLACEMENTS = Quantity("displacements", "d")
END_FORCES = Quantity("forces", "F")
# One entry of those, in the bar's own axes. A line is `about` its slot.
END_MOVEMENT = {
    c: Quantity(f"d{c}", "φ" if c[0] == "r" else "uvw"["xyz".index(c)], in_unknowns=True, inline=True)
    for c in COMPONENTS
}
_FORCE_LETTERS = dict(zip(COMPONENTS, ("X", "Y", "Z", "C_x′", "C_y′", "C_z′")))
END_FORCE = {c: Quantity(f"F{c}", _FORCE_LETTERS[c], in_unknowns=True, power=1) for c in COMPONENTS}
SOLVED_FORCE = {
    c: Quantity(f"solved_F{c}", _FORCE_LETTERS[c], "moment" if c[0] == "r" else "force", is_result=True)
    for c in COMPONENTS
}


def linked(theta: Grid, k: Grid) -> Grid:
    return theta.T * k * theta


def end_forces(held: Grid, k: Grid, d: Grid) -> Grid:
    return held + k * d


def row_equation(stiffness_forces: Scalar, holding: Scalar) -> tuple[Scalar, Scalar]:
    """Once every unknown has its value, the restraint must hold nothing."""
    return stiffness_forces, -holding


def node_equation(actions: list[Scalar], loads: Scalar) -> tuple[Scalar, Scalar]:
    return sum(actions), loads


class MatrixMethod:
    """The method for one structure: its unknowns node by node, and the matrices of its bars and of the whole."""

    def __init__(self, structure: Structure, options: Options) -> None:
        self.structure, self.field = structure, structure.field
        self.linkage = linkage = options.linkage_of(structure)
        # Where each freedom is an unknown or is simply held, the blocks of ρ can be added as they are.
        self.is_free = not (structure.slips or any(condition.weights for condition in linkage.conditions)) and all(
            form.terms.keys() <= {key} for key, form in linkage.motion.items()
        )
        self.isolates_nodes = structure.notation.isolates_nodes and not structure.model.space
        self.unknowns = {key: self._unknown(key, str(i)) for i, key in enumerate(self._in_order(), 1)}
        self.modes = unit_modes(linkage, self.unknowns)
        self.bars = {name: BarMatrices(member) for name, member in structure.members.items()}
        self.solver = Solver(self.field, self.unknowns)

    def _in_order(self) -> list[Freedom]:
        """Node by node. A sway of several nodes comes after the last of them, and after the sways before it."""
        model, linkage = self.structure.model, self.linkage
        place, order = (
            {node: i for i, node in enumerate(model.nodes)},
            COMPONENTS if model.space else self.structure.notation.order,
        )
        ranks = {key: (place[key.node], (*order, *SLIPS).index(key.component)) for key in linkage.unknowns}
        if not self.is_free:
            last, reached = dict.fromkeys(ranks, 0), 0
            for freedom, form in linkage.motion.items():
                last |= {key: max(last[key], place[freedom.node]) for key in form.terms}
            for i, key in enumerate(linkage.sways):
                reached = max(reached, last[key])
                ranks[key] = reached, len(COMPONENTS) + i
        return sorted(ranks, key=ranks.__getitem__)

    def _unknown(self, key: Freedom, number: str) -> Unknown:
        """A node's own movement, unless the user's fictitious bar points against the notation's axis."""
        sway, sign = self.linkage.sways.get(key), self.structure.sign(key)
        if sway in self.structure.model.sways and sway.sign != sign:
            return Unknown(Key(SWAY, number), Key(ROW, number), -sign)
        return Unknown(Key(quantities.movement(key.component), key), Key(ROW, number), sign)

    def moved(self, freedom: Freedom) -> Iterator[tuple[Freedom, Scalar]]:
        """How far a freedom moves along its global axis for a unit of each unknown."""
        return ((key, part * self.unknowns[key].sign) for key, part in self.linkage.motion[freedom].terms.items())

    def _freedom(self, bar: BarMatrices, slot: Slot) -> Freedom:
        return Freedom(bar.member.nodes[slot.end], slot.component)

    @cached_property
    def links(self) -> dict[str, Line]:
        """Each bar's rows of Θ."""
        links, columns = {}, list(self.unknowns)
        for name, bar in self.bars.items():
            moves = {(s, key): part * bar.sign(s) for s in bar.slots for key, part in self.moved(self._freedom(bar, s))}
            slid = {(s, key): part * bar.sign(s) for slip, s in bar.slips.items() for key, part in self.moved(slip)}
            theta = bar.T.value.T * Grid(bar.slots, columns, moves) + Grid(bar.slots, columns, slid)
            links[name] = Line(LINK, bar.place, Given(theta))
        return links

    @cached_property
    def stiffness(self) -> Line:
        """x"""
        keys = list(self.unknowns)
        parts: list[Term] = (
            list(self._blocks()) if self.is_free else [self._spring_matrix(keys, list(self.structure.springs))]
        )
        if not self.is_free:
            parts += [Use(linked, self.links[name], bar.k) for name, bar in self.bars.items()]
        return Line(FRAME_MATRIX, "", Found(partial(summed, keys, keys), parts))

    def _spring_matrix(self, keys: list[Freedom], springs: list[Freedom]) -> Term:
        entries = (
            {(i, j): a * self.structure.springs[at] * b for i, a in self.moved(at) for j, b in self.moved(at)}
            for at in springs
        )
        return Given(summed(keys, keys, (Grid(keys, keys, each) for each in entries)))

    def _blocks(self) -> Iterator[Line]:
        """A node's direct block is the sum of those of its bars and springs; a cross block is that of one bar."""
        free: dict[str, list[Freedom]] = defaultdict(list)
        for key in self.unknowns:
            free[key.node].append(key)

        def block(bar: BarMatrices, first: str, second: str, rho: Grid) -> Grid:
            slots = {key: Slot(bar.member.nodes.index(key.node), key.component) for key in free[first] + free[second]}
            signs = {key: self.unknowns[key].sign * bar.sign(slot) for key, slot in slots.items()}
            pairs = ((a, b) for a in free[first] for b in free[second])
            return Grid(
                free[first],
                free[second],
                {(a, b): rho.entries.get((slots[a], slots[b]), 0) * signs[a] * signs[b] for a, b in pairs},
            )

        for first in list(free):
            parts: dict[str, list[Term]] = defaultdict(list)
            for member, _ in self.structure.ends[first]:
                for second in (node for node in member.nodes if free.get(node)):
                    found = Found(partial(block, self.bars[member.name], first, second), self.bars[member.name].rho)
                    parts[second].append(Line(BAR_BLOCK, f"{first},{second}", found, member.name))
            if springs := [key for key in free[first] if key in self.structure.springs]:
                parts[first].append(Line(SPRING_BLOCK, first, self._spring_matrix(free[first], springs)))
            yield from (
                Line(BLOCK, f"{first},{second}", added(self.field, terms), about=(first, second))
                for second, terms in parts.items()
            )

    def calculate(self, loading: Loading, proposed: Mapping[Freedom, Scalar] | None = None) -> Calculation:
        sheet, motion = Sheet(), Motion(self.linkage, self.modes, loading)
        sheet.notes += self.linkage.notes
        held = {name: bar.held(loading.bars[name]) for name, bar in self.bars.items()}
        moves = {name: self._end_displacements(bar, motion) for name, bar in self.bars.items()}
        sheet.write("stiffness", [*stiffnesses(self.linkage), *(bar.k for bar in self.bars.values())])
        sheet.write("fixed_end", [*fixed_end_moments(loading), *held.values()])
        sheet.write("chords", [*motion.lines(), *self.links.values()])
        sheet.write("chords", (line for each in moves.values() for line in each.values()))
        for name, bar in self.bars.items():
            sheet.write("bar_equations", self._superposed(bar, held[name], moves[name]))
        sheet.write("bar_equations", motion.spring_equations())
        sheet.write("joints", self._rows(sheet, loading))
        solved = self.solver.solution(sheet, proposed)
        sheet.write("solution", solved.values())
        sheet.write("solution", movements.of_linkage(sheet, motion, solved))
        for name, bar in self.bars.items():
            sheet.write("end_moments", self._end_forces(sheet, bar, held[name], moves[name], solved))
        sheet.write("end_moments", put_back(sheet, solved))
        sheet.write("recovered", movements.recovered(sheet, motion, solved))
        sheet.write("forces", self._reactions(sheet, loading) if self.is_free else ())
        elastic = {line.place: PutIn(line, solved) for line in sheet if line.quantity is ELASTIC_PART}
        sheet.write("forces", statics(sheet, loading, elastic))
        return sheet.finished()

    def _end_displacements(self, bar: BarMatrices, motion: Motion) -> dict[Slot, Line]:
        """d = Tᵀ δ, in terms of the unknowns."""
        pairs: dict[Slot, list[tuple[Scalar, Operand]]] = {slot: [] for slot in bar.slots}
        for (moved, slot), cosine in bar.T.value.entries.items():
            pairs[slot].append((cosine, motion.of(self._freedom(bar, moved))))
        for slip, slot in bar.slips.items():
            pairs[slot].append((self.field.one * bar.sign(slot), motion.of(slip)))
        terms = {slot: added(self.field, shared(self.field, each)) for slot, each in pairs.items()}
        return {
            slot: Line(END_MOVEMENT[slot.component], _end(bar, slot), term, about=slot) for slot, term in terms.items()
        }

    def end_movement(self, bar: str, slot: Slot) -> Key:
        return Key(END_MOVEMENT[slot.component], _end(self.bars[bar], slot))

    def _superposed(self, bar: BarMatrices, held: Line, moves: Mapping[Slot, Term]) -> Iterator[Line]:
        """Each end force is that of the clamped state, plus each displacement times that of its unit state."""
        member, zero, forces = bar.member, self.field.zero, {}

        def picked(matrix: Line, row: Slot, of: Slot | None) -> Term:
            return Found(lambda grid: grid.entries.get((row, of), zero), matrix)

        for row in bar.slots:
            resisted = (slot for slot in bar.slots if (row, slot) in bar.k.value.entries and moves[slot].value)
            terms = [*(picked(bar.k, row, slot) * moves[slot] for slot in resisted), picked(held, row, None)]
            forces[row] = Line(END_FORCE[row.component], _end(bar, row), added(self.field, terms), about=row)
        yield from forces.values()
        for action in (*member.moments, Action(member.name, "N")):
            slot, sign = bar.slot_of(action)
            if quantity := self._equation_for(action):
                yield Line(quantity, action, sign * forces[slot] if slot in forces else Given(zero))

    def _equation_for(self, action: Action) -> Quantity | None:
        member, known = self.structure.members[action.bar], self.linkage.shortcuts.known
        if action.kind == "N":
            return TENSION_EQUATION if member.stretches else None
        bending = member.bending.get(action.kind)
        bent = bending and bending.rigid and bending.bent_end([a.end for a in action.whole.ends if a not in known])
        if action not in known and bending and bending.rigid and bent != action.end:
            return None
        return EQUATION if action in known or is_complete(member, action, action.far in known) else ELASTIC_PART

    def _rows(self, sheet: Sheet, loading: Loading) -> Iterator[Line]:
        """Along each unknown, the forces on the bars and springs balance the loads on the nodes."""
        field = self.field
        forces: dict[Freedom, list[tuple[Scalar, Line]]] = defaultdict(list)
        loads: dict[Freedom, list[Term]] = defaultdict(list)
        for name, bar in self.bars.items():
            for (slot, key), link in self.links[name].value.entries.items():
                forces[key].append((link, sheet[END_FORCE[slot.component], _end(bar, slot)]))
        for at in dict.fromkeys((*self.structure.springs, *loading.on_nodes)):
            for key, part in self.moved(at):
                amount = part * (self.structure.turn if at.turns else 1)
                forces[key] += [(amount, sheet[SPRING_EQUATION, at])] if at in self.structure.springs else []
                loads[key] += shared(field, ((amount, load) for load in loading.applied(at)))
        by_row = None if self.isolates_nodes else Found(partial(_rows_of, field.zero), self.stiffness)
        for key, unknown in self.unknowns.items():
            clamped = shared(field, ((link, Found(_constant, force)) for link, force in forces[key]))
            if by_row:
                holding = Line(HOLDING, unknown.tag, added(field, [*clamped, *(-load for load in loads[key])]))
                yield Line(ROW, unknown.tag, Use(row_equation, entry(by_row, key), holding))
            else:
                yield Line(HELD_PART, unknown.tag, added(field, clamped))
                applied = Line(LOAD_PART, unknown.tag, added(field, loads[key]))
                yield Line(ROW, unknown.tag, Use(node_equation, shared(field, forces[key]), applied))

    def _end_forces(
        self, sheet: Sheet, bar: BarMatrices, held: Line, moves: Mapping[Slot, Term], solved: Mapping[Any, Term]
    ) -> Iterator[Line]:
        d = Line(DISPLACEMENTS, bar.place, column({slot: PutIn(move, solved) for slot, move in moves.items()}))
        yield Line(END_FORCES, bar.place, Use(end_forces, held, bar.k, d))
        for slot in bar.slots:
            force = PutIn(sheet[END_FORCE[slot.component], _end(bar, slot)], solved)
            yield Line(SOLVED_FORCE[slot.component], _end(bar, slot), force, about=slot)
        for action in (end for plane in bar.member.bending for end in Whole(bar.place.bar, plane).ends if self.is_free):
            slot, sign = bar.slot_of(action, across=True)
            yield Line(SHEAR, action, sign * sheet[SOLVED_FORCE[slot.component], _end(bar, slot)])

    def _reactions(self, sheet: Sheet, loading: Loading) -> Iterator[Line]:
        """A support supplies the end forces of its bars, turned into the global axes, less any load on its node."""
        for key in self.structure.held:
            sign, pairs = 1 if key.turns else self.structure.sign(key), []
            for member, end in self.structure.ends[key.node]:
                bar = self.bars[member.name]
                cosines = ((slot, c) for (row, slot), c in bar.T.value.entries.items() if row == (end, key.component))
                pairs += [(c * sign, sheet[SOLVED_FORCE[slot.component], _end(bar, slot)]) for slot, c in cosines]
            terms = [*shared(self.field, pairs), *(-load for load in loading.applied(key))]
            yield Line(quantities.reaction(key.component), key, added(self.field, terms))


def _end(bar: BarMatrices, slot: Slot) -> Action:
    return Action(bar.member.name, "N", slot.end)


def _constant(force: Linear | Scalar) -> Scalar:
    """With every unknown held at zero."""
    return as_form(force).constant


def _rows_of(zero: Scalar, x: Grid) -> dict[Any, Linear]:
    rows = {key: Linear({}, zero) for key in x.rows}
    for (row, key), value in x.entries.items():
        rows[row].terms[key] = value
    return rows
