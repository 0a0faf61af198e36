"""What is wrong with a set of files, gathered so that it can be told all at once."""

from dataclasses import dataclass, field

from console.text import clean

MAX_LISTED = 500
_MAX_QUOTED_LENGTH = 60
_ELLIPSIS = "..."


@dataclass
class FileFindings:
    """Problems, which stop the files from being used, and warnings, which do not."""

    problems: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)

    def problem(self, where: str, what: str) -> None:
        """Note something that must be mended before the files can be used."""
        self.problems.append(clean(f"{where}: {what}"))

    def warn(self, where: str, what: str) -> None:
        """Note something that is accepted, but that somebody should look at."""
        self.warnings.append(clean(f"{where}: {what}"))

    @property
    def flooded(self) -> bool:
        """Whether nothing more will be listed, so that costly suggestions can be skipped."""
        return max(len(self.problems), len(self.warnings)) > MAX_LISTED


def shortened_list(lines: list[str]) -> list[str]:
    """Return each line once, with a count in place of those beyond what anyone would read."""
    unique = list(dict.fromkeys(lines))
    hidden = len(unique) - MAX_LISTED
    if hidden <= 0:
        return unique
    return [*unique[:MAX_LISTED], f"... and {hidden:,} more."]


def quoted(text: str) -> str:
    """Return a user's text in quotation marks for a message, cut short if it is long."""
    if len(text) > _MAX_QUOTED_LENGTH:
        text = text[: _MAX_QUOTED_LENGTH - len(_ELLIPSIS)] + _ELLIPSIS
    return f"'{text}'"
