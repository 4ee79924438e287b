"""A user who waits is told that the work goes on."""

import threading

from slopedeflect import progress


def test_short_work_and_a_log_get_no_line(monkeypatch, capsys):
    with progress.on_one_line(0) as say:
        say("in a log")
    monkeypatch.setattr(progress, "is_watched", lambda: True)
    with progress.on_one_line(3600) as say:
        say("too soon")
    assert capsys.readouterr().err == ""


def test_each_text_takes_the_place_of_the_last(monkeypatch, capsys):
    monkeypatch.setattr(progress, "is_watched", lambda: True)
    with progress.on_one_line(0) as say:
        say("Marking: 10")
        say("Done")
    assert capsys.readouterr().err == "\rMarking: 10\rDone       \r    \r"


def test_work_of_unknown_length_counts_its_seconds(monkeypatch):
    said = threading.Event()
    monkeypatch.setattr(progress, "is_watched", lambda: True)
    monkeypatch.setattr(progress, "PATIENCE", 0.01)
    monkeypatch.setattr(progress, "print", lambda text, **_: "Solving: " in text and said.set(), raising=False)
    with progress.ticking("Solving"):
        assert said.wait(60)
