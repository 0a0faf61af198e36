"""The smaller panes: people to call, talkgroups, notices and the radio."""

from screens.session.view_models.lists import (
    BriefModel,
    NoticeRow,
    NoticesModel,
    RadioModel,
    RadioRow,
    TalkgroupRow,
    TalkgroupsModel,
    TaskRow,
    TasksModel,
)
from screens.widgets.lines import Line, Span, flow, gap, joined, spread, wrap
from screens.widgets.pane import Pane, Summary, whole_items

_INDENT = 2
_LINES_FOR_A_REASON = 2
_SOURCE_ROLES = {"radio": "moving", "phone": "warn"}


class TasksPane(Pane[TasksModel]):
    """Who must be phoned, with the reasons if there is room for them all."""

    MODEL = TasksModel
    LABEL = "To call"
    NAME = "calls"
    WHEN_EMPTY = "Nobody is waiting for a call."

    def all_lines(self, model: TasksModel, width: int) -> list[Line]:
        """Return each call to make, with its whole reason."""
        return [line for task in model.rows for line in _task_with_reason(task, width, most=0)]

    def summary(self, model: TasksModel, width: int, height: int) -> Summary:
        """Return the calls to make, one line each unless the reasons fit too."""
        items = [_task_with_reason(task, width, most=_LINES_FOR_A_REASON) for task in model.rows]
        if sum(map(len, items)) > height:
            items = [[_task_line(task, width)] for task in model.rows]
        return whole_items(items, height)


class TalkgroupsPane(Pane[TalkgroupsModel]):
    """Who has each talkgroup, and which are free."""

    MODEL = TalkgroupsModel
    LABEL = "Talkgroups"
    NAME = "talkgroups"

    def all_lines(self, model: TalkgroupsModel, width: int) -> list[Line]:
        """Return the assigned talkgroups, and then the free ones."""
        lines = [_talkgroup_line(row) for row in model.rows]
        lines = lines or [[Span("None is assigned.", "faint")]]
        if model.free:
            free = flow([[Span(name, "faint")] for name in model.free], width)
            lines += [[], [Span("Not assigned")], *map(joined, free)]
        return lines

    def summary(self, model: TalkgroupsModel, width: int, height: int) -> Summary:
        """Return the assigned talkgroups, and the free ones only if all fit."""
        lines = self.all_lines(model, width)
        if len(lines) <= height:
            return Summary(lines)
        assigned = lines[: max(1, len(model.rows))]
        shown = whole_items([[line] for line in assigned], height)
        return Summary(shown.lines, shown.hidden + len(model.free))


class NoticesPane(Pane[NoticesModel]):
    """The notices that are up."""

    MODEL = NoticesModel
    LABEL = "Notices"
    NAME = "notices"
    WHEN_EMPTY = "No notices."

    def all_lines(self, model: NoticesModel, width: int) -> list[Line]:
        """Return every notice in full."""
        return [
            line for row in model.rows for line in wrap(_notice_line(row), width, indent=_INDENT)
        ]

    def summary(self, model: NoticesModel, width: int, height: int) -> Summary:
        """Return as many whole notices as fit."""
        items = [wrap(_notice_line(row), width, indent=_INDENT, most=height) for row in model.rows]
        return whole_items(items, height)


