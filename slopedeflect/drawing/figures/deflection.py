"""The deflected shape: the true elastic curve, magnified, over the frame in grey."""

import math
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from ...analysis.analysis import Analysis
from ...bars.member import Member
from ...model.parts import AXES, RIGID
from ...model.places import Freedom
from ...model.samples import unsampled
from ...results.points import outline_of, zeros_of
from ..paper.fonts import VALUE
from ..paper.geometry import facing, unit
from ..paper.page import Picture
from ..paper.pens import BAR, BLUE, CONTRAFLEXURE, GUIDE, HINGE, MOVED, SUPPORT
from ..paper.placement import Spot
from ..paper.shapes import circle, hinge
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, hinge_offset, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import steps_for, traced
from ..parts.values import Value, Values, value_along, value_of

MOST_MARKED_BARS = 40
MOST_VALUES = 6


class _Callout(NamedTuple):
    member: Member
    at: float
    axis: str
    node: str  # empty within a bar
    value: Value

    @property
    def place(self) -> tuple[str, float]:
        return self.member.name, self.at


def deflection_picture(solved: Analysis, scene: Scene) -> Picture:
    shape, writer = _Shape(solved, scene), scene.writer
    callouts = shape.callouts()
    values = Values(solved, writer, [callout.value for callout in callouts])
    unit_text = f" {writer.unit('translation')}".rstrip()
    texts: dict[tuple[str, float], list[str]] = {}  # the movements of one point make one label
    for callout, text in sorted(zip(callouts, values.texts), key=lambda pair: pair[0].axis):
        letter = writer.letter("uvw"[AXES.index(callout.axis)], callout.node)
        texts.setdefault(callout.place, []).extend([f"{letter} = {text}{unit_text * values.in_numbers}"] * bool(text))
    labels = [
        (callout, writer.comma.join(texts.pop(callout.place))) for callout in callouts if texts.get(callout.place)
    ]
    if not shape.largest:
        notes = [writer.say("no_movement")]
    elif unsampled(scene.model):
        notes = [writer.say("exaggerated"), values.note]
    else:
        magnified = writer.say("magnified", factor=writer.number(shape.factor, 2))
        notes = [f"{magnified} {writer.samples(scene.model.roles)}".rstrip()]
    notes.append(f"• {writer.say('contraflexure')}" if any(shape.zeros.values()) else "")
    picture = scene.picture(lambda stage: shape.draw(stage, labels), writer.heading("deflection"), notes)
    if writer.wording.compact and scene.is_beam:  # it has few labels, and is to stand beside their table
        return picture._replace(scale=min(picture.scale, max(56 / scene.usual_length, 200 / scene.box.width)))
    return picture


def deflected_bars(solved: Analysis, scene: Scene) -> list[list[tuple[float, float]]]:
    """Points on each bar's magnified curve, in the model's own coordinates."""
    shape, stage = _Shape(solved, scene), Stage(scene, 1.0)
    curves = ([shape.moved(stage, member, x) for x in shape.curves[name]] for name, member in scene.members.items())
    return [[(point.real, point.imag) for point in curve] for curve in curves if shape.largest]


def round_factor(most: float) -> float:
    """The largest round number up to `most`."""
    power = 10.0 ** math.floor(math.log10(most))
    return max(step for step in (1, 1.5, 2, 2.5, 3, 4, 5, 6, 8) if step == 1 or step * power <= most) * power


