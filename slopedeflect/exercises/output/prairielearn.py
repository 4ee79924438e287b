"""One PrairieLearn question that holds the whole set. It draws a variant from a table, and needs nothing installed."""

import json
import uuid
from collections.abc import Sequence

from ...worked.language import language
from ..record import Entry, Settings
from .markup import Question, escaped, set_title

_SERVER = """import json
import random
from pathlib import Path


def generate(data):
    table = Path(data["options"]["question_path"], "variants.json")
    variant = random.choice(json.loads(table.read_text(encoding="utf-8")))
    data["params"].update(variant["params"])
    data["correct_answers"].update(variant["answers"])
"""
_PAGE = """<pl-question-panel>
  <p>{{{params.given}}}</p>
  <pl-figure file-name="{{params.picture}}" alt="ALT"></pl-figure>
  <p>{{{params.rules}}}</p>
</pl-question-panel>
{{#params.boxes}}
<p>{{{meaning}}}</p>
<p><pl-number-input answers-name="{{name}}" label="{{label}} =" suffix="{{unit}}" comparison="relabs" rtol="RTOL"
  atol="0" allow-blank="true" blank-value="0"></pl-number-input></p>
{{/params.boxes}}
"""


def prairielearn_files(questions: Sequence[tuple[Entry, Question]], settings: Settings) -> dict[str, bytes]:
    words, title, table = language(settings.lang), set_title(questions[0][1], settings), []
    files = dict[str, bytes]()
    for entry, question in questions:
        boxes = [
            {"name": f"part{i}", "meaning": escaped(box.meaning), "label": box.letter_html, "unit": box.unit_text}
            for i, box in enumerate(question.boxes, 1)
        ]
        texts = {"given": question.given_html, "rules": question.rules_html, "picture": f"{entry.variant}.png"}
        answers = {own["name"]: float(f"{box.online_number:.10g}") for own, box in zip(boxes, question.boxes)}
        table.append({"params": {**texts, "boxes": boxes}, "answers": answers})
        files[entry.picture] = question.picture
    identity = uuid.uuid5(uuid.NAMESPACE_OID, f"slopedeflect {title} {table[0]['answers']}")
    about = {"uuid": str(identity), "title": questions[0][1].title, "topic": "Structural analysis", "type": "v3"}
    page = _PAGE.replace("RTOL", f"{settings.tolerance:g}").replace("ALT", escaped(words.text("opening.sketch")))
    texts = {"info.json": json.dumps(about, indent=1), "variants.json": json.dumps(table, indent=1)}
    texts |= {"question.html": page, "server.py": _SERVER}
    return files | {f"prairielearn/{name}": text.encode() for name, text in texts.items()}
