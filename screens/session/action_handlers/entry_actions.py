"""The actions that enter something other than by typing the whole line."""

from collections.abc import Callable
from dataclasses import dataclass

from screens.session.actions import typed_action
from screens.session.call_draft import CallDraft
from screens.session.call_form import CallForm
from screens.session.command_line import CommandLine
from screens.session.dialogs import Palette, PaletteEntry, QuitQuestion, palette_entries
from screens.session.feedback import Feedback
from screens.session.gateway import LINE_KEPT, DeskGateway
from screens.session.line_router import ActionHandler, LineRouter
from screens.session.overlays import Overlays
from screens.session.proposal import Proposal
from screens.session.settings import Preferences


@dataclass(frozen=True, kw_only=True)
class EntryActions:
    """The form, the offer, the palette, and the question before quitting."""

    gateway: DeskGateway
    router: LineRouter
    overlays: Overlays
    line: CommandLine
    feedback: Feedback
    preferences: Preferences
    leave: Callable[[], None]

    def handlers(self) -> dict[str, ActionHandler]:
        """Return this group's handlers, by the name of the action."""
        return {
            "form": self._open_form,
            "accept": self._accept,
            "palette": self._open_palette,
            "quit": lambda _: self.overlays.open_dialog(QuitQuestion(self.overlays, self.leave)),
        }

    def _open_form(self, _: str) -> None:
        """Open a draft that was kept for later, or else a new one."""
        dialog = self.overlays.dialog
        current = dialog.draft if isinstance(dialog, CallForm) else None
        kept = [draft for draft in self.overlays.call_drafts if draft is not current]
        draft = kept[0] if kept else CallDraft(self.gateway.desk.now())
        self.overlays.open_dialog(CallForm(draft, self.gateway, self.overlays, self.feedback))
        if not kept:
            self.overlays.call_drafts.append(draft)

    def _accept(self, _: str) -> None:
        """Run the offer, on the call that it was made for. A fix goes when its line is changed."""
        self.gateway.withdraw_stale_offer()
        offered = self.gateway.offered
        is_for_other_text = self.feedback.echo.refused and not self._holds_refused_line()
        if isinstance(self.overlays.dialog, CallForm):
            self.overlays.dialog.send()
        elif offered is None and self.line.is_just_refused:
            self.feedback.say(f"Nothing is on offer now. {LINE_KEPT}", ok=False)
            self.feedback.note_refused(self.line.text)
        elif offered is None or is_for_other_text:
            self.feedback.say("Nothing is on offer.")
        elif self.line.is_just_refused:
            self._mend_refused_line(offered)
        else:
            self.line.history.add(offered.line)
            self.router.run(offered.line, sight=offered.sight)

    def _holds_refused_line(self) -> bool:
        """Return whether the line is as it was refused, or was cleared to type `accept`."""
        return self.line.is_just_refused or typed_action(self.line.text) is not None

    def _mend_refused_line(self, offered: Proposal) -> None:
        self.line.history.add(offered.line)
        accepted = self.router.run(offered.line, self.line.begun, offered.sight)
        self.line.editor.set("" if accepted else offered.line)
        self.feedback.note_refused(self.line.text)

    def _open_palette(self, _: str) -> None:
        entries = palette_entries(self.preferences.settings, self.gateway.controls)
        self.overlays.open_dialog(Palette(entries, self._take_from_palette))

    def _take_from_palette(self, entry: PaletteEntry) -> None:
        self.overlays.close_dialog()
        if entry.runs_at_once:
            self.router.run(entry.word)
        else:
            self.line.begin_with(entry.word, self.gateway.desk.now())
