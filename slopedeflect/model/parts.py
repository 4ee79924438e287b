"""A checked model: small immutable values, each quantity a sympy expression."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

import sympy

from ..algebra.field import Expr
from .dimension import Dimension
from .notes import Note

if TYPE_CHECKING:
    from ..loads.kinds import BarLoad, Load

AXES = ("x", "y", "z")
COMPONENTS = ("x", "y", "z", "rx", "ry", "rz")
PLANE_COMPONENTS = ("x", "y", "rz")
FORCE_NAMES = dict(zip(COMPONENTS, ("fx", "fy", "fz", "mx", "my", "mz")))

Chord: TypeAlias = tuple[Expr, ...]  # from one point to another

RIGID = sympy.oo  # the stiffness of what does not deform
RIGIDITIES = {"z": "EIz", "y": "EIy", "T": "GJ", "N": "EA", "V": "GAs"}  # of a bar, by what each resists


class Distance(sympy.Symbol):  # type: ignore[misc]
    """The distance from a bar's first node, under the name that `along` gives it. It is none of the model's symbols."""

    __slots__ = ()


def at_distance(expr: Expr, distance: Expr) -> Expr:
    return expr.xreplace(dict.fromkeys(expr.atoms(Distance), distance))


class Section(NamedTuple):
    """A cross-section given by its shape, with the properties that follow."""

    size: Mapping[str, Expr]  # b and h, or d and perhaps t
    A: Expr
    Iz: Expr
    Iy: Expr
    J: Expr | None  # None for a rectangle, whose J needs the ratio of its sides
    depth: Expr
    width: Expr


@dataclass(frozen=True)
class Bar:
    """A bar as the model gives it: two nodes, its rigidities, and how its ends are joined."""

    name: str
    nodes: tuple[str, str]
    EIz: Expr  # the EI of a plane bar
    EIy: Expr = RIGID
    GJ: Expr = RIGID
    EA: Expr = RIGID
    GAs: Expr = RIGID
    roll: Expr = sympy.S.Zero
    hinges: frozenset[str] = frozenset()
    joints: Mapping[str, Expr] = field(default_factory=dict)
    steps: tuple[tuple[Expr, Expr], ...] = ()
    haunch: tuple[tuple[Expr, Expr], ...] = ()
    GJ_rounded: Expr | None = None  # for exact work, where GJ comes from Saint-Venant's series
    E: Expr | None = None  # where the stiffnesses came from a modulus
    G: Expr | None = None
    nu: Expr | None = None
    section: Section | None = None
    area: Expr | None = None  # for its weight
    truss: bool = False
    # Each node at which the end passes no "N", "V" ("Vz" too in space), "T", or moment about its own "y" or "z" alone.
    releases: frozenset[tuple[str, str]] = frozenset()
    # Those of the RIGIDITIES that are formulas in the distance, over their values above: those at the first node.
    varying: Mapping[str, Expr] = field(default_factory=dict)

    @property
    def is_tapered(self) -> bool:
        return bool(self.haunch or self.varying)

    def with_rigidities(self, values: Mapping[str, Expr]) -> "Bar":
        """By the kinds of RIGIDITIES."""
        changes: dict[str, Any] = {RIGIDITIES[kind]: value for kind, value in values.items()}
        return replace(self, **changes)


class SplitBar(NamedTuple):
    """A bar as the user gave it, before it was cut into `pieces` at the nodes that lie on it."""

    bar: Bar
    loads: tuple["BarLoad", ...]
    pieces: tuple[str, ...]


@dataclass(frozen=True)
class Support:
    """What holds one node: rigidly in the `fixed` directions, or by springs."""

    node: str
    fixed: tuple[str, ...]
    springs: Mapping[str, Expr]
    angle: Expr | None = None  # of an inclined roller's surface, in degrees
    steadied: str = ""  # a direction that is among the `fixed` only because a beam on rollers must be held somewhere

    def acts_along(self, component: str) -> bool:
        return component in (*self.fixed, *self.springs) or (self.angle is not None and component in ("x", "y"))


class Sway(NamedTuple):
    """A fictitious bar: its lengthening moves `node` along `axis`, in the sense `sign`.

    With `bar`, it moves that bar's released end against the node, along the bar's own "u", "v" or "w".
    """

    node: str
    axis: str
    sign: int
    bar: str = ""


class Train(NamedTuple):
    """Downward forces that move together, with the distances between neighbours."""

    axles: tuple[Expr, ...]
    spacing: tuple[Expr, ...]


@dataclass(frozen=True)
class Model:
    """The whole problem, checked and ready to be solved."""

    space: bool
    nodes: Mapping[str, tuple[Expr, ...]]  # always three coordinates
    bars: Mapping[str, Bar]
    supports: Mapping[str, Support]
    loads: Sequence["Load"]
    sways: tuple[Sway, ...]
    samples: Mapping[Expr, Expr]  # as the user gave them
    roles: Mapping[Expr, str]  # what each symbol measures, in the order in which a formula lists them
    title: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    notation: str = "bazant"
    loose: tuple[str, ...] = ()  # nodes that no bar reaches, and that are left out
    uses: tuple[tuple[Expr, Dimension], ...] = field(default=(), compare=False)  # each formula, with what it measures
    measures: Mapping[Expr, Dimension] = field(default_factory=dict, compare=False)  # of samples that had a unit
    notes: tuple[Note, ...] = field(default=(), compare=False)  # what was assumed in reading it
    doubts: tuple[str, ...] = field(default=(), compare=False)  # what is solved as it stands, but looks like a slip
    split: Mapping[str, SplitBar] = field(default_factory=dict)
    converted: Mapping[str, tuple[Expr, Dimension]] = field(default_factory=dict, compare=False)  # from other units
    # Each case of a combination has two factors. Where they differ, each of its loaded bars and nodes takes either.
    combinations: Mapping[str, Mapping[str, tuple[Expr, Expr]]] = field(default_factory=dict)
    trains: Mapping[str, Train] = field(default_factory=dict)

    def chord(self, bar: Bar) -> Chord:
        return chord_between(*(self.nodes[node] for node in bar.nodes))

    def length(self, bar: Bar) -> Expr:
        return length_between(self.nodes[bar.nodes[0]], self.nodes[bar.nodes[1]], self.samples)

    @property
    def components(self) -> tuple[str, ...]:
        return COMPONENTS if self.space else PLANE_COMPONENTS

    @property
    def axes(self) -> tuple[str, ...]:
        return AXES if self.space else AXES[:2]


def chord_between(first: tuple[Expr, ...], second: tuple[Expr, ...]) -> Chord:
    return tuple(b - a for a, b in zip(first, second))


def are_parallel(first: Chord, second: Chord) -> bool:
    """For all values of the symbols. Numbers may be off by the rounding of floating point."""
    crossed = [sympy.cancel(first[i - 1] * second[i] - first[i] * second[i - 1]) for i in range(3)]
    size = sum(abs(part) for part in first) * sum(abs(part) for part in second)
    return all(part == 0 or bool((share := part / size).is_number and abs(share) < 1e-12) for part in crossed)


def length_between(first: tuple[Expr, ...], second: tuple[Expr, ...], samples: Mapping[Expr, Expr]) -> Expr:
    """L − a and not its absolute value, where the samples tell its sign."""
    parts = [b - a for a, b in zip(first, second) if a != b]
    if len(parts) == 1 and (sample := parts[0].xreplace(samples)).is_positive is not None:
        return parts[0] if sample.is_positive else -parts[0]
    return sympy.sqrt(sum(part**2 for part in parts))
