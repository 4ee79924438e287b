"""What a teacher would hand out: the route, the length, and gaps that keep their secret."""

import re
from pathlib import Path

import pypdf
import pytest
from calculator import follow, solved_letters
from catalogue import from_tables
from mirrored_frames import mirrored_tables

import slopedeflect as sd
from slopedeflect.cli import main
from slopedeflect.exercises.output.gaps import with_gaps
from slopedeflect.exercises.steps import STEPS
from slopedeflect.model.notations import NOTATIONS
from slopedeflect.typeset.document import Picture
from slopedeflect.typeset.text import to_text

TEACHING = Path(__file__).parent.parent / "teaching"
FRAMES = sorted(path.stem for path in TEACHING.glob("*.toml"))


def model(name):
    return str(TEACHING / f"{name}.toml") if name in FRAMES else name


def handout(name, notation=None, method="slope-deflection", **options):
    frame = sd.load(model(name)) if name in FRAMES else sd.example(name)
    return sd.worked(sd.solve(frame, symmetry=method != "force", notation=notation, method=method), **options)


def text(steps):
    return " ".join(repr(steps).split())


def lowest_line(page):
    """As a share of the page's height, without the page's number."""
    heights = set()
    page.extract_text(visitor_text=lambda text, cm, tm, *_: text.strip() and heights.add(round(tm[5] * cm[3] + cm[5])))
    return sorted(heights)[1] / page.mediabox.height


@pytest.mark.parametrize("paper", ["a4", "letter"])
@pytest.mark.parametrize(
    ("name", "most"),
    [
        *(
            (name, 2)
            for name in ("two-span-beam", "settled-beam", "overhanging-beam", "overhang", "hinged-beam", "point-loads")
        ),
        *((name, 3) for name in ("portal-with-wind", "leaning-portal", "corner-force", "symbolic-portal")),
        *((name, 4) for name in ("two-storeys", "two-storeys-wind")),
        ("bazant-table", 10),
    ],
)
def test_the_pages(name, most, paper, tmp_path):
    assert main(["report", model(name), "--paper", paper, "--out", str(tmp_path / "a.pdf")]) == 0
    pages = pypdf.PdfReader(tmp_path / "a.pdf").pages
    assert len(pages) <= most
    assert all(lowest_line(page) < 0.38 for page in pages[:-1])


@pytest.mark.parametrize("name", FRAMES)
def test_every_line_holds(name):
    for i, notation in enumerate(NOTATIONS):
        steps = handout(name, notation, lang=("en", "fr")[i % 2])
        assert follow(steps._document.blocks, solved_letters(steps), floor=1e-9) > 5
    for method in ("matrix", "force"):
        steps = handout(name, method=method)
        assert follow(steps._document.blocks, solved_letters(steps), floor=1e-9) > 2


@pytest.mark.parametrize("seed", range(40))
def test_every_line_of_a_random_symmetric_frame_holds(seed, tmp_path):
    for attempt in range(50 * seed, 50 * seed + 50):
        frame = from_tables(mirrored_tables(attempt, (1, -1)[seed % 2], seed % 7 == 0), tmp_path)
        try:
            solution = sd.solve(frame, False, symmetry=True, notation=list(NOTATIONS)[seed % 5])
        except sd.ModelError:
            continue
        steps = sd.worked(solution, lang="fr" if seed % 3 else "en")
        floor = 1e-11 * solution._analysis.state.scales["force"]
        assert follow(steps._document.blocks, solved_letters(steps), floor=floor) or len(solution.unknowns) > 20
        return
    pytest.fail("no stable frame")


