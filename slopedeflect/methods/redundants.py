"""The released structure: which forces are redundant, and every other force in terms of them, by statics alone."""

import re
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import NamedTuple

from ..algebra.elimination import REQUIRED, eliminate
from ..algebra.field import Scalar
from ..algebra.linear import Linear
from ..calculation import quantities
from ..calculation.lines import Key, Quantity
from ..calculation.terms import Term, shared
from ..errors import ModelError, listed, suggestion
from ..loads.loading import Loading
from ..model.places import Freedom
from ..virtual_work.structure import Structure

ROLLER_FORCE = Quantity("R", kind="force", subscript="{node}", name="R({node})")  # of a sloping roller


class Force(NamedTuple):
    """A reaction ("x", "y", "rz", or "n" on a sloping roller), or a bar's end moment "z" or tension "N"."""

    node: str
    kind: str
    bar: str = ""

    @property
    def turns(self) -> bool:
        return self.kind in ("rz", "z")

    def __str__(self) -> str:
        if self.bar:
            return f"M({self.bar},{self.node})" if self.turns else f"N({self.bar})"
        return f"{ {'x': 'Rx', 'y': 'Ry', 'rz': 'Mr', 'n': 'R'}[self.kind] }({self.node})"


class Released:
    """`forms` has every force of the unloaded structure in terms of the `redundants`, by the right-hand rule."""

    def __init__(self, structure: Structure, named: Sequence[str], prefer_moments: bool = False) -> None:
        self.structure, field = structure, structure.field
        self.directions: dict[Force, Linear] = {}  # the movement along each reaction
        for node, form in structure.holds:
            sloping = structure.model.supports[node].angle is not None and not next(iter(form.terms)).turns
            self.directions[Force(node, "n" if sloping else next(iter(form.terms)).component)] = form
        self.springs = {Force(key.node, key.component): key for key in structure.springs}
        self.directions |= {force: Linear({key: field.one}, field.zero) for force, key in self.springs.items()}
        self.actions = {
            Force(member.nodes[action.end], action.kind, name): action
            for name, member in structure.members.items()
            for action in member.actions
            if not member.is_released(action)
        }
        every = [*self.directions, *self.actions]
        chosen = [_named(text, every) for text in named]
        liking = _liking(structure, every, prefer_moments) | dict.fromkeys(chosen, REQUIRED)
        solved = eliminate(field, self._equilibrium.values(), liking.__getitem__, self._unit).solved
        degree = len(every) - len(solved)
        if len(set(chosen)) > degree:
            raise ModelError(
                f"The degree of indeterminacy is {degree}, so {len(set(chosen))} redundants are too many. Name fewer."
            )
        if needed := [force for force in chosen if force in solved]:
            others = [str(force) for force in solved[needed[0]].terms]
            together = f" together with {listed(others)}" if others else ""
            raise ModelError(
                f"Releasing {needed[0]}{together} makes the structure a mechanism: statics fixes that force. "
                "Choose another redundant, or leave the choice open."
            )
        self.redundants = list(dict.fromkeys([*chosen, *(force for force in every if force not in solved)]))
        self.forms = {force: solved.get(force, Linear({force: field.one}, field.zero)) for force in every}

    def _unit(self, force: Force) -> float:
        return self.structure.typical_length if force.turns else 1.0

    def key(self, force: Force) -> Key:
        """That of the force's own line."""
        if force.bar:
            return Key(quantities.MOMENT if force.turns else quantities.TENSION, self.actions[force])
        if force.kind == "n":
            return Key(ROLLER_FORCE, Freedom(force.node, "y"))
        return Key(quantities.reaction(force.kind), Freedom(force.node, force.kind))

    @cached_property
    def _equilibrium(self) -> dict[Freedom, Linear]:
        """What the forces put on each node. The shortest rows come first, as they are solved with least work."""
        structure = self.structure
        keys = (key for key in (*structure.freedoms, *structure.slips) if key not in structure.idle)
        rows = {key: Linear({}, structure.field.zero) for key in keys}
        pushes = {force: structure.strain(action) for force, action in self.actions.items()}
        for force, form in (pushes | {force: -form for force, form in self.directions.items()}).items():
            for key in form.terms.keys() & rows.keys():
                rows[key].terms[force] = form.terms[key]
        return dict(sorted(rows.items(), key=lambda item: len(item[1].terms)))

    def node_loads(self, loading: Loading) -> Iterator[list[Term]]:
        """For each row of equilibrium: the load on the node, and what the bars pass on while their forces are zero."""
        for key in self._equilibrium:
            terms = [loading.on_nodes[key]] if key in loading.on_nodes else []
            ends = () if key.turns else self.structure.ends[key.node]
            for member, end in ((member, end) for member, end in ends if key.bar in ("", member.name)):
                bar = loading.bars[member.name]
                if key.slips:
                    cosine = member.field.one * (key.component == "u")
                    terms += bar.passed_through(key, clamped=False)
                else:
                    cosine = member.axes[0]["xy".index(key.component)]
                    terms += bar.passed(end, key.component, clamped=False)
                # With no tension at its first end, the bar passes all loads along it to the second.
                along = bar.lever_shares(bar.resultants("N"), 0)
                terms += shared(member.field, ((cosine if end else -cosine, share) for share in along))
            yield terms

    def under(self, node_loads: Sequence[Scalar]) -> dict[Force, Scalar]:
        """Every force of the released structure under these loads."""
        field, released = self.structure.field, set(self.redundants)
        rows = (
            Linear({force: part for force, part in row.terms.items() if force not in released}, -load)
            for row, load in zip(self._equilibrium.values(), node_loads)
        )
        solved = eliminate(field, rows, unit=self._unit).solved
        return {force: solved[force].constant if force in solved else field.zero for force in self.forms}

    @cached_property
    def _idle_states(self) -> dict[Force, Linear]:
        """States of self-stress that strain nothing, as in a beam between walls: the redundants in terms of them."""
        field = self.structure.field
        solved = eliminate(field, map(self._cleaned, self._strains()), lambda force: not force.turns, self._unit).solved
        states = {force: solved.get(force, Linear({force: field.one}, field.zero)) for force in self.redundants}
        return {force: form for force, form in states.items() if form.terms}

    def _strains(self) -> Iterator[Linear]:
        """Sums of forces that are zero where nothing is strained."""
        nothing = Linear({}, self.structure.field.zero)
        for name, member in self.structure.members.items():
            bending, ends = (
                member.bending["z"],
                [self.forms.get(Force(node, "z", name), nothing) for node in member.nodes],
            )
            if bending.rigid:
                ends = [ends[0] * bending.f(i, 0).value + ends[1] * bending.f(i, 1).value for i in (0, 1)]
            yield from ends
            yield from [self.forms[Force(member.nodes[0], "N", name)]] if member.stretches else ()
        yield from (self.forms[force] for force in self.springs)

    def _cleaned(self, form: Linear, size: float = 0.0) -> Linear:
        """Without the rounding of forces that are zero."""
        field = self.structure.field
        size = max([size, *(abs(field.approx(value)) * self._unit(key) for key, value in form.terms.items())])
        return Linear({k: v for k, v in form.terms.items() if not field.is_zero(v, size / self._unit(k))}, field.zero)

    @property
    def is_tangled(self) -> bool:
        """Whether such a state takes several redundants at once."""
        return any(form.terms.keys() - {force} for force, form in self._idle_states.items())

    @cached_property
    def straining(self) -> list[Force]:
        """The redundants that the equations can find."""
        idle = {force for form in self._idle_states.values() for force in form.terms}
        return [force for force in self.redundants if force not in idle]

    @cached_property
    def open(self) -> set[Force]:
        """The forces that such states leave open, for the equilibrium of the nodes to settle."""
        states = dict.fromkeys(self.redundants, Linear({}, self.structure.field.zero)) | self._idle_states
        return {f for f, form in self.forms.items() if self._cleaned(form.substituted(states), self._unit(f)).terms}


