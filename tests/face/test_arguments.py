"""No argument of the wrong kind passes unnoticed, and every harmless way to give one still works."""

import datetime
import inspect
from pathlib import Path

import numpy as np
import pytest
import sympy

import slopedeflect as sd
from slopedeflect.arguments import checked


class Stranger:
    """Of no kind that any call takes."""


def public_calls():
    frame = sd.portal(6, 4, EI_beam=1, EI_column=1, q=1)
    solution = sd.solve(frame)
    owners = {"sd": sd, "frame": frame, "solution": solution, "steps": sd.worked(solution, detail="answers")}
    owners |= {"lines": solution.calculation, "diagram": solution.along("BC"), "matrices": solution.matrices("BC")}
    for label, owner in owners.items():
        for name in sd.__all__ if owner is sd else vars(type(owner)):
            member = inspect.getattr_static(owner, name)
            if not name.startswith("_") and (inspect.isfunction(member) or member is sd.Frame):
                yield pytest.param(getattr(owner, name), id=f"{label}.{name}")


@pytest.mark.parametrize("call", list(public_calls()))
def test_every_argument_of_every_call_is_checked(call):
    """The other arguments are left out: the kinds are checked before Python misses them."""
    before = [sd.beam([4])] if call is sd.envelope else []
    for each in inspect.signature(call).parameters.values():
        if each.kind is not each.VAR_KEYWORD:
            with pytest.raises(sd.ModelError, match=f": {each.name} cannot be of the type Stranger. [A-Za-z]"):
                call(**{each.name: Stranger()}) if "KEYWORD" in each.kind.name else call(*before, Stranger())


