"""From what the instructor asks for to checked settings, and from those to the layouts of the variants."""

import hashlib
import os
from collections.abc import Mapping
from dataclasses import asdict, replace
from pathlib import Path
from typing import Any

from ..errors import ModelError, listed
from ..examples import example_files
from ..frame import Frame, frame_from, load, loads, tables_of
from ..methods import BY_BENDING_ALONE
from ..reading.entry import several
from ..reading.model import read_notation
from ..reading.saving import to_toml
from ..reading.tables import Tables
from ..worked.language import language
from ..worked.solution import PAPERS, choice
from .families import FAMILIES, family
from .problem import exercise_table, read_method, read_tolerance
from .record import Record, Settings, read_record
from .spreadsheet import tidy
from .steps import STEPS
from .template import Layout, read_template


def _source(template: object, case: str | None) -> dict[str, Any]:
    if isinstance(template, (str, os.PathLike)):
        path, name = Path(template), os.fspath(template).strip().lower().replace(" ", "-").replace("_", "-")
        if not path.is_file() and name in example_files():
            raise ModelError(
                f"The example {name} has no [exercise] table. Save it with `slopedeflect examples {name}` and add "
                f"one, or take a family: {listed(FAMILIES, 'or')}."
            )
        if not path.is_file() and not path.suffix:
            if case:
                raise ModelError("A built-in family has no load cases. Leave out the case, or give a template.")
            return {"family": name}
        template = load(path)
    if not isinstance(template, Frame):
        raise ModelError(f"Give a template: a model file with an [exercise] table, or {listed(FAMILIES, 'or')}.")
    if case:
        template = frame_from(
            Tables.read({**tables_of(template), "exercise": exercise_table(template) | {"case": case}})
        )
    read_template(template)
    readers = {"tolerance": read_tolerance, "method": read_method}
    own = {key: readers[key](raw) for key, raw in exercise_table(template).items() if key in readers}
    return {"template": to_toml(tables_of(template)), **own}


def _checked(wanted: Mapping[str, Any]) -> dict[str, Any]:
    readers: dict[str, Any] = {
        "seed": str,
        "level": lambda raw: int(choice(raw, ("1", "2", "3"), "The level")),
        "round_answers": bool,
        "solutions": bool,
        "symmetry": bool,
        "separate": bool,
        "one_quiz": bool,
        "tolerance": read_tolerance,
        "method": read_method,
        "notation": read_notation,
        "lang": lambda raw: language(raw).code,
        "paper": lambda raw: choice(raw, PAPERS, "The paper"),
        "gaps": lambda raw: tuple(choice(each.replace("-", "_"), STEPS, "A gap") for each in several(raw)),
    }
    return {name: readers.get(name, lambda raw: tidy(str(raw)))(value) for name, value in wanted.items()}


def new_settings(template: object, case: str | None, wanted: Mapping[str, Any]) -> Record:
    source = _source(template, case)
    if "level" in wanted and "family" not in source:
        raise ModelError("Only a built-in family has levels. Leave out the level.")
    settings = Settings(**{**source, **_checked(wanted)})
    return Record(replace(settings, mark=hashlib.sha256(repr(settings).encode()).hexdigest()[:6]))


def unchanged_settings(folder: Path, template: object, case: str | None, wanted: Mapping[str, Any]) -> Record:
    """The record of an existing set. A late student's sheet must be like the others, so nothing may differ."""
    record = read_record(folder)
    if own_template := record.settings.template:
        case = case or exercise_table(loads(own_template)).get("case")
        template = loads(own_template) if template is None else template
    given, own = {**({} if template is None else _source(template, case)), **_checked(wanted)}, asdict(record.settings)
    given = {name: value for name, value in given.items() if name in wanted or name not in ("tolerance", "method")}
    solutions = given.pop("solutions", record.settings.solutions)
    if changed := [name for name, value in given.items() if value != own[name]]:
        raise ModelError(
            f"The set in {folder} was made with another {listed(changed)}. Leave that out: the set remembers its own."
        )
    return replace(record, settings=replace(record.settings, solutions=solutions))


def layouts(settings: Settings) -> list[Layout]:
    if settings.template:
        found = [read_template(loads(settings.template))]
    else:
        titles = language(settings.lang).phrases["families"]
        found = family(settings.family, settings.level, titles.get(settings.family, ""))
    if settings.family and settings.method in BY_BENDING_ALONE:  # these find the forces without the movements
        asks = ([x for x in each.tables["exercise"]["ask"] if x[0] in "MRVN"] for each in found)
        found = [replace(each, tables={**each.tables, "exercise": {"ask": ask}}) for each, ask in zip(found, asks)]
    own = {key: value for key, value in (("title", settings.title), ("notation", settings.notation)) if value}
    return [replace(layout, tables={**layout.tables, **own}) for layout in found]
