"""Diagrams of M, V, N and T, drawn out from the bars."""

import math
from collections.abc import Iterator
from itertools import groupby, pairwise

from ...analysis.analysis import Analysis
from ...bars.member import Member
from ...calculation.units import kind_of
from ...results.points import outline_of
from ..paper.fonts import VALUE
from ..paper.geometry import facing, inner, unit, upper_side
from ..paper.page import Picture, captioned
from ..paper.pens import AREA, BAR, BLUE, DIAGRAM, NEGATIVE_AREA, SUPPORT
from ..paper.placement import Spot
from ..paper.sheet import Sheet, in_rows
from ..parts.bar_forces import draw_bar_force
from ..parts.callouts import MOST_FULLY_LABELLED, Callout, choose_callouts
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, draw_joints, name_nodes
from ..parts.supports import draw_supports
from ..parts.tracing import steps_for, traced
from ..parts.values import Value, Values, value_along

HEADINGS = {"M": "moment", "V": "shear", "N": "axial", "T": "torsion"}
TALLEST = 38.0  # ordinate, in points


def diagram_picture(solved: Analysis, scene: Scene, quantity: str, flip: bool = False) -> Picture:
    """In space, "M" and "V" give a panel for each plane."""
    writer, letter = scene.writer, quantity[0]
    names = [quantity + axis for axis in "yz"] if scene.model.space and quantity in ("M", "V") else [quantity]
    every = [_Diagram(solved, scene, name, flip) for name in names]
    diagrams = [diagram for diagram in every if diagram.largest] or every[:1]
    callouts = [(diagram, callout) for diagram in diagrams for callout in diagram.callouts]
    values = Values(solved, writer, [diagram.value(callout) for diagram, callout in callouts])
    largest = max(diagram.largest for diagram in diagrams)

    def panel(diagram: _Diagram) -> Picture:
        texts = [text for (owner, _), text in zip(callouts, values.texts) if owner is diagram]
        return scene.picture(lambda stage: diagram.draw(stage, largest, texts, diagram is diagrams[0]))

    panels = [panel(diagram) for diagram in diagrams]
    picture = panels[0]._replace(heading=writer.heading(HEADINGS[letter]), notes=_notes(scene, every, values))
    if len(panels) == 1:
        return picture

    extent = picture.extent
    stacked = extent.real > extent.imag

    def both(scale: float) -> Sheet:
        sheets = [captioned(panel.draw(scale), diagram.symbol) for panel, diagram in zip(panels, diagrams)]
        return in_rows(sheets, 0 if stacked else math.inf)

    return picture._replace(
        draw=both, scale=0.85 * picture.scale, extent=extent + (1j * extent.imag if stacked else extent.real)
    )


