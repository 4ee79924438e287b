"""Envelopes and influence lines, against loads that are solved one by one, beam tables and PyCBA."""

import itertools
import math
import pickle
import random

import numpy as np
import pytest
import sympy
from catalogue import from_tables
from random_frames import random_tables, with_textbook_features
from test_hand_methods import random_beam

import slopedeflect as sd
from slopedeflect.model.notations import NOTATIONS

L, q, EI = sympy.symbols("L q EI", positive=True)


def standing(seed, folder):
    """A random frame or beam, as its tables. It has no node that joins a bar part-way."""
    for attempt in range(1000 * seed, 1000 * seed + 200):
        tables = random_beam(attempt) if seed % 3 == 0 else random_tables(attempt)
        tables = with_textbook_features(tables, attempt) if seed % 6 == 1 else tables
        tables["notation"] = list(NOTATIONS)[seed % 5]
        try:
            if not (solution := sd.solve(from_tables(tables, folder), False))._analysis.model.split:
                return tables, solution
        except sd.ModelError:
            continue
    raise AssertionError("no stable frame")


def length_of(tables, bar):
    return math.dist(*(tables["nodes"][node] for node in tables["bars"][bar]["nodes"]))


@pytest.mark.parametrize("seed", range(45))
def test_an_ordinate_is_what_a_unit_load_gives(seed, tmp_path):
    (tables, solution), dice = standing(seed, tmp_path), random.Random(seed)
    model, frame = solution._analysis.model, solution.frame
    bent = [name for name, bar in model.bars.items() if not bar.truss]
    for bar in dice.sample(bent, min(2, len(bent))):
        other, key = dice.choice([bar, *model.bars]), dice.choice(solution._analysis.structure.held)
        node, at = dice.choice(model.bars[other].nodes), round(dice.uniform(0.1, 0.9) * length_of(tables, bar), 2)
        section = f"{other}:{dice.choice([at, 0, 1.3]) if other == bar else 1.3}"
        loaded = sd.solve(from_tables({**tables, "loads": [{"bar": bar, "at": at, "fy": -1}]}, tmp_path), False)
        names = [f"{x}({other},{node})" for x in "MVN"] + [f"ux({node})", f"uy({node})"]
        names += [f"{'Mr' if key.turns else 'R' + key.component}({key.node})"]
        expected = {name: float(loaded[name]) for name in names}
        expected[f"phi({other},{node})"] = float(loaded.rotation(node, bar=other))
        expected |= {f"{x}({section})": y for x, y in loaded.to_dict([section])["sections"][section].items()}
        moved = max(abs(x) for name, x in expected.items() if name[0] in "uxyp")
        for name, value in expected.items():
            try:
                line = sd.influence(frame, name, [bar])
            except sd.ModelError as error:
                assert "rigid bars" in str(error) or "Give it an EA" in str(error)
                continue
            near = pytest.approx(value, rel=1e-7, abs=1e-8 * moved + 1e-13 if name[0] in "uxyp" else 1e-8)
            found = line.to_dict([f"{bar}:{at}"])
            assert found["ordinates"][f"{bar}:{at}"] == near, name
            assert found["min"]["value"] - 1e-8 <= value <= found["max"]["value"] + 1e-8, name


def with_cases(tables, dice):
    loads = [load | {"case": ["dead", "live", "live", "wind"][i % 4]} for i, load in enumerate(tables["loads"][:6])]
    cases = {load["case"] for load in loads}
    every = {"U": {"dead": dice.choice([1.35, [1, 1.35]]), "live": [0, 1.5]}, "W": {"dead": 0.9, "wind": [1.5, -1.5]}}
    combinations = {name: {x: y for x, y in each.items() if x in cases} for name, each in every.items()}
    return {**tables, "loads": loads, "combinations": combinations}


def scaled(load, factor):
    """Formulas and all."""

    def times(value):
        return [times(x) for x in value] if isinstance(value, list) else f"({factor})*({value})"

    sizes = {"dT", "top", "bottom", "misfit", "unit_weight"}
    return {k: times(v) if k in sizes or (len(k) == 2 and k[0] in "fqmdr") else v for k, v in load.items()}


def all_patterns(tables, folder):
    for factors in tables["combinations"].values():
        own = [(x, load) for load in tables["loads"] if load["case"] in factors for x in places_of(load)]
        parts = list(dict.fromkeys((load["case"], place) for place, load in own))
        for choice in itertools.product(*(np.atleast_1d(factors[case]).tolist() for case, _ in parts)):
            by_part = dict(zip(parts, choice))
            loads = [scaled(load | dict([place]), by_part[load["case"], place]) for place, load in own]
            yield sd.solve(from_tables({**tables, "loads": loads, "combinations": {}}, folder), False)


