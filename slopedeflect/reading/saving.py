"""Writing the tables of a model as TOML."""

from collections.abc import Callable, Mapping
from decimal import Decimal
from typing import Any

import sympy
import tomli_w

from .entry import as_list
from .formula import to_expr, with_angles
from .spelling import is_rigid

_WORD_KEYS = {"nodes", "hinges", "releases", "truss", "along", "axial", "node", "bar", "per", "type", "fix", "case"}


def map_formulas(tables: Mapping[str, Any], change: Callable[[Any], Any]) -> dict[str, Any]:
    """A copy of the tables with `change` applied to every value, and to no name or keyword."""

    def walk(raw: Any) -> Any:
        if isinstance(raw, Mapping):
            return {str(key): walk(value) for key, value in raw.items()}
        if isinstance(raw := as_list(raw), (list, tuple)):
            return [walk(item) for item in raw]
        return raw if is_rigid(raw) else change(raw)

    def entry(raw: Any) -> Any:
        if not isinstance(raw, Mapping):
            return raw
        return {key: as_list(value) if key in _WORD_KEYS else walk(value) for key, value in raw.items()}

    result = dict(tables)
    for key, raw in tables.items():
        if key in ("symbols", "nodes", "combinations", "trains"):
            result[key] = walk(raw)
        elif key in ("bars", "supports"):
            result[key] = {name: entry(item) for name, item in raw.items()}
        elif key == "defaults":
            result[key] = entry(raw)
        elif key == "loads":
            result[key] = [entry(item) for item in ([raw] if isinstance(raw, Mapping) else raw)]
    return result


def to_toml(tables: Mapping[str, Any]) -> str:
    """Laid out as a person would write it: one node, support or bar to a line."""
    plain = map_formulas(tables, _plain)
    lines = [f"{key} = {_inline(plain[key])}" for key in ("title", "units", "notation", "sways") if plain.get(key)]
    sections = [(f"[{key}]", plain.get(key)) for key in ("symbols", "defaults", "nodes", "supports", "bars")]
    sections += [("[[loads]]", load) for load in plain.get("loads", [])]
    sections += [(f"[{key}]", plain.get(key)) for key in ("combinations", "trains")]
    for heading, entries in sections:
        if entries:
            lines += ["", heading, *(_line(key, value) for key, value in entries.items())]
    if plain.get("exercise"):
        lines += ["", tomli_w.dumps({"exercise": plain["exercise"]})]
    return "\n".join(lines).strip() + "\n"


def _plain(raw: object) -> object:
    if type(raw) in (str, int, Decimal):
        return raw
    expr = with_angles(raw)
    if expr.is_Integer:
        return int(expr)
    if expr.is_Rational and to_expr(float(expr)) == expr:
        return float(expr)
    cotangents = {cot: 1 / sympy.tan(cot.args[0]) for cot in expr.atoms(sympy.cot)}
    return str(expr.xreplace(cotangents))


def _line(key: str, value: object) -> str:
    return f"{tomli_w.dumps({key: 0}).removesuffix(' = 0' + chr(10))} = {_inline(value)}"


def _inline(value: object) -> str:
    if isinstance(value, Mapping):
        return "{ " + ", ".join(_line(str(key), item) for key, item in value.items()) + " }"
    if isinstance(value, (list, tuple, set, frozenset)):
        items = sorted(value, key=str) if isinstance(value, (set, frozenset)) else value
        return "[" + ", ".join(map(_inline, items)) + "]"
    value = value.name if isinstance(value, sympy.Symbol) else value
    return tomli_w.dumps({"v": value}).removeprefix("v = ").rstrip("\n")
