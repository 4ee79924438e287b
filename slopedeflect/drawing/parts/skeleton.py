"""The bars themselves, their hinges and joints, and the names of the nodes."""

import math
from collections.abc import Iterable

from ...algebra.field import Expr
from ...bars.member import Member
from ...bars.stations import Segment
from ...model.parts import AXES, RIGID
from ...model.places import Freedom
from ..paper.camera import AXIS_VECTORS
from ..paper.fonts import BAR_NAME, NAME, NOTE
from ..paper.mathtext import literal
from ..paper.pens import BAR, GUIDE, HINGE, SUPPORT, Pen
from ..paper.placement import Spot
from ..paper.shapes import HINGE_RADIUS, arrow, hinge, spiral
from ..paper.sheet import Sheet
from .scene import Stage

JOINT_RADIUS = 4.6
MOST_NAMED_NODES = 48


def draw_bars(stage: Stage, pen: Pen = BAR, *, sections: bool = True) -> None:
    """With `sections`, a rigid bar is heavy, and steps and haunches show their depth."""
    for member in stage.members:
        first, second = map(stage.at, member.nodes)
        if member.bar.truss:
            stage.draw(pen._replace(width=0.7 * pen.width * max(stage.size, 0.55)), (first, second))
        elif sections and (member.bar.steps or member.bar.haunch or "z" in member.bar.varying):
            _draw_profile(stage, member, pen)
        elif sections and member.bar.EIz is RIGID and member.bar.EIy is RIGID:
            across = stage.scene.along(member) * 1.5j * stage.size
            stage.draw(pen.thin(0.8).filled(), (first + across, second + across, second - across, first - across))
        else:
            stage.draw(pen._replace(width=pen.width * max(stage.size, 0.55)), (first, second))


def _depth(member: Member, segment: Segment, offset: float) -> float:
    ratio = float(segment.ratio * (1 + segment.taper * offset))
    if "z" in segment.varying:
        return float(segment.varying["z"].at(offset)) ** -0.5
    if segment.EI is None or segment.EI is member.bar.EIz:
        return ratio
    if RIGID in (segment.EI, member.bar.EIz):
        return ratio * (2.0 if segment.EI is RIGID else 0.5)
    return ratio * math.sqrt(member.field.of(segment.EI / member.bar.EIz))  # more than the cube root, to be seen


def _draw_profile(stage: Stage, member: Member, pen: Pen) -> None:
    depths = [
        (stage.on(member, segment.start + offset), _depth(member, segment, float(offset)))
        for segment in member.stations.segments()
        for offset in (segment.length * i / 12 for i in range(0, 13, 1 if segment.varying else 12))
    ]
    half = min(1.5, 3.6 / max(depth for _, depth in depths)) * stage.size
    across = stage.scene.along(member) * 1j * half
    outline = [point + across * depth for point, depth in depths] + [p - across * d for p, d in reversed(depths)]
    stage.draw(pen.thin(0.8).filled("#bbbbbb"), outline)


def hinge_offset(stage: Stage, member: Member, end: int) -> float:
    """Along the bar, in points: a hinge that frees one bar alone stands just off the node."""
    node = member.nodes[end]
    if stage.scene.structure.is_hinge(node) and node in member.bar.hinges:
        return 0.0
    return min((HINGE_RADIUS + 1.4) * stage.size, 0.4 * float(member.length) * stage.scale)


def slip_point(stage: Stage, slip: Freedom) -> complex:
    """Where a released end is drawn: a little into its bar, and clear of a hinge."""
    member = stage.scene.members[slip.bar]
    reach = min((15 if slip.component == "u" else 8) * stage.size, 0.3 * float(member.length) * stage.scale)
    return stage.at(slip.node) + stage.scene.inwards(member, member.nodes.index(slip.node)) * reach


def direction_of(stage: Stage, key: Freedom) -> complex:
    """Of a node's translation or an end's slip, on paper."""
    return stage.camera.direction(stage.scene.structure.slips[key]) if key.slips else stage.camera.axis(key.component)


