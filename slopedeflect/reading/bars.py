"""The [bars] table: every way to give a stiffness comes down to EI, GJ, EA and GAs."""

from collections.abc import Collection, Mapping
from typing import Any

import sympy

from ..algebra.field import Expr
from ..errors import ModelError
from ..model.parts import RIGID, Bar, Section
from ..model.sections import rectangle_torsion, shear_modulus
from .entry import Reader, check_keys, name_among, other_dimension, pair, several, table
from .sections import read_section
from .spelling import BAR_KEYS, PLANE_BAR_KEYS, SPACE_BAR_KEYS
from .units import AREA, SECOND_MOMENT


def check_bar_keys(entry: Mapping[str, Any], space: bool) -> None:
    keys = BAR_KEYS + (SPACE_BAR_KEYS if space else PLANE_BAR_KEYS)
    check_keys(entry, keys, other_dimension(space, PLANE_BAR_KEYS, SPACE_BAR_KEYS))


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
        self.used_modulus: Expr | None = None  # G, where GJ came from a section
        self.nu: Expr | None = None
        self.used_series = False  # whether J came from Saint-Venant's series for a rectangle

    def bar(self, name: str, ends: tuple[str, str]) -> Bar:
        space, keys = self.reader.space, self.keys
        about_z = self.bending("z")
        about_y = self.bending("y") if space else RIGID
        hinges, joints = self.releases(ends)
        return Bar(
            name,
            ends,
            EIz=about_z,
            EIy=about_y,
            GJ=self.torsion(about_z is RIGID and about_y is RIGID) if space else RIGID,
            GJ_rounded=self.torsion(False, digits=8) if self.used_series else None,
            EA=self.axial(),
            GAs=self.stiffness("GAs", "axial") if "GAs" in keys else RIGID,
            roll=self.reader.value(keys.get("roll", 0), "angle"),
            hinges=hinges,
            joints=joints,
            steps=tuple(
                (at, self.rigid_or(raw, "stiffness", "the EI of a step")) for at, raw in self.pairs("EI_steps")
            ),
            haunch=self.haunch(),
            E=self.modulus("E") if "E" in keys else None,
            G=self.used_modulus,
            nu=self.nu,
            section=self.section() if "section" in keys else None,
        )

    def releases(self, ends: tuple[str, str]) -> tuple[frozenset[str], dict[str, Expr]]:
        """The hinged ends, and the springs at the others. A spring of no stiffness is a hinge."""

        def applies(key: str, node: object) -> bool:  # a default lists the nodes of other bars too
            return key in self.own or str(node) in ends

        joints = {
            name_among(node, ends, "end"): self.reader.positive(raw, "spring", f"the joint at {node}", zero=True)
            for node, raw in table(self.keys.get("joints", {}), 'joints = { B = "k" }').items()
            if applies("joints", node)
        }
        hinges = {
            name_among(node, ends, "end") for node in several(self.keys.get("hinges", [])) if applies("hinges", node)
        }
        if both := sorted(hinges & joints.keys()):
            raise ModelError(f"its end {both[0]} has both a hinge and a joint spring. Keep one of them.")
        springs = {node: spring for node, spring in joints.items() if spring != 0}
        return frozenset(hinges | (joints.keys() - springs.keys())), springs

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
        if isinstance(raw, str) and raw.strip().lower() == "rigid":
            return RIGID
        return self.reader.positive(
            raw, role, key, key in ("GJ", "J"), (AREA if key == "A" else SECOND_MOMENT) if role == "section" else None
        )

    def stiffness(self, key: str, role: str = "stiffness") -> Expr:
        return self.rigid_or(self.keys[key], role, key)

    def modulus(self, needed_by: str) -> Expr:
        if "E" not in self.keys:
            raise ModelError(f"{needed_by} needs the modulus E. Add E, here or under [defaults].")
        return self.reader.positive(self.keys["E"], "modulus", "E")

    def times(self, modulus: Expr, key: str) -> Expr:
        value = self.stiffness(key, "section")
        return RIGID if value is RIGID else modulus * value

    def section(self) -> Section:
        return read_section(self.reader, table(self.keys["section"], "section = { b = 0.3, h = 0.6 }"))

    def bending(self, axis: str) -> Expr:
        own, moment = f"EI{axis}", f"I{axis}"
        self.source(own, moment, clash=(own, moment))
        key = self.source(own, moment, "EI", "I", "section", clash=("EI", "I"))
        if key is None:
            name = f"{own} or EI" if self.reader.space else "EI"
            raise ModelError(f"it has no bending stiffness. Give {name}, or E with I or a section.")
        if key == "section":
            return self.modulus("a section") * getattr(self.section(), moment)
        return self.stiffness(key) if key.startswith("E") else self.times(self.modulus(key), key)

    def axial(self) -> Expr:
        stretches = self.keys.get("axial")
        if not isinstance(stretches, (bool, type(None))):
            raise ModelError("axial must be true or false, without quotes.")
        if stretches is False and ("axial" in self.own or not {"EA", "A"} & self.own.keys()):
            return RIGID
        key = self.source("EA", "A", *(["section"] if stretches else []), clash=("EA", "A"))
        if key is None:
            if self.own.get("axial") or (stretches and self.bending("z") is not RIGID):
                raise ModelError("axial = true needs an area. Give a section, A or EA.")
            return RIGID
        if key == "section":
            return self.modulus("a section") * self.section().A
        return self.stiffness(key, "axial") if key == "EA" else self.times(self.modulus(key), key)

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
            return self.reader.positive(self.keys["G"], "modulus", "G")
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
