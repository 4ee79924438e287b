"""The matrices of the matrix method, in the notation's order and signs."""

from functools import cached_property

import sympy

from ..algebra.field import Expr
from ..algebra.grid import Grid
from ..analysis.analysis import Analysis, as_symbol
from ..arguments import NAME, checked
from ..bars.matrices import Slot
from ..bars.member import Member
from ..methods.matrix import MatrixMethod
from ..reading.entry import name_among
from ..typeset.document import Block, Display, Formulas, say
from ..typeset.shown import Shown
from ..typeset.tree import Equality, Letter, Matrix, stack
from .equations import where


def matrix_method(analysis: Analysis) -> MatrixMethod:
    method = analysis.by_matrices.method
    assert isinstance(method, MatrixMethod)
    return method


def slot_letter(analysis: Analysis, member: Member, slot: Slot) -> Letter:
    """An end displacement in the bar's own axes."""
    end = analysis.lettering.end(member, slot.end)
    if slot.component[0] == "r":
        return Letter(analysis.notation.rotation, f"{end},{slot.component[1]}′" if member.space else end)
    return Letter("uvw"["xyz".index(slot.component)], end)


def in_sympy(analysis: Analysis, grid: Grid) -> Expr:
    entries = [analysis.expr(value) for row in grid.dense(analysis.field.zero) for value in row]
    return sympy.ImmutableMatrix(len(grid.rows), len(grid.columns), entries)


@checked(at=NAME, moved=NAME)
class BarMatrixSet(Shown):
    """`k` and `fixed` are in the bar's own axes; `rho` = `T` `k` `T`ᵀ and `fixed_global` are in the frame's."""

    def __init__(self, analysis: Analysis, name: str) -> None:
        self._analysis, self._bar = analysis, (bar := matrix_method(analysis).bars[name])
        held = bar.held(analysis.loading.bars[name])
        self._lines = bar.k, bar.T, bar.rho, held, bar.held_global(held)
        self.k, self.T, self.rho, self.fixed, self.fixed_global = (in_sympy(analysis, x.value) for x in self._lines)

    def block(self, at: object, moved: object) -> Expr:
        """The part of ρ that gives the forces `at` one node when the node `moved` moves: direct, or cross."""
        nodes, size = self._bar.member.nodes, self.rho.rows // 2
        row, col = (size * nodes.index(name_among(node, nodes, "end")) for node in (at, moved))
        return self.rho[row : row + size, col : col + size]

    def _blocks(self) -> list[Block]:
        analysis, style = self._analysis, self._analysis.style
        order = Matrix((tuple(slot_letter(analysis, self._bar.member, slot) for slot in self._bar.slots),))
        lines = (Equality((analysis.lettering.base(line.quantity), style.matrix(line.value))) for line in self._lines)
        return [say("In the order ", order, ":"), Formulas(tuple(map(Display, lines))), *where(style)]


def moving_slots(analysis: Analysis) -> dict[str, list[Slot]]:
    """The rows of Θ that matter: end displacements that occur, and that the bar resists."""
    method, lines, found = matrix_method(analysis), analysis.by_matrices.lines, {}
    for name, bar in method.bars.items():
        found[name] = [slot for slot in bar.resisted if lines[method.end_movement(name, slot)].value]
    return {name: slots for name, slots in found.items() if slots}


class Links(Shown):
    """`displacements` = `theta` × the unknowns, and the frame's stiffness is `theta`ᵀ `k` `theta`, plus any springs."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._method, self._slots = (
            analysis.by_matrices,
            matrix_method(analysis),
            moving_slots(analysis),
        )
        rows = [(bar, slot) for bar, slots in self._slots.items() for slot in slots]
        entries = {
            ((bar, slot), key): x
            for bar in self._slots
            for (slot, key), x in self._method.links[bar].value.entries.items()
        }
        self._theta = Grid(rows, list(self._method.unknowns), entries)
        self._letters = [slot_letter(analysis, analysis.structure.members[bar], slot) for bar, slot in rows]
        self.displacements = tuple(map(as_symbol, self._letters))
        self.theta = in_sympy(analysis, self._theta)

    @cached_property
    def k(self) -> Expr:
        parts = (self._method.bars[bar].k.value.part(slots, slots) for bar, slots in self._slots.items())
        return sympy.ImmutableMatrix(sympy.diag(*(in_sympy(self._analysis, part) for part in parts)))

    def _blocks(self) -> list[Block]:
        style, unknowns = self._analysis.style, self._analysis.letters.values()
        if not (self._slots and unknowns):
            return [say("No end of a bar moves.")]
        linked = Equality((stack(self._letters), style.matrix(self._theta) * stack(unknowns)))
        return [Formulas((Display(linked),)), *where(style)]
