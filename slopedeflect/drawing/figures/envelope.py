"""Envelopes drawn out from the bars, with the patterns or the placings of a train that govern them."""

from collections.abc import Callable, Mapping, Sequence
from typing import NamedTuple

import numpy as np

from ...analysis.patterns import Worst
from ...analysis.places import Place, on_piece, pieces_of
from ...bars.member import Member
from ...calculation.units import kind_of
from ...model.places import Freedom
from ...results.crossing import Crossing
from ...results.envelope import Combined
from ..paper.fonts import NOTE, VALUE
from ..paper.geometry import DOWN, facing, upper_side
from ..paper.mathtext import literal
from ..paper.page import PAGE, Picture
from ..paper.pens import AREA, BAR, BLUE, DIAGRAM, LOAD, RED, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import circle
from ..paper.sheet import Sheet, in_rows
from ..parts.callouts import MOST_FULLY_LABELLED
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_bars, draw_joints, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import steps_for
from .diagram import HEADINGS
from .influence import WIDTH, measured, stacked, train_row
from .sketch import frame_picture

TALLEST = 52.0  # ordinate, in points
SKETCH = complex(92, 48)
MOST_SKETCHES = 16


class _Peak(NamedTuple):
    bar: str
    at: float
    value: float
    text: str


def _draw(
    stage: Stage, force: str, outlines: Mapping[str, Sequence[tuple[float, ...]]], peaks: Sequence[_Peak]
) -> None:
    """An outline has each distance with the least and the greatest value there."""
    scene, largest = stage.scene, max(abs(x) for outline in outlines.values() for _, *pair in outline for x in pair)
    height = min(TALLEST, (0.45 if scene.is_beam else 0.27) * stage.bar_length) / (largest or 1)

    def side(member: Member) -> complex:
        across = scene.camera.direction(member.axes[1])
        return -across if force == "M" else facing(across, upper_side(scene.along(member)))

    for name, outline in outlines.items():
        member = scene.members[name]
        low, high = ([stage.on(member, x[0]) + side(member) * height * x[i] for x in outline] for i in (1, 2))
        stage.draw(AREA, (*low, *high[::-1]))
        for pen, curve in ((DIAGRAM._replace(name="least", dashes=(4, 1.5)), low), (DIAGRAM, high)):
            stage.draw(pen, (stage.at(member.nodes[0]), *curve, stage.at(member.nodes[1])))
    draw_bars(stage, BAR._replace(width=1.3), sections=False)
    draw_joints(stage)
    draw_supports(stage, SUPPORT.faint())
    written: list[tuple[str, complex]] = []
    for bar, at, value, text in sorted(peaks, key=lambda peak: -abs(peak.value)):
        piece, distance = on_piece(scene.structure, Place(bar, scene.structure.field.expr(at)))
        member = scene.members[piece]
        tip, way = stage.on(member, distance) + side(member) * height * value, side(member) * np.sign(value)
        if not any(text == other and abs(tip - place) < 14 for other, place in written):
            optional = bool(written) and (stage.crowded or len(outlines) > MOST_FULLY_LABELLED)
            stage.label(text, [Spot(tip, complex(way))], VALUE.coloured(BLUE), optional=optional, swing=70)
            written.append((text, tip))
    name_nodes(stage, rank=2)


def _notes(scene: Scene, force: str, has_units: bool) -> list[str]:
    writer, letter = scene.writer, scene.writer.letter(force)
    subject = (writer.in_unit(letter, kind_of(force)) if has_units else "") or letter
    side = {"M": ", " + writer.say("tension_side"), "N": ", " + writer.say("tension_positive")}.get(force, "")
    return [subject + side, writer.say("two_sides")]


def _sketch(combined: Combined, scene: Scene, worst: Worst, caption: str) -> Sheet:
    """The frame, with a band on each bar, and a dot on each node, whose load takes the greater of two factors."""
    scale = 1 / max(scene.box.width / SKETCH.real, scene.box.height / SKETCH.imag)
    stage, patterns = Stage(scene, scale), combined.patterns
    draw_bars(stage, BAR._replace(width=1.2), sections=False)
    draw_supports(stage, SUPPORT.faint())
    pairs = patterns.factors[patterns.names.index(worst.combination)]
    for part, pair, factor in zip(patterns.parts, pairs, worst.factors):
        if pair[0] == pair[1] or factor != max(pair):
            continue
        layer = patterns.patterned.index(part.case)
        pen = LOAD.thin(0.4).filled(RED if layer % 2 == 0 else "white")
        if part.is_node:
            circle(stage, pen, stage.at(part.place) + 4.5j * layer, 2.2)
        for member in () if part.is_node else (scene.members[x.bar] for x in pieces_of(scene.model, part.place)):
            side, along = scene.outside(member), scene.along(member)
            first, second = stage.at(member.nodes[0]) + along, stage.at(member.nodes[1]) - along
            near, far = side * (1.5 + 4 * layer), side * (4.5 + 4 * layer)
            stage.draw(pen, (first + near, second + near, second + far, first + far))
    box = stage.bounds()
    stage.write(caption, complex(box.centre.real, box.bottom - 2), DOWN, NOTE)
    return stage


