"""The whole frame as a free body: its loads in grey, and in place of the supports what they exert."""

from collections.abc import Iterable
from functools import partial

from ...analysis.analysis import Analysis
from ...model.places import Freedom
from ...results.points import NOISE
from ...typeset.tree import Letter
from ..paper.page import Picture
from ..paper.pens import REACTION
from ..paper.writer import Writer
from ..parts.arrows import action_at_node
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, draw_joints, name_nodes
from ..parts.values import Value, Values, value_of


def reactions_of(solved: Analysis) -> dict[Freedom, Value]:
    """Those that are not zero, along and about the global axes."""
    found = {
        key: value_of(solved, partial(Analysis.reaction, freedom=key)).times(solved.structure.turn if key.turns else 1)
        for key in solved.structure.held
    }
    return {key: value for key, value in found.items() if not is_noise(solved, value, key.turns)}


def is_noise(solved: Analysis, value: Value, turns: bool) -> bool:
    return abs(value.number) <= NOISE * solved.sampled.state.scales["moment" if turns else "force"]


def sizes_or_names(writer: Writer, values: Values, letters: Iterable[Letter]) -> list[str]:
    """An arrow whose size has no short form is labelled |M_A|."""
    return [text or f"|{writer.math(letter)}|" for text, letter in zip(values.texts, letters)]


def action_notes(writer: Writer, values: Values, turning: Iterable[bool]) -> list[str]:
    kinds = [("moments", "moment") if turns else ("forces", "force") for turns in sorted(set(turning))]
    return [*(writer.in_unit(writer.say(key), kind) for key, kind in kinds if values.have_units), values.note]


def reactions_picture(solved: Analysis, scene: Scene) -> Picture:
    writer, reactions = scene.writer, reactions_of(solved)
    values = Values(solved, writer, [value.size for value in reactions.values()])
    texts = sizes_or_names(writer, values, [solved.lettering.reaction(key) for key in reactions])

    def draw(stage: Stage) -> None:
        draw_bars(stage)
        draw_joints(stage)
        for (key, value), text in zip(reactions.items(), texts):
            action_at_node(stage, REACTION, key.node, key.component, value.number, text)
        draw_loads(stage, [load for load in scene.model.loads if load.is_force], faint=True)
        name_nodes(stage, scene.model.supports, rank=1)
        draw_axes(stage)

    notes = action_notes(writer, values, (key.turns for key in reactions))
    return scene.picture(
        draw, writer.heading("reactions"), notes if reactions else [writer.say("zero", quantity=writer.letter("R"))]
    )
