"""Each unit's latest position, on both databases."""

from console.log.unit_fix import UnitFix


def test_the_latest_position_is_kept_unless_the_clock_has_gone_back(opened, target):
    server, desk = opened(target), opened(target)
    latest = UnitFix("E1", 40.5, -76.25, 1000.0)
    server.save_unit_fixes([latest, latest._replace(lat=41.0, at=990.0)], 1000.0)
    assert desk.unit_fixes() == [latest]
    after_the_step = latest._replace(lat=42.0, at=500.0)
    server.save_unit_fixes([after_the_step], 500.0)
    assert desk.unit_fixes() == [after_the_step]
    assert desk.read(0) == []
