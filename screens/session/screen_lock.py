"""Signing in with a password, locking the console, and a supervisor's approval of one command.

A lock takes the keyboard and nothing else: the board, the prompts and the bells go on. It is the
desk's `authorize` step that refuses the commands of a locked console.
"""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

from console.desk.accounts import AccountBook, actor_for
from console.desk.result import Result
from console.errors import Refused
from console.language.command import Command
from console.log.access import Account
from console.model.actor import Actor, Role
from console.procedures.profile_enums import Urgency
from screens.session.answers import understood_verb
from screens.session.command_line import CommandLine
from screens.session.dialogs import QuitQuestion, SignIn
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.keystroke import Keystroke
from screens.session.overlays import Overlays
from screens.session.password_dialog import PasswordDialog, PasswordPurpose
from screens.session.settings import Preferences
from screens.session.sight import Sight

# The actions that only show the board or stop a sound, the Mayday, and the offer, which at a locked
# console is only ever about an emergency.
_ACTIONS_WHILE_LOCKED = frozenset(
    {"mayday", "accept", "lock", "prompts", "back", "bell", "stoptones"}
    | {"above", "below", "select", "worst", "focus", "scrollup", "scrolldown"}
)
_SIGN_IN_FIRST = "The console is locked. Sign in first."
_SIGN_IN_LINE = re.compile(r"\s*signin\b\s*(?P<initials>\S*)(?P<rest>.*)", re.IGNORECASE)


