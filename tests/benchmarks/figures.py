"""One row of the benchmark table."""

from math import ceil

TIMES = "\N{MULTIPLICATION SIGN}"


def percentile(values, rank):
    return sorted(values)[ceil(len(values) * rank / 100) - 1]


def _row(*cells, met):
    return f"| {' | '.join(cells)} | {'yes' if met else '**no**'} |"


def _shown(value, unit):
    return f"{value:.3g} {unit}" if abs(value) < 100 else f"{value:.0f} {unit}"


def at_most(what, value, limit, unit="ms"):
    return _row(what, _shown(value, unit), "", f"≤ {limit} {unit}", met=value <= limit)


def against(what, value, floor, times, unit="ms"):
    measured = f"{_shown(value, unit)} ({value / floor:.2f}{TIMES})"
    return _row(
        what, measured, _shown(floor, unit), f"≤ {times}{TIMES}", met=value <= floor * times
    )
