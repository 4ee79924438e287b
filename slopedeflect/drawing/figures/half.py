"""Half of a symmetric frame, held at the axis as the other half would hold it."""

from dataclasses import replace

from ...analysis.analysis import Analysis
from ...model.parts import AXES, Model, Support
from ...model.places import Freedom, Whole
from ...virtual_work.mirror import Mirror
from ..paper.fonts import VALUE
from ..paper.geometry import Box
from ..paper.page import Picture
from ..paper.pens import BLUE, GUIDE
from ..parts.scene import Scene, Stage
from ..parts.skeleton import draw_axes, draw_bars, draw_joints, name_nodes
from ..parts.supports import draw_supports
from ..scenes import model_scene

AXIS = GUIDE._replace(name="axis", dashes=(16, 4, 2, 4))


def half_model(model: Model, mirror: Mirror) -> Model:
    """Without loads. A bar that crosses the axis ends on it, at a node of no name."""
    nodes, bars = {node: point for node, point in model.nodes.items() if mirror.weight(Freedom(node, "x"))}, {}
    on_axis = [node for node in nodes if mirror.nodes[node] == node]
    for name, bar in ((name, bar) for name, bar in model.bars.items() if mirror.weight(Whole(name))):
        near, far = sorted(bar.nodes, key=lambda node: node not in nodes)
        if far not in nodes:
            i, (first, second) = AXES.index(mirror.axis), (model.nodes[node] for node in (near, far))
            share = (mirror.field.expr(mirror.at) - first[i]) / (second[i] - first[i])
            nodes[far := " " * len(nodes)] = tuple(a + (b - a) * share for a, b in zip(first, second))
            on_axis += [far] * mirror.crosses(name)
        bars[name] = replace(bar, nodes=(near, far), steps=(), haunch=(), varying={})
    supports = {node: support for node, support in model.supports.items() if node in nodes}
    for node in on_axis:
        own = supports.get(node, Support(node, (), {}))
        held = [c for c in model.components if ((c[-1] == mirror.axis) != (c[0] == "r")) == (mirror.sense > 0)]
        is_hinge = node in model.nodes and any(m.is_hinged(end) for m, end in mirror.structure.ends[node])
        held = [c for c in held if not (c[0] == "r" and is_hinge)]
        supports[node] = replace(own, fixed=tuple(c for c in model.components if c in (*held, *own.fixed)))
    return replace(model, nodes=nodes, bars=bars, supports=supports, loads=(), sways=(), split={})


def half_picture(solved: Analysis, scene: Scene) -> Picture:
    mirror = solved.linkage.mirror
    assert mirror
    half = model_scene(half_model(solved.model, mirror), scene.writer.wording)
    half.usual_length = scene.usual_length  # so that its symbols have the size of the whole frame's

    def draw(stage: Stage) -> None:
        draw_bars(stage, sections=False)
        draw_joints(stage)
        draw_supports(stage)
        if not stage.model.space:
            box, at = Box.around(map(stage.at, half.points)).grown(24), solved.field.approx(mirror.at) * stage.scale
            ends = (
                [complex(at, y) for y in (box.bottom + 12, box.top - 6)]
                if mirror.axis == "x"
                else [complex(x, at) for x in (box.left, box.right)]
            )
            stage.draw(AXIS, ends)
        name_nodes(stage, [node for node in half.points if node in solved.model.nodes])
        for member in stage.members:
            if (
                solved.linkage.weight(Whole(member.name)) == 0.5
                and not mirror.crosses(member.name)
                and mirror.sense < 0
            ):
                stage.label(
                    stage.writer.say("halved"), stage.spots_along(member, -1), VALUE.coloured(BLUE), optional=True
                )
        draw_axes(stage)

    return half.picture(draw)._replace(scale=0.9 * scene.scale)