@pytest.mark.parametrize(
    ("name", "present", "absent"),
    [
        (
            "symmetric-portal",
            [
                "I = 80×10⁶ mm⁴ = 8e-5 m⁴",
                "= 16000 kN·m²",
                "θ_C = -θ_B",
                "one unknown",
                "= 0.6667 EI θ_B - 36",
                "= 21.6",
            ],
            ["Δ", "ψ_", "10667"],
        ),
        (
            "corner-force",
            ["makes the loads antisymmetric", "θ_C = θ_B", "(6 EI/L)_BC = 6·2 EI/6 = 2 EI", "V_BA = 24/2"],
            [],
        ),
        ("two-bays", ["DC lies on the axis, and counts half", "M_CB + M_CD/2 = 0", "V_CE = V_CB = -4.444"], []),
        (
            "portal-with-wind",
            ["V_BA = -6·4/2 - (M_AB + M_BA)/4", "V_BA + V_CD = 20 → EI (-0.375 θ_B - 0.08333 θ_C + 0.2014 Δ₁) = 32"],
            ["fictitious", "virtual work", "hinged frame"],
        ),
        ("gable-wind", ["virtual work", "C moves 0.5 to the right and 0.6667 upwards"], ["by a cut"]),
        ("gable", ["C moves at right angles to BC, so it goes 1·6/2.5 = 2.4 upwards"], []),
        ("three-hinged", ["statically determinate", "R_E,y = 16 kN", "R_E,x = -10.67 kN"], ["Unknowns", "Joints"]),
        ("settled-beam", ["one unknown", "EA plays no part", "−0.75 in = -0.0625 ft"], ["fictitious", "Δ"]),
        ("braced-tee", ["5 N₁₂ + 4 N₃₂ = 0", "Bar 32 runs to the left"], ["Δ"]),
        ("cantilever", ["statically determinate", "k = 2 EI/L"], ["/s", "E I"]),
        ("two-span-beam", ["The rotation is"], ["With u", "With v"]),
    ],
)
def test_the_route(name, present, absent):
    page = text(handout(name)).replace("\u00a0", " ")
    assert [words for words in present if words not in page] == []
    assert [words for words in absent if words in page] == []


def test_a_step_that_the_short_route_lacks_can_still_be_asked_for():
    steps = handout("three-hinged")
    assert "joints" not in [step.key for step in steps]
    assert "M_BA + M_BC = 0" in repr(steps["joints"])


def test_the_report_stops_at_what_is_to_be_found():
    steps = handout("portal-with-wind", find=["M_BC", "Rx(D)"])
    assert [step.key for step in steps][-3:] == ["end_moments", "forces", "results"]
    assert "V_CD = V_DC = 37.29/6" in repr(steps["forces"])
    assert not re.search("M_CB|N_|R_A", repr(steps["end_moments"]) + repr(steps["forces"]))
    assert [step.key for step in handout("three-hinged", find="reactions")] == ["degree", "reactions"]
    assert handout("two-span-beam", find="moments")[-1].key == "end_moments"
    for name in ("M_XY", "joint B"):
        with pytest.raises(sd.ModelError, match=r"find: .*reactions"):
            handout("portal-with-wind", find=name)


@pytest.mark.parametrize("name", ["portal-with-wind", "symmetric-portal", "gable-wind", "hinged-beam", "box"])
@pytest.mark.parametrize("method", ["slope-deflection", "matrix", "force"])
@pytest.mark.parametrize("wanted", ["moments", "shears", "axial", "reactions", "displacements", "diagrams", "M_BC"])
def test_each_number_on_the_way_to_a_wanted_result_holds(name, method, wanted):
    steps = handout(name, method=method, find=wanted)
    follow(steps._document.blocks, solved_letters(steps), floor=1e-9)
    assert ("diagrams" in [step.key for step in steps]) == (wanted == "diagrams")


def test_markdown_files_fence_their_formulas_and_notebooks_do_not(tmp_path):
    steps = handout("two-span-beam", detail="brief")
    steps.save(tmp_path / "a.md")
    prose = re.sub(r"```math\n.*?\n```|\$`[^`]+`\$", "", (tmp_path / "a.md").read_text(), flags=re.S)
    assert not re.search(r"[$\\`]", prose)
    assert "$$" in steps._repr_markdown_() and "`" not in steps._repr_markdown_()


def sheet(frame, gaps, notation, method="slope-deflection"):
    blocks = list(with_gaps(sd.worked(sd.solve(frame, notation=notation, method=method)), gaps))
    return to_text(blocks), [block.name for block in blocks if isinstance(block, Picture)]


