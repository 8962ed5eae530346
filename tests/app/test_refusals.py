"""What the page's server refuses, and what it keeps."""

import psutil
import pytest

from helpers import wait_until
from portcall.policies.limits import MAX_UPLOAD_BYTES

pytestmark = pytest.mark.xdist_group("page")
SHIPS = b"arrival,handling\n1,2\n5,3\n"
PORT = "[run]\nreplications = 2\n[berths.pier]\n[ships.a]\ninterarrival_h = 9\nhandling_h = 2\n"


def test_it_listens_on_loopback_only(server):
    sockets = psutil.Process(server.process.pid).net_connections()
    assert [socket.laddr.ip for socket in sockets if socket.status == "LISTEN"] == ["127.0.0.1"]


@pytest.mark.parametrize("path", ["/", "/page.js", "/work"])
def test_a_request_needs_the_token_and_our_own_host_and_origin(server, path):
    assert server.send("GET", path, headers={"Origin": server.origin})[0] == 200
    for token in ("", "é".encode().hex(), server.token[:-1], "%C3%A9"):
        assert server.send("GET", path, token=token)[0] == 403
    for headers in (
        {"Host": "example.test"},
        {"Host": "127.0.0.1:1"},
        {"Origin": "http://example.test"},
        {"Origin": "null"},
    ):
        assert server.send("GET", path, headers=headers)[0] == 403


@pytest.mark.parametrize("name", ["..%2Fout.csv", "a%5Cb.csv", ".hidden.csv", "policy.py", ""])
def test_an_upload_cannot_leave_its_folder_or_be_code(server, name):
    work = server.new_work()
    assert server.send("PUT", f"{work}/files?name={name}", b"x")[0] == 400
    assert [path.name for path in server.folder.glob(f"{work.split('/')[-1]}/**/*.*")] == ["work.json"]


def test_only_offered_results_can_be_fetched(server):
    job = server.finished(work := server.new_work(), "answer", scenario=PORT)
    assert server.send("GET", f"{job['path']}/port.toml")[0] == 200
    for path in (
        f"{job['path']}/status.json",
        f"{job['path']}/..%2F..%2Fwork.json",
        f"{work}/jobs/../work.json",
        "/work/..",
    ):
        assert server.send("GET", path)[0] == 404


def test_a_scenario_names_only_the_files_that_came_with_it(server, tmp_path):
    (outside := tmp_path / "ships.csv").write_bytes(SHIPS)
    work, other = server.new_work(ships=SHIPS), server.new_work(theirs=SHIPS).split("/")[-1]
    listed = "[berths.pier]\n[ships.a]\ntable = '{}'\n"
    assert server.finished(work, "check_text", scenario=listed.format("data/ships.csv"))["status"] == "done"
    for name in (outside, f"../../{other}/files/theirs.csv", "theirs.csv"):
        for text in (
            listed.format(name),
            f"{PORT}[what_if.b]\n'ships.a.table' = {{ file = '{name}' }}",
            f"{PORT}[vary]\n'ships.a.table' = ['{name}']",
            f"{PORT}[services.line]\nvessel = '{name}'",
            f"{PORT}[tide]\ngauge = '{name}'",
            f"{PORT}[stoppages.rain]\ntable = '{name}'",
        ):
            assert "is not among the files" in server.finished(work, "check_text", scenario=text)["error"]


def test_no_policy_file_is_run(server, tmp_path):
    (tmp_path / "mine.py").write_text(f"open({str(tmp_path / 'ran')!r}, 'w')")
    work, policy = server.new_work(), f"{tmp_path / 'mine.py'}:Mine"
    named = PORT.replace("[run]", f"[run]\npolicies = ['{policy}']")
    assert "runs no code" in server.finished(work, "answer", scenario=named)["error"]
    assert "only the built-in" in server.finished(work, "answer", scenario=PORT, controls={"policy": policy})["error"]
    assert server.send("POST", f"{work}/jobs", {"task": "os.system", "inputs": {}})[0] == 400
    assert not (tmp_path / "ran").exists()


def test_uploads_and_studies_have_limits(server):
    work = server.new_work()
    assert server.send("PUT", f"{work}/files?name=a.csv", b"x", {"Content-Length": MAX_UPLOAD_BYTES + 1})[0] == 413
    assert server.send("PATCH", work, b"[]")[0] == 400
    large = PORT.replace("replications = 2", "replications = 20000")
    assert "the page's limit is 10,000,000" in server.finished(work, "answer", scenario=large)["error"]


@pytest.mark.slow
def test_work_survives_a_restart_and_workers_end_with_the_server(another_server, tmp_path):
    with another_server(tmp_path) as first:
        work = f"/work/{first.json('POST', '/work', {'example': 'praia-mole'})['id']}"
        first.json("PATCH", work, {"controls": {"speed": "10"}})
        job, workers = first.finished(work, "answer", scenario=PORT), psutil.Process(first.process.pid).children()
    wait_until(lambda: all(not worker.is_running() or worker.status() == "zombie" for worker in workers))
    with another_server(tmp_path) as second:
        assert second.token != first.token and len(workers) == 3
        assert [saved["title"] for saved in second.json("GET", "/work")] == ["Praia Mole coal pier"]
        assert second.json("GET", work)["controls"] == {"speed": "10"}
        assert second.json("GET", job["path"])["html"] == job["html"]
