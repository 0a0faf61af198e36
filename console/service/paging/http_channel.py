"""What the channels that post to a web address have in common."""

import asyncio
from typing import Any

from console.service.http_client import HttpError, http_request, web_address
from console.service.paging.channel import DeliveryError, PagingDestination, TextPage

_WEB_PAGE_STARTS = (b"<!doctype html", b"<html")


class HttpChannel:
    """The base of a `PagingChannel` whose address is a URL, and whose token is a bearer token."""

    def __init__(self, destination: PagingDestination) -> None:
        try:
            self.url = web_address(destination.address)
        except ValueError as error:
            raise DeliveryError(str(error), lasting=True) from None
        self._destination = destination

    def post(self, url: str, page: TextPage, **body: Any) -> None:
        """Post a page's body, given as httpx's `json` or `content`. Raises `DeliveryError`."""
        destination = self._destination
        headers = {"Idempotency-Key": page.id}
        if destination.token:
            headers["Authorization"] = f"Bearer {destination.token}"
        # The asynchronous client is used since it alone can cut off a whole request on time.
        posting = http_request(
            "POST", url, timeout_s=destination.timeout_s, headers=headers, **body
        )
        try:
            reply = asyncio.run(posting)
        except HttpError as error:
            raise self.failure_for(error) from None
        # A sign-in page or a site's front page answers 200 to anything, and pages nobody.
        if reply.body.lstrip().lower().startswith(_WEB_PAGE_STARTS):
            raise DeliveryError("the server answered with a web page, not a receipt")

    def failure_for(self, error: HttpError) -> DeliveryError:
        """Return a failed request as a failed delivery. A subclass may read the server's reason."""
        return DeliveryError(str(error), lasting=error.lasting)
