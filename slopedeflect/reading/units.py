"""Units, from a small exact table: values such as "210 GPa" or "2 kip/ft" in the model's own force and length."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping
from fractions import Fraction

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..model.dimension import Dimension
from .formula import LONGEST, plain_spelling, split_name, to_expr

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


def _sizes(*rows: tuple[str, Fraction | int]) -> dict[str, Fraction]:
    return {name: Fraction(size) for names, size in rows for name in names.split()}


_FORCES = _sizes(("N", 1), ("daN", 10), ("kN", 10**3), ("MN", 10**6), ("kgf", _GRAVITY), ("t tf", 1000 * _GRAVITY))
_FORCES |= _sizes(("lb lbs lbf", _POUND), ("kip kips", 1000 * _POUND))
_LENGTHS = _sizes(("mm", Fraction(1, 1000)), ("cm", Fraction(1, 100)), ("dm", Fraction(1, 10)))
_LENGTHS |= _sizes(("m metre metres meter meters", 1), ("in inch inches", _INCH), ("ft foot feet", 12 * _INCH))
_STRESSES = _sizes(("Pa", 1), ("kPa", 10**3), ("MPa", 10**6), ("GPa", 10**9))
_STRESSES |= _sizes(("psi", _POUND / _INCH**2), ("ksi", 1000 * _POUND / _INCH**2))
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
    **dict.fromkeys(("°", "deg", "degrees"), (sympy.pi / 180, ROTATION)),
}
UNIT_NAMES = tuple(_TABLE)
# Letter case is forgiven only where it cannot turn milli into mega, or a usual symbol into a unit.
_ANY_CASE = "kN kNm kPa MPa GPa kip kips ksi lbf rad mrad deg"
_OTHER_CASES = {name.lower(): name for name in _ANY_CASE.split()}

_ATOM = r"°[CF]?|[A-Za-z]+"
_POWER = r"(?:\^\(?-?\d\)?|\*\*-?\d|\d)?"
_UNIT = re.compile(rf"(?:1?\s*/\s*)?(?:{_ATOM}){_POWER}(?:(?:\s*[*/.]\s*|-|\s+)(?:{_ATOM}){_POWER}){{0,3}}")
_PART = re.compile(rf"(/)?\s*({_ATOM})({_POWER})")


def _known(name: str) -> str | None:
    return name if name in _TABLE or name == "°F" else _OTHER_CASES.get(name.lower())


def split_unit(text: str) -> tuple[str, str]:
    """The formula, and the unit that follows it, if any."""
    plain = plain_spelling(text).strip()
    if not re.search(r"[\d\s]", plain):
        return text, ""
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
        raise ModelError(
            f"{unit} is {_NAMES.get(found, 'not the right kind of unit')}, where {wanted} is needed. Check the unit."
        )
    for key, exponent, table in (("force", dimension.force, _FORCES), ("length", dimension.length, _LENGTHS)):
        if exponent and key not in units:
            raise ModelError(
                f'the unit {unit} cannot be converted, as the model has no units. Add units = {{ force = "kN", '
                'length = "m" } at the top, or give a bare number.'
            )
        if exponent:
            own = _known(units[key].strip()) or ""
            if own not in table:
                raise ModelError(f'{unit} cannot be converted to "{units[key]}". {suggestion(units[key], table)}')
            size /= _TABLE[own][0] ** exponent
    return size * 180 / sympy.pi if dimension == DEGREES else size


def measured(
    raw: object, names: Collection[str], dimension: Dimension | None, units: Mapping[str, str]
) -> tuple[Expr, Dimension | None]:
    """A value that may end in a unit, and what that unit measures. With no `dimension`, any unit is converted."""
    if not isinstance(raw, str) or len(raw) > LONGEST:
        return to_expr(raw, names), None
    formula, unit = split_unit(raw)
    atoms = [name for _, name, _ in _PART.findall(unit)]
    declared = all(name in names or (len(name) > 1 and len(split_name(name, names)) > 1) for name in atoms)
    if unit and not re.search(rf"\s{re.escape(unit)}$", plain_spelling(raw).strip()):  # no space before the unit
        other_kind = len(unit) == 1 and unit != "°" and dimension not in (None, _parsed(unit)[1])
        if declared or other_kind:
            return to_expr(raw, names), None  # 2N or 3t is a product, like 2EI
    if unit and declared:
        raise ModelError(
            f'"{raw}" can be read two ways, as {atoms[0]} is both a unit and a symbol. '
            f'Write "{formula}*{unit}" for the symbol, or the bare number in the model\'s units.'
        )
    if partial := _units_on_a_part(formula, atoms, names):
        raise ModelError(
            f'"{raw}" has a unit on only a part of it. Put one unit at the end, as in "(1 + 0.2) m"; '
            f"if {partial[0]} is a symbol, put * before it."
        )
    if not unit:
        return to_expr(raw, names), None
    found = _parsed(unit)[1]
    return to_expr(formula, names) * conversion(unit, found if dimension is None else dimension, units), found


def _units_on_a_part(formula: str, final: list[str], names: Collection[str]) -> list[str]:
    """The units within a formula, as in "1 m + 2"; or the `final` ones if they follow a sum, as in "1 + 2 m"."""
    within = [name for name in re.findall(r"\d\s+([A-Za-z]+)\b", formula) if name in _TABLE and name not in names]
    is_sum = final and re.search(r"[\w)]\s*(?<![\d.][eE])[-+]", re.sub(r"\([^()]*\)", "x", formula))
    return within or (final if is_sum else [])


def check_dimensions(
    uses: Iterable[tuple[Expr, Dimension]], given: Mapping[Expr, Dimension]
) -> Iterator[tuple[Expr, str]]:
    """A fault for each formula whose symbols were all `given` with units, if their product measures the wrong thing."""
    for expr, wanted in uses:
        number, rest = expr.as_coeff_Mul()
        powers = rest.as_powers_dict()
        # A number in front may have a unit of its own, as in 3*q for a force. Only that of 2*EI is sure to have none.
        if powers.keys() <= given.keys() and (abs(number) == 1 or wanted == STIFFNESS):
            found = Dimension(*(sum(given[base][i] * power for base, power in powers.items()) for i in range(4)))
            if found != wanted:
                use = "a bare number of degrees" if wanted == DEGREES else _NAMES[wanted]
                fault = f"by its units {rest} is {_NAMES.get(found, 'something else')}, but it is used as {use}."
                yield min(powers, key=str), f"{fault} Check the unit."
