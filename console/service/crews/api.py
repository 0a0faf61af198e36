"""The routes under /api/v1. `screens/web/openapi.json` describes them."""

import asyncio
import json
from collections.abc import Callable
from contextlib import suppress
from typing import TypeVar

from aiohttp import web
from pydantic import BaseModel, ValidationError

from console.language.mayday import has_mayday
from console.language.verbs import verb_of
from console.log.access import AccessToken
from console.model.actor import Role
from console.service.crews import limits
from console.service.crews.gate import Answer, Gate
from console.service.crews.limits import Rate, RateLimiter
from console.service.crews.requests import CommandRequest, Tap
from console.service.crews.streams import Publisher
from console.service.crews.taps import EMERGENCY_VERBS
from console.service.crews.tokens import TokenIssuer, actor_of, crew_json, may_reset
from console.service.crews.views import scoped_board

Body = TypeVar("Body", bound=BaseModel)
PREFIX = "/api/v1"


def http_error(
    kind: type[web.HTTPException], message: str, headers: dict[str, str] | None = None
) -> web.HTTPException:
    """Return an exception to raise, whose body is an `error` record."""
    body = json.dumps({"type": "error", "ok": False, "message": message})
    return kind(text=body, content_type="application/json", headers=headers)


def bearer_secret(request: web.Request) -> str:
    """Return the secret in a request's Authorization header, or nothing."""
    scheme, _, secret = request.headers.get("Authorization", "").partition(" ")
    return secret.strip() if scheme.casefold() == "bearer" else ""


def _likely_verb(line: str) -> str:
    """Return the verb that a line counts as before it is parsed, or nothing if that is unclear."""
    if verb := verb_of(line):
        return verb.name
    return "mayday" if has_mayday(line) else ""


