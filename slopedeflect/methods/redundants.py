"""The released structure: which forces are redundant, and every other force in terms of them, by statics alone."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..algebra.elimination import REQUIRED, eliminate
from ..algebra.linear import Linear
from ..bars.member import Action
from ..errors import ModelError, listed, suggestion
from ..model.parts import COMPONENTS
from ..virtual_work.stability import idle_rotations
from ..virtual_work.structure import Freedom, Structure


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
    def __init__(self, structure: Structure, named: Sequence[str], prefer_moments: bool = False) -> None:
        self.structure, field = structure, structure.field
        self.directions: dict[Force, Linear] = {}  # of the reactions; each form is zero where the ground has moved to
        for node, form in structure.holds:
            sloping = structure.model.supports[node].angle is not None and not next(iter(form.terms)).turns
            self.directions[Force(node, "n" if sloping else next(iter(form.terms)).component)] = form
        self.springs = {Force(key.node, key.component): key for key in structure.springs}
        self.directions |= {force: structure.spring_strain(key) for force, key in self.springs.items()}
        self.actions = {
            Force(member.nodes[action.end], action.kind, name): action
            for name, member in structure.members.items()
            for action in member.actions
            if not member.is_released(action)
        }
        every = [*self.directions, *self.actions]
        chosen = [_named(text, every) for text in named]
        liking = _liking(structure, every, prefer_moments) | dict.fromkeys(chosen, REQUIRED)
        length = structure.typical_length
        solved = eliminate(
            field, self._equilibrium(), liking.__getitem__, lambda force: length if force.turns else 1.0
        ).solved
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

    def _basic(self, force: Force, form: Linear) -> Linear:
        """A bar's action from its force: N is the tension at the first node, clamped share and all."""
        shift = self.structure.members[force.bar].rods["N"].clamped[0] if force.kind == "N" else 0
        return Linear(dict(form.terms), form.constant + shift)

    def action_forms(self) -> dict[Action, Linear]:
        structure = self.structure
        nothing = {a: Linear({}, structure.field.zero) for member in structure.members.values() for a in member.actions}
        return nothing | {action: self._basic(force, self.forms[force]) for force, action in self.actions.items()}

    def _equilibrium(self) -> list[Linear]:
        structure, field = self.structure, self.structure.field
        rows = {key: Linear({}, field.zero - structure.loads.get(key, 0)) for key in structure.freedoms}
        for member in structure.members.values():
            for node, forces in zip(member.nodes, member.end_forces(dict.fromkeys(member.actions, field.zero))):
                for component in structure.model.components:
                    rows[Freedom(node, component)].constant += forces[COMPONENTS.index(component)]
        for force, action in self.actions.items():
            for key, part in structure.strain(action).terms.items():
                rows[key].accumulate(self._basic(force, Linear({force: field.one}, field.zero)), part)
        for force, direction in self.directions.items():
            for key, part in direction.terms.items():
                rows[key].terms[force] = -part
        idle = set(idle_rotations(structure).held)
        return sorted((row for key, row in rows.items() if key not in idle), key=lambda row: len(row.terms))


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
    liking = {}
    score: float
    for i, force in enumerate(forces):
        if force.bar:
            score = (
                0 if force.kind == "N" else 8 if hinges_first and force.node in supports else 4 if prefer_moments else 1
            )
        elif force.kind in supports[force.node].springs:
            score = 9
        elif force.turns and hinges_first:
            score = 8.5
        else:
            nearness = 1 - reach[force.node] / (max(reach.values()) or 1)
            score = 2 if force.node == base else 3 + 0.3 * nearness + {"rz": 0.6, "x": 0.4}.get(force.kind, 0)
        liking[force] = score + 1e-6 * i
    return liking
