"""An ordinary file gives the same answer as a clean one; an ambiguous one gets a message that names the cause."""

import codecs
import random
import re
import warnings

import pytest
import sympy
from catalogue import SOLVED
from sympy import Rational

import slopedeflect as sd
from slopedeflect.cli import main
from slopedeflect.reading.formula import to_expr

CLEAN = """\
title = "Poutre encastrée"
units = { force = "kN", length = "m" }

[symbols]
q = 12
L = 4.5

[nodes]
A = [0, 0]
B = ["L", 0]

[supports]
A = "fixed"
B = "roller"

[bars]
AB = { nodes = ["A", "B"], EI = 17556 }

[[loads]]
bar = "AB"
qy = "-q"

[[loads]]
node = "B"
dy = -0.015
"""
WALL = Rational(243, 8) + 3 * 17556 * Rational(15, 1000) / Rational(9, 2) ** 2  # qL²/8 + 3EIδ/L²


def changed(*pairs):
    text = CLEAN
    for old, new in zip(pairs[::2], pairs[1::2]):
        assert old in text
        text = text.replace(old, new)
    return text


def wall_moment(frame):
    (bar,) = frame._model().bars.values()
    return -sd.solve(frame, False).moment(bar.name, bar.nodes[0])


@pytest.mark.parametrize("ending", ["\n", "\r\n", "\r"])
@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (b"", "utf-16"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "cp1252"),
    ],
)
def test_encodings(mark, encoding, ending, tmp_path):
    (tmp_path / "m.toml").write_bytes(mark + CLEAN.replace("\n", ending).encode(encoding))
    assert sd.load(tmp_path / "m.toml")._model() == sd.loads(CLEAN)._model()


@pytest.mark.parametrize(
    "pairs",
    [
        (
            "[bars]",
            "[Members]",
            "[nodes]",
            "[NODES]",
            "[[loads]]",
            "[[Load]]",
            "bar =",
            "Member =",
            "qy",
            "QY",
            "EI",
            "ei",
        ),
        ('"fixed"', '"Encastrement"', '"roller"', '"appui simple"'),
        ('"fixed"', '{ Fix = ["X", "Y", "Rz"] }', '"roller"', '{ TYPE = "ROLLER" }'),
        ("A = ", "1 = ", "B = [", "2 = [", 'B = "r', '2 = "r', '["A", "B"]', "[1, 2]", 'node = "B"', "node = 2"),
        ("B = [", "B' = [", 'B = "r', "B' = \"r", '"B"', '"B\'"', "L = 4.5", "ℓ = 4.5", '"L"', '"ℓ"'),
        ("L = 4.5", 'L = "4,5"', '"-q"', '"−qL²/(L·L) × 1"'),
        ('"-q"', '"−½𝑞 √4"', "q = 12", "q\u00a0=\u00a012"),
        ("EI = 17556", 'E = "210 GPa", I = "8360 cm^4"', "-0.015", '"-15 mm"', "q = 12", 'q = "12 kN/m"'),
        ("EI = 17556", 'E = "210000 N/mm²", I = "8360cm4"', "L = 4.5", 'L = "450 cm"', '"-q"', '"-q kN/m"'),
    ],
)
def test_spellings_and_units(pairs, tmp_path):
    frame = sd.loads(changed(*pairs))
    assert float(wall_moment(frame)) == pytest.approx(float(WALL), rel=1e-12)
    assert float(wall_moment(frame.subs(q="12000 N/m"))) == pytest.approx(float(WALL), rel=1e-12)
    frame.save(tmp_path / "again.toml")
    assert sd.load(tmp_path / "again.toml")._model() == frame._model()


def test_american_units_are_converted_exactly():
    frame = sd.Frame(A=(0, 0), B=("10 ft", 0), units={"force": "kip", "length": "in"})
    frame.bars("AB", e="29000 ksi", i="100 in^4")
    frame.support("A", type="Clamped")
    frame.load("AB", Qy="-2 kip/ft")
    solution = sd.solve(frame)
    assert solution.translation("B", "y") == -Rational(1, 6) * 120**4 / (8 * 29000 * 100)
    assert solution.along("AB").at("5 ft")["M"] == -300
    assert "M_AB = -1200 kip·in" in repr(solution)


