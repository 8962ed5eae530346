"""The local page, in Chromium."""

import shlex
import tomllib
from pathlib import Path

import pandas as pd
import pytest
from playwright.sync_api import expect

from helpers import ROOT
from portcall.reports.wording.numbers import interval

pytestmark = pytest.mark.xdist_group("page")
SAMPLES = ROOT / "docs/samples"
SLOW = b"""
name = "<img src=x onerror=alert(1)>"
[run]
replications = %d
policies = ["aloca-berco"]
[berths.pier]
count = 2
[ships.bulk]
interarrival_h = { dist = "exponential", mean = 10 }
handling_h = { dist = "exponential", mean = 15 }
"""
expect.set_options(timeout=60_000)


def drop(page, name, content):
    page.set_input_files("#files", {"name": name, "mimeType": "text/plain", "buffer": content})


def settled(page, panel="answer"):
    """The text of a panel, once its job is done."""
    expect(page.locator(f".{panel} > .content:not(.old) > *").first).to_be_attached()
    expect(page.locator(f".{panel} > .activity")).to_be_hidden()
    return page.inner_text(f".{panel} > .content")


def saved(page, link):
    with page.expect_download() as download:
        link.click()
    download.value.save_as(download.value.suggested_filename)
    return Path(download.value.suggested_filename)


def test_from_a_log_to_a_report_with_the_mouse_alone(tabs, portcall):
    page = tabs()
    with page.expect_file_chooser() as chooser:
        page.click("#drop")
    chooser.value.set_files(SAMPLES / "calls.csv")
    assert f"{len(pd.read_csv(SAMPLES / 'calls.csv')):,}" in settled(page, "reading")
    page.click("text=It is right")
    assert "Wait in the log" in settled(page, "port")
    page.click(".port [data-next]")
    page.click("[data-step='1']")
    answer = settled(page)
    assert "One more berth" in answer

    saved(page, page.locator(".answer [data-download]"))
    result = portcall(*shlex.split(page.inner_text(".answer code"))[1:], "--json").json["results"][1]
    saving = {end: value and abs(value) for end, value in result["given_the_log"]["mean_wait_h"].items()}
    assert " ".join(interval(saving | {"low": saving["high"], "high": saving["low"]}, "h")) in answer

    page.click("text=Decide and hand on")
    assert "One more berth" in saved(page, page.locator("text=↓ Report")).read_text("utf-8")
    assert saved(page, page.locator("text=↓ Workbook")).read_bytes().startswith(b"PK")
    assert tomllib.loads(saved(page, page.locator("text=↓ Scenario file")).read_text())["berths"]["main"]["count"] == 2


def test_a_messy_log_is_corrected_on_the_page(tabs):
    """No date settles the order, the arrival's header says nothing, and there are two terminals."""
    rows = [f"{name},S{day},0{day}/03/2025 00:00,0{day}/03/2025 01:00,0{day}/03/2025 0{wait}:00,0{day}/03/2025 20:00"
            for day in range(1, 9) for name, wait in (("North", 3), ("South", 7))]  # fmt: skip
    page = tabs()
    drop(page, "messy.csv", "\n".join(["Yard,Ship,Arrived,Seen,Berthed,Departed", *rows, "North,X,,,,"]).encode())
    assert "Say which with the control “Order of dates”." in settled(page, "reading")
    page.select_option("[name=dates]", "day-first")
    assert "5.00 h" in settled(page, "reading") and page.locator("text=The rows that were left out").is_visible()
    page.select_option("[name='column:arrived']", "Seen")
    assert "4.00 h" in settled(page, "reading")
    page.select_option("[name=only_column]", "Yard")
    page.select_option("[name='only:Yard']", "North")
    assert "2.00 h" in settled(page, "reading")
    page.select_option("[name='only:Yard']", "South")
    assert "North" not in settled(page, "reading").partition("The first rows")[2]
    page.select_option("[name='only:Yard']", "North")
    settled(page, "reading")
    page.reload()
    assert "2.00 h" in settled(page, "reading")


def test_groups_are_merged_and_the_old_model_is_not_offered(tabs):
    page = tabs()
    drop(page, "trades.csv", b"".join((ROOT / "tests/cases/two-trades.csv").read_bytes().splitlines(True)[:500]))
    page.click("text=It is right")
    settled(page, "port")
    assert page.locator(".badge").count() == 2
    titles = page.locator(".fit strong").all_inner_texts()
    assert all(title[0].isupper() and "-" not in title for title in titles)
    page.click(".port [data-next]")
    expect(page.locator(".stepper label")).to_have_text(titles)
    page.click("#steps >> text=Check the reading")
    for mark, open_steps in ((".", 2), ("", 4)):
        settled(page, "reading")
        page.select_option("[name=decimal]", mark)
        expect(page.locator("#steps a[href]")).to_have_count(open_steps)
    page.click("#steps >> text=See the port")
    page.click("text=Merge or split")
    for field in page.locator("[name^='berth:']").all():
        field.select_option(index=0)
    page.click("text=Fit again")
    assert page.locator("#steps a[href]").count() == 2
    settled(page, "port")
    assert page.locator(".badge").count() == 1
    expect(page.locator("#steps a[href]")).to_have_count(4)


