"""A worker process: it takes one job on each line of its input, and answers each with a line."""

import json
import os
import signal
import sys
import threading
import traceback
from contextlib import suppress
from pathlib import Path
from queue import SimpleQueue
from typing import Any

from ..policies.errors import InputError
from ..policies.notices import blocking
from ..reports.common.page import keeping_bodies
from ..reports.page.templating import on_page
from ..scenarios.readers.common.file_access import only_files_in
from .job_files import DONE, FAILED
from .tasks.context import Cancelled, Context
from .tasks.registry import TASKS, warm_up


def main() -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    answers, orders = os.fdopen(os.dup(1), "w"), SimpleQueue[str]()
    os.dup2(2, 1)
    threading.Thread(target=_take, args=(orders,), daemon=True).start()
    for step in warm_up():
        if orders.empty():
            step()
    while True:
        with suppress(Cancelled, InputError, OSError):  # The last two: its work was removed meanwhile.
            _run(json.loads(orders.get()))
        print(file=answers, flush=True)


def _take(orders: "SimpleQueue[str]") -> None:
    """The input ends when the server does, however that happens."""
    for line in sys.stdin:
        orders.put(line)
    os._exit(0)


def _run(order: dict[str, Any]) -> None:
    context, home = Context(Path(order["folder"]), order["inputs"]), Path.cwd()
    os.chdir(order["uploads"])  # So that messages and commands name files as the user does.
    try:
        with only_files_in(Path()), keeping_bodies():
            TASKS[order["task"]](context)
        context.save(status=DONE)
    except InputError as error:
        context.save(status=FAILED, error=on_page(error.notice), line=getattr(error, "line", None))
    except MemoryError:
        context.save(status=FAILED, error=blocking("page-out-of-memory").text)
    except Exception as error:
        traceback.print_exc()
        context.save(status=FAILED, error=blocking("page-work-failed", kind=type(error).__name__).text)
    finally:
        os.chdir(home)


if __name__ == "__main__":
    main()
