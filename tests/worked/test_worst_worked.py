"""Influence lines and envelopes as their users meet them: pages, figures, commands, exercises and the slider."""

import csv
import json
import random
import re

import pytest
import sympy
from catalogue import from_tables
from test_worst import standing, two_spans, with_cases

import slopedeflect as sd
from slopedeflect.cli import main
from slopedeflect.typeset.document import Picture


def bridge():
    """Beam tables for two spans of 4 under 10: M_B = 20 with both loaded, and 10 with one."""
    frame = two_spans(4, 10)
    frame.train("pair", [100, 50], [2])
    return frame


def drawn(steps):
    return [block.draw() for step in steps for block in step.blocks if isinstance(block, Picture)]


@pytest.mark.parametrize("seed", range(10))
@pytest.mark.filterwarnings("ignore::slopedeflect.ModelWarning")
def test_any_frame_has_pages_that_give_its_results(seed, tmp_path):
    dice, lang = random.Random(seed), ("en", "fr")[seed % 2]
    tables = standing(seed, tmp_path)[0] | {"trains": {"t": {"axles": [30, 100], "spacing": [1.3]}}}
    frame, bar = from_tables(with_cases(tables, dice), tmp_path), dice.choice(list(tables["bars"]))
    name = dice.choice([f"M({bar}:1.1)", f"V({bar}:1.1)", f"uy({tables['bars'][bar]['nodes'][1]})", f"N({bar}:1.1)"])
    line, envelope = sd.influence(frame, name, [bar], train="t"), sd.envelope(frame)
    crossing = sd.envelope(frame, train="t", path=[bar])
    values = line.to_dict()["train"], envelope.to_dict()["bars"][bar]["M"], crossing.to_dict()["absolute"]
    for result, value in zip((line, envelope, crossing), values):
        steps = sd.worked(result, lang=lang)
        digits = f"{max(abs(value['min']), abs(value['max'])):.3e}"[:5].replace(".", "").rstrip("0")
        assert digits in re.sub(r"[.,]", "", repr(steps)) and digits in repr(result).replace(".", "")
        assert drawn(steps)


def test_the_working_of_a_middle_reaction():
    """Lifting B by 1 turns each chord by 1/4, and by symmetry B does not turn."""
    text = repr(sd.worked(sd.influence(bridge(), "Ry(B)", train="pair"), at=["AB:2"]))
    for words in ("Müller-Breslau", "ψ_AB = -1/4", "η = 0.375 x - 0.007812", "= 0.6875", "= 5 q"):
        assert words in text


def test_a_determinate_line_needs_no_equations():
    steps = sd.worked(sd.influence(sd.beam([10]), "M(AB:4)"))
    assert [step.key for step in steps] == ["release", "line", "ordinates"] and "2.4" in repr(steps["ordinates"])


def test_the_working_of_an_envelope():
    text = " ".join(repr(sd.worked(sd.envelope(bridge()))["superposition"]).split())
    assert "min M, AB 4 1 × (-10) 1 × (-10) -20" in text and "min R_A,y 0 × 17.5 1 × (-2.5) -2.5" in text


@pytest.mark.parametrize("suffix", ["pdf", "html", "tex", "md", "ipynb"])
@pytest.mark.parametrize(
    "words", [["influence", "V(AB:1)", "--train", "pair"], ["envelope"], ["envelope", "--train", "pair"]]
)
def test_every_format(words, suffix, tmp_path, capsys):
    bridge().save(tmp_path / "m.toml")
    out = tmp_path / f"out.{suffix}"
    assert main([words[0], str(tmp_path / "m.toml"), *words[1:], "--out", str(out), "--lang", "fr"]) == 0
    assert (
        out.read_bytes().startswith(b"%PDF")
        if suffix == "pdf"
        else "minim" in out.read_text().lower() or "min " in out.read_text()
    )


def test_the_commands(tmp_path, capsys):
    bridge().save(model := str(tmp_path / "m.toml"))
    assert (
        main(["influence", model, "Ry(B)", "--path", "AB,BC", "--at", "AB:2", "--json", "--plot", f"{model}.svg"]) == 0
    )
    assert json.loads(capsys.readouterr().out)["ordinates"] == pytest.approx({"AB:2": 11 / 16})
    assert main(["envelope", model, "--case", "spans", "--at", "AB:4", "--json", "--plot", f"{model}.png"]) == 0
    assert json.loads(capsys.readouterr().out)["sections"]["AB:4"]["M"]["min"] == pytest.approx(-20)
    assert {path.suffix for path in tmp_path.iterdir()} == {".toml", ".svg", ".png"}
    assert main(["influence", model, "Ry(B)", "--train", "bus"]) == 1 and "pair" in capsys.readouterr().err


def test_pages_in_symbols():
    frame = two_spans()
    frame.train("one", ["P"])
    assert "0.09570 q L²" in repr(sd.worked(sd.envelope(frame)))
    assert "-0.09623 P L" in repr(sd.worked(sd.envelope(frame, train="one")))
    steps = sd.worked(sd.influence(sd.beam(["a", "b"]), "M_BA"))
    assert "depend on the values" in repr(steps) and drawn(steps)


def test_a_slider_moves_the_load():
    mover = sd.explore(sd.influence(sd.beam(["L", "L"]), "M_BA"))
    before, mover.slider.value = bytes(mover.picture.value), 0.5
    assert float(mover.ordinate / sympy.Symbol("L", positive=True)) == pytest.approx(3 / 32)
    assert bytes(mover.picture.value) != before


def template(exercise):
    return sd.loads(f"{two_spans('L', 'q')!r}\n[exercise]\n{exercise}\n[exercise.vary]\nq = [16]\nL = [4]")


def test_an_ordinate_and_an_envelope_can_be_asked(tmp_path):
    frame = template('ask = ["IL(Ry(B), AB:L/2)", "max(M(AB), spans)", "min(Ry(C))"]')
    sd.make_exercises(frame, tmp_path / "set", count=1)
    rows = list(csv.DictReader((tmp_path / "set/key.csv").read_text(encoding="utf-8-sig").splitlines()))
    assert [float(row["value"]) for row in rows] == pytest.approx([11 / 16, 49 / 2, -4])
    assert sd.mark_class(tmp_path / "set", tmp_path / "set/key.csv").feedback["001"].score == 1
    variant = sd.load(next((tmp_path / "set/variants").iterdir()))
    marks = sd.check(variant, {"IL(Ry(B),AB:L/2)": -0.6875, "max(M(AB), spans)": 24.4, "min(Ry(C))": 24}).answers
    assert ["sign" in marks["IL(Ry(B),AB:L/2)"].feedback, marks["max(M(AB), spans)"].correct] == [True, True]
    assert "one factor on the whole case" in marks["min(Ry(C))"].feedback


def test_an_exercise_on_one_case(tmp_path):
    frame = template('ask = ["M_BA"]')
    frame.load("AB", "BC", qy=-2, case="dead")
    sd.make_exercises(frame, tmp_path / "set", count=1, case="dead")
    assert sd.mark_class(tmp_path / "set", tmp_path / "set/key.csv").feedback["001"].score == 1
    assert sd.check(sd.load(next((tmp_path / "set/variants").iterdir())), {"M_BA": 4}).score == 1
    for asked, case, words in (("M_BA", "snow", "live or spans"), ("max(Ry(B))", "live", "needs all load cases")):
        with pytest.raises(sd.ModelError, match=words):
            sd.make_exercises(template(f'ask = ["{asked}"]'), tmp_path / "other", count=1, case=case)
