"""Influence lines by Müller-Breslau's principle.

Release the structure where the force acts, and move the release by 1. By Betti's theorem, how far a point then rises is
the force that a unit load there causes. The release is imposed on the whole structure, so its equations stay the same.
A displacement's line is, by Maxwell's theorem, the shape under a unit load that acts against it.
"""

import re
from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

import numpy as np
import sympy

from ..algebra.elimination import eliminate
from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..algebra.piecewise import Array, Piecewise, restricted
from ..bars.curves import Curve
from ..errors import ModelError, listed
from ..loads.kinds import Dislocation, Load, Misfit, NodeLoad, PointLoad, Settlement
from ..loads.loading import Loading
from ..model.places import Action, Freedom
from ..reading.entry import name_among
from ..reading.names import piece_of
from ..virtual_work.linkage import Linkage
from ..virtual_work.structure import Structure
from ..virtual_work.williot import imposed_amounts
from .analysis import Analysis
from .places import Leg, Place, on_piece, place_named
from .repeated import Repeated, as_pieces

_AXES = {"x": "x", "y": "y", "ux": "x", "uy": "y", "phi": "rz"}


class Effect(NamedTuple):
    """What an influence line is of. `cause` is the unit release or load whose deflected shape is that line."""

    kind: str  # of its unit
    cause: Load
    where: Freedom | Action | Place
    includes_load: bool = True  # whether a load that stands on a cut counts as before it


def effect_named(structure: Structure, name: str) -> Effect | None:
    """From a name such as Ry(B), M(BC,B), uy(C) or V(AB:2). None for any other spelling."""
    match = re.fullmatch(r"\s*(R[xy]|Mr|[MVNxy]|u[xy]|phi)\s*\((.+)\)\s*", name)
    if not match:
        return None
    head, words = match[1], [word.strip() for word in match[2].split(",")]
    if ":" in match[2] and (head in "MVN" or head in _AXES) and head != "phi":
        return _of_section(structure, head, place_named(structure, match[2]))
    if head in "MVN" or (head == "phi" and len(words) == 2):
        return _of_end(structure, head, *words) if len(words) == 2 or (head, len(words)) == ("N", 1) else None
    return _of_node(structure, head, match[2].strip()) if len(head) > 1 else None


def _of_node(structure: Structure, head: str, node: str) -> Effect:
    model = structure.model
    if head in _AXES:
        key = Freedom(name_among(node, model.nodes, "node"), _AXES[head])
        if not structure.has_movement(key):
            bar = structure.ends[node][0][0].name
            raise ModelError(f"{node} has no rotation of its own. Name a bar's end, as in phi({bar},{node}).")
        unit = NodeLoad(key.node, {key.component: sympy.Integer(-structure.sign(key))}, number="1")
        return Effect("rotation" if key.turns else "translation", unit, key)
    key = Freedom(name_among(node, model.supports, "support"), "rz" if head == "Mr" else head[1])
    if key not in structure.held:
        own = (f"{'Mr' if x.turns else 'R' + x.component}({x.node})" for x in structure.held)
        raise ModelError(f"The support {node} has no such reaction. Choose {listed(own, 'or')}.")
    along = sympy.Integer(structure.turn if key.turns else 1)
    return Effect("moment" if key.turns else "force", Settlement(key.node, {key.component: along}, number="1"), key)


def _of_end(structure: Structure, head: str, bar: str, node: str = "") -> Effect:
    member = structure.members[piece_of(structure.model, bar, node or None)]
    end = member.nodes.index(name_among(node, member.nodes, f"end of {member.name}")) if node else 0
    at, action = structure.model.length(member.bar) * end, Action(member.name, "N" if head == "N" else "z", end)
    if head == "phi":
        return Effect(
            "rotation", PointLoad(member.name, at, {"rz": sympy.Integer(-structure.turn)}, number="1"), action
        )
    sign = (-end or 1) * structure.turn if head == "M" else -1
    return Effect("moment" if head == "M" else "force", Dislocation(member.name, at, head, sign), action, bool(end))


def _of_section(structure: Structure, head: str, place: Place) -> Effect:
    (bar, at), field = on_piece(structure, place), structure.field
    if head in _AXES:
        return Effect("translation", PointLoad(bar, at, {_AXES[head]: -sympy.S.One}, number="1"), place)
    is_last = field.is_zero(field.of(at) - structure.members[bar].length, structure.typical_length)
    return Effect("moment" if head == "M" else "force", Dislocation(bar, at, head, -1), place, not is_last)


