"""The [bars] table: every way to give a stiffness comes down to EI, GJ, EA and GAs."""

from collections.abc import Collection, Mapping
from dataclasses import replace
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..model.parts import RIGID, RIGIDITIES, Bar, Distance, Section, at_distance
from ..model.sections import rectangle_torsion, shear_modulus
from .ends import read_joining
from .entry import Reader, check_keys, flag, name_among, other_dimension, pair, several, table
from .sections import read_section
from .spelling import BAR_KEYS, PLANE_BAR_KEYS, SPACE_BAR_KEYS, is_rigid
from .units import AREA, SECOND_MOMENT

_GUIDE = "A bar takes nodes; EI, or E with I or a section; and perhaps EA, hinges or truss. The manual has the rest."


def check_bar_keys(entry: Mapping[str, Any], space: bool) -> None:
    keys = BAR_KEYS + (SPACE_BAR_KEYS if space else PLANE_BAR_KEYS)
    check_keys(entry, keys, other_dimension(space, PLANE_BAR_KEYS, SPACE_BAR_KEYS), _GUIDE)


def read_ends(entry: Mapping[str, Any], nodes: Collection[str]) -> tuple[str, str]:
    if "nodes" not in entry:
        raise ModelError('its nodes are missing. Add nodes = ["A", "B"].')
    first, second = (name_among(node, nodes, "node") for node in pair(entry["nodes"], 'nodes = ["A", "B"]'))
    return first, second


