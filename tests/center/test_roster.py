"""Units, incident types, areas and contacts."""

import pytest

from console.model.roster import Area, Contact, Service, Unit, UnitRole
from tests.center.folders import UNITS


def test_every_field_of_a_unit(folder):
    units = folder.load(
        units="Unit ID,Name,Type,Station,Company,Discipline,Role,Cross-staff group,Mutual aid,"
        "Aliases,Radio IDs\nQ1,Quick 1,Squad,50,5,EMS,support,Day,Y,Fly car; Q,7001 7002\n"
        "C1,,Chief,50,,,,day,,,\n"
    ).roster.units
    assert units["Q1"] == Unit(
        id="Q1",
        name="Quick 1",
        type="Squad",
        station="50",
        company="5",
        service=Service.EMS,
        role=UnitRole.SUPPORT,
        crew="Day",
        mutual_aid=True,
        aliases=("Fly car", "Q"),
        radios=("7001", "7002"),
    )
    assert units["C1"] == Unit("C1", "C1", "Chief", "50", "50", "fire", "officer", "Day")


def test_a_yes_or_no_crew_column_means_the_stations_crew(folder):
    text = "unit,type,station,Cross-staffed?\nA,Engine,1,Y\nB,Truck,1,Y\nC,Engine,1,N\nD,Engine,2,Y"
    crews = [unit.crew for unit in folder.load(units=text).roster.units.values()]
    assert crews == ["station-1", "station-1", "", "station-2"]


def test_an_officer_column_sets_the_role(folder):
    center = folder.load(units="unit,type,officer\nCAR1,Car,x\nE1,Engine,no\nT1,Traffic,no\n")
    assert [u.role for u in center.roster.units.values()] == ["officer", "apparatus", "support"]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("e50-1,Other,Engine,50,,", "unit e50-1 is also on row 2"),
        ("E 50-1,Other,Engine,50,,", "'E 50-1' is typed the same as 'E50-1' of E50-1 on row 2"),
        ("E2,ENGINE 50-1,Engine,50,,", "typed the same as 'Engine 50-1'"),
        ("E2,Engine 2,Engine,50,Pumper,", "column E (aliases): 'Pumper' is typed the same"),
        ("E2,Engine 2,Engine,50,,7001", "radio 7001 also belongs to E50-1"),
        ("E2,Engine 2,,50,,", "column C (type): is empty"),
        ("#2,Engine 2,Engine,50,,", "'#2' cannot be typed"),
        (",Engine 2,Engine,50,,", "column A (unit): is empty"),
    ],
)
def test_a_unit_must_be_told_from_the_others(folder, row, said):
    first = "unit,name,type,station,aliases,radios\nE50-1,Engine 50-1,Engine,50,Pumper,7001\n"
    assert said in folder.problem(units=first + row)


def test_ids_that_differ_by_hyphens_only_warn_once(folder):
    center = folder.load(units=UNITS + "E5-11,Engine 5-11,Engine,50\nE51-1,Engine 51-1,Engine,50\n")
    assert {"E5-11", "E51-1"} <= set(center.roster.units)
    assert sum("must type the hyphen" in warning for warning in center.warnings) == 1


def test_unit_types_have_one_spelling(folder):
    roster = folder.load(
        units="unit,type\nE1,ENGINE\nE2,Engine\nF1,fire police\n",
        types='code,response,storm assignment\nfire,"2 engines, FIRE-POLICE",1 ENGINE\n',
    ).roster
    assert {unit.type for unit in roster.units.values()} == {"Engine", "fire police"}
    assert roster.types["FIRE"].response == ((2, "Engine"), (1, "fire police"))
    assert roster.types["FIRE"].storm_response == ((1, "Engine"),)


def test_the_profiles_types_apply_in_the_centers_spelling(folder):
    center = folder.load(units="unit,type\nE1,ENGINE\n", types="code,name\n")
    assert center.roster.types["ALARM"].response == ((1, "ENGINE"),)
    assert "which no unit has as its type" in "".join(center.warnings)


@pytest.mark.parametrize(
    "text",
    ["2 Engine; 1 Truck", "2 Engines + 1 Truck", "2x Engine 1 Truck", "2-Engine and 1 Truck"],
)
def test_responses_as_people_write_them(folder, text):
    kind = folder.load(types=f"code,response\nX,{text}\n").roster.types["X"]
    assert kind.response == ((2, "Engine"), (1, "Truck"))


def test_flags_from_words_and_from_columns(folder):
    kinds = folder.load(
        types="Code,Flags,Emergency,Life-threatening,Stackable,Response\n"
        "A,Structure Fire; pre-alert class 1,yes,X,,\nB,,no,,TRUE,1 Medic\n"
    ).roster.types
    assert kinds["A"].flags == {"structure-fire", "pre-alert", "class-1", "life-threat"}
    assert (kinds["B"].flags, kinds["B"].service) == ({"non-emergency", "low-priority"}, "ems")


