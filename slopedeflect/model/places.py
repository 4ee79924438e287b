"""Where a quantity belongs: to a node, to a bar, or to one end of a bar."""

from typing import NamedTuple

SLIPS = ("u", "v", "w")


class Freedom(NamedTuple):
    """One way in which a node can move: "x", "y", "z", "rx", "ry" or "rz".

    With `bar`, it belongs to that bar's released end and follows the bar's own axes: the rotation of a hinged end,
    or the slip "u", "v" or "w" of the end against its node.
    """

    node: str
    component: str
    bar: str = ""

    @property
    def turns(self) -> bool:
        return self.component[0] == "r"

    @property
    def slips(self) -> bool:
        return self.component in SLIPS


class Action(NamedTuple):
    """A force or moment on end 0 or 1 of a bar: bending about its own "z" or "y", the tension "N" or the torque "T"."""

    bar: str
    kind: str
    end: int = 0

    @property
    def far(self) -> "Action":
        return Action(self.bar, self.kind, 1 - self.end)

    @property
    def whole(self) -> "Whole":
        return Whole(self.bar, self.kind)


class Whole(NamedTuple):
    """A bar as a whole, in one of the ways in which it is strained. The kinds are those of an `Action`."""

    bar: str
    kind: str = "N"

    @property
    def ends(self) -> tuple[Action, Action]:
        return Action(self.bar, self.kind, 0), Action(self.bar, self.kind, 1)
