"""Units, from a small exact table: values such as "210 GPa" or "2 kip/ft" in the model's own force and length."""

import re
from collections.abc import Collection, Mapping
from fractions import Fraction
from typing import NamedTuple

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from .formula import plain_spelling, to_expr


class Dimension(NamedTuple):
    force: int = 0
    length: int = 0
    temperature: int = 0
    angle: int = 0  # 1 where the model counts in radians, 2 where in degrees


NUMBER = Dimension()
FORCE, LENGTH, MOMENT, INTENSITY = Dimension(1, 0), Dimension(0, 1), Dimension(1, 1), Dimension(1, -1)
STIFFNESS, STRESS, AREA, SECOND_MOMENT = Dimension(1, 2), Dimension(1, -2), Dimension(0, 2), Dimension(0, 4)
TEMPERATURE, EXPANSION = Dimension(temperature=1), Dimension(temperature=-1)
ROTATION, DEGREES = Dimension(angle=1), Dimension(angle=2)

_NAMES = {
    NUMBER: "a plain number",
    FORCE: "a force",
    LENGTH: "a length",
    MOMENT: "a moment",
    INTENSITY: "a force per length",
    STIFFNESS: "a force times an area",
    STRESS: "a stress",
    AREA: "an area",
    SECOND_MOMENT: "a length to the fourth power",
    TEMPERATURE: "a temperature",
    EXPANSION: "an expansion per degree",
    ROTATION: "an angle",
    DEGREES: "an angle",
}
_POUND, _INCH, _GRAVITY = Fraction("4.4482216152605"), Fraction("0.0254"), Fraction("9.80665")
_FORCES = {"N": 1, "daN": 10, "kN": 10**3, "MN": 10**6, "GN": 10**9, "kgf": _GRAVITY, "t": 1000 * _GRAVITY}
_FORCES |= {"tf": 1000 * _GRAVITY, "lb": _POUND, "lbs": _POUND, "lbf": _POUND, "kip": 1000 * _POUND, "kips": 1000 * _POUND}
_LENGTHS = {"mm": Fraction(1, 1000), "cm": Fraction(1, 100), "dm": Fraction(1, 10), "m": 1, "in": _INCH, "ft": 12 * _INCH}
_STRESSES = {"Pa": 1, "kPa": 10**3, "MPa": 10**6, "GPa": 10**9, "psi": _POUND / _INCH**2, "ksi": 1000 * _POUND / _INCH**2}
_TABLE: dict[str, tuple[Expr, Dimension]] = {
    **{
        name: (sympy.Rational(size), dimension)
        for sizes, dimension in ((_FORCES, FORCE), (_LENGTHS, LENGTH), (_STRESSES, STRESS))
        for name, size in sizes.items()
    },
    **{
        force + length: (sympy.Rational(_FORCES[force] * _LENGTHS[length]), MOMENT)
        for force in ("N", "daN", "kN", "MN", "t")
        for length in ("mm", "cm", "m")
    },
    "plf": (sympy.Rational(_POUND / _LENGTHS["ft"]), INTENSITY),
    "klf": (sympy.Rational(1000 * _POUND / _LENGTHS["ft"]), INTENSITY),
    **dict.fromkeys(("°C", "K"), (sympy.S.One, TEMPERATURE)),
    "rad": (sympy.S.One, ROTATION),
    "mrad": (sympy.Rational(1, 1000), ROTATION),
    **dict.fromkeys(("°", "deg"), (sympy.pi / 180, ROTATION)),
}
# Letter case is forgiven only where it cannot turn milli into mega.
_OTHER_CASES = {name.lower(): name for name in _TABLE if len(name) > 1 and name[0] not in "mM" and not name.endswith("mm")}
_OTHER_CASES = {key: name for key, name in _OTHER_CASES.items() if key not in ("nm", "tm", "tf", "in", "pa", "dan", "gn", "cm", "dm")} | {"mpa": "MPa"}

_ATOM = r"°[CF]?|[A-Za-z]+"
_POWER = r"(?:\^\(?-?\d\)?|\*\*-?\d|\d)?"
_UNIT = re.compile(rf"(?:1?\s*/\s*)?(?:{_ATOM}){_POWER}(?:(?:\s*[*/.]\s*|-|\s+)(?:{_ATOM}){_POWER}){{0,3}}")
_PART = re.compile(rf"(/)?\s*({_ATOM})({_POWER})")


