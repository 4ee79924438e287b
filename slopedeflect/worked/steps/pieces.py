"""A bar's loads as resultants, written as a person would: q·c at its centroid."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from ...algebra.field import Scalar
from ...bars.loads import Couple, Force, SpanLoad, Spread
from ...bars.member import Member
from ...model.parts import AXES, LineLoad, PointLoad
from ...typeset.tree import ONE, ZERO, Math, Minus, Number, Ratio, negated, product, whole
from ..working import Working


class Piece(NamedTuple):
    math: Math
    value: Scalar
    at: Scalar  # from the bar's first node
    turns: bool = False  # a couple


def over(top: Math, bottom: Math) -> Math:
    """A fraction with its sign in front."""
    return negated(Ratio(top.of, bottom)) if isinstance(top, Minus) else top if top == whole(0) else Ratio(top, bottom)


def signed(math: Math, sign: int) -> Math:
    return math if sign > 0 else negated(math)


def in_full(first: Math, second: Math) -> Math:
    """A product that keeps a factor of 1, so that the reader sees where each number comes from."""
    if ZERO in (first, second):
        return ZERO
    sizes = [factor.of if isinstance(factor, Minus) else factor for factor in (first, second)]
    both = product(*sizes) if sizes[0] == ONE and not isinstance(sizes[1], Number) else sizes[0] * sizes[1]
    return signed(both, -1 if isinstance(first, Minus) != isinstance(second, Minus) else 1)


def pieces(w: Working, member: Member, loads: Sequence[SpanLoad], share: Scalar = 1) -> Iterator[Piece]:
    """`share` scales each force, or each loaded length: for a projection, or to take a component."""
    positions = member.stations.positions
    for load in loads:
        if not isinstance(load, Spread):
            math = product(w.data(load.value), w.data(w.field.one * share))
            yield Piece(math, load.value * share, positions[load.station], isinstance(load, Couple))
            continue
        start, length = positions[load.start], positions[load.end] - positions[load.start]
        rises = abs(w.field.approx(load.last)) >= abs(w.field.approx(load.first))
        level, peak = (load.first, load.last - load.first) if rises else (load.last, load.first - load.last)
        if level:
            yield Piece(product(w.data(level), w.data(length * share)), level * length * share, start + length / 2)
        if peak:
            math = over(product(w.data(peak), w.data(length * share)), whole(2))
            yield Piece(math, peak * length * share / 2, start + length * (2 if rises else 1) / 3)


def global_pieces(w: Working, member: Member, component: str) -> Iterator[Piece]:
    """The forces along one global axis, or with "rx", "ry" or "rz" the couples about it."""
    field, i = w.field, AXES.index(component[-1])
    for load in member.loads:
        if not isinstance(load, (PointLoad, LineLoad)):
            continue
        shares = {component: field.one} | ({"n": member.axes[1][i]} if component in AXES else {})
        for key, share in shares.items():
            if key not in load.components or w.is_zero(share):
                continue
            if isinstance(load, PointLoad):
                kind = Force if component in AXES else Couple
                yield from pieces(w, member, [kind(member.stations[load.at], field.of(load.components[key]))], share)
                continue
            if load.projected and key != "n":
                share = field.sqrt(member.chord[i - 1] ** 2 + member.chord[i - 2] ** 2) / member.length
            start, end = member.stations[load.start], member.stations[load.end]
            if start != end and share:
                yield from pieces(w, member, [Spread(start, end, *map(field.of, load.components[key]))], share)


def lever_share(w: Working, member: Member, piece: Piece, end: int) -> Math:
    """What one end of a simply supported bar takes of a force."""
    arm = piece.at if end else member.length - piece.at
    if w.is_zero(arm, w.field.approx(member.length)):
        return whole(0)
    if w.is_zero(arm - member.length, w.field.approx(member.length)):
        return piece.math
    bare, sign = (piece.math.of, -1) if isinstance(piece.math, Minus) else (piece.math, 1)
    if isinstance(bare, Ratio):
        return product(piece.math, Ratio(w.data(arm), w.data(member.length)))
    if w.is_zero(2 * arm - member.length, w.field.approx(member.length)):
        return signed(Ratio(bare, whole(2)), sign)
    return signed(Ratio(product(bare, w.data(arm)), w.data(member.length)), sign)
