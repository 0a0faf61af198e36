"""The addresses that pages go to, each once, however many rows name it."""

from collections.abc import Iterable
from dataclasses import dataclass

from console.center.pagers import PagerHolder
from console.center.secret_marks import name_in_mark
from console.model.roster import Unit
from console.service.paging.channel import PagingDestination

TABLE_ROUTE = ""  # the key of the one address that `[paging]` itself may give


@dataclass(frozen=True, slots=True)
class PagingRoute:
    """One address, the channel that reaches it, and all whose pages go there."""

    key: str  # its name in the log and in a page's ID, which gives nothing of the address away
    channel: str
    destination: PagingDestination
    holders: tuple[PagerHolder, ...]

    @property
    def label(self) -> str:
        """Its name in a message, such as `ntfy for Station 50`."""
        return f"{self.channel} for {', '.join(holder.name for holder in self.holders)}"

    @property
    def missing_secret(self) -> str:
        """The name of a secret that it needs and this workstation lacks, if there is one."""
        destination = self.destination
        secrets = [destination.address, destination.token]
        if destination.mail_server:
            secrets.append(destination.mail_server.password_to_send)
        return next(filter(None, map(name_in_mark, secrets)), "")

    def units_among(self, units: Iterable[Unit]) -> tuple[str, ...]:
        """Return the IDs of those of these units whose pages go here."""
        return tuple(
            unit.id for unit in units if any(holder.gets_pages_of(unit) for holder in self.holders)
        )

    def holders_among(self, keys: Iterable[str]) -> list[PagerHolder]:
        """Return those of its holders that have one of these keys."""
        wanted = set(keys)
        return [holder for holder in self.holders if holder.key in wanted]
