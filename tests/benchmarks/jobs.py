"""One timed job, run in a process of its own so that every cache is cold: `python jobs.py NAME ARGUMENT...`.

It prints its seconds, how much memory it added, and the sway of the top floor, by which the answers are compared.
"""

import json
import resource
import sys
import time
from pathlib import Path

import sympy
from oddities import ODDITIES, all_unlike, with_change

SPAN, HEIGHT, EI_BEAM, EI_COLUMN, EA, Q, H = 6, 3.5, 2e4, 1e4, 1e6, 10, 5
VALUES = {"L": SPAN, "h": HEIGHT, "EI_b": EI_BEAM, "EI_c": EI_COLUMN, "q": Q, "H": H}


def number(formula, **more):
    """A closed form of ours, read as Python's own arithmetic."""
    return float(eval(formula, {"__builtins__": {}}, VALUES | more))


def closed_form(storeys, bays):
    import slopedeflect as sd

    frame = sd.building(["L"] * bays, ["h"] * storeys, EI_beam="EI_b", EI_column="EI_c", q="q", H="H")
    yield
    answer = sd.solve(frame, True).to_dict()
    yield lambda: number(answer["displacements"][f"A{storeys}"]["x"])


def many_symbols(storeys, bays):
    import slopedeflect as sd

    spans, heights = [f"L{i}" for i in range(bays)], [f"h{i}" for i in range(storeys)]
    frame = sd.building(spans, heights, EI_beam="EI_b", EI_column="EI_c", q="q", H="H")
    yield
    answer = sd.solve(frame, True).to_dict()
    sizes = dict.fromkeys(spans, SPAN) | dict.fromkeys(heights, HEIGHT)
    yield lambda: number(answer["displacements"][f"A{storeys}"]["x"], **sizes)


def by_hand(storeys, bays):
    """The building's joint and storey equations, written straight in sympy."""
    L, h, q, push, beam, column = sympy.symbols("L h q H EI_b EI_c", positive=True)
    turn = [[sympy.Symbol(f"phi_{i}_{j}") if i else 0 for j in range(bays + 1)] for i in range(storeys + 1)]
    sway = [0, *sympy.symbols(f"Delta_1:{storeys + 1}")]

    def on_column(near, far, j):
        if far > storeys:
            return 0
        lean = (sway[max(near, far)] - sway[min(near, far)]) / h
        return 2 * column / h * (2 * turn[near][j] + turn[far][j] - 3 * lean)

    def on_beam(i, near, far):
        return (
            2 * beam / L * (2 * turn[i][near] + turn[i][far]) + (near - far) * q * L**2 / 12 if 0 <= far <= bays else 0
        )

    def shear(i):
        return sum(on_column(i, i - 1, j) + on_column(i - 1, i, j) for j in range(bays + 1)) / h if i <= storeys else 0

    floors = range(1, storeys + 1)
    joints = [
        on_column(i, i - 1, j) + on_column(i, i + 1, j) + on_beam(i, j, j - 1) + on_beam(i, j, j + 1)
        for i in floors
        for j in range(bays + 1)
    ]
    return [*joints, *(push + shear(i) - shear(i + 1) for i in floors)], [
        *(phi for row in turn[1:] for phi in row),
        *sway[1:],
    ]


def at_values(expr):
    return float(expr.subs({symbol: VALUES[symbol.name] for symbol in expr.free_symbols}))


def sympy_solve(storeys, bays):
    equations, unknowns = by_hand(storeys, bays)
    yield
    answer = sympy.solve(equations, unknowns)
    yield lambda: at_values(answer[unknowns[-1]])


def domain_matrix(storeys, bays):
    from sympy.polys.matrices import DomainMatrix

    equations, unknowns = by_hand(storeys, bays)
    yield
    augmented = DomainMatrix.from_Matrix(sympy.Matrix.hstack(*sympy.linear_eq_to_matrix(equations, unknowns)))
    whole = augmented.to_field().clear_denoms_rowwise(convert=True)[1]
    tops, bottom = whole[:, :-1].solve_den(whole[:, -1:])
    answer = [a.as_expr() / b.as_expr() for a, b in (top.cancel(bottom) for (top,) in tops.to_list())]
    yield lambda: at_values(answer[-1])


