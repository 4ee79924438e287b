"""Every word that can appear inside a figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

ENGLISH = {
    # Headings
    "linkage": "Hinged frame with its fictitious bars",
    "deflection": "Deflected shape",
    "moment": "Bending moment",
    "shear": "Shear force",
    "axial": "Axial force",
    "torsion": "Torsion",
    "reactions": "Reactions",
    "unit_sway": "Unit sway {name}",
    "known_motion": "Imposed motion",
    "convergence": "Largest error of an end moment, over the largest end moment",
    # Within the drawing, and in the notes under it
    "held": "held, under the loads",
    "loaded": "under the loads",
    "released": "released structure",
    "true_sense": "arrows show the true sense",
    "williot": "Williot diagram",
    "halved": "half",
    "pole": "O",
    "rigid": "rigid",
    "roll": "roll",
    "distance": "{x} along {bar}, from {node}",
    "all_bars": "all bars",
    "beams": "beams",
    "columns": "columns",
    "unmarked_bars": "unless marked",
    "in_unit": "{quantity} in {unit}",
    "forces": "forces",
    "moments": "moments",
    "displacements": "displacements",
    "tension_side": "drawn on the tension side",
    "compression_side": "drawn on the compression side",
    "tension_positive": "tension positive",
    "largest_only": "only the largest values are given",
    "own_axes": "in each bar’s own axes",
    "zero": "{quantity} = 0 throughout",
    "magnified": "displacements × {factor}",
    "exaggerated": "not to scale",
    "no_movement": "nothing moves",
    "contraflexure": "contraflexure",
    "clockwise": "{quantity} positive clockwise",
    "counter_clockwise": "{quantity} positive counter-clockwise",
    "for_values": "for {values}",
    "percent": "{value}%",
    "balances": "balances",
    "exact_from": "no error is left after balance {cycle}",
    "influence": "Influence line of {quantity}",
    "envelope": "Envelope: {quantity}",
    "kink": "1 rad",
    "least": "least: {value}",
    "greatest": "greatest: {value}",
    "section": "at {at} along {bar}",
    "released_above": "the deflected shape above gives the line",
    "areas": "{A} is an area",
    "two_sides": "greatest in full, least dashed",
    "bands": "marked where the greater factor acts: {cases}",
    "full_mark": "{case} (full)",
    "open_mark": "{case} (open)",
    "assumed_values": "drawn for assumed values of {symbols}",
}


@dataclass(frozen=True)
class Wording:
    """The language and the digits of a figure.

    `phrases` replaces entries of `ENGLISH`. Without `titles` a figure has no heading, as under a caption.
    A `compact` figure is as small as its labels allow, for a printed page. `EI` is a stiffness of which the others are
    written as multiples.
    """

    point: str = "."
    digits: int = 4
    titles: bool = True
    phrases: Mapping[str, str] = field(default_factory=dict, hash=False)
    compact: bool = False
    EI: Any = None

    def phrase(self, key: str) -> str:
        return self.phrases.get(key, ENGLISH[key])


DEFAULT_WORDING = Wording()
