"""A checked model: small immutable values, each quantity a sympy expression."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, NamedTuple

import sympy

from ..algebra.field import Expr
from .dimension import Dimension

if TYPE_CHECKING:
    from ..loads.kinds import Load

AXES = ("x", "y", "z")
COMPONENTS = ("x", "y", "z", "rx", "ry", "rz")
PLANE_COMPONENTS = ("x", "y", "rz")
FORCE_NAMES = dict(zip(COMPONENTS, ("fx", "fy", "fz", "mx", "my", "mz")))

RIGID = sympy.oo  # the stiffness of what does not deform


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


@dataclass(frozen=True)
class Support:
    """What holds one node: rigidly in the `fixed` directions, or by springs."""

    node: str
    fixed: tuple[str, ...]
    springs: Mapping[str, Expr]
    angle: Expr | None = None  # of an inclined roller's surface, in degrees

    def acts_along(self, component: str) -> bool:
        return component in (*self.fixed, *self.springs) or (self.angle is not None and component in ("x", "y"))


class Sway(NamedTuple):
    """A fictitious bar: its lengthening moves `node` along `axis`, in the sense `sign`."""

    node: str
    axis: str
    sign: int


@dataclass(frozen=True)
class Model:
    """The whole problem, checked and ready to be solved."""

    space: bool
    nodes: Mapping[str, tuple[Expr, ...]]  # always three coordinates
    bars: Mapping[str, Bar]
    supports: Mapping[str, Support]
    loads: tuple["Load", ...]
    sways: tuple[Sway, ...]
    samples: Mapping[Expr, Expr]  # as the user gave them
    roles: Mapping[Expr, str]  # what each symbol measures, in the order in which a formula lists them
    title: str = ""
    units: Mapping[str, str] = field(default_factory=dict)
    notation: str = "bazant"
    loose: tuple[str, ...] = ()  # nodes that no bar reaches, and that are left out
    uses: tuple[tuple[Expr, Dimension], ...] = field(default=(), compare=False)  # each formula, with what it measures
    measures: Mapping[Expr, Dimension] = field(default_factory=dict, compare=False)  # of samples that had a unit

    @property
    def components(self) -> tuple[str, ...]:
        return COMPONENTS if self.space else PLANE_COMPONENTS

    @property
    def axes(self) -> tuple[str, ...]:
        return AXES if self.space else AXES[:2]
