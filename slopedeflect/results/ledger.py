"""The table of moment distribution as books print it: joints and bars' ends across, and the cycles down."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from functools import cache
from itertools import groupby
from typing import Any, NamedTuple

import sympy

from ..analysis.analysis import Analysis
from ..analysis.further.distribution import as_by_hand, decimals_of, distribution_method, totals
from ..calculation.lines import Line
from ..calculation.pen import Pen
from ..calculation.terms import Term, Use, each_term
from ..methods.moment_distribution import (
    BALANCE,
    CARRY,
    CARRY_FACTOR,
    FACTOR,
    HELD,
    LIMIT,
    START,
    TABLE,
    UNBALANCE,
    End,
    rows_of,
)
from ..model.places import Action, Freedom
from ..typeset.breaking import width
from ..typeset.document import Inline, Table
from ..typeset.tree import ZERO, Letter, Math, Minus, Number

WIDEST = 44  # ems, of the columns of one table


class Row(NamedTuple):
    label: Inline
    cells: Mapping[End, Math]
    lines: Sequence[Line] = ()
    is_ruled: bool = False


class Ledger:
    """Its `lines` are rounded as they are printed. In closed form, the entries hold the factors by their letters."""

    def __init__(self, analysis: Analysis, pen: Pen, words: Callable[..., Inline]) -> None:
        self.analysis, self.pen, self.words, self.lines = analysis, pen, words, as_by_hand(analysis)
        self.method, self.is_closed = distribution_method(analysis), decimals_of(analysis.lines) is None
        structure = analysis.structure
        tips = {Action(member.name, "z", tip) for member, tip in analysis.linkage.shortcuts.overhangs}
        ends = [line.place for line in analysis.lines.of(START)]
        ends = [x for x in ends if x not in tips and not (isinstance(x, Action) and analysis.model.bars[x.bar].truss)]
        path = {node: i for i, node in enumerate(structure.points)}
        if len({analysis.field.approx(point[1]) for point in structure.points.values()}) == 1:  # a beam
            path = {node: round(1e6 * analysis.field.approx(point[0])) for node, point in structure.points.items()}
        self.columns = sorted(ends, key=lambda end: [path[node] for node in self._nodes(end)] + [max(path.values())])
        self.letters = {x.place: pen.letter(x) for x in analysis.lines.of(FACTOR) if pen.style.is_symbolic(x.value)}
        self._entry = cache(lambda use: sympy.factor_terms(use.rule(*each_term(use.parts, self._in_letters))))

    def _nodes(self, end: End) -> tuple[str, ...]:
        """Its own, and then the far one."""
        return (
            (end.node,)
            if isinstance(end, Freedom)
            else self.analysis.model.bars[end.bar].nodes[:: -1 if end.end else 1]
        )

    def node(self, end: End) -> str:
        return self._nodes(end)[0]

    def name(self, end: End) -> Inline:
        if isinstance(end, Freedom):
            return self.words("ledger.spring")
        return (self.analysis.lettering.end(self.analysis.structure.members[end.bar], end.end),)

    def figure(self, value: Any, stage: str = HELD) -> Math:
        """All figures of a table have the same decimals."""
        number, decimals = self.analysis.field.approx(value), max(decimals_of(self.analysis.lines, stage) or 0, 0)
        size = Number(f"{abs(number):.{decimals}f}", abs(number))
        return ZERO if not float(size.digits) else Minus(size) if number < 0 else size

    def _in_letters(self, term: Term) -> Any:
        """An entry in sympy, with a letter for each factor that holds symbols."""
        if isinstance(term, Line) and term.quantity is FACTOR and term.place in self.letters:
            return sympy.Symbol(f"mu_{self.analysis.lettering.subscript(term.key)}")
        if isinstance(term, Line) and term.quantity in (BALANCE, CARRY, UNBALANCE) and isinstance(term.term, Use):
            return self._entry(term.term)
        return self.analysis.field.expr(term.value)

    def _row(self, label: Inline, lines: Sequence[Line], cell: Callable[[Line], Math], is_ruled: bool = False) -> Row:
        return Row(label, {line.place: cell(line) for line in lines}, lines, is_ruled)

    def factor_rows(self) -> list[Row]:
        lines, style = self.analysis.lines, self.pen.style
        factors = self._row(
            self.words("ledger.factor"),
            lines.of(FACTOR),
            lambda x: self.letters.get(x.place) or style.result(x.value),
            True,
        )
        carries = self._row(self.words("ledger.carry_factor"), lines.of(CARRY_FACTOR), self.pen.value)
        return [factors, carries] if any(x.value and 2 * x.value - 1 for x in carries.lines) else [factors]

    def cycle_rows(self, stage: str) -> Iterator[Row]:
        """From the fixed-end moments to the last balance."""

        def cell(line: Line) -> Math:
            if not self.is_closed:
                return self.figure(line.value, stage)
            return self.pen.style.formula(self._in_letters(line)) if self.letters else self.pen.value(line)

        start = self.lines.of(START, mark=stage)
        yield self._row(self.words("ledger.start"), start, self.pen.value if self.is_closed else cell, True)
        for quantity, cycle, row in rows_of(self.lines, stage):
            if entries := [line for line in row if line.value]:
                label = self.words("ledger.balance" if quantity is BALANCE else "ledger.carry", cycle)
                yield self._row(label, entries, cell)

    def stage_rows(self, stage: str) -> list[Row]:
        rows = [*self.factor_rows(), *self.cycle_rows(stage)]
        if self.is_closed:
            return [*rows, Row(self.words("ledger.more"), {})] if self._goes_on(stage) else rows
        sums = self.lines.of(TABLE.sums, mark=stage)
        return [*rows, self._row(self.words("tables.sum"), sums, lambda x: self.figure(x.value, stage), True)]

    def _goes_on(self, stage: str) -> bool:
        lines = self.analysis.lines
        return any(x.value - lines[TABLE.sums, x.place, stage].value for x in lines.of(LIMIT.sums, mark=stage))

    def superposed_rows(self) -> list[Row]:
        def cell(line: Line) -> Math:
            return self.figure(line.value)

        rows = [self._row(self.words("ledger.held"), self.lines.of(TABLE.sums), cell, True)]
        for stage in self.method.stages:
            label = Letter("c", stage) * Letter("m", sup=stage)
            rows.append(self._row((label,), self.lines.of(TABLE.share, mark=stage), cell))
        return [*rows, self._row(self.words("tables.sum"), self.lines.of(TABLE.total), cell, True)]

    def limit_rows(self) -> list[Row]:
        """The exact answer, and the error that is left."""
        analysis, reached = self.analysis, totals(self.lines)
        limits = analysis.lines.of(LIMIT.total) or analysis.lines.of(LIMIT.sums)
        return [
            self._row(self.words("ledger.exact"), limits, lambda x: self.pen.solved(x.value, "moment"), True),
            self._row(self.words("ledger.error"), limits, lambda x: self.figure(reached[x.place].value - x.value)),
        ]

    def tables(self, rows: Sequence[Row]) -> Iterator[Table]:
        """A wide one breaks between joints."""
        sizes = {x: 1.4 + max([2.0, *(width(row.cells[x]) for row in rows if x in row.cells)]) for x in self.columns}
        joints = [list(ends) for _, ends in groupby(self.columns, self.node)]
        lengths = [sum(map(sizes.__getitem__, ends)) for ends in joints]

        def parts(room: float) -> list[list[list[End]]]:
            found, used = list[list[list[End]]](), math.inf
            for joint, length in zip(joints, lengths):
                found, used = (found, used + length) if used + length <= room else ([*found, []], length)
                found[-1].append(joint)
            return found

        # As few parts as will do, and those as even as they can be.
        even = min(map(parts, range(WIDEST // 2, WIDEST + 1)), key=len)
        return (self._table(part, rows) for part in even)

    def _table(self, joints: list[list[End]], rows: Sequence[Row]) -> Table:
        columns = [end for ends in joints for end in ends]
        header = [() if i else (self.node(end),) for ends in joints for i, end in enumerate(ends)]
        body = ((row.label, *((row.cells[end],) if end in row.cells else () for end in columns)) for row in rows)
        return Table(
            (self.words("ledger.joint"), *header),
            ((self.words("tables.end"), *map(self.name, columns)), *body),
            tells=tuple(line for row in rows for line in row.lines),
            spans=(1, *map(len, joints)),
            ruled=tuple(i for i, row in enumerate(rows, 1) if row.is_ruled),
            given_rows=1,
        )
