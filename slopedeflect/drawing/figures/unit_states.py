"""The unit states of the matrix method, for a frame and for one bar, and the sketch for working by inspection."""

import math
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import partial

import sympy

from ...algebra.field import Scalar
from ...analysis.analysis import Analysis
from ...analysis.arithmetic import analyse
from ...bars.along import Along
from ...bars.bending import COEFFICIENTS
from ...bars.matrices import Slot
from ...calculation.style import Style
from ...errors import ModelError
from ...loads.loading import Loading
from ...methods.protocol import Options
from ...model.parts import AXES, Model, Support
from ...model.places import Freedom
from ...results.matrices import matrix_method
from ...typeset.tree import Letter, equal, whole
from ..paper.fonts import VALUE
from ..paper.page import Picture
from ..paper.pens import ACTION, BAR, BLUE, MOVED, SUPPORT
from ..paper.wording import Wording
from ..parts.arrows import GAP, action_at_node, straight_arrow
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import direction_of, draw_axes, draw_bars, name_nodes, slip_point
from ..parts.supports import draw_supports
from ..parts.tracing import traced
from .plates import WHOLE, plate
from .sketch import frame_picture

MOST_STATES = 14

Arrows = list[tuple[Freedom, float, str]]  # where, which way along the global axis, and the label


def _shape(numbers: Analysis, loading: Loading, moved: Freedom | None) -> dict[str, list[tuple[float, ...]]]:
    """The elastic curves of the frame when one unknown, or none, is 1 and the others are held."""
    lines = numbers.method.calculate(loading, {key: float(key == moved) for key in numbers.unknowns})
    held = numbers.with_lines(lines, loading)
    return {name: traced(held.along(name), held.model.axes, 16, []) for name in loading.bars}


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
        if key.slips:
            direction = direction_of(stage, key) * way
            aside = 5j * direction * (key.component == "u")
            straight_arrow(
                stage, ACTION, slip_point(stage, key) + aside - direction * GAP, -direction, direction, text, 20
            )
        else:
            action_at_node(stage, ACTION, key.node, key.component, way, text)
    if loaded:
        draw_loads(stage, stage.model.loads, faint=True)
    name_nodes(stage, {key.node for key, _, _ in arrows} if len(stage.members) > 5 else None, rank=2)
    draw_axes(stage)


def _size(solved: Analysis, scene: Scene, style: Style, value: Scalar) -> tuple[float, str]:
    sign = -1 if solved.field.approx(value) < 0 else 1
    return sign, scene.writer.math(style.result(value * sign))


def unit_states_picture(solved: Analysis, scene: Scene, part: slice = WHOLE) -> Picture:
    solved, writer = solved.by_matrices, scene.writer
    if not 0 < len(solved.letters) <= MOST_STATES:
        raise ModelError(
            f"A plate shows 1 to {MOST_STATES} unit states, and this frame has {len(solved.letters)}. "
            "Take a smaller one."
        )
    style = Style(solved.model, solved.field, writer.wording.digits)
    numbers = solved.sampled.by_matrices
    bare = Loading(numbers.structure, ())

    def arrows(values: Mapping[Freedom, Scalar]) -> Arrows:
        forces = {key: value * solved.unknowns[key].sign for key, value in values.items() if value}
        for key, (image, sign) in solved.linkage.mirror.freedoms.items() if solved.linkage.mirror else ():
            if key in values and key in forces and image != key:  # the restraint is a pair
                forces[key] /= 2
                forces[image] = forces[key] * sign
        return [(key, *_size(solved, scene, style, force)) for key, force in forces.items()]

    held = arrows({key: form.constant for key, form in solved.equations.items()})
    cells: list[tuple[str, Callable[[Stage], object]]] = [
        (writer.say("held"), partial(_draw_state, _shape(numbers, numbers.loading, None), held, True))
    ]
    for i, (key, letter) in enumerate(solved.letters.items(), 1):
        holding = arrows({other: form.coefficient(key) for other, form in solved.equations.items()})
        shape = _shape(numbers, bare, key)
        cells.append(
            (writer.math(equal(Letter("Δ", str(i)), letter, whole(1))), partial(_draw_state, shape, holding, False))
        )
    return plate(scene, cells[part], [writer.say("true_sense")])


def bar_states_picture(model: Model, name: str, wording: Wording) -> Picture:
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
    solved = analyse(alone, True, Options("matrix"))
    matrices, order = matrix_method(solved).bars[name], solved.notation.order
    if not matrices.resisted:
        raise ModelError(f"Bar {name} does not deform, so it has no stiffness coefficients to draw.")
    scene, style = Scene(solved.sampled.loading, wording), Style(alone, solved.field, wording.digits)
    cells: list[tuple[str, Callable[[Stage], object]]] = []
    for slot in sorted(matrices.resisted, key=lambda slot: (order.index(slot.component), slot.end)):
        column = {
            row: value * matrices.sign(row) for (row, other), value in matrices.k.value.entries.items() if other == slot
        }
        arrows = [
            (Freedom(bar.nodes[row.end], row.component), *_size(solved, scene, style, x)) for row, x in column.items()
        ]
        heading = equal(solved.lettering.movement(Freedom(bar.nodes[slot.end], slot.component)), whole(1))
        cells.append(
            (scene.writer.math(heading), partial(_draw_state, _bar_shape(solved.sampled, slot), arrows, False))
        )
    return plate(scene, cells, [scene.writer.say("true_sense")])


def _bar_shape(numbers: Analysis, moved: Slot) -> dict[str, list[tuple[float, ...]]]:
    ((name, bar),) = matrix_method(numbers).bars.items()
    slots = {action: bar.slot_of(action) for action in bar.member.actions}
    forces = {action: bar.k.value.entries.get((slot, moved), 0.0) * sense for action, (slot, sense) in slots.items()}
    start, end = (tuple(bar.sign(moved) * float(moved == Slot(end, axis)) for axis in AXES) for end in (0, 1))
    return {name: traced(Along(numbers.loading.bars[name], forces, start, end), AXES[:2], 16, [])}


def inspection_picture(solved: Analysis, scene: Scene) -> Picture:
    if not solved.structure.is_orthogonal:
        raise ModelError("Inspection is for plane frames of level and upright prismatic bars that keep their length.")
    writer, style = scene.writer, Style(solved.model, solved.field, scene.writer.wording.digits)
    order = writer.comma.join(writer.math(solved.pen.general.stiffness(each, "2EI/L")) for each in COEFFICIENTS)

    def annotate(stage: Stage) -> None:
        for name, member in solved.structure.members.items():
            texts = [writer.math(style.data(member.bending["z"].derived(each).value)) for each in COEFFICIENTS]
            drawn = scene.members[name]
            middle, level = stage.on(drawn, drawn.length / 2), abs(drawn.axes[0][0]) > 0.5
            for row, text in enumerate(texts):  # two above the axis and two below, as in the paper
                lift = (1.5 - row) * 10.5 + (2 if row < 2 else -2) * level
                stage.write(
                    text, middle + complex(0 if level else 3, lift), 0j if level else 1 + 0j, VALUE.coloured(BLUE)
                )

    return frame_picture(scene, annotate)._replace(notes=[order])
