"""Labels are set without matplotlib's parser, which still sets those of a matplotlib figure. The two must agree."""

import pytest
import sympy
from matplotlib.textpath import text_to_path

from slopedeflect.drawing.paper.fonts import EM, OUTLINES, VALUE, Font, properties, set_type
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
    ours = set_type(label, VALUE)
    glyphs, _, rules = text_to_path.get_glyphs_mathtext(properties(Font(EM)), label, dict(OUTLINES))
    found = sorted(glyph for glyph in ours.glyphs if not glyph.name.startswith("rule") and len(OUTLINES[glyph.name][1]))
    assert len(rules) == sum(glyph.name.startswith("rule") for glyph in ours.glyphs)
    assert [glyph.name for glyph in found] == sorted(name for name, *_ in glyphs)
    for glyph, (_, *place, scale) in zip(found, sorted(glyphs)):
        assert (glyph.x, glyph.y, EM * glyph.scale) == pytest.approx((*place, EM * scale), abs=0.08 * EM)
    width, *_ = text_to_path.get_text_width_height_descent(label, properties(Font(EM)), True)
    assert ours.width == pytest.approx(width, rel=0.04)
