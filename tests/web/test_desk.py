"""The page's questions, answered without a browser."""

import base64
import json
import re
import subprocess
import sys
import tomllib
from xml.etree import ElementTree

import pytest

import slopedeflect as sd
from slopedeflect.examples import example_files
from slopedeflect.exercises.families import FAMILIES
from slopedeflect.web.desk import answer

TEXTS = {name: path.read_text(encoding="utf-8") for name, path in example_files().items()}
WISHES = {"lang": "en", "method": "slope-deflection", "numbers": "", "symmetry": False, "room": 30}
# By hand: M_AB = −qL²/8 = −45.
PROPPED = """[nodes]
A = [0, 0]
B = [6, 0]
[supports]
A = "fixed"
B = "roller"
[bars]
AB = { nodes = ["A", "B"], EI = "EI" }
[[loads]]
bar = "AB"
qy = -10
"""


def ask(question, **given):
    return json.loads(answer(question, json.dumps(given)))


def mark(text, script, reveal=False):
    return ask("mark", text=text, script=script, lang="en", reveal=reveal)


@pytest.mark.parametrize("name", TEXTS)
def test_each_value_of_an_example_tells_where_it_came_from(name):
    results = ask("results", text=TEXTS[name], lang="fr", room=30, width=240)
    for figure in results["figures"]:
        assert ElementTree.fromstring(base64.b64decode(figure["source"].partition(",")[2])).tag.endswith("svg")
    lines = re.findall(r'data-lines="(\d+)"', results["html"])
    assert len(lines) >= 4
    assert ask("origin", part="results", lines=list(map(int, lines)), room=30)["html"].count("<h3>") == len(lines)


@pytest.mark.parametrize("name", TEXTS)
def test_the_names_that_are_set_out_are_those_that_are_marked(name):
    solution, names = sd.solve(sd.example(name)), ask("problem", text=TEXTS[name], lang="en", room=30)["names"]
    assert mark(TEXTS[name], "\n".join(f"{each} = {solution[each]}" for each in names))["score"] == 1


def test_the_steps_are_numbered_as_their_headings_are():
    problem, *steps = ask("steps", text=PROPPED, **WISHES)["steps"]
    assert "Given" in problem and "Signs" in problem
    assert [int(re.match(r"<h3[^>]*>(\d+)\. ", step)[1]) for step in steps] == list(range(1, len(steps) + 1))


@pytest.mark.parametrize(
    ("script", "score"),
    [
        ("M_AB = -45", 1),
        ("M_AB = 45", 0),
        ('"M(AB,A)" = "-45"  # from the table\n\nM_BA =\njoint B:', 1),
        ("M_AB: −45", 1),
        ("M_AB = -45\nM_AB = 12", 0.5),
    ],
)
def test_a_script_is_read_line_by_line(script, score):
    assert mark(PROPPED, script)["score"] == score


def test_the_right_answer_is_shown_only_when_asked_for():
    assert ["45" in mark(PROPPED, "M_AB = 7", x)["html"].partition("<figure")[0] for x in (False, True)] == [
        False,
        True,
    ]


def test_a_script_stays_text():
    assert "<script" not in json.dumps(mark(PROPPED, "<script>a</script> = 1\nM_AB = <script>").get("html", ""))


@pytest.mark.parametrize(
    ("old", "new", "nodes", "bars"),
    [('EI = "EI"', "EI = -1", [], ["AB"]), ('"roller"', '"rocket"', ["B"], []), ("qy = -10", "qy = true", [], ["AB"])],
)
def test_a_fault_is_placed_and_the_drawing_stays(old, new, nodes, bars):
    reading = ask("read", text=PROPPED.replace(old, new))
    assert [(fault["nodes"], fault["bars"]) for fault in reading["faults"]] == [(nodes, bars)]
    assert reading["tables"]["nodes"] == {"A": [0, 0], "B": [6, 0]}


@pytest.mark.parametrize("text", ["[nodes", "nodes = 3", "[bars]\nAB = 1", "loads = [1]", "[nodes]\nA = [1]"])
def test_a_text_that_cannot_be_drawn_is_refused_in_words(text):
    reading = ask("read", text=text)
    assert reading["faults"] and not reading.get("tables")


def test_lengths_are_added_exactly():
    text = f'units = {{ force = "kN", length = "m" }}\n{PROPPED}'
    sums = [[["1", "250 cm"], ["1", 0.1]], [["1/3", 4]], [["2", "L"], ["-1/2", "L"]]]
    assert ask("totals", text=text, sums=sums)["values"] == [2.6, "4/3", "3*L/2"]


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_file_opens_however_it_was_saved(encoding):
    data = base64.b64encode('title = "Poutre é"'.encode(encoding)).decode()
    assert ask("decoded", name="a.toml", data=data) == {"text": 'title = "Poutre é"'}


@pytest.mark.parametrize("family", FAMILIES)
def test_a_fresh_problem_is_posed_and_marked_from_its_text_alone(family):
    text = ask("practice", family=family, level=1, lang="en", method="slope-deflection", notation="hibbeler")["text"]
    assert tomllib.loads(text)["notation"] == "hibbeler"
    names = ask("problem", text=text, lang="en", room=30)["names"]
    assert mark(text, "\n".join(f"{name} = 987654" for name in names))["score"] == 0


def test_results_working_and_marks_need_no_large_package():
    script = f"""import json, sys
sys.modules.update(dict.fromkeys(["numpy", "scipy", "matplotlib", "typst", "openpyxl", "pypdf"]))
from slopedeflect.web import desk
text = {TEXTS["leaning-portal"]!r}
desk.results(text, "en", 30, 240), desk.steps(text=text, **{WISHES})
desk.mark(text, "M_AB = 3", "en", False)"""
    done = subprocess.run([sys.executable, "-X", "utf8", "-"], input=script.encode(), capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