@pytest.fixture
def names(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    frame = sd.beam([4, "L"], q=10, symbols={"L": 4, "EI": 1})
    modules = {"sd": sd, "np": np, "sympy": sympy, "Path": Path, "datetime": datetime}
    return {"frame": frame, "solution": sd.solve(frame), **modules}


@pytest.mark.parametrize(
    ("call", "words"),
    [
        ("sd.solve(frame, 'force')", 'exact cannot be .force.*write method="force"'),
        ("sd.solve(frame, 'matrix')", 'write method="matrix"'),
        ("sd.solve(frame, 4)", "exact cannot be 4"),
        ("sd.solve(frame, shortcuts='no')", "shortcuts cannot be 'no'. Give True or False"),
        ("sd.solve(frame, axial=np.array([True]))", "axial cannot"),
        ("sd.solve(frame, notation=0)", "notation cannot"),
        ("sd.solve(frame, method='force', redundants=1)", "redundants cannot"),
        ("sd.solve('portal.toml')", r"sd\.load\(path\)"),
        ("sd.solve(solution)", "of the type Solution. This takes a Frame"),
        ("solution.moment('AB', 'B', 'x')", 'axis "x" is unknown'),
        ("solution[0]", "name cannot be 0"),
        ("solution.why(3)", "name cannot be 3"),
        ("solution.calculation.replace([1])", "values cannot"),
        ("solution.plot('M', flip='x')", "flip cannot"),
        ("solution.plot(view='top')", "azimuth"),
        ("solution.plot(ax=solution.plot())", "ax cannot"),
        ("solution.to_dict(at=5)", "at cannot"),
        ("solution.to_dict([('AB', 1)])", "at cannot"),
        ("solution.moment('AB', 'B', 3)", "axis cannot"),
        ("solution.evaluate(L=True)", "L cannot be True"),
        ("solution.subs([('L', 3)])", "values cannot"),
        ("sd.worked(frame)", "takes a solution"),
        ("sd.worked(solution, lang=None)", "lang cannot be None"),
        ("sd.worked(solution, title=True)", "title cannot"),
        ("sd.worked(solution, author=['A', 'B'])", "author cannot"),
        ("sd.worked(solution, digits='4')", "digits cannot"),
        ("sd.worked(solution, detail='answers')[0.0]", "index cannot"),
        ("sd.check(frame, {'M_BA': 20}, reveal='False')", "reveal cannot"),
        ("sd.check(frame, [20])", "answers cannot"),
        ("sd.load(3)", "path cannot be 3"),
        ("sd.loads(Path('a.toml'))", "For a path, use load"),
        ("sd.Frame(units='kN')", "units cannot be 'kN'"),
        ("sd.Frame(units={'force': 1000})", "units cannot"),
        ("sd.Frame([(0, 0), (4, 0)])", "nodes cannot"),
        ("sd.Frame({None: (0, 0)})", "nodes cannot"),
        ("sd.portal(EI='EI')", "EI cannot be 'EI'. A keyword that is no option"),
        ("sd.beam(4, q=True)", "q cannot"),
        ("frame.bars([['AB', 'BC']], EI=1)", "names cannot"),
        ("frame.bar(None, 'A', 'B')", "name cannot"),
        ("frame.load([None], qy=1)", "targets cannot"),
        ("frame.defaults(hinges=True)", "hinges cannot"),
        ("sd.make_exercises('gable', 'set', count=True)", "count cannot"),
        ("sd.make_exercises('gable', 'set', roster=30)", "roster cannot"),
        ("sd.make_exercises('gable', 'set', roster=[('Ann', 1)])", "roster cannot"),
        ("sd.make_exercises('gable', 'set', count=1, force='no')", "force cannot"),
        ("sd.mark_class('set', {'M_BA': 20})", "answers cannot"),
    ],
)
def test_refused(names, call, words):
    with pytest.raises(sd.ModelError, match=words):
        eval(call, names)


@pytest.mark.parametrize(
    "claim",
    [
        "sd.solve(frame, 1).exact and not sd.solve(frame, np.False_, shortcuts=0, axial=np.int64(1)).exact",
        "sd.solve(frame, method='force', redundants='Ry(B)').redundants == ('Ry(B)',)",
        "sd.solve(frame, None, notation=None, redundants=None).method == 'slope-deflection'",
        "list(solution.to_dict(f'AB:{x}' for x in (1, 2))['sections']) == ['AB:1', 'AB:2']",
        "solution.to_dict('AB:1') == solution.to_dict({'AB:1': 0}) == solution.to_dict(np.array(['AB:1']))",
        "solution.subs({sympy.Symbol('L'): np.float32(4)}).moment('AB', 'B') == 20",
        "solution.plot('M', flip=None, view=np.array([30, 20]))",
        "repr(sd.worked(solution, detail='answers', title=3, course=101, author=None)).startswith('3\\n=\\n101\\n')",
        "'2030-01-02' in repr(sd.worked(solution, detail='answers', course=datetime.date(2030, 1, 2)))",
        "sd.check(solution, {'M_BA': 20}, reveal=None, tolerance=np.float64(0.02)).correct",
        "sd.portal(sways='B:x', title=None, notation=False, units=(), symbols=[])._model().sways",
        "sd.Frame({1: np.zeros(2), np.int64(2): [4, 0]}).bar((1, 2), 1, np.int64(2), EI=1) is None",
        "frame.save(Path('a.toml')) or sd.load('a.toml')._model() == frame._model()",
        "sd.make_exercises('gable', 'a', roster=iter([7]), seed=(1, 2), level='1', solutions=0).added",
    ],
)
def test_accepted(names, claim):
    assert eval(claim, names)


def test_none_for_a_switch_that_is_on_by_default_is_off_with_a_warning(names):
    with pytest.warns(sd.ModelWarning, match="shortcuts=None is taken as False"):
        assert len(sd.solve(names["frame"], shortcuts=None).unknowns) == 3


def test_a_new_argument_needs_a_kind():
    with pytest.raises(KeyError, match="colour"):
        checked()(lambda colour: None)


def test_a_warning_points_at_the_users_line():
    with pytest.warns(sd.ModelWarning, match="look alike") as caught:
        sd.solve(sd.beam(["L", "l"]))
    assert caught[0].filename == __file__
