"""Runs tasks in worker processes that are kept ready. A job's name is a digest of all that it depends on."""

import json
import os
import subprocess
import sys
import threading
import time
from collections import deque
from dataclasses import dataclass, field
from hashlib import sha256
from pathlib import Path
from typing import Any

from ..policies.limits import MAX_PAGE_SECONDS
from ..policies.notices import blocking
from ..sim.studies.code_version import CODE_VERSION
from ..sim.studies.storage.files import read_json
from .job_files import CANCEL, CANCELLED, DONE, FAILED, RUNNING, STATUS
from .projects import Project, page_refusal

_WORKERS, _MOST_WAITING = 3, 30
"""Two can be busy, and the third is then still ready for a control that moves."""
_GRACE_S = 1.5
"""A cancelled job gets this long to stop by itself, which keeps its worker ready."""


@dataclass(eq=False)
class _Job:
    folder: Path
    order: dict[str, Any]
    watchers: set[str] = field(default_factory=set)
    deadline: float = float("inf")
    is_cancelled: bool = False


class _Worker:
    def __init__(self) -> None:
        quiet = os.environ | {"PYTHONWARNINGS": "ignore:resource_tracker"}  # It frees what a stopped worker held.
        command = [sys.executable, "-P", "-m", f"{__package__}.worker"]
        self.process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True, env=quiet)
        self.job: _Job | None = None


class Jobs:
    def __init__(self) -> None:
        self._lock, self._is_closed = threading.RLock(), False
        self._live: dict[Path, _Job] = {}
        self._ended: dict[Path, dict[str, Any]] = {}
        self._waiting: deque[_Job] = deque()
        self._workers: list[_Worker] = []
        self._hire()
        threading.Thread(target=self._keep_time, daemon=True).start()

    def ask(self, project: Project, task: str, inputs: dict[str, Any], watcher: str) -> str:
        """Start the job unless it runs or is done. The watcher's earlier one stops, if nobody else waits for it."""
        key = sha256(json.dumps([CODE_VERSION, task, inputs], sort_keys=True).encode()).hexdigest()[:16]
        folder = project.results(key)
        with self._lock:
            self.release(watcher, but=folder)
            job = self._live.get(folder)
            if (job is None or job.is_cancelled) and read_json(folder / STATUS).get("status") != DONE:
                if len(self._waiting) >= _MOST_WAITING:
                    raise page_refusal("page-busy", status=429)
                order = {"task": task, "inputs": inputs, "folder": str(folder), "uploads": str(project.uploads)}
                self._ended.pop(folder, None)
                job = self._live[folder] = _Job(folder, order)
                self._waiting.append(job)
                self._hand_out()
            if job:
                job.watchers.add(watcher)
        return key

    def status(self, project: Project, key: str) -> dict[str, Any]:
        folder = project.results(key)
        with self._lock:
            job, ended = self._live.get(folder), self._ended.get(folder)
            if job and (job.is_cancelled or job in self._waiting):
                return {"status": CANCELLED if job.is_cancelled else RUNNING}
        found = ended or read_json(folder / STATUS)
        if job:
            return found if found.get("status") in (DONE, FAILED) else found | {"status": RUNNING}
        return found if found.get("status") in (DONE, FAILED) else {"status": CANCELLED}

    def release(self, watcher: str, but: Path | None = None) -> None:
        with self._lock:
            for job in [job for job in self._live.values() if watcher in job.watchers and job.folder != but]:
                job.watchers.remove(watcher)
                if not job.watchers:
                    self.cancel(job.folder)

    def cancel(self, folder: Path) -> None:
        """Every job in this folder or under it."""
        with self._lock:
            for job in [job for job in self._live.values() if job.folder.is_relative_to(folder)]:
                job.is_cancelled, job.deadline = True, min(job.deadline, time.monotonic() + _GRACE_S)
                if job in self._waiting:
                    self._waiting.remove(job)
                    del self._live[job.folder]
                else:
                    (job.folder / CANCEL).touch()

    def close(self) -> None:
        with self._lock:
            self._is_closed = True
            for worker in self._workers:
                worker.process.kill()

    def _hire(self) -> None:
        while len(self._workers) < _WORKERS and not self._is_closed:
            self._workers.append(worker := _Worker())
            threading.Thread(target=self._listen, args=(worker,), daemon=True).start()

    def _hand_out(self) -> None:
        """A job that is asked for again waits until its cancelled run has left the folder."""
        for worker in (worker for worker in self._workers if worker.job is None):
            in_use = {other.job.folder for other in self._workers if other.job}
            if job := next((job for job in self._waiting if job.folder not in in_use), None):
                assert worker.process.stdin
                self._waiting.remove(job)
                job.folder.mkdir(parents=True, exist_ok=True)
                for name in (CANCEL, STATUS):
                    (job.folder / name).unlink(missing_ok=True)
                worker.job, job.deadline = job, time.monotonic() + MAX_PAGE_SECONDS
                try:
                    print(json.dumps(job.order), file=worker.process.stdin, flush=True)
                except OSError:
                    worker.process.kill()

    def _listen(self, worker: _Worker) -> None:
        """A worker writes a line for each job that it ends."""
        assert worker.process.stdout
        for _ in worker.process.stdout:
            with self._lock:
                self._end(worker)
                self._hand_out()
        worker.process.wait()
        with self._lock:
            if (job := worker.job) and not job.is_cancelled:
                code = "page-work-too-slow" if time.monotonic() > job.deadline else "page-work-stopped"
                cause = blocking(code, minutes=MAX_PAGE_SECONDS // 60)
                self._ended[job.folder] = {"status": FAILED, "error": cause.text}
            self._end(worker)
            self._workers.remove(worker)
        time.sleep(0.2)  # One that cannot start must not be started again without a pause.
        with self._lock:
            self._hire()
            self._hand_out()

    def _end(self, worker: _Worker) -> None:
        if worker.job and self._live.get(worker.job.folder) is worker.job:
            del self._live[worker.job.folder]
        worker.job = None

    def _keep_time(self) -> None:
        while not self._is_closed:
            time.sleep(0.2)
            with self._lock:
                for worker in self._workers:
                    if worker.job and time.monotonic() > worker.job.deadline:
                        worker.process.kill()
