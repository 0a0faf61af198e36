"""The Lancaster sample with a working fire (#1), a fall (#2), an alarm (#3) and a tree (#4)."""

from functools import cache

from console.center import load_center
from fixtures import sample_center
from tests.support import Shift


@cache
def lancaster():
    return load_center(sample_center("lancaster"))


def busy_center():
    shift = Shift(lancaster())
    shift.do(
        "10:00 new STRUCT 123 Lyndon Ave",
        "disp #1 E50-1 E53-1 E55-1 TK53 C50",
        "new FALL 4 Orchard Ln",
        "disp #2 A56-1",
        "new ALARM 500 Market St",
        "disp #3 E27-1",
        "new TREE 600 Hollow Rd",
        "10:04 onscene E50-1 E53-1 C50 A56-1",
        "resp E55-1 E27-1",
        "cmd C50",
        "sector #1 Third Floor E53-1",
    )
    return shift
