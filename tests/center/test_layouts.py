"""Tables laid out as people really lay them out."""

import pytest
import xlsxwriter

from console.center import create_center, load_center
from console.center.read_back import describe_roster


@pytest.fixture
def bare(folder):
    (folder.path / "areas.csv").unlink()
    return folder


def stations(center):
    return {unit.id: unit.station for unit in center.roster.units.values()}


def types(center):
    return {unit.id: unit.type for unit in center.roster.units.values()}


def about(center, file_name):
    return "\n".join(warning for warning in center.warnings if warning.startswith(file_name))


def test_no_data_comes_from_a_template(tmp_path):
    create_center(tmp_path, "lancaster", name="New", timezone="UTC")
    (tmp_path / "units.csv").write_text("unit,type\nE1,Engine\n")
    with (tmp_path / "premises.csv").open("a") as premises:
        premises.write("# ,123 Oak Street,,oxygen in use,\n")  # as the first release wrote it
    center = load_center(tmp_path)
    assert [line for line in center.read_back if line[0] != " "] == ["units.csv, 1 row"]


def test_a_station_written_once_serves_the_rows_below(bare):
    center = bare.load(
        units="Station,Unit,Type\n1,E11,Engine\n,L1,Truck\n2,E21,Engine\nditto,A2,Ambulance\n"
        "none,C1,Chief\n"
    )
    assert stations(center) == {"E11": "1", "L1": "1", "E21": "2", "A2": "2", "C1": ""}
    assert "row 3, column A (Station): is empty, so it is read as" in about(center, "units")


def test_a_blank_station_to_the_right_stays_blank_and_is_mentioned(bare):
    center = bare.load(units="Unit,Type,Station\nE1,Engine,1\nC1,Chief,\n")
    assert stations(center) == {"E1": "1", "C1": ""}
    assert "If it means the station above" in about(center, "units")


def test_a_blank_among_repeated_stations_means_none(bare):
    center = bare.load(units="Station,Unit,Type\n1,E1,Engine\n1,T1,Truck\n,C1,Chief\n")
    assert (stations(center)["C1"], about(center, "units")) == ("", "")


