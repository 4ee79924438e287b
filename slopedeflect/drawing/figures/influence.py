"""An influence line: the released structure as it deflects, the line along the path, and a train on it."""

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

import numpy as np

from ...analysis.muller_breslau import movement
from ...analysis.places import Leg, Place
from ...bars.member import Member
from ...loads.kinds import Dislocation, Settlement
from ...model.parts import Train
from ...results.measures import Measures
from ...results.moving import Moving
from ..paper.fonts import NAME, NOTE, VALUE
from ..paper.geometry import DOWN, UP
from ..paper.mathtext import literal
from ..paper.page import Picture
from ..paper.pens import AREA, BAR, BLUE, DIAGRAM, GUIDE, HINGE, IMPOSED, LOAD, MOVED, NEGATIVE_AREA, RED, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import arrow, hinge
from ..paper.sheet import Sheet
from ..parts.arrows import action_at_node
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_bars, draw_joints, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import steps_for

TALLEST = 42.0  # ordinate, in points
WIDTH = 400.0  # of the path, in points
MOST_LABELLED = 8  # bars


def measured(scene: Scene, measures: Measures, value: float, kind: str) -> str:
    """A number, with the symbols that it is a multiple of."""
    return scene.writer.math(measures.math(value, kind, scene.writer.wording.digits))


def stacked(sheets: Sequence[Sheet], gap: float = 12.0) -> Sheet:
    """One below another, with their origins in line."""
    whole, bottom = Sheet(sheets[0].scale), 0.0
    for sheet in sheets:
        box = sheet.settle().bounds()
        whole.paste(sheet, 1j * (bottom - box.top))
        bottom -= box.height + gap
    return whole


def train_row(
    scene: Scene, legs: Sequence[Leg], train: Train, axles: Sequence[float], text: str, scale: float
) -> Sheet:
    """The path laid straight, with the axles that stand on it or near it."""
    sheet, length = _path(scene, legs, scale), legs[-1].start + legs[-1].length
    for force, at in zip(train.axles, axles):
        is_on = -1e-9 < at / length < 1 + 1e-9
        if -0.1 < at / length < 1.1:
            arrow(sheet, LOAD if is_on else LOAD.faint(), at * scale + 16j, at * scale + 1j)
            spots = [Spot(at * scale + 16j, UP)]
            sheet.label(scene.writer.given(force), spots, NOTE.coloured(RED), optional=True, swing=40)
    sheet.write(text, length * scale / 2 - 15j, DOWN, VALUE)
    return sheet


def _path(scene: Scene, legs: Sequence[Leg], scale: float) -> Sheet:
    sheet = Sheet(scale)
    nodes = {leg.start: scene.members[leg.bar].nodes[leg.backwards] for leg in legs}
    nodes[legs[-1].start + legs[-1].length] = scene.members[legs[-1].bar].nodes[not legs[-1].backwards]
    sheet.draw(BAR._replace(width=1.0), (0j, max(nodes) * scale))
    for at, node in nodes.items():
        sheet.draw(SUPPORT, (at * scale - 2.5j, at * scale + 2.5j))
        spots = [Spot(at * scale + 2.5 * way, way) for way in (DOWN, UP, DOWN - 1, DOWN + 1)]
        sheet.label(literal(node), spots, NAME, rank=0, optional=len(legs) > MOST_LABELLED)
    return sheet


def _shape(moving: Moving, member: Member, steps: int) -> Iterator[list[tuple[float, complex]]]:
    """Each stretch of a bar, as distances with their movements."""
    state, cause = moving.line.state, moving.effect.cause
    for across, up in zip(*(movement(state, cause, member.name, axis) for axis in "xy")):
        low, high, start = map(float, up[:3])
        places = np.linspace(low, high, 2 + math.ceil(steps * (high - low) / float(member.length))).tolist()
        yield [(at, complex(*(float(x.curve.at(state.field, at - start)) for x in (across, up)))) for at in places]


def _draw_released(moving: Moving, stage: Stage) -> None:
    cause, steps = moving.effect.cause, steps_for(len(stage.members))
    shapes = {member: list(_shape(moving, member, steps)) for member in stage.members}
    largest = max(abs(move) for shape in shapes.values() for stretch in shape for _, move in stretch)
    factor = min(26.0, 0.3 * stage.bar_length) / largest if largest > moving.line.noise else 0.0
    draw_bars(stage, BAR.faint()._replace(width=1.0), sections=False)
    draw_joints(stage)
    draw_supports(stage, SUPPORT.faint())
    for member, shape in shapes.items():
        curves = [[stage.on(member, at) + move * factor for at, move in stretch] for stretch in shape]
        for curve in curves:
            stage.draw(MOVED, curve)
        if isinstance(cause, Dislocation) and cause.bar == member.name:
            at = float(member.field.of(cause.at))
            i = min(range(len(shape) - 1), key=lambda i: abs(shape[i][-1][0] - at))
            _draw_cut(stage, member, cause.force, curves[i][-1], curves[i + 1][0])
    if isinstance(cause, Settlement):
        ((component, amount),) = cause.components.items()
        action_at_node(stage, IMPOSED, cause.node, component, float(amount), "1")
    elif cause.is_force:
        draw_loads(stage, [cause])
    name_nodes(stage)


