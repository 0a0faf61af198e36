"""The `ntfy` paging channel."""

from urllib.parse import urlencode, urlsplit

from console.service.paging.channel import TextPage
from console.service.paging.http_channel import HttpChannel


class NtfyChannel(HttpChannel):
    """Publishes each page to an ntfy topic, as an urgent message in plain text."""

    def deliver(self, page: TextPage) -> None:
        """Post the text, with the title in the query, since a header cannot carry every letter."""
        topic = urlsplit(self.url)
        query = urlencode({"title": page.title, "priority": "urgent"})
        if topic.query:
            query = f"{topic.query}&{query}"
        url = topic._replace(query=query).geturl()
        self.post(url, page, content=page.text.encode())
