"""The cuts that give the sway equations: each floor with its loads and shears, and the columns as free bodies."""

from ...analysis.analysis import Analysis
from ...calculation.quantities import MOMENT
from ...loads.kinds import NodeLoad
from ...methods.slope_deflection import SWAY_EQUATION
from ...model.places import Action
from ...virtual_work.cut import SHEAR_EQUATION
from ..paper.page import Picture
from ..paper.pens import BAR
from ..parts.cuts import DEPTH, draw_face
from ..parts.exploded import Exploded, spread_out
from ..parts.loads import draw_loads
from ..parts.scene import Scene
from ..parts.skeleton import name_nodes

STUB = 8.0  # points; above a floor it must also clear the loads


def cuts_picture(solved: Analysis, scene: Scene) -> Picture:
    """Each arrow has its letter and its positive sense. Axial forces play no part, and are left out."""
    shears = {end for line in solved.lines.of(SWAY_EQUATION) for end in line.about.ends}
    members = list(scene.members.values())
    cut = [member for member in members if any(end.bar == member.name for end in shears)]
    is_loaded = any(scene.loaded[member.name].loads for member in members if member not in cut)
    stubs = {x: STUB + 20 * (is_loaded and scene.inwards(scene.members[x.bar], x.end).imag > 0.5) for x in shears}
    gaps = {(end.bar, end.end): stubs[end] + DEPTH["M"] + 2 * DEPTH["V"] + 12 for end in shears}
    lengths = {
        member.name: (24 if member in cut else 40)
        + 30 * float(member.length) / scene.longest
        + 20 * abs(scene.along(member).real)
        + sum(gaps.get((member.name, end), 0.0) for end in (0, 1))
        for member in members
    }
    places = spread_out(scene, lengths)

    def draw(_: float) -> Exploded:
        stage, write = Exploded(scene, members, places, gaps), scene.writer.math
        stage.draw_bars()
        on_nodes = [x for x in scene.model.loads if isinstance(x, NodeLoad) and x.node in places]
        draw_loads(
            stage, [x for x in (*(y for m in members for y in scene.loaded[m.name].loads), *on_nodes) if x.is_force]
        )
        for member in cut:
            for end, node in enumerate(member.nodes):
                action, sign = Action(member.name, "z", end), -1 if end else 1
                shear = write(solved.lettering.letter(SHEAR_EQUATION, action)) if action in shears else ""
                form = solved.moment_form(action)
                moment = {"M": (solved.structure.turn, write(solved.lettering.letter(MOMENT, action)))} if form else {}
                draw_face(stage, member, end, stage.face(member, end), {**moment, "V": (sign, shear)})
                if action in shears:
                    face = stage.at(node) + scene.inwards(member, end) * stubs[action]
                    stage.draw(BAR, (stage.at(node), face))
                    draw_face(stage, member, end, face, {"V": (sign, shear)}, on_joint=True)
        name_nodes(stage, rank=0.7)
        return stage

    return Picture(draw, 0j, 1.0)
