"""Opens reports and saves PDFs. Both are made in another process, while the desk goes on."""

import re
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

from console.errors import Refused
from console.model.actor import Actor, Role
from console.pages.page import Page
from console.pages.unfinished_page import UnfinishedPage
from console.service.runner import Runner
from screens.private_file import open_private
from screens.session.actions import INITIALS_TO_REVIEW
from screens.session.feedback import Feedback
from screens.session.gateway import DeskGateway
from screens.session.line_router import ActionHandler
from screens.session.overlays import Overlays

if TYPE_CHECKING:
    from screens.session.report_jobs import FinishedReport, LogOpener

_MOST_JOBS = 3
_EVERY_ENTRY = 2**62


class _ReportUnderWay(NamedTuple):
    future: "Future[FinishedReport]"
    placeholder: Page


class _PageUnderWay(NamedTuple):
    future: Future[Page]
    placeholder: Page


class _PdfUnderWay(NamedTuple):
    future: Future[None]
    path: Path
    echo_serial: int  # of the words that said that it was being saved


@dataclass(kw_only=True)
class ReportActions:
    """A page opens at once, and is filled when its report is ready. Nothing opens unasked."""

    runner: Runner
    overlays: Overlays
    feedback: Feedback
    gateway: DeskGateway
    open_log: "LogOpener | None" = None  # without one, the desk's entries are handed over whole
    _reports: list[_ReportUnderWay] = field(default_factory=list)
    _pdfs: list[_PdfUnderWay] = field(default_factory=list)
    _to_tell: dict[Future[Any], str] = field(default_factory=dict)  # when each job is done
    _filling: _PageUnderWay | None = None
    _latest: "FinishedReport | None" = None
    _asked_by: str = ""  # the operator who last asked for a report

    def handlers(self) -> dict[str, ActionHandler]:
        """Return this group's handlers, by the name of the action."""
        return {"report": self._open_report}

    def is_report(self, page: Page) -> bool:
        """Return whether a page is a finished report, which is best printed as a PDF."""
        return self._latest is not None and page is self._latest.shown

    def save_pdf(self, page: Page, path: Path) -> None:
        """Begin to save any page as a PDF. Raises `OSError` if the file cannot be made."""
        from screens.session.report_jobs import Printable, save_pdf

        self._refuse_if_busy()
        desk = self.runner.desk
        byline = f"{desk.center.name}. Printed {desk.board.local(desk.now()):%Y-%m-%d %H:%M}."
        printable = Printable(page, byline, exercise=self.runner.director is not None)
        if self._latest and self.is_report(page):
            printable = self._latest.printable
        open_private(path, "x").close()
        self.feedback.say(f"Saving for printing: {path}")
        future = self._start(partial(save_pdf, printable, path))
        self._pdfs.append(_PdfUnderWay(future, path, self.feedback.echo.serial))

    def start_and_tell(self, message: str, job: Callable[[], Any]) -> Future[Any]:
        """Begin another's slow job, and say something once it is done and the echo is free."""
        future = self._start(job)
        self._to_tell[future] = message
        return future

    def take_in_finished(self) -> bool:
        """Show what has been finished since the last call. Return whether there was anything."""
        has_closed = self._close_after_a_handover()
        has_filled = self._fill_in_page()
        reports = [report for report in self._reports if report.future.done()]
        for report in reports:
            self._reports.remove(report)
            self._show(report)
        echo = self.feedback.echo
        if echo.asks or echo.offer or echo.refused or echo.warns:  # none may be written over
            return has_closed or has_filled or bool(reports)
        pdfs = [pdf for pdf in self._pdfs if pdf.future.done()]
        for pdf in pdfs:
            self._pdfs.remove(pdf)
            if error := pdf.future.exception():
                self.feedback.say(f"{pdf.path} was not saved. {error}", ok=False)
            elif pdf.echo_serial == echo.serial:
                self.feedback.say(f"Saved for printing: {pdf.path}")
        told = [future for future in self._to_tell if future.done()]
        for future in told:
            self.feedback.say(self._to_tell.pop(future))
        return has_closed or has_filled or bool(reports or pdfs or told)

    def _close_after_a_handover(self) -> bool:
        """Close a report that another operator opened, since it may be a review. Say if it did."""
        actor = self.gateway.actor
        shown = self.overlays.page
        if shown is None or not actor.under_accounts or actor.operator == self._asked_by:
            return False
        is_awaited = any(shown.page is report.placeholder for report in self._reports)
        if not (is_awaited or self.is_report(shown.page)):
            return False
        self.overlays.close_page()
        return True

    def _fill_in_page(self) -> bool:
        """Have an unfinished page finished, one at a time. Return whether the open page changed."""
        has_changed = False
        if self._filling and self._filling.future.done():
            has_changed = self._show_filled(self._filling)
            self._filling = None
        opened = self.overlays.page.page if self.overlays.page else None
        if isinstance(opened, UnfinishedPage) and self._filling is None:
            placeholder = Page(opened.title, list(opened.sections))
            placeholder.add_paragraph("The rest is being worked out. The desk works as usual.")
            self._filling = _PageUnderWay(self._start(opened.finished), placeholder)
            has_changed = self.overlays.replace_page(opened, placeholder)
        return has_changed

    def _show_filled(self, filling: _PageUnderWay) -> bool:
        placeholder = filling.placeholder
        if error := filling.future.exception():
            page = Page(placeholder.title, placeholder.sections[:-1])
            page.add_paragraph(f"The rest could not be worked out. {error}")
        else:
            page = filling.future.result()
        return self.overlays.replace_page(placeholder, page)

    def _open_report(self, words: str) -> None:
        from console.reports.center_words import own_words
        from screens.session.report_jobs import ReportJob, log_of_rows

        if re.fullmatch(INITIALS_TO_REVIEW, words.casefold().partition(" ")[0]):
            words = f"review {words}"
        _check_review(words, self.gateway.actor)
        self._refuse_if_busy()
        desk = self.runner.desk
        if desk.store_fault or desk.held_count:
            raise Refused("A report would lack what is not yet stored. Ask when the store is back.")
        job = ReportJob(
            words=words,
            open_log=self.open_log or partial(log_of_rows, desk.store.read(0, _EVERY_ENTRY)),
            center_name=desk.center.name,
            zone=desk.center.zone,
            targets=desk.center.settings.get("targets", {}),
            own_words=own_words(desk.center),
            exercise=self.runner.director is not None,
            now=desk.now(),
        )
        self._asked_by = self.gateway.actor.operator
        placeholder = Page("Report")
        placeholder.add_paragraph("The report is being made. The desk works as usual meanwhile.")
        self.overlays.open_page(placeholder)
        self._reports.append(_ReportUnderWay(self._start(job), placeholder))

    def _refuse_if_busy(self) -> None:
        futures = [job.future for job in self._reports] + [job.future for job in self._pdfs]
        if sum(not future.done() for future in futures) >= _MOST_JOBS:
            raise Refused("Earlier reports are still being made. Try again in a moment.")

    def _start(self, job: Callable[[], Any]) -> Future[Any]:
        from console.service import apart

        future = apart.run_apart(job)
        future.add_done_callback(self._wake_the_session)
        return future

    def _wake_the_session(self, _: Future[Any]) -> None:
        if not self.runner.is_current_thread:
            with suppress(RuntimeError):  # the console has closed
                self.runner.call(lambda: None)

    def _show(self, report: _ReportUnderWay) -> None:
        if error := report.future.exception():
            failure = Page("No report")
            failure.add_paragraph(str(error))
            self.overlays.replace_page(report.placeholder, failure)
        elif self.overlays.replace_page(report.placeholder, report.future.result().shown):
            self._latest = report.future.result()


def _check_review(words: str, actor: Actor) -> None:
    """Refuse a review that names nobody, or that is not this operator's to read."""
    match words.upper().split():
        case ["REVIEW"]:
            raise Refused(f"Say whose review, as in `report review {actor.operator or 'AB'}`.")
        case ["REVIEW", operator, *_] if actor.under_accounts and operator != actor.operator:
            if actor.role is not Role.SUPERVISOR:
                raise Refused("Only a supervisor may open another operator's review.")
