"""What the page asks of the package. Each question is a function, whose arguments and answer travel as JSON."""

import base64
import json
import re
import tempfile
import warnings
from collections.abc import Callable, Sequence
from functools import lru_cache
from pathlib import Path
from typing import Any

from ..calculation import quantities
from ..calculation.lettering import spelt
from ..drawing import Drawing, Wording, in_system_type, plot_model
from ..drawing.figures.deflection import deflected_bars
from ..drawing.paper.page import PAGE
from ..drawing.plots import solution_picture
from ..drawing.scenes import solution_scene
from ..errors import ModelError, ModelWarning
from ..frame import Frame, frame_from, model_of, tables_of
from ..model.places import Action
from ..reading.files import read_text
from ..reading.saving import to_toml
from ..reading.source import Source
from ..reading.tables import Tables
from ..solution import Solution, analysis_of, solve
from ..typeset.document import Block, Formulas, Heading, Paragraph, Picture
from ..worked import Worked, worked
from ..worked.language import language
from ..worked.page import Page
from ..worked.solution import document_of, page_behind
from ..worked.writers.document import data_address
from ..worked.writers.html import Html
from .editable import Editable
from .markup import Traced

Answer = dict[str, Any]

FIGURES = ("M", "V", "N", "deflection", "reactions")
MOST_LISTED = 120  # values beside the figures
_QUESTIONS: dict[str, Callable[..., Answer]] = {}
_traced: dict[str, Traced] = {}  # what each part of the page shows now


def answer(question: str, arguments: str) -> str:
    """A refusal is an answer too, with its `faults`."""
    given = json.loads(arguments)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", ModelWarning)  # a solution has them among its notes
        try:
            return json.dumps(_QUESTIONS[question](**given))
        except ModelError as error:
            return json.dumps({"faults": _placed(given.get("text", ""), error.faults)})


def _question(function: Callable[..., Answer]) -> Callable[..., Answer]:
    _QUESTIONS[function.__name__] = function
    return function


@lru_cache(1)
def _editable(text: str) -> Editable:
    return Editable(Source(text))


@lru_cache(1)
def _frame(text: str) -> Frame:
    editable = _editable(text)
    return frame_from(Tables.read(editable.written, editable.source))


@lru_cache(2)
def _solution(text: str, method: str = "slope-deflection", symmetry: bool = False) -> Solution:
    return solve(_frame(text), method=method, symmetry=symmetry)


def _placed(text: str, faults: Sequence[str]) -> list[Answer]:
    try:
        return [_editable(text).placed(fault) for fault in faults]
    except ModelError:  # it is not TOML
        return [{"text": fault, "nodes": [], "bars": []} for fault in faults]


def _page(text: str, lang: str) -> Page:
    return Page(analysis_of(_solution(text)), language(lang), 4, False, False)


def _wording(lang: str) -> Wording:
    words = language(lang)
    return Wording(words.point, 4, False, words.phrases.get("figure", {}))


def _figure(name: str, drawing: Drawing, lang: str) -> Answer:
    title = language(lang).text(f"page.figure_{name}")
    return {"name": name, "title": title, "source": data_address(Picture(name, (), lambda: drawing))}


@_question
def read(text: str) -> Answer:
    editable = _editable(text)
    try:
        return editable.for_the_board(model_of(_frame(text)))
    except ModelError as error:
        return editable.for_the_board(None) | {"faults": _placed(text, error.faults)}


@_question
def decoded(name: str, data: str) -> Answer:
    """The text of a file, however it was saved."""
    with tempfile.TemporaryDirectory() as folder:
        (path := Path(folder, "model")).write_bytes(base64.b64decode(data))
        try:
            return {"text": read_text(path)}
        except ModelError as error:
            raise ModelError(str(error).replace(str(path), name)) from None


@_question
def totals(text: str, sums: Sequence[Sequence[tuple[object, object]]]) -> Answer:
    return {"values": [_editable(text).total(terms) for terms in sums]}


@_question
def sketch(text: str, lang: str) -> Answer:
    """A frame in space, which the board does not draw itself."""
    with in_system_type():
        return _figure("structure", plot_model(model_of(_frame(text)), wording=_wording(lang)), lang)


@_question
def results(text: str, lang: str, room: float, width: float) -> Answer:
    """`room` is that of the text, in ems, and `width` that of a figure, in points."""
    from ..worked.steps.opening import signs

    solution, page = _solution(text), _page(text, lang)
    solved, words, is_space = page.analysis, page.words, page.model.space
    with in_system_type():
        pictures = {x: solution_picture(solved, x, wording=_wording(lang)) for x in FIGURES + ("T",) * is_space}
        figures = [_figure(name, Drawing(x, complex(width, PAGE.imag)), lang) for name, x in pictures.items()]
    traced = _traced["results"] = Traced(page, room)
    bent = [member for member in page.members.values() if not member.bar.truss]
    groups: dict[str, list[Any]] = {
        "titles.end_moments": [(quantities.MOMENT, end) for member in bent for end in member.moments],
        "page.bar_forces": [(quantities.TENSION, Action(x.name, "N")) for x in page.members.values() if x.bar.truss],
        "titles.reactions": [(quantities.reaction(key.component), key) for key in page.structure.held],
    }
    blocks: list[Block] = []
    for title, keys in groups.items():
        if 0 < len(keys) <= MOST_LISTED:
            blocks += [Heading(words.text(title), 3), Formulas(tuple(traced.stated(page.lines[x]) for x in keys))]
    blocks += [Paragraph(signs(page))] * bool(bent) + [Paragraph((words.note(note),)) for note in solved.notes]
    return {
        "figures": figures,
        "deflected": [] if is_space else deflected_bars(solved, solution_scene(solved)),
        "html": traced.blocks(blocks),
        "doubts": _placed(text, [note for note in solution.notes if note not in map(str, solved.notes)]),
    }


