"""Moment distribution and the three-moment equation: against slope-deflection, and against tables worked by hand."""

import inspect
import random

import pytest
import sympy
from catalogue import SOLVED, answer, assert_agrees, flat, from_tables
from mirrored_frames import mirrored_tables
from random_frames import _bar, _bar_load, random_tables, with_textbook_features

import slopedeflect as sd
from slopedeflect.bars import fixed_end, load_terms
from slopedeflect.model.notations import NOTATIONS

L, q, EI = sympy.symbols("L q EI", positive=True)
KEYS = ("displacements", "reactions", "end_forces", "end_rotations")


def random_beam(seed):
    """Any supports, hinges, haunches and loads, with bars that may run either way."""
    dice, places = random.Random(seed), [0]
    for _ in range(dice.randint(1, 5)):
        places.append(places[-1] + dice.randint(2, 8))
    nodes, bars, loads = {name: [x, 0] for name, x in zip("ABCDEF", places)}, {}, []
    for pair in zip("ABCDE", list(nodes)[1:]):
        ends, length = list(pair)[:: dice.choice([1, 1, -1])], nodes[pair[1]][0] - nodes[pair[0]][0]
        bar = _bar(dice, ends, length, False, True)
        bars["".join(ends)] = {k: 3000 if v == "rigid" else v for k, v in bar.items() if k != "EA"}
        own = (_bar_load(dice, "".join(ends), length, False, True) for _ in range(dice.choice([0, 1, 1, 2])))
        loads += [x for x in own if not x.keys() & {"misfit", "dT", "per"}]
    kinds = ["roller"] * 8 + ["fixed", None, None, {"springs": {"y": 700}}]
    supports = {node: kind for node in nodes if (kind := dice.choice(kinds))}
    supports[held := dice.choice(list(nodes))] = dice.choice(["pinned", "fixed"])
    loads += [{"node": dice.choice(list(nodes)), key: dice.randint(1, 20)} for key in ("fy", "mz")]
    loads += [{"node": held, "dy": -0.01, **({"rz": 0.002} if supports[held] == "fixed" else {})}] * (seed % 2)
    return {"nodes": nodes, "supports": supports, "bars": bars, "loads": loads}


def stable(draw, seed, folder):
    """The first frame from this seed on that stands with bars that keep their length, and its results."""
    for attempt in range(1000 * seed, 1000 * seed + 200):
        tables = draw(attempt)
        if any("GAs" in bar and "rigid" in str(bar) for bar in tables["bars"].values()):
            continue
        try:
            frame = from_tables(tables, folder)
            return frame, {key: sd.solve(frame, False, axial=False).to_dict()[key] for key in KEYS}
        except sd.ModelError:
            continue
    raise AssertionError("no stable frame")


def assert_tables_reach(solution, share=2e-3):
    """The tables themselves, and not only their limit."""
    data, turn = solution.to_dict(), -1 if NOTATIONS[solution.notation].clockwise else 1
    pieces = {name: x for each in data.get("pieces", {}).values() for name, x in each["end_forces"].items()}
    found = dict(flat(data["distribution"]["end_moments"]))
    exact = {(bar, node): turn * (data["end_forces"] | pieces)[bar][node]["mz"] for bar, node in found}
    start = [abs(x) for _, x in flat(data["distribution"]["stages"][0]["fixed_end"])]
    assert found == pytest.approx(exact, abs=share * max(*map(abs, exact.values()), *(0.1 * x for x in start), 1e-3))


@pytest.mark.parametrize("seed", range(60))
def test_distribution_agrees_on_random_frames(seed, tmp_path):
    def draw(attempt):
        return with_textbook_features(random_tables(attempt), attempt) if seed % 4 == 1 else random_tables(attempt)

    frame, expected = stable(draw, seed, tmp_path)
    options = {"axial": False, "method": "cross", "shortcuts": seed % 3 > 0, "notation": list(NOTATIONS)[seed % 5]}
    assert_agrees(sd.solve(frame, None if seed % 6 == 0 else False, **options).to_dict(), expected, 1e-8)
    assert_tables_reach(sd.solve(frame, False, **options))


