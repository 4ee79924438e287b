"""The model files with right answers, and how to compare a solution with one."""

import json
import math
import re
from pathlib import Path

import sympy
import tomli_w

import slopedeflect as sd

CASES = Path(__file__).parent / "cases"
SOLVED = sorted(path for path in CASES.glob("*/*.toml") if path.parent.name != "refused")


def case(name):
    (path,) = CASES.glob(f"*/{name}.toml")
    return sd.load(path)


def answer(path, suffix=".json"):
    return json.loads(path.with_suffix(suffix).read_text())


def from_tables(tables, folder):
    path = folder / "model.toml"
    path.write_text(tomli_w.dumps(tables), encoding="utf-8")
    return sd.load(path)


def flat(tree, prefix=()):
    for key, value in tree.items():
        if isinstance(value, dict):
            yield from flat(value, (*prefix, key))
        else:
            yield (*prefix, key), value


def number(value, samples):
    """A JSON value as a float. Exact ones are read as Python reads them, with the sample values put in."""
    if not isinstance(value, str):
        return value
    names = {f"v_{symbol.name}": sample for symbol, sample in samples.items()}
    text = re.sub(r"\b(?!sqrt|log|sin|cos|a?tan|exp|pi\b)[^\W\d]\w*", r"v_\g<0>", value)
    return float(sympy.sympify(text, locals=names).evalf(40))


def kind(path):
    last = path[-1]
    if path[0] == "end_rotations" or last[0] == "r":
        return "rotation"
    return "translation" if last in "xyz" else "moment" if last[0] in "mM" else "force"


def assert_agrees(found, expected, tolerance, samples=None):
    """Each value to `tolerance` of the largest of its kind; moments and forces, and movements, share a floor."""
    found = dict(flat({key: found[key] for key in expected if key != "tolerance"}))
    wanted = {path: number(value, samples or {}) for path, value in flat(expected) if path != ("tolerance",)}
    largest = dict.fromkeys(("rotation", "translation", "moment", "force"), 0.0)
    for path, value in wanted.items():
        largest[kind(path)] = max(largest[kind(path)], abs(value))
    for one, other in (("rotation", "translation"), ("moment", "force")):
        largest[one], largest[other] = max(largest[one], largest[other] / 100), max(largest[other], largest[one] / 100)
    for path, value in wanted.items():
        got = number(found[path], samples or {})
        assert math.isclose(got, value, rel_tol=0, abs_tol=tolerance * largest[kind(path)] + 1e-14), (path, got, value)
