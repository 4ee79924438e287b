"""Each lesson runs, agrees with the hand calculation in its text, and has folded solutions that pass their checks."""

import ast
import json
import re
from pathlib import Path

import nbformat
import pytest
from lessons.running import FOLDER, LESSONS, new_shell, read, run_cell
from nbclient import NotebookClient

import slopedeflect as sd

RELEASED = json.loads((Path(__file__).parents[1] / "release" / "stored" / "lessons.json").read_text("utf-8"))

# What each lesson's text finds by hand for its first example. Those of lesson 26 are Bažant's.
BY_HAND = {
    "01": {"ux(B)": 0.02, "N(AB)": 12, "N(BC)": -6},
    "02": {"phi_B": 0.0006, "M_AB": 6, "M_BA": 12},
    "03": {"FEM_AB": -18, "FEM_BA": 6},
    "04": {"phi_B": "-21.6/EI", "M_AB": -43.2, "M_BA": 21.6, "M_CB": -10.8},
    "05": {"V_AB": 39.6, "V_BA": -32.4, "Ry(B)": 40.5, "Ry(C)": -8.1, "Mmax(AB)": 22.14},
    "06": {"phi_B": "-36/EI", "M_AB": -48, "M_BA": 12, "M_CB": 30},
    "07": {"FEM_AB": -40, "phi_B": "-12/EI", "M_AB": -44, "M_CB": -6},
    "08": {"phi_B": "27/EI", "M_AB": 13.5, "M_BC": -27, "Rx(A)": 10.125},
    "09": {"phi_B": "27/EI", "M_BA": 27, "M_CB": 27},
    "10": {"phi_B": "12/EI", "Delta": "64/EI", "M_AB": -18, "M_BA": -12},
    "11": {"Delta": "44.8/EI", "phi_B": "3.4/EI", "M_AB": -23.1, "M_DC": -12.1},
    "12": {"Delta": "65.00/EI", "phi_B": "10.40/EI", "M_AB": -15.34, "M_CB": 56.76},
    "13": {"M_AB": -30, "M_BC": -7.5, "ux(C)": "91.25/EI"},
    "14": {"M_BA": -30, "Ry(B)": -10},
    "15": {"phi_B": -0.0002531, "M_AB": 7.594, "M_BA": 3.038},
    "16": {"M_AB": -43.2, "M_BA": 21.6, "M_CB": -10.8},
    "17": {"M_BA": 70, "M_BC": -70},
    "18": {"M_AB": "-H*h*(1 + 3*n*h/L)/(2*(1 + 6*n*h/L))"},
    "19": {"M_BA": 134.8},
    "20": {"M_BC": -35, "Ry(A)": 41.25},
    "21": {"Delta": 0.0052, "phi_B": 0.002743, "phi_C": -0.001543},
    "22": {"uy(B)": -0.01, "N(BC)": 9, "M_AB": -12},
    "23": {"Ry(B)": 22.5, "M_AB": -45},
    "24": {"phi(B,y)": "-12.8/EI", "M(AB,A,y)": -22.4, "M(BC,B,y)": -3.2},
    "25": {"uz(B)": "-80/EI", "phi(B,y)": "24/EI", "M(AB,A,y)": -18, "M(BC,B,y)": 6},
    "26": {"M(3,d,y)": 9.559, "M(7,g,y)": -8.09, "M(8,h,x)": 4.02},
    "27": {"M_AB": 15, "M_BC": -30},
}


def sources(notebook, kind):
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def folded_solutions(text):
    return re.findall(r"(?s)<summary>Solution</summary>.*?```python\n(.*?)```", text)


def question(code):
    """The cell without its answers."""
    tree = ast.parse(code)
    for table in (node for node in ast.walk(tree) if isinstance(node, ast.Dict)):
        table.values = table.keys
    return ast.unparse(tree)