@pytest.mark.parametrize("seed", range(40))
def test_distribution_agrees_on_half_a_frame(seed, tmp_path):
    frame, expected = stable(lambda attempt: mirrored_tables(attempt, (-1) ** seed), seed, tmp_path)
    solution = sd.solve(frame, False, axial=False, method="cross", symmetry=True, notation=list(NOTATIONS)[seed % 5])
    assert_agrees(solution.to_dict(), expected, 1e-8)
    assert_tables_reach(solution)


@pytest.mark.parametrize("seed", range(60))
def test_both_agree_on_random_beams(seed, tmp_path):
    frame, expected = stable(random_beam, seed, tmp_path)
    for method in ("three-moment", "moment-distribution"):
        solution = sd.solve(frame, None if seed % 3 else False, method=method, notation=list(NOTATIONS)[seed % 5])
        assert_agrees(solution.to_dict(), expected, 1e-8)


@pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)
@pytest.mark.parametrize("method", ["moment-distribution", "three-moment"])
def test_a_case_is_solved_or_refused_with_a_method_that_can(path, method):
    try:
        solution = sd.solve(sd.load(path), method=method)
    except sd.ModelError as error:
        assert "slope-deflection" in str(error)
        return
    expected = answer(path)
    assert_agrees(solution.to_dict(expected.get("sections", {})), expected, 1e-9, solution._analysis.model.samples)
    assert repr(solution) and repr(solution.equations) and repr(solution.calculation)


@pytest.mark.parametrize("row", load_terms.TABLE, ids=lambda row: row.__name__)
def test_a_load_term_turns_the_ends_that_the_fixed_end_moments_hold(row):
    letters = {name: sympy.Symbol(name) for name in [*inspect.signature(load_terms.TABLE[row]).parameters]}
    letters |= {"b": letters["s"] - letters["a"]} if "b" in letters else {}
    moments, far = (
        row(*(letters[name] for name in inspect.signature(row).parameters)),
        -1 if row is fixed_end.couple else 1,
    )
    for end, term in enumerate(load_terms.TABLE[row](*letters.values())):
        assert sympy.simplify(term - letters["s"] * (2 * moments[end] + far * moments[1 - end])) == 0


def three_spans():
    frame = sd.beam([6, 4, 3], "fixed roller roller roller", EI=[3, 3, 1])
    frame.load("AB", qy=-10)
    frame.load("BC", fy=-20, at=2)
    frame.load("CD", qy=-8)
    return frame


def rows(stage):
    """Each as in a book, by the near and the far node, and without its zeros."""
    every = [stage["fixed_end"], *(row["moments"] for row in stage["rows"]), stage["sums"]]
    return [{node + bar.replace(node, ""): x for (bar, node), x in flat(row) if abs(x) > 1e-12} for row in every]


def test_a_table_worked_by_hand():
    """K is 2 and 3 at B, and 3 and 1 at C. CD has qL²/8."""
    found = sd.solve(three_spans(), False, method="cross", cycles=3).to_dict()["distribution"]
    assert dict(flat(found["factors"])) == pytest.approx(
        {("B", "AB"): 0.4, ("B", "BC"): 0.6, ("C", "BC"): 0.75, ("C", "CD"): 0.25}
    )
    (held,) = found["stages"]
    assert held["name"] == "held" and [row["kind"] for row in held["rows"]] == ["balance", "carry"] * 2 + ["balance"]
    by_hand = [
        {"AB": -30, "BA": 30, "BC": -10, "CB": 10, "CD": -9},
        {"BA": -8, "BC": -12, "CB": -0.75, "CD": -0.25},
        {"AB": -4, "BC": -0.375, "CB": -6},
        {"BA": 0.15, "BC": 0.225, "CB": 4.5, "CD": 1.5},
        {"AB": 0.075, "BC": 2.25, "CB": 0.1125},
        {"BA": -0.9, "BC": -1.35, "CB": -0.084375, "CD": -0.028125},
        {"AB": -33.925, "BA": 21.25, "BC": -21.25, "CB": 7.778125, "CD": -7.778125},
    ]
    assert rows(held) == [pytest.approx(row) for row in by_hand]
    assert found["end_moments"]["AB"]["A"] == pytest.approx(-33.925)