def places_of(load):
    key = "node" if "node" in load else "bar"
    return [(key, place) for place in np.atleast_1d(load[key]).tolist()]


@pytest.mark.parametrize("seed", range(30))
def test_an_envelope_is_the_worst_of_all_patterns(seed, tmp_path):
    tables = standing(seed, tmp_path)[0]
    tables = with_cases(
        {**tables, "loads": [x for x in tables["loads"] if "unit_weight" not in x]}, random.Random(seed)
    )
    frame, sections = from_tables(tables, tmp_path), [f"{bar}:{at}" for bar in tables["bars"] for at in (0, 0.8, 1.5)]
    found, solutions = sd.envelope(frame).to_dict(sections), list(all_patterns(tables, tmp_path))
    results = [each.to_dict(sections) for each in solutions]
    size = 1e-8 * max(abs(x) for each in results for ends in each["reactions"].values() for x in ends.values()) + 1e-9
    for group in ("reactions", "sections"):
        for place, forces in found[group].items():
            for name, own in forces.items():
                every = [each[group][place][name] for each in results]
                assert (own["min"], own["max"]) == pytest.approx((min(every), max(every)), rel=1e-8, abs=size)
    for bar, forces in found["bars"].items():
        for name, own in forces.items():
            every = [float(point.value) for each in solutions for point in each.along(bar).extremes(name)]
            assert (own["min"], own["max"]) == pytest.approx((min(every), max(every)), rel=1e-8, abs=size), (bar, name)
        governing = sd.solve(frame, False, case=forces["M"]["max_pattern"]).along(bar)
        there = [
            governing.at(min(max(forces["M"]["max_at"] + x, 0), length_of(tables, bar)))["M"] for x in (-1e-9, 1e-9)
        ]
        assert float(max(there)) == pytest.approx(forces["M"]["max"], rel=1e-6, abs=100 * size)


def two_spans(span="L", load="q"):
    frame = sd.beam([span, span])
    frame.load("AB", "BC", qy=f"-{load}", case="live")
    frame.combination("spans", live=(0, 1))
    return frame


def test_the_beam_tables_two_spans():
    """One span loaded gives 49qL²/512 at 7L/16, and lifts the far end by qL/16."""
    found = sd.envelope(two_spans())
    largest = found["M(AB)"].max
    assert (float(largest.value / (q * L**2)), float(largest.at / L)) == pytest.approx((49 / 512, 7 / 16))
    assert float(found["Ry(C)"].min.value / (q * L)) == pytest.approx(-1 / 16)
    assert sd.solve(two_spans(), case=largest.pattern).along("AB").extremes().largest == (
        7 * L / 16,
        49 * q * L**2 / 512,
    )
    x, curve = found.x, found.curve("AB", "M", "max")
    assert curve.args[0][1] == (x < 7 * L / 8) and curve.args[1][0] == 0
    assert sympy.expand(curve.args[0][0] - (7 * q * L * x / 16 - q * x**2 / 2)) == 0


def test_cases_and_combinations():
    frame = two_spans(4, 10)
    frame.load("AB", "BC", qy=-2, case="dead")
    frame.load("B", dy=-0.01)
    frame.combination("ULS", dead=1.35, live=[0, 1.5])
    for case, load in (("dead", 2), ("live", 10), ("ULS", sympy.Rational(177, 10))):
        assert sd.solve(frame, case=case).moment("AB", "B") == 2 * load
    assert sympy.expand(sd.solve(frame).moment("AB", "B") - sd.solve(frame, case="default").moment("AB", "B")) == 24
    assert sd.check(sd.solve(frame, case="dead"), {"M_BA": 4}).score == 1
    assert sd.loads(repr(frame)).subs(EI=1) and "ULS" in repr(sd.loads(repr(frame)))
    frame.unload(case="live")
    assert "live" not in repr(frame).partition("[combinations]")[0]


def test_lines_in_closed_form():
    line = sd.influence(sd.beam(["L", "L"]), "M(AB,B)")
    assert sympy.simplify(line["AB"] - line.x * (L**2 - line.x**2) / (4 * L**2)) == 0
    assert (float(line.max.value / L), float(line.max.at / L)) == pytest.approx((1 / (6 * 3**0.5), 3**-0.5))
    assert line.expression.subs(line.x, 3 * L / 2) == line.at("BC:L/2") == 3 * L / 32
    assert line.to_dict()["uniform"]["max"] == "0.125*L**2"


