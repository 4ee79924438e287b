"""Every example that the README and the docs show runs, in order, and prints what they say."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

import slopedeflect as sd
from slopedeflect.cli import main

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)


def run_console(text, capsys):
    for command, shown in re.findall(r"^\$ slopedeflect (.*)\n((?:[^$].*\n)*)", text, re.MULTILINE):
        assert main(shlex.split(command)) == 0, command
        printed = " ".join(capsys.readouterr().out.split())
        for line in shown.splitlines():
            assert line.strip() == "..." or " ".join(line.split()) in printed, line


@each_page
def test_examples(page, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    names = {}
    for kind, text in re.findall(r"^```(\w+)\n(.*?)^```", page.read_text(encoding="utf-8"), re.MULTILINE | re.DOTALL):
        if kind in ("toml", "csv"):
            name, _, content = text.partition("\n")
            Path(name.removeprefix("# ")).write_text(content, encoding="utf-8")
        elif kind == "console":
            run_console(text, capsys)
        elif kind == "python":
            exec(text, names)
        elif kind == "pycon":
            test = doctest.DocTestParser().get_doctest(text, names, page.name, None, 0)
            runner = doctest.DocTestRunner(optionflags=doctest.NORMALIZE_WHITESPACE)
            assert not runner.run(test, clear_globs=False).failed, capsys.readouterr().out
            names = test.globs
        else:
            assert kind == "sh"  # installing, which .ci/run does


@each_page
def test_links(page):
    for target, anchor in re.findall(r'(?:\]\(|src=")([^)"#:]*)(?:#([^)]*))?[)"]', page.read_text(encoding="utf-8")):
        path = page.parent / target if target else page
        assert path.exists(), target
        if anchor:
            headings = re.findall(r"^#+ (.*)", path.read_text(encoding="utf-8"), re.MULTILINE)
            assert anchor in [re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings]


def test_ci_runs_the_readmes_test_command():
    (command,) = [line for line in PAGES[0].read_text(encoding="utf-8").splitlines() if "bin/pytest" in line]
    assert command in (ROOT / ".ci" / "run").read_text()


def test_the_reference_has_every_public_name():
    reference = (ROOT / "docs" / "python.md").read_text(encoding="utf-8")
    members = [name for kind in (sd.Frame, sd.Solution) for name in vars(kind) if not name.startswith("_")]
    assert [name for name in (*sd.__all__, *members) if not re.search(rf"[`.]{name}\b", reference)] == []
