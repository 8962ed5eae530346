import json
import subprocess
import urllib.error
import urllib.request
from contextlib import contextmanager

import pytest

from helpers import COMMAND, wait_until


class Server:
    """`portcall app` in a process of its own."""

    def __init__(self, folder):
        self.folder = folder
        command = [*COMMAND, "app", "--no-browser", "--out", str(folder)]
        self.process = subprocess.Popen(command, stdout=subprocess.PIPE, text=True)
        self.address = self.process.stdout.readline().strip()
        self.origin, _, self.token = self.address.partition("/?token=")

    def send(self, method, path, body=None, headers=None, token=None):
        """The status and the body."""
        address = f"{self.origin}{path}{'&' if '?' in path else '?'}token={self.token if token is None else token}"
        data = body if isinstance(body, bytes | None) else json.dumps(body).encode()
        opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
        try:
            with opener.open(urllib.request.Request(address, data, headers or {}, method=method)) as answer:
                return answer.status, answer.read()
        except urllib.error.HTTPError as error:
            return error.code, error.read()

    def json(self, *request):
        return json.loads(self.send(*request)[1])

    def new_work(self, **files):
        work = f"/work/{self.json('POST', '/work', {})['id']}"
        for name, content in files.items():
            assert self.send("PUT", f"{work}/files?name={name}.csv", content)[0] == 200
        return work

    def finished(self, work, task, **inputs):
        path = f"{work}/jobs/{self.json('POST', f'{work}/jobs', {'task': task, 'inputs': inputs})['key']}"
        wait_until(lambda: self.json("GET", path)["status"] != "running")
        return self.json("GET", path) | {"path": path}


@contextmanager
def running(folder):
    server = Server(folder)
    try:
        yield server
    finally:
        server.process.kill()
        server.process.wait()


@pytest.fixture(scope="session")
def server(tmp_path_factory):
    with running(tmp_path_factory.mktemp("page")) as started:
        yield started


@pytest.fixture
def another_server():
    return running


@pytest.fixture
def tabs(browser, server):
    """Opens tabs on the page. A console error, or a request to anywhere else, fails the test."""
    context, faults = browser.new_context(viewport={"width": 1200, "height": 900}), []
    context.set_default_timeout(90_000)

    def opened(address=server.address):
        page = context.new_page()
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on("pageerror", lambda error: faults.append(str(error)))
        page.on("request", lambda sent: sent.url.startswith(("http://127.0.0.1:", "blob:")) or faults.append(sent.url))
        page.goto(address)
        return page

    opened.faults = faults
    yield opened
    context.close()
    assert faults == []
