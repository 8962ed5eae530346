"""Workers on a Dask cluster. A task carries all that it needs, so they share no disk with us."""

import logging
import sys
import sysconfig
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from time import monotonic
from types import ModuleType
from typing import Any

import cloudpickle

from ....policies.errors import InputError, refusal
from ....policies.notices import Term, setting, term
from ...agents.finding import Agent
from ..code_version import CODE_VERSION
from .batches import Batch, Task

_CONNECT_S, _PATIENCE_S = 3, 30
_ONE_AT_A_TIME = threading.Lock()
"""A worker's threads share the interpreter, and any state that a policy keeps in its module."""


@contextmanager
def connected(cluster: Any) -> Iterator[Any]:
    """A client for an address, closed afterwards. A client, or None, is passed through."""
    if not isinstance(cluster, str):
        if cluster is not None and not hasattr(cluster, "scheduler_info"):
            raise TypeError("cluster must be a scheduler's address or a distributed.Client.")
        yield cluster
        return
    try:
        from distributed import Client
    except ImportError:
        raise refusal("dask-missing") from None
    logging.getLogger("distributed").setLevel(logging.CRITICAL)
    if not cluster.strip():
        raise refusal("no-cluster-address", setting("cluster"))
    try:
        client = Client(cluster, timeout=_CONNECT_S, set_as_default=False)
    except Exception as error:
        raise refusal("cluster-unreachable", setting("cluster", cluster), cause=str(error)) from None
    try:
        yield client
    finally:
        with suppress(Exception):
            client.close(timeout=_CONNECT_S)


class ClusterWorkers:
    """Dask runs a task again if its worker is lost."""

    def __init__(self, client: Any) -> None:
        self._client, self._count = client, 0
        self._seen_s, self._asked_s = monotonic(), -1e9
        self._modules: list[ModuleType] | None = None

    def count(self) -> int:
        if monotonic() - self._asked_s > 1:
            with self._scheduler():
                self._count, self._asked_s = len(self._client.nthreads()), monotonic()
        if self._count:
            self._seen_s = monotonic()
        elif monotonic() - self._seen_s > _PATIENCE_S:
            raise refusal("cluster-without-workers", seconds=_PATIENCE_S)
        return max(self._count, 1)

    def submit(self, task: Task) -> Any:
        def run(packed: bytes, expected: str) -> Any:  # Sent by value, so the scheduler needs no portcall.
            """A worker that lacks our version answers with its own, or with the failure to import it."""
            import pickle
            from importlib import import_module

            try:
                found = import_module("portcall.sim.studies.code_version").CODE_VERSION
            except ModuleNotFoundError as error:
                return error
            if found != expected:
                return found
            function, argument = pickle.loads(packed)
            return function(argument)

        if self._modules is None:
            self._modules = _users_modules([*task.agents, *task.runs[0][0].stowage])
        packed = _packed((_run_alone, task), self._modules)
        with self._scheduler():
            return self._client.submit(run, packed, CODE_VERSION, pure=False)

    def result(self, future: Any) -> Batch | None:
        from distributed import KilledWorker

        try:
            answer = future.result(timeout=1)
        except TimeoutError:
            return None
        except ImportError as error:
            raise _unfit(term("worker-import-fails", cause=str(error))) from None
        except KilledWorker:
            raise refusal("workers-keep-dying") from None
        except BaseException as error:
            if future.cancelled() or isinstance(error, OSError):
                raise _lost() from None
            raise
        if isinstance(answer, ModuleNotFoundError):
            raise _unfit(term("worker-lacks-portcall", cause=str(answer)))
        if isinstance(answer, str):
            raise _unfit(term("worker-of-other-version", version=answer))
        return answer

    def abandon(self, futures: list[Any]) -> None:
        for future in futures:
            future.release()

    @contextmanager
    def _scheduler(self) -> Iterator[None]:
        if self._client.status != "running":
            raise _lost()
        try:
            yield
        except (OSError, RuntimeError):
            raise _lost() from None


def _lost() -> InputError:
    return refusal("cluster-lost")


def _unfit(cause: Term) -> InputError:
    return refusal("worker-unfit", cause=cause, version=CODE_VERSION)


def _run_alone(task: Task) -> Batch:
    with _ONE_AT_A_TIME:
        return task().packed()


def _packed(content: Any, by_value: list[ModuleType]) -> bytes:
    ours = [module for module in by_value if module.__name__ not in cloudpickle.list_registry_pickle_by_value()]
    for module in ours:
        cloudpickle.register_pickle_by_value(module)
    try:
        return cloudpickle.dumps(content)
    except Exception as error:
        raise refusal("policy-not-sent-to-cluster", cause=str(error)) from error
    finally:
        for module in ours:
            cloudpickle.unregister_pickle_by_value(module)


def _users_modules(agents: list[Agent]) -> list[ModuleType]:
    """Where a policy is an object: the user's modules, which unlike installed ones a worker cannot import."""
    if not any(agent.is_object for agent in agents):
        return []
    installed = {Path(sysconfig.get_path(name)).resolve() for name in ("stdlib", "platstdlib")}
    files = {name: getattr(module, "__dict__", {}).get("__file__") for name, module in list(sys.modules.items())}
    return [
        sys.modules[name]
        for name, file in files.items()
        if isinstance(file, str)
        and name.partition(".")[0] != "portcall"
        and getattr(sys.modules[name], "__name__", None) == name
        and not {"site-packages", "dist-packages"} & set(Path(file).parts)
        and not installed & set(Path(file).resolve().parents)
    ]
