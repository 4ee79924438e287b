"""Bars and joints cut free. Each arrow points the way its action really acts, and carries its size."""

import math
from collections.abc import Callable, Iterable, Mapping
from itertools import combinations

from ...analysis.analysis import Analysis
from ...bars.member import Member
from ...errors import ModelError
from ...loads.kinds import NodeLoad
from ...reading.entry import name_among
from ..paper.fonts import NAME
from ..paper.geometry import clearance
from ..paper.mathtext import literal
from ..paper.page import MARGIN, PAGE, Picture
from ..paper.pens import BAR, HINGE, REACTION
from ..paper.placement import Spot
from ..paper.shapes import hinge
from ..paper.sheet import Sheet, in_rows
from ..parts.arrows import action_at_node
from ..parts.cuts import Cuts
from ..parts.loads import draw_loads
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_bars, name_nodes
from .reactions import reactions_of

MOST_FREE_BODIES = 20  # in one figure
BAR_LENGTH, STUB = 96.0, 20.0  # points


def _chosen(solved: Analysis, names: Iterable[str] | None, every: Mapping[str, object], what: str) -> list[str]:
    if solved.model.space:
        raise ModelError("Free bodies are drawn for plane frames only.")
    chosen = list(every) if names is None else [name_among(name, every, what) for name in names]
    if not 0 < len(chosen) <= MOST_FREE_BODIES:
        raise ModelError(
            f"One figure holds 1 to {MOST_FREE_BODIES} free bodies, not {len(chosen)}. Choose some {what}s."
        )
    return chosen


def _in_grid(cells: Callable[[float], list[Sheet]], heading: str, notes: list[str]) -> Picture:
    """A cell is drawn for a share of its usual size, which is lessened if the page is too short."""

    def draw(share: float) -> Sheet:
        return in_rows(cells(max(share, 0.65)), PAGE.real - 2 * MARGIN)

    return Picture(draw, 0.5j * PAGE.imag, 1.0, heading, notes)


def bar_free_bodies_picture(solved: Analysis, scene: Scene, bars: Iterable[str] | None = None) -> Picture:
    members = [scene.members[name] for name in _chosen(solved, bars, scene.members, "bar")]
    cuts = Cuts(solved, scene, ((member.name, end) for member in members for end in (0, 1)), {})

    def cell(member: Member, share: float) -> Sheet:
        upright = abs(scene.along(member).imag)
        length = share * BAR_LENGTH * (1 - 0.25 * upright)
        stage = Stage(scene, length / float(member.length), [member], alone=True)
        draw_bars(stage)
        draw_loads(stage, [load for load in scene.loaded[member.name].loads if load.is_force])
        for end, node in enumerate(member.nodes):
            cuts.draw(stage, member, end, stage.at(node), on_joint=False)
            inwards, side = scene.inwards(member, end), -scene.outside(member)
            spots = [Spot(stage.at(node) + inwards * 6, way + inwards * 0.5) for way in (side, -side)]
            stage.label(literal(node), spots, NAME, rank=0)
        return stage

    members.sort(key=lambda member: abs(scene.along(member).imag) > 0.6)  # rows of like height
    return _in_grid(
        lambda share: [cell(m, share) for m in members], scene.writer.heading("bar_free_bodies"), cuts.notes
    )


def joint_free_bodies_picture(solved: Analysis, scene: Scene, nodes: Iterable[str] | None = None) -> Picture:
    ends, model = scene.structure.ends, scene.model
    forces = [load for load in model.loads if isinstance(load, NodeLoad) and load.is_force]
    loaded = {load.node for load in forces}
    worth = {node: there for node, there in ends.items() if len(there) > 1 or node in loaded or node in model.supports}
    chosen = _chosen(solved, nodes, worth if nodes is None else ends, "node")
    reactions = {key: value for key, value in reactions_of(solved).items() if key.node in chosen}
    cuts = Cuts(solved, scene, ((member.name, end) for node in chosen for member, end in ends[node]), reactions)

    def cell(node: str, share: float) -> Sheet:
        stage = Stage(scene, 1.0, [member for member, _ in ends[node]], alone=True)
        centre, ways = stage.at(node), stage.bars_at[node]
        narrowest = min((clearance(first, [second]) for first, second in combinations(ways, 2)), default=180.0)
        crowd = STUB + 5 * (len(ways) - 1) + 6 * (node in loaded) + 14 * (node in model.supports)
        stub = max(crowd * share, min(70.0, 20 / math.tan(math.radians(max(narrowest, 1)) / 2)))
        for (member, end), way in zip(ends[node], ways):
            stage.draw(BAR, (centre, centre + way * stub))
            cuts.draw(stage, member, end, centre + way * stub, on_joint=True)
        if scene.structure.is_hinge(node):
            hinge(stage, centre)
        else:
            hinge(stage, centre, 0.7, HINGE.filled())
        for key, value in reactions.items():
            if key.node == node:
                action_at_node(stage, REACTION, node, key.component, value.number, cuts.texts[key])
        draw_loads(stage, [load for load in forces if load.node == node])
        name_nodes(stage, [node])
        return stage

    return _in_grid(
        lambda share: [cell(n, share) for n in chosen], scene.writer.heading("joint_free_bodies"), cuts.notes
    )