def _known(name: str) -> str | None:
    return name if name in _TABLE or name == "°F" else _OTHER_CASES.get(name.lower())


def split_unit(text: str) -> tuple[str, str]:
    """The formula, and the unit that follows it, if any."""
    plain = plain_spelling(text).strip()
    for gap in re.finditer(r"(?<=[\d)])\s*(?=[A-Za-z°/])|(?<=\w)\s+(?=[A-Za-z°]|1/)", plain[-60:]):
        cut = max(0, len(plain) - 60) + gap.end()
        formula, unit = plain[:cut].rstrip(), plain[cut:]
        if not _UNIT.fullmatch(unit) or not all(_known(name) for _, name, _ in _PART.findall(unit)):
            continue
        after_number = not re.search(r"[^\W\d]", re.sub(r"(?<=[\d.])[eE](?=[-+]?\d)|sqrt|pi", "", formula))
        thermal = unit.lstrip("1/ ") in ("K", "°C", "°F")
        if (after_number or (gap[0] and len(unit) > 1)) and (not unit.startswith(("/", "1")) or thermal):
            return formula, unit
    return text, ""


def _parsed(unit: str) -> tuple[Expr, Dimension]:
    size, exponents = sympy.S.One, [0, 0, 0, 0]
    parts = _PART.findall(plain_spelling(unit))
    for slash, name, power in parts:
        known = _known(name)
        if known == "°F":
            raise ModelError("°F is not converted. Give alpha and the temperatures as bare numbers, in one scale.")
        if known is None:
            raise ModelError(f'"{name}" is not a unit that can be converted. {suggestion(name, _TABLE)}')
        exponent = int(power.strip("^*()") or 1) * (-1 if slash else 1)
        factor, dimension = _TABLE[known]
        size, exponents = size * factor**exponent, [total + own * exponent for total, own in zip(exponents, dimension)]
    if len(parts) > 1:  # kN·m/rad is a moment
        exponents[3] = 0
    return size, Dimension(*exponents)


def conversion(unit: str, dimension: Dimension, units: Mapping[str, str]) -> Expr:
    """The exact factor from `unit` into the model's `units`."""
    size, found = _parsed(unit)
    if dimension == TEMPERATURE and unit == "°":
        return sympy.S.One
    if found != (ROTATION if dimension == DEGREES else dimension):
        wanted = _NAMES.get(dimension, "another kind of quantity")
        raise ModelError(f"{unit} is {_NAMES.get(found, 'not the right kind of unit')}, where {wanted} is needed. Check the unit.")
    for key, exponent, table in (("force", dimension.force, _FORCES), ("length", dimension.length, _LENGTHS)):
        if exponent and key not in units:
            raise ModelError(
                f'the unit {unit} cannot be converted, as the model has no units. Add units = {{ force = "kN", '
                'length = "m" } at the top, or give a bare number.'
            )
        if exponent:
            own = _known(units[key].strip())
            if own not in table:
                raise ModelError(f'{unit} cannot be converted to the model\'s {key} unit "{units[key]}". {suggestion(units[key], table)}')
            size /= _TABLE[own][0] ** exponent
    return size * 180 / sympy.pi if dimension == DEGREES else size


def quantity(raw: object, names: Collection[str], dimension: Dimension | None, units: Mapping[str, str]) -> Expr:
    """A value that may end in a unit. With None for its `dimension`, the unit is converted whatever it measures."""
    formula, unit = split_unit(raw) if isinstance(raw, str) and len(raw) < 2000 else (raw, "")
    if not unit:
        return to_expr(raw, names)
    assert isinstance(raw, str)
    atoms, joined = [name for _, name, _ in _PART.findall(unit)], not re.search(rf"\s{re.escape(unit[0])}", plain_spelling(raw))
    declared = [name for name in atoms if name in names or (len(name) > 1 and all(letter in names for letter in name))]
    if joined and ((declared and len(declared) == len(atoms)) or (len(unit) == 1 and dimension not in (None, _parsed(unit)[1]) and unit != "°")):
        return to_expr(raw, names)  # 2N or 3t is a product, like 2EI
    if declared:
        raise ModelError(
            f'"{raw}" can be read two ways, as {declared[0]} is both a unit and a symbol. '
            f'Write "{formula}*{unit}" for the symbol, or the bare number in the model\'s units.'
        )
    return to_expr(formula, names) * conversion(unit, _parsed(unit)[1] if dimension is None else dimension, units)
