"""A QTI 1.2 package for Canvas. An item takes one number, so each variant is a quiz with an item for each answer."""

import hashlib
import io
import zipfile
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element

from ...worked.language import language
from ..record import Entry, Settings
from .markup import Answer, Question, child, escaped, plain_number, set_title, statement_html, title_of, to_xml

QTI = "http://www.imsglobal.org/xsd/ims_qtiasiv1p2"
PACKAGE = "http://www.imsglobal.org/xsd/imsccv1p1/imscp_v1p1"
CANVAS = "http://canvas.instructure.com/xsd/cccv1p0"
_ABOUT = "associatedcontent/imscc_xmlv1p1/learning-application-resource"


def canvas_zip(questions: Sequence[tuple[Entry, Question]], settings: Settings) -> bytes:
    manifest = Element("manifest", identifier="slopedeflect", xmlns=PACKAGE)
    metadata = child(manifest, "metadata")
    child(metadata, "schema", "IMS Content")
    child(metadata, "schemaversion", "1.1.3")
    child(manifest, "organizations")
    resources, files = child(manifest, "resources"), dict[str, bytes]()

    def add(name: str, kind: str, path: str, data: bytes) -> None:
        files[path] = data
        child(child(resources, "resource", identifier=name, type=kind, href=path), "file", href=path)

    for variants in [questions] if settings.one_quiz else ([each] for each in questions):
        name = ("class_" if settings.one_quiz else "") + _name(*variants[0])
        title = set_title(variants[0][1], settings) if settings.one_quiz else title_of(*variants[0])
        files[quiz := f"{name}/{name}.xml"] = _quiz(name, title, variants, settings)
        resource = child(resources, "resource", identifier=name, type="imsqti_xmlv1p2")
        child(resource, "file", href=quiz)
        child(resource, "dependency", identifierref=f"{name}_meta")
        about = _about_quiz(name, title, 1 if settings.one_quiz else len(variants[0][1].boxes))
        add(f"{name}_meta", _ABOUT, f"{name}/assessment_meta.xml", about)
        for each in variants:
            add(f"{_name(*each)}_picture", "webcontent", f"images/{_name(*each)}.png", each[1].picture)
    return _zipped({"imsmanifest.xml": to_xml(manifest), **files})


def _zipped(files: Mapping[str, bytes]) -> bytes:
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for path, data in files.items():
            undated = zipfile.ZipInfo(path)
            undated.create_system, undated.external_attr = 3, 0o644 << 16
            archive.writestr(undated, data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _name(entry: Entry, question: Question) -> str:
    """Canvas may replace what it has under the same identifier, so two sets must not share one."""
    content = repr((question.title, [(box.name, f"{box.number:.6g}") for box in question.boxes]))
    return f"v{entry.variant}_{hashlib.sha256(content.encode()).hexdigest()[:16]}"


def _about_quiz(name: str, title: str, points: int) -> bytes:
    root = Element("quiz", identifier=name, xmlns=CANVAS)
    entries = {"title": title, "quiz_type": "assignment", "points_possible": str(points)}
    for tag, text in {**entries, "show_correct_answers": "false"}.items():
        child(root, tag, text)
    return to_xml(root)


def _quiz(name: str, title: str, variants: Sequence[tuple[Entry, Question]], settings: Settings) -> bytes:
    root, words = Element("questestinterop", xmlns=QTI), language(settings.lang)
    section = child(child(root, "assessment", ident=name, title=title), "section", ident="root_section")
    if settings.one_quiz:  # a group draws single items, so it can ask for only one thing: a moment, if there is one
        section = child(section, "section", ident=f"{name}_group", title=title)
        selection = child(section, "selection_ordering/selection")
        child(selection, "selection_number", "1")
        child(selection, "selection_extension/points_per_item", "1")
    for entry, question in variants:
        own, boxes = _name(entry, question), question.boxes
        statement = statement_html(question, f"$IMS-CC-FILEBASE$/images/{own}.png", words)
        for i, box in enumerate([min(boxes, key=lambda x: x.name[0] != "M")] if settings.one_quiz else boxes, 1):
            _item(child(section, "item", ident=f"{own}_{i}", title=box.name), statement, box, settings.tolerance)
    return to_xml(root)


def _item(item: Element, statement: str, box: Answer, tolerance: float) -> None:
    metadata = child(item, "itemmetadata/qtimetadata")
    for label, value in (("question_type", "numerical_question"), ("points_possible", "1")):
        field = child(metadata, "qtimetadatafield")
        child(field, "fieldlabel", label)
        child(field, "fieldentry", value)
    presentation = child(item, "presentation")
    asked = f"<p>{escaped(box.meaning)}<br/>{box.letter_html} = … {box.unit_html}</p>"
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
