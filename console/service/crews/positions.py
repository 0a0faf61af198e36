"""The routes that take position reports: the crew page's, OsmAnd's and OwnTracks'.

A report is answered once it is stored. It goes beside the log, in place of the unit's last one.
"""

import asyncio
import json
from base64 import b64decode
from collections.abc import Callable
from math import inf
from typing import Annotated, Any
from urllib.parse import parse_qsl

from aiohttp import web
from pydantic import BaseModel, ConfigDict, Field

from console.errors import Refused
from console.geo.points import MOST_LATITUDE, MOST_LONGITUDE, Point
from console.log.access import AccessToken
from console.log.unit_fix import UnitFix
from console.model.actor import Role
from console.service.crews.api import PREFIX, CrewApi, http_error
from console.service.crews.limits import Rate
from console.service.crews.tokens import units_of
from console.text import squeeze
from console.travel.position_reports import Fields, PositionReport, read_osmand, read_owntracks

OSMAND_PATH = "/track/osmand"
OWNTRACKS_PATH = "/track/owntracks"
POSITIONS = Rate("positions", burst=1000, per_s=5)  # of each token; an app may have a queue
COMMIT_EVERY_S = 0.1  # at most, however many units report, so that the desks keep the store

Reader = Callable[[Fields], PositionReport | None]


class PagePosition(BaseModel):
    """Where a unit is."""

    model_config = ConfigDict(extra="forbid", frozen=True, strict=True, allow_inf_nan=False)

    unit: Annotated[str, Field(max_length=100)] = Field(
        default="", description="Needed only if the token is for several units."
    )
    lat: float = Field(ge=-MOST_LATITUDE, le=MOST_LATITUDE)
    lon: float = Field(ge=-MOST_LONGITUDE, le=MOST_LONGITUDE)
    accuracy_m: float = Field(default=0, ge=0)
    age_s: float = Field(default=0, ge=0, description="Seconds since the unit was there.")


class PositionRoutes:
    """Each takes a crew's or an officer's token, wherever its protocol has room for one."""

    def __init__(self, api: CrewApi) -> None:
        self._api = api
        self._waiting: list[UnitFix] = []
        self._commit: asyncio.Task[None] | None = None
        self._committed_at = -inf

    def routes(self) -> list[web.RouteDef]:
        """Return every route."""
        return [
            web.post(f"{PREFIX}/position", self._from_page),
            web.get(OSMAND_PATH, self._from_osmand, allow_head=False),
            web.post(OSMAND_PATH, self._from_osmand),
            web.post(OWNTRACKS_PATH, self._from_owntracks),
        ]

    async def _from_page(self, request: web.Request) -> web.Response:
        body = await self._api.read_body(request)
        token = self._api.authenticate(request)
        said = self._api.checked(token, body, PagePosition)
        unit = self._unit_for(token, said.unit)
        at = self._api.gate.desk.now() - said.age_s
        report = PositionReport(Point(said.lat, said.lon), at, said.accuracy_m)
        return web.json_response(await self._keep(unit, report))

    async def _from_osmand(self, request: web.Request) -> web.Response:
        body = await self._api.read_body(request)
        posted = _json_object(body) or dict(parse_qsl(body.decode(errors="replace")))
        fields = {**request.query, **posted}
        secret = fields.get("id") or fields.get("deviceid") or fields.get("device_id")
        token = self._api.authenticate(request, _ascii(str(secret or "")))
        unit = self._unit_for(token, str(fields.get("unit", "")))
        return web.json_response(await self._keep(unit, _read(read_osmand, fields)))

    async def _from_owntracks(self, request: web.Request) -> web.Response:
        body = await self._api.read_body(request)
        user, password = _basic_credentials(request)
        token = self._api.authenticate(request, password)
        is_a_unit = squeeze(user) in map(squeeze, self._api.gate.desk.board.fleet.units)
        unit = self._unit_for(token, request.query.get("unit") or (user if is_a_unit else ""))
        fields = _json_object(body)
        if fields is None and body.strip():
            raise http_error(web.HTTPBadRequest, "The body should be a JSON object.")
        await self._keep(unit, _read(read_owntracks, fields or {}))
        return web.json_response([])

    def _unit_for(self, token: AccessToken, named: str) -> str:
        """Return the unit that a report is about: the one named, or the token's only one."""
        self._api.count(POSITIONS, token.id)
        if token.role not in (Role.CREW, Role.OFFICER):
            raise http_error(web.HTTPForbidden, "Only a crew's token may report a position.")
        units = units_of(token, self._api.gate.desk.board)
        if named in units:
            return named
        if named:
            units = [unit for unit in units if squeeze(unit) == squeeze(named)]
        if not units:
            raise http_error(web.HTTPForbidden, "This token is not for that unit.")
        if len(units) > 1:
            message = "This token is for several units. Say which, as `unit`."
            raise http_error(web.HTTPBadRequest, message)
        return units[0]

    async def _keep(self, unit: str, report: PositionReport | None) -> dict[str, object]:
        """Store a report, and return the answer. A useless one is no error, or apps resend it."""
        now = self._api.gate.desk.now()
        fault = report.fault(now) if report else "It held no position."
        if report and not fault:
            self._waiting.append(report.as_fix(unit, now))
            self._commit = self._commit or asyncio.create_task(self._commit_soon())
            await asyncio.shield(self._commit)
        return {"type": "position", "ok": not fault, "unit": unit, "message": fault}

    async def _commit_soon(self) -> None:
        loop = asyncio.get_running_loop()
        await asyncio.sleep(max(0, self._committed_at + COMMIT_EVERY_S - loop.time()))
        fixes = self._waiting
        self._waiting = []
        self._commit = None
        self._committed_at = loop.time()
        desk = self._api.gate.desk
        desk.store.save_unit_fixes(fixes, desk.now())


def _read(reader: Reader, fields: Fields) -> PositionReport | None:
    try:
        return reader(fields)
    except Refused as refusal:
        raise http_error(web.HTTPBadRequest, str(refusal)) from None


def _json_object(body: bytes) -> dict[str, Any] | None:
    try:
        value = json.loads(body)
    except (ValueError, RecursionError):
        return None
    return value if isinstance(value, dict) else None


def _basic_credentials(request: web.Request) -> tuple[str, str]:
    """Return the user and the password of HTTP Basic, which are empty if there are none."""
    scheme, _, encoded = request.headers.get("Authorization", "").partition(" ")
    try:
        decoded = b64decode(encoded) if scheme.casefold() == "basic" else b""
    except ValueError:
        decoded = b""
    user, _, password = decoded.decode(errors="replace").partition(":")
    return user, _ascii(password)


def _ascii(secret: str) -> str:
    """Return a secret without the spaces of a paste, or nothing if no token could be like it."""
    return secret.strip() if secret.isascii() else ""
