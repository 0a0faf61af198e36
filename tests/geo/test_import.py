"""Files as different GIS offices make them, each of which must give the same town."""

import shutil
import zipfile

import pytest

from console.center import load_center
from console.center.map_changes import imported_map
from console.center.map_import.dialogue import Dialogue, ImportRefused, Role
from console.center.map_import.reading import CenterIds, read_file
from console.center.map_import.review import review
from console.geo.features import AddressPoint, Layer, MapContents, OneWay, RoadClass, Segment, Side
from console.geo.known_ids import KnownIds
from console.geo.points import meters_between
from tests.geo import town
from tests.geo.town import at, line, outline, spot, street_rows, write_geojson, write_gis
from tests.program import attempt, refusal, toneout

IDS = CenterIds(KnownIds(["7-01", "7-02"]), KnownIds(["07", "08"]))


def read(path, wanted=None, **told):
    return read_file(path, wanted, "", IDS, Dialogue(lambda line: None, **told))


def read_rows(tmp_path, rows, name="data", **told):
    [features] = read(write_geojson(tmp_path / f"{name}.geojson", rows), **told).values()
    return features


def assert_is_the_town(segments):
    assert len(segments) == len(town.streets())
    for found, true in zip(segments, town.streets(), strict=True):
        assert (found.name, found.left, found.right) == (true.name, true.left, true.right)
        assert meters_between(found.shape[0], true.shape[0]) < 2


def name_in_parts(rows, fields):
    for _, values in rows:
        *before, name, kind = values.pop("name").split()
        values.update(zip(fields.split(), ["".join(before), name, kind], strict=True))
    return rows


@pytest.mark.parametrize(
    "fields",
    [
        "FULLNAME LFROMHN LTOHN RFROMHN RTOHN",
        "FENAME FRADDL TOADDL FRADDR TOADDR",
        "LABEL LF_ADDR LT_ADDR RF_ADDR RT_ADDR",
        "F7 LEFT_FROM_ LEFT_TO_AD RIGHT_FROM RIGHT_TO_A",
        "rd AddBegL AddEndL AddBegR AddEndR",
        "CALLE L_LO L_HI R_LO R_HI",
        "x1 lmin lmax rmin rmax",
    ],
)
def test_a_citys_own_field_names_are_told_from_decoys(tmp_path, fields):
    rows = street_rows(fields)
    for number, (shape, values) in enumerate(rows):
        start, end = (
            round((lon + 93) * 1e4 + (lat - 44) * 1e6) * 2 for lon, lat in shape["coordinates"]
        )
        values |= {"OBJECTID": number, "F_JCT": start, "T_JCT": end, "NAME": "Gridley"}
        values |= {"FROM_STREET": rows[number - 1][1][fields.split()[0]], "ACCEPTED": "N"}
    assert_is_the_town(read_rows(tmp_path, rows))


@pytest.mark.parametrize("fields", ["St_PreDir St_Name St_PosTyp", "PFX BASE SFX", "a b c"])
def test_a_name_in_parts_is_put_together(tmp_path, fields):
    rows = name_in_parts(street_rows(), fields)
    rows[-1][1][fields.split()[0]] = "S"
    segments = read_rows(tmp_path, rows)
    assert_is_the_town([*segments[:-1], segments[-1]._replace(name="Gull Way")])
    assert segments[-1].name == "S Gull Way"


def test_nameless_ranges_are_found_by_their_numbers_but_claim_no_side(tmp_path):
    segments = read_rows(tmp_path, street_rows("c1 c2 c3 c4 c5"))
    assert {segments[0].left[:2], segments[0].right[:2]} == {(101, 199), (100, 198)}
    assert segments[0].left.is_rough
    told = {Role.LEFT: ["c2", "c3"], Role.RIGHT: ["C4", "C5"]}
    assert_is_the_town(read_rows(tmp_path, street_rows("c1 c2 c3 c4 c5"), fields=told))


def test_low_and_high_follow_the_street_and_not_the_way_it_was_drawn(tmp_path):
    rows = street_rows("name L_LOW L_HIGH R_LOW R_HIGH")
    rows[2][0]["coordinates"].reverse()
    assert read_rows(tmp_path, rows)[2].left[:2] == (299, 201)