def uneven_portal():
    """No two of its values are alike."""
    frame = sd.Frame(A=(0.7, 0), B=(2.3, 4.1), C=(8.9, 4.1), D=(8.9, -0.6), E=(10.6, 4.1))
    for name, EI in {"AB": "1.3*EI", "BC": "2.9*EI", "CD": "1.7*EI", "CE": "EI"}.items():
        frame.bars(name, EI=EI)
    frame.support("A", type="fixed")
    frame.support("D", type="pinned")
    frame.load("BC", fy=-37, at=2.3)
    frame.load("CD", qx=-3.1)
    frame.load("CE", qy=-7.9)
    return frame


def uneven_beam():
    return sd.beam([4.3, 6.7, 3.1], "fixed roller roller roller", EI=["1.3*EI", "2.9*EI", "1.7*EI"], q=[7.9, 11.3, 4.7])


METHODS = {
    **dict.fromkeys(("factors", "held", "swayed", "holding", "correction"), "moment-distribution"),
    **dict.fromkeys(("spans", "load_terms", "three_moments"), "three-moment"),
}


@pytest.mark.parametrize("gap", STEPS[1:])
def test_a_gap_and_all_that_rests_on_it_stay_secret(gap):
    method = METHODS.get(gap, "slope-deflection")
    frame = uneven_beam() if method == "three-moment" else uneven_portal()
    lines = sd.solve(frame, method=method).calculation
    secret = set()
    for name, line in lines.items():
        is_data = name.startswith(("load ", "s(", "EI(")) or not line.inputs
        if (line.step == gap and not is_data) or secret.intersection(line.inputs):
            secret.add(name)

    def numbers(names):
        values = (x for name in names if "balance" not in name for x in lines[name].value.evalf().atoms() if x.is_Float)
        return {digits for x in values if len((digits := f"{abs(float(x)):.4g}").replace(".", "").strip("0")) == 4}

    hidden = numbers(secret) - numbers(lines.keys() - secret)
    page, pictures = sheet(frame, [gap], "bazant", method)
    printed = set(re.findall(r"\d+\.?\d*", page))
    assert hidden & set(re.findall(r"\d+\.?\d*", repr(sd.worked(sd.solve(frame, method=method)))))
    assert not hidden & printed
    assert ("free bodies" in pictures) == (gap == "recovered")


def test_what_does_not_rest_on_a_gap_stays_given():
    page, pictures = sheet(sd.load(model("portal-with-wind")), ["fixed_end"], "hibbeler")
    for given in (
        "= 0.6667 EI",
        "ψ_AB = Δ₁/4",
        "M_BC = 0.6667 EI (2 θ_B + θ_C) + FEM_BC =",
        "EI (0.5 θ_C - 0.08333 Δ₁)",
    ):
        assert given in page
    assert pictures == ["cuts"]


def test_a_suspended_span_is_solved_first():
    frame = sd.Frame(A=(0, 0), G=(4, 0), B=(6, 0), C=(12, 0))
    frame.bar("AG", "A", "G", EI=1000, hinges=["G"])
    frame.bars("GB", "BC", EI=1000)
    frame.support("A", "B", type="roller")
    frame.support("C", type="pinned")
    frame.load("AG", qy=-10)
    assert re.search(r"zero\. \(ΣM, G\) [^(]*→ R_A,y = 20 ", text(sd.worked(sd.solve(frame))["reactions"]))


def test_a_flat_grid_has_no_idle_unknowns_or_lines():
    page = text(handout("corner-grid"))
    assert "across its plane" in page
    assert not re.search(r"half|[Mφ]_[A-Z]+,z\b|N_", page)


def test_a_joint_spring_parts_the_rotation_of_a_bar_from_that_of_its_node():
    """The spring passes the couple of 30, so the bar's end turns 30/1500 less than the node."""
    frame = sd.Frame(A=(0, 0), B=(4, 0), C=(8, 0))
    frame.bar("AB", "A", "B", EI=1000, joints={"B": 1500})
    frame.bar("BC", "B", "C", EI=1000, hinges=["B"])
    frame.support("A", "C", type="fixed")
    frame.support("B", type="roller")
    frame.load("B", mz=-30)
    page = text(sd.worked(sd.solve(frame))["recovered"])
    assert "φ_BA = 0.05 - 30/1500 = 0.03" in page
    assert "φ_B = φ_BA" not in page
