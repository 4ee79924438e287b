"""Units, from a small exact table, and their conversion to the model's own force and length."""

import re
from collections.abc import Iterable, Iterator, Mapping
from fractions import Fraction

import sympy

from ..algebra.field import Expr
from ..errors import ModelError, suggestion
from ..model.dimension import Dimension
from .formula import plain_spelling

NUMBER = Dimension()
FORCE, LENGTH, MOMENT, INTENSITY = Dimension(1, 0), Dimension(0, 1), Dimension(1, 1), Dimension(1, -1)
STIFFNESS, STRESS, AREA, SECOND_MOMENT = Dimension(1, 2), Dimension(1, -2), Dimension(0, 2), Dimension(0, 4)
TEMPERATURE, EXPANSION = Dimension(temperature=1), Dimension(temperature=-1)
ROTATION, DEGREES, UNIT_WEIGHT = Dimension(angle=1), Dimension(angle=2), Dimension(1, -3)

_NAMES = {
    NUMBER: "a plain number",
    FORCE: "a force",
    LENGTH: "a length",
    MOMENT: "a moment",
    INTENSITY: "a force per length",
    STIFFNESS: "a force times an area",
    STRESS: "a stress",
    UNIT_WEIGHT: "a weight per volume",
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


_FORCES = _sizes(("N", 1), ("daN", 10), ("kN", 10**3), ("MN", 10**6), ("GN", 10**9), ("kgf kg", _GRAVITY))
_FORCES |= _sizes(("t tf tonne tonnes", 1000 * _GRAVITY), ("lb lbs lbf", _POUND), ("kip kips", 1000 * _POUND))
_LENGTHS = _sizes(("mm", Fraction(1, 1000)), ("cm", Fraction(1, 100)), ("dm", Fraction(1, 10)))
_LENGTHS |= _sizes(("m metre metres meter meters", 1), ("in inch inches", _INCH), ("ft foot feet", 12 * _INCH))
_STRESSES = _sizes(("Pa", 1), ("kPa", 10**3), ("MPa", 10**6), ("GPa", 10**9))
_STRESSES |= _sizes(("psi", _POUND / _INCH**2), ("ksi", 1000 * _POUND / _INCH**2))
_STRESSES |= _sizes(("Msi", 10**6 * _POUND / _INCH**2), ("ksc", 10**4 * _GRAVITY))
# A force and a length in one word. A power belongs to the length alone: kNm² is kN·m².
_PRODUCTS = {f + x: (f, x) for f in ("N", "daN", "kN", "MN", "t", "kg") for x in ("mm", "cm", "m")}
_PRODUCTS |= {word: (f, x) for f in ("lb", "kip") for x in ("in", "ft") for word in (f + x, x + f)}
_PRODUCTS |= {"mkg": ("kg", "m")}
_TABLE: dict[str, tuple[Expr, Dimension]] = {
    **{
        name: (sympy.Rational(size), dimension)
        for sizes, dimension in ((_FORCES, FORCE), (_LENGTHS, LENGTH), (_STRESSES, STRESS))
        for name, size in sizes.items()
    },
    **{
        force + per: (sympy.Rational(size / _LENGTHS["ft"] ** -dimension.length), dimension)
        for force, size in (("p", _POUND), ("k", 1000 * _POUND))
        for per, dimension in (("lf", INTENSITY), ("sf", STRESS), ("cf", UNIT_WEIGHT))
    },
    **{word: (sympy.Rational(_FORCES[f] * _LENGTHS[x]), MOMENT) for word, (f, x) in _PRODUCTS.items()},
    **dict.fromkeys(("°C", "K"), (sympy.S.One, TEMPERATURE)),
    "rad": (sympy.S.One, ROTATION),
    "mrad": (sympy.Rational(1, 1000), ROTATION),
    **dict.fromkeys(("°", "deg", "degrees"), (sympy.pi / 180, ROTATION)),
}
UNIT_NAMES = tuple(_TABLE)
# Letter case is forgiven only where it cannot turn milli into mega, or a usual symbol into a unit.
_OTHER_CASES = {name.lower(): name for name in _TABLE if (len(name) > 2 or name == "kN") and name[:2] != "MN"}
_OTHER_CASES |= {"kgs": "kg", "°f": "°F"}
# These are as often symbols: k a spring, T a temperature, Lb a length. They are units only where that makes sense.
_DOUBTFUL = {"k": "kip", "T": "t", "M": "m", "ml": "m", "kft": "kipft", "ftk": "kipft", "kpf": "klf"}
_DOUBTFUL |= dict.fromkeys(("Tm", "TM", "mt"), "tm")
_DOUBTFUL |= {form(name): name for name in ("mm", "cm", "in", "ft", "lb", "kg") for form in (str.upper, str.title)}
_WEIGHTS = {"kg": "9.80665 N", "t": "9.80665 kN"}
_AMERICAN = re.compile("lb|kip|in|f[toe]|[pk][slc][fi]")

_ATOM = r"°[CF]?|[A-Za-z]+"
_POWER = r"(?:\^\(?-?\d\)?|\*\*-?\d|\d)?"
UNIT = re.compile(rf"(?:1?\s*/\s*)?(?:{_ATOM}){_POWER}(?:(?:\s*[*/.]\s*|-|\s+)(?:{_ATOM}){_POWER}){{0,3}}")
_PART = re.compile(rf"(/)?\s*({_ATOM})({_POWER})")


def words_of(unit: str) -> list[str]:
    return [name for _, name, _ in _PART.findall(unit)]


def is_sure(word: str) -> bool:
    """Whether the word is a unit wherever it follows a number."""
    return word in _TABLE or word.lower() in _OTHER_CASES


def is_unit(word: str) -> bool:
    return is_sure(word) or word in _DOUBTFUL


def _known(word: str, as_force: bool = False) -> str:
    """The table's name for it. K is a kelvin, unless a force is wanted."""
    if word == "K" and as_force:
        return "kip"
    return word if word in _TABLE else _DOUBTFUL.get(word) or _OTHER_CASES.get(word.lower(), "")


def _names_in(unit: str, wanted: Dimension | None) -> list[str]:
    words = words_of(plain_spelling(unit))
    return [_known(word, len(words) > 1 or bool(wanted and wanted.force)) for word in words]


def is_american(*units: str) -> bool:
    return any(_AMERICAN.match(name) for unit in units for name in _names_in(unit, FORCE))


def weights_in(unit: str) -> dict[str, str]:
    """The words in it that name a mass, each with the force that it is taken for."""
    names = zip(words_of(unit), _names_in(unit, FORCE))
    masses = ((word, re.fullmatch("m?(kg|t)(?:onnes?|[cm]?m)?", name)) for word, name in names)
    return {
        (word if mass[0] in ("t", "kg", "tonne", "tonnes") else mass[1]): _WEIGHTS[mass[1]]
        for word, mass in masses
        if mass
    }


def parsed(unit: str, wanted: Dimension | None = None) -> tuple[Expr, Dimension]:
    """Its size in newtons and metres, and what it measures."""
    size, exponents = sympy.S.One, [0, 0, 0, 0]
    parts = _PART.findall(plain_spelling(unit))
    for (slash, word, power), name in zip(parts, _names_in(unit, wanted)):
        if name == "°F":
            raise ModelError("°F is not converted. Give alpha and the temperatures as bare numbers, in one scale.")
        if not name:
            raise ModelError(f'"{word}" is not a unit that can be converted. {suggestion(word, UNIT_NAMES)}')
        *others, last = _PRODUCTS.get(name, (name,))
        for part, times in (*((each, 1) for each in others), (last, int(power.strip("^*()") or 1))):
            (factor, dimension), exponent = _TABLE[part], -times if slash else times
            size, exponents = (
                size * factor**exponent,
                [sum_ + own * exponent for sum_, own in zip(exponents, dimension)],
            )
    if len(parts) > 1:  # kN·m/rad is a moment
        exponents[3] = 0
    return size, Dimension(*exponents)


def conversion(unit: str, dimension: Dimension, units: Mapping[str, str]) -> Expr:
    """The exact factor from `unit` into the model's `units`."""
    size, found = parsed(unit, dimension)
    if dimension == TEMPERATURE and unit == "°":
        return sympy.S.One
    if found != (ROTATION if dimension == DEGREES else dimension):
        wanted = _NAMES.get(dimension, "another kind of quantity")
        raise ModelError(
            f"{unit} is {_NAMES.get(found, 'not the right kind of unit')}, where {wanted} is needed. Check the unit."
        )
    for key, exponent, table in (("force", dimension.force, _FORCES), ("length", dimension.length, _LENGTHS)):
        if exponent and key not in units:
            force, length = ("kip", "ft") if is_american(unit) else ("kN", "m")
            raise ModelError(
                f'the unit "{unit}" cannot be converted, as the model has no units. Add units = {{ force = "{force}", '
                f'length = "{length}" }} at the top, or give a bare number.'
            )
        if exponent:
            own = _known(units[key].strip(), as_force=True)
            if own not in table:
                raise ModelError(f'{unit} cannot be converted to "{units[key]}". {suggestion(units[key], table)}')
            size /= _TABLE[own][0] ** exponent
    return size * 180 / sympy.pi if dimension == DEGREES else size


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
                remedy = f'Write "{rest} rad" there.' if (found, wanted) == (ROTATION, DEGREES) else "Check the unit."
                yield min(powers, key=str), f"{fault} {remedy}"
