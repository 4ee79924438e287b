"""The quantities that several methods share. Letters are Bažant's; `Lettering` gives each notation its own."""

from ..model.places import SLIPS
from .lines import Quantity

# The data
LOAD = Quantity("load", name="load {place}", subscript="")
RESOLVED = Quantity("load", name="load {place}", subscript="")  # the part of a load across its bar, or along it
LENGTH = Quantity("s", kind="length", subscript="")
RIGIDITY = Quantity("EI", kind="stiffness", power=1)
GROWTH = Quantity("lambda", "λ", "length")
CURVATURE = Quantity("kappa", "κ")

# One bar
STIFFNESS = Quantity("k", power=1, written=lambda k, s: k)
FIXED_END = Quantity("FEM", "𝔐", "moment")
HELD_TENSION = Quantity("N0", "N^0", "force")
FREE_ROTATION = Quantity("alpha", "α", power=-1)

# In terms of the unknowns
CHORD = Quantity("psi", "ψ", in_unknowns=True, fraction=True)
DEFLECTION_GAP = Quantity("gap", in_unknowns=True, fraction=True)  # v_a − v_b
LENGTHENING = Quantity("e", in_unknowns=True, fraction=True)
EQUATION = Quantity("equation", "M", in_unknowns=True, power=1)
TENSION_EQUATION = Quantity("tension", "N", in_unknowns=True)
SPRING_EQUATION = Quantity("spring", "S", in_unknowns=True)
# Of a bar that is rigid in part, only a sum of the two end moments has an equation. Statics gives the rest.
ELASTIC_PART = Quantity("elastic", "M^*", in_unknowns=True, power=1)

# The results
MOMENT = Quantity("M", kind="moment", is_result=True)
GLOBAL_MOMENT = Quantity("M", kind="moment", is_result=True)  # of a skew bar in space, about a global axis
SHEAR = Quantity("V", kind="force", is_result=True)
TENSION = Quantity("N", kind="force", is_result=True)
SPRING_FORCE = Quantity("S", kind="force", is_result=True)
SPRING_MOMENT = Quantity("S", kind="moment", is_result=True)
SUPPORT_FORCE = Quantity("R", kind="force", name="R{axis}({node})", is_result=True)
SUPPORT_MOMENT = Quantity("Mr", "M", "moment", is_result=True)
ROTATION = Quantity(
    "phi", "φ", "rotation", is_result=True
)  # of a node, or of a bar's own end at a hinge or a joint spring
TRANSLATION = Quantity("u", kind="translation", subscript="{node}", name="u{axis}({node})", is_result=True)
SLIP = Quantity("slip", "δ", "translation", is_result=True)  # of a bar's released end against its node
SWAY = Quantity("Delta", "Δ", "translation", is_result=True)


def movement(component: str) -> Quantity:
    return ROTATION if component[0] == "r" else SLIP if component in SLIPS else TRANSLATION


def reaction(component: str) -> Quantity:
    return SUPPORT_MOMENT if component[0] == "r" else SUPPORT_FORCE


def spring(component: str) -> Quantity:
    return SPRING_MOMENT if component[0] == "r" else SPRING_FORCE


def equation(head: str, power: int = 1) -> Quantity:
    """The quantity for equations that are named like `joint B`."""
    return Quantity(head, kind="equation", name="{head} {place}", in_unknowns=True, power=power)
