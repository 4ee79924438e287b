"""Frames, solutions, feedback, marks and errors survive pickle, deepcopy and another process."""

import copy
import multiprocessing
import pickle
import warnings
from concurrent.futures import ProcessPoolExecutor

import pytest
import sympy
from catalogue import case

import slopedeflect as sd
from slopedeflect.errors import TooLargeError

L, q = sympy.Symbol("L"), sympy.Symbol("q", real=True)


@pytest.fixture(scope="module")
def elsewhere():
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        yield lambda function, *arguments: pool.submit(function, *arguments).result()


@pytest.fixture(params=["pickle", "deepcopy", "process"])
def copied(request, elsewhere):
    return {
        "pickle": lambda thing: pickle.loads(pickle.dumps(thing)),
        "deepcopy": copy.deepcopy,
        "process": lambda thing: elsewhere(copy.copy, thing),
    }[request.param]


@pytest.mark.parametrize("name", ["rigid-beam", "symbolic-gable", "space-frame", "portal-hinge-settlement"])
def test_a_frame(copied, name):
    frame = case(name)
    twin = copied(frame)
    assert repr(twin) == repr(frame)
    assert sd.solve(twin).to_dict() == sd.solve(frame).to_dict()


def test_a_copy_keeps_the_users_symbols_and_is_a_frame_of_its_own(copied):
    frame = sd.beam([L, L], q=q)
    twin = copied(frame)
    twin.load("AB", "BC", qy=-2 * q)
    assert sd.solve(frame).moment("AB", "B") == q * L**2 / 8
    assert sd.solve(twin).moment("AB", "B") == 3 * q * L**2 / 8


def test_a_frame_that_is_not_finished(copied):
    assert repr(copied(sd.Frame(A=(0, 0)))) == "[nodes]\nA = [0, 0]"


@pytest.mark.parametrize("method", ["slope-deflection", "matrix", "force"])
@pytest.mark.parametrize(
    ("name", "exact"), [("symbolic-gable", None), ("leaning-portal", True), ("haunched-beam", False)]
)
def test_a_solution(copied, name, exact, method):
    solution = sd.solve(case(name), exact, method=method, notation="gehler")
    repr(solution.calculation), solution.equations  # what it has worked out since must not be in the way
    twin = copied(solution)
    assert (twin.to_dict(), repr(twin), twin.method) == (solution.to_dict(), repr(solution), method)


def test_a_solution_keeps_the_users_symbols_and_its_notes_and_warns_only_once(copied, elsewhere):
    frame = sd.beam([L, L], q=q)
    assert elsewhere(sd.solve, frame).moment("AB", "B") == q * L**2 / 8
    frame.nodes(Z=(0, 9))
    with pytest.warns(sd.ModelWarning):
        solution = sd.solve(frame).subs({q: 8})
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        twin = copied(solution)
    assert (twin.moment("AB", "B"), twin.notes) == (L**2, solution.notes)


def test_a_large_solution(copied):
    solution = sd.solve(sd.building([6] * 8, [3] * 10, EI_beam=2, EI_column=1, q=1, H=1))
    assert copied(solution).to_dict() == solution.to_dict()


def test_feedback(copied, elsewhere):
    problem = sd.example("leaning-portal"), {"M(AB,A)": 5.882, "M_BC": "-11.76 kN·m", "phi_B": "14.71/EI"}
    feedback = sd.check(*problem)
    assert feedback.mistake == "sway_forgotten"
    for twin in copied(feedback), elsewhere(sd.check, *problem):
        assert (twin.to_dict(), repr(twin)) == (feedback.to_dict(), repr(feedback))


@pytest.fixture(scope="module")
def marks(tmp_path_factory):
    folder = tmp_path_factory.mktemp("set")
    sd.make_exercises("continuous-beam", folder, count=2, level=1, solutions=False)
    return sd.mark_class(folder, folder / "key.csv")


def test_the_marks_of_a_class(copied, marks):
    twin = copied(marks)
    assert (twin, repr(twin)) == (marks, repr(marks))


@pytest.mark.parametrize("error", [sd.ModelError("one", "two"), TooLargeError()])
def test_an_error(copied, error):
    twin = copied(error)
    assert (type(twin), twin.faults, str(twin)) == (type(error), error.faults, str(error))


def test_a_refusal_comes_back_from_another_process(elsewhere):
    with pytest.raises(sd.ModelError, match="mechanism"):
        elsewhere(sd.check, sd.beam(4, "roller free", q=1), {"M_AB": 0})
