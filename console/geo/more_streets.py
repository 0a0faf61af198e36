"""What the index of a center's own streets asks of its map."""


class MoreStreets:
    """Streets that are looked up elsewhere, by the keys of their names. This class knows none."""

    def with_whole(self, whole: str) -> list[str]:
        """Return the streets that have this direction, name and type."""
        return []

    def with_base(self, base: str) -> list[str]:
        """Return the streets that have this name, whatever their direction and type."""
        return []

    def highways_numbered(self, number: str) -> list[str]:
        """Return the highways that have this number."""
        return []

    def bases_of_length(self, length: int) -> list[str]:
        """Return the keys' bases that have this many letters."""
        return []

    def starting(self, typed: str, limit: int) -> list[tuple[int, str]]:
        """Return the first streets that start so, as `PrefixIndex.starting` does."""
        return []

    def roads_with_miles(self) -> list[str]:
        """Return the roads that have mile markers."""
        return []

    def towns(self) -> list[str]:
        """Return the municipalities that the streets are in."""
        return []


NO_MORE_STREETS = MoreStreets()
