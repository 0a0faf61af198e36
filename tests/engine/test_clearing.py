"""What follows when a unit leaves a call never depends on the words typed as its reason."""

import pytest

from tests.support import Shift, center_for


@pytest.fixture
def covered():
    """Engine 53-1 is on its way to a call, and Engine 55-1 covers its station."""
    shift = Shift(center_for("westmoreland", nets=True))
    shift.do("10:00 new STRUCT 1 High St box=50", "disp #1 E53-1", "resp E53-1", "cover E55-1 53")
    return shift


@pytest.mark.parametrize("verb", ["release E53-1", "cancel #1"])
@pytest.mark.parametrize("reason", ["not needed", "sent to quarters", "sent to #2"])
def test_cover_is_released_whatever_the_reason(covered, verb, reason):
    covered.do(f"{verb} {reason}")
    assert list(covered.prompt("release-cover").units) == ["E55-1"]


@pytest.mark.parametrize("status", ["onscene", "aoi"])
def test_cover_stays_when_the_home_unit_goes_on_to_another_call(covered, status):
    covered.do(f"{status} E53-1", "new STRUCT 90 Mill Rd box=50", "move E53-1 #2")
    assert "release-cover" not in covered.kinds()


def test_a_reason_for_being_out_of_service_is_not_taken_for_an_activity():
    shift = Shift(center_for("lancaster"))
    profile = shift.desk.board.profile
    activity = profile.policy.committed_activities[0]
    label = profile.activities[activity]
    shift.do("new STRUCT 1 High St box=50", f"activity E50-1 {activity}", f"oos E53-1 {label}")
    assert "is committed to" in shift.refused("disp #1 E50-1 anyway").message
    assert "is out of service" in shift.refused("disp #1 E53-1").message
    shift.do("disp #1 E53-1 anyway")
