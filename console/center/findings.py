"""What is wrong with a center's files, gathered so that it can be told all at once."""

from dataclasses import dataclass, field

from console.errors import FileProblems
from console.text import clean

MAX_LISTED = 500


@dataclass
class Findings:
    problems: list[str] = field(default_factory=list)  # the center is not loaded
    warnings: list[str] = field(default_factory=list)  # it is, but someone should look

    def problem(self, where: str, what: str) -> None:
        self.problems.append(clean(f"{where}: {what}"))

    def warn(self, where: str, what: str) -> None:
        self.warnings.append(clean(f"{where}: {what}"))

    @property
    def flooded(self) -> bool:
        """Past this point nothing more is listed, so costly suggestions can be skipped."""
        return max(len(self.problems), len(self.warnings)) > MAX_LISTED

    def raise_problems(self) -> None:
        if self.problems:
            raise FileProblems(listed(self.problems))


def listed(lines: list[str]) -> list[str]:
    """Each line once, and a count of those beyond what anyone would read."""
    unique = list(dict.fromkeys(lines))
    hidden = len(unique) - MAX_LISTED
    return unique if hidden <= 0 else [*unique[:MAX_LISTED], f"... and {hidden:,} more."]


def quoted(text: str) -> str:
    return f"'{text}'" if len(text) <= 60 else f"'{text[:57]}...'"
