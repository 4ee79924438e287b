"""One variant as it is put to a student, in words and formulas."""

import re
from typing import NamedTuple

from ...algebra.field import Expr
from ...calculation.units import unit_of
from ...errors import ModelError
from ...frame import Frame, model_of
from ...loads.cases import cases_of
from ...model.parts import Model
from ...model.samples import STIFFNESS_ROLES
from ...reading.entry import rigidity_role
from ...reading.units import LENGTH, conversion
from ...typeset.document import Inline
from ...typeset.tree import Letter, equal
from ...worked.language import inline
from ...worked.page import Page
from ...worked.steps.opening import is_down, not_in_the_figure, signs
from ..askable import Askable
from ..further import Further, in_numbers
from ..problem import Key, Problem


class Box(NamedTuple):
    """One answer. Sheets and the key use the model's units; online, small movements are asked for in smaller ones."""

    name: str
    letter: Letter
    meaning: str
    number: float
    unit: Inline
    key_unit: str
    online_number: float
    online_unit: Inline


def as_posed(frame: Frame) -> Frame:
    """With numbers for all symbols but EI and GJ, which a hand calculation carries along."""
    model = model_of(frame)
    values = {s: value for s, value in model.samples.items() if not _stays_a_symbol(model, s)}
    return frame.subs(values) if values else frame


def _stays_a_symbol(model: Model, symbol: Expr) -> bool:
    return model.roles.get(symbol) in STIFFNESS_ROLES and rigidity_role(symbol) == "stiffness"


def statement(page: Page, problem: Problem, tolerance: float, name_data: bool) -> tuple[Inline, ...]:
    """`name_data` lists the values of the template's symbols, which the figure shows as numbers."""
    words, model, written = page.words, problem.model, page.style.written
    unit = unit_of(model, "stiffness")
    data = [
        inline(equal(written(s), written(value.evalf())), f" {unit}" if unit and _stays_a_symbol(model, s) else ())
        for s, value in model.samples.items()
        if s in model.roles and (name_data or _stays_a_symbol(model, s))
    ]
    stretching = [name for name, member in page.structure.members.items() if member.stretches]
    given = page.sentences(
        words("sheet.task"),
        *((words.note(note),) for note in model.notes if note.key in ("case", "combination")),
        *(_combination(page, name) for name in combinations_asked(problem) if name in model.combinations),
        words("opening.units", units=words.listed(model.units.values())) if model.units else (),
        words("sheet.data", values=words.listed(data)) if data else (),
        *not_in_the_figure(page, model, {s: x for s, x in model.samples.items() if not _stays_a_symbol(model, s)}),
        words("opening.some_stretch", **page.names(stretching)) if stretching else words("opening.inextensible"),
    )
    axes = "sheet.axes_space" if model.space else "sheet.axes_down" if is_down(page) else "sheet.axes"
    heads = dict.fromkeys(each.head for each in problem.asked)
    special = [
        f"sheet.{head}{'_space' * (model.space and head != 'N')}" for head in heads if head in ("V", "N", "Mmax")
    ]
    forces = (x.subject[0] for x in problem.asked if isinstance(x, Further) and re.match(r"[VN]|M\([^,]*$", x.subject))
    special += [f"influence.sign_{force}" for force in dict.fromkeys(forces) if force not in heads]
    special += ["sheet.places"] * any(":" in each.name for each in problem.asked)
    percent = f"{100 * tolerance:g}".replace(".", words.point)
    rules = page.sentences(signs(page), words(axes), *map(words, special), words("sheet.tolerance", percent=percent))
    return given.parts, rules.parts


def combinations_asked(problem: Problem) -> list[str]:
    """Those of the envelopes. An envelope that names none is of them all."""
    every = list(problem.model.combinations or cases_of(problem.model))
    own = ([x.under] if x.under else every for x in problem.asked if isinstance(x, Further) and not x.is_ordinate)
    return list(dict.fromkeys(name for names in own for name in names))


def _combination(page: Page, name: str) -> Inline:
    terms, is_paired = [], False
    for case, pair in page.model.combinations[name].items():
        first, *second = (page.style.written(x.xreplace(page.model.samples).evalf()) for x in dict.fromkeys(pair))
        factor = page.words("envelope.either", first=first, second=second[0]) if second else first
        terms.append(page.words("sheet.factor", case=case, factor=factor))
        is_paired |= bool(second)
    return page.words("sheet.paired" if is_paired else "sheet.combination", name=name, terms=page.words.listed(terms))


def key_unit(model: Model, key: Key) -> str:
    """In ASCII, which every spreadsheet reads alike."""
    if key.factor != 1:
        return str(key.factor).replace("**", "^")
    return _unit(model, key.quantity).replace("·", "*")


def _unit(model: Model, quantity: Askable) -> str:
    return "rad" if quantity.kind == "rotation" else unit_of(model, quantity.kind.replace("stiffness", "moment"))


def box(page: Page, key: Key) -> Box:
    quantity, model = key.quantity, page.model
    unit = inline("× ", page.style.written(key.factor)) if key.factor != 1 else inline(_unit(model, quantity) or ())
    scale, online = (1.0, unit) if key.factor != 1 else _online_unit(model, key, unit)
    meaning = _meaning(page, quantity)
    return Box(
        quantity.name, quantity.letter, meaning, key.number, unit, key_unit(model, key), key.number * scale, online
    )


def online_scale(model: Model, key: Key) -> float:
    """The number that is asked for online, over that in the key."""
    return 1.0 if key.factor != 1 else _online_unit(model, key, ())[0]


def _online_unit(model: Model, key: Key, own: Inline) -> tuple[float, Inline]:
    """The factor to a smaller unit for a movement, and that unit: Canvas keeps only four decimals of an answer."""
    if key.quantity.kind == "rotation":
        return 1000.0, ("mrad",)
    if key.quantity.kind != "translation":
        return 1.0, own
    small = "in" if model.units.get("length") in ("ft", "in") else "mm"
    try:
        return float(1 / conversion(small, LENGTH, model.units)), (small,)
    except ModelError:
        return (1000.0, inline("× 10⁻³ ", own)) if abs(key.number) < 0.1 else (1.0, own)


def _meaning(page: Page, quantity: Askable) -> str:
    if isinstance(quantity, Further):
        subject, under = (in_numbers(page.model, x) for x in (quantity.subject, quantity.under * quantity.is_ordinate))
        text = page.words.text(f"asked.{quantity.what}", what=subject, place=under).replace(".", page.words.point)
        return page.words.text("asked.under", what=text, name=quantity.under) if quantity.under and not under else text
    head, where = (
        quantity.head,
        page.lettering.where(quantity.key)[: 1 if quantity.name == f"N({quantity.letter.sub})" else None],
    )
    if head[0] in "Ru":
        return page.words.text(f"asked.{head[0]}", node=where[0], axis=head[1])
    has_axis = page.model.space and head not in ("N", "Delta")
    places = where[: len(where) - has_axis]
    phrase = f"asked.{head}{'_end' * (head == 'N' and len(places) == 2)}"
    text = page.words.text(phrase, bar=places[0], node=places[-1])
    return (
        page.words.text("asked.along" if head == "V" else "asked.about", what=text, axis=where[-1])
        if has_axis
        else text
    )