def _named(text: str, forces: Sequence[Force]) -> Force:
    names = {str(force): force for force in forces}
    names |= {f"{force.node}:{force.kind}": force for force in forces if not force.bar}
    spelt = re.sub(r"\s*([(),:])\s*", r"\1", str(text).strip())
    if spelt not in names:
        raise ModelError(
            f'"{text}" is no reaction, end moment or axial force of this frame. {suggestion(spelt, map(str, forces))}'
        )
    return names[spelt]


def _liking(structure: Structure, forces: Sequence[Force], prefer_moments: bool) -> dict[Force, float]:
    """How readily a person releases each force.

    Keep one support whole, a fixed one if there is any, and else the one furthest from it too. Release the others, and
    then put in hinges. In a continuous beam, put hinges over the supports.
    """
    field, supports = structure.field, structure.model.supports
    points = {node: [field.approx(value) for value in structure.points[node]] for node in supports}
    base = max(supports, key=lambda node: ("rz" in supports[node].fixed) + len(supports[node].fixed))
    reach = {node: sum((a - b) ** 2 for a, b in zip(points[node], points[base])) ** 0.5 for node in supports}
    axes = [[field.approx(part) for part in member.axes[0]] for member in structure.members.values()]
    is_beam = all(abs(sum(a * b for a, b in zip(axis, axes[0]))) > 1 - 1e-9 for axis in axes)
    hinges_first = prefer_moments or (is_beam and len(supports) > 2)

    def score(force: Force) -> float:
        if force.kind == "N":
            return 0
        if force.bar:
            return 8 if hinges_first and force.node in supports else 4 if prefer_moments else 1
        if force.kind in supports[force.node].springs:
            return 9
        if force.turns and hinges_first:
            return 8.5
        nearness = 1 - reach[force.node] / (max(reach.values()) or 1)
        return 2 if force.node == base else 3 + 0.3 * nearness + {"rz": 0.6, "x": 0.4}.get(force.kind, 0)

    return {force: score(force) + 1e-6 * i for i, force in enumerate(forces)}
