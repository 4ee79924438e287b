"""The force method's released structure, with its bending moments under the loads and under each unit redundant."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

from ...algebra.field import Scalar
from ...algebra.floats import Floats
from ...bars.along import Along
from ...bars.member import Action
from ...calculation.style import Style
from ...errors import ModelError
from ...methods.redundants import Force
from ...model.parts import Model, Settlement
from ...model.samples import sample_values
from ...results.method_views import ForceView, force_view
from ...results.view import View
from ...typeset.tree import equal, whole
from ...virtual_work.structure import Structure
from ..paper.fonts import VALUE
from ..paper.page import Picture
from ..paper.pens import AREA, BAR, BLUE, DIAGRAM, REACTION, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import turning_arrow
from ..parts.arrows import action_at_node, label_action, straight_arrow
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_bars, draw_joints, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import traced
from .plates import WHOLE, plate

MOST_REDUNDANTS = 14
TALLEST = 22.0  # ordinate, in points


def released_model(view: ForceView) -> Model:
    """Without the released reactions, and with a hinge for each released moment."""
    model, released = view.model, set(view.letters)
    supports = {}
    for node, support in model.supports.items():
        fixed = tuple(key for key in support.fixed if Force(node, key) not in released)
        springs = {key: k for key, k in support.springs.items() if Force(node, key) not in released}
        angle = None if Force(node, "n") in released else support.angle
        if fixed or springs or angle is not None:
            supports[node] = replace(support, fixed=fixed, springs=springs, angle=angle)
    bars = {}
    for name, bar in model.bars.items():
        cut = {node for node in bar.nodes if Force(node, "z", name) in released}
        bars[name] = replace(bar, hinges=bar.hinges | cut, joints={n: k for n, k in bar.joints.items() if n not in cut})
    loads = tuple(load for load in model.loads if not isinstance(load, Settlement))
    return replace(model, supports=supports, bars=bars, loads=loads)


def _draw_redundant(stage: Stage, view: ForceView, force: Force, text: str) -> None:
    turn = view.lettering.turn
    if not force.bar and force.kind != "n":
        action_at_node(stage, REACTION, force.node, force.kind, turn if force.turns else 1, text)
    elif not force.bar:
        parts = {
            key.component: view.field.approx(part) for key, part in view.force.released.directions[force].terms.items()
        }
        normal = complex(parts.get("x", 0), parts.get("y", 0))
        straight_arrow(stage, REACTION, stage.at(force.node) - 3 * normal, -normal, normal, text, 22)
    elif force.turns:  # on the bar's end, and the opposite on the joint
        member = stage.scene.members[force.bar]
        inwards = stage.scene.inwards(member, member.nodes.index(force.node))
        label_action(
            stage, REACTION, text, turning_arrow(stage, REACTION, stage.at(force.node), inwards, turn, 10, 120)
        )
        turning_arrow(stage, REACTION, stage.at(force.node), -inwards, -turn, 10, 120)
    else:  # the bar is cut, and the two faces are pulled together
        member = stage.scene.members[force.bar]
        along, middle = stage.scene.along(member), stage.on(member, 0.4 * member.length)
        stage.draw(BAR._replace(colour="white", width=3.0, layer=7), (middle - 2 * along, middle + 2 * along))
        for way, label in ((along, text), (-along, "")):
            straight_arrow(stage, REACTION, middle + 5j * along + way, way, -way, label, 13, beside=True)


def _draw_structure(view: ForceView, stage: Stage) -> None:
    draw_bars(stage, sections=False)
    draw_joints(stage)
    draw_supports(stage)
    stage.crowded = False
    for force, letter in view.letters.items():
        _draw_redundant(stage, view, force, stage.writer.math(letter))
    draw_loads(stage, stage.model.loads, faint=True)
    name_nodes(stage)


def _draw_moments(view: ForceView, redundant: Force | None, structure: Structure, stage: Stage) -> None:
    style = Style(view.model, view.field, stage.writer.wording.digits)
    moments: Mapping[Action, Scalar] = {
        action: form.constant if redundant is None else form.coefficient(redundant) * view.signs[redundant]
        for action, form in view.force.forces.items()
    }
    numbers, nowhere = {action: view.field.approx(value) for action, value in moments.items()}, (0.0,) * 3
    curves = {name: traced(Along(m, numbers, nowhere, nowhere), ["M"], 14, []) for name, m in structure.members.items()}
    largest = max(abs(point[1]) for curve in curves.values() for point in curve)
    draw_bars(stage, BAR._replace(width=1.1), sections=False)
    draw_joints(stage)
    draw_supports(stage, SUPPORT.faint())
    stage.crowded, written = False, set()
    for member in stage.members if largest else ():
        curve, below = curves[member.name], -1j * stage.scene.along(member)
        points = [stage.on(member, at) + below * TALLEST * value / largest for at, value in curve]
        if any(abs(value) > 1e-9 * largest for _, value in curve):
            ends = [stage.at(node) for node in member.nodes]
            stage.draw(AREA, (ends[0], *points, ends[1]))
            stage.draw(DIAGRAM, (ends[0], *points, ends[1]))
        for end, node in enumerate(member.nodes):
            value, size = moments[Action(member.name, "z", end)], numbers[Action(member.name, "z", end)]
            if abs(size) > 1e-9 * largest and (node, round(abs(size) / largest, 6)) not in written:
                written.add((node, round(abs(size) / largest, 6)))
                side = below * (1 if (size > 0) == bool(end) else -1)
                text = stage.writer.math(style.result(value * (1 if size > 0 else -1)))
                stage.label(
                    text,
                    [Spot(points[-end], side), Spot(points[-end], stage.scene.inwards(member, end))],
                    VALUE.coloured(BLUE),
                )
    if redundant is not None:
        _draw_redundant(stage, view, redundant, "")


def released_picture(solved: View, scene: Scene, part: slice = WHOLE) -> Picture:
    view, writer = force_view(solved), scene.writer
    if len(view.letters) > MOST_REDUNDANTS:
        raise ModelError(
            f"A plate shows up to {MOST_REDUNDANTS} redundants, and this frame has {len(view.letters)}. "
            "Take a smaller one."
        )
    model, floats = released_model(view), Floats(sample_values(view.model))
    loaded, bare = Structure(model, floats), Structure(replace(model, loads=()), floats)
    cells: list[tuple[str, Callable[[Stage], object]]] = [
        (writer.say("released"), partial(_draw_structure, view)),
        (writer.say("loaded"), partial(_draw_moments, view, None, loaded)),
    ]
    cells += [
        (writer.math(equal(letter, whole(1))), partial(_draw_moments, view, key, bare))
        for key, letter in view.letters.items()
    ]
    return plate(Scene(loaded, writer.wording), cells[part], [f"{writer.letter('M')} {writer.say('tension_side')}"])