@pytest.mark.parametrize(
    "nothing", [0, -1, -9999, 99999, 8888888, 777, None, " ", "<Null>", "NOADDR"]
)
def test_a_placeholder_is_no_range(tmp_path, nothing):
    rows = street_rows()
    for _, values in rows[:4]:
        values["left_from"] = values["left_to"] = nothing
    segments = read_rows(tmp_path, rows)
    assert [one.left for one in segments[:4]] == [Side()] * 4
    assert segments[4].left == town.streets()[4].left


def test_a_zero_for_a_missing_end_claims_no_other_blocks(tmp_path):
    rows = street_rows()
    rows[4][1]["right_to"] = 0
    assert list(read_rows(tmp_path, rows)[4].right.numbers) == [300]


def test_open_ended_and_hyphenated_ranges(tmp_path):
    rows = street_rows()
    rows[0][1].update(left_from=1, left_to=9999, right_from=9900, right_to=9998)
    first = read_rows(tmp_path, rows)[0]
    assert (first.left, first.right) == (Side(), Side(9900, 9998))
    for number, (_, values) in enumerate(rows, start=37):
        values.update(left_from=f"{number}-01", left_to=f"{number}-99")
    assert read_rows(tmp_path, rows)[0].left == Side(37, 37)


@pytest.mark.parametrize("nothing", ["0", "NODIR"])
def test_a_placeholder_is_no_direction(tmp_path, nothing):
    rows = name_in_parts(street_rows(), "PRE_DIR ROAD KIND")
    for _, values in rows:
        values["PRE_DIR"] = values["PRE_DIR"] or nothing
    assert_is_the_town(read_rows(tmp_path, rows))


def test_empty_stray_raised_and_broken_shapes(tmp_path):
    rows = street_rows()
    rows[0][0]["coordinates"] = [[*point, 280.5] for point in rows[0][0]["coordinates"]]
    halves = [line(at(0, 0), at(0, 0.5))["coordinates"], line(at(0, 0.5), at(0, 1))["coordinates"]]
    rows[1] = ({"type": "MultiLineString", "coordinates": halves[::-1]}, rows[1][1])
    for shape in (None, line(), line((0, 0), (0, 0.001)), line(at(0, 0), at(0, 0)), spot(at(0, 0))):
        rows.append((shape, rows[0][1]))
    assert_is_the_town(read_rows(tmp_path, rows))


def test_roads_are_joined_where_they_touch_or_cross(tmp_path):
    rows = [
        (line(at(0, 0), at(2, 0)), {"street": "ALDER ST", "l_f_add": 1, "l_t_add": 99}),
        (line(at(1, 0.003), at(1, 2)), {"street": "DOVE LN"}),
        (line(at(0, 1), at(2, 1)), {"street": "UNNAMED 12"}),
    ]
    segments = read_rows(tmp_path, rows)
    assert [one.name for one in segments] == ["Alder St"] * 2 + ["Dove Ln"] * 2 + [""] * 2
    assert "Roads that do not join the rest" not in review(
        MapContents(segments), {Layer.STREETS}, IDS
    )


@pytest.mark.parametrize("towns", ["IncMuni_L IncMuni_R", "A3_L A3_R"])
def test_nenas_other_fields(tmp_path, towns):
    rows = name_in_parts(
        street_rows("name FromAddr_L ToAddr_L FromAddr_R ToAddr_R"), "St_PreDir St_Name St_PosTyp"
    )
    for _, values in rows:
        values |= dict(zip(towns.split(), ["NORTHBY", "UNINCORPORATED"], strict=True))
        values |= {"RoadClass": "Local", "OneWay": "B", "Parity_L": "O", "Parity_R": "E"}
    rows[0][1].update(RoadClass="Ramp", OneWay="TF", SpeedLimit=25, Parity_L="B")
    first = read_rows(tmp_path, rows)[0]
    assert (first.road_class, first.one_way, first.speed_kmh) == (
        RoadClass.RAMP,
        OneWay.BACKWARD,
        40,
    )
    assert (first.left, first.right) == (Side(101, 199, True, town="Northby"), Side(100, 198))


def test_a_zipped_shapefile_in_feet_and_one_with_no_projection(tmp_path):
    (tmp_path / "export").mkdir()
    rows = street_rows("NAME L_F_ADD L_T_ADD R_F_ADD R_T_ADD")
    path = write_gis(tmp_path / "export" / "rcl.shp", rows, "ESRI Shapefile", "EPSG:26851")
    archive = shutil.make_archive(tmp_path / "county", "zip", tmp_path, "export")
    assert_is_the_town(read(tmp_path / archive)[Layer.STREETS])
    path.with_suffix(".prj").unlink()
    with pytest.raises(ImportRefused, match=r"states no projection.*--crs"):
        read(path)
    with pytest.raises(ImportRefused, match="feet against meters"):
        read(path, crs="EPSG:26993")
    assert_is_the_town(read(path, crs="EPSG:26851")[Layer.STREETS])


