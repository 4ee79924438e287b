"""The exact field against sympy's own arithmetic."""

import random

import pytest
import sympy
from sympy import cos, pi, sin, sqrt

from slopedeflect.algebra.exact import Exact, tidied
from slopedeflect.algebra.floats import Floats
from slopedeflect.builders import portal
from slopedeflect.errors import PrecisionError
from slopedeflect.solution import solve

a, b = sympy.symbols("a b", positive=True)
VALUES = {a: sympy.Integer(3), b: sympy.Integer(7)}


@pytest.mark.parametrize("roots", [[1], [a, b], [sqrt(2), sqrt(a**2 + b**2)], [sqrt(n) for n in (2, 3, 5, 7, 11)]])
def test_solve(roots):
    dice, field = random.Random(1), Exact(VALUES, VALUES)
    matrix = sympy.zeros(5)
    for i, j in [(0, 1), (1, 2), (2, 3), (0, 4), (3, 4)]:
        stiffness = roots[(i + j) % len(roots)] * sympy.Rational(dice.randint(1, 9), dice.randint(1, 9))
        for row, column, factor in ((i, i, 2), (j, j, 2), (i, j, 1), (j, i, 1)):
            matrix[row, column] += stiffness * factor
    right = sympy.Matrix([1, 0, a, -2, 0])
    rows = [{j: field.of(matrix[i, j]) for j in range(5) if matrix[i, j] != 0} for i in range(5)]
    found = field.factorise(rows)(list(map(field.of, right)))
    expected = matrix.subs(VALUES).evalf(40).LUsolve(right.subs(VALUES))
    assert [float(field.expr(value).subs(VALUES)) for value in found] == pytest.approx(list(expected), rel=1e-12)


@pytest.mark.parametrize(
    "zero",
    [
        sqrt(6) - sqrt(2) * sqrt(3),
        sqrt(4 * a**2 + 4 * b**2) - 2 * sqrt(a**2 + b**2),
        sin(a) ** 2 + cos(a) ** 2 - 1,
        cos(2 * pi / 9) - cos(pi / 9) ** 2 + sin(pi / 9) ** 2,
        sqrt(4 + 2 * sqrt(3)) - 1 - sqrt(3),
        sympy.log(6) - sympy.log(2) - sympy.log(3),
    ],
)
def test_hidden_zeros(zero):
    field = Exact(VALUES, VALUES)
    assert field.is_zero(field.of(zero))
    assert not field.is_zero(field.of(zero + a - 3))


@pytest.mark.parametrize("exact", [True, False])
def test_the_equilibrium_check_can_fail(exact):
    analysis = solve(portal(6, 4, EI_beam=1, EI_column=1, q=1, H=1), exact)._analysis
    assert isinstance(analysis.field, Exact if exact else Floats)
    wrong = {analysis.unknowns[key].line: value * 1000001 / 1000000 for key, value in analysis.values.items()}
    with pytest.raises(PrecisionError, match="do not balance"):
        analysis.with_lines(analysis.lines.replace(wrong)).state.check_equilibrium()


def test_a_long_sum_is_built_just_as_sympy_would_build_it():
    a, b, h, f = symbols = sympy.symbols("a b h f", positive=True)
    expected = sympy.expand((2 * a - b + 3 * h * f - 5) ** 4 + a * b**7 - h)
    assert tidied(expected, dict.fromkeys(symbols, sympy.S.One)).args == expected.args