def _worked(text: str, lang: str, method: str, numbers: str, symmetry: bool) -> Worked:
    return worked(_solution(text, method, symmetry), lang=lang, numbers=numbers or None)


@_question
def steps(room: float, **wishes: Any) -> Answer:
    """The title with the problem, and then each numbered step."""
    with in_system_type():
        solution = _worked(**wishes)
        traced = _traced["worked"] = Traced(page_behind(solution), room)
        parts: list[list[Block]] = [[]]
        for block in document_of(solution).with_title():
            is_step = isinstance(block, Heading) and block.level == 2 and re.match(r"\d+\. ", block.text)
            parts += [[]] if is_step else []
            parts[-1].append(Heading(block.text, block.level + 1) if isinstance(block, Heading) else block)
        return {"steps": [traced.blocks(part) for part in parts]}


@_question
def origin(part: str, lines: Sequence[int], room: float) -> Answer:
    if part not in _traced:
        return {}
    traced = Traced(_traced[part].page, room)
    return {"html": "".join(map(traced.origin, lines))}


@_question
def pdf(**wishes: Any) -> Answer:
    import typst  # noqa: F401  (if it is missing, the page fetches it and asks again)

    from ..worked.writers.pdf import write_pdf

    return {"data": base64.b64encode(write_pdf(document_of(_worked(**wishes)))[0]).decode()}


@_question
def problem(text: str, lang: str, room: float) -> Answer:
    """What the model's exercise asks, or else its end moments, with the signs to use."""
    from ..exercises.practising import Practice
    from ..exercises.problem import TOLERANCE, Problem, read_tolerance
    from ..exercises.record import Settings
    from ..typeset.shown import blocks_of
    from ..worked.steps.opening import signs

    frame, page = _frame(text), _page(text, lang)
    own = Problem(frame)
    if not own.asked:
        ends = (page.lines[quantities.MOMENT, end] for x in page.members.values() for end in x.moments)
        forces = (page.lines[quantities.TENSION, Action(name, "N")] for name in page.members)
        names = [spelt(page.lettering.letter(*line.key)) for line in (forces if page.is_truss else ends)]
        return {"html": Html(page.words.point).element(Paragraph(signs(page))), "names": names[:MOST_LISTED]}
    tolerance = read_tolerance(own.exercise.get("tolerance", TOLERANCE))
    with in_system_type():
        blocks = blocks_of(Practice(frame, Settings(lang=lang, method=own.method, tolerance=tolerance)))
        html = "".join(Html(page.words.point).element(block, room) for block in blocks)
    return {"html": html, "names": [each.name for each in own.asked]}


@_question
def mark(text: str, script: str, lang: str, reveal: bool) -> Answer:
    """Each line of the script with its mark, and then what is said of the whole. Its names tell its method."""
    from ..exercises import check
    from ..exercises.marking.feedback import with_picture

    feedback = check(_frame(text), _entries(script), lang=lang, reveal=reveal)
    with in_system_type():
        html = "".join(map(Html(language(lang).point).element, with_picture(feedback)))
    return {"html": html, "score": feedback.score}


def _entries(script: str) -> dict[str, str]:
    """Lines such as `M_AB = -12` and `joint B: 4EI phi_B = 30`. Quotes are not needed, and do no harm."""
    entries: dict[str, str] = {}
    for line in filter(None, (line.partition("#")[0].strip() for line in script.splitlines())):
        name, *values = (part.strip() for part in re.split(r"[:=](?![^(]*\))", line, maxsplit=1))
        if values == [""]:  # not answered yet
            continue
        name, value = name.strip('"'), "".join(values)
        while name in entries:  # such as a bar equation, and later the moment's value
            name += " "
        entries[name] = value[1:-1] if re.fullmatch(r'"[^"]*"', value) else value
    return entries


@_question
def practice(family: str, level: int, lang: str, method: str, notation: str) -> Answer:
    """A fresh problem, as the text of its model."""
    from .. import exercises
    from ..exercises.families import FAMILIES
    from ..reading.entry import name_among

    family = name_among(family, FAMILIES, "family")  # anything else would be taken for a file
    posed = exercises.practice(family, level=level, lang=lang, method=method, notation=notation or None)
    tables = tables_of(posed.frame)
    exercise = {key: x for key, x in tables["exercise"].items() if key in ("ask", "method", "tolerance")}
    return {"text": to_toml({**tables, "exercise": exercise})}
