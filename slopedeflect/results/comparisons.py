"""One answer beside another: stiffness beside flexibility, method beside method, with and without axial strain."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import sympy

from ..algebra.field import Expr, Scalar
from ..algebra.grid import Grid
from ..analysis.analysis import Analysis, as_symbol
from ..analysis.arithmetic import analyse
from ..calculation.style import Style
from ..errors import ModelError, suggestion
from ..loads.kinds import Load, NodeLoad, PointLoad
from ..loads.loading import Loading
from ..methods import METHODS
from ..methods.protocol import Options
from ..model.parts import AXES, RIGID
from ..model.places import Freedom
from ..model.samples import unsampled
from ..typeset.document import Block, Display, Formulas, Inline, Table, say
from ..typeset.numbers import decimal
from ..typeset.shown import Shown
from ..typeset.tree import Equality, Letter
from ..virtual_work.structure import Structure
from .counts import static_degree
from .matrices import in_sympy, matrix_method


def unknown_counts(analysis: Analysis) -> dict[str, int]:
    """How many equations each method leaves to solve by hand."""
    structure = analysis.structure
    names = ("slope-deflection", "matrix", "force")[: 2 if structure.model.space else 3]
    counts = {name: len(METHODS[name](structure, Options(name)).unknowns) for name in names}
    return counts | ({"force": static_degree(structure)} if structure.model.space else {})


def _unit_load(structure: Structure, key: Freedom, sign: Expr) -> list[Load]:
    """Along a slip it is a pair: one force on the bar's end, and the opposite on the node."""
    if not key.slips:
        return [NodeLoad(key.node, {key.component: sign})]
    member, field = structure.members[key.bar], structure.field
    force = {axis: sign * field.expr(part) for axis, part in zip(AXES, member.slips[key]) if part}
    at = structure.model.length(member.bar) * member.nodes.index(key.node)
    return [
        PointLoad(key.bar, at, force),
        NodeLoad(key.node, {axis: -part for axis, part in force.items()}, number="1"),
    ]


def flexibility_by_unit_loads(analysis: Analysis) -> Grid:
    """Column j holds the movements under a unit load along unknown j, by the force method: no matrix is inverted."""
    forces, unknowns = analysis.by_forces, analysis.by_matrices.unknowns
    entries: dict[tuple[Any, Any], Scalar] = {}
    for key, unknown in unknowns.items():
        loading = Loading(forces.structure, _unit_load(forces.structure, key, sympy.Integer(unknown.sign)))
        with forces.field.bounded():
            state = forces.with_lines(forces.method.calculate(loading), loading).state
        entries |= {
            (at, key): state.cleaned(state.movement(at) * each.sign, each.kind) for at, each in unknowns.items()
        }
    return Grid(list(unknowns), list(unknowns), entries)


class Duality(Shown):
    """`stiffness` and `flexibility` are on the matrix method's `coordinates`. `unknowns` counts each method's."""

    def __init__(self, analysis: Analysis) -> None:
        self._analysis, self._stiffness = analysis, matrix_method(analysis).stiffness.value
        self.unknowns = unknown_counts(analysis)
        self.coordinates = tuple(analysis.by_matrices.symbols.values())
        self.stiffness = in_sympy(analysis, self._stiffness)

    @cached_property
    def _flexibility(self) -> Grid:
        return flexibility_by_unit_loads(self._analysis)

    @cached_property
    def flexibility(self) -> Expr:
        return in_sympy(self._analysis, self._flexibility)

    def _blocks(self) -> list[Block]:
        counts = Table((("Method",), ("Unknowns",)), tuple(((m,), (str(n),)) for m, n in self.unknowns.items()))
        if not self.coordinates or self._analysis.model.space:
            return [counts]
        grids = {"x": self._stiffness, "δ": self._flexibility}
        lines = (Display(Equality((Letter(name), self._analysis.style.matrix(grid)))) for name, grid in grids.items())
        return [
            counts,
            say("The stiffness, and its inverse as the force method finds it from unit loads:"),
            Formulas(tuple(lines)),
        ]


class WithAndWithout:
    """The end moments and translations with axial strain and without, at the sample values if there are any."""

    def __init__(self, analysis: Analysis) -> None:
        model, lettering = analysis.model, analysis.lettering
        if all(bar.EA is RIGID for bar in model.bars.values()):
            raise ModelError(
                "No bar stretches here, so there is nothing to compare. Give the bars EA, and keep axial strain on."
            )
        stiff = replace(model, bars={name: replace(bar, EA=RIGID) for name, bar in model.bars.items()}, sways=())
        exact, options = (
            bool(unsampled(model)),
            Options(fractions=analysis.options.fractions, symbols=analysis.options.symbols),
        )
        self.both = analysis if exact else analysis.sampled, analyse(stiff, exact, options)
        actions = (action for member in analysis.structure.members.values() for action in member.moments)
        moves = (key for key in analysis.structure.freedoms if not key.turns)
        rows = {lettering.moment(action): [each.moment(action) for each in self.both] for action in actions}
        rows |= {lettering.movement(key): [each.movement(key) for each in self.both] for key in moves}
        self.rows: dict[Letter, list[Scalar]] = {letter: values for letter, values in rows.items() if any(values)}

    def table(self, header: tuple[Inline, ...], digits: int = 4) -> Table:
        styles = [Style(each.model, each.field, digits, each.options.fractions) for each in self.both]
        rows = []
        for letter, (stretched, stiff) in self.rows.items():
            known = stretched and not self.both[0].field.exact
            change: Inline = (
                (decimal(round(100 * (float(stiff) / float(stretched) - 1), 2), 3), "\u00a0%") if known else ("",)
            )
            rows.append(((letter,), (styles[0].result(stretched),), (styles[1].result(stiff),), change))
        return Table(header, tuple(rows))


class AxialComparison(Shown):
    """Maps each quantity's name to its value with axial strain and without, at the sample values if there are any."""

    def __init__(self, analysis: Analysis) -> None:
        self._found = WithAndWithout(analysis)

    def __getitem__(self, name: str) -> tuple[Expr, ...]:
        rows = {str(as_symbol(letter)): values for letter, values in self._found.rows.items()}
        if name not in rows:
            raise KeyError(f'The comparison has no "{name}". {suggestion(str(name), rows)}')
        return tuple(each.expr(value) for each, value in zip(self._found.both, rows[name]))

    def _blocks(self) -> list[Block]:
        return [self._found.table((("",), ("With axial strain",), ("Without",), ("Change",)))]