def test_a_sway_worked_by_hand():
    solution = sd.solve(sd.portal(4, 4, EI_beam=1, EI_column=1, q=12, H=20), False, method="cross", cycles=2)
    held, swayed = solution.to_dict()["distribution"]["stages"]
    assert rows(held) == [
        {"BC": -16, "CB": 16},
        {"BA": 8, "BC": 8, "CB": -8, "CD": -8},
        {"AB": 4, "BC": -4, "CB": 4, "DC": -4},
        {"BA": 2, "BC": 2, "CB": -2, "CD": -2},
        {"AB": 4, "BA": 10, "BC": -10, "CB": 10, "CD": -10, "DC": -4},
    ]
    by_hand = [
        dict.fromkeys(["AB", "BA", "CD", "DC"], -100),
        dict.fromkeys(["BA", "BC", "CB", "CD"], 50),
        dict.fromkeys(["AB", "BC", "CB", "DC"], 25),
        dict.fromkeys(["BA", "BC", "CB", "CD"], -12.5),
        {"AB": -75, "BA": -62.5, "BC": 62.5, "CB": 62.5, "CD": -62.5, "DC": -75},
    ]
    assert rows(swayed) == [pytest.approx(row) for row in by_hand]
    assert (held["holding"]["I"], swayed["holding"]["I"]) == pytest.approx((-20, 2 * 137.5 / 4))
    assert solution.to_dict()["distribution"]["end_moments"]["AB"]["A"] == pytest.approx(4 - 75 * 20 / 68.75)
    # The limit, from a frame table: qL²/36 and 2Hh/7.
    assert float(solution.moment("AB", "A")) == pytest.approx(12 * 16 / 36 - 2 * 20 * 4 / 7)


def test_without_the_shortcuts_a_pinned_end_is_a_joint():
    found = sd.solve(three_spans(), False, method="cross", shortcuts=False, cycles=1).to_dict()["distribution"]
    assert found["factors"]["D"] == {"CD": 1} and found["factors"]["C"]["CD"] == pytest.approx(4 / 13)
    assert rows(found["stages"][0])[1]["DC"] == pytest.approx(-6)


def test_three_moment_equations_worked_by_hand():
    """The reduced lengths are 2, 4/3 and 3, and the load terms 540/3, 120/3 and 54."""
    system = sd.solve(three_spans(), method="three-moment").to_dict()["system"]
    assert system["unknowns"] == ["M_A", "M_B", "M_C"]
    assert system["matrix"] == [["4", "2", "0"], ["2", "20/3", "4/3"], ["0", "4/3", "26/3"]]
    assert system["rhs"] == ["-180", "-220", "-94"]


@pytest.mark.parametrize("method", ["cross", "three-moment"])
def test_closed_forms_of_the_beam_tables(method):
    assert sd.solve(sd.beam(["L"] * 3, q="q"), method=method).moment("AB", "B") == q * L**2 / 10
    sunk = sd.beam(["L", "L"])
    sunk.load("B", dy="-d")
    assert sd.solve(sunk, method=method).moment("AB", "B") == -3 * EI * sympy.Symbol("d", positive=True) / L**2


@pytest.mark.parametrize(
    ("frame", "options", "advice"),
    [
        (sd.portal(q=1), {"method": "three-moment"}, "moment distribution or slope-deflection"),
        (sd.example("bazant-table"), {"method": "cross"}, "slope-deflection"),
        (sd.example("lightfoot-portal"), {"method": "cross"}, "slope-deflection.*--no-axial"),
        (three_spans(), {"cycles": 3}, "moment distribution"),
        (three_spans(), {"method": "cross", "cycles": 0}, "from 1 to"),
        (three_spans(), {"method": "three-moment", "symmetry": True}, "no use of symmetry"),
    ],
)
def test_refusals(frame, options, advice):
    with pytest.raises(sd.ModelError, match=advice):
        sd.solve(frame, **options)


def test_a_beam_that_nothing_stretches_may_have_an_axial_stiffness():
    frame = sd.beam([4, 4], q=10, EI=1)
    frame.defaults(EA=100)
    assert sd.solve(frame, method="three-moment")["M_B"] == -20
