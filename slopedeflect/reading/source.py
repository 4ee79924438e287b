"""The text of a model file: on which line each entry stands, and what is wrong where TOML cannot read it."""

import os
import re
import tomllib
import unicodedata
from collections.abc import Iterator
from contextlib import contextmanager
from decimal import Decimal
from functools import cached_property
from pathlib import Path
from typing import Any

from ..errors import ModelError
from .files import read_text
from .spelling import top_key

MOST_SYNTAX_FAULTS = 10
MOST_REREAD = 200_000  # characters; a longer file is not parsed again for further faults

_HEADER = re.compile(r"\s*\[\[?\s*([^\]=,#]+?)\s*\]\]?\s*(?:#.*)?$")
_KEY = re.compile(r"""\s*(?:"([^"]*)"|'([^']*)'|([\w-]+))\s*[=.]""")
_STRING_OR_COMMENT = re.compile(r'"(?:\\.|[^"\\])*"|(?<!\w)\'[^\']*\'|#.*')
_VALUE = re.compile(r"[=\[,]\s*([^\s\[\]{},=\"][^\[\]{},=]*?)\s*(?=[,\]}]|$)")
_TOML_VALUE = re.compile(r"true|false|[-+]?(?:0|[1-9][\d_]*)(?:\.\d[\d_]*)?(?:[eE][-+]?\d+)?|[-+]?(?:inf|nan)")
_UNQUOTED_KEY = re.compile(r"^([ \t]*)([^\W][\w'′]*)([ \t]*=)", re.MULTILINE)


class Source:
    """The text of a TOML file, which gives its tables and the line of each entry."""

    def __init__(self, text: str, name: str = "") -> None:
        text = unicodedata.normalize("NFC", text).replace("\r\n", "\n").replace("\r", "\n").removeprefix("\ufeff")
        self.name = name
        self.lines = ["" if line.startswith("```") else line for line in text.split("\n")]  # Markdown's code fences

    def at_line(self, number: int | None) -> str:
        place = ", ".join(filter(None, (self.name, f"line {number}" if number else "")))
        return f"{place}: " if place else ""

    def tables(self) -> dict[str, Any]:
        lines, faults = list(self.lines), list[str]()
        while len(faults) < MOST_SYNTAX_FAULTS:
            text = "\n".join(lines)
            try:
                tables = _parsed(text)
            except (RecursionError, ArithmeticError):
                raise ModelError(
                    self.at_line(None) + "brackets are nested too deep, or a number is out of range. Check the file."
                ) from None
            except ValueError as error:
                found = re.search(r" \(at (?:line (\d+), column \d+|end of document)\)", str(error))
                number = int(found[1]) if found and found[1] else None
                reason = str(error)[: found.start() if found else 60]
                opened = _unclosed(lines, number or len(lines) + 1)
                if opened and not _cause(lines[(number or 1) - 1], reason):
                    faults.append(
                        self.at_line(opened) + "a bracket or quote that opens here is never closed. Close it."
                    )
                    break
                cause = _cause(lines[number - 1], reason) if number else None
                faults.append(
                    self.at_line(number) + (cause or f"this is not TOML ({reason}). Write each line as name = value.")
                )
                if not number or opened or len(text) > MOST_REREAD or lines[number - 1].lstrip().startswith("["):
                    break
                lines[number - 1] = ""
            else:
                if not faults:
                    return tables
                break
        raise ModelError(*faults)

    @cached_property
    def _blocks(self) -> dict[tuple[str | int, ...], list[int]]:
        """The lines of each table, entry and load."""
        blocks: dict[tuple[str | int, ...], list[int]] = {}
        table: tuple[str | int, ...] = ()
        entry, loads = table, -1
        for number, line in enumerate(self.lines, 1):
            if header := _HEADER.match(line):
                first, *rest = (part.strip().strip("\"'") for part in header[1].split("."))
                loads += top_key(first) == "loads"
                entry = table = ("loads", loads) if top_key(first) == "loads" else (top_key(first), *rest[:1])
            elif key := _KEY.match(line):
                name = next(part for part in key.groups() if part is not None)
                entry = (*table, name)[:2] if table else (top_key(name),)
            if entry[:1] == ("loads",) and not table and "{" in line:
                loads += line.count("{")
                entry = ("loads", loads)
            for path in {entry, entry[:1], ()}:
                blocks.setdefault(path, []).append(number)
        return blocks

    def entry_at(self, number: int) -> tuple[str | int, ...]:
        """The table and the entry that a line belongs to, such as ("bars", "AB") or ("loads", 0)."""
        return max((path for path, lines in self._blocks.items() if number in lines), key=len, default=())

    def comments(self) -> list[tuple[tuple[str | int, ...], str]]:
        """Each with the entry that it stands above or beside. Those at the very top or bottom are the whole file's."""
        paths = {number: path for path in sorted(self._blocks, key=len) for number in self._blocks[path]}
        found, waiting, is_first = list[tuple[tuple[str | int, ...], str]](), list[str](), True
        for number, line in enumerate(self.lines, 1):
            waiting += [part for part in _STRING_OR_COMMENT.findall(line) if part[0] == "#"]
            if line.strip() and not line.lstrip().startswith("#"):
                found += [(() if is_first else paths[number], text) for text in waiting]
                waiting, is_first = [], False
        return [*found, *(((), text) for text in waiting)]

    def locate(self, path: tuple[str | int, ...], fault: str) -> str:
        """The file and the line for a fault in that entry: the line that holds what the fault quotes, or its first."""
        lines = self._blocks.get(path) or self._blocks.get(path[:1], []) if path else self._blocks.get((), [])
        quoted = re.findall(r'"([^"]+)"', fault.partition(". ")[0])[:1]
        pattern = re.compile(rf"(?<!\w){re.escape(quoted[0])}(?!\w)") if quoted else None
        holding = [n for n in lines if pattern and pattern.search(self.lines[n - 1].partition("#")[0])]
        return self.at_line(next(iter(holding or (lines if path else [])), None))


