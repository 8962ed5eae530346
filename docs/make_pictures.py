"""Takes the manual's screenshots: `python docs/make_pictures.py [NAME]...`. It needs Chromium on PATH.

A guide's pictures come from that guide's own commands, so they show the figures that it quotes.
"""

import re
import shlex
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

DOCS = Path(__file__).parent
PORTCALL = Path(sys.executable).with_name("portcall")
WIDTH = 1000

REPORTS = {
    "first-answer": {"fit": "port-calibration.html", "first-answer": "third-berth/report.html"},
    "report-on-a-period": {"operations": "last-year/report.html"},
    "fit-a-model": {"backtest": "backtest/report.html"},
    "test-a-change": {"what-ifs": "options/report.html", "capacity": "capacity/report.html"},
    "time-an-investment": {"investment": "master-plan/report.html"},
    "plan-the-week": {"berth-plan": "plans/tomorrow-plan.html"},
    "container-terminals": {"slot": "slot/report.html"},
    "stow-a-ship": {"baplie": "arrival/report.html", "loading-plan": "plans/load-list*.html"},
    "write-a-policy": {"policies": "mine/report.html"},
}
"""For each guide, its pictures and the reports that they show."""


def run(arguments: list[str], folder: Path) -> None:
    print("$ portcall", shlex.join(arguments), flush=True)
    subprocess.run([PORTCALL, *arguments], cwd=folder, check=True)


def run_guide(guide: str, folder: Path) -> None:
    """Runs those of its commands that write a report to show."""
    shutil.copytree(DOCS / "samples", folder / "docs/samples")
    text = (DOCS / "guides" / f"{guide}.md").read_text("utf-8")
    (folder / "mine.py").write_text("\n".join(re.findall(r"```python\n(.*?)```", text, re.DOTALL)))
    for line in re.findall(r"(?m)^portcall (.* --out .*)", text):
        if not all(any(folder.glob(report)) for report in REPORTS[guide].values()):
            run(shlex.split(line), folder)


def save(tab: Page, picture: str, down_to: str) -> None:
    """From the top of the page to the foot of this element."""
    tab.wait_for_selector(f"{down_to} :is(svg, canvas)")
    tab.wait_for_timeout(1000)
    box = tab.locator(down_to).first.bounding_box()
    clip = {"x": 0, "y": 0, "width": tab.viewport_size["width"], "height": box["y"] + box["height"] + 12}
    tab.screenshot(path=DOCS / "pictures" / f"{picture}.png", clip=clip, full_page=True)


def first_screen(tab: Page, picture: str, report: Path) -> None:
    tab.goto(report.as_uri())
    save(tab, picture, ".first-screen")


def local_page(tab: Page, folder: Path) -> None:
    """The step "Try changes", with one more berth and its cost."""
    command = [PORTCALL, "app", "--no-browser"]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, text=True) as server:
        try:
            tab.goto(server.stdout.readline().strip())
            tab.click("[data-example=praia-mole]")
            tab.click(".port [data-next]")
            tab.fill("[name=cost]", "8000000")
            tab.click("[data-step='1']")
            tab.wait_for_selector(".answer > .content:not(.old):has-text('One more berth') code", state="attached")
            tab.wait_for_selector(".answer > .activity", state="hidden")
            tab.evaluate("document.activeElement.blur(); scrollTo(0, 0)")
            save(tab, "page", ".answer figure")
        finally:
            server.terminate()


def main(names: list[str]) -> None:
    """A name is that of a guide, or `page`."""
    with tempfile.TemporaryDirectory() as scratch, sync_playwright() as playwright:
        chromium = shutil.which("chromium") or shutil.which("chromium-browser")
        browser = playwright.chromium.launch(executable_path=chromium, args=["--disable-background-networking"])
        tab = browser.new_page(viewport={"width": WIDTH, "height": 1200})
        tab.set_default_timeout(120_000)
        for name in names or [*REPORTS, "page"]:
            folder = Path(scratch, name)
            folder.mkdir()
            if name == "page":
                local_page(tab, folder)
            else:
                run_guide(name, folder)
                for picture, report in REPORTS[name].items():
                    first_screen(tab, picture, next(folder.glob(report)))


if __name__ == "__main__":
    main(sys.argv[1:])
