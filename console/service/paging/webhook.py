"""The `webhook` paging channel."""

from console.service.paging.channel import TextPage
from console.service.paging.http_channel import HttpChannel


class WebhookChannel(HttpChannel):
    """Posts each page as a JSON object. Its fields are public, and docs/paging.md lists them."""

    def deliver(self, page: TextPage) -> None:
        """Post the page, with null for a box, a talkgroup or a number that is not known."""
        latitude, longitude = page.coordinates or (None, None)
        fields = {
            "id": page.id,
            "type": page.kind.value,
            "at": page.at.isoformat(timespec="seconds"),
            "center": page.center,
            "incident": page.incident,
            "number": page.number,
            "incident_type": page.incident_type,
            "location": page.location,
            "box": page.box or None,
            "talkgroup": page.talkgroup or None,
            "units": list(page.units),
            "title": page.title,
            "text": page.text,
            "priority": page.priority,
            "lat": latitude,
            "lon": longitude,
        }
        self.post(self.url, page, json=fields)