def assert_slides(shown):
    """An exception in a slider's callback would not stop a notebook, so a move must be seen to have redrawn."""
    before, slider = bytes(shown.picture.value), getattr(shown, "slider", None) or next(iter(shown.sliders.values()))
    slider.value = slider.value * 0.75 or 1
    assert bytes(shown.picture.value) != before and not shown.message.value


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_agrees_with_its_text_and_its_solutions_pass(lesson):
    with new_shell() as shell:
        for cell in read(lesson).cells:
            for code in folded_solutions(cell.source):
                feedback = run_cell(shell, code)[0]
                assert feedback and feedback.score == 1, feedback
            if cell.cell_type == "code":
                value, printed = run_cell(shell, cell.source)
                saved = "".join(each.get("text") or each["data"]["text/plain"] for each in cell.outputs)
                if hasattr(value, "picture"):
                    assert_slides(value)
                elif not hasattr(value, "savefig"):
                    assert printed + ("" if value is None else repr(value)) == saved, "Save the lesson again."
        assert sd.check(shell["solution"], BY_HAND[lesson[:2]], tolerance=0.002)


@pytest.mark.parametrize(("lesson", "book"), [("04-continuous-beams", "kassimali"), ("11-virtual-work", "hibbeler")])
def test_each_cell_can_be_run_twice_in_another_books_letters(lesson, book):
    with new_shell() as shell:
        for code in sources(read(lesson), "code"):
            first, second = (run_cell(shell, code.replace('book = "bazant"', f'book = "{book}"'))[0] for _ in "12")
            assert repr(first) == repr(second) or "practice" in code
        assert "θ_B" in repr(shell["solution"].show("phi_B"))


def test_a_lesson_runs_in_a_real_kernel(tmp_path):
    notebook = NotebookClient(read("10-sway"), timeout=None, resources={"metadata": {"path": str(tmp_path)}}).execute()
    outputs = [each for cell in notebook.cells for each in cell.get("outputs", ())]
    assert {each.output_type for each in outputs} == {"execute_result"}
    assert any("application/vnd.jupyter.widget-view+json" in each.data for each in outputs)


@pytest.mark.parametrize("lesson", RELEASED)
def test_a_lesson_that_was_copied_from_the_release_still_runs(lesson, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("matplotlib.pyplot.show", lambda: None)
    monkeypatch.setattr("sympy.init_printing", lambda **options: None)  # it would change the other tests' printing
    with new_shell() as shell:
        values = [run_cell(shell, code)[0] for code in RELEASED[lesson]]
        assert any(getattr(value, "score", None) == 0 for value in values)  # an exercise that waits for its answers


@pytest.mark.parametrize("lesson", LESSONS)
def test_practice_fades_and_each_exercise_has_a_hint_and_a_solution(lesson):
    notebook = read(lesson)
    text = "\n".join(sources(notebook, "markdown"))
    exercises = [code for code in sources(notebook, "code") if ": ..." in code and "sd.check(" in code]
    assert list(map(question, exercises)) == list(map(question, folded_solutions(text)))
    assert text.count("<summary>Hint</summary>") == len(exercises) == 2
    assert re.search(r"(?s)Predict.*1\. With gaps.*2\. On your own.*3\. (A fresh|Count)", text)


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_is_saved_whole_small_and_without_traces_of_a_machine(lesson):
    notebook, text = read(lesson), (FOLDER / f"{lesson}.ipynb").read_text(encoding="utf-8")
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert all(cell.outputs and not cell.metadata for cell in cells)
    assert len(text) < 400_000
    assert not re.search(r"vnd\.jupyter\.widget|[\s'\"]/(tmp|home|Users)/", text)
    assert not re.search(r"\._[a-z]|(from|import) slopedeflect\.", "\n".join(sources(notebook, "code")))


def test_the_readme_lists_every_lesson_and_no_link_is_broken():
    readme = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert [lesson[:2] for lesson in LESSONS] == list(BY_HAND)
    assert list(dict.fromkeys(re.findall(r"\| \[.*\]\((.+?)\.ipynb\)", readme))) == LESSONS
    prose = "\n".join(text for lesson in LESSONS for text in sources(read(lesson), "markdown"))
    assert set(re.findall(r"\]\(([\w-]+)\.ipynb\)", prose)) == set(LESSONS[1:])
    assert set(re.findall(r"\]\(figures/(.+?)\)", prose)) == {path.name for path in (FOLDER / "figures").iterdir()}
