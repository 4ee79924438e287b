"""The matrices of the matrix method, in the notation's order and signs."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import TypeAlias

import sympy

from ..algebra.field import Expr, Scalar
from ..bars.matrices import Matrix as Entries
from ..bars.matrices import Slot
from ..calculation.style import Style
from ..reading.entry import name_among
from ..typeset.document import Block, Display, Formulas, say
from ..typeset.shown import Shown
from ..typeset.tree import Equality, Letter, Math, Matrix, product
from .equations import where
from .method_views import MatrixView

Grid: TypeAlias = list[list[Scalar]]


def grid(view: MatrixView, entries: Entries, rows: Sequence[Slot], columns: Sequence[Slot]) -> Grid:
    sign, zero = view.lettering.sign, view.field.zero
    return [[zero + entries.get((r, c), 0) * (sign(r.component) * sign(c.component)) for c in columns] for r in rows]


def column(view: MatrixView, values: Mapping[Slot, Scalar], rows: Sequence[Slot]) -> Grid:
    return [[values[slot] * view.lettering.sign(slot.component)] for slot in rows]


def written(style: Style, values: Grid, take_out: bool = True) -> Math:
    """With EI in front, where every entry has it."""
    common = style.common_stiffness(value for row in values for value in row) if take_out else style.field.one
    return product(
        style.data(common), Matrix(tuple(tuple(style.data(value / common) for value in row) for row in values))
    )


def _in_sympy(view: MatrixView, values: Grid, columns: int = 0) -> Expr:
    return sympy.ImmutableMatrix(
        len(values), len(values[0]) if values else columns, [view.expr(v) for row in values for v in row]
    )


class BarMatrixSet(Shown):
    """`k` and `fixed` are in the bar's own axes; `rho` = `T` `k` `T`ᵀ and `fixed_global` are in the frame's."""

    def __init__(self, view: MatrixView, bar: str) -> None:
        self._view, self._bar, slots = view, view.method.bars[bar], view.slots()
        self._grids = {
            Letter("k"): grid(view, self._bar.k, slots, slots),
            Letter("T"): grid(view, self._bar.T, slots, slots),
            Letter("ρ"): grid(view, self._bar.rho, slots, slots),
            Letter("F", "0"): column(view, self._bar.held, slots),
            Letter("Φ", "0"): column(view, self._bar.held_global, slots),
        }
        self.k, self.T, self.rho, self.fixed, self.fixed_global = (
            _in_sympy(view, each) for each in self._grids.values()
        )

    def block(self, at: object, moved: object) -> Expr:
        """The part of ρ that gives the forces `at` one node when the node `moved` moves: direct, or cross."""
        nodes, size = self._bar.member.nodes, self.rho.rows // 2
        row, col = (size * nodes.index(name_among(node, nodes, "end")) for node in (at, moved))
        return self.rho[row : row + size, col : col + size]

    def _blocks(self) -> list[Block]:
        view = self._view
        order = Matrix((tuple(view.slot_letter(self._bar.member, slot) for slot in view.slots()),))
        lines = (Display(Equality((letter, written(view.style, values)))) for letter, values in self._grids.items())
        return [say("In the order ", order, ":"), Formulas(tuple(lines)), *where(view.style)]


class Links(Shown):
    """`displacements` = `theta` × the unknowns, and the frame's stiffness is `theta`ᵀ `k` `theta`, plus any springs."""

    def __init__(self, view: MatrixView) -> None:
        self._view = view
        self._rows = [(bar, slot) for bar in view.model.bars for slot in view.moving_slots(bar)]
        self._theta = [[view.link(*row).coefficient(key) for key in view.letters] for row in self._rows]
        self._letters = [view.slot_letter(view.structure.members[bar], slot) for bar, slot in self._rows]
        self.displacements = tuple(map(view.symbol, self._letters))
        self.theta = _in_sympy(view, self._theta, len(view.letters))

    @cached_property
    def k(self) -> Expr:
        view = self._view
        slots = {bar: view.moving_slots(bar) for bar in view.model.bars}
        return sympy.ImmutableMatrix(
            sympy.diag(*(_in_sympy(view, grid(view, view.method.bars[b].k, s, s)) for b, s in slots.items() if s))
        )

    def _blocks(self) -> list[Block]:
        view = self._view
        if not (self._rows and view.letters):
            return [say("No end of a bar moves.")]
        left, unknowns = (
            Matrix(tuple((letter,) for letter in each)) for each in (self._letters, view.letters.values())
        )
        return [Formulas((Display(Equality((left, written(view.style, self._theta) * unknowns))),)), *where(view.style)]
