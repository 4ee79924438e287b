"""Programs and files from the release keep working.

`recorded.json` and `stored/` are from the release (format 1, commit 547f669) and must never be regenerated. A failure
here is a broken promise: mend the package. Only where the release gave a wrong result is that one value corrected, by
hand, with the reason in the commit.
"""

import ast
import inspect
import json
import math
import re
import shutil
import zlib
from collections import defaultdict
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pytest
import sympy
from release import program

HERE = Path(__file__).parent
RECORDED = json.loads((HERE / "recorded.json").read_text("utf-8"))
TOLERANCE = 1e-9
USUAL = {"L": 6, "h": 4, "a": 2, "EI": 100}  # so that positions along a bar keep their order at the sample points


@pytest.fixture(autouse=True)
def stored_files(tmp_path, monkeypatch):
    shutil.copytree(HERE / "stored", tmp_path / "work")
    monkeypatch.chdir(tmp_path / "work")


def sample(name, point):
    share = zlib.crc32(f"{name} {point}".encode()) ** 2 % 997
    return USUAL.get(name, 3) * (1 + sympy.Rational(share, 5000))


def plain(value):
    """As JSON. A sympy expression becomes "=" if exact or "~" if not, then its value, at two points if it varies."""
    if isinstance(value, sympy.Symbol):
        return value.name
    if isinstance(value, sympy.Expr) and not isinstance(value, sympy.MatrixBase):
        points = [{s: sample(s.name, i) for s in value.free_symbols} for i in range(2 if value.free_symbols else 1)]
        numbers = " ".join(f"{float(value.xreplace(point).evalf(20)):.12g}" for point in points)
        return ("~" if value.has(sympy.Float) else "=") + numbers
    if isinstance(value, (sympy.MatrixBase, np.ndarray, np.generic)):
        return plain(value.tolist())
    if isinstance(value, Mapping):
        return {key: plain(each) for key, each in value.items()}
    if isinstance(value, (list, tuple)):
        return list(map(plain, value))
    return float(f"{value:.12g}") if isinstance(value, float) else value


def numbers_in(value):
    """The two sample values of a number or an expression. Anything else has none."""
    if isinstance(value, str) and value.startswith(("=", "~")):
        return (list(map(float, value[1:].split())) * 2)[:2]
    return [value, value] if isinstance(value, (int, float)) and not isinstance(value, bool) else []


def differences(found, recorded, path="", scale=1.0):
    """A number's scale is the largest beside it. A dict may have gained keys, and what was exact must still be."""
    if isinstance(recorded, (dict, list)):
        if type(found) is not type(recorded) or (isinstance(found, list) and len(found) != len(recorded)):
            yield f"{path}: {found!r} was {recorded!r}"
            return
        found, recorded = (dict(enumerate(each)) if isinstance(each, list) else each for each in (found, recorded))
        scale = max((abs(x) for each in recorded.values() for x in numbers_in(each)), default=0) or scale
        for key, each in recorded.items():
            if key in found:
                yield from differences(found[key], each, f"{path}/{key}", scale)
            else:
                yield f"{path}/{key} is gone"
    elif old := numbers_in(recorded):
        new = numbers_in(found)
        same_kind = isinstance(found, str) == isinstance(recorded, str)
        rounded = str(found)[0] == "~" and str(recorded)[0] == "=" and any(old)
        close = new and all(math.isclose(a, b, rel_tol=0, abs_tol=TOLERANCE * scale) for a, b in zip(new, old))
        if rounded or not (same_kind and close):
            yield f"{path}: {found!r} was {recorded!r}"
    elif found != recorded:
        yield f"{path}: {found!r} was {recorded!r}"


@pytest.mark.parametrize("name", RECORDED["cases"])
def test_the_program_gets_what_the_release_gave(name):
    found = list(differences(plain(program.CASES[name]()), RECORDED["cases"][name]))
    assert not found, "\n".join(found[:20])


def test_every_case_has_its_recording():
    assert list(program.CASES) == list(RECORDED["cases"])


def test_every_released_name_and_parameter_is_still_there():
    objects = program.public_objects()
    assert set(RECORDED["names"]["sd"]) <= set(objects["sd"].__all__)
    for owner, members in RECORDED["names"].items():
        for name, released in members.items():
            where = f"{owner}.{name}"
            assert hasattr(objects[owner], name), where
            if released is None:
                continue
            now = list(inspect.signature(getattr(objects[owner], name)).parameters.values())
            by_place = [p.name for p in now if p.kind in (p.POSITIONAL_ONLY, p.POSITIONAL_OR_KEYWORD)]
            by_name = {p.name for p in now if p.kind in (p.POSITIONAL_OR_KEYWORD, p.KEYWORD_ONLY)}
            stars = {{p.VAR_POSITIONAL: "*", p.VAR_KEYWORD: "**"}.get(p.kind) for p in now}
            needed = {p.name for p in now if p.default is p.empty and p.kind not in (p.VAR_POSITIONAL, p.VAR_KEYWORD)}
            # The name of a parameter that goes only by place is free to change.
            places = [old if old in released["keywords"] else new for old, new in zip(released["places"], by_place)]
            assert len(places) == len(released["places"]) and places == by_place[: len(places)], where
            assert set(released["keywords"]) <= by_name and set(released["stars"]) <= stars, where
            assert needed <= set(by_place[: released["needed"]]), where


@pytest.mark.parametrize("command", RECORDED["flags"])
def test_every_released_flag_is_still_there(command):
    status, text = program.run(f"{command} --help")
    assert status == 0
    assert set(RECORDED["flags"][command]) <= set(re.findall(r"--[a-z-]+", text))


def test_the_program_uses_every_released_name():
    attributes, keywords, words = set(), defaultdict(set), defaultdict(set)
    for node in ast.walk(ast.parse((HERE / "program.py").read_text("utf-8"))):
        if isinstance(node, ast.Attribute):
            attributes.add(node.attr)
        elif isinstance(node, ast.Call) and isinstance(node.func, ast.Attribute):
            keywords[node.func.attr] |= {each.arg for each in node.keywords}
        elif isinstance(node, ast.Constant) and isinstance(node.value, str) and node.value.strip():
            words[node.value.split()[0]] |= set(node.value.split())
    missed = [f"{c} {flag}" for c, flags in RECORDED["flags"].items() for flag in (c, *flags) if flag not in words[c]]
    for members in RECORDED["names"].values():
        missed += [name for name in members if name not in attributes]
        for name, released in members.items():
            if released:
                missed += [f"{name}({each}=)" for each in released["keywords"] if each not in keywords[name]]
    assert not missed
