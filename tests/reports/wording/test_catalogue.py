"""Every notice that the source raises has its words, and no sentence is written outside `reports/`."""

import ast
import re
from collections import Counter
from functools import cache
from inspect import signature
from string import Formatter

import pytest
from typer.main import get_command

from helpers import ROOT
from portcall.cli.app import app
from portcall.reports.wording.notices import catalogue, glossary, subjects
from portcall.reports.wording.nouns import NOUNS
from portcall.reports.wording.settings import CONTROLS

BELOW_OR_ABOVE = ("policies", "scenarios", "sim", "app", "cli")
RAISERS = {"note", "doubt", "blocking", "refusal", "policy_fault", "page_refusal"}
SENTENCE = re.compile(r"(?:[A-Za-z{}',]+ ){3}.*[a-z)'}\"][.?](?: |$)|(?:\b[a-z{}']+,? ){7}")
OUR_OWN_FAULTS = {"AssertionError", "AuditError", "AttributeError", "NotImplementedError", "RuntimeError", "TypeError"}


@cache
def trees():
    files = (file for folder in (*BELOW_OR_ABOVE, "reports") for file in sorted((ROOT / folder).rglob("*.py")))
    return {file.relative_to(ROOT).as_posix(): ast.parse(file.read_text("utf-8")) for file in files}


def calls_of(*names):
    """Each call's place, its first argument if that is written out, and the call."""
    for file, tree in trees().items():
        for node in ast.walk(tree):
            if isinstance(node, ast.Call) and getattr(node.func, "id", None) in names and node.args:
                first = node.args[0]
                for given in (first.body, first.orelse) if isinstance(first, ast.IfExp) else (first,):
                    if isinstance(given, ast.Constant):
                        yield f"{file}:{node.lineno}", given.value, node


def fields(*marked):
    if callable(marked[0]):
        return set(signature(marked[0]).parameters)
    texts = [text for one in marked for text in ((one,) if isinstance(one, str) else one)]
    found = {(name, spec) for text in texts for _, name, spec, _ in Formatter().parse(text) if name}
    assert {spec[1:] for _, spec in found if spec.startswith("#")} <= NOUNS.keys(), texts
    return {name for name, _ in found} | {"count" for one in marked if not isinstance(one, str)}


def lacking(call, wanted):
    given = {keyword.arg for keyword in call.keywords}
    return set() if None in given else wanted - given


@pytest.mark.slow
def test_every_notice_has_words_and_their_values():
    faults = {
        place: lacking(call, fields(*catalogue()[code][:2])) if code in catalogue() else f"no words for {code}"
        for place, code, call in calls_of(*RAISERS)
    } | {
        place: lacking(call, fields(glossary()[code])) if code in glossary() else f"no words for {code}"
        for place, code, call in calls_of("term")
    }
    assert {place: fault for place, fault in faults.items() if fault} == {}


@pytest.mark.slow
def test_every_marked_sentence_is_given_its_values():
    faults = {place: lacking(call, fields(text)) for place, text, call in calls_of("_")}
    faults |= {place: lacking(call, fields(text) - {"count"}) for place, text, call in calls_of("ngettext")}
    assert {place: fault for place, fault in faults.items() if fault} == {}


def test_babel_can_read_every_mark():
    unreadable = [
        f"{file}:{node.lineno}"
        for file, tree in trees().items()
        for node in ast.walk(tree)
        if isinstance(node, ast.Call)
        and getattr(node.func, "id", None) in ("_", "N_", "ngettext")
        and not isinstance(node.args[0], ast.Constant)
    ]
    assert unreadable == []


@pytest.mark.slow
def test_every_code_is_used_stands_once_and_says_what_to_do():
    inside = (tree for file, tree in trees().items() if "wording/messages" not in file)
    written = {node.value for tree in inside for node in ast.walk(tree) if isinstance(node, ast.Constant)}
    assert catalogue().keys() - written == set()
    for table in ("MESSAGES", "TERMS"):
        counts = Counter(code for subject in subjects() for code in getattr(subject, table, ()))
        assert [code for code, count in counts.items() if count > 1] == []
    assert [code for code, message in catalogue().items() if not (message.advice or message.manual)] == []
    assert [code for code in catalogue() if not re.fullmatch(r"[a-z0-9]+(-[a-z0-9]+)*", code)] == []


def test_every_remedy_and_control_names_an_option_that_exists():
    commands, options = [get_command(app)], set()
    for command in commands:
        commands += getattr(command, "commands", {}).values()
        options |= {flag.removeprefix("--") for option in command.params for flag in option.opts}
    named = {
        name for _, name, call in calls_of("setting") if re.fullmatch("[a-z-]+", name) and not call.keywords
    } | CONTROLS.keys()
    assert named - options == set()


def sentences_in(node):
    """Docstrings, a command's help and the faults of our own code are not for a port's people."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):
        return
    if isinstance(node, ast.Assert) or (isinstance(node, ast.keyword) and node.arg == "help"):
        return
    if isinstance(node, ast.Call) and getattr(node.func, "id", None) in OUR_OWN_FAULTS:
        return
    if isinstance(node, ast.JoinedStr | ast.Constant):
        parts = node.values if isinstance(node, ast.JoinedStr) else [node]
        text = "".join(str(part.value) if isinstance(part, ast.Constant) else "{}" for part in parts)
        yield from [(node.lineno, text)] if SENTENCE.search(text) else ()
    else:
        for child in ast.iter_child_nodes(node):
            yield from sentences_in(child)


@pytest.mark.parametrize("folder", BELOW_OR_ABOVE)
def test_no_sentence_is_written_outside_reports(folder):
    own = ((file, tree) for file, tree in trees().items() if file.startswith(folder))
    found = [f"{file}:{line}: {text:.50}" for file, tree in own for line, text in sentences_in(tree)]
    assert not found, "\n".join(found)


def test_every_sentence_in_reports_is_marked():
    def unmarked(tree):
        marks = (node for node in ast.walk(tree) if isinstance(node, ast.Call))
        marked = [node for node in marks if getattr(node.func, "id", None) in ("_", "N_", "ngettext", "Plural")]
        manual = [node.value for node in ast.walk(tree) if isinstance(node, ast.keyword) and node.arg == "manual"]
        lines = {part.lineno for part in (*manual, *(part for node in marked for part in node.args[:2]))}
        return [(line, text) for line, text in sentences_in(tree) if line not in lines]

    own = ((file, tree) for file, tree in trees().items() if file.startswith("reports"))
    found = [f"{file}:{line}: {text:.50}" for file, tree in own for line, text in unmarked(tree)]
    assert not found, "\n".join(found)
