"""A Jupyter notebook: the steps to read, then cells that build the model and solve it."""

import base64
import json
from itertools import groupby
from typing import Any

from ...frame import tables_of
from ...reading.saving import to_toml
from ...solution import Solution, request_of
from ...typeset.document import Block, Heading, Paragraph, Picture
from ...typeset.markdown import to_markdown
from .document import Document, Written, rendered


def _text_cell(blocks: list[Block], point: str) -> dict[str, Any]:
    attachments: dict[str, Any] = {}

    def attached(picture: Picture) -> str:
        name = f"figure-{len(attachments) + 1}.png"
        attachments[name] = {"image/png": base64.b64encode(rendered(picture, "png")).decode()}
        return f"attachment:{name}"

    cell = {"cell_type": "markdown", "source": to_markdown(blocks, point, attached)}
    return cell | ({"attachments": attachments} if attachments else {})


def _code(solution: Solution) -> list[str]:
    text = to_toml(tables_of(solution.frame))
    plain = all(c.isprintable() or c == "\n" for c in text) and "\\" not in text and '"""' not in text
    literal = f'"""\n{text}"""' if plain else repr(text)
    chosen = request_of(solution)
    defaults = type(chosen)()._asdict()
    options = "".join(f", {key}={value!r}" for key, value in chosen._asdict().items() if value != defaults[key])
    return [
        f"import slopedeflect as sd\n\nframe = sd.loads({literal})\nframe",
        f"solution = sd.solve(frame{options})\nsolution",
        'solution.plot("deflection")',
    ]


def write_notebook(document: Document) -> Written:
    sections: list[list[Block]] = []
    for is_heading, blocks in groupby(document.with_title(), lambda block: isinstance(block, Heading)):
        sections += [[]] if is_heading else []
        sections[-1] += blocks
    cells = [_text_cell(section, document.point) for section in sections]
    if document.solution:
        words = document.words
        cells.append(
            _text_cell([Heading(words.text("titles.notebook")), Paragraph(words("notebook.intro"))], document.point)
        )
        cells += [
            {"cell_type": "code", "source": code, "outputs": [], "execution_count": None}
            for code in _code(document.solution)
        ]
    notebook = {
        "cells": [{**cell, "id": f"cell-{i}", "metadata": {}} for i, cell in enumerate(cells)],
        "metadata": {"kernelspec": {"name": "python3", "display_name": "Python 3", "language": "python"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    }
    return (json.dumps(notebook, indent=1, ensure_ascii=False) + "\n").encode(), {}
