"""Printing to a terminal or a pipe that may not know Greek."""

import re
import sys
import unicodedata
from argparse import Namespace
from collections.abc import Callable
from typing import TextIO

from ..progress import ticking

_PLAIN = {
    "·": "*",
    "→": "->",
    "∫": "integral ",
    "−": "-",
    "√": "sqrt",
    "≤": "<=",
    "│": "|",
    "′": "'",
    "𝔐": "FEM",
    "𝔗": "FET",
}


def _in_ascii(text: str) -> str:
    text = re.sub("[⁰¹²³⁴⁵⁶⁷⁸⁹]+", r"^\g<0>", re.sub("[₀-₉]+", r"_\g<0>", re.sub(r"√(\w+)", r"√(\1)", text)))

    def spelt(character: str) -> str:
        words = unicodedata.name(character, "").split()
        if words[:1] == ["GREEK"]:
            return words[-1].lower() if "SMALL" in words else words[-1].title()
        return (
            _PLAIN.get(character) or unicodedata.normalize("NFKD", character).encode("ascii", "ignore").decode() or "?"
        )

    return "".join(character if character.isascii() else spelt(character) for character in text)


def show(text: str, stream: TextIO | None = None) -> None:
    stream = stream or sys.stdout
    text = "".join(c if c.isprintable() or c in "\n\u00a0\u2009" else " " for c in text)  # no escape codes from a file
    try:
        text.encode(stream.encoding or "utf-8")
    except UnicodeEncodeError:
        text = _in_ascii(text)
    print(text, file=stream, flush=True)


def shown_when_done(work: Callable[[Namespace], str]) -> Callable[[Namespace], None]:
    """For a command that gives one text, and may take long over it."""

    def run(options: Namespace) -> None:
        with ticking("Working"):
            text = work(options)
        show(text)

    return run
