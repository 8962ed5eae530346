"""What the server answers. It only keeps files and hands work to the workers."""

import json
import tomllib
from functools import cached_property
from pathlib import Path
from typing import Any

from plotly.offline import get_plotlyjs
from starlette.applications import Starlette
from starlette.requests import Request
from starlette.responses import FileResponse, HTMLResponse, JSONResponse, Response
from starlette.routing import Route

from ..policies.errors import InputError, suggest
from ..policies.limits import MAX_PAGE_SCENARIO_BYTES, MAX_UPLOAD_BYTES
from ..policies.version import VERSION
from ..reports.page.templating import TEMPLATES
from ..scenarios.loading import EXAMPLES
from .jobs import Jobs
from .projects import Project, Projects, page_refusal
from .tasks.registry import TASKS

_SAVED = ("kind", "title", "scenario", "revision", "fitted_from", "reading", "groups", "controls", "investment", "plan")
_SCRIPTS = ("server.js", "panel.js", "steps.js", "start.js", "navigation.js")


class Routes:
    def __init__(self, projects: Projects, jobs: Jobs, token: str) -> None:
        self._projects, self._jobs, self._token = projects, jobs, token

    def app(self) -> Starlette:
        routes = [
            Route("/", self._page),
            Route("/page.js", self._script),
            Route("/watchers", self._release, methods=["DELETE"]),
            Route("/work", self._all_work, methods=["GET", "POST"]),
            Route("/work/{id}", self._work, methods=["GET", "PATCH", "DELETE"]),
            Route("/work/{id}/files", self._upload, methods=["PUT"]),
            Route("/work/{id}/jobs", self._ask, methods=["POST"]),
            Route("/work/{id}/jobs/{key}", self._job, methods=["GET", "DELETE"]),
            Route("/work/{id}/jobs/{key}/{name}", self._download),
        ]
        return Starlette(routes=routes, exception_handlers={InputError: _refused})

    @cached_property
    def _code(self) -> str:
        scripts = ((Path(__file__).parent / "scripts" / name).read_text("utf-8") for name in _SCRIPTS)
        return "\n".join([get_plotlyjs(), ";", TEMPLATES.get_template("page.js").render(), *scripts])

    async def _page(self, request: Request) -> Response:
        examples = {name: tomllib.loads(path.read_text("utf-8")) for name, path in EXAMPLES.items()}
        content = {"examples": examples, "most_mb": MAX_UPLOAD_BYTES // 10**6, "version": VERSION}
        return HTMLResponse(TEMPLATES.get_template("index.html").render(token=self._token, **content))

    async def _script(self, request: Request) -> Response:
        return Response(self._code, media_type="text/javascript")

    async def _release(self, request: Request) -> Response:
        self._jobs.release(request.query_params.get("name", ""))
        return JSONResponse({})

    async def _all_work(self, request: Request) -> Response:
        if request.method != "POST":
            return JSONResponse(self._projects.listed())
        asked = await _object_in(request)
        if "example" not in asked:
            return JSONResponse(self._projects.new(str(asked.get("title", ""))).state())
        if not (path := EXAMPLES.get(name := str(asked["example"]))):
            raise page_refusal("no-such-example", status=404, name=name[:80], suggestion=suggest(name[:80], EXAMPLES))
        project = self._projects.new(tomllib.loads(text := path.read_text("utf-8"))["name"])
        return JSONResponse(project.update({"kind": "scenario", "scenario": text, "revision": 0}))

    async def _work(self, request: Request) -> Response:
        project = self._project(request)
        if request.method == "DELETE":
            self._jobs.cancel(project.folder)
            self._projects.remove(project.folder.name)
            return JSONResponse({})
        if request.method == "PATCH":
            changes = await _object_in(request)
            return JSONResponse(project.update({key: changes[key] for key in _SAVED if key in changes}))
        return JSONResponse(project.state())

    async def _upload(self, request: Request) -> Response:
        project, size = self._project(request), request.headers.get("content-length", "0")
        await project.add_file(
            request.query_params.get("name", ""), request.stream(), int(size) if size.isdecimal() else 0
        )
        return JSONResponse(project.state())

    async def _ask(self, request: Request) -> Response:
        project, asked = self._project(request), await _object_in(request)
        if str(asked.get("task")) not in TASKS or not isinstance(asked.get("inputs"), dict):
            raise page_refusal("page-unknown-task")
        key = self._jobs.ask(project, asked["task"], asked["inputs"], str(asked.get("watcher")))
        return JSONResponse(self._jobs.status(project, key) | {"key": key})

    async def _job(self, request: Request) -> Response:
        project, key = self._project(request), request.path_params["key"]
        if request.method == "DELETE":
            self._jobs.cancel(project.results(key))
        status = self._jobs.status(project, key)
        if str(status.get("version")) == request.query_params.get("seen"):
            status = {name: value for name, value in status.items() if name != "html"}
        return JSONResponse(status)

    async def _download(self, request: Request) -> Response:
        project, key, name = self._project(request), request.path_params["key"], request.path_params["name"]
        if name not in self._jobs.status(project, key).get("downloads", ()):
            raise page_refusal("page-unknown-download", status=404)
        return FileResponse(project.results(key) / name, filename=name, media_type="application/octet-stream")

    def _project(self, request: Request) -> Project:
        return self._projects.get(request.path_params["id"])


async def _object_in(request: Request) -> dict[str, Any]:
    body = bytearray()
    async for chunk in request.stream():
        if len(body := body + chunk) > 2 * MAX_PAGE_SCENARIO_BYTES:
            raise page_refusal("scenario-too-long-for-page", status=413, most=MAX_PAGE_SCENARIO_BYTES)
    try:
        content = json.loads(body)
        json.dumps(content, allow_nan=False, ensure_ascii=False).encode()
    except (ValueError, RecursionError):
        content = None
    if not isinstance(content, dict):
        raise page_refusal("page-request-not-json")
    return content


async def _refused(request: Request, error: Exception) -> Response:
    return JSONResponse({"error": str(error)}, getattr(error, "status", 400))
