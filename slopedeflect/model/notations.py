"""The textbooks' notations. A notation changes letters, signs and the route on the page, never the mechanics."""

from typing import NamedTuple

from ..typeset.tree import Letter


class Notation(NamedTuple):
    """How one textbook writes the method."""

    name: str
    clockwise: bool  # whether moments and rotations in the plane are positive that way
    rotation: str
    length: str
    fixed_end: Letter  # without the subscript of its end
    stiffness: str = "2EI/L"  # how 2EI/L is written: so, or as "k" or "2EK"
    ends: tuple[str, str] = ("a", "b")  # the near and the far end, in a general formula
    names_far_end: bool = True  # whether a general moment is M_ab, or M_a alone
    by_deflections: bool = False  # whether the bar equation holds v_a − v_b in place of ψ
    loads_first: bool = False  # whether it starts with the fixed-end moment
    downwards: bool = False  # whether v is positive downwards
    fixed_torque: Letter | None = None  # where it differs from the fixed-end moment
    shear: str = "V"  # the force across a bar's end
    order: tuple[str, ...] = ("x", "y", "rz")  # of a plane node's freedoms in a matrix
    isolates_nodes: bool = False  # whether the matrix method comes to its matrices only after solving
    cuts_storeys: bool = False  # whether a rectangular frame's sway equations come from cuts, and not from virtual work

    def sign(self, component: str, space: bool) -> int:
        """What turns a node's movement from the global axes and the right-hand rule into this notation's."""
        reversed_here = self.clockwise if component[0] == "r" else self.downwards and component == "y"
        return -1 if reversed_here and not space else 1


NOTATIONS = {
    notation.name: notation
    for notation in (
        Notation("bazant", True, "φ", "s", Letter("𝔐"), "k", fixed_torque=Letter("𝔗")),
        Notation(
            "gehler",
            True,
            "φ",
            "L",
            Letter("M", "0"),
            by_deflections=True,
            loads_first=True,
            downwards=True,
            shear="T",
            order=("rz", "y", "x"),
        ),
        Notation(
            "hibbeler", True, "θ", "L", Letter("FEM"), "2EK", ends=("N", "F"), names_far_end=False, cuts_storeys=True
        ),
        Notation("kassimali", False, "θ", "L", Letter("FEM"), ends=("n", "f"), cuts_storeys=True),
        Notation("french", False, "Ω", "L", Letter("M", sup="0"), by_deflections=True, isolates_nodes=True),
    )
}
RIGHT_HANDED = NOTATIONS["kassimali"]  # its signs are those of the global axes
