import json
import pickle
from gettext import NullTranslations

import pytest

from portcall.policies import InputError
from portcall.policies.errors import refusal, suggest, within
from portcall.policies.notices import Place, setting
from portcall.policies.plain_data import as_json, notice_from_json
from portcall.reports.wording.notices import words
from portcall.reports.wording.translation import _, ngettext, translated_by


@pytest.mark.parametrize(
    ("remedy", "command_line", "page"),
    [
        (setting("dates", "day-first", "hours"), "--dates day-first or --dates hours", "the control “Order of dates”"),
        (setting("column", {"arrived": "On roads"}), "--column 'arrived=On roads'", "the control “Arrived”"),
        (setting("column", {"a b": "é"}, in_scenario=True), 'columns = { "a b" = "é" }', 'columns = { "a b" = "é" }'),
        (setting("run.warmup_days", 90), "run.warmup_days = 90", "run.warmup_days = 90"),
    ],
)
def test_a_setting_is_a_flag_a_key_or_a_control(remedy, command_line, page):
    assert (words(remedy), words(remedy, on_page=True)) == (command_line, page)


def test_an_error_keeps_its_notice_through_wider_places_a_worker_and_json():
    with pytest.raises(InputError) as raised, within("port.toml"):
        raise refusal("not-a-plan", Place("a.csv", 3, "ETA"), returned=suggest("fcsf", ["fcfs"]), kind="plan")
    error = pickle.loads(pickle.dumps(raised.value))
    assert str(error).startswith("port.toml: a.csv, line 3, column 'ETA': The policy returned Did you mean 'fcfs'?")
    again = notice_from_json(json.loads(json.dumps(as_json(error.notice))))
    assert (again.code, again.severity, words(again)) == ("not-a-plan", "blocking", str(error))


def test_a_saved_notice_of_an_unknown_code_keeps_its_text():
    saved = {"code": "from-a-later-version", "severity": "doubt", "text": "It rained.", "values": {}}
    assert words(notice_from_json(saved)) == "It rained."


def test_users_text_is_never_read_as_a_field_and_counts_agree():
    assert _("{name} has {n:#berth}.", name="{pier}", n=1) == "{pier} has 1 berth."
    assert ngettext("{count:#ship} waits.", "{count:#ship} wait.", 1200) == "1,200 ships wait."
    assert _("{a:quoted or}; {b:2}", a=["x", "y"], b=[1, 2, 3, 4]) == "'x' or 'y'; 1, 2 and 2 more"


def test_a_translation_reaches_a_notice():
    class Shouted(NullTranslations):
        def gettext(self, message):
            return message.replace("Did you mean", "QUIS DIZER")

    with translated_by(Shouted()):
        assert suggest("fcsf", ["fcfs"]).text == "QUIS DIZER 'fcfs'?"
