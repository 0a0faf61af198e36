"""`toneout calibrate`, on an invented export for the invented town."""

from dataclasses import replace
from datetime import UTC, datetime, timedelta

from console.center import load_center
from console.center.map_changes import save_map
from console.geo.features import Marker
from console.geo.routing.router import Router
from console.travel.origins import point_of
from tests.geo import town
from tests.program import refusal, toneout

STATION = town.at(0, 0)
HEADINGS = "Call,Unit,Type,Address,Dispatched,Responding,On Scene,Available"


def write_export(path, center, count):
    """Each run takes 40 s plus twice the map's time, but for one that was reported late."""
    places = load_center(center).places
    router = Router(places.map)
    rows = [HEADINGS]
    for number in range(count):
        address = f"{101 + 8 * number} {town.EAST_WEST[number % 4]}"
        mapped_s = router.drive(STATION, point_of(places.locate(address))).seconds
        travel_s = 900 if number == 5 else 40 + 2 * mapped_s
        sent = datetime(2026, 3, 13, tzinfo=UTC) + timedelta(hours=number)
        times = [sent + timedelta(seconds=round(s)) for s in (0, 60, 60 + travel_s, 1200)]
        stamps = ",".join(f"{time:%Y-%m-%d %H:%M:%S}" for time in times)
        rows.append(f"{number},E07,Alarm,{address},{stamps}")
    rows += [f"98,E8,Alarm,101 Alder St,{stamps}", f"99,E9,Alarm,101 Alder St,{stamps}"]
    path.write_text("\n".join(rows))
    return path


def test_an_export_is_fitted_and_closest_then_uses_the_fit(tmp_path):
    folder = town.write_center(tmp_path / "center")
    save_map(folder, replace(town.contents(), stations=[Marker("07", STATION)]), {})
    center = ("--center", folder)
    export = tmp_path / "old.csv"
    assert "`--export FILE`" in refusal("calibrate", *center)
    too_few = refusal("calibrate", "--export", write_export(export, folder, 29), *center)
    assert "29 of the 30 runs" in too_few
    assert "1 from stations that are not on the map" in too_few
    assert "1 by units that the center does not have" in too_few

    printed = toneout("calibrate", "--export", write_export(export, folder, 32), *center)
    assert "Fitted to 32 runs: a run takes 40 s, plus 2.00 times" in printed
    toneout("send", *center, "new alarm 350 5th st")
    places = load_center(folder).places
    mapped_s = Router(places.map).drive(STATION, point_of(places.locate("350 5th st"))).seconds
    page = toneout("send", *center, "closest #1 engine")
    assert f"{(40 + 2 * mapped_s) / 60:.1f} min" in page

    export.write_text(export.read_text().replace("Address", "Notes").replace(" St,", ","))
    assert "was read as location" in refusal("calibrate", "--export", export, *center)
