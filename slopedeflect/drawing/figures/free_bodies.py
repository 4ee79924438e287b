"""Bars and joints cut free, as one exploded frame. Each arrow points the way its action really acts."""

import math
from functools import partial

from ...analysis.analysis import Analysis
from ...bars.member import Member
from ...loads.kinds import NodeLoad
from ...model.places import Action, Whole
from ...typeset.tree import Letter
from ..paper.fonts import NAME
from ..paper.geometry import Box
from ..paper.mathtext import literal
from ..paper.page import PAGE, Picture
from ..paper.pens import BAR, HINGE, REACTION
from ..paper.placement import Spot
from ..paper.shapes import hinge
from ..parts.arrows import action_at_node
from ..parts.cuts import Actions, depth_of, draw_face
from ..parts.exploded import End, Exploded, spread_out
from ..parts.loads import draw_loads
from ..parts.scene import Scene
from ..parts.skeleton import name_nodes
from ..parts.values import Value, Values, value_of
from .reactions import action_notes, is_noise, reactions_of, sizes_or_names

MOST_BARS = 12
STUB = 7.0  # points
AROUND = complex(60, 70)  # what arrows and labels need beyond the nodes
TALLEST = 0.8 * PAGE.imag


def _end_actions(solved: Analysis, member: Member, end: int) -> dict[str, Value]:
    action, outwards = Action(member.name, "z", end), 1 if end else -1
    found = {
        "M": value_of(solved, partial(Analysis.moment, action=action)).times(solved.structure.turn),
        "V": value_of(solved, partial(Analysis.shear, action=action)).times(-outwards),
        "N": value_of(solved, partial(Analysis.tension, action=action._replace(kind="N"))).times(outwards),
    }
    return {kind: value for kind, value in found.items() if not is_noise(solved, value, kind == "M")}


class _Layout:
    """Of a symmetric frame, the half that was solved. The lone end of a bar is no joint: its support acts on it."""

    def __init__(self, solved: Analysis, scene: Scene) -> None:
        weight, ends = solved.linkage.weight, scene.structure.ends
        is_plain = solved.options.symmetry is None or solved.options.symmetry.is_plain
        self.members = [member for name, member in scene.members.items() if weight(Whole(name)) or not is_plain]
        self.forces = [load for load in scene.model.loads if isinstance(load, NodeLoad) and load.is_force]
        shown, loaded = {member.name for member in self.members}, {load.node for load in self.forces}
        self.joints = [
            node
            for node, there in ends.items()
            if (len(there) > 1 or (node in loaded and node in scene.model.supports))
            and any(weight(Action(member.name, "z", end)) or not is_plain for member, end in there)
        ]
        cut = [(m, end) for m in self.members for end in (0, 1)]
        cut += [(m, end) for node in self.joints for m, end in ends[node] if m.name not in shown]
        self.tips = [node for node, there in ends.items() if len(there) == 1 and node not in scene.model.supports]
        self.actions = {(m.name, i): {} if m.nodes[i] in self.tips else _end_actions(solved, m, i) for m, i in cut}
        self.stubs = {node: self._stub(scene, node) for node in self.joints}
        self.gaps: dict[End, float] = {
            (m.name, end): self.stubs[node] + 2 * depth_of(dict.fromkeys(self.actions[m.name, end], (0, ""))) + 4
            for node in self.joints
            for m, end in ends[node]
        }
        lengths = {m.name: self._length(scene, m) for m in self.members}
        self.places = spread_out(scene, lengths)

    def _stub(self, scene: Scene, node: str) -> float:
        """Long enough that the arrows on neighbouring faces keep apart."""
        ways = sorted(math.atan2((w := scene.inwards(*each)).imag, w.real) for each in scene.structure.ends[node])
        narrowest = min(b - a for a, b in zip(ways, [*ways[1:], ways[0] + 2 * math.pi]))
        return min(45.0, max(STUB + 7 * (node in scene.model.supports), 10 / math.tan(min(narrowest, 3) / 2 + 1e-3)))

    def _length(self, scene: Scene, member: Member) -> float:
        own = 22 + 26 * float(member.length) / scene.longest + 14 * min(len(scene.loaded[member.name].loads), 3)
        own += 22 * abs(scene.along(member).real)  # level labels need more room than upright ones
        return own + sum(self.gaps.get((member.name, end), 0.0) for end in (0, 1))


def fits_page(solved: Analysis, scene: Scene) -> bool:
    if len(scene.members) > MOST_BARS:
        return False
    box = Box.around(_Layout(solved, scene).places.values())
    return box.width + AROUND.real <= 1.12 * PAGE.real and box.height + AROUND.imag <= TALLEST


def free_bodies_picture(solved: Analysis, scene: Scene) -> Picture:
    layout, writer = _Layout(solved, scene), scene.writer
    reactions = {key: value for key, value in reactions_of(solved).items() if key.node in layout.joints}
    cuts = {(end, kind): value for end, each in layout.actions.items() for kind, value in each.items()}
    values = Values(solved, writer, [value.size for value in (*cuts.values(), *reactions.values())])
    letters = [Letter(kind, solved.lettering.end(scene.members[bar], end)) for (bar, end), kind in cuts]
    labels = sizes_or_names(writer, values, [*letters, *map(solved.lettering.reaction, reactions)])
    texts = dict(zip([*cuts, *reactions], labels))

    def actions(member: Member, end: int, labelled: bool) -> Actions:
        own = layout.actions[member.name, end].items()
        return {kind: (math.copysign(1, x.number), texts[(member.name, end), kind] * labelled) for kind, x in own}

    def draw(_: float) -> Exploded:
        stage = Exploded(scene, layout.members, layout.places, layout.gaps)
        stage.draw_bars()
        draw_loads(stage, [x for member in layout.members for x in scene.loaded[member.name].loads if x.is_force])
        for member in layout.members:
            for end, node in enumerate(member.nodes):
                draw_face(stage, member, end, stage.face(member, end), actions(member, end, True))
                if node not in layout.joints:
                    inwards, side = scene.inwards(member, end), scene.outside(member)
                    spots = [Spot(stage.at(node) + inwards * 6, way + inwards * 0.5) for way in (side, -side)]
                    stage.label(literal(node), spots, NAME, rank=0.7)
        for node in layout.joints:
            _draw_joint(stage, node, layout.stubs[node])
            for member, end in scene.structure.ends[node]:
                face = stage.at(node) + scene.inwards(member, end) * layout.stubs[node]
                draw_face(stage, member, end, face, actions(member, end, member not in layout.members), on_joint=True)
        for key, value in reactions.items():
            action_at_node(stage, REACTION, key.node, key.component, value.number, texts[key])
        draw_loads(
            stage,
            [
                load
                for load in layout.forces
                if load.node in (*layout.joints, *layout.tips) and load.node in layout.places
            ],
        )
        name_nodes(stage, layout.joints)
        return stage

    turning = [*(kind == "M" for _, kind in cuts), *(key.turns for key in reactions)]
    return Picture(draw, 0j, 1.0, "", action_notes(writer, values, turning))


def _draw_joint(stage: Exploded, node: str, stub: float) -> None:
    centre, structure = stage.at(node), stage.scene.structure
    stage.bars_at[node] = [stage.scene.inwards(member, end) for member, end in structure.ends[node]]
    for way in stage.bars_at[node]:
        stage.draw(BAR, (centre, centre + way * stub))
    is_pin = sum(not member.is_hinged(end) for member, end in structure.ends[node]) < min(2, len(structure.ends[node]))
    hinge(stage, centre, *((1.0, HINGE) if is_pin else (0.7, HINGE.filled())))