class _Shape:
    def __init__(self, solved: Analysis, scene: Scene) -> None:
        self.solved, self.scene, self.analysis = solved, scene, solved.sampled
        self.few = len(scene.members) <= MOST_MARKED_BARS
        self.zeros = {name: self._contraflexure(member) if self.few else [] for name, member in scene.members.items()}
        steps = steps_for(len(scene.members))
        self.curves = {n: traced(self.analysis.along(n), scene.model.axes, steps, self.zeros[n]) for n in scene.members}
        self.largest = max(math.hypot(*point[1:]) for curve in self.curves.values() for point in curve)
        if self.largest < 1e-13 * scene.longest:
            self.largest = 0.0
        # Neither the whole frame nor any one bar may be thrown far out of shape.
        size = max(scene.box.width, scene.box.height, scene.longest)
        local = max(math.dist(point[1:], curve[0][1:]) for curve in self.curves.values() for point in curve)
        self.factor = (
            round_factor(1 / max(self.largest / (0.11 * size), local / (0.2 * scene.usual_length)))
            if self.largest
            else 1.0
        )

    def _contraflexure(self, member: Member) -> list[float]:
        """Where the curvature changes sign: with M, unless heat bends the bar too."""
        if (warm := self.scene.loaded[member.name].curvatures_in("z")) and not member.space:
            noise = 1e-9 * max(abs(line.value) for _, line in warm)
            bent = [x for x in traced(self.analysis.along(member.name), ["curvature"], 400) if abs(x[1]) > noise]
            return [
                a + (b - a) * first / (first - last) for (a, first), (b, last) in pairwise(bent) if first * last < 0
            ]
        if member.bar.EIz is RIGID or self.scene.loaded[member.name].is_curved:
            return []
        moments = ("My", "Mz") if member.space else ("M",)
        zeros = [mark.at for each in moments for mark in zeros_of(self.analysis, member.name, each)]
        if not (member.space and zeros):
            return zeros
        curve = traced(self.analysis.along(member.name), moments, 8, zeros)  # in space both must vanish
        sizes = [(at, math.hypot(*both)) for at, *both in curve]
        largest = max(size for _, size in sizes)
        return [zero for zero in zeros if min(sizes, key=lambda each: abs(each[0] - zero))[1] < 1e-6 * largest]

    def callouts(self) -> list[_Callout]:
        """The largest movements of nodes and of points within bars, each value once."""
        found: dict[tuple[str, float], _Callout] = {}
        for callout in (*self._at_nodes(), *self._within_bars()) if self.largest else ():
            share = abs(callout.value.number) / self.largest
            if share > 0.12:
                found.setdefault((callout.axis, round(callout.value.number / self.largest, 2)), callout)
        return sorted(found.values(), key=lambda each: -abs(each.value.number))[: MOST_VALUES if self.few else 1]

    def _at_nodes(self) -> Iterator[_Callout]:
        found = []
        for node, ((member, end), *_) in self.scene.structure.ends.items():
            for axis in self.scene.model.axes:
                value = value_of(self.solved, partial(Analysis.movement, freedom=Freedom(node, axis)))
                found.append(_Callout(member, end * float(member.length), axis, node, value))
        yield from sorted(found, key=lambda each: -round(abs(each.value.number) / self.largest, 9))

    def _within_bars(self) -> Iterator[_Callout]:
        """Where a bar bends along a global axis, the peak that lies beyond both of its ends."""
        for name, member in self.scene.members.items() if self.few else ():
            for quantity, across in zip("vw", member.across.values()):
                axis, part = max(zip(AXES, across), key=lambda each: abs(each[1]))
                marks = outline_of(self.analysis, name, quantity) if abs(part) > 1 - 1e-9 else []
                peak = max(marks, key=lambda mark: abs(mark.value), default=None)
                if peak and abs(peak.value) > 1.25 * max(abs(marks[0].value), abs(marks[-1].value)):
                    value = value_along(self.solved, name, quantity, peak)
                    yield _Callout(
                        member,
                        peak.at,
                        axis,
                        "",
                        value.times(float(part) * self.solved.notation.sign(axis, member.space)),
                    )

    def moved(self, stage: Stage, member: Member, point: tuple[float, ...]) -> complex:
        return stage.on(member, point[0]) + stage.camera(point[1:]) * self.factor * stage.scale

    def _near(self, stage: Stage, member: Member, at: float) -> complex:
        return self.moved(stage, member, min(self.curves[member.name], key=lambda point: abs(point[0] - at)))

    def _support_shifts(self, stage: Stage) -> dict[str, tuple[complex, complex]]:
        """How far each supported node moves on paper, and how a clamp there turns."""
        state, shifts = self.analysis.state, {}
        for node in stage.model.supports:
            moved = stage.camera([state.movement(Freedom(node, axis)) for axis in stage.model.axes])
            is_clamp = "rz" in stage.model.supports[node].fixed and not stage.model.space
            slope = float(state.movement(Freedom(node, "rz"))) * self.factor * is_clamp
            shifts[node] = moved * self.factor * stage.scale, unit(complex(1, slope))
        return shifts

    def draw(self, stage: Stage, labels: list[tuple[_Callout, str]]) -> None:
        draw_bars(stage, BAR.faint()._replace(width=1.0), sections=False)
        draw_supports(stage, SUPPORT.faint(), shifts=self._support_shifts(stage))
        for member in stage.members:
            curve = [self.moved(stage, member, point) for point in self.curves[member.name]]
            stage.draw(MOVED._replace(width=MOVED.width * max(stage.size, 0.5)), curve)
            for at in self.zeros[member.name]:
                circle(stage, CONTRAFLEXURE, self._near(stage, member, at), 1.8 * stage.size)
            for end, (tip, following) in enumerate((curve[:2], curve[:-3:-1])):
                if member.nodes[end] in member.bar.hinges:
                    centre = tip + unit(following - tip) * hinge_offset(stage, member, end)
                    hinge(stage, centre, stage.size, HINGE._replace(colour=BLUE))
        for callout, text in labels[: 1 if stage.crowded else None]:
            point, member = self._near(stage, callout.member, callout.at), callout.member
            way = facing(stage.camera.axis(callout.axis), point - stage.on(member, callout.at))
            stage.draw(GUIDE._replace(colour=BLUE), (stage.on(member, callout.at), point))
            spots = [Spot(point, way), *(stage.spots_round(callout.node, point) if callout.node else ())]
            stage.label(text, spots, VALUE.coloured(BLUE), rank=0.5)
        if self.few:
            name_nodes(stage)
        draw_axes(stage)