def building(storeys, bays, stretches=1):
    import scipy.sparse.linalg
    import scipy.spatial  # noqa: F401  imports are not timed, for us or for the peers

    import slopedeflect as sd
    import slopedeflect.analysis.bulk

    frame = sd.building([SPAN] * bays, [HEIGHT] * storeys, EI_beam=EI_BEAM, EI_column=EI_COLUMN, q=Q, H=H)
    frame.defaults(**({"EA": EA} if stretches else {}))
    return frame


def solved(frame, storeys):
    import slopedeflect as sd

    yield
    answer = sd.solve(frame, False).to_dict()
    yield lambda: answer["displacements"][f"A{storeys}"]["x"]


def numeric(storeys, bays, stretches=1, oddity=-1):
    frame = building(storeys, bays, stretches)
    return solved(frame if oddity < 0 else with_change(frame, list(ODDITIES.values())[oddity]), storeys)


def unlike(storeys, bays):
    """The same building, with numbers of its own for every bar and load, so that nothing is read or worked once."""
    return solved(with_change(building(storeys, bays), all_unlike), storeys)


def bars_of(storeys, bays):
    for i in range(1, storeys + 1):
        yield from (((j, i - 1), (j, i), EI_COLUMN) for j in range(bays + 1))
        yield from (((j, i), (j + 1, i), EI_BEAM) for j in range(bays))


def pynite(storeys, bays):
    sys.path.insert(0, str(Path(__file__).parents[1]))
    from pynite_model import build

    bars = {f"{a}{b}": {"nodes": [str(a), str(b)], "EI": EI, "EA": EA} for a, b, EI in bars_of(storeys, bays)}
    model = build(
        {
            "nodes": {str((j, i)): [j * SPAN, i * HEIGHT] for i in range(storeys + 1) for j in range(bays + 1)},
            "supports": {str((j, 0)): {"fix": ["x", "y", "rz"]} for j in range(bays + 1)},
            "bars": bars,
            "loads": [{"bar": name, "qy": -Q} for name, bar in bars.items() if bar["EI"] == EI_BEAM]
            + [{"node": str((0, i)), "fx": H} for i in range(1, storeys + 1)],
        }
    )
    yield
    model.analyze_linear(check_stability=False)
    yield lambda: float(model.nodes[str((0, storeys))].DX["Combo 1"])


def anastruct_model(storeys, bays, stiffness):
    from anastruct import SystemElements

    system = SystemElements()
    for a, b, EI in bars_of(storeys, bays):
        element = system.add_element([[x * SPAN, y * HEIGHT] for x, y in (a, b)], EA=stiffness, EI=EI)
        if EI == EI_BEAM:
            system.q_load(-Q, element, "y")
    for j in range(bays + 1):
        system.add_support_fixed(system.find_node_id([j * SPAN, 0]))
    for i in range(1, storeys + 1):
        system.point_load(system.find_node_id([0, i * HEIGHT]), Fx=H)
    top = system.find_node_id([0, storeys * HEIGHT])
    return system, lambda: abs(float(system.get_node_displacements(top)["ux"]))


def anastruct(storeys, bays):
    system, sway = anastruct_model(storeys, bays, EA)
    yield
    system.solve()
    yield sway


def anastruct_portals(count):
    models = [anastruct_model(1, 1, 1e13) for _ in range(count + 1)]
    models.pop()[0].solve()
    yield
    for system, _ in models:
        system.solve()
    yield models[-1][1]


def evaluate(count, as_array=0):
    import numpy as np

    import slopedeflect as sd

    solution = sd.solve(sd.portal(EI_beam="EI_b", EI_column="EI_c", q="q", H="H"))
    spans = np.linspace(2 * SPAN, SPAN, count)
    calls = [VALUES | {"L": spans}] if as_array else [VALUES | {"L": span} for span in spans.tolist()]
    solution.evaluate(calls[0])  # this compiles the closed form, once
    yield
    answers = [solution.evaluate(values) for values in calls]
    yield lambda: float(np.ravel(answers[-1]["displacements"]["B"]["x"])[-1])