def relief(linkage: Linkage, cause: Load) -> list[Load]:
    """Where bars that keep their length leave no room for the release, they give as bars of equal EA would."""
    structure, field = linkage.structure, linkage.field
    amounts = {i: term.value for i, term in imposed_amounts(linkage, Loading(structure, [cause])).items()}
    axial = {i: action.bar for i, x in enumerate(linkage.conditions) for action in x.weights if action.kind == "N"}
    lengths = {i: structure.members[bar].axial["N"].reduced_length.value for i, bar in axial.items()}
    stresses = [Linear({i: field.one}, field.zero) - form for i, form in linkage.relations().items()]
    tensions = {i: Linear({k: x.terms[i] for k, x in enumerate(stresses) if i in x.terms}, field.zero) for i in axial}
    gaps = []
    for stress in stresses:
        gaps.append(Linear({}, sum((x * amounts[i] for i, x in stress.terms.items() if i in amounts), field.zero)))
        for i in axial.keys() & stress.terms.keys():
            gaps[-1].accumulate(tensions[i], stress.terms[i] * lengths[i])
    solved = eliminate(field, [gap for gap in gaps if gap.terms]).solved
    gives = {axial[i]: tension.substituted(solved).constant * lengths[i] for i, tension in tensions.items()}
    gives = {bar: x if field.exact else round(x, 14) for bar, x in gives.items() if not field.is_zero(x, 1e-2)}
    if tapered := [
        bar for bar in gives if structure.members[bar].axial["N"].is_tapered and structure.members[bar].chord[1]
    ]:
        raise ModelError(f"This force depends on how {listed(tapered)} stretches along its length. Give it an EA.")
    return [Misfit(bar, field.expr(x), number=str(i)) for i, (bar, x) in enumerate(gives.items(), 2)]


def released(solve: Callable[[Sequence[Load]], Analysis], linkage: Callable[[], Linkage], cause: Load) -> Analysis:
    try:
        return solve([cause])
    except ModelError:
        if cause.is_force:
            raise
    loads = [cause, *relief(linkage(), cause)]
    try:
        return solve(loads)
    except ModelError:
        rigid = [member.name for member in linkage().members if member.bending["z"].rigid and not member.bar.truss]
        if not rigid:
            raise
        raise ModelError(f"The rigid bars {listed(rigid)} leave no room for this release. Give them an EI.") from None


class Stretch(NamedTuple):
    """Between two distances along a bar, how far it moves. The curve's own distance counts from `start`."""

    low: Scalar
    high: Scalar
    start: Scalar
    curve: Curve


def movement(state: Analysis, cause: Load, bar: str, axis: str = "y") -> list[Stretch]:
    """Along a global axis. A cut has a stretch on either side of it, even if that has no length."""
    along, field = state.along(bar), state.field
    plain = [Stretch(x.start, x.end, x.start, curve) for x, curve in zip(along.segments, along.movements[axis])]
    if not (isinstance(cause, Dislocation) and cause.bar == bar):
        return plain
    share, at = along.member.axes[cause.force != "N"]["xy".index(axis)], field.of(cause.at)
    there = plain[i := along.segment_at(field.approx(at))]
    sides = [*plain[:i], there._replace(high=at)], [there._replace(low=at), *plain[i + 1 :]]
    return [
        each._replace(curve=each.curve + Curve((shape.at(field, each.start), shape.powers[1])) * share)
        for side, shape in zip(sides, cause.shape(along.member))
        for each in side
    ]


def ordinate(state: Analysis, effect: Effect, place: Place) -> Scalar:
    field, (bar, distance) = state.field, on_piece(state.structure, place)
    at, slack = field.of(distance), 1e-12 * state.structure.typical_length
    every = movement(state, effect.cause, bar)
    fitting = [x for x in every if field.approx(x.low - at) <= slack and field.approx(at - x.high) <= slack]
    own = fitting[0 if effect.includes_load else -1] if fitting else every[-1]
    return own.curve.at(field, at - own.start)


class InfluenceLine:
    """In floating point, along a path."""

    def __init__(self, repeated: Repeated, effect: Effect, legs: Sequence[Leg]) -> None:
        self.effect, self.legs, self.structure = effect, legs, repeated.structure
        self.state = released(repeated.under, lambda: repeated.method.linkage, effect.cause)
        self.curve = Piecewise.of(0.0, [piece for leg in legs for piece in self._pieces(leg)])
        size = {"force": 1.0, "moment": self.structure.typical_length}.get(effect.kind)
        self.noise = 1e-11 * (size or self.state.state.scales["translation"])
        self.curve.pieces[np.abs(self.curve.pieces).max(1) <= self.noise] = 0

    def _pieces(self, leg: Leg) -> Iterator[tuple[float, Array]]:
        pieces, low = [], 0.0
        for each in movement(self.state, self.effect.cause, leg.bar):
            if float(each.high - each.low) > 1e-10 * leg.length:
                for high, piece in as_pieces(self.state.field, each.curve, *map(float, (each.start, *each[:2]))):
                    pieces.append((low, high, np.array(piece if len(piece) else [0.0])))
                    low = high
        if not leg.backwards:
            return ((leg.along_path(high), piece) for _, high, piece in pieces)
        return ((leg.along_path(low), restricted(piece, 1.0, 0.0)) for low, _, piece in pieces[::-1])

    def cleaned(self, value: Scalar) -> float:
        return float(value) if abs(value) > self.noise else 0.0
