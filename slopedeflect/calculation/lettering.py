"""The name and the letter of each line, in one notation."""

import re
from collections import Counter
from collections.abc import Mapping

from ..bars.member import Member
from ..model.notations import NOTATIONS
from ..model.parts import AXES, Model
from ..model.places import Action, Freedom, Whole
from ..typeset.tree import Letter
from . import quantities
from .lines import Key, Quantity

_SPELT = {"φ": "phi", "θ": "theta", "Ω": "Omega", "Δ": "Delta", "ψ": "psi", "𝔐": "FEM", "𝔗": "FET"}


def spelt(letter: Letter) -> str:
    """The name of a letter in sympy and in JSON, such as phi_B."""
    base = _SPELT.get(letter.base, letter.base) + letter.sup.replace("′", "'")
    return f"{base}_{letter.sub.replace('′', chr(39))}" if letter.sub else base


def lettered(text: str) -> Letter:
    """From a short form such as q_n or N^0."""
    base, sub, sup = re.fullmatch(r"([^_^]+)(?:_([^^]+))?(?:\^(.+))?", text).groups("")  # type: ignore[union-attr]
    return Letter(base, sub, sup)


def subscripted(letter: Letter, sub: str, mark: str = "") -> Letter:
    sup = letter.sup.removesuffix("*") + mark if mark else letter.sup  # a mark sets it apart as well as a star does
    return Letter(letter.base, ",".join(filter(None, (letter.sub, sub))), sup)


class Lettering:
    """What one notation calls the quantities of one structure."""

    def __init__(self, model: Model, members: Mapping[str, Member]) -> None:
        self.members, self.notation, self.space = members, NOTATIONS[model.notation], model.space
        self._pairs = Counter(frozenset(member.nodes) for member in members.values())
        self._between = "" if all(len(node) == 1 for node in model.nodes) else ","

    def end(self, member: Member, end: int) -> str:
        """AB for the end A of a bar from A to B; 3a for the end a of a space bar named 3."""
        name, near, far = member.name, member.nodes[end], member.nodes[1 - end]
        if (self.space and near not in name) or self._pairs[frozenset(member.nodes)] > 1:
            return name + ("" if len(name + near) == 2 and name.isdigit() != near.isdigit() else ",") + near
        return near + self._between + far

    def _axis(self, quantity: Quantity, place: Action | Whole) -> str:
        if quantity is quantities.GLOBAL_MOMENT:
            return place.kind
        if quantity is quantities.SHEAR and self.space:
            return "y′" if place.kind == "z" else "z′"
        return self.members[place.bar].about[place.kind]

    def where(self, key: Key) -> tuple[str, ...]:
        """The words between the brackets of a line's name."""
        quantity, place, _ = key
        if isinstance(place, Freedom):
            if place.slips:
                return place.bar, place.node, place.component
            if place.bar:
                return place.bar, place.node, *filter(None, [self.members[place.bar].about[place.component[1]]])
            return (place.node, place.component[-1]) if self.space or not place.turns else (place.node,)
        if not isinstance(place, (Action, Whole)):
            return (str(place),)
        axis = self._axis(quantity, place).replace("′", "" if quantity is quantities.SHEAR else "'")
        node = self.members[place.bar].nodes[place.end] if isinstance(place, Action) else ""
        return tuple(filter(None, (place.bar, node, axis)))

    def _fields(self, key: Key, place: str) -> dict[str, str]:
        freedom = key.place if isinstance(key.place, Freedom) else Freedom("", " ")
        return {"head": key.quantity.head, "place": place, "node": freedom.node, "axis": freedom.component[-1]}

    def name(self, key: Key) -> str:
        """Such as FEM(BC,B), Ry(A) or joint B."""
        name = key.quantity.name.format(**self._fields(key, ",".join(self.where(key))))
        return f"{name[:-1]},{key.mark.strip('()')})" if key.mark else name

    def subscript(self, key: Key) -> str:
        quantity, place, _ = key
        if isinstance(place, Freedom) and place.slips:
            member = self.members[place.bar]
            own = self.end(member, member.nodes.index(place.node))
            return own if sum(slip.node == place.node for slip in member.slips) == 1 else f"{own},{place.component}"
        if isinstance(place, Freedom) and place.bar:
            place = Action(place.bar, place.component[1], self.members[place.bar].nodes.index(place.node))
        if not isinstance(place, (Action, Whole)):
            return ",".join(self.where(key))
        own = self.end(self.members[place.bar], place.end) if isinstance(place, Action) else place.bar
        return ",".join(filter(None, (own, self._axis(quantity, place))))

    def base(self, quantity: Quantity, kind: str = "") -> Letter:
        """The quantity's letter before it has a subscript. `kind` is "T" for a torque, or a node's axis."""
        letter, notation = lettered(quantity.letter or quantity.head), self.notation
        if quantity is quantities.TRANSLATION:
            return Letter("uvw"[AXES.index(kind)])
        if letter.base == "𝔐":
            own = (kind == "T" and notation.fixed_torque) or notation.fixed_end
            return subscripted(own, "", letter.sup)
        return Letter(notation.rotation) if letter.base == "φ" else letter

    def letter(self, quantity: Quantity, place: object, mark: str = "") -> Letter:
        key = Key(quantity, place, mark)
        kind = place.component if isinstance(place, Freedom) else getattr(place, "kind", "")
        sub = quantity.subscript.format(**self._fields(key, self.subscript(key)))
        if mark in AXES:
            return subscripted(self.base(quantity, kind), f"{sub},{mark}")
        is_like_a_power = mark.isdigit() and mark != "0"
        return subscripted(self.base(quantity, kind), sub, f"({mark})" if is_like_a_power else mark)

    def moment(self, action: Action) -> Letter:
        return self.letter(quantities.MOMENT, action)

    def movement(self, freedom: Freedom) -> Letter:
        return self.letter(quantities.movement(freedom.component), freedom)

    def reaction(self, freedom: Freedom) -> Letter:
        return self.letter(quantities.reaction(freedom.component), freedom)

    def joint(self, freedom: Freedom) -> str:
        """The name of a joint equation."""
        return self.subscript(Key(quantities.ROTATION, freedom))
