"""What `dir`, tab completion and `help` show."""

import doctest
import inspect
import pydoc
import re
import rlcompleter
import tomllib
from pathlib import Path

import pytest

import slopedeflect as sd
from slopedeflect.reading import loads, spelling

BAR_KEYS = {*spelling.BAR_KEYS, *spelling.PLANE_BAR_KEYS, *spelling.SPACE_BAR_KEYS} - {"nodes"}
CALLS = [getattr(sd, name) for name in sd.__all__ if name not in ("solve", "Solution", "worked", "ModelWarning")]
CALLS += [member for name, member in vars(sd.Frame).items() if not name.startswith("_")]


def test_dir_and_completion_show_the_public_names():
    assert [name for name in dir(sd) if not name.startswith("_")] == sorted(sd.__all__)
    assert "__version__" in dir(sd)
    assert rlcompleter.Completer({"sd": sd}).attr_matches("sd.ex") == ["sd.example(", "sd.explore("]


def test_the_package_is_built_with_its_own_version():
    settings = tomllib.loads((Path(__file__).parents[2] / "pyproject.toml").read_text(encoding="utf-8"))
    assert settings["tool"]["setuptools"]["dynamic"]["version"] == {"attr": "slopedeflect.__version__"}
    assert re.fullmatch(r"\d+\.\d+\.\d+", sd.__version__)


@pytest.mark.parametrize(
    ("method", "keys"),
    [
        ("load", {"from_" if key == "from" else key for key in spelling.LOAD_KEYS}),
        ("support", spelling.SUPPORT_KEYS),
        *((method, BAR_KEYS) for method in ("bar", "bars", "defaults")),
    ],
)
def test_help_names_every_key(method, keys):
    shown = pydoc.plain(pydoc.render_doc(getattr(sd.Frame(), method)))
    assert "**keys" in shown
    assert set(keys) - set(re.findall(r"\w+", shown.partition(">>>")[0])) == set()


def test_the_keys_of_a_load_are_those_that_are_read():
    assert set(spelling.LOAD_KEYS) == {*loads._ON_NODE, *loads._ON_BAR}


@pytest.mark.filterwarnings("error::slopedeflect.ModelWarning")
@pytest.mark.parametrize("call", [sd, *CALLS], ids=lambda call: call.__name__)
def test_the_example_in_the_docstring_runs(call, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {"sd": sd, "frame": sd.portal(q="q")}
    test = doctest.DocTestParser().get_doctest(inspect.getdoc(call), names, call.__name__, None, 0)
    result = doctest.DocTestRunner().run(test)
    assert result.attempted and not result.failed, capsys.readouterr().out
