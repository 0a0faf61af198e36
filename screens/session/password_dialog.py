"""The dialog that asks for initials and a password. What is typed in it goes nowhere else."""

from collections.abc import Callable
from enum import Enum, auto

from console.desk.accounts import AccountBook
from console.desk.desk import Desk
from console.desk.passwords import starts_an_emergency
from console.errors import Refused
from console.log.access import Account
from screens.session.answers import understood_verb
from screens.session.editor import Editor
from screens.session.feedback import Feedback
from screens.session.hint import Hint
from screens.session.overlays import Dialog


class PasswordPurpose(Enum):
    """Why a password is asked for."""

    UNLOCK = auto()  # nobody is signed in
    RELIEVE = auto()  # someone else is
    APPROVE = auto()  # a supervisor allows one command


class PasswordDialog(Dialog):
    """Asks for initials unless they are known, and then for their password."""

    def __init__(
        self,
        purpose: PasswordPurpose,
        *,
        desk: Desk,
        accounts: AccountBook,
        feedback: Feedback,
        admit: Callable[[Account], None],
        subject: str = "",
    ) -> None:
        """`admit` is given the proven account, and may refuse it. `subject` is what is approved."""
        super().__init__()
        self.purpose = purpose
        self.subject = subject
        self.initials = ""
        self.stray_commands: list[str] = []  # typed here by someone who had not seen the dialog
        self._desk = desk
        self._accounts = accounts
        self._feedback = feedback
        self._admit = admit
        self.ask_about("")

    @property
    def hides_text(self) -> bool:
        """Whether it is the password that is being typed."""
        return bool(self.initials)

    def ask_about(self, initials: str) -> None:
        """Go on to the password of these initials, or with none, back to the initials."""
        self.initials = initials
        self.editor = Editor()  # a new one, so that Ctrl+Y has nothing to put back
        self.label = f"Password for {initials}" if initials else "Initials"

    def holds_command(self, desk: Desk) -> bool:
        """Radio traffic is taken in place of initials while someone is signed in."""
        takes_traffic = self.purpose is not PasswordPurpose.UNLOCK and not self.hides_text
        return self.holds_emergency or (takes_traffic and super().holds_command(desk))

    @property
    def holds_emergency(self) -> bool:
        """Whether its text is an emergency, which is always taken: no password starts so."""
        return starts_an_emergency(self.editor.text)

    def hint(self) -> Hint:
        """Return what to type."""
        what = "password" if self.initials else "initials"
        if self.purpose is not PasswordPurpose.UNLOCK:
            return Hint("", f"Type your {what}, then Enter.")
        if self.initials:
            return Hint("Locked", "Type your password, then Enter. Esc is for someone else.")
        return Hint("Locked", "Type your initials, then Enter. Only an emergency is taken first.")

    def enter(self) -> None:
        """Take the initials, or check the password."""
        text = self.editor.text.strip()
        if not text:
            return
        self.editor = Editor()
        try:
            if self.initials:
                self._admit(self._accounts.verify(self.initials, text))
            else:
                self.take_initials(text)
        except Refused as refusal:
            self._explain(refusal, text)

    def take_initials(self, typed: str) -> None:
        """Go on to the password. Raises `Refused` if no account has these initials."""
        self._accounts.refresh()
        account = self._accounts.find(typed)
        if account is None:
            raise Refused("No account has those initials.")
        self.ask_about(account.initials)

    def _explain(self, refusal: Refused, typed: str) -> None:
        message = str(refusal)
        if " " in typed and understood_verb(self._desk, typed):
            self.stray_commands.append(typed)
            message += " If that was a command, it was NOT entered: Ctrl+Y has it once you are in."
        self._feedback.say(message, ok=False)
