"""A model without its loads, in one arithmetic: its members, what holds its nodes, and how they strain each bar."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import sympy

from ..algebra.elimination import eliminate
from ..algebra.field import Field, Scalar
from ..algebra.linear import Linear
from ..algebra.vectors import Vector, dot, plus
from ..bars.member import Member
from ..calculation.lettering import Lettering
from ..model.notations import NOTATIONS
from ..model.parts import AXES, Model
from ..model.places import Action, Freedom


def springs_of(model: Model, field: Field) -> dict[Freedom, Scalar]:
    supports = model.supports.items()
    return {Freedom(node, key): field.of(k) for node, support in supports for key, k in support.springs.items()}


def holds_of(model: Model, field: Field) -> list[tuple[str, Linear]]:
    """For each rigid restraint, its node and the movement that it prevents."""
    holds = []
    for node, support in model.supports.items():
        directions = [{Freedom(node, component): field.one} for component in support.fixed]
        if support.angle is not None:
            angle = sympy.expand(support.angle * sympy.pi / 180)
            normal = {"x": -field.of(sympy.sin(angle)), "y": field.of(sympy.cos(angle))}
            directions.append({Freedom(node, axis): part for axis, part in normal.items() if part})
        holds += [(node, Linear(terms, field.zero)) for terms in directions]
    return holds


def idle_turns(model: Model, field: Field, hinges: Iterable[str], forms: Iterable[Linear]) -> dict[Freedom, Linear]:
    """The rotations of these nodes that leave the forms zero, in terms of those that are free."""
    turns = dict.fromkeys(Freedom(node, each) for node in hinges for each in model.components if each[0] == "r")
    rows = (Linear({key: value for key, value in form.terms.items() if key in turns}, field.zero) for form in forms)
    solved = eliminate(field, rows).solved if turns else {}
    return {key: solved.get(key, Linear({key: field.one}, field.zero)) for key in turns}


def is_defined(model: Model, field: Field, idle_turn: Linear) -> bool:
    return model.space and all(field.is_zero(part, 1.0) for part in idle_turn.terms.values())


class Structure:
    """The bars and supports of a model. Its linear forms are in the nodes' freedoms, by the right-hand rule."""

    def __init__(self, model: Model, field: Field) -> None:
        self.model, self.field, self.notation = model, field, NOTATIONS[model.notation]
        self.turn = self.notation.sign("rz", model.space)  # −1 where the notation counts clockwise
        self.points = {node: tuple(map(field.of, point)) for node, point in model.nodes.items()}
        self.members: dict[str, Member] = {}
        self.ends: dict[str, list[tuple[Member, int]]] = {node: [] for node in model.nodes}
        for name, bar in model.bars.items():
            chord = plus(self.points[bar.nodes[1]], self.points[bar.nodes[0]], -1)
            self.members[name] = member = Member(field, bar, chord, model.space, self.notation)
            for end, node in enumerate(bar.nodes):
                self.ends[node].append((member, end))
        self.springs, self.holds = springs_of(model, field), holds_of(model, field)
        self.typical_length = sum(field.approx(member.length) for member in self.members.values()) / len(self.members)

    @cached_property
    def lettering(self) -> Lettering:
        return Lettering(self.model, self.members)

    @cached_property
    def freedoms(self) -> list[Freedom]:
        return [Freedom(node, component) for node in self.points for component in self.model.components]

    @cached_property
    def slips(self) -> dict[Freedom, Vector]:
        """The further freedoms of the ends that pass no N or no V, each with its direction."""
        return {slip: direction for member in self.members.values() for slip, direction in member.slips.items()}

    @cached_property
    def held(self) -> list[Freedom]:
        """The directions in which a support can act."""
        supports, components = self.model.supports, self.model.components
        return [Freedom(node, each) for node in supports for each in components if supports[node].acts_along(each)]

    @property
    def restraints(self) -> list[Linear]:
        """The movements that the supports resist, rigidly or by springs."""
        springs = (Linear({key: self.field.one}, self.field.zero) for key in self.springs)
        return [*(form for _, form in self.holds), *springs]

    @property
    def is_orthogonal(self) -> bool:
        """Whether the matrix can be read off the sketch: level and upright prismatic bars that keep their length."""
        members = self.members.values()
        return all(
            m.bending["z"].plain and not (m.space or m.stretches or m.is_sloping or m.slips or m.bar.truss)
            for m in members
        )

    def sign(self, freedom: Freedom) -> int:
        """What turns a movement into the notation's sign."""
        if freedom.bar:
            return 1 if freedom.slips else self.members[freedom.bar].sense[freedom.component[1]]
        return self.notation.sign(freedom.component, self.model.space)

    def unit(self, freedom: Freedom) -> float:
        """A size for each freedom that makes rotations and translations comparable."""
        return 1.0 if freedom.turns else self.typical_length

    def is_hinge(self, node: str) -> bool:
        """Whether every bar is hinged at the node, about one axis at least."""
        return all(member.is_hinged(end) for member, end in self.ends[node])

    def hinge_freedom(self, action: Action) -> Freedom:
        return Freedom(self.members[action.bar].nodes[action.end], f"r{action.kind}", action.bar)

    def place_of(self, freedom: Freedom) -> Freedom | Action:
        """That of its line in a calculation."""
        return self.hinged_end(freedom) if freedom.bar and freedom.turns else freedom

    def hinged_end(self, freedom: Freedom) -> Action:
        return Action(freedom.bar, freedom.component[1], self.members[freedom.bar].nodes.index(freedom.node))

    @cached_property
    def idle_turns(self) -> dict[Freedom, Linear]:
        """How the nodes where every bar is hinged can turn without straining anything."""
        hinges = dict.fromkeys(filter(self.is_hinge, self.points))
        near = (member for member in self.members.values() if member.space and hinges.keys() & member.nodes)
        return idle_turns(self.model, self.field, hinges, [*self.restraints, *self.strains(near)])

    @cached_property
    def idle(self) -> list[Freedom]:
        """Holding these stops every such turn."""
        return [key for key, form in self.idle_turns.items() if key in form.terms]

    def has_movement(self, freedom: Freedom) -> bool:
        """False for a rotation that no bar defines."""
        return freedom not in self.idle_turns or is_defined(self.model, self.field, self.idle_turns[freedom])

    def moments_at(self, freedom: Freedom) -> Iterator[tuple[Scalar, Action]]:
        """The end moments that turn about the freedom's axis, each with its share, in the notation's signs."""
        if freedom.bar:
            yield self.field.one, self.hinged_end(freedom)
            return
        for member, end in self.ends[freedom.node]:
            for action in (action for action in member.moments if action.end == end and not member.is_released(action)):
                for component, cosine in member.cosines(action.kind):
                    if component == freedom.component and not self.field.is_zero(cosine, 1e-3):
                        yield cosine, action

    def component(self, node: str, direction: Vector, turning: bool = False) -> Linear:
        """The node's translation along a direction, or its rotation about it."""
        prefix = "r" if turning else ""
        return Linear({Freedom(node, prefix + a): part for a, part in zip(AXES, direction) if part}, self.field.zero)

    def _relative(self, member: Member, direction: Vector, turning: bool = False) -> Linear:
        """How much further the bar's second end moves than its first."""
        first, second = (self.component(node, direction, turning) for node in member.nodes)
        form = second - first
        for slip, axis in () if turning else member.slips.items():
            if not self.field.is_zero(
                part := dot(axis, direction), abs(self.field.approx(dot(direction, direction))) ** 0.5
            ):
                form.terms[slip] = part if slip.node == member.nodes[1] else -part
        return form

    def chord_rotation(self, member: Member, plane: str) -> Linear:
        return self._relative(member, tuple(part / member.length if part else part for part in member.across[plane]))

    def strains(self, members: Iterable[Member]) -> Iterator[Linear]:
        """All that these bars resist."""
        return (self.strain(action) for each in members for action in each.actions if not each.is_released(action))

    def strain(self, action: Action) -> Linear:
        """The deformation that an action works through: a lengthening, a twist, or φ − ψ at one end."""
        member = self.members[action.bar]
        if action.kind in member.axial:
            return self._relative(member, member.axes[0], action.kind == "T")
        if member.is_released(action):
            turn = Linear({self.hinge_freedom(action): self.field.one}, self.field.zero)
        else:
            turn = self.component(member.nodes[action.end], member.normal[action.kind], True)
        return turn - self.chord_rotation(member, action.kind)
