"""The actions where a plane bar is cut, as arrows on either face of the cut."""

from collections.abc import Mapping

from ...bars.member import Member
from ..paper.geometry import facing
from ..paper.pens import ACTION
from ..paper.placement import Spot
from ..paper.shapes import arrow, turning_arrow
from .arrows import label_action
from .scene import Stage

DEPTH = {"M": 9.5, "V": 4.5, "N": 13.0}  # that each arrow takes in front of the face, in points
HALF_SHEAR = 9.0

Actions = Mapping[str, tuple[float, str]]  # the sign and the label of "M" counter-clockwise, "V" along y′, "N" along x′


def depth_of(actions: Actions) -> float:
    return sum(DEPTH[kind] for kind in actions) + 2 * bool(actions)


def draw_face(stage: Stage, member: Member, end: int, face: complex, actions: Actions, on_joint: bool = False) -> None:
    """Outwards from the `face`: the moment, the shear and then the axial force. A joint gets their opposites."""
    along, sense = stage.scene.along(member), -1 if on_joint else 1
    outwards, gap = stage.scene.inwards(member, end) * -sense, 2.0
    inside = -stage.scene.outside(member)
    for kind in (kind for kind in "MVN" if kind in actions):
        sign, text = actions[kind][0] * sense, actions[kind][1]
        if kind == "M":
            turning_arrow(stage, ACTION._replace(width=0.9), face + outwards, outwards, sign, 7.5, 185)
            spots = [Spot(face + side * 8, side - outwards) for side in (inside, -inside)]
        elif kind == "V":
            middle, half = face + outwards * (gap + 1.5), along * 1j * sign * HALF_SHEAR
            arrow(stage, ACTION._replace(width=0.9), middle - half, middle + half)
            spots = [Spot(middle + side * HALF_SHEAR, side) for side in (-inside, inside)]
        else:
            near, far = face + outwards * gap, face + outwards * (gap + DEPTH[kind] - 1.5)
            arrow(
                stage,
                ACTION._replace(width=0.9),
                *((near, far) if facing(outwards, along * sign) == outwards else (far, near)),
            )
            spots = [Spot(far + side * 2, side) for side in (inside, -inside, outwards)]
        label_action(stage, ACTION, text, spots)
        gap += DEPTH[kind]
