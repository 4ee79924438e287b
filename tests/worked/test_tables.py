"""The worked solutions of moment distribution and of the three-moment equation."""

import re
from decimal import Decimal

import pytest
from calculator import follow, solved_letters
from catalogue import SOLVED
from mirrored_frames import mirrored_tables
from pypdf import PdfReader
from random_frames import random_tables
from test_hand_methods import random_beam, stable, three_spans

import slopedeflect as sd
from slopedeflect.model.notations import NOTATIONS
from slopedeflect.typeset.document import Table
from slopedeflect.typeset.plain import Terminal

BLOTS = re.compile(r"[-+] +-(?!\d*[.,]?\d+ *(?:\n|  ))|\bnan\b|\{\w+\}|\(\)|None|e-1[5-9]")
SHOW = Terminal()


def ledgers(blocks):
    """Each as its columns, which have a figure or None for each row's label."""
    for table in (block for block in blocks if isinstance(block, Table) and block.spans):
        names, *rows = (
            ["".join(x if isinstance(x, str) else SHOW(x) for x in cell) for cell in row] for row in table.rows
        )
        yield {name: {row[0]: row[i] for row in rows} for i, name in enumerate(names) if i}


def check(solution, **options):
    steps = sd.worked(solution, **options)
    scale = solution._analysis.sampled.state.scales["force"]
    follow(steps._document.blocks, solved_letters(steps), options.get("digits", 4), 1e-11 * scale)
    assert not BLOTS.search(text := repr(steps)), text[max(0, BLOTS.search(text).start() - 80) :][:160]
    for column in (column for table in ledgers(steps._document.blocks) for column in table.values()):
        labels = list(column)
        if total := next((x for x in labels if x in ("Sum", "Somme")), None):
            first = next(
                i for i, x in enumerate(labels) if x not in ("Factor", "Coefficient", "Carried over", "Transmission")
            )
            assert sum(Decimal(column[x] or 0) for x in labels[first : labels.index(total)]) == Decimal(column[total])
    return steps


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
@pytest.mark.parametrize("method", ["cross", "three-moment"])
def test_every_line_holds_and_every_column_adds_up(path, method):
    for i, notation in enumerate(("bazant", "french", "hibbeler")):
        try:
            solution = sd.solve(sd.load(path), [None, False, True][i], method=method, notation=notation)
        except sd.ModelError as error:
            assert "slope-deflection" in str(error)
            return
        check(solution, lang="fr" if i == 1 else "en", find=["displacements", "diagrams", "reactions"] * (i == 1))


@pytest.mark.parametrize("seed", range(30))
def test_on_random_frames_and_beams(seed, tmp_path):
    options = {"notation": list(NOTATIONS)[seed % 5], "axial": False}
    draw = (random_tables, lambda attempt: mirrored_tables(attempt, (-1) ** (seed // 2)))[seed % 2]
    frame = stable(draw, seed, tmp_path)[0]
    check(sd.solve(frame, False, method="cross", symmetry=True, shortcuts=seed % 3 > 0, **options), digits=3 + seed % 3)
    beam = sd.solve(stable(random_beam, seed, tmp_path)[0], False, method="three-moment", **options)
    check(beam, lang="fr" if seed % 2 else "en", find=["displacements"] * (seed % 3 == 0))


def test_the_printed_table_is_rounded_as_by_hand_and_shows_its_error():
    (table,) = ledgers(sd.worked(sd.solve(three_spans(), method="cross", cycles=2))["held"].blocks)
    assert [table["BC"][x] for x in ("Fixed-end", "Balance 1", "Carry-over 1", "Balance 2")] == [
        "-10.00",
        "-12.00",
        "-0.38",
        "0.23",
    ]
    # From the three-moment equations by hand, M_B = −21.155.
    assert [table["BA"][x] for x in ("Sum", "Exact", "Error")] == ["22.15", "21.15", "1.00"]


def test_more_digits_take_more_cycles():
    for digits in (3, 4, 7):
        (table,) = ledgers(sd.worked(sd.solve(three_spans(), method="cross"), digits=digits)["held"].blocks)
        assert len(table["BA"]["Sum"]) == digits + 1
        assert all(abs(float(column["Error"])) <= 2.01 * 10.0 ** (2 - digits) for column in table.values())


def test_a_wide_table_breaks_between_joints():
    tables = list(ledgers(sd.worked(sd.solve(sd.beam([4, 5] * 4, q=10), method="cross"))["held"].blocks))
    joints = [{name[0] for name in table} for table in tables]
    assert len(tables) > 1 and sum(map(len, joints)) == 9


@pytest.mark.parametrize(
    ("name", "method", "most"),
    [("three-span-beam", "cross", 2), ("three-span-beam", "three-moment", 2), ("leaning-portal", "cross", 4)],
)
@pytest.mark.parametrize("lang", ["en", "fr"])
def test_pages(name, method, most, lang, tmp_path):
    sd.worked(sd.solve(sd.example(name), method=method), lang=lang).save(tmp_path / "a.pdf")
    assert len(PdfReader(tmp_path / "a.pdf").pages) <= most


@pytest.mark.parametrize("suffix", ["html", "tex", "md", "ipynb"])
def test_every_format_has_the_table(suffix, tmp_path):
    sd.worked(sd.solve(three_spans(), method="cross", cycles=3)).save(path := tmp_path / f"a.{suffix}")
    assert "Balance 3" in path.read_text("utf-8") and "Balance 4" not in path.read_text("utf-8")


def test_stepping_through():
    stepper = sd.step_through(sd.solve(three_spans(), method="cross", cycles=2))
    seen = [(stepper.text, bytes(stepper.picture.value))]
    for step in range(1, stepper.slider.max + 1):
        stepper.slider.value = step
        seen.append((stepper.text, bytes(stepper.picture.value)))
    assert len(seen) == 7 and len({picture for _, picture in seen}) == 7
    assert "joint B: 20.00 is out of balance" in seen[1][0] and "-0.75" not in seen[1][0] and "-0.75" in seen[2][0]
    with pytest.raises(sd.ModelError, match="moment-distribution"):
        sd.step_through(sd.solve(three_spans()))
