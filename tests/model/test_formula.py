import pytest
import sympy
from sympy import Rational

from slopedeflect import ModelError
from slopedeflect.reading.formula import to_expr

q, L, E, I, EI, a, P = sympy.symbols("q L E I EI a P", positive=True)


@pytest.mark.parametrize(
    ("text", "names", "expected"),
    [
        ("0.1 + 0.2", "", Rational(3, 10)),
        ("-2^2", "", -4),
        ("2^3^2", "", 512),
        ("2**-1", "", Rational(1, 2)),
        ("1/2*L", "", L / 2),
        ("2e3", "E", 2000),
        ("E*I", "", E * I),
        ("2EI", "", 2 * EI),
        ("2EI", "E I", 2 * E * I),
        ("65/EI", "E I", 65 / (E * I)),
        ("EI", "E I EI", EI),
        ("−qL²/12", "q L", -q * L**2 / 12),
        ("qL", "q", sympy.Symbol("qL", positive=True)),
        ("3(a + L)", "", 3 * a + 3 * L),
        ("4,5", "", Rational(9, 2)),
        ("a·sqrt(2) × sin(pi/6)", "", a * sympy.sqrt(2) / 2),
        ("lambda", "", sympy.Symbol("lambda", positive=True)),
    ],
)
def test_formula(text, names, expected):
    assert to_expr(text, names.split()) == expected


def test_a_name_that_splits_in_two_ways_is_a_new_symbol():
    assert to_expr("abc", ["a", "bc", "ab", "c"]).name == "abc"


@pytest.mark.parametrize(
    ("raw", "words"),
    [
        ("PL^3/3EI", r"PL\^3/\(3\*EI\).*PL\^3/3\*EI"),
        ("1,500", "1500 or 1.500"),
        ("1/0", "division by zero"),
        ("sqrt(-1)", "not a real number"),
        ("9^9^9^9", "too high a power"),
        ("(" * 500 + "1" + ")" * 500, "nested"),
        ("cosh(1)", "only functions"),
        ("2 3", "cannot stand"),
        ("(a", "ends too soon"),
        ("", "ends too soon"),
        ("1e999999999", "out of range"),
        (float("nan"), "not a finite number"),
        (True, "not a value"),
        (sympy.E * sympy.I, "cannot use"),
    ],
)
def test_refused(raw, words):
    with pytest.raises(ModelError, match=words):
        to_expr(raw)


def test_text_is_never_executed(tmp_path):
    mark = tmp_path / "mark"
    with pytest.raises(ModelError):
        to_expr(f"__import__('pathlib').Path({str(mark)!r}).touch()")
    assert not mark.exists()
