"""Labels are set without matplotlib's parser, which still sets those of a matplotlib figure. The two must agree."""

import numpy as np
import pytest
import sympy
from matplotlib.path import Path
from matplotlib.textpath import TextPath

from slopedeflect.drawing.paper.fonts import BAR_NAME, NAME, VALUE, properties, set_type
from slopedeflect.drawing.paper.glyphs import EM, OUTLINES
from slopedeflect.drawing.paper.mathtext import Mathtext
from slopedeflect.typeset.numbers import decimal
from slopedeflect.typeset.textbook import Textbook
from slopedeflect.typeset.tree import Letter, Words, equal

FORMULAS = "q*L**2/12", "-a*b/(f*(a + b))", "3*sqrt(13)/26", "P*sin(pi*x/L)", "2**(a + b)*x_1**2", "Delta_1 - theta"
LETTERS = ("𝔐", "AB"), ("φ", "B,1"), ("k", "A", "′"), ("ψ", "a b#$%_{}\\-."), ("Γ", "é"), ("B′",)


@pytest.mark.parametrize(
    "math",
    [
        *(Textbook([]).math(sympy.sympify(each)) for each in FORMULAS),
        *(Letter(*each) for each in LETTERS),
        equal(Words("max"), decimal(-1.25e-7, 4)),
    ],
)
def test_each_glyph_stands_where_matplotlib_puts_it(math):
    label = Mathtext(",").marked(math)
    assert_same_ink(set_type(label, VALUE), TextPath((0, 0), label, EM, properties(VALUE)), 0.08 * EM)


@pytest.mark.parametrize("font", [VALUE, NAME, BAR_NAME, VALUE._replace(italic=True)])
@pytest.mark.parametrize("text", ["12.5", "Å", "é", "g", "−3", "e\u0301", "שלום"])
def test_words_have_matplotlibs_outlines(text, font):
    assert_same_ink(set_type(text, font), TextPath((0, 0), text, EM, properties(font)), 0.002 * EM)


def assert_same_ink(ours, path, tolerance):
    def boxes(points, codes):
        """Of each closed line."""
        lines = Path(np.reshape(points, (-1, 2)) if len(codes) else np.zeros((0, 2)), codes).to_polygons()
        return [np.concatenate([line.min(axis=0), line.max(axis=0)]) for line in lines]

    found = [box * scale + (x, y, x, y) for name, x, y, scale in ours.glyphs for box in boxes(*OUTLINES[name])]
    expected = boxes(path.vertices, path.codes)
    apart = np.abs(np.array(found)[:, None] - expected).max(axis=2)
    assert len(found) == len(expected)
    assert max(apart.min(axis=0).max(), apart.min(axis=1).max()) < tolerance