@contextmanager
def entries_located(path: object, heading: str = "") -> Iterator[None]:
    """Put the file and the line before each fault that starts with `heading` and names an entry of the file."""
    try:
        yield
    except ModelError as error:
        if not isinstance(path, (str, os.PathLike)) or not Path(path).is_file():
            raise
        raise ModelError(*(located(fault, path, heading) for fault in error.faults)) from None


def located(fault: str, path: str | os.PathLike[str], heading: str = "") -> str:
    source = Source(read_text(Path(path)), os.fspath(path))
    if not fault.startswith(heading) or source.name in fault:
        return fault
    start = next((i for i, line in enumerate(source.lines) if heading and line.lower().lstrip().startswith(heading)), 0)
    lines = ((n, line.partition("#")[0]) for n, line in enumerate(source.lines[start:], start + 1))
    keys = {line.partition("=")[0].strip(" \t\"'"): number for number, line in lines if "=" in line}
    names = [re.sub(r"^\[.*?\]", "", fault).partition(":")[0].strip(), *re.findall(r'"([^"]+)"', fault)[:1]]
    number = next((keys[name] for name in names if name in keys), None)
    return source.at_line(number) + fault if number or heading else fault


def _parsed(text: str) -> dict[str, Any]:
    try:
        return tomllib.loads(text, parse_float=Decimal)
    except tomllib.TOMLDecodeError:
        # TOML wants quotes round a name such as B' or φ, and plain spaces. Neither can mean anything else.
        quoted = _UNQUOTED_KEY.sub(r'\1"\2"\3', re.sub("[\u00a0\u202f]", " ", text))
        return tomllib.loads(quoted, parse_float=Decimal)


def _unclosed(lines: list[str], before: int) -> int | None:
    """The line of a bracket that is still open where the fault was noticed."""
    opened: list[int] = []
    for number, line in enumerate(lines[: before - 1], 1):
        for mark in re.findall(r"[\[\]{}]", _STRING_OR_COMMENT.sub("", line)):
            opened = [*opened, number] if mark in "[{" else opened[:-1]
    return opened[0] if opened else None


def _cause(line: str, reason: str) -> str | None:
    bare = _STRING_OR_COMMENT.sub(lambda part: "" if part[0][0] == "#" else '""', line).rstrip()
    if re.search("[“”„«»‘’]", bare):
        return 'this has curly quotes, as word processors make them. Type straight ones: "like this".'
    if re.search(r'\d""', line):
        return """the mark for inches ends the quotes too soon. Write "6 ft 3 in", or \\" for that mark."""
    if re.search("overwrite|twice|Duplicate", reason):
        name = (re.findall(r"'([^']+)'", reason) or [line.partition("=")[0].strip()])[-1]
        loads = " Each load has its own [[loads]] line, with double brackets." if "load" in line.lower() else ""
        return f"{name} is given twice. Remove one, or rename it.{loads}"
    if comma := re.search(r"=\s*(-?\d+),(\d+)\s*(?:[,}]|$)", bare):
        return f"{comma[1]},{comma[2]} has a decimal comma. Write {comma[1]}.{comma[2]}, or put it in quotes."
    if "=" not in bare and (colon := re.match(r"\s*(\w+)\s*:", bare)):
        return f"this has a colon where TOML needs an equals sign. Write {colon[1]} = ..."
    if re.search(r"=\s*\(", bare) and "," in bare:
        return "this has round brackets where TOML needs square ones. Write [0, 4]."
    for value in _VALUE.finditer(bare):
        if (
            not _TOML_VALUE.fullmatch(value[1])
            and '"' not in value[1]
            and not re.match(rf"\s*{re.escape(value[1])}\s*=", bare)
        ):
            return f'{value[1]} needs quotes, like every name, formula and value with a unit. Write "{value[1]}".'
    if re.search(r"=\s*$", bare):
        return "this has no value after the equals sign. Give one, or remove the line."
    return None
