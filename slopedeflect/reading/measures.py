"""A value that may end in a unit. A word that looks like a unit is read as one or refused, unless it is declared."""

import re
from collections.abc import Collection, Iterator, Mapping
from difflib import get_close_matches
from typing import NamedTuple

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..model.dimension import Dimension
from .formula import ATAN, LONGEST, split_name, with_angles
from .numerals import as_formula
from .units import (
    DEGREES,
    EXPANSION,
    ROTATION,
    TEMPERATURE,
    UNIT,
    UNIT_NAMES,
    conversion,
    is_american,
    is_sure,
    is_unit,
    parsed,
    words_of,
)

_OTHERS = "yd yard yards km mile miles bar bars atm kp newton newtons pound pounds degree radian radians"
_NOT_CONVERTED = {
    **dict.fromkeys(_OTHERS.split(), "is not a unit that is converted. Write the value in kN, m, MPa, kip, ft or deg"),
    **dict.fromkeys(
        ("ton", "tons", "tonf", "tn"),
        "may be 2000 lb, 2240 lb or 1000 kgf. Write t for tonnes, or give the value in kips",
    ),
}


class Measured(NamedTuple):
    """A value in the model's units, with the unit that it was written in and what that measures."""

    value: Expr
    dimension: Dimension | None = None
    unit: str = ""
    is_converted: bool = False


def measured(raw: object, names: Collection[str], dimension: Dimension | None, units: Mapping[str, str]) -> Measured:
    """`names` are the declared symbols. With no `dimension`, any unit is converted."""
    formula, unit = split_unit(raw, names, dimension, units)
    if isinstance(raw, str) and isinstance(formula, str):
        _refuse_misreadings(raw, formula, unit, names, dimension, units)
    expr = with_angles(formula, names)
    if expr.is_Rational and not unit:
        return Measured(expr, None)
    found = parsed(unit, dimension)[1] if unit else None
    if expr.has(ATAN):
        if dimension == DEGREES and "rad" not in unit:
            expr = sympy.Add(
                *(term * 180 / sympy.pi if _is_radians(term) else term for term in expr.as_ordered_terms())
            )
        found = found or (ROTATION if dimension is None and any(map(_is_radians, expr.as_ordered_terms())) else None)
        expr = expr.replace(ATAN, sympy.atan)
    factor = conversion(unit, dimension or parsed(unit)[1], units) if unit else 1
    has_inches = unit == "ft" and bool(re.search(r"""['t]\W*\d""", str(raw)))
    return Measured(expr * factor, found, unit, factor != 1 or has_inches)


def _is_radians(term: Expr) -> bool:
    """Of the terms of an angle that holds atan: atan(3/4) and pi/2 are, but 90 and atan(3/4)*180/pi are not."""
    powers = term.as_powers_dict()
    return powers.get(sympy.pi, 0) + sum(power for base, power in powers.items() if base.func == ATAN) == 1


def split_unit(
    raw: object, names: Collection[str] = (), dimension: Dimension | None = None, units: Mapping[str, str] | None = None
) -> tuple[object, str]:
    """The formula, and the unit that follows it, if any."""
    if not isinstance(raw, str) or len(raw) > LONGEST or not re.search(r"[\d\s¼-¾⅛-⅞]", raw):
        return raw, ""
    units, tail = units or {}, re.search(r"[\d)\s]([A-Za-z].*)", raw)
    text = as_formula(raw, names, is_american(*units.values(), tail[1] if tail else ""))
    endings = list(_endings(text))
    for formula, gap, unit in endings:
        if _is_meant(formula, gap, unit, names, dimension, units):
            return formula, unit
    for formula, _, unit in endings:  # such as k/ft where a force is needed, which is refused for that
        if any(len(word) > 1 and is_sure(word) for word in words_of(unit)) and not _declared(unit, names):
            return formula, unit
    return text, ""


def _is_number(formula: str) -> bool:
    return not re.search(r"[^\W\d]", re.sub(r"(?<=[\d.])[eE](?=[-+]?\d)|sqrt|pi|atan|sin|cos|tan", "", formula))


def _is_sum(formula: str) -> bool:
    return bool(re.search(r"[\w)]\s*(?<![\d.][eE])[-+]", re.sub(r"\([^()]*\)", "x", formula)))


def _endings(text: str) -> Iterator[tuple[str, str, str]]:
    """Each way to cut the text into a formula, a gap and words that could all be units; the longest unit first."""
    start = max(0, len(text) - 60)
    for gap in re.finditer(r"(?<=[\d)])\s*(?=[A-Za-z°/])|(?<=\w)\s+(?=[A-Za-z°]|1/)", text[start:]):
        formula, unit = text[: start + gap.start()], text[start + gap.end() :]
        if UNIT.fullmatch(unit) and all(map(is_unit, words_of(unit))):
            thermal = unit.lstrip("1/ ") in ("K", "°C", "°F")
            if (_is_number(formula) or (gap[0] and len(unit) > 1)) and (thermal or not unit.startswith(("/", "1"))):
                yield formula, gap[0], unit


def _declared(unit: str, names: Collection[str]) -> list[str]:
    return [word for word in words_of(unit) if word in names or len(split_name(word, names)) > 1]