def test_merged_cells_and_a_status_column(bare):
    (bare.path / "units.csv").unlink()
    with xlsxwriter.Workbook(bare.path / "units.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["Unit", "Type", "Status", "Station"])
        sheet.write_row(1, 0, ["E11", "Engine", "In Service"])
        sheet.write_row(2, 0, ["E12", "Engine", "Out of Service"])
        sheet.merge_range(1, 3, 2, 3, "Station 1 - Pine Hollow")
    center = bare.load()
    assert stations(center) == {"E11": "1", "E12": "1"}
    assert center.roster.out_of_service == {"E12": "Out of Service"}


def test_subheadings_give_stations_but_a_unit_with_no_type_is_still_a_problem(bare):
    units = "Unit,Type\nFIRE,\nStation 1,\nE11,Engine\nSta. 9 (EMS),\nM91,Medic\n"
    assert stations(bare.load(units=units)) == {"E11": "1", "M91": "9"}
    assert "row 3, column B (Type): is empty" in bare.problem(
        units="Unit,Type\nE1,Engine\nE5,\nE6,Engine\n"
    )


def test_every_sheet_of_a_roster_is_read(bare):
    center = bare.workbook(
        "units",
        Fire=[["Unit", "Type", "Station"], ["E11", "Engine", 1]],
        Notes=[["Revised in March"]],
        **{"Station 9": [["Type", "Unit"], ["Medic", "M91"]]},
    ).load()
    assert stations(center) == {"E11": "1", "M91": "9"}


@pytest.mark.parametrize(
    ("written", "meant"),
    [
        ("Pumper", "Engine"),
        ("LADDER", "Truck"),
        ("Tower Ladder", "Truck"),
        ("Heavy Rescue", "Rescue"),
        ("ALS Ambulance", "Medic"),
        ("BLS", "Ambulance"),
        ("Brush Truck", "Brush Truck"),
        ("Light Rescue", "Light Rescue"),
    ],
)
def test_other_names_for_a_unit_type(bare, written, meant):
    assert types(bare.load(units=f"unit,type\nU1,{written}\n")) == {"U1": meant}


def test_a_center_that_asks_for_its_own_name_keeps_it(bare):
    center = bare.load(
        units="unit,type\nP1,Pumper\nR1,Heavy Rescue\nR2,Rescue\nT1,Truck\n",
        types='code,response\nX,"1 Pumper, 1 Heavy Rescue, 1 Rescue, 2 Ladders"\n',
    )
    assert types(center) == {"P1": "Pumper", "R1": "Heavy Rescue", "R2": "Rescue", "T1": "Truck"}
    assert center.roster.types["X"].response[-1] == (2, "Truck")


def test_a_type_with_two_uses_is_mentioned_until_it_is_settled(bare):
    units = "unit,type\nE1,Engine/Tanker\nW2,Wagon\n"
    assert "should be sent as Tanker" in about(bare.load(units=units), "units")
    meanings = '[unit_types]\n"engine/tanker" = "Tanker"\nWagon = "Engine"\n'
    bare.settings(meanings + "[low_units]\nWagon = 2\n")
    center = bare.load()
    assert (types(center), about(center, "units")) == ({"E1": "Tanker", "W2": "Engine"}, "")
    assert center.roster.low_levels["engine"] == 2
    assert "The unit type Wagon is read as Engine." in describe_roster(center.roster)


def test_a_unit_that_its_card_would_pass_over_is_named(bare):
    center = bare.load(
        units="unit,type,station\nE1,Engine,1\nS2,Squirt,2\n",
        runcards="box,type,units\n2,ALARM,S2\n",
    )
    assert "S2 for ALARM in box 2" in about(center, "runcards")


def test_a_description_gives_the_type_and_says_so(bare):
    center = bare.load(units="Rig,Description\nE1,2019 Pierce Pumper\nL1,Ladder 1\n")
    assert types(center) == {"E1": "Engine", "L1": "Truck"}
    assert 'type = "Description" under [columns.units]' in about(center, "units")


def test_the_user_says_which_column_is_which(bare):
    units = "Who,Type,What,House\nE1,Diesel,Engine,4\n"
    assert "(What): is not read, but could be the type" in about(bare.load(units=units), "units")
    center = bare.settings('[columns.units]\nunit = "who"\ntype = "What"\nstation = ""\n').load()
    assert (types(center), stations(center)) == ({"E1": "Engine"}, {"E1": ""})
    assert center.read_back[1:] == (
        "  Read: Who (as unit), What (as type)",
        "  Ignored: Type, House",
    )
    assert about(center, "units") == ""


@pytest.mark.parametrize(
    ("setting", "said"),
    [
        ('[columns.units]\ntype = "Kind of"', "has no column 'Kind of'"),
        ('[columns.units]\nDescription = "type"', "The column's name goes first"),
        ('[columns.unit]\ntype = "Type"', "Did you mean units?"),
        ("[unit_types]\nWagon = 1", "should be a unit type"),
    ],
)
def test_a_wrong_setting_is_named(bare, setting, said):
    assert said in bare.settings(setting).problem()


def test_radio_ids_that_a_program_wrote_as_fractions(bare):
    center = bare.load(units='unit,type,radios\nE1,Engine,2101.0\nE2,Engine,"2102.0, 2103.0"\n')
    radios = [unit.radios for unit in center.roster.units.values()]
    assert radios == [("2101",), ("2102", "2103")]


def test_two_phones_and_subheadings_as_roles(bare):
    contacts = bare.load(
        contacts="Agency,Day Phone,After Hours,Fax,Category\nUTILITIES,,,,\n"
        "Valley Electric,555-0101,555-0102,555-0109,Electric\nCSX,,,,\nHOSPITALS,,,,\n"
        "Mercy,555-0104,,,\n"
    ).roster.contacts
    electric = contacts["valley-electric"]
    assert electric.phone == "555-0101 (day phone), 555-0102 (after hours)"
    assert (electric.role, electric.note) == ("utility", "Electric")
    assert (contacts["mercy"].phone, contacts["mercy"].role) == ("555-0104", "hospital")
    assert ("csx" in contacts, "utilities" in contacts) == (True, False)


def test_streets_and_addresses_in_parts(bare):
    places = bare.load(
        streets="Dir,Street Name,Suffix,Low,High,Fire Box\nN,MAIN,ST,1,499,1\n,OAK,LN,1,99,1\n"
        ",OAK DR,DR,100,199,2\n",
        premises="Number,Street,Type,Caution\n12,Oak,Ln,dog\n",
    ).places
    assert [(each.street, each.box) for each in places.streets] == [
        ("N MAIN ST", "1"),
        ("OAK LN", "1"),
        ("OAK DR", "2"),
    ]
    assert [each.address for each in places.premises] == ["12 Oak Ln"]


def test_a_direction_of_travel_is_no_part_of_a_name(bare):
    center = bare.load(streets="Street,Direction,Type,Box\nRoute 30,Eastbound,Paved,1\n")
    assert [each.street for each in center.places.streets] == ["Route 30"]
    assert "  Ignored: Direction, Type" in center.read_back


def test_run_cards_under_two_rows_of_headings(bare):
    center = bare.load(
        runcards="BOX CARDS\nBox,Call Type,1st Alarm,,2nd Alarm\n,,Engine,EMS,Ladder\n"
        "50,Structure Fire,E50-1,,TK50\n,Medical,,A56,\n"
    )
    assert [(card.box, card.type, card.alarm, card.units) for card in center.roster.cards] == [
        ("50", "STRUCT", 1, ("E50-1",)),
        ("50", "STRUCT", 2, ("TK50",)),
        ("50", "EMS", 1, ("A56",)),
    ]
    assert "not read" not in about(center, "runcards")


@pytest.mark.parametrize(
    ("table", "name"),
    [
        (
            "OBJECTID,FACILITY_NAME,LABEL,COMPANY,TYPE\n1,NORTH,401,50,Station\n2,S,402,56,Station",
            "NORTH",
        ),
        ("NAME,ADDRESS,STATE\nStation 50,1 Invented Way,PA\nStation 56,,PA", "Station 50"),
        (
            "OBJECTID,ID,LABEL,AGENCY\n71,50,Fire House 50,SF\n72,56,Fire House 56,SF",
            "Fire House 50",
        ),
    ],
)
def test_stations_from_a_map_layer(bare, table, name):
    assert bare.load(stations=table).roster.contacts["station-50"].name == name
