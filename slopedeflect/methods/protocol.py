"""What every method offers."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from ..algebra.field import Expr, Scalar
from ..calculation.lines import Calculation
from ..calculation.unknowns import Unknown
from ..loads.loading import Loading
from ..virtual_work.linkage import Linkage


class Options(NamedTuple):
    """How a frame is to be solved."""

    method: str = "slope-deflection"
    shortcuts: bool = True  # whether overhangs and pinned ends are solved by statics first
    hinges: bool = False  # whether a hinged end drops out even without the shortcuts
    redundants: tuple[str, ...] = ()
    fractions: bool = False  # whether a page writes 1/3, and not 0.3333
    symbols: Mapping[Expr, Expr] = {}  # for each of our positive symbols, the one that the user made in sympy


class Method(Protocol):
    """A method is set up once for a structure, and then takes any number of loadings."""

    @property
    def linkage(self) -> Linkage:
        """How the structure can move."""

    @property
    def unknowns(self) -> Mapping[Any, Unknown]:
        """In the order of the equations, by the freedom or the force that each stands for."""

    def calculate(self, loading: Loading, proposed: Mapping[Any, Scalar] | None = None) -> Calculation:
        """The lines from the loads to every end force, reaction and movement.

        `proposed` values of the unknowns save solving for them.
        """