def test_a_shear_jumps():
    line = sd.influence(sd.beam([10]), "V(AB:4)")
    found = line.to_dict(["AB:3.999999", "AB:4", "AB:4.000001"])
    assert list(found["ordinates"].values()) == pytest.approx([-0.4, -0.4, 0.6], abs=1e-6)
    assert (found["min"], found["max"]) == tuple(pytest.approx({"value": x, "bar": "AB", "at": 4}) for x in (-0.4, 0.6))
    assert (found["uniform"]["min"], found["uniform"]["max"]) == pytest.approx((-0.8, 1.8))
    assert [line["AB"].subs(line.x, x) for x in (4, 5)] == [sympy.Rational(-2, 5), sympy.Rational(1, 2)]


def test_the_absolute_maximum_on_a_simple_span():
    """The resultant, 325, is 1.455 behind the middle axle, and mid-span halves that distance."""
    frame = sd.beam([20])
    frame.train("truck", [35, 145, 145], [4.3, 4.3])
    gap = (145 - 35) * 4.3 / 325
    found = sd.envelope(frame, train="truck").to_dict()["absolute"]
    assert found["max"] == pytest.approx(325 * (10 - gap / 2) ** 2 / 20 - 35 * 4.3)
    assert found["max_at"] == pytest.approx(10 - gap / 2)


def test_a_train_longer_than_its_bridge():
    frame = sd.beam([3])
    frame.train("pair", [50, 80], [5])
    found = sd.influence(frame, "M(AB:1)", train="pair").to_dict()["train"]
    assert (found["min"], found["max"]) == pytest.approx((0, 80 * 2 / 3)) and found["max_axles"][1] == pytest.approx(1)


@pytest.mark.parametrize("seed", [0, 3, 6, 9, 12, 15, 1, 2, 4, 5, 7, 8])
def test_a_train_is_nowhere_worse_than_where_it_was_put(seed, tmp_path):
    tables = standing(seed, tmp_path)[0] | {"trains": {"t": {"axles": [30, 100, 70], "spacing": [1.3, 2.9]}}}
    bars = list(tables["bars"])[: None if seed % 3 == 0 else 1]
    frame, section = from_tables(tables, tmp_path), f"{bars[0]}:1.1"
    crossing = sd.envelope(frame, train="t", path=bars).to_dict([section])
    legs = sd.influence(frame, f"M({section})", bars)._moving.legs

    def solved(axles):
        on = ((P, x - leg.start, leg) for P, x in zip([30, 100, 70], axles) for leg in legs)
        loads = [
            {"bar": leg.bar, "at": leg.length - x if leg.backwards else x, "fy": -P}
            for P, x, leg in on
            if 0 <= x < leg.length or (leg is legs[-1] and x == leg.length)
        ]
        return sd.solve(from_tables({**tables, "loads": loads}, tmp_path), False)

    own = sd.influence(frame, f"M({section})", bars, train="t").to_dict()["train"]
    for side in ("min", "max"):
        assert crossing["sections"][section]["M"][side] == pytest.approx(own[side], abs=1e-7)
        near = (solved([x + dx for x in own[f"{side}_axles"]]).along(bars[0]).at(1.1)["M"] for dx in (-1e-8, 1e-8))
        assert any(float(x) == pytest.approx(own[side], abs=1e-4) for x in near)
        worst = crossing["absolute"]
        near = (solved([x + dx for x in worst[f"{side}_axles"]]).along(worst[f"{side}_bar"]) for dx in (-1e-8, 1e-8))
        assert any(float(x.at(worst[f"{side}_at"])["M"]) == pytest.approx(worst[side], abs=1e-4) for x in near)
    for first, way in itertools.product(np.linspace(-4, legs[-1].start + legs[-1].length + 4, 14), (-1, 1)):
        solution = solved([first + way * x for x in (0, 1.3, 4.2)])
        assert own["min"] - 1e-7 <= solution.along(bars[0]).at(1.1)["M"] <= own["max"] + 1e-7
        for bar, each in crossing["bars"].items():
            low, high = solution.along(bar).extremes()
            assert each["M"]["min"] - 1e-7 <= low.value and high.value <= each["M"]["max"] + 1e-7


