"""The equilibrium of a whole part of the frame: its loads, its reactions, and the ties that are cut to free it."""

from collections.abc import Collection, Iterator
from typing import NamedTuple

from ...algebra.field import Scalar
from ...algebra.vectors import Vector, cross, dot, plus
from ...calculation.lines import Key
from ...calculation.quantities import TENSION, reaction
from ...calculation.terms import Given, Term, shared
from ...loads.loading import Loading
from ...model.parts import AXES
from ...model.places import Action, Freedom
from ...virtual_work.structure import Structure
from .statics import Balance


class Body(NamedTuple):
    nodes: Collection[str]
    bars: Collection[str]
    ties: Collection[str] = ()  # bars that only pull on their nodes


def either_side(structure: Structure, cut: Action, ties: Collection[str]) -> tuple[Body, Body]:
    """Of a cut through one end of a bar, in a frame that has no closed ring: the node's side, and the bar's."""
    member = structure.members[cut.bar]
    nodes, bars = [member.nodes[1 - cut.end]], {cut.bar}
    for node in nodes:
        for other, end in structure.ends[node]:
            if other.name not in bars and other.name not in ties:
                bars.add(other.name)
                nodes.append(other.nodes[1 - end])
    rest = Body(structure.points.keys() - nodes, structure.members.keys() - bars - set(ties), ties)
    return rest, Body(nodes, bars, ties)


def _loads(loading: Loading, body: Body, component: str) -> Iterator[tuple[Term, Vector]]:
    """Along or about one global axis, each with where it acts. Couples have the notation's sign."""
    structure = loading.structure
    for node, point in structure.points.items():
        yield from ((load, point) for load in loading.applied(Freedom(node, component)) if node in body.nodes)
    for bar in (bar for name, bar in loading.bars.items() if name in body.bars):
        start, sign = structure.points[bar.member.nodes[0]], structure.turn if component[0] == "r" else 1
        yield from ((sign * x.size, plus(start, bar.member.axes[0], x.at)) for x in bar.along_axis(component))


def balance_of(loading: Loading, body: Body, direction: Vector, pole: str = "", name: str = "") -> Balance:
    """The sum of all forces along a direction, or with a `pole` that of their moments about it."""
    structure, field = loading.structure, loading.field

    def share(component: str, point: Vector) -> Scalar:
        along = direction[AXES.index(component[-1])]
        if component[0] == "r" or not pole:
            return along * structure.turn * bool(pole) if component[0] == "r" else along
        return cross(direction, plus(point, structure.points[pole], -1))[AXES.index(component)]

    balance = Balance(name, name, "M" if pole else "F", [])
    for component in structure.model.components:
        for load, point in _loads(loading, body, component):
            if not pole or component[0] == "r":
                balance.loads += shared(field, [(share(component, point), load)])
            elif not field.is_zero(arm := share(component, point), structure.typical_length):
                balance.loads.append(load * Given(arm))
    for key in (key for key in structure.held if key.node in body.nodes):
        balance.add(Key(reaction(key.component), key), share(key.component, structure.points[key.node]))
    for tie in (structure.members[name] for name in body.ties):
        for end, node in enumerate(tie.nodes):
            pull = dot(tuple(share(axis, structure.points[node]) for axis in AXES), tie.axes[0]) * (-1 if end else 1)
            balance.add(Key(TENSION, Action(tie.name, "N")), pull if node in body.nodes else field.zero)
    return balance


def of_whole_frame(loading: Loading, pole: str) -> Iterator[tuple[str, Balance]]:
    """Along and about each global axis. Moments have the notation's sign."""
    structure, field = loading.structure, loading.field
    whole = Body(structure.points, structure.members)
    for component in structure.model.components:
        turns, axis = component[0] == "r", component[-1]
        direction = tuple(field.one * (structure.turn if turns else 1) * (each == axis) for each in AXES)
        name = f"ΣM{axis * structure.model.space}, {pole}" if turns else f"ΣF{axis}"
        yield component, balance_of(loading, whole, direction, pole * turns, name)