def test_a_type_that_another_can_stand_in_for_is_no_mistake(folder):
    types = "code,flags,response\nX,rescue,1 Ambulance\nY,,1 Boat\n"
    warnings = folder.warnings(units="unit,type\nM1,Medic\n", types=types)
    assert "no unit has the type 'Boat'" in warnings
    assert "Ambulance" not in warnings


def test_every_field_of_an_area(folder):
    center = folder.load(
        areas="Area,Township,First-due agency,Municipal chief no.,Stations,Primary,Talkgroups,"
        "Zone,Police department,Transfer list\n"
        "Box 12,Harlow,50,7,07/56,ALPHA,ops 3; OPS-4,N,Harlow PD,Eng 07\n",
        contacts="name,phone\nHarlow PD,555-0102\n",
    )
    assert center.roster.areas["12"] == Area(
        box="12",
        municipality="Harlow",
        first_due="50",
        municipal_chief="7",
        stations=("50", "07", "56"),
        primary="ALPHA",
        talkgroups=("OPS 3", "OPS 4"),
        zone="N",
        police="harlow-pd",
        transfers=("E07",),
    )


def test_stations_across_the_columns(folder):
    area = folder.load(areas="Box,First Due,3rd Due,Second Due\n1,50,56,07\n").roster.areas["1"]
    assert (area.first_due, area.stations) == ("50", ("50", "07", "56"))


def test_a_lost_zero_is_found_from_either_side(folder):
    assert "station '7' is written 07 in units.csv, row 5" in folder.problem(
        areas="box,stations\n1,7"
    )
    problem = folder.problem(areas="box,stations\n7-1,50\n", streets="street,box\nOak St,07-01\n")
    assert "is written 7-1 in areas.csv, row 2" in problem
    assert "Did you mean 07-01?" in problem


def test_contacts_lie_over_the_profiles(folder):
    before = folder.load().roster.contacts
    contacts = folder.load(
        contacts="key,name,number,role\nPPL,,555-0106,\n,St. Ann's Hospital,555-0110,Hospital\n"
    ).roster.contacts
    assert (contacts["ppl"].phone, contacts["ppl"].role) == ("555-0106", "utility")
    assert contacts["ugi"] == before["ugi"]
    key = "st-anns-hospital"
    assert contacts[key] == Contact(key, "St. Ann's Hospital", "555-0110", "hospital")


def test_a_rounded_phone_number_is_refused(folder):
    assert "power of ten" in folder.problem(contacts="key,phone\npolice,7.17556E+09\n")


def test_stations_become_contacts_and_defaults(folder):
    roster = folder.load(
        stations="category,station_number,name,phone,zone,mutual aid\n"
        "MEDICAL,50,Millbrook EMS,555-0151,,\nFIRE,50,Millbrook Fire,555-0150,2,\n"
        "FIRE,07,Harlow Fire,555-0107,,yes\n"
    ).roster
    assert roster.contacts["station-50"].name == "Millbrook Fire"
    assert roster.contacts["station-50-medical"].phone == "555-0151"
    assert roster.areas["50"].zone == "2"
    assert [unit.id for unit in roster.units.values() if unit.mutual_aid] == ["E07"]


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({}, "no phone number for ems-supervisor"),
        ({"areas": "box,stations\n1,50 99\n"}, "station '99' has no units"),
        ({"areas": "box,stations\n1,50 56\n"}, "no station order or run card includes E07"),
        ({"areas": "box,municipality\n1,Harlow\n"}, "no run card and no station order for box 1"),
        ({"areas": "box,police\n1,polise\n"}, "Did you mean police?"),
        ({"areas": "box,talkgroups\n1,OPS 5\n"}, "no talkgroup 'OPS 5'"),
        ({"runcards": "box,units\n50,E07\n"}, "no run card for box 07-01"),
        ({"runcards": "box,units\n50,none\n"}, "this card names no units"),
        ({"units": UNITS + "E2,,Engin,50\n"}, "E2's type 'Engin'. Did you mean Engine?"),
        ({"streets": ""}, "streets.csv: has nothing in it"),
        ({"types": "code,name\nHF,House fire\n"}, "HF (House fire) has no safety flags"),
        ({"types": "code,name\nX,Other\n"}, "no response and no run card for X"),
        ({"units": "unit,type,crew\nE1,Engine,a\n"}, "only E1 has the crew 'a'"),
        ({"units": "unit,type,station,crew\nE1,Engine,1,4\nE2,Engine,2,4\n"}, "not its size"),
        ({"units": UNITS + "R50,Rescue 50,Rescue,50\n"}, "repeats row 4 exactly"),
    ],
)
def test_warnings(folder, tables, said):
    assert said in folder.warnings(**tables)


def test_a_contact_with_a_number_ends_its_warning(folder):
    assert "ems-supervisor" not in folder.warnings(contacts="key,phone\nems-supervisor,555-0103\n")