def test_beams_agree_with_pycba():
    import pycba

    spans, stiffness, supports = [20, 25, 30], [1e5, 2e5, 1e5], [-1, -1, -1, 0, -1, 0, -1, 0]
    frame = sd.beam(spans, "fixed roller roller roller", EI=stiffness)
    theirs = pycba.InfluenceLines(spans, stiffness, supports)
    theirs.create_ils(step=2.5)
    for name, place, effect in (("M(BC:10)", 30, "M"), ("Ry(C)", 45, "R")):
        line = sd.influence(frame, name)
        assert [float(line.expression.subs(line.x, x)) for x in theirs.get_il(place, effect)[0]] == pytest.approx(
            theirs.get_il(place, effect)[1].tolist(), abs=1e-9
        )
    frame.train("pair", [100, 100], [4])
    bridge = pycba.BridgeAnalysis(pycba.BeamAnalysis(spans, stiffness, supports), pycba.Vehicle([4], [100, 100]))
    swept, ours = bridge.run_vehicle(0.25), sd.envelope(frame, train="pair").to_dict()["absolute"]
    assert (swept.Mmin.min(), swept.Mmax.max()) == pytest.approx((ours["min"], ours["max"]), rel=5e-3)
    frame.load("AB", "BC", "CD", qy=-10, case="dead")
    frame.load("AB", "BC", "CD", qy=-5, case="live")
    frame.combination("ULS", dead=1.35, live=[0, 1.5])
    patterns = pycba.LoadPattern(pycba.BeamAnalysis(spans, stiffness, supports))
    patterns.set_dead_loads([[i, 1, 10] for i in (1, 2, 3)], 1.35, 1.35)
    patterns.set_live_loads([[i, 1, 5] for i in (1, 2, 3)], 1.5, 0)
    found, bars = patterns.analyze(npts=1000), [x["M"] for x in sd.envelope(frame).to_dict()["bars"].values()]
    assert (found.Mmin.min(), found.Mmax.max()) == pytest.approx(
        (min(x["min"] for x in bars), max(x["max"] for x in bars)), rel=1e-5
    )


def test_a_bar_that_is_split_at_a_support_keeps_its_name():
    frame = sd.Frame(A=(0, 0), B=(4, 0), C=(8, 0))
    frame.bars("AC", EI=1)
    frame.support("A", "B", "C", type="roller")
    frame.load("AC", qy=-10)
    found = sd.influence(frame, "M(AC:6)", ["AC"]).to_dict(["AC:6"])
    assert found["max"] == pytest.approx({"value": 13 / 16, "bar": "AC", "at": 6}) and found["ordinates"][
        "AC:6"
    ] == pytest.approx(13 / 16)
    assert sd.envelope(frame).to_dict()["bars"]["AC"]["M"]["min_at"] == pytest.approx(4)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda frame: sd.solve(frame, case="snow"), "live or spans"),
        (lambda frame: sd.solve(frame, case="spans[live:XY]"), "live:AB and live:BC"),
        (lambda frame: sd.envelope(frame, "snow"), "live or spans"),
        (lambda frame: sd.envelope(frame).to_dict(["AB:9"]), "off the bar AB"),
        (lambda frame: sd.envelope(frame)["uy(B)"], "no envelope"),
        (lambda frame: sd.influence(frame, "Ry(B)", train="bus"), "no train"),
        (lambda frame: sd.influence(frame, "M(AB:9)"), "off the bar AB"),
        (lambda frame: sd.influence(frame, "Rx(B)"), "Rx.A., Ry.A., Ry.B. or Ry.C."),
        (lambda frame: sd.influence(frame, "k(AB)"), "no influence line"),
        (lambda frame: sd.influence(frame, "Ry(B)", ["AB"]).at("BC:1"), "not on the path"),
        (lambda frame: sd.influence(sd.beam([4] * 3), "Ry(B)", ["AB", "CD"]), "breaks.*AB, BC and CD"),
        (lambda frame: sd.influence(sd.example("bazant-table"), "Ry(B)"), "plane frames"),
        (lambda frame: sd.influence(sd.beam(["a", "b"]), "M_BA").max, "depends on the values of a and b"),
        (lambda frame: sd.loads(repr(frame) + "\nx = { dead = 1 }"), "Combination x.*dead.*live"),
        (lambda frame: sd.loads(repr(frame) + "\n[trains]\nt = { axles = [1, 2] }"), "needs 1 distance"),
    ],
)
def test_refusals_give_the_choices(call, words):
    with pytest.raises(sd.ModelError, match=words):
        call(two_spans(4, 10))


def test_results_can_be_pickled():
    frame = two_spans(4, 10)
    frame.train("one", [10])
    for result in (sd.envelope(frame), sd.envelope(frame, train="one"), sd.influence(frame, "Ry(B)", train="one")):
        assert pickle.loads(pickle.dumps(result)).to_dict() == result.to_dict()
