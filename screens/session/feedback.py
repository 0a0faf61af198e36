"""What the console tells its operator: the echo of the last line, words to read, and bells."""

from collections.abc import Callable
from dataclasses import dataclass, replace

from console.desk.alerting import Sound
from console.desk.result import Result

READ_ALOUD_STAYS_S = 120
BELL_SHOWS_S = 3
EVERY_BELL = (Sound.CALL, Sound.TIMER, Sound.PRIORITY_CALL, Sound.EMERGENCY)
BELLS_EXPLAINED = (
    "One bell is a new call, two are a timer, three are a priority 1 call, "
    "and a run of six is an emergency."
)
_VERBS_THAT_OUTDATE_READ_ALOUD = ("addr", "type", "undo", "cancel")
_VERBS_READ_AT_ONCE = ("tell", "script")  # their words go with the next command


@dataclass(frozen=True, slots=True)
class Echo:
    """The last result, in words."""

    serial: int = 0  # each echo has the next, even if its words are the same
    message: str = ""
    ok: bool = True
    offer: str = ""  # a line that one key runs
    refused: str = ""  # the line that was kept for editing
    warns: bool = False  # it was accepted, with something that must not be missed
    asks: bool = False  # it is the effect of a drastic line, which waits for a second key


class Feedback:
    """The messages and sounds that answer what the operator does."""

    def __init__(self, now: Callable[[], float]) -> None:
        self.echo = Echo()
        self.read_aloud = ""
        self.read_aloud_result: Result | None = None  # the one that gave those words
        self.last_bell: Sound | None = None  # for a few seconds after it has rung
        self.bell_is_silent = False  # the operator did not hear the test
        self._now = now
        self._read_aloud_at = 0.0
        self._rang_at = 0.0
        self._bells: list[Sound] = []
        self._last_refusal = Echo()

    @property
    def refusal(self) -> Echo:
        """The echo that refused the text on the line, even if another has since replaced it."""
        return self.echo if self.echo.refused else self._last_refusal

    def say(self, message: str, *, ok: bool = True, offer: str = "") -> None:
        """Replace the echo."""
        self.echo = Echo(self.echo.serial + 1, message, ok, offer)

    def show(self, result: Result) -> None:
        """Echo a result, and put up or take down the words to read aloud."""
        if result.message or not result.page:
            offer = result.suggestion if result.ok else result.fix
            self.say(result.message, ok=result.ok, offer=offer)
            self.echo = replace(self.echo, warns=result.warns, asks=result.needs_confirmation)
        if result.read_aloud or self._outdates_read_aloud(result):
            self.read_aloud = result.read_aloud
            self.read_aloud_result = result
            self._read_aloud_at = result.at

    def _outdates_read_aloud(self, result: Result) -> bool:
        if not result.ok or result.page:
            return False
        source = self.read_aloud_result
        was_read_at_once = source is not None and source.verb in _VERBS_READ_AT_ONCE
        return was_read_at_once or result.verb in _VERBS_THAT_OUTDATE_READ_ALOUD

    def note_refused(self, line: str, advice: str = "") -> None:
        """Record which text on the input line the echo refused. Empty means none."""
        self.echo = replace(self.echo, message=self.echo.message + advice, refused=line)
        self._last_refusal = self.echo

    def forget_refusal(self) -> None:
        """Note that another line has been begun, which no earlier echo refused."""
        self._last_refusal = Echo()

    def withdraw_offer(self) -> None:
        """Leave the echo as it is, but for its offer."""
        self.echo = replace(self.echo, offer="")

    def withdraw_question(self, message: str) -> None:
        """Stop asking about a drastic line, which stays on the input line as refused."""
        self.echo = replace(self.echo, message=message, asks=False)

    def ring(self, *sounds: Sound) -> None:
        """Have these bells rung, one after another."""
        self._bells += sounds
        self.last_bell = sounds[-1]
        self._rang_at = self._now()

    def take_bells(self) -> tuple[Sound, ...]:
        """Return, once, the bells that have still to ring."""
        bells = tuple(self._bells)
        self._bells = []
        return bells

    def expire(self) -> None:
        """Take down whatever has been shown for long enough."""
        now = self._now()
        if abs(now - self._read_aloud_at) > READ_ALOUD_STAYS_S:
            self.read_aloud = ""
        if abs(now - self._rang_at) >= BELL_SHOWS_S:
            self.last_bell = None