def draw_slips(stage: Stage) -> None:
    """Two plates that slide on one another for a release of V, and a sleeve for one of N."""
    pen = SUPPORT._replace(name="release", layer=9, width=1.1)
    for slip in (slip for member in stage.members for slip in member.slips):
        member = stage.scene.members[slip.bar]
        centre, along = slip_point(stage, slip), stage.scene.inwards(member, member.nodes.index(slip.node)) * stage.size
        stage.draw(
            BAR._replace(name="gap", colour="white", width=3.0, layer=7), (centre - 1.6 * along, centre + 1.6 * along)
        )
        if slip.component == "u":
            stage.draw(pen, (centre + along * corner for corner in (5 + 2.8j, -2 + 2.8j, -2 - 2.8j, 5 - 2.8j)))
            continue
        across = direction_of(stage, slip) * 6.5 * stage.size
        for plate in (centre - 1.6 * along, centre + 1.6 * along):
            stage.draw(pen, (plate - across, plate + across))


def draw_joints(stage: Stage, *, labelled: bool = False) -> None:
    draw_slips(stage)
    for member in stage.members:
        for end, node in enumerate(member.nodes):
            inwards = stage.scene.inwards(member, end)
            freed = sorted(kind for at, kind in member.bar.releases if at == node and kind in "yzT")
            if node in member.bar.hinges or freed:
                centre = stage.at(node) + inwards * hinge_offset(stage, member, end)
                hinge(stage, centre, stage.size)
                if labelled and freed:
                    letters = (
                        stage.writer.letter("T") if k == "T" else stage.writer.letter("M", f"{k}′") for k in freed
                    )
                    spots = [Spot(centre + way * 3, way + inwards) for way in (inwards * 1j, inwards * -1j)]
                    stage.label(" = ".join([*letters, "0"]), spots)
            elif node in member.bar.joints:
                radius = JOINT_RADIUS * stage.size
                centre = stage.at(node) + inwards * (radius + 2)
                hinge(stage, centre, 0.85 * radius / HINGE_RADIUS, HINGE._replace(name="joint", colour="white"))
                spiral(
                    stage, SUPPORT._replace(name="joint spring", layer=10, width=0.7), centre, centre - inwards * radius
                )
                stage.draw(SUPPORT._replace(layer=10), (centre, centre + inwards * radius))
                if labelled:
                    side = -stage.scene.outside(member)
                    spots = [Spot(centre + way * radius, way + inwards) for way in (side, -side)]
                    stage.label(spring_text(stage, member.bar.joints[node], True), spots, optional=stage.crowded)


def spring_text(stage: Stage, stiffness: Expr, turns: bool, sub: str = "") -> str:
    """A symbol such as k or c needs no name in front of it."""
    writer = stage.writer
    text = writer.given(stiffness, "moment" if turns else "intensity")
    if stiffness.is_Symbol and not sub:
        return text
    return f"{writer.letter('k', sub)} = {text}" + "/rad" * bool(
        turns and stiffness.is_number and writer.unit("moment")
    )


def name_nodes(stage: Stage, nodes: Iterable[str] | None = None, *, rank: float = 0) -> None:
    named = list(stage.bars_at if nodes is None else nodes)
    if len(named) <= MOST_NAMED_NODES:
        for node in named:
            on_plate = stage.model.space and node in stage.model.supports
            stage.label(
                literal(node),
                stage.spots_round(node, radius=7 if on_plate else 1.8),
                NAME,
                rank=rank,
                optional=stage.crowded,
            )


def has_own_name(member: Member) -> bool:
    return not all(node in member.name for node in member.nodes)


def name_bars(stage: Stage) -> None:
    """Those whose names their nodes do not tell."""
    for member in filter(has_own_name, () if stage.crowded else stage.members):
        spots = stage.spots_along(member, -stage.scene.outside(member))
        stage.label(f"({literal(member.name)})", spots, BAR_NAME._replace(bold=False), rank=2, optional=True, swing=25)


def draw_axes(stage: Stage) -> None:
    """In space, a small set of axes to the left of all that is drawn so far."""
    if not stage.model.space:
        return
    axes = Sheet()
    for name in AXES:
        direction = stage.camera.axis(name)
        tip = direction * max(12.0, 20 * abs(stage.camera(AXIS_VECTORS[name])))
        arrow(axes, GUIDE._replace(name="axes", width=0.55), 0j, tip)
        axes.label(name, [Spot(tip, direction)], NOTE._replace(italic=True))
    box, own = stage.settle().bounds(), axes.settle().bounds()
    stage.paste(axes, complex(box.left - own.right - 4, box.bottom - own.bottom))
