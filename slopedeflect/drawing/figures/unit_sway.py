"""One motion of the hinged linkage, with its translations and chord rotations."""

import math
from typing import NamedTuple

from ...algebra.field import Scalar
from ...analysis.analysis import Analysis
from ...bars.member import Member
from ...calculation.quantities import CHORD
from ...errors import ModelError
from ...model.parts import AXES
from ...model.places import Freedom
from ...results.sways import translations
from ...typeset.tree import Letter
from ...virtual_work.construction import MOVE
from ...virtual_work.williot import IMPOSED, UNIT_CHORD
from ..paper.fonts import NAME, VALUE
from ..paper.geometry import clearance, facing, inner, upper_side
from ..paper.page import Picture
from ..paper.pens import BLUE, FICTITIOUS, GUIDE, HINGE, MOVED, RED, SPREAD
from ..paper.placement import Spot
from ..paper.shapes import HINGE_RADIUS, arrow, hinge
from ..paper.sheet import Sheet, in_rows
from ..parts.scene import Scene, Stage
from ..parts.skeleton import direction_of, draw_axes, name_nodes
from ..parts.supports import draw_link, side_for
from ..parts.values import Value, Values
from .linkage import draw_linkage, linked_members
from .williot import williot_sheet

LONGEST_MOVE = 28.0  # points


class _Turn(NamedTuple):
    member: Member
    letter: Letter
    value: Value


def unit_sway_picture(solved: Analysis, scene: Scene, sway: Freedom | None) -> Picture:
    if sway is not None and sway not in solved.linkage.sways:
        raise ModelError("That is not one of this frame's sways.")
    motion, writer = _Motion(solved, scene, sway), scene.writer
    heading = (
        writer.heading("known_motion") if sway is None else writer.heading("unit_sway", name=solved.unknowns[sway].tag)
    )
    frame = scene.picture(motion.draw, heading, motion.notes, linked_members(solved, scene))
    is_square = not any(member.is_sloping for member in solved.linkage.members)  # its diagram would be a single line
    if scene.model.space or motion.slips or not motion.largest or (is_square and sway):
        return frame

    def with_williot(scale: float) -> Sheet:
        diagram = williot_sheet(scene, linked_members(solved, scene), motion.moves)
        return in_rows([frame.draw(scale), diagram], math.inf)

    return frame._replace(draw=with_williot)


