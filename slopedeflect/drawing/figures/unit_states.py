"""The unit states of the matrix method, for a frame and for one bar, and the sketch for working by inspection."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import sympy

from ...algebra.field import Scalar
from ...algebra.floats import Floats
from ...bars.along import Along
from ...bars.matrices import Slot
from ...calculation.style import Style
from ...errors import ModelError
from ...methods.analysis import Recipe, analyse
from ...methods.matrix import MatrixMethod
from ...model.parts import AXES, Model, Support
from ...model.samples import sample_values
from ...results.method_views import MatrixView, is_orthogonal, matrix_view
from ...results.view import View
from ...typeset.tree import Letter, equal, whole
from ...virtual_work.structure import Freedom, Structure
from ..paper.fonts import VALUE
from ..paper.page import Picture
from ..paper.pens import ACTION, BAR, BLUE, MOVED, SUPPORT
from ..paper.wording import Wording
from ..parts.arrows import action_at_node
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import traced
from .plates import WHOLE, plate
from .sketch import frame_picture

MOST_STATES = 14

Arrows = list[tuple[Freedom, float, str]]  # where, which way along the global axis, and the label


def _shape(method: MatrixMethod, values: Mapping[Freedom, float]) -> dict[str, list[tuple[float, ...]]]:
    """The elastic curves of a held frame whose unknowns have these values."""
    structure = method.structure
    moved = {key: form.at(values) for key, form in method.linkage.motion.items()}
    forces = {action: form.at(values) for action, form in method.forces.items()}
    curves = {}
    for name, member in structure.members.items():
        start, end = (tuple(moved.get(Freedom(node, axis), 0.0) for axis in AXES) for node in member.nodes)
        curves[name] = traced(Along(member, forces, start, end), structure.model.axes, 16, [])
    return curves


def _draw_state(curves: dict[str, list[tuple[float, ...]]], arrows: Arrows, loaded: bool, stage: Stage) -> None:
    draw_bars(stage, BAR.faint()._replace(width=0.9), sections=False)
    draw_supports(stage, SUPPORT.faint())
    largest = max(math.hypot(*point[1:]) for curve in curves.values() for point in curve)
    factor = 0.13 * stage.scene.usual_length / largest if largest > 1e-13 * stage.scene.longest else 0.0
    for member in stage.members:
        curve = curves[member.name]
        if any(math.hypot(*point[1:]) > 1e-9 * largest for point in curve):
            stage.draw(
                MOVED._replace(colour="black", width=1.2),
                (stage.on(member, p[0]) + stage.camera(p[1:]) * factor * stage.scale for p in curve),
            )
    stage.crowded = False  # the forces are the point of the figure
    for key, way, text in arrows:
        action_at_node(stage, ACTION, key.node, key.component, way, text)
    if loaded:
        draw_loads(stage, stage.model.loads, faint=True)
    name_nodes(stage, {key.node for key, _, _ in arrows} if len(stage.members) > 5 else None, rank=2)
    draw_axes(stage)


def _size(view: View, scene: Scene, style: Style, value: Scalar) -> tuple[float, str]:
    sign = -1 if view.field.approx(value) < 0 else 1
    return sign, scene.writer.math(style.result(value * sign))


def unit_states_picture(solved: View, scene: Scene, part: slice = WHOLE) -> Picture:
    view, writer = matrix_view(solved), scene.writer
    if not 0 < len(view.letters) <= MOST_STATES:
        raise ModelError(
            f"A plate shows 1 to {MOST_STATES} unit states, and this frame has {len(view.letters)}. Take a smaller one."
        )
    style = Style(view.model, view.field, writer.wording.digits)
    floats = Floats(sample_values(view.model))
    loaded, bare = (
        MatrixMethod(Structure(replace(view.model, loads=loads), floats)) for loads in (view.model.loads, ())
    )

    def arrows(values: Mapping[Freedom, Scalar]) -> Arrows:
        found = []
        for key, value in values.items():
            if value:
                sign, text = _size(view, scene, style, value)
                found.append(
                    (key, sign * view.signs[key] * view.field.approx(view.linkage.motion[key].terms[key]), text)
                )
        return found

    still = dict.fromkeys(loaded.linkage.unknowns, 0.0)
    held = arrows({key: form.constant for key, form in view.equations.items()})
    cells: list[tuple[str, Callable[[Stage], object]]] = [
        (writer.say("held"), partial(_draw_state, _shape(loaded, still), held, True))
    ]
    for i, (key, letter) in enumerate(view.letters.items(), 1):
        holding = arrows({other: form.coefficient(key) for other, form in view.equations.items()})
        shape = _shape(bare, still | {key: float(view.signs[key])})
        cells.append(
            (writer.math(equal(Letter("Δ", str(i)), letter, whole(1))), partial(_draw_state, shape, holding, False))
        )
    return plate(scene, cells[part], [writer.say("true_sense")])


def bar_states_picture(model: Model, name: str, notation: str, wording: Wording) -> Picture:
    if model.space:
        raise ModelError("The plate of one bar is for plane frames; each bending plane of a space bar is the same.")
    bar, zero = model.bars[name], sympy.S.Zero
    length = sympy.sqrt(sum((b - a) ** 2 for a, b in zip(*(model.nodes[node] for node in bar.nodes))))
    alone = replace(
        model,
        nodes=dict(zip(bar.nodes, ((zero,) * 3, (length, zero, zero)))),
        bars={name: bar},
        supports={node: Support(node, ("x", "y", "rz"), {}) for node in bar.nodes},
        loads=(),
        sways=(),
    )
    view = MatrixView(analyse(alone, True, Recipe("matrix")), notation, False, {})
    if not (matrices := view.method.bars[name]).k:
        raise ModelError(f"Bar {name} does not deform, so it has no stiffness coefficients to draw.")
    scene, sign = Scene(view.sampled.structure, wording), view.lettering.sign
    style, numbers = Style(alone, view.field, wording.digits), view.sampled.method
    assert isinstance(numbers, MatrixMethod)
    cells: list[tuple[str, Callable[[Stage], object]]] = []
    for slot in sorted(view.slots(), key=lambda slot: (view.order.index(slot.component), slot.end)):
        column = {row: value * sign(slot.component) for (row, other), value in matrices.k.items() if other == slot}
        if column:
            arrows = [
                (Freedom(bar.nodes[row.end], row.component), *_size(view, scene, style, value))
                for row, value in column.items()
            ]
            letter = view.lettering.movement(Freedom(bar.nodes[slot.end], slot.component))
            cells.append(
                (
                    scene.writer.math(equal(letter, whole(1))),
                    partial(_draw_state, _bar_shape(numbers, slot, sign(slot.component)), arrows, False),
                )
            )
    return plate(scene, cells, [scene.writer.say("true_sense")])


def _bar_shape(method: MatrixMethod, moved: Slot, amount: float) -> dict[str, list[tuple[float, ...]]]:
    ((name, bar),) = method.bars.items()
    slots = {action: bar.slot_of(action) for action in bar.member.actions}
    forces = {action: bar.k.get((slot, moved), 0.0) * sense * amount for action, (slot, sense) in slots.items()}
    start, end = (tuple(amount * (moved == Slot(end, axis)) for axis in AXES) for end in (0, 1))
    return {name: traced(Along(bar.member, forces, start, end), AXES[:2], 16, [])}


def inspection_picture(solved: View, scene: Scene) -> Picture:
    if not is_orthogonal(solved):
        raise ModelError("Inspection is for plane frames of level and upright prismatic bars that keep their length.")
    writer, style = scene.writer, Style(solved.model, solved.field, scene.writer.wording.digits)
    EI, L = Letter("EI"), Letter("L")
    order = writer.comma.join(writer.math(each) for each in (4 * EI / L, 2 * EI / L, 6 * EI / L**2, 12 * EI / L**3))

    def annotate(stage: Stage) -> None:
        for name, member in solved.structure.members.items():
            k, s = member.spans["z"].k, member.length
            texts = [writer.math(style.data(value)) for value in (2 * k, k, 3 * k / s, 6 * k / s**2)]
            drawn = scene.members[name]
            middle, level = stage.on(drawn, drawn.length / 2), abs(drawn.axes[0][0]) > 0.5
            for row, text in enumerate(texts):  # two above the axis and two below, as in the paper
                lift = (1.5 - row) * 10.5 + (2 if row < 2 else -2) * level
                stage.write(
                    text, middle + complex(0 if level else 3, lift), 0j if level else 1 + 0j, VALUE.coloured(BLUE)
                )

    return frame_picture(scene, annotate)._replace(notes=[order])