class _Diagram:
    def __init__(self, solved: Analysis, scene: Scene, quantity: str, flip: bool) -> None:
        self.solved, self.scene, self.quantity, self.flip = solved, scene, quantity, flip
        self.symbol, self.is_moment = (
            scene.writer.letter(quantity[0], quantity[1:] + "′" * len(quantity[1:])),
            quantity[0] == "M",
        )
        analysis, steps = solved.sampled, steps_for(len(scene.members))
        outlines = {name: outline_of(analysis, name, quantity) for name in scene.members}
        self.outlines = {name: marks for name, marks in outlines.items() if any(mark.value for mark in marks)}
        self.largest = max(abs(mark.value) for marks in outlines.values() for mark in marks)
        self.curves = {
            name: traced(analysis.along(name), [quantity], steps, (m.at for m in marks if m.kind == "root"))
            for name, marks in self.outlines.items()
        }
        if solved.loading.is_truss:
            self.callouts = [Callout(scene.members[name], marks[0], 0.0, 0) for name, marks in self.outlines.items()]
        else:
            self.callouts = choose_callouts(scene.loaded, self.outlines, self._side, self.is_moment)

    def value(self, callout: Callout) -> Value:
        """A moment has no sign, as its side tells what it does."""
        value = value_along(self.solved, callout.member.name, self.quantity, callout.mark)
        return value.size if self.is_moment else value

    def _side(self, member: Member) -> complex:
        """Where a positive value is drawn, on paper."""
        camera, upper = self.scene.camera, upper_side(self.scene.along(member))
        if self.quantity in ("N", "T", "V"):
            axes = member.axes[1:] if member.space else member.axes[1:2]
            return facing(max(map(camera.direction, axes), key=lambda way: abs(inner(way, upper))), upper)
        across = camera.direction(member.axes[2 if self.quantity in ("My", "Vz") else 1])
        return -across if self.is_moment and not self.flip else across

    def draw(self, stage: Stage, largest: float, texts: list[str], with_axes: bool) -> None:
        share = 0.3 if self.is_moment else 0.12 if stage.model.space else 0.18
        height = min(TALLEST, share * stage.bar_length * (1.3 if len(stage.members) < 8 else 1)) / (largest or 1)
        is_truss = self.solved.loading.is_truss
        for name, curve in {}.items() if is_truss else self.curves.items():
            member = self.scene.members[name]
            side = self._side(member) * height
            tips = [stage.on(member, at) + side * value for at, value in curve]
            pen = DIAGRAM._replace(width=DIAGRAM.width * max(stage.size, 0.5))
            stage.draw(pen, (stage.at(member.nodes[0]), *tips, stage.at(member.nodes[1])))
            for positive, part in _by_sign(curve):
                corners = [
                    stage.on(member, at) + side * value for at, value in ((part[0][0], 0), *part, (part[-1][0], 0))
                ]
                stage.draw(AREA if positive or self.is_moment else NEGATIVE_AREA, corners)
        draw_bars(stage, BAR._replace(width=1.3), sections=False)
        draw_joints(stage)
        draw_supports(stage, SUPPORT.faint())
        for callout, text in zip(self.callouts, texts) if is_truss else ():
            draw_bar_force(stage, callout.member, callout.mark.value, text)
        self._label_all(stage, height, [] if is_truss else texts)
        if len(stage.members) <= MOST_FULLY_LABELLED:
            name_nodes(stage, rank=2)
        if with_axes:
            draw_axes(stage)

    def _label_all(self, stage: Stage, height: float, texts: list[str]) -> None:
        written: list[tuple[str, complex]] = []
        dense = stage.crowded and len(stage.members) > MOST_FULLY_LABELLED
        for callout, text in list(zip(self.callouts, texts))[: 1 if dense else None]:
            ordinate = self._side(callout.member) * height * callout.mark.value
            tip = stage.on(callout.member, callout.at) + ordinate
            unseen = stage.model.space and abs(ordinate) < 1.5 and len(stage.members) > 4  # too many meet at a node
            if not unseen and not any(text == other and abs(tip - place) < 14 for other, place in written):
                self._label(stage, callout, text, ordinate)
                written.append((text, tip))

    def _label(self, stage: Stage, callout: Callout, text: str, ordinate: complex) -> None:
        foot, along = stage.on(callout.member, callout.at), self.scene.along(callout.member)
        outwards, inwards = facing(along * 1j, ordinate), along * callout.lean
        tip = foot + ordinate
        if callout.lean:
            spots = [Spot(tip, outwards + 0.7 * inwards), Spot(tip, outwards), Spot(tip, -inwards + 0.3 * outwards)]
            spots += [
                Spot(foot + ordinate * 0.5, inwards),
                Spot(tip + inwards * 7, outwards + inwards),
                Spot(foot + inwards * 3, inwards - outwards),
            ]
            if abs(ordinate) < 14 and any(
                len(stage.bars_at[n]) > 2 and abs(stage.at(n) - foot) < 1 for n in callout.member.nodes
            ):
                # In the corner itself it could belong to either bar.
                spots.insert(0, Spot(tip + inwards * 11, outwards + 0.7 * inwards))
        else:
            spots = [Spot(tip + along * shift, outwards) for shift in (0, 6, -6)] + [Spot(tip, -unit(ordinate))]
        if not self.is_moment and (not text or text[0].isdigit()):  # without a value the sign still tells
            text = ("+" if callout.mark.value > 0 else "−") + text
        optional = (stage.crowded or len(stage.members) > MOST_FULLY_LABELLED) and callout is not self.callouts[0]
        stage.label(text, spots, VALUE.coloured(BLUE), optional=optional, swing=50)


def _notes(scene: Scene, diagrams: list[_Diagram], values: Values) -> list[str]:
    writer, drawn = scene.writer, [diagram for diagram in diagrams if diagram.largest]
    zeros = [writer.say("zero", quantity=diagram.symbol) for diagram in diagrams if not diagram.largest]
    if not drawn:
        return zeros
    letter = drawn[0].quantity[0]
    symbol = drawn[0].symbol if len(drawn) == 1 else writer.letter(letter)
    if letter == "V":
        symbol += r" = $\mathrm{d}M/\mathrm{d}x$"
    subject = (writer.in_unit(symbol, kind_of(letter)) if values.have_units else "") or symbol
    if letter in "MN":
        side = "compression_side" if drawn[0].flip else "tension_side"
        subject += ", " + writer.say(side if letter == "M" else "tension_positive")
    return [
        subject,
        writer.say("own_axes") if scene.model.space and letter in "MV" else "",
        *zeros,
        writer.say("largest_only") if len(scene.members) > MOST_FULLY_LABELLED else "",
        values.note,
    ]


def _by_sign(curve: list[tuple[float, ...]]) -> Iterator[tuple[bool, list[tuple[float, ...]]]]:
    """The stretches of a curve that lie on one side of the bar."""
    pieces = []
    for (a, first), (b, second) in pairwise(curve):
        if first * second < 0:
            zero = (a + (b - a) * first / (first - second), 0.0)
            pieces += [((a, first), zero), (zero, (b, second))]
        else:
            pieces.append(((a, first), (b, second)))
    for positive, group in groupby(pieces, key=lambda piece: piece[0][1] + piece[1][1] > 0):
        run = list(group)
        yield positive, [run[0][0], *(end for _, end in run)]
