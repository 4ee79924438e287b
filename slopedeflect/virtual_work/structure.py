"""A model in one arithmetic: its members, what holds and loads its nodes, and how their movements strain each bar."""

from collections import defaultdict
from collections.abc import Collection, Mapping
from functools import cached_property
from typing import NamedTuple

import sympy

from ..algebra.field import Field, Scalar
from ..algebra.linear import Linear
from ..algebra.vectors import Vector, plus
from ..bars.member import Action, Member
from ..model.parts import AXES, BarLoad, Model, NodeLoad, Settlement


class Freedom(NamedTuple):
    """A movement of a node; with `bar`, the rotation of that bar's hinged end about one of its own axes."""

    node: str
    component: str
    bar: str = ""

    @property
    def turns(self) -> bool:
        return self.component[0] == "r"


def on_nodes(model: Model, field: Field, kind: type[NodeLoad] | type[Settlement]) -> dict[Freedom, Scalar]:
    sums: dict[Freedom, Scalar] = {}
    for load in (load for load in model.loads if isinstance(load, kind)):
        for component, value in load.components.items():
            sums[Freedom(load.node, component)] = sums.get(Freedom(load.node, component), field.zero) + field.of(value)
    return sums


def on_bars(model: Model) -> dict[str, list[BarLoad]]:
    loads: dict[str, list[BarLoad]] = defaultdict(list)
    for load in model.loads:
        if not isinstance(load, (NodeLoad, Settlement)):
            loads[load.bar].append(load)
    return loads


def springs_of(model: Model, field: Field) -> dict[Freedom, Scalar]:
    supports = model.supports.items()
    return {Freedom(node, key): field.of(k) for node, support in supports for key, k in support.springs.items()}


def holds_of(model: Model, field: Field, settlements: Mapping[Freedom, Scalar]) -> list[tuple[str, Linear]]:
    holds = []
    for node, support in model.supports.items():
        directions = [{Freedom(node, component): field.one} for component in support.fixed]
        if support.angle is not None:
            angle = support.angle * sympy.pi / 180
            normal = {"x": -field.of(sympy.sin(angle)), "y": field.of(sympy.cos(angle))}
            directions.append({Freedom(node, axis): part for axis, part in normal.items() if part})
        for terms in directions:
            moved = sum((part * settlements.get(freedom, 0) for freedom, part in terms.items()), field.zero)
            holds.append((node, Linear(terms, -moved)))
    return holds


class Structure:
    def __init__(self, model: Model, field: Field) -> None:
        self.model, self.field = model, field
        self.points = {node: tuple(map(field.of, point)) for node, point in model.nodes.items()}
        self.loads, self.settlements = on_nodes(model, field, NodeLoad), on_nodes(model, field, Settlement)
        on_bar = on_bars(model)
        self.members: dict[str, Member] = {}
        self.ends: dict[str, list[tuple[Member, int]]] = {node: [] for node in model.nodes}
        for name, bar in model.bars.items():
            chord = plus(self.points[bar.nodes[1]], self.points[bar.nodes[0]], -1)
            self.members[name] = member = Member(field, bar, chord, on_bar[name], model.space)
            for end, node in enumerate(bar.nodes):
                self.ends[node].append((member, end))
        self.springs = springs_of(model, field)
        self.typical_length = sum(field.approx(member.length) for member in self.members.values()) / len(self.members)

    @cached_property
    def freedoms(self) -> list[Freedom]:
        return [Freedom(node, component) for node in self.points for component in self.model.components]

    def unit(self, freedom: Freedom) -> float:
        """A size for each freedom that makes rotations and translations comparable."""
        return 1.0 if freedom.turns else self.typical_length

    @cached_property
    def holds(self) -> list[tuple[str, Linear]]:
        """For each rigid restraint, its node and the form that it keeps at zero."""
        return holds_of(self.model, self.field, self.settlements)

    def spring_strain(self, freedom: Freedom) -> Linear:
        return Linear({freedom: self.field.one}, self.field.zero - self.settlements.get(freedom, 0))

    def is_hinge(self, node: str) -> bool:
        """Whether every bar is hinged at the node."""
        return all(node in member.bar.hinges for member, _ in self.ends[node])

    def component(self, node: str, direction: Vector, turning: bool = False) -> Linear:
        """The node's translation along a direction, or its rotation about it."""
        prefix = "r" if turning else ""
        return Linear({Freedom(node, prefix + a): part for a, part in zip(AXES, direction) if part}, self.field.zero)

    def chord_rotation(self, member: Member, plane: str) -> Linear:
        """ψ"""
        direction = tuple(part / member.length if part else part for part in member.spans[plane].across)
        return self.component(member.nodes[1], direction) - self.component(member.nodes[0], direction)

    def strain(self, action: Action, still: Collection[str] = ()) -> Linear:
        """The deformation that the action works through. The nodes in `still` count as not turning."""
        member = self.members[action.bar]
        x, nothing = member.axes[0], Linear({}, self.field.zero)
        if action.kind == "N":
            return self.component(member.nodes[1], x) - self.component(member.nodes[0], x)
        if action.kind == "T":
            first, second = (nothing if node in still else self.component(node, x, True) for node in member.nodes)
            return second - first
        node = member.nodes[action.end]
        turn = nothing if node in still else self.component(node, member.spans[action.kind].normal, True)
        return turn - self.chord_rotation(member, action.kind)
