"""Numbers as books print them, rewritten in the grammar of a formula: 30x10^6, 210 000, 2 1/2 and 12'-6"."""

import re
from collections.abc import Collection

from ..errors import ModelError
from .formula import plain_spelling

_NUMBER = r"(?:\d+(?:\.\d*)?|\.\d+)"
_INCHES = rf"(?P<inches>{_NUMBER}(?:[- ]\d+/\d+)?|\d+/\d+)\s*(?:\"|''|″|”|in|inch|inches|(?(feet)$|(?!)))"
_FEET = rf"(?P<feet>{_NUMBER})\s*(?:'|ft\.?|foot|feet)"
_FEET_AND_INCHES = re.compile(rf"(?P<sign>[-+]?)\s*(?:{_FEET})?(?(feet)(?:-|\s*|(?<=')\s*-\s*))(?:{_INCHES})?")
_WHOLE = r"(?<![\w.,])[1-9]\d{0,2}"
_MIXED = {"½": " 1/2", "¼": " 1/4", "¾": " 3/4", "⅛": " 1/8", "⅜": " 3/8", "⅝": " 5/8", "⅞": " 7/8"}


def as_formula(text: str, names: Collection[str], american: bool) -> str:
    """In `american` units a comma sets off thousands. Elsewhere one comma may as well be a decimal point."""
    plain = plain_spelling(re.sub(r"(?:(?<=\d) ?|(?=.[\"″”]))([¼-¾⅛-⅞])", lambda mark: _MIXED[mark[1]], text))
    plain = re.sub(r"\s+", " ", re.sub("[º˚]", "°", plain).replace("℃", "°C").replace("℉", "°F")).strip()
    plain = re.sub(r"\b(sq|square|cu|cubic)\.? ([A-Za-z]+)\.?$", lambda m: m[2] + "32"[m[1][0] == "s"], plain)
    plain = re.sub(rf"{_WHOLE}(?:\.\d{{3}}){{2,}}(?![\d.])", lambda number: number[0].replace(".", ""), plain)
    groups = r"(?:,\d{3})+" if american else r"(?:(?:,\d{3}){2,}|,\d{3}(?=\.\d))"
    for thousands in (rf"{_WHOLE}(?: \d{{3}})+(?![\d/])", rf"{_WHOLE}{groups}(?![\d,])"):
        plain = re.sub(thousands, lambda number: re.sub("[ ,]", "", number[0]), plain)
    plain = re.sub(r"(\b(?:in|ft|lbs?|k|kips?|m)|(?<=\d)(?:in|ft))\.(?=$|[\^/\d*-])", r"\1", plain)  # in.⁴
    if re.search(r"['\"″”]|(ft|foot|feet)\W*\d.*in", plain) and (length := _feet_and_inches(plain)):
        return length
    plain = re.sub(r"(?<![\w.,/^*])(\d+) (\d+/\d+)(?![\d.,])", r"(\1 + \2)", plain)
    plain = re.sub(r"(?<=\d)\s*(?:°|deg)\s*\)", "*pi/180)", plain)  # cos(30°)
    plain = re.sub(r" per (?=[A-Za-z°])", "/", plain) if "per" not in names else plain
    return _powers_of_ten(plain, names)


def _feet_and_inches(text: str) -> str:
    match = _FEET_AND_INCHES.fullmatch(text)
    if not match or not (match["feet"] or match["inches"]):
        return ""
    inches = re.sub("[- ]", " + ", match["inches"] or "0")
    return f"{match['sign']}(12*{match['feet'] or 0} + {inches}) in"


def _powers_of_ten(text: str, names: Collection[str]) -> str:
    """A letter x before one is a sign of multiplication, and in some countries so is a point."""
    text = re.sub(r"(\d[.,]\d+)\.(?=10 ?(\^|\*\*))", r"\1*", text)  # 2,1.10⁶
    if dotted := re.search(r"(?<![\w.,])(\d+)\.10 ?(?:\^|\*\*) ?\(?(-?\d+)", text):
        raise ModelError(
            f'"{text}" can be read two ways. Write {dotted[1]}e{dotted[2]} for a power of ten, '
            f"or {dotted[1]}.1^{dotted[2]} for a power of {dotted[1]}.1."
        )
    text = text if "x10" in names else re.sub(r"(?<=[\d.]) ?[xX] ?(?=10 ?(\^|\*\*))", "*", text)
    if (lost := re.search(r"([\d.]+) ?([xX](\d\d+))", text)) and lost[2] not in names:
        raise ModelError(
            f'"{text}" can be read two ways. Write {lost[1]}*{lost[3]} for a product, '
            f"or for a power of ten as in {lost[1]}x10^6 or {lost[1]}x10^-5."
        )
    return text
