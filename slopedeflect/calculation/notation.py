"""The textbooks' notations. A notation changes letters and signs, never the mechanics."""

from collections import Counter
from typing import NamedTuple

from ..algebra.vectors import Vector
from ..bars.member import Action, Member
from ..model.parts import AXES
from ..typeset.tree import Letter
from ..virtual_work.structure import Freedom, Structure


class Notation(NamedTuple):
    name: str
    clockwise: bool
    rotation: str
    length: str
    fixed_end: Letter  # without its subscript
    by_deflections: bool = False  # whether the bar equation holds v_a − v_b in place of ψ


NOTATIONS = {
    notation.name: notation
    for notation in (
        Notation("bazant", True, "φ", "s", Letter("𝔐")),
        Notation("gehler", True, "φ", "L", Letter("M", "0"), by_deflections=True),
        Notation("hibbeler", True, "θ", "L", Letter("FEM")),
        Notation("kassimali", False, "θ", "L", Letter("FEM")),
        Notation("french", False, "Ω", "L", Letter("M", sup="0"), by_deflections=True),
    )
}

_NUMERALS = dict(M=1000, CM=900, D=500, CD=400, C=100, XC=90, L=50, XL=40, X=10, IX=9, V=5, IV=4, I=1)  # noqa: C408
_SPELT = {"φ": "phi", "θ": "theta", "Ω": "Omega", "Δ": "Delta", "ψ": "psi", "𝔐": "FEM", "𝔗": "FET"}


def spelt(letter: Letter) -> str:
    """The name of a letter in sympy and in JSON, such as phi_B."""
    base = _SPELT.get(letter.base, letter.base) + letter.sup.replace("′", "'")
    return f"{base}_{letter.sub.replace('′', chr(39))}" if letter.sub else base


def roman(number: int) -> str:
    text = ""
    for marks, value in _NUMERALS.items():
        count, number = divmod(number, value)
        text += marks * count
    return text


class Lettering:
    """What one notation calls the quantities of one structure, and the signs that turn ours into its own."""

    def __init__(self, structure: Structure, notation: Notation) -> None:
        self.structure, self.notation, self.space = structure, notation, structure.model.space
        self.turn = -1 if notation.clockwise and not self.space else 1
        self._pairs = Counter(frozenset(member.nodes) for member in structure.members.values())
        self._joint = "" if all(len(node) == 1 for node in structure.points) else ","

    def sign(self, component: str) -> int:
        """For a node's movement."""
        if component[0] == "r":
            return self.turn
        return -1 if component == "y" and self.notation.name == "gehler" and not self.space else 1

    def axis(self, member: Member, kind: str) -> tuple[str, int]:
        """What a moment of the bar turns about: a global axis if it is one, else a primed local axis. And its sign."""
        if not self.space or kind == "N":
            return "", 1 if kind == "N" else self.turn
        direction: Vector = member.axes[0] if kind == "T" else member.spans[kind].normal
        field = self.structure.field
        along = [i for i, part in enumerate(direction) if not field.is_zero(part, 1.0)]
        if len(along) == 1:
            return AXES[along[0]], 1 if field.approx(direction[along[0]]) > 0 else -1
        return ("x′", 1) if kind == "T" else (f"{kind}′", -1 if kind == "y" else 1)

    def end(self, member: Member, end: int) -> str:
        """AB for the end A of a bar from A to B; 3a for the end a of a space bar named 3."""
        near, far = member.nodes[end], member.nodes[1 - end]
        own_name = self.space and near not in member.name
        if own_name or self._pairs[frozenset(member.nodes)] > 1:
            return (
                member.name
                + ("" if len(member.name + near) == 2 and member.name.isdigit() != near.isdigit() else ",")
                + near
            )
        return near + self._joint + far

    def _about(self, name: str, member: Member, kind: str) -> str:
        return f"{name},{self.axis(member, kind)[0]}" if self.space and kind != "N" else name

    def at_end(self, base: Letter, action: Action) -> Letter:
        member = self.structure.members[action.bar]
        sub = self._about(self.end(member, action.end), member, action.kind)
        return Letter(base.base, f"{base.sub},{sub}" if base.sub else sub, base.sup)

    def of_bar(self, base: Letter, member: Member, kind: str) -> Letter:
        sub = self._about(member.name, member, kind)
        return Letter(base.base, f"{base.sub},{sub}" if base.sub else sub, base.sup)

    def moment(self, action: Action) -> Letter:
        return self.at_end(Letter("M"), action)

    def fixed_end(self, action: Action) -> Letter:
        torque = action.kind == "T" and self.notation.name == "bazant"
        return self.at_end(Letter("𝔗") if torque else self.notation.fixed_end, action)

    def rotation(self, freedom: Freedom) -> tuple[Letter, int]:
        if freedom.bar:
            member, plane = self.structure.members[freedom.bar], freedom.component[1]
            action = Action(member.name, plane, member.nodes.index(freedom.node))
            return self.at_end(Letter(self.notation.rotation), action), self.axis(member, plane)[1]
        return Letter(self.notation.rotation, self.joint(freedom)), self.turn

    def joint(self, freedom: Freedom) -> str:
        """The name of a joint equation."""
        if freedom.bar:
            return self.rotation(freedom)[0].sub
        return f"{freedom.node},{freedom.component[1]}" if self.space else freedom.node

    def movement(self, freedom: Freedom) -> Letter:
        if freedom.turns:
            return self.rotation(freedom)[0]
        return Letter("uvw"[AXES.index(freedom.component)], freedom.node)

    def reaction(self, freedom: Freedom) -> tuple[Letter, int]:
        if freedom.turns:
            return Letter("M", self.joint(freedom)), self.turn
        return Letter("R", f"{freedom.node},{freedom.component}"), 1
