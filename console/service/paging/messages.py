"""What a text page says, and how a webhook and an ntfy topic each take it."""

from typing import Any
from urllib.parse import urlencode, urlsplit

from console.desk.desk import Desk
from console.desk.json_lines import Json, stamp
from console.service.http_client import LinkError, Reply
from console.service.paging.outbox import Owed


def page_json(desk: Desk, page: Owed) -> Json:
    """A page goes to private phones, so it holds no caller's details and no comments."""
    record, place, board = page.record, page.record.place, desk.board
    title = f"{'SECOND PAGE: ' * (page.kind == 'second-page')}{record.kind.name}"
    parts = [
        f"{title}, {place.address}",
        place.name,
        place.cross_streets and f"Cross streets: {place.cross_streets}",
        place.box and f"Box {place.box}",
        ", ".join(map(board.name_of, page.units)),
        record.talkgroup,
        "SCENE NOT SECURE" * record.holds("unsafe"),
        f"{board.local(page.mark.at):%H:%M}",
    ]
    return {
        "id": f"{record.number}-{page.label}",
        "type": page.kind,
        "at": stamp(desk, page.mark.at),
        "center": desk.center.name,
        "incident": record.id,
        "number": record.number,
        "incident_type": record.kind.code,
        "location": place.address,
        "box": place.box or None,
        "talkgroup": record.talkgroup or None,
        "units": page.units,
        "title": title,
        "text": ". ".join(filter(None, parts)),
    }


def for_webhook(url: str, message: Json) -> tuple[str, dict[str, Any]]:
    return url, {"json": message}


def for_ntfy(url: str, message: Json) -> tuple[str, dict[str, Any]]:
    """The title goes in the query, since a header cannot carry every letter."""
    parts = urlsplit(url)
    query = [parts.query, urlencode({"title": message["title"], "priority": "urgent"})]
    address = parts._replace(query="&".join(filter(None, query))).geturl()
    return address, {"content": message["text"].encode()}


def refuse_web_page(reply: Reply) -> None:
    """A sign-in page or a site's front page answers 200 to anything, and pages nobody."""
    if reply.body.lstrip()[:14].lower().startswith((b"<!doctype html", b"<html")):
        raise LinkError("the server answered with a web page, not a receipt")