@pytest.mark.parametrize(("name", "driver"), [("ng.gpkg", "GPKG"), ("ng.gdb", "OpenFileGDB")])
def test_a_database_gives_each_layer_that_is_for_dispatch(tmp_path, name, driver):
    address = {"Add_Number": 12, "AddNum_Suf": "A", "St_Name": "Alder", "St_PosTyp": "Street"}
    shapes = [(outline(shape), {"DsplayName": f"Box {shape.box}"}) for shape in town.boxes()]
    layers = {
        "RoadCenterLine": street_rows(),
        "RailroadCenterLine": street_rows()[:1],
        "SiteStructureAddressPoint": [(spot(at(0, 0)), address)],
        "PolicePolygon": shapes[:1],
        "FirePolygon": shapes,
    }
    for layer, rows in layers.items():
        write_gis(tmp_path / name, rows, driver, "EPSG:26915", layer)
    features = read(tmp_path / name)
    assert_is_the_town(features[Layer.STREETS])
    assert [shape.box for shape in features[Layer.BOXES]] == ["7-01", "7-02"]
    assert [(one.number, one.suffix, one.street) for one in features[Layer.POINTS]] == [
        (12, "A", "Alder Street")
    ]


def test_openaddresses_with_malformed_rows(tmp_path):
    path = tmp_path / "gridley.csv"
    path.write_text(
        "LON,LAT,NUMBER,STREET,UNIT\n-93,44,12,ALDER ST,1\n-93,44,12,ALDER ST,2\n"
        "-93,44.001,1016-18 ALDER ST,1016-18 Alder St,\n-93,44,END,Alder St,\n"
        "0,0,14,Alder St,\n,,16,Alder St,\n-93,44,0,Alder St,\n"
    )
    assert [one[:2] for one in read(path)[Layer.POINTS]] == [
        ("Alder St", n) for n in (12, 1016, 1018)
    ]
    path.write_text("LAT,LON,NUMBER,STREET\n-93,44,12,ALDER ST\n")
    with pytest.raises(ImportRefused, match="swapped"):
        read(path)


def test_a_sheet_of_hydrants_as_a_spreadsheet_saves_it(tmp_path):
    path = tmp_path / "hydrants.csv"
    rows = "H1;44,001;\u221293,002;1 000\nH2;4.4003E+01;-93,004;750\nH3;#REF!;-93;750\n"
    path.write_text(f"Gridley Water\nHydrant ID;Latitude;Longitude;GPM\n{rows}", "utf-16")
    assert read(path)[Layer.HYDRANTS] == [
        ("H1", (44.001, -93.002), "GPM 1 000"),
        ("H2", (44.003, -93.004), "GPM 750"),
    ]


def test_openstreetmap_is_divided_at_shared_nodes(tmp_path):
    def tags(**values):
        return "".join(f'<tag k="{key}" v="{value}"/>' for key, value in values.items())

    def way(number, nodes, **values):
        references = "".join(f'<nd ref="{node}"/>' for node in nodes)
        return f'<way id="{number}">{references}{tags(**values)}</way>'

    extra = {4: tags(emergency="fire_hydrant"), 3: tags(amenity="fire_station", name="Station 7")}
    nodes = "".join(
        f'<node id="{n}" lat="{point.lat}" lon="{point.lon}">{extra.get(n, "")}</node>'
        for n, point in enumerate([at(0, 0), at(1, 0), at(2, 0), at(1, 1)], start=1)
    )
    ways = way(1, [1, 2, 3, 99], highway="primary", name="Alder Street", oneway="-1")
    ways += way(2, [2, 4], highway="residential", name="Dove Lane", maxspeed="25 mph")
    path = tmp_path / "town.osm"
    path.write_text(f'<osm version="0.6">{nodes}{ways}{way(3, [1, 4], highway="footway")}</osm>')
    features = read(path)
    assert [(one.name, one.one_way, one.speed_kmh) for one in features[Layer.STREETS]] == [
        *[("Alder Street", OneWay.BACKWARD, 0)] * 2,
        ("Dove Lane", OneWay.BOTH, 40),
    ]
    assert (features[Layer.STATIONS][0].id, len(features[Layer.HYDRANTS])) == ("07", 1)


