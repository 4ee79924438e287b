"""A QTI 1.2 package for Canvas. An item takes one number, so each variant is a quiz with an item for each answer."""

import hashlib
import io
import zipfile
from collections.abc import Sequence
from xml.etree.ElementTree import Element

from ...worked.language import Language, language
from ..record import Entry, Settings
from .markup import child, escaped, plain_number, statement_html, title_of, to_html, to_xml
from .question import Box, Question

QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"


def canvas_zip(questions: Sequence[tuple[Entry, Question]], settings: Settings) -> bytes:
    manifest = Element("manifest", identifier="slopedeflect", xmlns=PACKAGE)
    metadata = child(manifest, "metadata")
    child(metadata, "schema", "IMS Content")
    child(metadata, "schemaversion", "1.1.3")
    child(manifest, "organizations")
    resources, files = child(manifest, "resources"), {}
    for entry, question in questions:
        # Canvas replaces what it has under the same identifier, so two sets must not share one.
        content = repr((question.title, [(box.name, f"{box.number:.6g}") for box in question.boxes]))
        name = f"v{entry.variant}_{hashlib.sha256(content.encode()).hexdigest()[:16]}"
        quiz, meta, picture = f"{name}/{name}.xml", f"{name}/assessment_meta.xml", f"images/{name}.png"
        title = title_of(entry, question)
        files[quiz], files[picture] = _quiz(name, title, question, picture, settings), question.picture
        files[meta] = _about_quiz(name, title, question)
        resource = child(resources, "resource", identifier=name, type="imsqti_xmlv1p2")
        child(resource, "file", href=quiz)
        child(resource, "dependency", identifierref=f"{name}_meta")
        for suffix, kind, path in (
            ("meta", "associatedcontent/imscc_xmlv1p1/learning-application-resource", meta),
            ("picture", "webcontent", picture),
        ):
            child(child(resources, "resource", identifier=f"{name}_{suffix}", type=kind, href=path), "file", href=path)
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in {"imsmanifest.xml": to_xml(manifest), **files}.items():
            undated = zipfile.ZipInfo(path)
            undated.create_system, undated.external_attr = 3, 0o644 << 16
            archive.writestr(undated, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _about_quiz(name: str, title: str, question: Question) -> bytes:
    root = Element("quiz", identifier=name, xmlns=CANVAS)
    entries = {"title": title, "quiz_type": "assignment", "points_possible": str(len(question.boxes))}
    for tag, text in {**entries, "show_correct_answers": "false"}.items():
        child(root, tag, text)
    return to_xml(root)


def _quiz(name: str, title: str, question: Question, picture: str, settings: Settings) -> bytes:
    root, words = Element("questestinterop", xmlns=QTI), language(settings.lang)
    section = child(child(root, "assessment", ident=name, title=title), "section", ident="root_section")
    statement = statement_html(question, f"$IMS-CC-FILEBASE$/{picture}", words)
    for i, box in enumerate(question.boxes, 1):
        _item(child(section, "item", ident=f"{name}_{i}", title=box.name), statement, box, settings.tolerance, words)
    return to_xml(root)


def _item(item: Element, statement: str, box: Box, tolerance: float, words: Language) -> None:
    metadata = child(item, "itemmetadata/qtimetadata")
    for label, value in (("question_type", "numerical_question"), ("points_possible", "1")):
        field = child(metadata, "qtimetadatafield")
        child(field, "fieldlabel", label)
        child(field, "fieldentry", value)
    presentation = child(item, "presentation")
    asked = f"<p>{escaped(box.meaning)}<br/>{to_html((box.letter, ' = … ', *box.online_unit), words)}</p>"
    child(presentation, "material/mattext", statement + asked, texttype="text/html")
    response = child(presentation, "response_str", ident="response1", rcardinality="Single")
    child(child(response, "render_fib", fibtype="Decimal"), "response_label", ident="answer1")

    processing = child(item, "resprocessing")
    child(processing, "outcomes/decvar", maxvalue="100", minvalue="0", varname="SCORE", vartype="Decimal")
    condition = child(processing, "respcondition", **{"continue": "No"})
    either, number, margin = child(condition, "conditionvar/or"), box.online_number, abs(box.online_number) * tolerance
    child(either, "varequal", plain_number(number), respident="response1")
    both = child(either, "and")
    child(both, "vargte", plain_number(number - margin), respident="response1")
    child(both, "varlte", plain_number(number + margin), respident="response1")
    child(condition, "setvar", "100", action="Set", varname="SCORE")
