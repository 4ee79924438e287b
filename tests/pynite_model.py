"""The tables of a model file, solved by Pynite."""

import math

import numpy as np
from Pynite import FEModel3D

DIRECTIONS = {"x": "DX", "y": "DY", "z": "DZ", "rx": "RX", "ry": "RY", "rz": "RZ"}
FORCES = ("fx", "fy", "fz", "mx", "my", "mz")


def _unsupported(tables):
    """Pynite joins a bar to any node that lies on it, and cannot solve a node where every bar is hinged."""
    for node, point in tables["nodes"].items():
        if all(node in bar.get("hinges", []) for bar in tables["bars"].values() if node in bar["nodes"]):
            return True
        for bar in tables["bars"].values():
            a, b = (tables["nodes"][end] for end in bar["nodes"])
            if node not in bar["nodes"] and math.isclose(math.dist(a, point) + math.dist(point, b), math.dist(a, b)):
                return True
    return False


def _local_y(tables, bar):
    first, second = (np.array([*tables["nodes"][end], 0][:3], dtype=float) for end in bar["nodes"])
    x = (second - first) / np.linalg.norm(second - first)
    y = np.cross([0, 0, 1], x) if x[:2].any() else np.array([0.0, 1, 0])
    y, roll = y / np.linalg.norm(y), math.radians(bar.get("roll", 0))
    return y * math.cos(roll) + np.cross(x, y) * math.sin(roll)


def build(tables):
    space = len(next(iter(tables["nodes"].values()))) == 3
    model = FEModel3D()
    model.add_material("unit", 1, 1, 0.3, 0)
    for node, point in tables["nodes"].items():
        model.add_node(node, *[*point, 0][:3])
        support = tables["supports"].get(node, {})
        held = support.get("fix", []) + ([] if space else ["z", "rx", "ry"])
        model.def_support(node, *(key in held for key in DIRECTIONS))
        for key, stiffness in support.get("springs", {}).items():
            model.def_support_spring(node, DIRECTIONS[key], stiffness)
    for name, bar in tables["bars"].items():
        model.add_section(
            name, bar["EA"], bar.get("EIy", bar.get("EI")), bar.get("EIz", bar.get("EI")), bar.get("GJ", 1)
        )
        model.add_member(name, *bar["nodes"], "unit", name)
        if space:  # Pynite's local axes are not ours: turn its member until they are
            axes, y = np.asarray(model.members[name].T())[:3, :3], _local_y(tables, bar)
            model.members[name].rotation = math.degrees(math.atan2(y @ axes[2], y @ axes[1]))
        first, second = (end in bar.get("hinges", []) for end in bar["nodes"])
        model.def_releases(name, Ryi=first, Rzi=first, Ryj=second, Rzj=second)
    for load in tables["loads"]:
        for key, value in load.items():
            if key in FORCES and "node" in load:
                model.add_node_load(load["node"], key.upper(), value)
            elif key in FORCES:
                model.add_member_pt_load(load["bar"], key.upper(), value, load["at"])
            elif key[0] == "q":
                ends = value if isinstance(value, list) else [value, value]
                model.add_member_dist_load(load["bar"], f"F{key[1].upper()}", *ends, load.get("from"), load.get("to"))
            elif key in ("dx", "dy", "dz", "rx", "ry", "rz"):
                model.def_node_disp(load["node"], key.upper(), value)
    return model


def solve_with_pynite(tables):
    if _unsupported(tables):
        return None
    model = build(tables)
    model.analyze_linear(check_stability=False)
    kept = list(DIRECTIONS) if len(next(iter(tables["nodes"].values()))) == 3 else ["x", "y", "rz"]
    forces = {key: force for key, force in zip(DIRECTIONS, FORCES) if key in kept}

    def read(node, attribute):
        return float(getattr(model.nodes[node], attribute)["Combo 1"])

    return {
        "displacements": {node: {key: read(node, DIRECTIONS[key]) for key in kept} for node in tables["nodes"]},
        "reactions": {node: {f: read(node, f"Rxn{f.upper()}") for f in forces.values()} for node in tables["supports"]},
    }