def _draw_cut(stage: Stage, member: Member, force: str, before: complex, beyond: complex) -> None:
    """A hinge, or two faces that have moved apart."""
    if force == "M":
        hinge(stage, before, 1.2, HINGE._replace(colour=RED))
    else:
        stage.draw(GUIDE._replace(colour=RED, width=0.8), (before, beyond))
        for face in (before, beyond):
            stage.draw(LOAD, (face + way * 3j * stage.scene.along(member) for way in (-1, 1)))
    text = stage.writer.say("kink") if force == "M" else "1"
    ways = (UP, DOWN) if force != "V" else (1, -1)
    stage.label(text, [Spot((before + beyond) / 2 + 4 * way, way) for way in ways], VALUE.coloured(RED), rank=0.5)


def _line(moving: Moving, scene: Scene, scale: float, load_at: float | None) -> Sheet:
    sheet, curve = _path(scene, moving.legs, scale), moving.curve
    largest, length = max(abs(value) for _, value in moving.extremes), float(curve.breaks[-1])
    height, labelled = TALLEST / (largest or 1), set[tuple[int, int]]()

    def point(at: float, value: float) -> complex:
        return complex(at * scale, value * height)

    def between(low: float, high: float) -> list[tuple[float, float]]:
        """A break comes twice, so that a jump is upright."""
        ends = [low, *(x for x in curve.breaks.tolist() if low < x < high), high]
        runs = (
            np.linspace(a + 1e-9 * length, b - 1e-9 * length, 3 + int(120 * (b - a) / length))
            for a, b in pairwise(ends)
        )
        places = np.concatenate(list(runs))
        return list(zip(places.tolist(), curve.at(places).tolist()))

    def label(at: float, value: float, optional: bool) -> None:
        place = round(at * scale / 8), round(value * height / 4)
        if abs(value) > 1e-6 * largest and place not in labelled and moving.has_numbers:
            labelled.add(place)
            sheet.draw(GUIDE, (point(at, 0), point(at, value)))
            text = measured(scene, moving.measures, value, "ordinate")
            spots = [Spot(point(at, value), UP if value > 0 else DOWN)]
            sheet.label(text, spots, VALUE.coloured(BLUE), rank=1 + optional, optional=optional, swing=60)

    sheet.draw(DIAGRAM, (0j, *(point(*each) for each in between(0, length)), point(length, 0)))
    for each in moving.extremes:
        label(*each, optional=False)
    for low, high, area in moving.lobes:
        outline = between(low, high)
        sheet.draw(AREA if area > 0 else NEGATIVE_AREA, (point(low, 0), *(point(*x) for x in outline), point(high, 0)))
        peak = curve.between(low, high).extreme(1 if area > 0 else -1)
        label(*peak, optional=True)
        if moving.has_numbers and len(moving.legs) <= MOST_LABELLED:
            centre = sum(at * value for at, value in outline) / sum(value for _, value in outline)
            text = f"{scene.writer.letter('A')} = {measured(scene, moving.measures, area, 'area')}"
            sheet.label(
                text, [Spot(point(centre, 0), DOWN if area > 0 else UP)], NOTE, rank=1.5, optional=True, swing=40
            )
    for leg in moving.legs if len(moving.legs) <= MOST_LABELLED else ():
        for at in (leg.start, leg.start + leg.length):
            label(at, float(curve.at(np.array([at + (1e-9 if at == leg.start else -1e-9) * length]))[0]), optional=True)
    if load_at is not None:
        value = moving.line.cleaned(curve.at(np.array([load_at]))[0])
        tail = complex(load_at * scale, TALLEST + 28)
        sheet.draw(GUIDE._replace(colour=RED, width=1.2), (point(load_at, 0), point(load_at, value)))
        arrow(sheet, LOAD, tail, tail - 16j)
        text = f"{scene.writer.math(moving.letter)} = {measured(scene, moving.measures, value, 'ordinate')}"
        sheet.write(text, tail - 8j + 4 * (way := -1 if load_at > length / 2 else 1), way, VALUE.coloured(RED))
    return sheet


def influence_picture(moving: Moving, scene: Scene, load_at: float | None = None) -> Picture:
    """`load_at` is a distance along the path, at which the unit force is drawn."""
    writer, length, letter = scene.writer, float(moving.curve.breaks[-1]), scene.writer.math(moving.letter)
    is_in_line = scene.is_beam and abs(scene.box.width - length) < 1e-6 * length

    def draw(scale: float) -> Sheet:
        stage = Stage(scene, scale if is_in_line else min(scene.scale, scale * length / max(scene.box.width, 1e-9)))
        _draw_released(moving, stage)
        shape = Sheet(scale)
        shape.paste(stage, scale * length / 2 - scene.box.centre.real * stage.scale)
        rows = [shape, _line(moving, scene, scale, load_at)]
        for side, placing in zip(("least", "greatest"), moving.placings):
            if moving.train and placing.axles:
                value = f"{letter} = {measured(scene, moving.measures, placing.value, 'train')}"
                rows.append(
                    train_row(scene, moving.legs, moving.train, placing.axles, writer.say(side, value=value), scale)
                )
        return stacked(rows)

    notes = [writer.say("released_above"), writer.say("areas", A=writer.letter("A")) if moving.has_numbers else ""]
    if isinstance(place := moving.effect.where, Place):
        notes.insert(0, "S: " + writer.say("section", at=writer.given(place.at, "length"), bar=literal(place.bar)))
    notes = notes if moving.lobes else [writer.say("zero", quantity=letter)]
    notes += (
        []
        if moving.has_numbers
        else [writer.say("assumed_values", symbols=writer.comma.join(map(writer.given, moving.measures.missing)))]
    )
    scale = min(WIDTH, 130.0 * (len(moving.legs) + 1)) / length
    return Picture(draw, complex(length, 0), scale, writer.heading("influence", quantity=letter), notes)