@pytest.mark.parametrize(
    ("pairs", "line", "words"),
    [
        (("17556", "2*EI"), 17, 'Write "2*EI"'),
        (('"fixed"', "fixed"), 13, 'Write "fixed"'),
        (("q = 12", "q = 12 kN/m"), 5, 'Write "12 kN/m"'),
        (("4.5", "4,5"), 6, "decimal comma. Write 4.5"),
        (("17556", "175,56"), 17, "decimal comma"),
        (('["L", 0]', "[4,5, 0]"), 10, "a comma starts a new coordinate"),
        (('"roller"', "“roller”"), 14, "curly quotes"),
        (('B = ["L", 0]', 'A = ["L", 0]'), 10, "A is given twice"),
        (("[[loads]]", "[loads]"), 23, "double brackets"),
        (("A = [0, 0]", "A = (0, 0)"), 9, "square"),
        (("A = [0, 0]", "A = [0, 0"), 9, "never closed"),
        (("q = 12", "q: 12"), 5, "equals sign"),
        (("qy =", "gy ="), 21, '"gy" is not a key'),
        (("qy =", "QY = 1\nqy ="), 21, "given twice"),
        (("[supports]", "[suports]"), 12, 'Did you mean "supports"'),
        (('"roller"', '"roler"'), 14, 'Did you mean "roller"'),
        (('node = "B"', 'node = "b"'), 24, 'Did you mean "B"'),
        (('"-q"', '"-12 kN"'), 19, "kN is a force, where a force per length is needed"),
        (("q = 12", 'q = "12 kN"'), 5, "by its units q is a force, but it is used as a force per length"),
        (("-0.015", '"-1 m - 5 mm"'), 25, "unit on only a part"),
        (('units = { force = "kN", length = "m" }', "", "-0.015", '"-15 mm"'), 25, "the model has no units"),
        (("q = 12", "q = 12\nN = 3", "dy = -0.015", 'fy = "5 N"'), 26, "both a unit and a symbol"),
        (('qy = "-q"', "fy = 1\nat = 7"), 19, "off the bar"),
        (("17556", '"9^9^9^9"'), 17, "too high a power"),
        (("17556", '"q^q^q^q"'), 17, "symbol in an exponent"),
        (("17556", '"1/(q - 12)"'), 17, "division by zero"),
        (("17556", "nan"), 17, "not a finite number"),
        (("17556", '"' + "(" * 5000 + '"'), 17, "the limit is 2000"),
        (("L = 4.5", 'L = "q^50"\na = "L^50"\nb = "a^50"'), 7, "out of range"),
    ],
)
def test_a_message_gives_the_file_the_line_and_the_remedy(pairs, line, words, tmp_path):
    (tmp_path / "beam.toml").write_text(changed(*pairs), encoding="utf-8")
    with pytest.raises(sd.ModelError) as refusal:
        sd.load(tmp_path / "beam.toml")
    assert any(f"beam.toml, line {line}: " in fault and words in fault for fault in refusal.value.faults), refusal.value


def test_all_faults_of_toml_come_at_once():
    with pytest.raises(sd.ModelError) as refusal:
        sd.loads(changed("4.5", "4,5", '"roller"', "“roller”", "17556", "2EI"))
    assert [fault.split(":")[0] for fault in refusal.value.faults] == ["line 6", "line 14", "line 17"]


@pytest.mark.parametrize(
    "text",
    ["a = " + "[" * 5000, "a = " + "9" * 5000, "a = 1e99999999999999999999", "x" * 5_000_001, "\0\1\2"],
    ids=range(5),
)
def test_limits_of_a_file(text):
    with pytest.raises(sd.ModelError):
        sd.loads(text)


def test_set_checks_the_dimension(tmp_path, capsys):
    (tmp_path / "m.toml").write_text(CLEAN, encoding="utf-8")
    assert main(["solve", str(tmp_path / "m.toml"), "--set", "L=3 kN"]) == 1
    assert "used as a length" in capsys.readouterr().err


@pytest.mark.parametrize(
    ("change", "words"),
    [
        (lambda frame: frame.bars("BC", EI="El"), "EI and El look alike"),
        (lambda frame: frame.bars("BC", EI="\uff25\uff29"), "EI and \uff25\uff29 look alike"),
        (lambda frame: frame.load("BC", at="l/2", fy=1), "L and l look alike"),
        (lambda frame: frame.bars("BC", EI="E*I"), r"EI is a symbol of its own here, and not E\*I"),
        (lambda frame: frame.load("B", fx="qL"), r"not q\*L"),
        (lambda frame: frame.load("B", fx="5*kipss"), "If it is a unit, write kips"),
        (lambda frame: frame.bar("again", "C", "B", EI="EI"), "BC and again join the same two nodes"),
        (lambda frame: frame.nodes(Z=(9, 9)), "No bar ends at Z"),
        (
            lambda frame: (frame.nodes(M=("L/2", "h")), frame.bars("AM", EI="EI")),
            "M lies on the bar BC but is not joined",
        ),
    ],
)
def test_warnings(change, words):
    frame = sd.portal(q="q", H="H")
    change(frame)
    with pytest.warns(sd.ModelWarning, match=words):
        assert any(re.search(words, note) for note in sd.solve(frame).to_dict()["notes"])


def test_a_node_on_a_bar_is_found_in_a_large_frame():
    frame = sd.building([6] * 6, [3] * 6, EI_beam=1, EI_column=1)
    frame.nodes(M=(9, 6))
    frame.bars("B1-M", EI=1)
    with pytest.warns(sd.ModelWarning, match="M lies on the bar B2C2"):
        sd.solve(frame)