def _is_meant(
    formula: str, gap: str, unit: str, names: Collection[str], dimension: Dimension | None, units: Mapping[str, str]
) -> bool:
    """Whether the words are a unit, and no product of symbols as in 2N, 3t or 2 k."""
    words, declared = words_of(unit), _declared(unit, names)
    if all(map(is_sure, words)) and not (unit == "K" and dimension and dimension.force):
        other_kind = len(unit) == 1 and unit != "°" and dimension not in (None, parsed(unit)[1])
        is_product = len(declared) == len(words) and not (gap and set(words) <= {*UNIT_NAMES} - {"kg", "kgm"})
        return not (is_product or (other_kind and not gap))
    found = parsed(unit, dimension)[1]
    if (
        declared
        or re.search("[A-Za-z][01]", unit)
        or (dimension or found) != found
        or (not dimension and found.force > 1)
    ):
        return False
    if any(len(word) > 1 and is_sure(word) for word in words):
        return True
    plausible = bool(units and not _other_reading(unit, units)) if dimension is None else bool(units or gap)
    return plausible and _is_number(formula) and not _is_sum(formula)


def _other_reading(unit: str, units: Mapping[str, str]) -> str:
    """What else a lone k or T may be, in a model whose own units are of the other system."""
    words, american = set(words_of(unit)), is_american(*units.values())
    if words & {"k", "K"} and not (american or is_american(*words - {"k", "K"})):
        return "kips or kN"
    return "tonnes (t) or tons of 2 kips" if "T" in words and american else ""


def _refuse_misreadings(
    raw: str, formula: str, unit: str, names: Collection[str], dimension: Dimension | None, units: Mapping[str, str]
) -> None:
    words = words_of(unit)
    if unit and len(_declared(unit, names)) == len(words):
        raise ModelError(
            f'"{raw}" can be read two ways, as {words[0]} is both a unit and a symbol. '
            f'Write "{formula}*{unit}" for the symbol, or the bare number in the model\'s units.'
        )
    if unit and not units and not any(map(is_sure, words)):
        raise ModelError(
            f'"{raw}" can be read two ways. If {unit} is a unit, add units = {{ force = …, length = … }} at the top. '
            f'If it is a symbol, write "{formula}*{unit}".'
        )
    if units and unit and parsed(unit, dimension)[1].force and (other := _other_reading(unit, units)):
        raise ModelError(
            f'"{raw}" can be read two ways: as {other}. Write one of those; for a symbol, put * before it.'
        )
    if re.search(r"\d (to|à) [-+\d.]", formula) and "to" not in names:
        raise ModelError(f'"{raw}" is no formula. For a load that varies, write its two ends as a list: qy = [0, -10].')
    if re.search(r"\d ?/ ?[CF]$", formula) and dimension == EXPANSION and formula[-1] not in names:
        raise ModelError(f'"{raw}": {formula[-1]} is not a unit. Write /°C, or for Fahrenheit give bare numbers.')
    within = [
        word for word in re.findall(r"\d\s+([A-Za-z]+)\b", formula) if is_sure(word) and not _declared(word, names)
    ]
    if partial := within or (words if _is_sum(formula) else []):
        raise ModelError(
            f'"{raw}" has a unit on only a part of it. Put one unit at the end, as in "(1 + 0.2) m"; '
            f"if {partial[0]} is a symbol, put * before it."
        )
    for gap, rest in re.findall(r"(?<![^\W\d])\d[.)]*(\s*\*?\s*)(?=([A-Za-z].*))", formula):
        run, is_whole = UNIT.match(rest), _is_number(formula[: -len(rest)])
        assert run
        fault = "" if "*" in gap else _unknown_unit(run[0], rest, bool(gap), names, dimension, units)
        if fault := fault or _misplaced_unit(run[0], names, dimension if is_whole and run[0] == rest else None):
            raise ModelError(f'"{raw}": {fault}')


def _unknown_unit(
    run: str, rest: str, spaced: bool, names: Collection[str], dimension: Dimension | None, units: Mapping[str, str]
) -> str:
    """What is wrong if the `run` of words that starts the `rest` of a formula, after a number, is meant as a unit."""
    words, declared = words_of(run.partition("*")[0]), _declared(run, names)
    first, as_symbol = words[0], "For a symbol, list it under [symbols]."
    for word in words if is_unit(first) else words[:1]:
        if word in declared or re.match(r"[\d_]", rest.partition(word)[2]) or is_unit(word):
            continue
        if word.lower() in _NOT_CONVERTED and (spaced or len(word) > 2):
            return f"{word} {_NOT_CONVERTED[word.lower()]}. {as_symbol}"
        if spaced and len(word) > 2 and (near := get_close_matches(word, UNIT_NAMES, 1, 0.8)):
            return f"{word} is not a unit. If it is meant for one, write {near[0]}. {as_symbol}"
    if not spaced or declared or re.match(r"[A-Za-z]+[\d_]", rest):
        return ""
    if rest in ("C", "F") and dimension == TEMPERATURE:
        return f"{rest} is not a unit. Write °C, or for Fahrenheit give bare numbers. {as_symbol}"
    if units and dimension and not is_unit(first) and run == rest and any(map(is_sure, words[1:])):
        return f"{first} is not a unit that is converted. Write the value in kN, m, MPa, kip or ft. {as_symbol}"
    if first in ("k", "K") and dimension and is_american(*units.values()) and not any(map(is_unit, words[1:])):
        return f"{first} is kips, which does not fit here. End with one whole unit, such as k/ft. {as_symbol}"
    return ""


def _misplaced_unit(run: str, names: Collection[str], dimension: Dimension | None) -> str:
    """The same for a known unit where the grammar takes it for symbols, as in 10*kN."""
    words, declared = words_of(run), _declared(run, names)
    sure = [word for word in words if len(word) > 1 and is_sure(word) and word not in declared]
    if not (sure and all(map(is_unit, words))):
        return ""
    found = parsed(run, dimension)[1]
    if found != dimension and not (found.force == 1 and len(words) > 1):
        return ""
    as_unit = f"give {declared[0]} another name" if declared else f'write it last and after a space, as in "2 {run}"'
    return f"{run} can be read two ways. For the unit, {as_unit}. For symbols, list {sure[0]} under [symbols]."
