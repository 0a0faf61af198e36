"""The `ntfy` paging channel."""

import json
import re
from urllib.parse import parse_qsl, urlencode, urlsplit

from console.service.http_client import HttpError
from console.service.paging.channel import DeliveryError, PagingDestination, TextPage, TextPageKind
from console.service.paging.http_channel import HttpChannel

MAX_MESSAGE_BYTES = 4096  # a longer one would become an attachment
_DAILY_QUOTA_SPENT = 42908  # the other codes of a 429 are for a burst, which passes

_TOPIC_AT_END = re.compile(r"/[-_A-Za-z0-9]{1,64}$")
_PLAIN_REASON = re.compile(r"[A-Za-z ,:'-]+")


class NtfyChannel(HttpChannel):
    """Publishes each page to an ntfy topic, as an urgent message in plain text."""

    def __init__(self, destination: PagingDestination) -> None:
        super().__init__(destination)
        self._topic = urlsplit(self.url)
        if self._topic.path.endswith("/") and self._topic.path.strip("/"):
            raise DeliveryError("take the slash off the end of the address", lasting=True)
        if not _TOPIC_AT_END.search(self._topic.path):
            cure = "end the address with its topic, of 1 to 64 letters, digits, - and _"
            raise DeliveryError(cure, lasting=True)

    def deliver(self, page: TextPage) -> None:
        """Post the text, with the title in the query, since a header cannot carry every letter."""
        priority = "default" if page.kind is TextPageKind.TEST else "urgent"
        query = urlencode({"title": page.title, "priority": priority})
        if self._topic.query:
            query = f"{self._topic.query}&{query}"
        url = self._topic._replace(query=query).geturl()
        text = page.text.encode()[:MAX_MESSAGE_BYTES].decode(errors="ignore")
        self.post(url, page, content=text.encode())

    def failure_for(self, error: HttpError) -> DeliveryError:
        """Add the server's own reason. A spent daily quota is not worth another try."""
        try:
            refusal = json.loads(error.body)
            code = refusal["code"]
            reason = self._without_secrets(refusal["error"])
        except (ValueError, TypeError, KeyError):
            return super().failure_for(error)
        cause = f"{error}: {reason}" if reason else str(error)
        return DeliveryError(cause, lasting=error.lasting or code == _DAILY_QUOTA_SPENT)

    def _without_secrets(self, reason: str) -> str:
        """Return a reason's opening words, or nothing if it quotes any part of our request."""
        topic = self._topic
        secrets = [self._destination.token, topic.path.rpartition("/")[2], topic.password]
        secrets += [value for _, value in parse_qsl(topic.query)]
        if any(secret and secret in reason for secret in secrets):
            return ""
        words = _PLAIN_REASON.match(reason)
        return words[0].strip(" ,:") if words else ""
