"""Work that the last release's page saved is listed, opens with every field as it was, and gives its answer."""

import json
import shutil

import pytest
from playwright.sync_api import expect

from helpers import ROOT

pytestmark = [pytest.mark.xdist_group("page"), pytest.mark.slow]
SAVED = ROOT / "tests/promises/release-7eba5eb/page"


@pytest.fixture
def reopened(tabs, server):
    """Opens the saved work of one kind from the page's list, and gives the tab and what was saved."""

    def opened(kind):
        states = {path.parent: json.loads(path.read_bytes()) for path in SAVED.glob("*/work.json")}
        folder, saved = next(item for item in states.items() if item[1]["kind"] == kind)
        copy = shutil.copytree(folder, server.folder / folder.name)
        (copy / "files").mkdir(exist_ok=True)  # Git keeps no empty folder.
        page = tabs()
        expect(link := page.locator(f"#earlier a[href='#{folder.name}']")).to_have_text(saved["title"], timeout=90_000)
        link.click()
        return page, saved

    yield opened
    for folder in SAVED.iterdir():
        server.send("DELETE", f"/work/{folder.name}")


def shown(page, panel):
    """The text of a panel, once its job is done."""
    page.wait_for_selector(f".{panel}:has(> .activity[hidden]) > .content:not(.old) > *", state="attached", timeout=3e5)
    return page.inner_text(f".{panel} > .content")


def assert_form_is_as_saved(page, saved, form):
    """A later page may have more fields."""
    fields = page.locator(f"[data-form={form}]").evaluate("form => Object.fromEntries(new FormData(form))")
    assert {name: fields.get(name) for name in saved[form]} == saved[form]


def test_a_log_with_its_reading_groups_case_controls_and_investment(reopened):
    page, saved = reopened("log")
    assert "42.05 h" in shown(page, "reading")
    assert_form_is_as_saved(page, saved, "reading")
    page.click("#steps >> text=See the port")
    assert "--group main=1,2 --group-count main=2" in page.text_content(".port code")
    assert_form_is_as_saved(page, saved, "groups")
    page.click("#steps >> text=Try changes")
    assert "Handling 10% faster" in (answer := shown(page, "answer")) and "cuts the mean wait by 11 h" in answer
    assert_form_is_as_saved(page, saved, "controls")
    assert "One more berth" in page.inner_text(".chips") and page.input_value("textarea") == saved["scenario"]
    page.click("#steps >> text=Decide")
    assert "USD 28 million" in shown(page, "investment")
    assert_form_is_as_saved(page, saved, "investment")


def test_an_example_with_a_kept_case(reopened):
    page, saved = reopened("scenario")
    page.click("#steps >> text=Try changes")
    assert "Closed for 7 days" in shown(page, "answer")
    assert_form_is_as_saved(page, saved, "controls")
    assert "Closed for 7 days" in page.inner_text(".chips") and page.input_value("textarea") == saved["scenario"]


@pytest.mark.parametrize(
    ("kind", "answer", "options"),
    [
        ("lineup", "Berth Anchor 1 next, on Thu 24 Dec 08:00, at berth 1.", "--now 2026-12-23T06:00 --policy fcfs"),
        ("bays", "1 will have to be restowed at NLRTM", "--route NLRTM,DEHAM"),
    ],
)
def test_a_plan_with_its_fields(reopened, kind, answer, options):
    page, saved = reopened(kind)
    assert answer in (text := shown(page, "plan")) and options in text
    assert_form_is_as_saved(page, saved, "plan")