def test_a_run_is_cancelled_reloaded_and_never_shown_as_current_when_old(tabs):
    page = tabs()
    drop(page, "slow.toml", SLOW % 5000)
    assert "<img src=x" in settled(page, "port")
    page.click(".port [data-next]")
    expect(page.locator(".answer .rough")).to_be_visible()
    page.reload()
    expect(page.locator(".answer .rough")).to_be_visible()
    expect(page.locator(".answer .activity")).to_contain_text("of 5,000 runs")
    is_old = "document.querySelector('.answer .content').classList.contains('old')"
    assert page.evaluate(f"document.querySelector('[data-step=\"1\"]').click(), {is_old}")
    expect(page.locator(".answer .content:not(.old)")).to_contain_text("One more berth")
    page.click(".answer >> text=Cancel")
    expect(page.locator(".answer .activity")).to_contain_text("Cancelled")
    assert page.evaluate(is_old)
    page.click("text=Run again")
    expect(page.locator(".answer .content:not(.old) .rough")).to_be_visible()
    page.click(".answer >> text=Cancel")


def test_two_tabs_keep_their_own_answers_and_lose_no_edit(tabs):
    one = tabs()
    drop(one, "port.toml", SLOW.replace(b"aloca-berco", b"fcfs") % 12)
    one.click(".port [data-next]")
    settled(one)
    other = tabs(one.url)
    one.click("[data-step='1']")
    other.locator("[name=speed]").press("ArrowRight")
    assert "One more berth" in settled(one) and "Handling 5% faster" in settled(other)
    assert "One more berth" not in settled(other)
    one.click("text=Keep this case")
    expect(one.locator(".chips")).to_be_visible()
    expect(one.locator("[data-keep]")).to_be_focused()
    one.click("text=Compare them side by side")
    assert "One more berth" in settled(one, "comparison")
    other.click("text=Keep this case")
    expect(other.locator("#notice")).to_contain_text("changed in another tab")
    assert "409" in tabs.faults.pop()

    one.click("text=Edit the whole scenario")
    one.fill("textarea", one.input_value("textarea").replace("count = 2", "cuont = 2"))
    one.click("text=Apply the text")
    expect(one.locator(".text .error")).to_contain_text("Line 7: berths.pier.cuont: This is an unknown key.")
    assert one.inner_text(".editor mark").strip() == "7"


def test_the_investment_case_is_the_commands(tabs, portcall):
    page = tabs()
    drop(page, "port.toml", SLOW.replace(b"aloca-berco", b"fcfs").replace(b"10 }", b"20 }") % 4)
    page.click(".port [data-next]")
    page.click("[data-step='1']")
    page.click("text=Decide and hand on")
    for name, value in {"ship_day": "30000", "years": "4", "capital_cost:one-more-berth": "5e6"}.items():
        page.fill(f"[name='{name}']", value)
    page.click("text=Work out the investment case")
    assert "Open the option “One more berth” in" in settled(page, "investment")
    saved(page, page.locator(".investment >> text=Scenario file"))
    assert page.inner_text(".investment .headline") in portcall("invest", "port.toml", "--jobs", 1).out


def test_a_lineup_and_a_baplie_lead_to_their_plans(tabs):
    page = tabs()
    page.set_input_files("#files", SAMPLES / "tomorrow.csv")
    settled(page, "plan")
    page.fill("[name=now]", "2026-12-23T06:00")
    expect(page.locator(".content:not(.old) .headline")).to_contain_text("Anchor 5 next, on Thu 24 Dec 08:00")
    boxes = "".join(
        f"LOC+147+00100{tier}::5'MEA+WT++KGM:9000'LOC+11+{port}'EQD+CN+ABCU12345{tier}+22G1'"
        for tier, port in (("82", "NLRTM"), ("84", "DEHAM"))
    )
    page.click("#home")
    drop(page, "ship.edi", f"UNH+1+BAPLIE:D:95B:UN:SMDG22'{boxes}UNT+10+1'".encode())
    page.fill("[name=route]", "NLRTM,DEHAM")
    page.press("[name=route]", "Enter")
    expect(page.locator(".content:not(.old) code")).to_contain_text("--route NLRTM,DEHAM")
    assert "1 will have to be restowed at NLRTM" in settled(page, "plan")


def test_typing_outdates_a_plan_and_survives_its_answer(tabs):
    page = tabs()
    drop(page, "hours.csv", b"ship,arrival,handling,berth,berthed\nA,0,30,1,2\nB,1,5,,")
    settled(page, "plan")
    page.select_option("[name=aim]", "fcfs")
    settled(page, "plan")
    field = page.locator("[name=now]").element_handle()
    is_old = """field => {
        field.value = "7.5";
        field.dispatchEvent(new Event("input", { bubbles: true }));
        return field.closest(".content").classList.contains("old");
    }"""
    assert field.evaluate(is_old)
    assert "--now 7.5" in settled(page, "plan")
    assert field.evaluate("field => field.isConnected")
