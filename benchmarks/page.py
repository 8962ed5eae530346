"""The local page: the time from moving a control until its first answer is on the screen."""

import shutil
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path
from statistics import median

from playwright.sync_api import sync_playwright

from measure import Figure, NoData, data, portcall, show

CURRENT = ".answer > .content:not(.old) #finding"


@contextmanager
def opened(command, **options):
    """A tab on the page, with the command's own server behind it."""
    if not (chromium := shutil.which("chromium") or shutil.which("chromium-browser")):
        raise NoData("there is no Chromium on PATH")
    server = subprocess.Popen([*command, "app", "--no-browser"], stdout=subprocess.PIPE, text=True, **options)
    try:
        with sync_playwright() as playwright:
            tab = playwright.chromium.launch(
                executable_path=chromium, args=["--disable-background-networking"]
            ).new_page()
            tab.set_default_timeout(300_000)
            tab.goto(server.stdout.readline().strip())
            yield tab
    finally:
        server.terminate()


def first_answers_s(tab):
    """Each move comes a second after the last answer, while that is still being refined."""
    tab.click(".port [data-next]")
    tab.wait_for_selector(".answer > .activity", state="hidden")
    tab.wait_for_selector(CURRENT)
    time.sleep(5)
    seconds = []
    for control, key in [
        ("[data-step='1']", "Enter"),
        *[("[name=speed]", "ArrowRight"), ("[name=traffic]", "ArrowRight")] * 3,
    ]:
        started = time.perf_counter()
        tab.locator(control).first.press(key)
        tab.wait_for_function(f"() => document.querySelector('{CURRENT}')", polling=10)
        seconds.append(time.perf_counter() - started)
        time.sleep(1)
    return f"median {median(seconds):.2f} s, slowest {max(seconds):.2f} s"


def figures():
    with (
        tempfile.TemporaryDirectory() as folder,
        opened([Path(sys.executable).with_name("portcall")], cwd=folder) as tab,
    ):
        tab.click("[data-example=praia-mole]")
        yield Figure(
            "The page's first answer after a control moves, on `praia-mole`", first_answers_s(tab), "target 1 s"
        )
        port = Path(folder, "port.toml")
        portcall("calibrate", data("calls/2024Atracacao.zip"), "--where", "CDTUP=BRPNG", "--out", port)
        tab.click("#home")
        tab.set_input_files("#files", port)
        yield Figure("The same on the whole of Paranaguá", first_answers_s(tab), "target 3 s")


if __name__ == "__main__":
    show(figures())
