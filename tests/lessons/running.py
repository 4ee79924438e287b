"""Runs notebooks' cells within this process, which is far quicker than a kernel for each.

To save lessons with fresh outputs: python tests/lessons/running.py [NUMBER ...]
"""

import ast
import base64
import io
import random
import secrets
import sys
import warnings
from contextlib import contextmanager, redirect_stdout
from pathlib import Path
from unittest.mock import patch

import nbformat
from IPython.core.formatters import DisplayFormatter
from nbformat.v4 import new_output
from PIL import Image

import slopedeflect as sd

FOLDER = Path(__file__).parents[2] / "lessons"
LESSONS = sorted(path.stem for path in FOLDER.glob("*.ipynb"))
WIDGET = "application/vnd.jupyter.widget-view+json"  # without a kernel it would hide the slider's still picture


def read(lesson):
    return nbformat.read(FOLDER / f"{lesson}.ipynb", as_version=4)


@contextmanager
def new_shell():
    """A notebook's variables. Its "random" problems are always the same, so that saving it again changes nothing."""
    dice = random.Random(1)
    with patch.object(secrets, "randbelow", dice.randrange), patch.object(random, "choice", dice.choice):
        yield {"display": lambda *values: list(map(DisplayFormatter().format, values))}


def run_cell(shell, code):
    """The value of its last line, and what it printed. It must draw no warning."""
    body, printed = ast.parse(code).body, io.StringIO()
    last = ast.Expression(body.pop().value if isinstance(body[-1], ast.Expr) else ast.Constant(None))
    with redirect_stdout(printed), warnings.catch_warnings():
        warnings.simplefilter("error", sd.ModelWarning)
        exec(compile(ast.Module(body, []), "cell", "exec"), shell)
        return eval(compile(ast.fix_missing_locations(last), "cell", "eval"), shell), printed.getvalue()


def small(png):
    """With few colours, which is all that a figure needs."""
    buffer = io.BytesIO()
    Image.open(io.BytesIO(png)).convert("RGB").quantize(96, Image.Quantize.MAXCOVERAGE).save(buffer, "png")
    return base64.b64encode(buffer.getvalue()).decode()


def outputs_of(shell, code, count):
    value, printed = run_cell(shell, code)
    outputs = [new_output("stream", name="stdout", text=printed)] if printed else []
    if value is not None:
        data, metadata = DisplayFormatter().format(value)
        data = {kind: small(x) if isinstance(x, bytes) else x for kind, x in data.items()}
        data.pop(WIDGET, None)
        outputs.append(new_output("execute_result", data, metadata=metadata, execution_count=count))
    return outputs


def save(lesson):
    notebook = read(lesson)
    with new_shell() as shell:
        for count, cell in enumerate((cell for cell in notebook.cells if cell.cell_type == "code"), 1):
            cell.update(outputs=outputs_of(shell, cell.source, count), execution_count=count, metadata={})
    notebook.metadata = {"kernelspec": notebook.metadata.kernelspec, "language_info": {"name": "python"}}
    nbformat.write(notebook, FOLDER / f"{lesson}.ipynb")


if __name__ == "__main__":
    for each in LESSONS:
        if len(sys.argv) == 1 or int(each[:2]) in map(int, sys.argv[1:]):
            save(each)
