"""The bar that counts the free units by type. Nothing covers it, and it never scrolls."""

from collections.abc import Sequence

from console.model.roster import Service
from console.procedures.triage import UnitCount
from screens.session.view_models.units import ResourcesModel
from screens.widgets.lines import Line, Span, gap, joined, spread, width_of
from screens.widgets.model_widget import Drawing, ModelWidget

_WIDTH_FOR_TIMES = 110
_MOST_HOSPITALS_NAMED = 3


class ResourceBar(ModelWidget[ResourcesModel]):
    """Free units at the left, by service. Hospitals on diversion at the right."""

    MODEL = ResourcesModel
    LABEL = "The count of free units"

    def draw(self, model: ResourcesModel, width: int, height: int) -> Drawing:
        """Return the one line. The rarest types give way first, and a low one last."""
        diversions = _diversions(model, width)
        room = width - width_of(diversions)
        line: Line = []
        for kept in range(len(model.counts), 0, -1):
            line = _counts(model.counts[:kept], len(model.counts) - kept)
            if width_of(line) < room:
                break
        return Drawing([spread(line, diversions, width)])


def _counts(counts: Sequence[UnitCount], left_out: int) -> Line:
    in_place = sorted(counts, key=lambda count: (count.service != Service.FIRE, -count.total))
    by_service: dict[str, list[Line]] = {}
    for count in in_place:
        by_service.setdefault(count.service, []).append(_count(count))
    line = [Span(" Free  ", "heading")]
    for place, items in enumerate(by_service.values()):
        if place:
            line.append(Span(" │ ", "edge"))
        line += joined(items)
    if left_out:
        line.append(Span(f"  +{left_out} more", "faint"))
    return line


def _count(count: UnitCount) -> Line:
    if count.is_low and not count.free:
        return [Span(f" NO {count.name.upper()} ", "alarm-bar")]
    if count.is_low:
        return [Span(f" {count.name} {count.free} LOW ", "warn-bar")]
    roles = "good strong" if count.free else "warn strong"
    return [Span(f"{count.name} ", "faint"), Span(str(count.free), roles)]


def _diversions(model: ResourcesModel, width: int) -> Line:
    if not model.diversions:
        return []
    named = model.diversions[:_MOST_HOSPITALS_NAMED]
    names = [hospital for hospital, _ in named]
    if width >= _WIDTH_FOR_TIMES:
        names = [f"{hospital} to {until}" for hospital, until in named]
    if len(model.diversions) > len(named):
        names.append(f"+{len(model.diversions) - len(named)}")
    words = ", ".join(names)
    return [gap(), Span(f" DIVERT {words} "[: width // 2], "patient-bar")]
