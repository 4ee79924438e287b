"""The force method's released structure, with its bending moments under the loads and under each unit redundant."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from ...algebra.field import Scalar
from ...algebra.floats import Floats
from ...analysis.analysis import Analysis
from ...bars.along import Along
from ...calculation.quantities import MOMENT, TENSION
from ...calculation.style import Style
from ...errors import ModelError
from ...loads.kinds import Settlement
from ...loads.loading import Loading
from ...methods.force import LOADS, ForceMethod
from ...methods.redundants import Force
from ...model.parts import Model
from ...model.places import Action
from ...model.samples import sample_values
from ...typeset.tree import equal, whole
from ...virtual_work.structure import Structure
from ..paper.fonts import VALUE
from ..paper.page import Picture
from ..paper.pens import AREA, BAR, BLUE, DIAGRAM, REACTION, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import turning_arrow
from ..parts.arrows import action_at_node, label_action, straight_arrow
from ..parts.bar_forces import draw_bar_force
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_bars, draw_joints, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import traced
from .plates import WHOLE, plate

MOST_REDUNDANTS = 14
TALLEST = 22.0  # ordinate, in points


def released_model(solved: Analysis) -> Model:
    """Without the released reactions, and with a hinge for each released moment."""
    model, released = solved.model, set(solved.letters)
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


def _draw_redundant(stage: Stage, solved: Analysis, force: Force, text: str) -> None:
    turn = solved.structure.turn
    assert isinstance(solved.method, ForceMethod)
    if not force.bar and force.kind != "n":
        action_at_node(stage, REACTION, force.node, force.kind, turn if force.turns else 1, text)
    elif not force.bar:
        parts = {
            key.component: solved.field.approx(part)
            for key, part in solved.method.released.directions[force].terms.items()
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


def _draw_structure(solved: Analysis, stage: Stage) -> None:
    draw_bars(stage, sections=False)
    draw_joints(stage)
    draw_supports(stage)
    stage.crowded = False
    for force, letter in solved.letters.items():
        _draw_redundant(stage, solved, force, stage.writer.math(letter))
    draw_loads(stage, stage.model.loads, faint=True)
    name_nodes(stage)


def _label(stage: Stage, solved: Analysis, action: Action, moment: Scalar, tip: complex) -> None:
    member, sign = stage.scene.members[action.bar], 1 if solved.field.approx(moment) > 0 else -1
    side = 1j * stage.scene.along(member) * sign * solved.structure.turn * (-1 if action.end else 1)
    text = stage.writer.math(Style(solved.model, solved.field, stage.writer.wording.digits).result(moment * sign))
    stage.label(text, [Spot(tip, side), Spot(tip, stage.scene.inwards(member, action.end))], VALUE.coloured(BLUE))


def _draw_moments(solved: Analysis, redundant: Force | None, loading: Loading, stage: Stage) -> None:
    mark = LOADS if redundant is None else solved.unknowns[redundant].tag
    lines = {action: solved.lines.get(MOMENT, action, mark) for member in stage.members for action in member.moments}
    moments = {action: line.value if line else solved.field.zero for action, line in lines.items()}
    numbers, nowhere = {action: solved.field.approx(value) for action, value in moments.items()}, (0.0,) * 3
    curves = {name: traced(Along(bar, numbers, nowhere, nowhere), ["M"], 14, []) for name, bar in loading.bars.items()}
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
        for action in member.moments:
            place = member.nodes[action.end], round(abs(numbers[action]) / largest, 6)
            if place[1] and place not in written:
                written.add(place)
                _label(stage, solved, action, moments[action], points[-action.end])
    for member in stage.members if solved.loading.is_truss else ():
        line, style = (
            solved.lines.get(TENSION, Action(member.name, "N"), mark),
            Style(solved.model, solved.field, stage.writer.wording.digits),
        )
        if line and abs(tension := solved.field.approx(line.value)) > 1e-12:
            draw_bar_force(stage, member, tension, stage.writer.math(style.result(line.value)))
    if redundant is not None:
        _draw_redundant(stage, solved, redundant, "")


def released_picture(solved: Analysis, scene: Scene, part: slice = WHOLE) -> Picture:
    solved, writer = solved.by_forces, scene.writer
    if len(solved.letters) > MOST_REDUNDANTS:
        raise ModelError(
            f"A plate shows up to {MOST_REDUNDANTS} redundants, and this frame has {len(solved.letters)}. "
            "Take a smaller one."
        )
    model, floats = released_model(solved), Floats(sample_values(solved.model))
    structure = Structure(model, floats)
    loaded, bare = Loading(structure, model.loads), Loading(structure, ())
    cells: list[tuple[str, Callable[[Stage], object]]] = [
        (writer.say("released"), partial(_draw_structure, solved)),
        (writer.say("loaded"), partial(_draw_moments, solved, None, loaded)),
    ]
    cells += [
        (writer.math(equal(letter, whole(1))), partial(_draw_moments, solved, key, bare))
        for key, letter in solved.letters.items()
    ]
    letter, words = ("N", "tension_positive") if solved.loading.is_truss else ("M", "tension_side")
    return plate(Scene(loaded, writer.wording), cells[part], [f"{writer.letter(letter)} {writer.say(words)}"])
