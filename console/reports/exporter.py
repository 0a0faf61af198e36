"""Finds an export format by name, and writes a period's incidents through it."""

import errno
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import replace
from typing import BinaryIO

from console.errors import ToneoutError
from console.plugins import PluginError, PluginGroup, load_plugin
from console.reports.archive import Archive, ReportPeriod
from console.reports.export_data import exported_incident, with_words_of
from console.reports.formats.protocol import ExportedCenter, ExportedIncident, ExportFormat
from console.reports.privacy import WITHHELD, without_callers
from console.reports.release import release_copy
from console.reports.usual_outcomes import only_usual_words
from console.text import squeeze

# These come from the place that is being written to, and are no fault of the format.
_OUTPUT_ERRNOS = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EIO, errno.EPIPE)


class Exporter:
    """Writes incidents in one installed format. A format that fails raises `PluginError`."""

    def __init__(self, format_name: str) -> None:
        self._format_name = format_name
        format_class = load_plugin(PluginGroup.EXPORT_FORMATS, format_name)
        with self._naming_the_format_on_failure():
            self._format: ExportFormat = format_class()

    def export(
        self,
        archive: Archive,
        period: ReportPeriod,
        out: BinaryIO,
        *,
        withhold_callers: bool,
        release: bool = False,
        comments: bool = False,
        department: Collection[str] = (),
    ) -> int:
        """Write the period's incidents to `out`, and return how many the format took.

        `department` names companies or stations, to whose responses the export is limited.
        """
        drops_comments = getattr(self._format, "comments_on_request", False) and not comments
        # A format need not inherit from the protocol, and so may lack its default.
        if getattr(self._format, "always_withholds_callers", False):
            withhold_callers = True
        center = ExportedCenter(
            name=archive.center_name,
            timezone=archive.zone.key,
            exercise=archive.exercise,
            state=archive.region.state,
            county=archive.region.county,
        )
        taken = 0

        def incidents() -> Iterator[ExportedIncident]:
            nonlocal taken
            for call in archive.calls(period):
                if release:
                    call = with_words_of(release_copy(archive, call.record), call)
                elif withhold_callers:
                    call = with_words_of(without_callers(archive, call.record), call)
                incident = exported_incident(archive, call)
                if drops_comments:
                    incident = _without_comments(incident)
                if department:
                    incident = _department_share(incident, department)
                if incident.responses or not department:
                    taken += 1
                    yield incident

        with self._naming_the_format_on_failure():
            self._format.write(center, incidents(), out)
        return taken

    @contextmanager
    def _naming_the_format_on_failure(self) -> Iterator[None]:
        try:
            yield
        except ToneoutError:
            raise  # it is already worded for the user
        except (Exception, SystemExit) as error:
            if isinstance(error, OSError) and error.errno in _OUTPUT_ERRNOS:
                raise
            cause = f"{type(error).__name__}: {error}"
            raise PluginError(f"The export format '{self._format_name}' failed: {cause}") from error


def _without_comments(incident: ExportedIncident) -> ExportedIncident:
    """A disposition in the dispatcher's own words counts as a comment."""
    disposition = only_usual_words(incident.disposition, WITHHELD)
    return replace(incident, comments=(), disposition=disposition)


def _department_share(incident: ExportedIncident, department: Collection[str]) -> ExportedIncident:
    names = set(map(squeeze, department))
    responses = [
        response
        for response in incident.responses
        if squeeze(response.company) in names or squeeze(response.station) in names
    ]
    return replace(incident, responses=tuple(responses))