@dataclass(kw_only=True)
class ScreenLock:
    """Decides who is at the keyboard. With no accounts it does nothing."""

    accounts: AccountBook | None  # only a live console has them
    gateway: DeskGateway
    overlays: Overlays
    line: CommandLine
    feedback: Feedback
    preferences: Preferences
    _signed_in: Account | None = None
    _last_operator: str = ""  # who was signed in before the console locked
    _last_key_at: float = 0
    _owes_bell_test: bool = False
    _is_open_for_mayday: bool = False  # one was raised here while locked, and its form takes keys

    @property
    def is_on(self) -> bool:
        """Whether the center has accounts."""
        return self.accounts is not None and self.accounts.is_on

    @property
    def is_locked(self) -> bool:
        """Whether nobody has proved who they are."""
        return self.gateway.actor.role is Role.LOCKED

    @property
    def has_the_line(self) -> bool:
        """Whether the lock has the input line, so that a prompt can open and take no keys."""
        return self.is_locked and self.overlays.password_dialog is not None

    @property
    def why_no_emergency_is_taken(self) -> str:
        """What keeps whoever is at the keyboard from working an emergency, if anything does."""
        if self.has_the_line:
            return "Sign in below to take it."
        return "A dispatcher can take it." if self.gateway.actor.role is Role.VIEWER else ""

    def start(self, *, tests_bell: bool) -> None:
        """Begin locked. Initials that were given at launch still need their password."""
        self._owes_bell_test = tests_bell
        self._shut(self.gateway.actor.operator)

    def lock(self, _: str = "") -> None:
        """Lock the console now. What was being typed is kept."""
        if not self.is_on:
            raise Refused("Only a live console with accounts can lock. See `toneout user`.")
        self._last_operator = self.gateway.actor.operator or self._last_operator
        self._shut(self._last_operator)
        self.feedback.say("The console is locked. Prompts still show and sound.")

    def check_action(self, name: str) -> None:
        """Raise `Refused` if the lock keeps this action from running."""
        is_just_launched = not self._last_operator  # so quitting leads back to one's own shell
        if name == "quit" and self.is_locked and is_just_launched:
            self.overlays.password_dialog = None
        elif self.is_locked and name not in _ACTIONS_WHILE_LOCKED:
            raise Refused(_SIGN_IN_FIRST)

    # Keys

    def takes(self, keystroke: Keystroke) -> bool:
        """See a key before anything else does, and return whether it is used up."""
        self._last_key_at = self.gateway.desk.now()
        dialog = self.overlays.password_dialog
        action = self.preferences.settings.actions.get(keystroke.key)
        if not isinstance(dialog, PasswordDialog):
            if keystroke.key != "enter":
                return False
            return self._begin_sign_in(needs_space=False) or self._catch_password()
        if keystroke.key == "enter" and dialog.holds_emergency:
            self._enter_emergency(dialog.editor.text.strip())
            return True
        if self.is_locked and keystroke.key == self.preferences.settings.go_ahead_key:
            self.feedback.say(_SIGN_IN_FIRST, ok=False)  # its form could not be filled in
            return True
        takes_offer = action == "accept" and self.is_locked and self.gateway.offered is not None
        if action == "mayday" or takes_offer:
            self._make_way_for_mayday()
        elif action and not self.is_locked:
            self._close_dialog()
        elif action == "back":
            dialog.ask_about("")
        return action == "back"

    def follow_typing(self) -> bool:
        """Hide whatever is typed after `signin AB `. Returns whether a dialog has opened."""
        return self._begin_sign_in(needs_space=True)

    def _begin_sign_in(self, *, needs_space: bool) -> bool:
        typed = _SIGN_IN_LINE.fullmatch(self.line.text)
        if not self.is_on or self.overlays.dialog or not typed:
            return False
        if needs_space and not typed["rest"]:
            return False
        self.line.editor.set("")
        purpose = PasswordPurpose.UNLOCK if self.is_locked else PasswordPurpose.RELIEVE
        dialog = self._ask(purpose, self._sign_in)
        self._is_open_for_mayday = False
        try:
            if typed["initials"]:
                dialog.take_initials(typed["initials"])
        except Refused as refusal:
            self.feedback.say(str(refusal), ok=False)
        else:
            dialog.editor.set(typed["rest"].strip())
        return True

    def _catch_password(self) -> bool:
        """Keep the operator's password out of the log and the history, if it is on the line."""
        text = self.line.text.strip()
        if self.accounts is None or not self.is_on or self.overlays.dialog:
            return False
        if understood_verb(self.gateway.desk, text):  # a check would slow every command
            return False
        operator = self.gateway.actor.operator or self._last_operator
        account = self.accounts.with_password(operator, text)
        if account is None:
            return False
        self.line.editor.set("")
        if self.is_locked:
            self._sign_in(account)
        else:
            self.feedback.say("That was your password, and it is not kept.", ok=False)
        return True

    def _enter_emergency(self, line: str) -> None:
        """A Mayday is raised even if the rest of its line is not understood."""
        self._make_way_for_mayday()
        is_taken = self.gateway.submit(line)
        if not is_taken and line.casefold().startswith("mayday"):
            self.gateway.raise_mayday()

    def _make_way_for_mayday(self) -> None:
        """A command that was waiting for approval leaves the line, which the form now needs."""
        dialog = self.overlays.password_dialog
        waiting = dialog.subject if isinstance(dialog, PasswordDialog) else ""
        if waiting and waiting == self.line.text.strip():
            self.line.history.add(waiting)
            self.line.editor.set("")
        self._close_dialog()
        self._is_open_for_mayday = self.is_locked

    # Keeping up with the accounts and the time

    def review(self) -> None:
        """Follow changes to the accounts, and lock if it is time to."""
        if self.accounts is None:
            return
        self.accounts.keep_fresh()
        actor = self.gateway.actor
        if not self.is_on:
            if actor.under_accounts:  # a database without any has been restored
                self._close_dialog()
                self._signed_in = None
                self.gateway.actor = Actor(actor.operator, actor.position)
        elif self.is_locked:
            self._is_open_for_mayday &= self._has_emergency
            if not self._is_open_for_mayday and not self._is_asking:
                self._shut(self._last_operator)
        elif self._signed_in:
            self._follow_account(self._signed_in, self.accounts.find(self._signed_in.initials))
        elif not actor.under_accounts:  # whoever is mid-shift is not shut out
            self.gateway.actor = replace(actor, under_accounts=True)
            self.feedback.say("This center now has accounts. Type `signin` when you can.")

    def _follow_account(self, was: Account, now: Account | None) -> None:
        """No lock comes by itself in the middle of an emergency."""
        if now:
            self.gateway.actor = actor_for(now, self.gateway.actor.position)
        if self._has_emergency:
            self._last_key_at = self.gateway.desk.now()
            return
        idle_s = self.gateway.desk.now() - self._last_key_at
        lock_after_s = self.preferences.settings.lock_after_s
        if now is None or now.password_hash != was.password_hash:
            self.lock()
            self.feedback.say(f"The console is locked: {was.initials}'s account has changed.")
        elif lock_after_s and idle_s >= lock_after_s:
            self.lock()

    @property
    def _has_emergency(self) -> bool:
        return any(prompt.urgency == Urgency.EMERGENCY for prompt in self.gateway.board.prompts)

    @property
    def _is_asking(self) -> bool:
        """Whether the password is being asked for, or whether to quit without giving one."""
        return isinstance(self.overlays.dialog, PasswordDialog | QuitQuestion)

    # The dialog

    def ask_for_supervisor(self, refusal: Result, sight: Sight) -> None:
        """Let a supervisor allow a command that the operator may not give alone."""
        approve = partial(self._approve, refusal.command, sight)
        self._ask(PasswordPurpose.APPROVE, approve, subject=refusal.command)

    def _shut(self, expected: str) -> None:
        """Take the operator's rights away, and ask for the password of whoever is expected."""
        position = self.gateway.actor.position
        self.gateway.actor = Actor("", position, Role.LOCKED, under_accounts=True)
        self._signed_in = None
        self._is_open_for_mayday = False
        self.overlays.close_dialog()
        self.overlays.close_page()
        dialog = self._ask(PasswordPurpose.UNLOCK, self._sign_in)
        if self.accounts and (account := self.accounts.find(expected)):
            dialog.ask_about(account.initials)

    def _ask(
        self, purpose: PasswordPurpose, admit: Callable[[Account], None], subject: str = ""
    ) -> PasswordDialog:
        assert self.accounts is not None
        dialog = PasswordDialog(
            purpose,
            desk=self.gateway.desk,
            accounts=self.accounts,
            feedback=self.feedback,
            admit=admit,
            subject=subject,
        )
        self.overlays.password_dialog = dialog
        if purpose is not PasswordPurpose.UNLOCK:
            self.gateway.queue.shown = None
        return dialog

    def _close_dialog(self) -> None:
        dialog = self.overlays.password_dialog
        if isinstance(dialog, PasswordDialog):
            for command in dialog.stray_commands:
                self.line.history.add(command)
                self.line.editor.cut_text = command
        self.overlays.password_dialog = None

    def _sign_in(self, account: Account) -> None:
        """The password decides. The log only hears of it, and may have to hear later."""
        previous = self.gateway.actor.operator or self._last_operator
        self._close_dialog()
        self._signed_in = account
        self._last_operator = account.initials
        self.gateway.actor = actor_for(account, self.gateway.actor.position)
        if previous == account.initials:
            self.feedback.say(f"{account.initials} is back at {self.gateway.actor.position}.")
        else:
            command = Command("signin", f"signin {account.initials}", word=account.initials)
            command.options["relieves"] = previous
            self.gateway.perform(command)
        if self._owes_bell_test and not self._has_emergency:
            bell_test = SignIn(self.gateway, self.overlays, self.feedback)
            self.overlays.open_dialog(bell_test)
            bell_test.test_bell()
        self._owes_bell_test = False

    def _approve(self, line: str, sight: Sight, account: Account) -> None:
        """Give the line once, in the supervisor's name. The operator stays signed in."""
        if account.role is not Role.SUPERVISOR:
            raise Refused(f"{account.initials} is not a supervisor.")
        self._close_dialog()
        was_on_the_line = self.line.text
        supervisor = actor_for(account, self.gateway.actor.position)
        if self.gateway.submit_as(supervisor, line, sight) and was_on_the_line:
            self.line.history.add(was_on_the_line.strip())
            self.line.editor.set("")