def test_a_nearly_unstable_frame_is_warned_of_and_still_right():
    frame = sd.Frame(A=(0, 0), B=(1, 1e-7), C=(2, 0))
    frame.bars("AB", "BC", EI=1, EA=1, hinges="B")
    frame.support("A", "C", type="pin")
    frame.load("B", fy=-2)
    with pytest.warns(sd.ModelWarning, match="almost a mechanism"):
        assert float(sd.solve(frame, False).reaction("A", "fx")) == pytest.approx(1e7, rel=1e-9)


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
def test_no_case_draws_a_warning(path):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        sd.solve(sd.load(path))


def test_a_closed_form_that_would_take_too_long_says_which_symbols_to_fix(monkeypatch):
    monkeypatch.setattr("slopedeflect.analysis.arithmetic.PATIENT", 1e5)
    with pytest.raises(sd.ModelError, match="Give values to some of EI, a, b, c, g and h "):
        sd.solve(sd.building(["a", "b", "c"], ["g", "h"], q="q"))


def test_faults_of_templates_and_answers_have_their_lines(tmp_path):
    (tmp_path / "t.toml").write_text(
        CLEAN + '[exercise]\nask = ["M_AB"]\n[exercise.vary]\nq = [1, -2]\n', encoding="utf-8"
    )
    with pytest.raises(sd.ModelError, match=r"t.toml, line 29: \[exercise.vary\] q"):
        sd.make_exercises(tmp_path / "t.toml", tmp_path / "set", count=1)
    (tmp_path / "a.toml").write_text('M_AB = 3\nphi_B = "2/3q"\n')
    assert "a.toml, line 2: phi_B" in sd.check(sd.loads(CLEAN), tmp_path / "a.toml").answers["phi_B"].feedback


def test_a_failed_write_leaves_the_old_file_whole(tmp_path, monkeypatch):
    def full(path, data):
        path.write_text("half")
        raise OSError(28, "No space left on device")

    (tmp_path / "m.toml").write_text("old")
    monkeypatch.setattr("pathlib.Path.write_bytes", full)
    with pytest.raises(sd.ModelError, match="No space left"):
        sd.loads(CLEAN).save(tmp_path / "m.toml")
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("m.toml", "old")]


PIECES = [
    *"qLEI0123456789+-*/^()., _'²√½π",
    "sqrt(",
    "sin(",
    "log(",
    "tan(",
    "pi",
    "**",
    "e9",
    "kN",
    " m",
    "__import__",
    "[",
    "\0",
]


@pytest.mark.parametrize("seed", range(4))
def test_any_formula_gives_a_value_or_a_refusal(seed):
    dice, read = random.Random(seed), 0
    for _ in range(2500):
        text = "".join(dice.choices(PIECES, k=dice.randint(1, 9)))
        try:
            read += isinstance(to_expr(text, ["q", "L"]), sympy.Expr)
        except sd.ModelError:
            continue
    assert read > 200


VALUES = [
    "0",
    "-1",
    "1e-99",
    "1e99",
    '""',
    '"x"',
    '"A"',
    '"rigid"',
    "true",
    "[]",
    "[[]]",
    "[1]",
    '["A", "A"]',
    "[1, 2, 3]",
    "{}",
]
VALUES += [
    "{ x = 1 }",
    "[{ b = 1 }]",
    "1979-05-27",
    '"1 mm"',
    '"sqrt(-q)"',
    '"log(L-L)"',
    '"(a+b+c)^50"',
    "[[0, 0], [1, 0]]",
    '"\\u0000"',
]


@pytest.mark.parametrize("seed", range(6))
def test_any_file_gives_a_solution_or_a_refusal(seed, monkeypatch):
    monkeypatch.setattr("slopedeflect.analysis.arithmetic.PATIENT", 1e6)
    dice, solved = random.Random(seed), 0
    for _ in range(150):
        text = dice.choice(SOLVED).read_text(encoding="utf-8")
        for _ in range(dice.randint(1, 2)):
            spot = dice.choice(list(re.finditer(r'"[^"\n]*"|-?[\d.]+|\[[^\[\]\n]*\]|\{.*\}|\w+|\n.*|.', text)))
            new = dice.choice([*VALUES, "", dice.choice(re.findall(r"\w+", text)), chr(dice.randrange(1, 900))])
            text = text[: spot.start()] + new + text[spot.end() :]
        try:
            solution = sd.solve(sd.loads(text))
            solved += bool(solution.to_dict() and repr(solution))
        except sd.ModelError:
            continue
        except Exception as error:
            raise AssertionError(text) from error
    assert solved > 5


def test_a_multiple_of_a_rigidity_is_written_before_it():
    figure = sd.portal("L", "h", EI_beam="n*EI", H="H").plot()
    assert [text.get_text() for text in figure.axes[0].texts if re.fullmatch(r"\$n.*EI\$", text.get_text())]
