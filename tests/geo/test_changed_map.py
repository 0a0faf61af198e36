"""What an import says that it passed over, and what an open desk says of a new map."""

from contextlib import closing
from dataclasses import replace

from console.center.map_changes import save_map
from console.center.map_import.dialogue import Dialogue, Role
from console.center.map_import.reading import read_file
from console.geo.features import AddressPoint
from console.service.map_watch import MapWatch
from console.service.reloading import Reloader
from screens.cli import wiring
from screens.session.settings import check_sections
from tests.geo import town
from tests.geo.test_import import IDS
from tests.storage.centers import AB


def test_an_import_names_the_classes_and_the_fields_that_it_passed_over(tmp_path):
    rows = town.street_rows()
    for _, fields in rows:
        fields |= {"RD_CLASS": "LOCAL", "SPEED": 25, "PLOWED_BY": "Gridley"}
    rows[0][1]["RD_CLASS"] = rows[1][1]["RD_CLASS"] = "CO"
    rows[2][1]["RD_CLASS"] = "ST"
    said = []
    dialogue = Dialogue(said.append, fields={Role.CLASS: ["RD_CLASS"]})
    read_file(town.write_geojson(tmp_path / "roads.geojson", rows), None, "", IDS, dialogue)
    assert "    Not known in RD_CLASS, so taken as local: CO (2), ST (1)" in said
    assert "  Fields not used: PLOWED_BY" in said


async def test_an_open_desk_says_that_a_map_waits_and_which_calls_it_moves(tmp_path):
    folder = tmp_path / "center"
    town.write_center(folder)
    save_map(folder, town.contents(), {})
    desk = wiring.open_desk(folder, str(tmp_path / "log.db"))
    with closing(desk.store):
        for address in ("120 alder st", "151 alder st", "151 alder st box=7-02"):
            assert desk.submit(f"new alarm {address}", AB).ok
        watch = MapWatch(desk, folder)
        await watch.look()
        assert watch.banners() == []

        moved = AddressPoint("ALDER STREET", 120, town.at(0.8, 1.5))
        save_map(folder, replace(town.contents(), points=[moved]), {})
        await watch.look()
        assert watch.banners() == ["A changed map is not yet in force. Type `reload`."]

        reloader = Reloader(desk)
        reloader.stage(check_sections)
        [call] = reloader.calls_that_move()
        assert (call.label, call.address) == ("#1", "120 ALDER STREET")
        assert call.change.startswith("box 7-02, not 7-01; 1,1")
        assert reloader.apply(AB).startswith("Check #1: ")
        assert watch.banners() == []
