import json
import os
import subprocess
import sys

import pytest
from catalogue import CASES

from slopedeflect.cli import main
from slopedeflect.examples import example_files


def run(capsys, *arguments):
    status = main(list(map(str, arguments)))
    return status, *capsys.readouterr()


def test_lightfoot(capsys, tmp_path):
    status, out, _ = run(
        capsys, "solve", CASES / "papers/lightfoot-portal.toml", "--no-axial", "--plot", tmp_path / "a.png"
    )
    assert status == 0
    assert all(line in out for line in ("M_AB = -0.4605", "M_CB = 5.209", "2 rotations and 1 sway", "clockwise"))
    assert (tmp_path / "a.png").read_bytes().startswith(b"\x89PNG")
    assert "3 rotations and 1 sway" in run(capsys, "solve", "lightfoot-portal", "--no-axial", "--no-shortcuts")[1]


def test_decimals_by_default_and_fractions_on_request(capsys):
    assert "φ_B = 10.40/EI" in run(capsys, "solve", "leaning-portal")[1]
    assert "R_B,y = 27/2" in run(capsys, "solve", CASES / "tricky/decimals-are-exact.toml", "--exact")[1]


def test_set_keeps_the_other_symbols(capsys):
    _, out, _ = run(capsys, "solve", "propped-cantilever", "--set", "L=2*a", "--at", "AB:a", "--json")
    result = json.loads(out)
    assert result["format"] == 1
    assert result["reactions"]["A"]["mz"] == "q*a**2/2"
    assert result["sections"]["AB:a"]["M"] == "q*a**2/4"


@pytest.mark.parametrize(
    "arguments",
    [
        ["solve", CASES / "refused/mechanism.toml"],
        ["solve", "no-such-model"],
        ["solve", "no-such-file.toml"],
        ["solve", "leaning-portal", "--at", "BC:7"],
        ["solve", "leaning-portal", "--at", "BC"],
        ["solve", "leaning-portal", "--set", "EI=-1"],
        ["solve", "leaning-portal", "--set", "L=1"],
        ["solve", "propped-cantilever", "--numeric"],
    ],
)
def test_refusal_leaves_no_file(arguments, capsys, tmp_path):
    status, out, error = run(capsys, *arguments, "--plot", tmp_path / "a.png")
    assert (status, out, list(tmp_path.iterdir())) == (1, "", [])
    assert error


@pytest.mark.parametrize(
    "arguments", [[], ["solve"], ["solve", "cantilever", "--exact", "--numeric"], ["solve", "a", "--set", "L"]]
)
def test_wrong_usage(arguments):
    with pytest.raises(SystemExit) as stop:
        main(arguments)
    assert stop.value.code == 2


@pytest.mark.parametrize("name", example_files())
def test_each_example_is_listed_and_solves_from_its_printed_file(name, capsys, tmp_path):
    assert name in run(capsys, "examples")[1]
    (tmp_path / "copy.toml").write_text(run(capsys, "examples", name)[1], encoding="utf-8")
    assert "equilibrium checked" in run(capsys, "solve", tmp_path / "copy.toml")[1]


def test_a_terminal_without_greek_and_no_matplotlib_when_solving():
    code = "import sys; from slopedeflect.cli import main; main(['solve', 'symbolic-portal'])"
    code += "; print('matplotlib' in sys.modules)"
    environment = os.environ | {"PYTHONIOENCODING": "ascii"}
    out = subprocess.run(
        [sys.executable, "-c", code], capture_output=True, text=True, env=environment, check=True
    ).stdout
    assert "phi_B = q L^3 h/" in out
    assert out.endswith("False\n")