class CrewApi:
    """The handlers. Each runs on the desk's thread, and never waits between its check and its act.

    A handler may raise `StoreError`, which the server turns into a 503.
    """

    def __init__(self, gate: Gate, publisher: Publisher, page_url: str) -> None:
        self.gate = gate
        self.limiter = RateLimiter()
        self.on_authenticated: Callable[[web.Request], None] = lambda request: None
        self.on_write: Callable[[], None] = lambda: None
        self._publisher = publisher
        self._page_url = page_url

    def routes(self) -> list[web.RouteDef]:
        """Return every route."""
        return [
            web.post(f"{PREFIX}/commands", self._post_command),
            web.post(f"{PREFIX}/taps", self._post_tap),
            web.get(f"{PREFIX}/board", self._get_board, allow_head=False),
            web.get(f"{PREFIX}/events", self._get_events, allow_head=False),
            web.get(f"{PREFIX}/tokens", self._get_tokens, allow_head=False),
            web.post(f"{PREFIX}/tokens/{{id}}/reset", self._post_reset),
        ]

    # Steps that routes share

    def authenticate(self, request: web.Request, secret: str | None = None) -> AccessToken:
        """Return the token of the bearer's secret, or of the one given. Raises a 401."""
        secret = bearer_secret(request) if secret is None else secret
        token = self.gate.token_for(secret) if secret else None
        if token is None:
            message = "The token is missing, wrong or revoked."
            raise http_error(web.HTTPUnauthorized, message, {"WWW-Authenticate": "Bearer"})
        self.on_authenticated(request)
        return token

    def count(self, rate: Rate, holder: str = "") -> None:
        """Count one use against a rate, or raise a 429."""
        if not self.limiter.allows(rate, holder):
            wait = {"Retry-After": str(max(1, round(1 / rate.per_s)))}
            raise http_error(web.HTTPTooManyRequests, f"Too many {rate.name}. Try again.", wait)

    async def read_body(self, request: web.Request) -> bytes:
        """Return a request's body. Read it before `authenticate`, which a wait would outdate."""
        if (request.content_length or 0) > limits.MOST_BODY_BYTES:
            raise web.HTTPRequestEntityTooLarge(limits.MOST_BODY_BYTES, request.content_length or 0)
        if request.content.is_eof():  # it came with the headers, as nearly all do
            return await request.read()
        try:
            async with asyncio.timeout(limits.BODY_WAIT_S):
                return await request.read()
        except TimeoutError:
            raise http_error(web.HTTPRequestTimeout, "The body never came.") from None

    def checked(self, token: AccessToken, body: bytes, model: type[Body]) -> Body:
        """Return a JSON body as its model, or raise a 400 that names what is wrong with it."""
        try:
            return model.model_validate_json(body)
        except ValidationError as error:
            self.count(limits.REQUESTS, token.id)
            problem = error.errors()[0]
            field = ".".join(map(str, problem["loc"]))[:40] or "The body"
            raise http_error(web.HTTPBadRequest, f"{field}: {problem['msg']}.") from None

    # Commands

    async def _post_command(self, request: web.Request) -> web.Response:
        body = await self.read_body(request)
        token = self.authenticate(request)
        asked = self.checked(token, body, CommandRequest)
        self._count_command(token, _likely_verb(asked.command))
        return self._answered(self.gate.submit(token, asked))

    async def _post_tap(self, request: web.Request) -> web.Response:
        body = await self.read_body(request)
        token = self.authenticate(request)
        tap = self.checked(token, body, Tap)
        self._count_command(token, tap.verb)
        return self._answered(self.gate.tap(token, tap))

    def _count_command(self, token: AccessToken, verb: str) -> None:
        if verb in EMERGENCY_VERBS:
            self.count(limits.EMERGENCIES, token.id)
            return
        may_be_a_call = token.role is Role.ALARM and verb in ("new", "")
        self.count(limits.CALLS if may_be_a_call else limits.COMMANDS, token.id)
        self.count(limits.ALL_COMMANDS)

    def _answered(self, answer: Answer) -> web.Response:
        self.on_write()
        return web.json_response(answer.record, status=answer.status)

    # Looking

    def _reader(self, request: web.Request) -> AccessToken:
        self.gate.desk.writer.follow_store()
        token = self.authenticate(request)
        self.count(limits.REQUESTS, token.id)
        return token

    async def _get_board(self, request: web.Request) -> web.Response:
        token = self._reader(request)
        return web.json_response(scoped_board(self.gate.desk, token))

    async def _get_events(self, request: web.Request) -> web.StreamResponse:
        token = self._reader(request)
        if not self._publisher.has_room_for(token):
            raise http_error(web.HTTPTooManyRequests, "Too many streams.", {"Retry-After": "5"})
        headers = {"Content-Type": "text/event-stream", "X-Accel-Buffering": "no"}
        response = web.StreamResponse(headers=headers)
        stream = self._publisher.open(token)
        try:
            with suppress(ConnectionError):
                await response.prepare(request)
                await stream.write_to(response)
        except TimeoutError:
            if request.transport:
                request.transport.abort()
        finally:
            self._publisher.close(stream)
        return response

    # An officer's own crews

    def _crews_of(self, officer: AccessToken) -> list[AccessToken]:
        if officer.role is not Role.OFFICER:
            raise http_error(web.HTTPForbidden, "Only an officer's token may do that.")
        board = self.gate.desk.board
        return [token for token in self.gate.store.tokens() if may_reset(officer, token, board)]

    async def _get_tokens(self, request: web.Request) -> web.Response:
        crews = self._crews_of(self._reader(request))
        records = [crew_json(self.gate.desk, token) for token in crews]
        return web.json_response({"type": "crews", "crews": records})

    async def _post_reset(self, request: web.Request) -> web.Response:
        import segno  # only an officer ever needs it

        officer = self._reader(request)
        self._count_command(officer, "")
        crews = {token.id: token for token in self._crews_of(officer)}
        if request.match_info["id"] not in crews:
            raise http_error(web.HTTPForbidden, "That is not a live token of your own units.")
        desk = self.gate.desk
        issuer = TokenIssuer(desk, self.gate.store, actor_of(officer, desk.board))
        issued = issuer.reset(crews[request.match_info["id"]])
        self.on_write()
        link = issued.link(self._page_url)
        squares = ["".join(map(str, row)) for row in segno.make_qr(link).matrix]
        secret = {"token": issued.secret, "url": link, "qr": squares}
        return web.json_response(crew_json(desk, issued.token) | secret)