def test_ids_are_told_by_the_centers_own(tmp_path):
    rows = [
        (outline(shape), {"NAME": name, "Q": shape.box.replace("-0", "-"), "FID": 7})
        for shape, name in zip(town.boxes(), ["Low", "High"], strict=True)
    ]
    assert [shape.box for shape in read_rows(tmp_path, rows)] == ["7-01", "7-02"]
    rows = [(spot(at(n, 0)), {"ward": 7, "what": f"Gridley Fire Station #{n}"}) for n in (8, 7)]
    assert [station.id for station in read_rows(tmp_path, rows)] == ["08", "07"]
    rows = [
        (spot(at(n, 0)), {"HYD_ID": f"H{n}", "st": st}) for n, st in enumerate(["OK", "Abandoned"])
    ]
    assert [hydrant.id for hydrant in read_rows(tmp_path, rows)] == ["H0"]


def test_what_cannot_be_told_is_asked_or_refused(tmp_path):
    rows = [(outline(shape), {"p": f"A{n}", "q": f"B{n}"}) for n, shape in enumerate(town.boxes())]
    with pytest.raises(ImportRefused, match=r"--field box=FIELD.\n  p \(A0, A1\)"):
        read_rows(tmp_path, rows)
    assert read_rows(tmp_path, rows, prompt=lambda question, choices: choices[1])[0].box == "B0"
    with pytest.raises(ImportRefused, match=r"What are the points.*--as"):
        read_rows(tmp_path, [(spot(at(0, 0)), {"where": "12 Alder St"})])
    rows = street_rows()
    for number, (_, values) in enumerate(rows):
        values["nam2"] = values["nam1"] = values.pop("name")
        values["nam2"] = f"Other{values['nam1']}" if number else values["nam1"]
    with pytest.raises(ImportRefused, match="street's name"):
        read_rows(tmp_path, rows)


def test_gaps_and_overlaps_are_listed():
    more = [
        Segment("Alder St", (at(3, 0), at(3.5, 0)), Side(601, 699)),
        Segment("Alder St", (at(5, 5), at(6, 5)), Side(151, 161)),
    ]
    sides = [(-1, -1, 4, 1), (-1, 2, 4, 4), (-1, 1, 1, 2), (2, 0.5, 4, 2)]
    shapes = [
        town.rectangle(box, *edges)
        for box, edges in zip(["7-01", "x", "x", "y"], sides, strict=True)
    ]
    findings = review(MapContents([*town.streets(), *more], boxes=shapes), set(Layer), IDS)
    found = {heading.partition(",")[0]: lines[0] for heading, lines in findings.items()}
    assert found["Overlaps of house numbers"].startswith("151 to 161 Alder St")
    assert found["Gaps in house numbers"].startswith("400 to 600 Alder St")
    assert found["Roads that do not join the rest"].startswith("Alder St")
    assert found["Overlaps of boxes"].startswith("7-01 and y")
    assert found["Gaps between boxes"].startswith("49,")
    assert found["Boxes that have no shape"] == "7-02"


@pytest.fixture
def center(tmp_path):
    folder = town.write_center(tmp_path / "center")
    toneout(
        "map",
        "import",
        write_geojson(tmp_path / "roads.geojson", street_rows()),
        "--center",
        folder,
    )
    return folder


def import_boxes(tmp_path, center):
    rows = [(outline(shape), {"BOX": shape.box}) for shape in town.boxes()]
    return toneout(
        "map", "import", write_geojson(tmp_path / "boxes.json", rows), "--center", center
    )


def test_layers_add_up_and_locate_reads_lines(tmp_path, center):
    assert "Box: BOX, as in 7-01" in import_boxes(tmp_path, center)
    ran = attempt("locate", "-", "--json", "--center", center, stdin=b"251 birch\n\n\xff nowhere\n")
    found, lost = ran.records
    assert found["type"] == "location"
    assert (found["found"], found["address"], found["box"]) == (True, "251 Birch Ave", "7-02")
    assert found["cross_streets"] == ["Egret Dr", "Finch Blvd"]
    assert (lost["found"], lost["box"], lost["lat"]) == (False, None, None)
    toneout("map", "remove", "boxes", "--center", center)
    assert toneout("map", "list", "--center", center) == "24 street segments, from roads.geojson\n"
    assert len(list((center / "maps").iterdir())) == 1


