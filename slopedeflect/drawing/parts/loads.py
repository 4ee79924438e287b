"""Every kind of load on a sketch. An arrow points the way its load acts, and its label gives the size."""

from collections.abc import Iterable

from ...algebra.field import Expr
from ...bars.member import Member
from ...loads.kinds import Load, Misfit, NodeLoad, PointLoad, Settlement, SpreadLoad, Temperature
from ..paper.geometry import facing, inner, upper_side
from ..paper.pens import GUIDE, IMPOSED, LOAD, SPREAD, Pen
from ..paper.shapes import COUPLE_RADIUS, circle, turning_arrow
from .arrows import FORCE_LENGTH, GAP, action_at_node, label_action, straight_arrow
from .line_loads import draw_line_loads
from .scene import Stage


def draw_loads(stage: Stage, loads: Iterable[Load], *, faint: bool = False) -> None:
    every = list(loads)
    point, spread = (pen.faint() if faint else pen for pen in (LOAD, SPREAD))
    draw_line_loads(stage, spread, [load for load in every if isinstance(load, SpreadLoad)])
    for load in every:
        match load:
            case Settlement():
                _draw_on_node(stage, IMPOSED, load, "translation", "rotation")
            case NodeLoad():
                _draw_on_node(stage, point, load, "force", "moment")
            case PointLoad():
                _draw_on_bar(stage, point, load)
            case Temperature():
                _draw_temperature(stage, load)
            case Misfit():
                name = stage.writer.letter("Δℓ")
                _mark_face(
                    stage, stage.scene.members[load.bar], None, f"{name} = {_signed(stage, load.excess, 'length')}"
                )


def _size(stage: Stage, expr: Expr, kind: str) -> tuple[float, str]:
    value = float(stage.scene.structure.field.of(expr))
    return value, stage.writer.given(-expr if value < 0 else expr, kind)


def _signed(stage: Stage, expr: Expr, kind: str = "") -> str:
    return "+" * bool(expr.is_number and expr > 0) + stage.writer.given(expr, kind)


def _draw_on_node(stage: Stage, pen: Pen, load: NodeLoad, straight: str, turning: str) -> None:
    for component, expr in load.components.items():
        value, text = _size(stage, expr, turning if component[0] == "r" else straight)
        action_at_node(stage, pen, load.node, component, value, text)


def _draw_on_bar(stage: Stage, pen: Pen, load: PointLoad) -> None:
    member = stage.scene.members[load.bar]
    point, along = stage.on(member, member.field.of(load.at)), stage.scene.along(member)
    for component, expr in load.components.items():
        turns = component[0] == "r"
        value, text = _size(stage, expr, "moment" if turns else "force")
        if turns and not stage.model.space:
            side = upper_side(along)
            side = -side if stage.band_height(member, side) else side
            circle(stage, pen.thin().filled(), point, 1.1)
            label_action(stage, pen, text, turning_arrow(stage, pen, point, side, value, COUPLE_RADIUS * 0.9, 230))
            continue
        axis = stage.camera.direction(member.axes[1]) if component == "n" else stage.camera.axis(component[-1])
        direction, length = axis * (1 if value > 0 else -1), FORCE_LENGTH * max(stage.size, 0.6)
        if abs(inner(direction, along)) > 0.96:  # beside the bar, on a short bracket
            side = upper_side(along)
            side = -side if stage.band_height(member, side) else side
            stage.draw(GUIDE._replace(colour=pen.colour, width=0.7), (point, point + side * 6))
            straight_arrow(stage, pen, point + side * 6, direction, direction, text, 0.85 * length, 1 + turns)
        else:
            way = facing(direction, 1j) if abs(direction.imag) > 0.99 and not turns else -direction
            length = max(length, stage.band_height(member, way) + 13 * stage.size)
            straight_arrow(stage, pen, point + way * GAP / 2, way, direction, text, length, 1 + turns)
            stage.beside[member.name].append((facing(along * 1j, way), 0.0))


def _draw_temperature(stage: Stage, load: Temperature) -> None:
    member = stage.scene.members[load.bar]
    top = stage.camera.direction(member.axes[2 if stage.model.space else 1])
    faces = [(None, load.top)] if load.depth is None else [(top, load.top), (-top, load.bottom)]
    places = [float(member.length if at is None else member.field.of(at)) for at in load.positions]
    for face, change in faces:
        text = f"{stage.writer.letter('ΔT')} = {_signed(stage, change)}{'°' * change.is_number}"
        _mark_face(stage, member, face, text, *places)


def _mark_face(
    stage: Stage, member: Member, face: complex | None, text: str, start: float = 0.0, end: float | None = None
) -> None:
    """A dashed line along the bar, for what changes its length or its curvature."""
    outside = stage.scene.outside(member)
    side = outside if face is None else facing(outside, face)
    reach = (float(member.length) if end is None else end) - start
    offset = side * (stage.band_height(member, side) + 3.5)
    stage.draw(IMPOSED.thin(0.6), (stage.on(member, start + reach * share) + offset for share in (0.06, 0.94)))
    spots = [spot for spot in stage.spots_along(member, side, start, end) if spot.direction == side]
    label_action(stage, IMPOSED, text, [spot._replace(point=spot.point + offset) for spot in spots])