class BriefPane(Pane[BriefModel]):
    """Calls to make, notices and talkgroups in one pane, for a screen with no room for three."""

    MODEL = BriefModel
    LABEL = "To call, notices and talkgroups"
    NAME = "lists"
    WHEN_EMPTY = "Nobody to call, and no notices."

    def classes_for(self, model: BriefModel) -> dict[str, bool]:
        """Return whether all three lists are empty, so that a small screen can do without it."""
        return {"-bare": not (model.tasks or model.notices or model.talkgroups)}

    def heading(self, model: BriefModel) -> Span:
        """Return the names of the lists that have anything in them."""
        lists = {"To call": model.tasks, "Notices": model.notices, "Talkgroups": model.talkgroups}
        names = [name for name, rows in lists.items() if rows] or list(lists)
        return Span(" · ".join(names), "heading")

    def all_lines(self, model: BriefModel, width: int) -> list[Line]:
        """Return all three lists, with the notices in full."""
        lines = [_task_line(task, width) for task in model.tasks]
        for notice in model.notices:
            lines += wrap(_notice_line(notice), width, indent=_INDENT)
        return lines + [_talkgroup_line(row) for row in model.talkgroups]

    def summary(self, model: BriefModel, width: int, height: int) -> Summary:
        """Return the start of each list. They take turns for the rows."""
        sizes = [len(model.tasks), len(model.notices), len(model.talkgroups)]
        turns = sorted((row, which) for which, size in enumerate(sizes) for row in range(size))
        kept = [which for _, which in turns[:height]]
        tasks, notices, talkgroups = (kept.count(which) for which in range(len(sizes)))
        lines = [_task_line(task, width) for task in model.tasks[:tasks]]
        lines += [_notice_line(notice) for notice in model.notices[:notices]]
        lines += [_talkgroup_line(row) for row in model.talkgroups[:talkgroups]]
        return Summary(lines, len(turns) - len(lines))


class RadioPane(Pane[RadioModel]):
    """What is heard in an exercise, with the newest at the bottom, and bright."""

    MODEL = RadioModel
    LABEL = "Radio and phone"
    NAME = "radio"
    WHEN_EMPTY = "All quiet."
    SCROLLS_FROM_END = True

    def heading(self, model: RadioModel) -> Span:
        """Return the title, in the colour that marks an exercise."""
        return Span(self.LABEL, "patient strong")

    def all_lines(self, model: RadioModel, width: int) -> list[Line]:
        """Return all that has been heard."""
        lines = []
        for row in model.rows:
            lines += wrap(_heard_line(row, is_newest=row is model.rows[-1]), width, indent=_INDENT)
        return lines

    def summary(self, model: RadioModel, width: int, height: int) -> Summary:
        """Return the latest messages. One that is too long is shown from its start."""
        lines: list[Line] = []
        shown = 0
        for row in reversed(model.rows):
            block = wrap(_heard_line(row, is_newest=not shown), width, indent=_INDENT, most=height)
            if len(lines) + len(block) > height:
                break
            lines = block + lines
            shown += 1
        return Summary(lines, len(model.rows) - shown)


def _whom(task: TaskRow) -> Line:
    return [Span(f"{task.incident} ", "strong"), Span(task.name)]


def _task_line(task: TaskRow, width: int) -> Line:
    ending = [Span(f" {task.phone} ", "bright strong"), Span(task.status, "warn")]
    return spread(_whom(task), ending, width)


def _task_with_reason(task: TaskRow, width: int, *, most: int) -> list[Line]:
    reason = [gap(_INDENT), Span(f"{task.phone} ", "bright strong"), Span(task.reason, "faint")]
    first = spread(_whom(task), [Span(task.status, "warn")], width)
    return [first, *wrap(reason, width, indent=_INDENT, most=most)]


def _talkgroup_line(row: TalkgroupRow) -> Line:
    line = [Span(f"{row.name} ", "moving strong"), Span(" ".join(row.incidents), "strong")]
    if row.is_unmonitored:
        line.append(Span(" NOT MONITORED", "bad strong"))
    line += [Span(f" PATCHED {patch}", "warn") for patch in row.patches]
    return [*line, Span(f" {row.user}", "faint")]


def _notice_line(row: NoticeRow) -> Line:
    until = Span(f" until {row.until}", "faint")
    return [Span(f"({row.key}) ", "strong"), Span(row.text, "warn"), until]


def _heard_line(row: RadioRow, *, is_newest: bool) -> Line:
    if row.source == "coach":
        return [Span(" COACH ", "patient-bar"), gap(), Span(row.text, "patient strong")]
    return [
        Span(f"{row.time} ", "faint"),
        Span(row.source.upper(), _SOURCE_ROLES.get(row.source, "")),
        gap(),
        Span(row.text, "bright strong" if is_newest else ""),
    ]