def slider(count):
    import slopedeflect as sd

    shown = sd.explore(sd.solve(sd.example("symbolic-portal")))
    handle = shown.sliders["L"]
    yield
    for _ in range(count):
        handle.value += handle.step
    yield lambda: handle.value


def marking(is_final):
    """A two-storey frame with a slip in a storey's shear, which leaves the most slips to try."""
    import slopedeflect as sd

    folder = Path(__file__).parents[1] / "exercises" / "scripts"
    (paper,) = (each for each in json.loads((folder / "answers.json").read_text("utf-8")) if each["id"] == "w089")
    frame = sd.load(folder / "two-storey.toml")
    sd.check(sd.beam([4, 4], q=10), {"M_BA": 20})  # start-up
    yield
    result = sd.check(frame, paper["final" if is_final else "full"])
    yield lambda: result.findings[0].where


SPANS, AXLES, SPACING = [20, 25, 30, 25, 20], [35, 145, 145], [4.3, 4.3]


def bridge(times):
    """So many times the five spans. Each job runs once on another beam first, as start-up is not timed."""
    import slopedeflect as sd

    frame = sd.beam(SPANS * times if times else [5, 6], EI=1e5)
    bars = list(sd.influence(frame, "Ry(B)").path)
    frame.load(bar=bars, qy=-10, case="dead")
    frame.load(bar=bars, qy=-5, case="live")
    frame.combination("ULS", dead=1.35, live=[0, 1.5])
    frame.train("truck", AXLES, SPACING)
    return frame


def worst(what, times=1):
    import slopedeflect as sd

    run = [
        lambda frame: sd.influence(frame, "Ry(B)").to_dict()["max"]["value"],
        lambda frame: sd.envelope(frame, train="truck").to_dict()["absolute"]["max"],
        lambda frame: max(bar["M"]["max"] for bar in sd.envelope(frame).to_dict()["bars"].values()),
    ][what]
    run(bridge(0))
    frame = bridge(times)
    yield
    answer = run(frame)
    yield lambda: answer


def pycba_worst(what):
    import itertools

    import pycba

    def beam(spans):
        return spans, 1e5, [-1, 0] * (len(spans) + 1)

    def line(spans):
        lines = pycba.InfluenceLines(*beam(spans))
        lines.create_ils()
        return lines.get_il(spans[0], "R")[1].max()

    def train(spans):
        crossing = pycba.BridgeAnalysis(pycba.BeamAnalysis(*beam(spans)), pycba.Vehicle(SPACING, AXLES))
        return crossing.run_vehicle(0.1).Mmax.max()

    def usual_patterns(spans):
        patterns = pycba.LoadPattern(pycba.BeamAnalysis(*beam(spans)))
        patterns.set_dead_loads([[i + 1, 1, 10] for i in range(len(spans))], 1.35, 1.35)
        patterns.set_live_loads([[i + 1, 1, 5] for i in range(len(spans))], 1.5, 0)
        return patterns.analyze().Mmax.max()

    def all_patterns(spans):
        results = []
        for loads in itertools.product((13.5, 21), repeat=len(spans)):
            analysis = pycba.BeamAnalysis(*beam(spans), [[i, 1, q] for i, q in enumerate(loads, 1)])
            analysis.analyze()
            results.append(analysis.beam_results)
        return pycba.Envelopes(results).Mmax.max()

    run = [line, train, usual_patterns, all_patterns][what]
    run([5, 6])
    yield
    answer = float(run(SPANS))
    yield lambda: answer


def peak_memory():
    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)


if __name__ == "__main__":
    job = globals()[sys.argv[1]](*map(int, sys.argv[2:]))
    next(job)
    before, start = peak_memory(), time.perf_counter()
    sway = next(job)
    seconds, peak = time.perf_counter() - start, peak_memory()
    print(json.dumps({"seconds": seconds, "added": peak - before, "peak": peak, "sway": sway()}))