class _Motion:
    def __init__(self, solved: Analysis, scene: Scene, sway: Freedom | None) -> None:
        self.solved, self.scene, self.sway, writer = solved, scene, sway, scene.writer
        self.mark = IMPOSED if sway is None else solved.unknowns[sway].tag
        still = (solved.field.zero,) * len(scene.model.axes)
        exact = {node: still for member in solved.linkage.members for node in member.nodes} | translations(
            solved, self.mark
        )
        self.moves = {node: scene.camera([solved.field.approx(part) for part in move]) for node, move in exact.items()}
        parts = {Freedom(n, axis): self._value(part) for n, move in exact.items() for axis, part in zip(AXES, move)}
        slid = {x.place: solved.field.approx(x.value) for x in solved.lines.of(MOVE, mark=self.mark) if x.place.slips}
        self.slips = {key: scene.camera(scene.structure.slips[key]) * amount for key, amount in slid.items()}
        self.largest = max(*(abs(value.number) for value in parts.values()), *map(abs, slid.values()))
        parts = {key: value for key, value in parts.items() if abs(value.number) > 1e-10 * self.largest}
        self.turns = self._turns()
        signed = [value.times(solved.structure.sign(key)) for key, value in parts.items()]
        values = Values(solved, writer, [*signed, *(turn.value for turn in self.turns)], given=sway is not None)
        self.texts = dict(zip(parts, values.texts))
        self.turn_texts = values.texts[len(parts) :]
        sense = "clockwise" if solved.notation.clockwise else "counter_clockwise"
        self.notes = [
            writer.say(sense, quantity=writer.letter("ψ")) if self.turns and not scene.model.space else "",
            writer.in_unit(writer.say("displacements"), "length") if sway is None and values.have_units else "",
            writer.say("exaggerated") if sway is None else "",
            values.note,
        ]
        if not self.largest:
            self.notes = [writer.say("no_movement")]

    def _value(self, exact: Scalar) -> Value:
        return Value(self.solved.field.approx(exact), lambda: exact)

    def _turns(self) -> list[_Turn]:
        turns = (
            _Turn(
                self.scene.members[line.place.bar],
                self.solved.lettering.letter(CHORD, line.place),
                self._value(line.value),
            )
            for line in self.solved.lines.of(UNIT_CHORD, mark=self.mark)
            if not self.scene.members[line.place.bar].bar.truss
        )
        return [turn for turn in turns if abs(turn.value.number) * self.scene.longest > 1e-10 * self.largest]

    def draw(self, stage: Stage) -> None:
        draw_linkage(stage, faint=True)
        factor = min(LONGEST_MOVE, 0.25 * stage.bar_length) / (self.largest or 1)
        moved = {node: stage.at(node) + move * factor for node, move in self.moves.items()}
        ends = {(member.name, node): moved[node] for member in stage.members for node in member.nodes}
        for key, slip in self.slips.items():
            ends[key.bar, key.node] += slip * factor
            stage.draw(GUIDE._replace(colour=RED), (moved[key.node], ends[key.bar, key.node]))
            if key == self.sway:
                spots = stage.spots_round(key.node, ends[key.bar, key.node])
                stage.label(f"{stage.writer.math(self.solved.letters[key])} = 1", spots, VALUE.coloured(RED), rank=-0.5)
        for member in stage.members:
            stage.draw(MOVED._replace(width=1.3 * max(stage.size, 0.5)), (ends[member.name, x] for x in member.nodes))
        if self.sway and not self.sway.slips and stage.writer.wording.compact:  # a page has no other figure of it
            way = direction_of(stage, self.sway) * self.solved.linkage.sways[self.sway].sign
            way = side_for(stage, self.sway.node, way)
            aside = 0j if clearance(way, stage.bars_at[self.sway.node]) > 20 else 11 * upper_side(way)
            beyond = max(0.0, inner(moved[self.sway.node] - stage.at(self.sway.node), way))
            foot = draw_link(stage, FICTITIOUS.thin(0.6), self.sway.node, way, 16 + beyond / stage.size, aside)
            stage.label(self.mark, [Spot(foot + way * 6, way)], NAME.coloured(RED), rank=-1)
        for node, point in moved.items():
            hinge(stage, point, stage.size, HINGE._replace(colour=BLUE))
            shift = point - stage.at(node)
            if abs(shift) > 4 * HINGE_RADIUS:
                margin = shift / abs(shift) * HINGE_RADIUS * stage.size
                arrow(
                    stage,
                    SPREAD._replace(name="translation", layer=8, width=0.8),
                    stage.at(node) + margin,
                    point - margin,
                )
            self._label_node(stage, node, point)
        for turn, text in zip(self.turns, self.turn_texts):
            first, second = (ends[turn.member.name, node] for node in turn.member.nodes)
            side = facing((second - first) * 1j, sum(self.moves[node] for node in turn.member.nodes))
            side = -self.scene.outside(turn.member) if self.scene.model.space else side
            spots = [
                Spot(first + (second - first) * share, side * way) for way in (1, -1) for share in (0.5, 0.35, 0.65)
            ]
            label = stage.writer.math(turn.letter) + f" = {text}" * bool(text)
            stage.label(label, spots, VALUE.coloured(BLUE), optional=len(self.turns) > 12, swing=25)
        name_nodes(stage)
        draw_axes(stage)

    def _label_node(self, stage: Stage, node: str, point: complex) -> None:
        writer = stage.writer
        parts: list[str] = []
        for axis, letter in zip(stage.model.axes, "uvw"):
            key = Freedom(node, axis)
            if key == self.sway:
                parts.insert(0, f"{writer.math(self.solved.letters[key])} = 1")
            elif self.texts.get(key):
                parts.append(f"{writer.letter(letter)} = {self.texts[key]}")
        own = self.sway is not None and self.sway.node == node
        spots = stage.spots_round(node, point, HINGE_RADIUS)
        stage.label(
            writer.comma.join(parts),
            spots,
            VALUE.coloured(RED),
            rank=0.5 - own,
            optional=not own and len(self.moves) > 12,
        )
