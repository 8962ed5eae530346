"""Lets through only the requests of the page that this server gave out."""

from secrets import compare_digest

from starlette.datastructures import MutableHeaders
from starlette.requests import Request
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Message, Receive, Scope, Send

from ..policies.notices import Notice, blocking

_HEADERS = {
    "Content-Security-Policy": "default-src 'none'; script-src 'self'; connect-src 'self'; style-src 'unsafe-inline'; "
    "img-src data: blob:; base-uri 'none'; form-action 'none'; frame-ancestors 'none'",
    "Referrer-Policy": "no-referrer",
    "X-Content-Type-Options": "nosniff",
    "Cache-Control": "no-store",
}


class Guard:
    """The token goes with every request, and never in a cookie, which other servers on this machine would get too."""

    def __init__(self, app: ASGIApp, port: int, token: str) -> None:
        self._app, self._token = app, token.encode()
        self._hosts = {f"{name}:{port}".removesuffix(":80") for name in ("127.0.0.1", "localhost")}

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        async def with_headers(message: Message) -> None:
            if message["type"] == "http.response.start":
                MutableHeaders(scope=message).update(_HEADERS)
            await send(message)

        refusal = self._refusal(Request(scope))
        await (PlainTextResponse(refusal.text, 403) if refusal else self._app)(scope, receive, with_headers)

    def _refusal(self, request: Request) -> Notice | None:
        if (host := request.headers.get("host", "").lower()) not in self._hosts:
            return blocking("page-wrong-host")
        if request.headers.get("origin", f"http://{host}") != f"http://{host}":
            return blocking("page-wrong-origin")
        if not compare_digest(request.query_params.get("token", "").encode(), self._token):
            return blocking("page-wrong-token")
        return None
