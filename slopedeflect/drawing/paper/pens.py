"""How each kind of line is drawn. Colour only helps: weight, dashes and tone tell them apart in black and white."""

from typing import NamedTuple

RED, BLUE, GREY = "#a32015", "#14467d", "#999999"


class Pen(NamedTuple):
    """The style of one kind of line.

    With a `fill`, the points are the corners of an area. A pen without colour only keeps labels away.
    """

    name: str
    colour: str | None
    width: float
    layer: int
    fill: str | None = None
    dashes: tuple[float, ...] = ()

    def filled(self, fill: str | None = None) -> "Pen":
        return self._replace(fill=fill or self.colour)

    def thin(self, width: float = 0.45) -> "Pen":
        return self._replace(name=f"{self.name} detail", width=width)

    def faint(self) -> "Pen":
        return self._replace(colour=GREY, layer=self.layer - 10)


CLEAR = Pen("clear", None, 0, 0)
AREA = Pen("area", None, 0, 1, "#3f7cc030")
NEGATIVE_AREA = Pen("negative area", None, 0, 1, "#e08a3c1c")
GUIDE = Pen("guide", "#555555", 0.4, 2)
DOTTED = Pen("dotted", "#555555", 0.5, 2, dashes=(2.5, 3.5))
DIAGRAM = Pen("diagram", BLUE, 0.9, 3)
SUPPORT = Pen("support", "black", 0.8, 4)
SPREAD = Pen("spread", RED, 0.6, 5)
BAR = Pen("bar", "black", 1.6, 6)
MOVED = Pen("moved", BLUE, 1.6, 7)
LOAD = Pen("load", RED, 1.1, 8)
IMPOSED = Pen("imposed", RED, 0.8, 8, dashes=(3, 1.8))
ACTION = Pen("action", BLUE, 1.1, 8)
REACTION = Pen("reaction", "#0b5a3c", 1.3, 8)
FICTITIOUS = Pen("fictitious", RED, 1.0, 4)
HINGE = Pen("hinge", "black", 0.8, 9, "white")
CONTRAFLEXURE = Pen("contraflexure", "black", 0.4, 9, "black")
SLIP = Pen("slip", "#f0a8a0", 8.0, 2)
