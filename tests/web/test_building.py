"""`slopedeflect site`, with a stand-in for Pyodide where a runtime is needed."""

import hashlib
import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from slopedeflect.cli import main
from slopedeflect.web import runtime, wheels
from slopedeflect.web.building import PAGE


def build(out, *options):
    return main(["site", "--out", str(out), *map(str, options)])


def contents(site):
    return json.loads((site / "site.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def site(tmp_path_factory):
    folder = tmp_path_factory.mktemp("site")
    assert build(folder) == 0
    return folder


@pytest.fixture
def pyodide(tmp_path):
    (folder := tmp_path / "pyodide").mkdir()
    for name in runtime.CORE:
        (folder / name).write_text(name)
    (folder / "pyodide-lock.json").write_bytes(runtime._PINNED.read_bytes())
    for name in {*runtime.Runtime(None).known, *runtime.FOR_SOLVING, *runtime.ON_DEMAND}:
        wheel = wheels._packed(name, "1.0", {"a.dist-info/LICENSE": f"Terms of {name}".encode()})
        (folder / wheel.file_name).write_bytes(wheel.data)
    return folder


def test_the_sites_own_wheel_solves_a_frame(site, tmp_path):
    (wheel,) = (site / "runtime").iterdir()
    entry = contents(site)["python"]["lock"]["packages"]["slopedeflect"]
    assert (entry["file_name"], entry["sha256"]) == (wheel.name, hashlib.sha256(wheel.read_bytes()).hexdigest())
    script = f"""import sys, zipfile
zipfile.ZipFile({str(wheel)!r}).extractall()
import slopedeflect as sd
print(sd.__file__, sd.solve(sd.example("propped-cantilever"))["M_AB"], sep="\\n")"""
    path, moment = subprocess.check_output([sys.executable, "-c", script], cwd=tmp_path, text=True).splitlines()
    assert (tmp_path / path).resolve().is_relative_to(tmp_path.resolve()) and moment == "-L**2*q/8"


def test_by_default_each_package_is_pinned_at_the_official_address(site):
    packages = contents(site)["python"]["lock"]["packages"]
    for name in packages.keys() - {"slopedeflect"}:
        assert packages[name]["file_name"].startswith(runtime.OFFICIAL) and len(packages[name]["sha256"]) == 64
    assert {*runtime.FOR_SOLVING, *(x for each in packages.values() for x in each["depends"])} <= packages.keys()


def test_each_phrase_of_the_page_is_in_each_language(site):
    source = "".join(path.read_text(encoding="utf-8") for path in [PAGE / "index.html", *PAGE.glob("*.js")])
    used, told = set(re.findall(r'(?:data-say=|data-label=|say\(|phrase: |stop\()"(\w+)"', source)), contents(site)
    assert len(used) > 60
    for words in told["words"].values():
        assert {*used, *told["methods"], *told["notations"], *told["numbers"], *told["families"]} <= words.keys()


def test_with_a_runtime_the_site_holds_everything_and_its_notices(pyodide, tmp_path):
    out = tmp_path / "site"
    assert build(out, "--runtime", pyodide) == 0
    python, notices = contents(out)["python"], (out / "NOTICES.txt").read_text(encoding="utf-8")
    assert "http" not in json.dumps(python)
    assert all((out / "runtime" / each["file_name"]).exists() for each in python["lock"]["packages"].values())
    assert all(words in notices for words in ("Terms of sympy", "Terms of typst", "Mozilla", "KaTeX", "MIT"))


@pytest.mark.parametrize(
    ("pattern", "data", "refusal"),
    [
        ("pyodide.mjs", None, "has no pyodide.mjs"),
        ("typst*", None, "has no wheel of typst"),
        ("sympy*", b"PK", "is damaged"),
        ("*.json", b"[]", "is not that of Pyodide"),
    ],
)
def test_a_runtime_that_is_not_whole_is_refused(pyodide, tmp_path, capsys, pattern, data, refusal):
    (path,) = pyodide.glob(pattern)
    path.write_bytes(data) if data else path.unlink()
    assert build(tmp_path / "site", "--runtime", pyodide) != 0
    assert refusal in " ".join(capsys.readouterr().err.split()) and not (tmp_path / "site").exists()


def test_a_build_replaces_only_its_own_files(pyodide, tmp_path, capsys):
    (out := tmp_path / "site").mkdir()
    (out / "index.html").write_text("My course")
    assert build(out) != 0 and "index.html" in capsys.readouterr().err
    Path(out / "index.html").rename(out / "course.html")
    assert build(out, "--runtime", pyodide) == 0 and build(out) == 0
    assert (out / "course.html").read_text() == "My course" and len(list((out / "runtime").iterdir())) == 1
