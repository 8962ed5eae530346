"""Starts the page's server, on loopback only."""

import secrets
import socket
import sys
import threading
import webbrowser
from contextlib import closing, suppress
from pathlib import Path

import uvicorn

from ..policies.errors import refusal
from ..policies.notices import setting, term
from .guard import Guard
from .jobs import Jobs
from .projects import Projects
from .routes import Routes


def serve(folder: Path, port: int = 0, *, opens_browser: bool = True) -> None:
    try:
        listener = socket.create_server(("127.0.0.1", port))
    except OSError as error:
        raise refusal("page-port-unusable", setting("port", port), cause=error.strerror) from None
    port, token = listener.getsockname()[1], secrets.token_urlsafe(24)
    address = f"http://127.0.0.1:{port}/?token={token}"
    with listener, closing(Jobs()) as jobs:
        app = Guard(Routes(Projects(folder), jobs, token).app(), port, token)
        print(address, flush=True)
        print(term("page-started", folder=folder), file=sys.stderr)
        if opens_browser:
            threading.Thread(target=webbrowser.open, args=(address,), daemon=True).start()
        config = uvicorn.Config(
            app, log_level="warning", lifespan="off", ws="none", proxy_headers=False, timeout_graceful_shutdown=2
        )
        with suppress(KeyboardInterrupt):
            uvicorn.Server(config).run(sockets=[listener])