def test_a_refused_import_changes_nothing(tmp_path, center):
    before = imported_map(center)
    far = write_geojson(tmp_path / "hydrants.geojson", [(spot(at(900, 0)), {})])
    assert "rest of the map" in refusal("map", "import", far, "--center", center)
    (tmp_path / "cut.geojson").write_bytes(far.read_bytes()[:-9])
    zipfile.ZipFile(tmp_path / "empty.zip", "w").close()
    for name in ("cut.geojson", "empty.zip", "absent.shp"):
        assert name.partition(".")[0] in refusal(
            "map", "import", tmp_path / name, "--center", center
        )
    assert imported_map(center) == before


def test_the_map_goes_with_calls_backups_and_other_workstations(tmp_path, center):
    import_boxes(tmp_path, center)
    said = toneout("send", "new struct 251 birch ave", "--center", center)
    assert "box 7-02" in said and "Cross streets Egret Dr / Finch Blvd" in said
    [board] = attempt("board", "--json", "--center", center).records
    assert (
        meters_between(
            at(1.51, 1.05), at(0, 0)._make(map(board["incidents"][0].get, ["lat", "lon"]))
        )
        < 5
    )

    elsewhere = ["--center", tmp_path / "no-folder", "--db", center / "toneout.db"]
    assert "7-02" in toneout("locate", "251 birch", *elsewhere)
    toneout("backup", tmp_path / "copy.db", "--center", center)
    toneout("restore", tmp_path / "copy.db", "--center", tmp_path / "new")
    [restored] = (tmp_path / "new" / "maps").iterdir()
    assert restored.read_bytes() == (center / "maps" / restored.name).read_bytes()


def test_a_desk_works_without_a_damaged_map_and_check_names_it(center):
    toneout("send", "new struct 251 birch ave", "--center", center)
    [path] = (center / "maps").iterdir()
    whole = path.read_bytes()
    path.write_bytes(whole[:-2000] + b"\xff" * 2000)
    assert "is missing or damaged" in refusal("check", "--center", center)
    path.unlink()
    assert "The map is not in use" in load_center(center).places.locate("251 birch").warning
    assert "Point 44.00" in toneout("send", "new struct 151 alder st", "--center", center)
    assert path.read_bytes() == whole


def test_a_companys_number_is_not_taken_for_its_stations(tmp_path):
    def rows(field):
        return [
            (spot(at(0, 0)), {"NAME": "Alder Hose Co No 8", field: "007"}),
            (spot(at(3, 3)), {"NAME": "Friendship Fire Co No 7", field: "008"}),
        ]

    assert [one.id for one in read_rows(tmp_path, rows("STA_NUM"), "stations")] == ["07", "08"]
    with pytest.raises(ImportRefused, match="Which field"):
        read_rows(tmp_path, rows("CAD"), "stations")


def test_a_retired_address_is_left_out_and_an_empty_house_is_not(tmp_path):
    rows = [
        (spot(at(0, row)), {"SAN": f"00{row + 1}", "STREET": "OAK ST", "STATUS": status})
        for row, status in enumerate(["ACTIVE", "RETIRED", "ABANDONED"])
    ]
    assert [point.number for point in read_rows(tmp_path, rows)] == [1, 3]


def test_a_street_with_no_direction_keeps_its_name_among_numbered_ones(tmp_path):
    names = [("100", "N"), ("100", "S"), ("100", "E"), ("200", "W"), ("MAIN", "")]
    rows = [
        (line(at(0, row), at(1, row)), {"NAME": name, "POSTDIR": way})
        for row, (name, way) in enumerate(names)
    ]
    segments = read_rows(tmp_path, rows, fields={Role.STREET: ["NAME", "POSTDIR"]})
    assert [segment.name for segment in segments[3:]] == ["200 W", "Main"]


def test_address_points_show_up_a_segment_whose_sides_are_swapped():
    contents = town.contents(points=[AddressPoint("BIRCH AVENUE", 241, at(1.4, 0.9))])
    findings = review(contents, {Layer.POINTS}, IDS)
    [swapped] = [lines for heading, lines in findings.items() if "swapped" in heading]
    assert swapped == ["Birch Ave from 200, at 44.00200, -92.99580"]
