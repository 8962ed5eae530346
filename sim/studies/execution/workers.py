"""Worker processes on this machine."""

import os
import signal
import sys
import threading
import time
from collections.abc import Callable
from typing import Any, Protocol

from ....policies.budget import clock
from ....policies.errors import refusal
from ....policies.notices import setting
from ..code_version import CODE_VERSION
from .batches import Batch, Task

_ENVIRONMENT = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_ENVIRONMENT["ARROW_DEFAULT_MEMORY_POOL"] = "system"  # Arrow's own pool cannot reuse what NumPy has freed.


class Workers(Protocol):
    def count(self) -> int:
        """How many there are now. Raises `InputError` if they are gone for good."""

    def submit(self, task: Task) -> Any:
        """A future with `add_done_callback`."""

    def result(self, future: Any) -> Batch | None:
        """None if it is not to be had just now."""

    def abandon(self, futures: list[Any]) -> None: ...


class LocalWorkers:
    """They stay for a few idle seconds, so that the next study finds them ready."""

    def __init__(self, jobs: int) -> None:
        import loky

        self._jobs = jobs
        self._pool = loky.get_reusable_executor(jobs, initializer=_start, initargs=(os.getpid(),), env=_ENVIRONMENT)

    def count(self) -> int:
        return self._jobs

    def submit(self, task: Task) -> Any:
        return self._guarded(self._pool.submit, _run, task, CODE_VERSION, clock.on_compile)

    def result(self, future: Any) -> Batch:
        return self._guarded(future.result)

    def abandon(self, futures: list[Any]) -> None:
        self._pool.shutdown(kill_workers=True)

    def _guarded(self, action: Callable[..., Any], *arguments: Any) -> Any:
        from pickle import PicklingError

        from loky import BrokenProcessPool

        try:
            return action(*arguments)
        except PicklingError:
            raise refusal("policy-not-sent-to-worker", remedy=setting("jobs", 1)) from None
        except BrokenProcessPool:
            raise refusal("worker-died", remedy=setting("jobs", 1)) from None


def cores() -> int:
    import loky

    return loky.cpu_count()


def _start(parent: int) -> None:
    sys.stdout = sys.stderr  # What a policy prints must not end up in the caller's JSON.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=_exit_without, args=(parent,), daemon=True).start()


def _exit_without(parent: int) -> None:
    """A parent that is killed cannot stop its workers. On Windows, a launcher may stand between the two."""
    parent = os.getppid() if os.name == "nt" else parent
    while os.getppid() == parent:
        time.sleep(0.3)
    os._exit(1)


def _run(task: Task, code_version: str, on_compile: Callable[[], None] | None) -> Batch:
    if code_version != CODE_VERSION:
        raise refusal("source-changed")
    clock.on_compile = None if clock.compiling_s else on_compile
    return task().packed()
