"""Every model file with a right answer: from an independent solver to twelve digits, and as its source printed it."""

import pytest
from catalogue import CASES, SOLVED, answer, assert_agrees, case, flat

import slopedeflect as sd

each_case = pytest.mark.parametrize("path", SOLVED, ids=lambda path: path.stem)


@each_case
@pytest.mark.parametrize("exact", [True, False], ids=["exact", "numeric"])
@pytest.mark.parametrize("shortcuts", [True, False], ids=["shortcuts", "in-full"])
def test_case_matches_the_independent_solver(path, exact, shortcuts):
    frame, expected = sd.load(path), answer(path)
    found = sd.solve(frame, exact, shortcuts=shortcuts).to_dict(expected.get("sections", {}))
    rounded_gamma = exact and path.stem == "bazant-table"
    assert_agrees(found, expected, 1e-7 if rounded_gamma else 1e-9, frame._model().samples)
    results = dict(flat({key: found[key] for key in expected}))
    assert results.keys() == dict(flat(expected)).keys()
    assert {type(value) for value in results.values()} == {str if exact else float}
    assert not exact or not any("." in value for value in results.values())


@pytest.mark.parametrize("path", sorted(CASES.glob("published/*.toml")), ids=lambda path: path.stem)
def test_case_matches_what_its_source_printed(path):
    frame, printed = sd.load(path), answer(path, ".published.json")
    assert_agrees(sd.solve(frame).to_dict(), printed, printed["tolerance"], frame._model().samples)


@pytest.mark.parametrize("exact", [True, False])
def test_lightfoot_without_axial_strain(exact):
    solution = sd.solve(case("lightfoot-portal"), exact, axial=False)
    expected = answer(CASES / "papers/lightfoot-portal.toml", ".no-axial.json")
    assert_agrees(solution.to_dict(), expected, 1e-9)
    assert [str(unknown) for unknown in solution.unknowns] == ["phi_B", "phi_C", "Delta_1"]
    assert float(solution.moment("AB", "A")) == pytest.approx(-0.4605, abs=5e-5)
    assert float(solution.moment("BC", "C")) == pytest.approx(5.2094, abs=5e-5)


def test_araujo_load_vector_and_solution():
    """Correia de Araújo (1966), section 6."""
    solution = sd.solve(case("araujo-two-level"), True, shortcuts=False)
    assert list(solution.system.rhs) == [2500, 0, 0, -2800, -1140, 0, 1440, -600, 9408]
    values = [-0.06083, 2.20499, 0.93179, -6.86873, -4.85617, -0.38771, 5.06161, -3.20711, 22.58272]
    assert [float(value) for value in solution.unknowns.values()] == pytest.approx(values, abs=6e-6)


REFUSALS = {
    "all-rollers": ["nothing holds it along x", "make A"],
    "ambiguous-formula": ["-q*L/(2*a)", "-q*L/2*a"],
    "couple-on-a-hinge": ["No bar can take the couple at B"],
    "load-off-the-bar": ["Bar AB", "at 7", "length is 4"],
    "mechanism": ["B drops, AB and BC turn"],
    "misspelt-key": ['"hinge"', 'Did you mean "hinges"'],
    "three-faults": ['"X" is unknown', "BC: it has no length", "AB: EI is -5, which is negative"],
    "warmed-between-walls": ["AB cannot stretch", "EA"],
}


@pytest.mark.parametrize("path", sorted(CASES.glob("refused/*.toml")), ids=lambda path: path.stem)
@pytest.mark.parametrize("exact", [True, False, None])
def test_refusal_names_its_cause(path, exact):
    with pytest.raises(sd.ModelError) as refusal:
        sd.solve(sd.load(path), exact)
    for words in REFUSALS[path.stem]:
        assert words in str(refusal.value)
