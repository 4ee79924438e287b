"""What every method offers."""

from collections.abc import Mapping
from typing import Any, NamedTuple, Protocol

from ..algebra.field import Expr, Scalar
from ..calculation.lines import Calculation, Key
from ..calculation.unknowns import Unknown
from ..errors import ModelError, listed
from ..loads.loading import Loading
from ..model.places import Whole
from ..virtual_work.linkage import Linkage
from ..virtual_work.mirror import Mirror
from ..virtual_work.shortcuts import Shortcuts
from ..virtual_work.structure import Structure
from .symmetry import Symmetry


class Options(NamedTuple):
    """How a frame is to be solved."""

    method: str = "slope-deflection"
    shortcuts: bool = True  # whether overhangs and pinned ends are solved by statics first
    hinges: bool = False  # whether a hinged end drops out even without the shortcuts
    redundants: tuple[str, ...] = ()
    fractions: bool = False  # whether a page writes 1/3, and not 0.3333
    symbols: Mapping[Expr, Expr] = {}  # for each of our positive symbols, the one that the user made in sympy
    find_symmetry: bool = False
    symmetry: Symmetry | None = None  # the one that was found
    kept: frozenset[str | Whole] = frozenset()  # the pinned ends and the overhangs that the shortcuts leave alone
    cycles: int | None = None  # of moment distribution, where it is not to run until so many `digits` settle
    digits: int = 4
    entered: frozenset[Key] = frozenset()  # the entries of someone else's table, whose order of work is followed

    def shortcuts_of(self, structure: Structure) -> Shortcuts:
        """Matrices keep every rotation but that of a hinged end."""
        if self.method in ("matrix", "force"):
            return Shortcuts(structure, False, hinges=True)
        return Shortcuts(structure, self.shortcuts, self.hinges, self.kept)

    def linkage_of(self, structure: Structure) -> Linkage:
        mirror = self.symmetry and Mirror(structure, self.symmetry.axis, self.symmetry.sense)
        return Linkage(structure, self.shortcuts_of(structure), mirror)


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


def refuse_stretching(structure: Structure, method: str) -> None:
    if bars := [name for name, member in structure.members.items() if member.stretches]:
        raise ModelError(
            f"{method} needs bars that keep their length, but {listed(bars)} can stretch. Use the slope-deflection "
            "method, or neglect axial strain (--no-axial, or axial=False)."
        )
