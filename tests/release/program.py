"""A program written against the release. It uses every public name, member, argument, command and flag.

Each case runs in a folder that holds a copy of `stored/`, and returns what a program could depend on. Lists are
compared whole and in order; a dict may gain keys. Wording, layout and pictures are left out on purpose.
"""

import contextlib
import csv
import io
import json
import shlex
import subprocess
import sys
import tomllib
import warnings
import zipfile
from functools import partial
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import sympy
from matplotlib.figure import Figure
from pypdf import PdfReader

import slopedeflect as sd
from slopedeflect.cli import main

METHODS = ("slope-deflection", "matrix", "force")
NOTATIONS = ("bazant", "gehler", "hibbeler", "kassimali", "french")
CASES = {}


def case(*variants):
    def register(function):
        for variant in variants or [()]:
            arguments = variant if isinstance(variant, tuple) else (variant,)
            CASES[" ".join(map(str, (function.__name__, *arguments)))] = partial(function, *arguments)
        return function

    return register


def present(names):
    """Names that must stay, and that others may join."""
    return dict.fromkeys(map(str, names), True)


def files(folder):
    return present(sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*") if path.is_file()))


def rows(path):
    return list(csv.DictReader(io.StringIO(Path(path).read_text("utf-8-sig"))))


def is_valid(path):
    path = Path(path)
    data = path.read_bytes()
    match path.suffix:
        case ".pdf":
            return len(PdfReader(path).pages) > 0
        case ".png":
            return data.startswith(b"\x89PNG")
        case ".svg" | ".xml":
            return len(ElementTree.fromstring(data)) > 0
        case ".zip":
            with zipfile.ZipFile(path) as archive:
                return archive.testzip() is None and "imsmanifest.xml" in archive.namelist()
        case ".ipynb":
            return json.loads(data)["nbformat"] == 4 and len(json.loads(data)["cells"]) > 0
        case ".html":
            return "<html" in data.decode().lower()
        case ".tex":
            return r"\begin{document}" in data.decode() and r"\end{document}" in data.decode()
    return bool(data.decode().strip())


def shows(thing):
    """Whether it shows itself in a terminal and, by any of the hooks, in a notebook."""
    hooks = (getattr(thing, f"_repr_{kind}_", None) for kind in ("markdown", "html", "latex", "png", "mimebundle"))
    return bool(repr(thing).strip()) and any(hook and hook() for hook in hooks)


def raised(call):
    try:
        call()
    except Exception as error:
        kinds = (sd.ModelError, ValueError, KeyError, IndexError, AttributeError, TypeError)
        return next((kind.__name__ for kind in kinds if isinstance(error, kind)), type(error).__name__)
    return None


def run(line):
    """The exit status and the standard output of a command."""
    out = io.TextIOWrapper(io.BytesIO(), encoding="utf-8", write_through=True)
    with contextlib.redirect_stdout(out), contextlib.redirect_stderr(io.StringIO()):
        try:
            status = main(shlex.split(line))
        except SystemExit as stop:
            status = stop.code
    return status, out.buffer.getvalue().decode()


def printed(line):
    status, text = run(line)
    assert status == 0, line
    return json.loads(text)


def results(data, *keys):
    """The JSON of a solution, or some of its keys, with its formulas read as Python's arithmetic."""

    def read(value):
        if isinstance(value, dict):
            return {key: each if key in ("bar", "method", "notation") else read(each) for key, each in value.items()}
        if isinstance(value, list):
            return list(map(read, value))
        if not isinstance(value, str):
            assert not data["exact"]
            return float(value)
        assert "^" not in value
        names = set(compile(value, "<formula>", "eval").co_names) - {"sqrt", "sin", "cos", "tan", "log", "pi"}
        return sympy.sympify(value, {name: sympy.Symbol(name) for name in names})

    data = json.loads(json.dumps(data))
    found = {key: data[key] for key in ("format", "exact", "units") if key in data} | {"notes": bool(data["notes"])}
    for key in keys or [key for key in data if key not in found]:
        if key == "system":
            names = data[key]["unknowns"]
            found[key] = read(data[key] | {"unknowns": []}) | {"unknowns": names}
        else:
            found[key] = read(data[key])
    return found


def outline(frame):
    return results(sd.solve(frame).to_dict(), "reactions")


def listing(equations):
    assert len(equations) == len(list(equations.keys())) == len(list(equations.values()))
    assert all(name in equations and isinstance(equations.get(name), sympy.Equality) for name in equations)
    return [[name, each.lhs, each.rhs] for name, each in equations.items()]


def working(solution):
    system = solution.system
    return {
        "how": [solution.exact, solution.method, solution.notation, bool(solution.notes)],
        "unknowns": [[symbol, value] for symbol, value in solution.unknowns.items()],
        "equations": listing(solution.equations),
        "system": {"unknowns": system.unknowns, "matrix": system.matrix, "rhs": system.rhs},
        "redundants": solution.redundants,
    }


def sways(solution):
    assert all(
        tuple(bar) == (bar.name, bar.place, bar.symbol, bar.translations, bar.chord_rotations)
        for bar in solution.fictitious_bars
    )
    return {
        "fictitious_bars": [
            [bar.name, bar.place, bar.symbol, sorted(bar.translations.items()), sorted(bar.chord_rotations.items())]
            for bar in solution.fictitious_bars
        ],
        "groups": [listing(group) for group in solution.elimination.groups],
        "remaining": listing(solution.elimination.remaining),
        "indeterminacy": [solution.indeterminacy.static, solution.indeterminacy.kinematic, *solution.indeterminacy],
    }


# Stored models, and frames built in Python


@case("plane-supports", "plane-loads", "plane-sections", "space", "symbols", "saved", "synonyms-cp1252")
def stored_model(name):
    frame = sd.load(f"models/{name}.toml")
    frame.save("again.toml")
    found = {"whole": results(sd.solve(frame, False).to_dict())}
    found["saved again"] = results(sd.solve(sd.load(path=Path("again.toml")), False).to_dict(), "reactions")
    found["title"] = tomllib.loads(Path("again.toml").read_text("utf-8"))["title"]
    for method in METHODS[1:]:
        with contextlib.suppress(sd.ModelError):  # a refusal leaves its key out, which the recording shows
            solution = sd.solve(frame, False, method=method)
            found[method] = [list(solution.unknowns), solution.redundants, results(solution.to_dict(), "reactions")]
    return found


@case()
def stored_models_in_other_ways():
    text = Path("models/symbols.toml").read_text("utf-8")
    return {
        "utf-16": outline(sd.load("models/synonyms-utf16.toml")),
        "template": outline(sd.load("template.toml")),
        "closed form": results(sd.solve(sd.loads(text), True).to_dict(), "reactions", "system"),
        "fractions": results(sd.solve(sd.loads(text=text).subs(L=6, a=2, k=300), exact=True).to_dict(), "reactions"),
        "loads in closed form": results(sd.solve(sd.load("models/plane-loads.toml"), True).to_dict(), "reactions"),
    }


@case()
def units():
    kinds = {
        "fy": "N daN kN MN kgf t lb lbf kip kPa*m^2 Pa*m^2 MPa*mm^2 GPa*mm^2 psi*in^2 ksi*in^2 plf*ft klf*ft kNm/m",
        "dy": "mm cm dm m in ft",
        "rz": "rad mrad deg °",
    }
    found = {}
    for key, names in kinds.items():
        for unit in names.split():
            frame = sd.beam([2], "fixed free", EI=1, units={"force": "kN", "length": "m"})
            frame.load("B" if key == "fy" else "A", **{key: f"3 {unit}"})
            found[unit] = [sd.solve(frame, False).translation("B", "y")]
    return found


EXAMPLES = (
    "araujo-two-level bazant-table bent-cantilever cantilever corner-grid haunched-beam leaning-portal "
    "lightfoot-portal overhanging-beam propped-cantilever symbolic-gable symbolic-portal three-span-beam warmed-portal"
)


@case(*EXAMPLES.split())
def example(name):
    solution = sd.solve(sd.example(name))
    places = [bar.place for bar in solution.fictitious_bars]
    return [results(solution.to_dict(), "reactions"), list(solution.unknowns), places]


def built_frame():
    frame = sd.Frame(
        {"A": (0, 0)},
        title="Built in Python",
        units={"force": "kN", "length": "m"},
        notation="gehler",
        sways=["C:-x"],
        symbols={"L": 6},
        B=(0, "h"),
    )
    frame.nodes({"C": ("L", "h"), 1: np.array([0, -1])}, D=("L", 0))
    frame.nodes({1: ("L + 2", "h")})
    frame.symbols({"h": 4}, q="12 kN/m", EI=10000)
    frame.defaults(EI="EI")
    frame.bars("AB", "C-D")
    frame.bar("beam", "B", "C", EI="2*EI")
    frame.bar(name="tip", first="C", second=1)
    frame.support("A", "D", type="pinned")
    frame.support("A", fix=["x", "y"], springs={"rz": 5000})
    frame.load("beam", "tip", qy="-q")
    frame.load(bar="AB", qx=[0, 3], from_=1, to=3)
    frame.load(node=1, fy=-5)
    return frame


@case()
def frames():
    frame = built_frame()
    frame.save(path=Path("built.toml"))
    L, q = sympy.symbols("L q")
    own = sd.Frame(A=(0, 0), B=(L, 0))
    own.bars("AB", EI="EI")
    own.support("A", "B", type="fixed")
    own.load("AB", qy=-q)
    return {
        "built": working(sd.solve(frame, False)),
        "saved": outline(sd.load("built.toml").subs({"L": "2*h"}, q=3).subs(h=4)),
        "unchanged by subs": outline(frame),
        "own symbols": sympy.simplify(sd.solve(own).moment("AB", "A") + q * L**2 / 12) == 0,
        "types": [isinstance(frame, sd.Frame), isinstance(sd.solve(own), sd.Solution)],
        "shows": shows(own),
    }


@case()
def builders():
    options = {"title": "T", "units": {"force": "kN", "length": "m"}, "notation": "french", "symbols": {"q": 3}}
    built = [
        sd.beam(q="q"),
        sd.beam(["L", "L"], "pinned roller roller", q="q"),
        sd.beam(spans=[4, 6, 2], supports=["fixed", "roller", "roller", "free"], EI=[1, 2, 1], q=[3, None, 1]),
        sd.portal(H="H"),
        sd.portal(6, 4, q="q", sways=["C:x"], **options),
        sd.portal(span=6, height=4, EI_beam=2, EI_column=3, supports="fixed pinned", q=5, H=7),
        sd.gable(q="q").subs(L=8, h=4, f=3),
        sd.gable(8, 4, 3, H=2),
        sd.gable(span=8, height=5, rise=3, EI_beam=2, EI_column=3, supports="pinned", q="q", H=7, **options),
        sd.building(H=1).subs(L=6, h=3),
        sd.building([6], [4, 3], q=2),
        sd.building(spans=[6, 4], heights=[4, 3], EI_beam=[2, 1], EI_column=3, supports="pinned", q=[5, 2], H=[1, 7]),
    ]
    return [[outline(frame), list(sd.solve(frame).to_dict()["end_forces"])] for frame in built]


@case(*NOTATIONS)
def one_bar(notation):
    frame = sd.example(name="propped-cantilever")
    return [
        listing(frame.bar_equations("AB", notation)),
        listing(frame.fixed_end_actions("AB", notation)),
        listing(sd.example("leaning-portal").bar_equations(bar="AB", notation=notation)),
        listing(sd.example("overhanging-beam").fixed_end_actions(bar="BC", notation=notation)),
    ]


# Solutions


@case(*((method, notation) for method in METHODS for notation in NOTATIONS))
def leaning_portal(method, notation):
    solution = sd.solve(sd.example("leaning-portal"), True, method=method, notation=notation)
    return working(solution) | {
        "sways": sways(solution),
        "forces": [solution.moment("AB", "A"), solution.shear("BC", "C"), solution.axial_force("AB", "B")],
        "reactions": [solution.reaction("A", component) for component in ("fx", "fy", "mz")],
        "movements": [solution.rotation("B"), solution.translation("B", "x"), solution.translation("B", "y")],
        "json": results(solution.to_dict(), "system"),
    }


@case(*((method, on, exact) for method in METHODS for on in (True, False) for exact in (True, False)))
def shortcuts(method, on, exact):
    frame = sd.example("overhanging-beam")
    frame.symbols(EI=10000)
    return working(sd.solve(frame=frame, exact=exact, method=method, shortcuts=on))


@case(*METHODS)
def closed_form(method):
    solution = sd.solve(sd.example("symbolic-portal"), True, method=method)
    return working(solution) | {"json": results(solution.to_dict(["BC:L/3"]))}


@case()
def solution_members():
    solution = sd.solve(sd.example("symbolic-portal"), True)
    hinged = sd.solve(sd.load("models/plane-supports.toml"), False)
    stretching = sd.example("lightfoot-portal")
    comparison = sd.solve(stretching, axial=True).axial_comparison
    return {
        "by keyword": [
            [solution.moment(bar="AB", node="A", axis=None)],
            [solution.shear(bar="AB", node="A", axis=None)],
            [solution.axial_force(bar="BC", node="B")],
            [solution.rotation(node="B", axis="z")],
            [solution.translation(node="B", axis="x")],
            [solution.reaction(node="D", component="mz")],
        ],
        "hinge": [hinged.rotation("D", bar="CD"), hinged.rotation("D")],
        "springs and hinges": working(hinged),
        "short names": [solution.equations[name].lhs for name in ("B", "I")],
        "subs": results(solution.subs({"L": "2*h"}, q=3).to_dict(at="BC:1"), "reactions", "sections"),
        "subs in floats": results(sd.solve(solution.frame, False).subs(L=5).to_dict(), "reactions"),
        "evaluate": solution.evaluate({"h": 3}, q=10),
        "arrays": solution.evaluate(L=np.array([4, 8]), q=[[1], [2]])["reactions"],
        "redundants": working(sd.solve(solution.frame, False, method="force", redundants=["Mr(A)", "M(BC,B)"])),
        "no axial": results(sd.solve(stretching, False, axial=False).to_dict(), "reactions"),
        "axial": comparison[next(iter(sd.solve(stretching).equations))],
        "shows": [
            shows(each) for each in (solution, solution.equations, solution.system, solution.elimination, comparison)
        ],
    }


@case(("leaning-portal", "bazant"), ("leaning-portal", "gehler"), ("leaning-portal", "french"), ("corner-grid", None))
def matrices(name, notation):
    solution = sd.solve(sd.example(name), method="matrix", notation=notation)
    bar, links, duality = solution.matrices("AB"), solution.links, solution.duality
    loaded = solution.matrices(bar="BC" if notation else "AB")
    return {
        "bar": [bar.k, bar.T, bar.rho, loaded.fixed, loaded.fixed_global],
        "blocks": [bar.block("A", "B"), bar.block(at="B", moved="B")],
        "links": [links.theta, links.k, links.displacements],
        "duality": [duality.stiffness, duality.coordinates, duality.unknowns],
        "flexibility": duality.flexibility if notation else None,  # the release has it only in the plane
        "shows": [shows(each) for each in (bar, links, duality)],
    }


@case(("propped-cantilever", "AB", "L/3", True), ("three-span-beam", "AB", 4, True), ("leaning-portal", "BC", 2, False))
def diagrams(name, bar, distance, exact):
    along = sd.solve(sd.example(name), exact).along(bar)
    extremes = along.extremes()
    curves = [along.N, along.V, along.M, along.deflection, along.u, along.v, along["M"]]
    return {
        "x": along.x,
        "curves": [[curve.subs(along.x, at) for at in (1, 5)] for curve in curves],
        "at": along.at(distance),
        "at a unit": along.at(distance=distance if exact else "150 cm"),
        "extremes": [extremes.smallest.at, extremes.smallest.value, extremes.largest.at, extremes.largest.value],
        "others": [along.extremes("V"), along.extremes(quantity="M")],
        "contraflexure": [along.contraflexure(), along.contraflexure(quantity="M")],
        "shows": shows(along),
    }


@case(*METHODS[:2])
def space_closed_form(method):
    solution = sd.solve(sd.example("corner-grid"), True, method=method)
    return working(solution) | sways(solution) | {"one bar": listing(solution.frame.bar_equations("AB"))}


@case()
def space_members():
    solution = sd.solve(sd.load("models/space.toml"), False)
    table = sd.solve(sd.example("bazant-table"))
    along = solution.along(bar="DE")
    curves = [along.N, along.Vy, along.Vz, along.T, along.My, along.Mz, along.u, along.v, along.w]
    return {
        "moments": [solution.moment("DE", "E", axis) for axis in ("x", "y", "z", "x'", "y'", "z'")],
        "shears": [solution.shear("AB", "A", axis) for axis in "yz"],
        "rotations": [[solution.rotation("C", axis), solution.rotation("D", axis, bar="CD")] for axis in "xyz"],
        "translations": [solution.translation("C", axis) for axis in "xyz"],
        "reactions": [solution.reaction("A", each) for each in ("fx", "fy", "fz", "mx", "my", "mz")],
        "curves": [[curve.subs(along.x, 2)] for curve in curves],
        "points": [along.at(1), along.extremes("My"), along.contraflexure("Mz")],
        "sections": results(solution.to_dict(["BC:1"]), "sections"),
        "table": [list(table.equations), sways(table)],
    }


@case()
def refusals():
    frame = sd.example("leaning-portal")
    solution = sd.solve(frame)
    calls = {
        "no file": lambda: sd.load("missing.toml"),
        "no TOML": lambda: sd.loads("[nodes"),
        "no example": lambda: sd.example("missing"),
        "mechanism": lambda: sd.solve(sd.beam([4], "roller free", q=1)),
        "ambiguous": lambda: sd.beam([4], q="PL^3/3EI"),
        "no node": lambda: frame.bars("AZ"),
        "no symbol": lambda: frame.subs(missing=1),
        "no method": lambda: sd.solve(frame, method="missing"),
        "no notation": lambda: sd.solve(frame, notation="missing"),
        "redundants": lambda: sd.solve(frame, redundants=["Mr(A)"]),
        "no bar": lambda: solution.moment("ZZ", "A"),
        "off the bar": lambda: solution.along("AB").at(99),
        "no equation": lambda: solution.equations["joint Z"],
        "no figure": lambda: solution.plot("missing"),
        "immutable": lambda: setattr(solution, "exact", False),
        "no step": lambda: sd.worked(solution, detail="answers")["missing"],
        "digits": lambda: sd.worked(solution, digits=1),
        "no quantity": lambda: sd.check(frame, {"M_AX": 1}),
        "no count": lambda: sd.make_exercises("gable", "new"),
        "set exists": lambda: sd.make_exercises("gable", "set", count=1),
        "scores exist": lambda: sd.mark_class("set", "class.csv", "roster.csv"),
    }
    found = {name: raised(call) for name, call in calls.items()}
    try:
        sd.loads(Path("template.toml").read_text().replace('"fixed"', '"glued"').replace("qy =", "qw ="))
    except ValueError as error:
        found["faults"] = [isinstance(error, sd.ModelError), [isinstance(each, str) for each in error.faults]]
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        notes = sd.solve(sd.beam([4, 4], EI=["EI", "El"], q=1)).notes
    found["warning"] = [any(issubclass(each.category, sd.ModelWarning) for each in caught), bool(notes)]
    return found | {"by hand": [sd.ModelError("a", "b").faults, issubclass(sd.ModelWarning, UserWarning)]}


# Figures and worked solutions


@case()
def figures():
    frame, space = sd.example("propped-cantilever"), sd.solve(sd.example("bent-cantilever"))
    solution, axes = sd.solve(frame), Figure().subplots(1, 2)
    kinds = ("structure", "linkage", "reactions", "M", "V", "N", "unit states", "inspection", "released")
    drawn = [solution.plot(), *(solution.plot(what) for what in kinds)]
    drawn += [space.plot(what, view=(30, 20)) for what in ("My", "Mz", "Vy", "Vz", "T")]
    drawn += [frame.plot(), space.frame.plot(view=(30, 20)), frame.plot_bar_states("AB", "gehler")]
    drawn += [frame.plot_bar_states(bar="AB", notation="french")]
    into = [solution.plot(what="M", ax=axes[0], flip=True), frame.plot(ax=axes[1])]
    return [[isinstance(each, Figure) and bool(each.axes) for each in drawn], [each is axes[0].figure for each in into]]


@case()
def sliders():
    explorer = sd.explore(sd.solve(sd.beam(["L"], q="q", symbols={"L": 4, "q": 2, "EI": 100})), L=(2, 8))
    slider = explorer.sliders["L"]
    start = [slider.min, slider.value, slider.max]
    slider.value = 6
    shown = [shows(explorer), bool(explorer.picture.value), bool(explorer.message.value)]
    return [sorted(explorer.sliders), start, explorer.solution.reaction("A", "fy"), shown]


@case(*METHODS)
def steps(method):
    worked = sd.worked(sd.solve(sd.example("leaning-portal"), method=method))
    keys = [step.key for step in worked]
    assert [worked[i].key for i in range(len(worked))] == [worked[key].key for key in keys] == keys
    assert [step.key for step in worked[1:3]] == keys[1:3] and worked[-1].key == keys[-1]
    assert worked.index(worked[1]) == worked.count(worked[1]) == 1
    assert all(isinstance(step.title, str) and step.title and step.blocks and repr(step) for step in worked)
    return [present(keys), bool(repr(worked)), shows(worked[1])]


@case()
def worked_solutions():
    solution = sd.solve(sd.example("propped-cantilever"))
    brief = sd.worked(solution, detail="answers")
    for suffix in ("pdf", "html", "tex", "md"):
        brief.save(f"out.{suffix}")
    brief.save(path=Path("out.ipynb"))
    sampled = sd.solve(sd.example("symbolic-portal"))
    made = [
        sd.worked(solution=sampled, lang="fr", numbers="decimals", digits=6, detail="brief", paper="letter"),
        sd.worked(sampled, numbers="fractions", title="T", course="C", author="A", at=["BC:1"]),
        sd.worked(solution, numbers="symbolic", lang="en", detail="full", paper="a4"),
        sd.worked(sd.solve(sd.example("bazant-table")), mu=1000, detail="brief"),
        *(sd.worked(sd.solve(sampled.frame, False, notation=notation)) for notation in NOTATIONS),
    ]
    return {
        "files": {path.name: is_valid(path) for path in sorted(Path().glob("out.*"))},
        "figures": Path("slopedeflect-figures").is_dir(),
        "options": [len(each) > 0 and bool(repr(each)) for each in made],
        "shows": shows(brief),
    }


# Marking


def marks(result):
    data = json.loads(json.dumps(result.to_dict()))
    found = [float(result.score), result.correct, result.mistake, result.first_wrong_step]
    each = [[name, mark.correct, float(mark.credit)] for name, mark in result.answers.items()]
    assert bool(result) is result.correct and data["advice"] == result.advice
    assert all(isinstance(mark.feedback, str) and mark.feedback for mark in result.answers.values())
    assert marks_in_json(data) == [*found, each]
    return [*found, each]


def marks_in_json(data):
    assert data["format"] == 1 and isinstance(data["advice"], str)
    assert all(isinstance(mark["feedback"], str) for mark in data["answers"].values())
    each = [[name, mark["correct"], float(mark["credit"])] for name, mark in data["answers"].items()]
    return [float(data["score"]), all(mark[1] for mark in each), data["mistake"], data["first_wrong_step"], each]


def two_spans(far="fixed", overhang=False, sinks=0):
    """AB: k = 1 and fixed-end moments −24 and 12. BC: k = 2 and ∓4."""
    frame = sd.Frame(A=(0, 0), B=(6, 0), C=(10, 0), units={"force": "kN", "length": "m"})
    frame.bars("AB", EI=3)
    frame.bars("BC", EI=4)
    frame.support("A", type="fixed")
    frame.support("B", type="roller")
    frame.support("C", type=far)
    frame.load("AB", at=2, fy=-27)
    frame.load("BC", qy=-3)
    if overhang:
        frame.nodes(D=(12, 0))
        frame.bars("CD", EI=4)
        frame.load("D", fy=-5)
    if sinks:
        frame.load("B", dy=-sinks)
    return frame


def spans_by_hand(turn, fem_ab=-24, fem_ba=12, stiffness_bc=4, load_bc=-4):
    """The arguments are clockwise; `turn` is −1 for answers that are counter-clockwise."""
    phi = -(fem_ba + load_bc) / (2 + stiffness_bc)
    found = {"phi_B": phi, "M_AB": phi + fem_ab, "M_BA": 2 * phi + fem_ba, "M_BC": stiffness_bc * phi + load_bc}
    return {name: float(f"{turn * value:.4g}") for name, value in found.items()}


def portal_by_hand(turn, psi_beam=-1 / 8, work=42.5, braced=False):
    """The leaning portal, with each end moment in terms of φ_B, φ_C and Δ."""
    ab, ba = np.array([0.4, 0, -0.3]), np.array([0.8, 0, -0.3])
    bc, cb = np.array([2, 1, -3 * psi_beam]), np.array([1, 2, -3 * psi_beam])
    cd, dc = np.array([0, 2, -0.75]), np.array([0, 1, -0.75])
    sway = [0, 0, 1] if braced else -((ab + ba) / 4 + (bc + cb) * psi_beam + (cd + dc) / 4)
    x = np.linalg.solve([ba + bc, cb + cd, sway], [30, -30, 0 if braced else work])
    found = {"phi_B": x[0] / 1e4, "M_AB": ab @ x, "M_BC": bc @ x - 30, "M_CB": cb @ x + 30, "M_DC": dc @ x}
    return {name: float(f"{turn * value:.4g}") for name, value in found.items()}


def marked(notation, papers):
    return {name: marks(sd.check(frame, answers, notation=notation)) for name, (frame, answers) in papers.items()}


@case(("bazant", 1), ("gehler", 1), ("kassimali", -1))
def mistakes(notation, turn):
    spans, leaning, portal = partial(spans_by_hand, turn), partial(portal_by_hand, turn), sd.example("leaning-portal")
    papers = {
        "right beam": (two_spans(), spans()),
        "right portal": (portal, leaning()),
        "no classic mistake": (two_spans(), spans() | {"M_AB": -19.7 * turn}),
        "sign_convention": (two_spans(), spans_by_hand(-turn)),
        "fixed_end_omitted": (two_spans(), spans(0, 0)),
        "fixed_end_sign": (two_spans(), spans(24, -12)),
        "fixed_end_swapped": (two_spans(), spans(-12, 24)),
        "sway_forgotten": (portal, leaning(braced=True)),
        "beam_chord_missed": (portal, leaning(psi_beam=0)),
        "pinned_end_uncorrected": (two_spans("roller"), spans(stiffness_bc=3)),
        "same_stiffness": (two_spans(), spans(stiffness_bc=3)),
        "overhang_dropped": (two_spans("roller", overhang=True), spans(stiffness_bc=3, load_bc=-6)),
        "settlement_twice": (two_spans(sinks=2), spans(-26, 10, 4, 2)),
        "units": (two_spans(sinks=0.002), spans(-25, 11, 4, -1)),
    }
    return marked(notation, papers)


@case(("bazant", 1), ("hibbeler", 1), ("french", -1))
def follow_through(notation, turn):
    spans, beam, portal = partial(spans_by_hand, turn), two_spans(), sd.example("leaning-portal")
    sway = f"EI({0.075 * turn}*phi_B + ({-0.375 * turn})*phi_C + 0.61875*Delta) = 30"
    overhanging = two_spans("roller", overhang=True)
    papers = {
        "k": (beam, {"k_BC": 3.5} | spans(stiffness_bc=7)),
        "FEM": (beam, {"FEM_AB": -24 * turn, "FEM_BA": 15 * turn} | spans(fem_ba=15) | {"M_CB": 9 * turn}),
        "psi": (beam, {"psi_BC": turn} | spans(load_bc=-10)),
        "psi of a sway": (portal, {"psi_BC": f"{-turn}*Delta/5"} | portal_by_hand(turn, psi_beam=-1 / 5)),
        "bar equation": (beam, {"M(BC,B)": f"4 phi_B + ({-9 * turn})"} | spans(load_bc=-9)),
        "joint equation": (beam, {"joint B": f"6 phi_B = {15 * turn}", "phi_B": 2.5 * turn, "M_AB": -21.5 * turn}),
        "sway equation": (portal, {"sway I": sway} | portal_by_hand(turn, work=30)),
        "unknown": (beam, {"phi_B": 5 * turn, "M_AB": -19 * turn, "M_CB": 14 * turn}),
        "end moment": (beam, {"M_AB": -30 * turn, "M_BA": 18 * turn, "Ry(A)": 20}),
        "overhang moment": (overhanging, {"M_CD": -14 * turn} | spans(stiffness_bc=3, load_bc=1)),
    }
    return marked(notation, papers)


@case()
def marking_in_space():
    frame = sd.example("corner-grid")

    def answers(slip):
        """With the fixed-end moments of AB too large by `slip`."""
        loaded = sd.example("corner-grid")
        loaded.load("B", my=-slip)
        solution = sd.solve(loaded, False)
        found = {"phi(B,y)": solution.rotation("B", "y"), "uz(B)": solution.translation("B", "z")}
        found |= {"M(AB,A,y)": solution.moment("AB", "A", "y") - slip, "M(BC,C,x)": solution.moment("BC", "C", "x")}
        return {name: float(value) for name, value in found.items()}

    right = answers(0)
    papers = {
        "right": (frame, right | {"FEM(AB,A,y)": -8, "k(AB,y)": "2EI/L"}),
        "reversed": (frame, {name: value if name == "uz(B)" else -value for name, value in right.items()}),
        "FEM": (frame, {"FEM(AB,A,y)": -12, "FEM(AB,B,y)": 12} | answers(4)),
        "forces": (frame, {"V(AB,A,z)": sd.solve(frame).shear("AB", "A", "z"), "Rz(C)": 1, "Mr(A,x)": 1}),
    }
    return marked(None, papers)


@case()
def answers():
    portal, propped = sd.example("leaning-portal"), sd.example("propped-cantilever")
    formulas = {"M_AB": "−qL²/8", "R_By": "0.375qL", "Ω_B": "-qL^3/(48EI)", "Mmax(AB)": "9qL^2/128", "V_AB": "5qL/8"}
    formulas |= {"FEM(AB,A)": "-qL^2/8", "M_A": "-qL^2/8", "N(AB)": 0, "N(AB,B)": 0, "Rx(A)": 0, "v_B": 0, "u_B": 0}
    near = {"M_AB": -15.6}
    keywords = sd.check(problem=sd.solve(portal), answers=near, tolerance="2%", reveal=True, notation=None, lang="fr")
    return {
        "files": [
            marks(sd.check(portal, path)) for path in ("answers/working.toml", Path("answers/sway-forgotten.toml"))
        ],
        "formulas": marks(sd.check(propped, formulas)),
        "no shortcuts": marks(
            sd.check(propped, {"M_AB": "2EI/L*phi_B - qL^2/12", "joint B": "4EI/L*phi_B = -qL^2/12"})
        ),
        "sympy": marks(sd.check(portal, dict(sd.solve(portal).equations))),
        "tolerance": [marks(sd.check(portal, near)), marks(sd.check(portal, near, tolerance=0.02)), marks(keywords)],
        "variant": marks(sd.check(sd.load("set/variants/001.toml"), "answers/variant.toml")),
        "shows": shows(keywords),
    }


# Sets of exercises


def key(folder):
    return [row | {"value": float(row["value"])} for row in rows(f"{folder}/key.csv")]


def contents(folder):
    """Who got which problem, what is asked and what the key says."""
    paths = sorted(Path(folder).glob("variants/*.toml"))
    record = json.loads(Path(folder, "set.json").read_text("utf-8"))
    return {
        "files": files(folder),
        "valid": all(is_valid(path) for path in Path(folder).glob("*.*")),
        "students": [[each["variant"], each["name"], each["id"]] for each in record["variants"]],
        "key": [list(row.values())[:5] for row in key(folder)],
        "variants": [results(sd.solve(sd.load(path), True).to_dict(), "reactions") for path in paths],
    }


def class_marks(result):
    feedback = [[variant, marks(each)] for variant, each in result.feedback.items()]
    return [feedback, list(result.students.items()), list(result.mistakes.items()), bool(result.notes), shows(result)]


def scores(path):
    """The columns that say a score. The last one is wording."""
    read = {"variant": str, "student": str, "mistake": str, "feedback": lambda text: isinstance(text, str)}
    return [{name: read.get(name, float)(cell) for name, cell in row.items()} for row in rows(path)]


@case()
def stored_set_marks():
    found = {"class": class_marks(sd.mark_class("set", "class.csv", "scores.csv")), "scores": scores("scores.csv")}
    again = sd.mark_class(folder="set", answers="class.csv", out="scores.csv", tolerance="10%", lang="fr", force=True)
    own = [class_marks(sd.mark_class(Path(name), Path(name, "key.csv"))) for name in ("set", "family-set")]
    return found | {"lenient": class_marks(again), "own keys": own}


@case()
def stored_set_takes_late_students():
    before = key("set")
    status, _ = run("exercises --roster late.csv --out set --add")
    assert key("set")[: len(before)] == before
    made = sd.make_exercises(None, "family-set", count=1, add=True)
    return [status, contents("set"), made.added, contents("family-set")]


@case()
def same_seed_gives_the_stored_set():
    stages = []
    made = sd.make_exercises(
        template=sd.load("template.toml"),
        out="new",
        roster="roster.csv",
        seed=7,
        solutions=False,
        progress=stages.append,
    )
    assert key("new") == key("set")
    assert stages and all(isinstance(stage, str) for stage in stages) and repr(made)
    return [contents("new"), made.folder == Path("new"), list(made.students.items()), made.added, bool(made.notes)]


@case(
    ("continuous-beam", 3),
    ("braced-frame", 2),
    ("sway-portal", None),
    ("leaning-legs", 3),
    ("gable", 1),
    ("settlement-temperature", 3),
    ("two-storeys", 1),
    ("space-frame", 2),
)
def family(name, level):
    sd.make_exercises(name, "new", count=1, level=level, solutions=False)
    return contents("new")


@case()
def set_options():
    made = sd.make_exercises(
        "continuous-beam",
        Path("set"),
        roster=["Student 1"],
        seed="week 2",
        level=1,
        round_answers=True,
        tolerance=0.05,
        gaps=["fixed_end", "joints"],
        notation="french",
        lang="fr",
        paper="letter",
        title="T",
        course="C",
        force=True,
    )
    return [contents("set"), made.added]


# Commands


@case()
def solve_command():
    lines = [
        "solve symbolic-portal --json --exact --set L=6 --set h=2*a --at BC:3 --at BC:1 --notation kassimali",
        "solve leaning-portal --json --numeric --method force --redundant Mr(A) --redundant M(BC,B)",
        "solve overhanging-beam --json --no-shortcuts",
        "solve lightfoot-portal --json --numeric --no-axial --method matrix",
    ]
    drawn = [
        run("solve lightfoot-portal --compare-axial"),
        run("solve propped-cantilever --plot a.png"),
        run("solve propped-cantilever --plot a.svg --show M"),
        run("solve bent-cantilever --plot a.pdf --show T --view 30 20"),
    ]
    return {
        "json": [results(printed(line)) for line in lines],
        "text": [[status, bool(text.strip())] for status, text in drawn],
        "files": [is_valid(f"a.{suffix}") for suffix in ("png", "svg", "pdf")],
    }


@case()
def report_command():
    lines = [
        "report propped-cantilever --out a.pdf --exact --set L=6 --at AB:1 --no-shortcuts --notation hibbeler "
        "--lang fr --digits 3 --paper letter --title T --course C --author A --detail brief --numbers fractions",
        "report leaning-portal --out a.md --numeric --no-axial --method force --redundant Mr(A) --detail answers",
        "report bazant-table --out a.html --mu 1000 --detail answers",
    ]
    return [[run(line)[0] for line in lines], [is_valid(f"a.{suffix}") for suffix in ("pdf", "md", "html")]]


@case()
def check_command():
    one = "check leaning-portal answers/sway-forgotten.toml --json --reveal --tolerance 2% --notation gehler --lang fr"
    whole = printed("check set class.csv --json")
    lines = ["check leaning-portal answers/working.toml", "check set class.csv --out roster.csv --force"]
    return {
        "one": marks_in_json(printed(one)),
        "class": [[variant, each["student"], marks_in_json(each)] for variant, each in whole["variants"].items()],
        "summary": [whole["format"], list(whole["mistakes"].items()), bool(whole["notes"])],
        "text": [[status, bool(text.strip())] for status, text in map(run, lines)],
        "scores": scores("roster.csv"),
    }


@case()
def exercises_command():
    status, _ = run(
        "exercises braced-frame --out set --force --count 1 --seed 3 --level 1 --round --tolerance 2% --no-solutions "
        "--notation kassimali --lang en --paper a4 --title T --course C --gaps unknowns,overhangs,stiffness,fixed_end,"
        "chords,bar_equations,joints,sways,solution,end_moments,recovered,forces"
    )
    return [status, contents("set")]


@case()
def other_commands():
    listed, model = run("examples"), run("examples three-span-beam")
    wrong = [
        "solve missing.toml",
        "solve leaning-portal --exact --numeric",
        "report leaning-portal",
        "report leaning-portal --out a.doc",
        "exercises gable --count 1 --out set",
        "exercises --count 1 --out new",
        "check set class.csv --reveal",
        "missing",
    ]
    command = [sys.executable, "-m", "slopedeflect", "solve", "missing.toml"]
    with contextlib.redirect_stdout(io.StringIO()):
        by_keyword = main(arguments=["examples"])
    return {
        "examples": [listed[0], by_keyword, [name in listed[1] for name in EXAMPLES.split()]],
        "example": [model[0], outline(sd.loads(model[1]))],
        "lessons": [run("lessons")[0], run("lessons mine")[0], files("lessons") == files("mine")],
        "notebooks": {is_valid(path) for path in Path("mine").glob("*.ipynb")} == {True},
        "status": {line: run(line)[0] for line in wrong},
        "module": subprocess.run(command, capture_output=True).returncode,
    }


def public_objects():
    """One object of each public class, under the name by which the recording knows it."""
    frame = sd.example("leaning-portal")
    solution = sd.solve(frame)
    worked, feedback = sd.worked(solution, detail="answers"), sd.check(frame, {"M_AB": 1})
    return {
        "sd": sd,
        "ModelError": sd.ModelError("a"),
        "Frame": frame,
        "Solution": sd.solve(sd.example("lightfoot-portal")),
        "Equations": solution.equations,
        "System": solution.system,
        "Elimination": solution.elimination,
        "FictitiousBar": solution.fictitious_bars[0],
        "Indeterminacy": solution.indeterminacy,
        "BarMatrixSet": solution.matrices("AB"),
        "Links": solution.links,
        "Duality": solution.duality,
        "Diagram": solution.along("BC"),
        "space Diagram": sd.solve(sd.example("corner-grid")).along("AB"),
        "Extremes": solution.along("BC").extremes(),
        "Point": solution.along("BC").extremes().largest,
        "Worked": worked,
        "Step": worked[0],
        "Feedback": feedback,
        "Mark": feedback.answers["M_AB"],
        "ClassMarks": sd.mark_class("set", "class.csv"),
        "ExerciseSet": sd.make_exercises(None, "set", roster="roster.csv", add=True),
        "Explorer": sd.explore(solution),
    }
