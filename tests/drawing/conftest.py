"""Reading a figure back: its lines by what they stand for, its arrows and its labels, in the model's coordinates."""

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.transforms import Bbox

from slopedeflect.drawing import Drawing


class Reading:
    def __init__(self, drawn):
        """`drawn` is a drawing, a figure or one of its axes."""
        drawn = drawn.figure() if isinstance(drawn, Drawing) else drawn
        self.figure = drawn.figure
        self.ax = drawn.axes[0] if drawn is drawn.figure else drawn
        self.texts = [text.get_text() for text in self.ax.texts]

    def lines(self, role):
        found = [each for each in self.ax.collections if each.get_label() == f"_{role}"]
        return [path.vertices @ [1, 1j] for each in found for path in each.get_paths()]

    def points(self, role):
        return np.concatenate(self.lines(role))

    def centres(self, role):
        return [
            complex(line.real.min() + line.real.max(), line.imag.min() + line.imag.max()) / 2
            for line in self.lines(role)
        ]

    def heads(self, role):
        """The tip and the direction of each arrowhead."""
        return [(tip, _unit(tip - (left + right) / 2)) for tip, left, right, *_ in self.lines(f"{role} head")]

    def arrows(self, role):
        """The tail and the direction of each straight arrow."""
        return [(line[0], _unit(line[1] - line[0])) for line in self.lines(role) if len(line) == 2]

    def couples(self, role):
        """A point of each arc, and 1 if it runs counter-clockwise or else -1."""
        arcs = [line for line in self.lines(role) if len(line) > 2]
        return [(arc.mean(), np.sign(((arc[2] - arc[1]) / (arc[1] - arc[0])).imag)) for arc in arcs]

    def place(self, text):
        return complex(*self.ax.texts[self.texts.index(text)].get_position())

    def faults(self):
        """Labels that lie on another, on a line or outside the axes, by matplotlib's own measures."""
        renderer = FigureCanvasAgg(self.figure).get_renderer()
        self.ax.apply_aspect()
        point = self.figure.dpi / 72
        boxes = []
        for text in self.ax.texts:
            # matplotlib's box has room for a descender and an ascender, whether the text has them or not.
            box, size = text.get_window_extent(renderer), text.get_fontsize() * point
            boxes.append(Bbox([[box.x0, box.y0 + 0.26 * size], [box.x1, box.y1 - 0.1 * size]]))
        stroked = [
            each for each in self.ax.collections if isinstance(each, LineCollection) or len(each.get_edgecolor())
        ]
        paths = [self.ax.transData.transform_path(path) for each in stroked for path in each.get_paths()]
        low, high = (np.array([extreme(path.vertices, axis=0) for path in paths]) for extreme in (np.min, np.max))
        room = self.ax.bbox.padded(0.5 * point)
        faults = [] if (low >= room.min).all() and (high <= room.max).all() else ["a line is outside"]
        for i, (text, box) in enumerate(zip(self.texts, boxes)):
            near = np.flatnonzero((low <= box.max).all(axis=1) & (high >= box.min).all(axis=1))
            faults += [f"{text} is on a line" for j in near if paths[j].intersects_bbox(box, filled=False)]
            faults += [f"{text} is on {self.texts[j]}" for j in range(i) if box.overlaps(boxes[j])]
            if not (room.contains(*box.min) and room.contains(*box.max)):
                faults.append(f"{text} is outside")
        return faults


def _unit(vector):
    return complex(np.round(vector / abs(vector), 6))


@pytest.fixture
def read():
    return Reading
