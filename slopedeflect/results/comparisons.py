"""One answer beside another: stiffness beside flexibility, method beside method, with and without axial strain."""

from dataclasses import replace
from functools import cached_property

import sympy

from ..algebra.field import Expr, Scalar
from ..calculation.style import Style
from ..errors import ModelError
from ..methods.analysis import METHODS, Recipe, analyse
from ..methods.force import ForceMethod
from ..methods.slope_deflection import SlopeDeflection
from ..model.parts import RIGID, NodeLoad
from ..model.samples import unsampled
from ..typeset.document import Block, Display, Formulas, Inline, Table, say
from ..typeset.numbers import decimal
from ..typeset.shown import Shown
from ..typeset.tree import Equality, Letter
from ..virtual_work.structure import Structure
from .counts import indeterminacy
from .equations import System
from .matrices import Grid, written
from .method_views import MatrixView, matrix_view
from .view import View


def unknown_counts(view: View) -> dict[str, int]:
    """How many equations each method leaves to solve by hand."""
    structure = view.structure
    counts = [len(SlopeDeflection(structure, True).linkage.unknowns), len(matrix_view(view).letters)]
    counts.append(indeterminacy(view.method).static if view.model.space else len(ForceMethod(structure).unknowns))
    return dict(zip(METHODS, counts))


def flexibility_by_unit_loads(view: MatrixView) -> Grid:
    """Column j holds the movements under a unit load along unknown j, by the force method: no matrix is inverted."""
    bare = {key: view.linkage.motion[key].terms[key] * view.signs[key] for key in view.letters}
    columns = []
    for key, sense in bare.items():
        load = NodeLoad(key.node, {key.component: sympy.Integer(round(view.field.approx(sense)))})
        with view.field.bounded():
            force = ForceMethod(Structure(replace(view.model, loads=(load,)), view.field))
            state = force.state(force.solve())
        columns.append([state.cleaned(state.moved[other] * sign, view.kind(other)) for other, sign in bare.items()])
    return [list(row) for row in zip(*columns)]


class Duality(Shown):
    """`stiffness` and `flexibility` are on the matrix method's `coordinates`. `unknowns` counts each method's."""

    def __init__(self, view: View) -> None:
        self._view = matrix_view(view)
        self.unknowns = unknown_counts(view)
        self.coordinates = tuple(self._view.symbols.values())
        self.stiffness = System(self._view).matrix

    @cached_property
    def _flexibility(self) -> Grid:
        return flexibility_by_unit_loads(self._view)

    @cached_property
    def flexibility(self) -> Expr:
        size = len(self.coordinates)
        return sympy.ImmutableMatrix(size, size, [self._view.expr(value) for row in self._flexibility for value in row])

    def _blocks(self) -> list[Block]:
        view = self._view
        blocks: list[Block] = [
            Table((("Method",), ("Unknowns",)), tuple(((m,), (str(n),)) for m, n in self.unknowns.items()))
        ]
        if view.letters and not view.model.space:
            stiffness = [[form.coefficient(key) for key in view.letters] for form in view.equations.values()]
            lines = (
                Display(Equality((Letter(name), written(view.style, values))))
                for name, values in (("x", stiffness), ("δ", self._flexibility))
            )
            blocks += [
                say("The stiffness, and its inverse as the force method finds it from unit loads:"),
                Formulas(tuple(lines)),
            ]
        return blocks


class AxialComparison(Shown):
    """Maps each quantity's name to its value with axial strain and without, at the sample values if there are any."""

    def __init__(self, view: View) -> None:
        model = view.model
        if all(bar.EA is RIGID for bar in model.bars.values()):
            raise ModelError(
                "No bar stretches here, so there is nothing to compare. Give the bars EA, and keep axial strain on."
            )
        stiff = replace(model, bars={name: replace(bar, EA=RIGID) for name, bar in model.bars.items()}, sways=())
        exact = bool(unsampled(model))
        self._views = (
            (view if exact else view.sampled),
            View(analyse(stiff, exact, Recipe()), view.notation.name, view.fractions, view.own_symbols),
        )
        first = self._views[0]
        actions = [action for member in first.structure.members.values() for action in first.end_actions(member)]
        moves = [key for key in first.structure.freedoms if not key.turns]
        self._rows: dict[Letter, list[Scalar]] = {
            view.lettering.moment(a): [v.moment(a) for v in self._views] for a in actions
        }
        self._rows |= {view.lettering.movement(key): [each.movement(key) for each in self._views] for key in moves}
        self._rows = {letter: values for letter, values in self._rows.items() if any(values)}

    def __getitem__(self, name: str) -> tuple[Expr, ...]:
        rows = {str(self._views[0].symbol(letter)): values for letter, values in self._rows.items()}
        return tuple(view.expr(value) for view, value in zip(self._views, rows[name]))

    def _table(self, header: tuple[Inline, ...], digits: int = 4) -> Table:
        styles = [Style(view.model, view.field, digits, view.fractions) for view in self._views]
        rows = []
        for letter, (stretched, stiff) in self._rows.items():
            known = stretched and not self._views[0].field.exact
            change: Inline = (
                (decimal(round(100 * (float(stiff) / float(stretched) - 1), 2), 3), "\u00a0%") if known else ("",)
            )
            rows.append(((letter,), (styles[0].result(stretched),), (styles[1].result(stiff),), change))
        return Table(header, tuple(rows))

    def _blocks(self) -> list[Block]:
        return [self._table((("",), ("With axial strain",), ("Without",), ("Change",)))]
