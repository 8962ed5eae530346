"""Babel finds the sentences, with the options that `make messages` gives it."""

import re
import shlex

import pytest
from babel.messages.frontend import CommandLineInterface
from babel.messages.pofile import read_po

from helpers import ROOT
from portcall.reports.wording.notices import catalogue
from portcall.reports.wording.nouns import NOUNS


@pytest.mark.slow
def test_babel_finds_the_sentences_of_python_and_of_the_templates(tmp_path, monkeypatch):
    monkeypatch.chdir(ROOT)
    command = re.search(r"pybabel .*", (ROOT / "Makefile").read_text())[0]
    CommandLineInterface().run([*shlex.split(command), "-o", str(tmp_path / "portcall.pot")])
    with (tmp_path / "portcall.pot").open("rb") as file:
        found = {message.id: [name for name, _ in message.locations] for message in read_po(file)}

    marked = {text for message in catalogue().values() for text in message[:2]} | set(NOUNS.values())
    assert [text for text in marked - found.keys() if re.search(r"\w", re.sub(r"{.*?}", "", "".join(text)))] == []
    assert "reports/wording/notices.py" in found["line {number}"]
    assert ("{count} more is like this.", "{count} more are like this.") in found
    templates = {
        file.relative_to(ROOT).as_posix()
        for file in (ROOT / "reports").rglob("*.html")
        if re.search(r"\b_\(|{%-? trans", file.read_text("utf-8"))
    }
    assert templates and templates <= {name for names in found.values() for name in names}
