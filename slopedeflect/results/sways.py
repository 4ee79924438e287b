"""The fictitious support bars and their Williot motions, as results."""

from collections.abc import Mapping
from typing import NamedTuple

from ..algebra.field import Expr, Scalar
from ..analysis.analysis import Analysis
from ..model.parts import Sway
from ..model.places import Freedom
from ..virtual_work.construction import MOVE
from ..virtual_work.williot import UNIT_CHORD


class FictitiousBar(NamedTuple):
    """The motion is that for a lengthening of 1, with every other unknown zero."""

    name: str  # I, II, ...
    place: str  # as under `sways` in a model file; at a released end such as "AB,B:-v"
    symbol: Expr
    translations: Mapping[str, tuple[Expr, ...]]  # of the nodes that move, along the global axes
    chord_rotations: Mapping[str, Expr]  # of the bars that turn, in the notation's sign; in space keyed "8,x"


def translations(analysis: Analysis, mark: str) -> dict[str, tuple[Scalar, ...]]:
    """Where the nodes go in one motion of the linkage, if they move."""
    moves, zero = {line.place: line.value for line in analysis.lines.of(MOVE, mark=mark)}, analysis.field.zero
    nodes = dict.fromkeys(key.node for key, value in moves.items() if value and not (key.turns or key.slips))
    return {node: tuple(moves.get(Freedom(node, axis), zero) for axis in analysis.model.axes) for node in nodes}


def fictitious_bars(analysis: Analysis) -> tuple[FictitiousBar, ...]:
    def described(key: Freedom, sway: Sway) -> FictitiousBar:
        mark = analysis.unknowns[key].tag
        chords = {analysis.lettering.subscript(line.key): line for line in analysis.lines.of(UNIT_CHORD, mark=mark)}
        return FictitiousBar(
            mark,
            f"{sway.bar}{',' * bool(sway.bar)}{sway.node}:{'-' * (sway.sign < 0)}{sway.axis}",
            analysis.symbols[key],
            {node: tuple(map(analysis.expr, move)) for node, move in translations(analysis, mark).items()},
            {name: analysis.expr(psi.value) for name, psi in chords.items()},
        )

    return tuple(described(*each) for each in analysis.linkage.sways.items())
