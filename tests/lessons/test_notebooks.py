"""Each lesson runs in a fresh kernel, reaches its known answer, and has folded solutions that pass their checks."""

import ast
import os
import re
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import nbformat
import pytest
from nbclient import NotebookClient

FOLDER = Path(__file__).parents[2] / "lessons"
LESSONS = sorted(path.stem for path in FOLDER.glob("*.ipynb"))

# Pairs of what a lesson found, in its own variables, and what a beam table, a paper or a hand calculation gives.
KEY_ANSWERS = {
    "01": [("tip[psi] * L", "q * L**4 / (8 * EI)"), ("solution.rotation('B')", "q * L**3 / (6 * EI)")],
    "02": [("point[0]", "-P * a * (L - a)**2 / L**2"), ("table['triangle, 0 at A to q at B'][1]", "q * L**2 / 20")],
    "03": [("solution.reaction('C', 'fy')", "-8.1"), ("long_way.moment('AB', 'B')", "(324 - 8 * P) / 17")],
    "04": [("M_BC.subs(turns)", "-27"), ("solution.reaction('A', 'fx')", "10.125")],
    "05": [("movements[Delta] * EI", "64"), ("solution.moment('AB', 'A')", "-18")],
    "06": [("movements[Delta] * EI", "65.00"), ("solution.moment('BC', 'C')", "56.76")],
    "07": [
        ("solution.moment('AB', 'B')", "-3 * EI * d / L**2"),
        ("on_spring.moment('AB', 'B').subs(c, 24 * EI / L**3)", "0"),
    ],
    "08": [("foot", "-H * h * (3 * r + 1) / (12 * r + 2)"), ("influence", "P * a * (L**2 - a**2) / (4 * L**2)")],
    # Correia de Araújo (1966) and Bažant (1951), without their rounding.
    "09": [("movements[2]", "0.0012138"), ("inextensible.moment('BC', 'C')", "5.2094")],
    "10": [("at_B", "6000"), ("solution.system.matrix[8, 8]", "864"), ("solution.system.rhs[8]", "9408")],
    "11": [("sways[0]", "1.6823"), ("solution.moment('6', 'f', 'x')", "0.3532")],
    "12": [
        ("marks.feedback['001'].score", "1"),
        ("marks.mistakes['sign_convention']", "1"),
        ("marks.mistakes['pinned_end_uncorrected']", "1"),
    ],
}

AGREE = """
import sympy

def assert_agree(found, known):
    known = sympy.S(known)
    gap = sympy.cancel(found - known)
    assert gap == 0 or (known.is_Float and abs(gap / known) < 2e-4), (found, known)
"""

# An exception in a slider's callback would not stop a kernel, so each move must be seen to have redrawn.
SLIDE = """
explorers = [each for each in Out.values() if hasattr(each, "sliders")]
assert len(explorers) == sum(code.startswith("sd.explore(") for code in In)
for explorer in explorers:
    before = bytes(explorer.picture.value)
    next(iter(explorer.sliders.values())).value *= 0.5
    assert explorer.solution is not None and bytes(explorer.picture.value) != before
"""


def read(lesson):
    return nbformat.read(FOLDER / f"{lesson}.ipynb", as_version=4)


def sources(notebook, kind):
    return [cell.source for cell in notebook.cells if cell.cell_type == kind]


def folded_solutions(notebook):
    text = "\n".join(sources(notebook, "markdown"))
    return re.findall(r"(?s)<summary>Solution</summary>.*?```python\n(.*?)```", text)


def question(code):
    """The call of sd.check that ends the code, without its answers."""
    call = ast.parse(code).body[-1].value
    frame, answers = call.args
    return [ast.unparse(part) for part in (call.func, frame, *answers.keys, *call.keywords)]


def run(lesson, folder):
    notebook = read(lesson)
    checks = [AGREE, *(f"assert_agree({found}, {known})" for found, known in KEY_ANSWERS[lesson[:2]]), SLIDE]
    for code in folded_solutions(notebook):
        *working, last = map(ast.unparse, ast.parse(code).body)
        checks.append("\n".join([*working, f"feedback = {last}", "assert feedback.score == 1 and feedback, feedback"]))
    notebook.cells += map(nbformat.v4.new_code_cell, checks)
    return NotebookClient(notebook, timeout=None, resources={"metadata": {"path": str(folder)}}).execute()


@pytest.fixture(scope="module")
def executed(tmp_path_factory):
    """Runs a lesson, and starts the next ones unless pytest-xdist already keeps the cores busy."""
    runs, ahead = {}, 0 if "PYTEST_XDIST_WORKER" in os.environ else 2
    with ThreadPoolExecutor(2) as pool:

        def result(lesson):
            for each in LESSONS[LESSONS.index(lesson) :][: 1 + ahead]:
                if each not in runs:
                    runs[each] = pool.submit(run, each, tmp_path_factory.mktemp(each))
            return runs[lesson].result()

        yield result


def printed(cell):
    return "".join(each.get("text", "") for each in cell.outputs)


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_runs_to_its_answer_and_its_solutions_pass(lesson, executed):
    for saved, fresh in zip(read(lesson).cells, executed(lesson).cells):
        if saved.cell_type == "code":
            assert not [each for each in fresh.outputs if each.get("name") == "stderr"]
            assert printed(fresh) == printed(saved), "The saved output is stale: run the lesson again."


@pytest.mark.parametrize("lesson", LESSONS)
def test_each_exercise_has_a_hint_and_a_solution_to_the_same_question(lesson):
    notebook = read(lesson)
    exercises = [code for code in sources(notebook, "code") if ": ..." in code]
    assert len(exercises) >= 2
    assert list(map(question, exercises)) == list(map(question, folded_solutions(notebook)))
    assert "".join(sources(notebook, "markdown")).count("<summary>Hint</summary>") == len(exercises)


@pytest.mark.parametrize("lesson", LESSONS)
def test_a_lesson_is_saved_whole_small_and_without_traces_of_a_machine(lesson):
    notebook, text = read(lesson), (FOLDER / f"{lesson}.ipynb").read_text(encoding="utf-8")
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    assert all(cell.outputs and "execution" not in cell.metadata for cell in cells)
    assert len(text) < 400_000
    assert not re.search(r"vnd\.jupyter\.widget|\"output_type\": \"error\"|[\s'\"]/(tmp|home|Users)/", text)
    assert not re.search(r"\._[a-z]|(from|import) slopedeflect\.", "\n".join(sources(notebook, "code")))


def test_the_readme_lists_every_lesson_and_no_link_is_broken():
    readme = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert [lesson[:2] for lesson in LESSONS] == list(KEY_ANSWERS)
    assert re.findall(r"\]\((.+?)\.ipynb\)", readme) == LESSONS
    prose = "\n".join(text for lesson in LESSONS for text in sources(read(lesson), "markdown"))
    assert set(re.findall(r"\]\(([\w-]+)\.ipynb\)", prose)) == set(LESSONS[1:])