class BarReader:
    """Reads one bar from its own keys and the defaults. Where both give a stiffness, by whatever keys, its own wins."""

    def __init__(self, reader: Reader, own: Mapping[str, Any], defaults: Mapping[str, Any]) -> None:
        self.reader, self.own, self.defaults = reader, own, defaults
        self.keys = {**defaults, **own}
        self.along = reader.distance_name(self.keys["along"]) if "along" in self.keys else ""
        self.truss = bool(flag(self.keys.get("truss"), "truss"))
        self.used_modulus: Expr | None = None  # G, where GJ came from a section
        self.nu: Expr | None = None
        self.used_series = False  # whether J came from Saint-Venant's series for a rectangle

    def bar(self, name: str, ends: tuple[str, str]) -> Bar:
        space, keys = self.reader.space, self.keys
        about_z = self.bending("z")
        about_y = self.bending("y") if space else RIGID
        hinges, releases, joints = read_joining(self.reader, self.own, self.defaults, ends, self.truss)
        twists = not (self.truss or any(kind == "T" for _, kind in releases))
        bar = Bar(
            name,
            ends,
            EIz=about_z,
            EIy=about_y,
            GJ=RIGID if not space else self.torsion(about_z is RIGID and about_y is RIGID) if twists else sympy.S.Zero,
            GJ_rounded=self.torsion(False, digits=8) if self.used_series else None,
            EA=self.axial(),
            GAs=self.stiffness("GAs", "axial") if "GAs" in keys else RIGID,
            roll=self.reader.value(keys.get("roll", 0), "angle"),
            hinges=hinges,
            releases=releases,
            joints=joints,
            steps=tuple(
                (at, self.rigid_or(raw, "stiffness", "the EI of a step")) for at, raw in self.pairs("EI_steps")
            ),
            haunch=self.haunch(),
            E=self.modulus("E") if "E" in keys else None,
            G=self.used_modulus,
            nu=self.nu,
            section=self.section() if "section" in keys else None,
            area=self.area(),
            truss=self.truss and (about_z is not RIGID or not self.source("EI", "EIz", "I", "Iz")),
        )
        return _with_varying(bar) if self.along else bar

    def source(self, *choices: str, clash: Collection[str] = ()) -> str | None:
        """The first of the `choices` that the bar has, or else the defaults. Of those in `clash`, one may be given."""
        for layer in (self.own, self.defaults):
            found = [key for key in choices if key in layer]
            if found:
                if found[0] in clash and len(twice := [key for key in found if key in clash]) > 1:
                    raise ModelError(f"{twice[0]} and {twice[1]} both give the same stiffness. Keep one of them.")
                return found[0]
        return None

    def rigid_or(self, raw: object, role: str, key: str) -> Expr:
        if is_rigid(raw):
            return RIGID
        dimension = (AREA if key == "A" else SECOND_MOMENT) if role == "section" else None
        return self.reader.positive(raw, role, key, key in ("GJ", "J"), dimension, self.along)

    def stiffness(self, key: str, role: str = "stiffness") -> Expr:
        return self.rigid_or(self.keys[key], role, key)

    def modulus(self, needed_by: str) -> Expr:
        if "E" not in self.keys:
            raise ModelError(f"{needed_by} needs the modulus E. Add E, here or under [defaults].")
        return self.reader.positive(self.keys["E"], "modulus", "E", along=self.along)

    def times(self, modulus: Expr, key: str) -> Expr:
        value = self.stiffness(key, "section")
        return RIGID if value is RIGID else modulus * value

    def section(self) -> Section:
        return read_section(self.reader, table(self.keys["section"], "section = { b = 0.3, h = 0.6 }"), self.along)

    def bending(self, axis: str) -> Expr:
        own, moment = f"EI{axis}", f"I{axis}"
        self.source(own, moment, clash=(own, moment))
        key = self.source(own, moment, "EI", "I", "section", clash=("EI", "I"))
        if self.truss and (key is None or (key == "section" and "E" not in self.keys)):
            return RIGID
        if key is None:
            name = f"{own} or EI" if self.reader.space else "EI"
            raise ModelError(
                f"it has no bending stiffness. Give {name}, or E with I or a section. "
                "For a bar of a truss, write truss = true."
            )
        if key == "section":
            return self.modulus("a section") * getattr(self.section(), moment)
        return self.stiffness(key) if key.startswith("E") else self.times(self.modulus(key), key)

    def axial(self) -> Expr:
        stretches = flag(self.keys.get("axial"), "axial")
        if stretches is False and ("axial" in self.own or not {"EA", "A"} & self.own.keys()):
            return RIGID
        key = self.source(
            "EA", "A", *(["section"] if stretches or (self.truss and "E" in self.keys) else []), clash=("EA", "A")
        )
        if key == "A" and "E" not in self.keys and self.reader.weighs and not stretches:
            return RIGID  # the area is there for the weight alone
        if key is None:
            if self.own.get("axial") or (stretches and self.bending("z") is not RIGID):
                raise ModelError("axial = true needs an area. Give a section, A or EA.")
            return RIGID
        if key == "section":
            return self.modulus("a section") * self.section().A
        return self.stiffness(key, "axial") if key == "EA" else self.times(self.modulus(key), key)

    def area(self) -> Expr | None:
        key = self.source("A", "section") if self.reader.weighs else None
        return key and (self.stiffness("A", "section") if key == "A" else self.section().A)  # type: ignore[return-value]

    def torsion(self, rigid: bool, digits: int = 17) -> Expr:
        key = self.source("GJ", "J", "section", clash=("GJ", "J"))
        given = self.source("GJ", "J")
        # A default GJ = 0 neglects torsion in the whole frame, so it holds even for a bar with its own section.
        if key == "section" and given and self.stiffness(given, "stiffness" if given == "GJ" else "section") == 0:
            return sympy.S.Zero
        if key is None:
            if rigid:
                return RIGID
            raise ModelError("it has no torsional stiffness. Give GJ, or J with G or nu; GJ = 0 neglects torsion.")
        if key == "GJ":
            return self.stiffness(key)
        if key == "J":
            return sympy.S.Zero if self.stiffness("J", "section") == 0 else self.times(self.shear_modulus(), key)
        section = self.section()
        self.used_series = section.J is None
        self.used_modulus = self.shear_modulus()
        return self.used_modulus * (rectangle_torsion(section, digits)[1] if section.J is None else section.J)

    def shear_modulus(self) -> Expr:
        key = self.source("G", "nu", clash=("G", "nu"))
        if key is None:
            raise ModelError("its torsional stiffness needs G or nu. Add one, or GJ = 0 to neglect torsion.")
        if key == "G":
            return self.reader.positive(self.keys["G"], "modulus", "G", along=self.along)
        nu = self.reader.value(self.keys["nu"], "fraction")
        if nu.is_number and not -1 < nu <= sympy.S.Half:
            raise ModelError(f"nu is {nu}. Poisson's ratio lies above -1 and is at most 0.5.")
        self.nu = nu
        return shear_modulus(self.modulus("nu"), nu)

    def pairs(self, key: str) -> list[tuple[Expr, object]]:
        example = f"{key} = [[0, 2], [1.5, 1]]" if key == "haunch" else f'{key} = [[2, "3*EI"]]'
        items = (pair(item, example) for item in several(self.keys.get(key, [])))
        return [(self.reader.value(at, "position"), raw) for at, raw in items]

    def haunch(self) -> tuple[tuple[Expr, Expr], ...]:
        points = tuple((at, self.reader.positive(raw, "ratio", "a depth ratio")) for at, raw in self.pairs("haunch"))
        if len(points) == 1:
            raise ModelError("a haunch needs two pairs or more, such as haunch = [[0, 2], [1.5, 1]].")
        return points


def _with_varying(bar: Bar) -> Bar:
    """Each rigidity that is a formula in the distance becomes its value at the first node, and a ratio to that."""
    if any(EI.has(Distance) for _, EI in bar.steps):
        raise ModelError("the EI of a step cannot be a formula in the distance. Split the bar there with a node.")
    formulas = {kind: getattr(bar, key) for kind, key in RIGIDITIES.items() if getattr(bar, key).has(Distance)}
    if not formulas:
        return bar
    if bar.haunch:
        raise ModelError("it has both a haunch and a stiffness that is a formula. Keep one of them.")
    first = {kind: at_distance(formula, sympy.S.Zero) for kind, formula in formulas.items()}
    if any(value.is_positive is False or value.has(sympy.nan, sympy.zoo) for value in first.values()):
        raise ModelError(f"its stiffness must be positive and finite at {bar.nodes[0]} too. Check the formula there.")
    return replace(
        bar.with_rigidities(first),
        varying={kind: sympy.factor_terms(formulas[kind] / value) for kind, value in first.items()},
        GJ_rounded=bar.GJ_rounded and at_distance(bar.GJ_rounded, sympy.S.Zero),
        E=None if bar.E is None or bar.E.has(Distance) else bar.E,
        G=None,
        section=None,
    )