def _with_below(picture: Picture, scene: Scene, rest: Callable[[float, float], Sequence[Sheet]]) -> Picture:
    """Larger than a plain diagram, with the rest centred under it. That is given the scale and the diagram's width."""

    def draw(scale: float) -> Sheet:
        sheet, centred = picture.draw(scale).settle(), []
        for each in rest(scale, sheet.bounds().width):
            centred.append(Sheet(scale))
            centred[-1].paste(each, sheet.bounds().centre.real - each.settle().bounds().centre.real)
        return stacked([sheet, *centred])

    scale = min(WIDTH / scene.box.width, 1.8 * scene.scale) if scene.is_beam else 1.2 * scene.scale
    return picture._replace(draw=draw, scale=scale)


def envelope_picture(combined: Combined, scene: Scene, what: str) -> Picture:
    """Of "M", "V", "N" or the "reactions". Each value has the number of its pattern."""
    writer, patterns, measures, governing = scene.writer, combined.patterns, combined.measures, dict[str, Worst]()

    def text(worst: Worst, kind: str) -> str:
        governing.setdefault(combined.pattern(worst), worst)
        return f"{measured(scene, measures, worst.value, kind)} ({list(governing).index(combined.pattern(worst)) + 1})"

    if what == "reactions":
        picture = _reactions(combined, scene, text)
    else:
        worsts = ((bar, combined.of_bars[bar, what, sign], sign) for bar in combined.bars for sign in (-1, 1))
        peaks = [_Peak(bar, x.at, x.value, text(x, kind_of(what))) for bar, x, sign in worsts if sign * x.value > 0]
        outlines = {bar: patterns.outline(bar, what, steps_for(len(scene.members))) for bar in scene.members}
        heading = writer.heading("envelope", quantity=writer.say(HEADINGS[what]).lower())
        notes = _notes(scene, what, measures.factor(kind_of(what)) == 1)
        notes = notes if peaks else [writer.say("zero", quantity=writer.letter(what))]
        picture = scene.picture(lambda stage: _draw(stage, what, outlines, peaks), heading, notes)

    def sketches(_: float, width: float) -> list[Sheet]:
        shown = list(governing.values())[:MOST_SKETCHES]
        every = [_sketch(combined, scene, x, f"({i}) {literal(x.combination)}") for i, x in enumerate(shown, 1)]
        return [in_rows(every, min(max(width, 340), PAGE.real - 10), 14)] if every else []

    cases = [literal(case) for case in patterns.patterned if governing]
    marks = [writer.say("open_mark" if i % 2 else "full_mark", case=case) for i, case in enumerate(cases)]
    bands = writer.say("bands", cases=writer.comma.join(marks if cases[1:] else cases)) if cases else ""
    return _with_below(picture._replace(notes=[*picture.notes, bands]), scene, sketches)


def _reactions(combined: Combined, scene: Scene, text: Callable[[Worst, str], str]) -> Picture:
    writer, structure, labels = scene.writer, scene.structure, dict[Freedom, str]()
    for key in structure.held:
        pair, kind = [combined.reactions[key, sign] for sign in (-1, 1)], "moment" if key.turns else "force"
        if any(each.value for each in pair):
            labels[key] = f"{writer.math(structure.lettering.reaction(key))}: {' … '.join(text(x, kind) for x in pair)}"

    def draw(stage: Stage) -> None:
        for key, label in labels.items():
            spots = [Spot(stage.at(key.node) + DOWN * drop, DOWN) for drop in (18, 30, 42)]
            stage.label(label, spots, NOTE.coloured(BLUE), swing=20)

    sense = writer.say("clockwise" if structure.turn < 0 else "counter_clockwise", quantity=writer.say("moments"))
    return frame_picture(scene, draw, writer.heading("reactions"))._replace(
        notes=[sense] * any(x.turns for x in labels)
    )


def crossing_picture(crossing: Crossing, scene: Scene) -> Picture:
    writer, measures, steps = scene.writer, crossing.measures, steps_for(len(scene.members))
    outlines, peaks = dict[str, list[tuple[float, ...]]](), list[_Peak]()
    for bar, pair in crossing.of_bars.items():
        own = (x for x in map(crossing.cleaned, pair) if x.value)
        peaks += [_Peak(bar, x.at, x.value, measured(scene, measures, x.value, "moment")) for x in own]
    for bar, moments in crossing.moments.items():
        places = np.union1d(np.linspace(0, moments.length, 2 * steps + 1), [x.at for x in moments.extremes()])
        outlines[bar] = [(low.at, low.value, high.value) for low, high in moments.at(places)]

    def trains(scale: float, _: float) -> list[Sheet]:
        rows, length = [], crossing.legs[-1].start + crossing.legs[-1].length
        for side, (bar, x) in zip(("least", "greatest"), map(crossing.absolute, (0, 1))):
            value = f"{writer.letter('M')} = {measured(scene, measures, x.value, 'moment')}"
            where = writer.say("section", at=measured(scene, measures, x.at, "length"), bar=literal(bar))
            text, size = f"{writer.say(side, value=value)}{writer.comma}{where}", min(scale, WIDTH / length)
            rows += [train_row(scene, crossing.legs, crossing.train, x.axles, text, size)] if x.axles else []
        return rows

    heading = writer.heading("envelope", quantity=writer.say("moment").lower())
    notes = _notes(scene, "M", measures.factor("moment") == 1)
    return _with_below(scene.picture(lambda stage: _draw(stage, "M", outlines, peaks), heading, notes), scene, trains)
