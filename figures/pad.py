"""A sketch pad for the figures that explain an idea. Places are complex numbers, in points."""

import numpy as np

from slopedeflect.drawing import Drawing
from slopedeflect.drawing.paper import pens, shapes
from slopedeflect.drawing.paper.fonts import Font
from slopedeflect.drawing.paper.geometry import unit
from slopedeflect.drawing.paper.page import Picture
from slopedeflect.drawing.paper.pens import BLUE, RED
from slopedeflect.drawing.paper.sheet import Sheet, in_rows

CLOCKWISE, COUNTER = -1, 1
FAINT = pens.BAR.faint()


class Pad:
    """One panel. Loads are red; end forces and movements are blue."""

    def __init__(self, title=""):
        self.sheet, self.title = Sheet(), title

    def line(self, *points, pen=pens.BAR):
        self.sheet.draw(pen, points)

    def dotted(self, *points):
        self.line(*points, pen=pens.DOTTED)

    def text(self, at, text, side=0j, colour="black"):
        self.sheet.write(text, at + 4 * side, side, Font(10, colour))

    def name(self, at, text, side=-1j):
        self.sheet.write(text, at + 5 * side, side, Font(10, bold=True))

    def wall(self, at, into):
        shapes.ground(self.sheet, pens.SUPPORT, at, into, 11)

    def pin(self, at, rolls=False):
        self.sheet.draw(pens.SUPPORT.filled("white"), (at, at - 6 - 10j, at + 6 - 10j))
        shapes.ground(self.sheet, pens.SUPPORT, at - (13j if rolls else 10j), -1j, 9)

    def hinge(self, *points):
        for point in points:
            shapes.hinge(self.sheet, point)

    def dot(self, at):
        shapes.circle(self.sheet, pens.CONTRAFLEXURE, at, 1.8)

    def arrow(self, tail, tip, text="", side=1j, load=False, at=0.5):
        shapes.arrow(self.sheet, pens.LOAD if load else pens.ACTION, tail, tip)
        self.text(tail + (tip - tail) * at, text, side, RED if load else BLUE)

    def force(self, at, direction, text, side=1j, load=True):
        self.arrow(at - 28 * direction, at - direction, text, side, load, 0)

    def couple(self, at, facing, sense, text="", load=False, side=None):
        shapes.turning_arrow(self.sheet, pens.LOAD if load else pens.ACTION, at, facing, sense, 12, 170)
        self.text(at + 13 * (side or facing), text, side or facing, RED if load else BLUE)

    def spread(self, start, end, text, sizes=(16, 16)):
        """On the left of the way from start to end."""
        up, shares = unit(end - start) * 1j, np.linspace(0, 1, int(abs(end - start) / 13) + 1)
        feet, heights = start + (end - start) * shares + up, np.interp(shares, (0, 1), sizes)
        self.line(feet[0] + up * sizes[0], feet[-1] + up * sizes[1], pen=pens.SPREAD)
        for foot, height in zip(feet, heights):
            if height > 5:
                shapes.arrow(self.sheet, pens.SPREAD, foot + up * height, foot)
        self.text((start + end) / 2 + up * (sum(sizes) / 2 + 2), text, up, RED)

    def bent(self, start, end, first=0.0, second=0.0, sag=0.0):
        """A bar whose ends turn clockwise from its chord by so much, and which sags as if clamped under a load."""
        u = np.linspace(0, 1, 40)
        across = (end - start) * 1j * (-first * u * (1 - u) ** 2 + second * u**2 * (1 - u) - sag * u**2 * (1 - u) ** 2)
        self.line(*(start + (end - start) * u + across), pen=pens.MOVED)

    def diagram(self, start, length, value):
        """Positive values hang below the bar."""
        points = [start + length * u - 1j * value(u) for u in np.linspace(0, 1, 60)]
        self.line(start, *points, start + length, pen=pens.AREA)
        self.line(start, *points, start + length, pen=pens.DIAGRAM)
        self.line(start, start + length)

    def length(self, start, end, text, side=-1j):
        tick = unit(end - start) * (2 + 2j)
        for points in ((start, end), (start - tick, start + tick), (end - tick, end + tick)):
            self.line(*points, pen=pens.GUIDE)
        self.text((start + end) / 2, text, side)

    def angle(self, at, start, end, radius, text):
        """Between two directions."""
        turns = unit(start) * np.exp(1j * np.linspace(0, np.angle(end / start), 12))
        self.line(*(at + radius * turns), pen=pens.DIAGRAM)
        self.text(at + (radius + 11) * turns[6], text, colour=BLUE)


def together(*pads):
    for pad in pads:
        box = pad.sheet.bounds()
        for i, line in enumerate(pad.title.split("\n")):
            pad.sheet.write(line, complex(box.centre.real, box.bottom - 16 - 12 * i), 0j, Font(9.5, "#333333"))
    whole = in_rows([pad.sheet for pad in pads], 520, 26)
    return Drawing(Picture(lambda scale: whole, 0j, 1.0), 600 + 900j)
