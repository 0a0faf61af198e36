"""A small office's own lists: its abbreviations, sub-headings, closing notes and file names."""

import pytest

from console.center import load_center

FLEET = (
    "unit,type,station\nE1,Pumper,50\nL1,Quint,50\nM1,ALS Amb,50\nA1,BLS Amb.,56\n"
    "B1,Batt Chief,50\nR1,Hvy Rescue,07\nT1,Tanker,07\nG1,Brush,07\nU1,Air & Light,07\n"
)


def test_a_pumper_goes_to_a_type_that_has_no_response(folder):
    roster = folder.load(units=FLEET, types="code,name\nAFA,Fire alarm\n").roster
    assert roster.units["E1"].type == "Engine"
    assert roster.units["A1"].type == "Ambulance"


def test_abbreviated_types_meet_their_responses(folder):
    types = 'code,response\nSTRF,"2 Eng, 1 Lad, 1 Medic, 1 Amb, Rescue, BC"\n'
    roster = folder.load(units=FLEET, types=types).roster
    needed = [unit_type for _, unit_type in roster.types["STRF"].response]
    assert needed == ["Engine", "Truck", "Medic", "Ambulance", "Rescue", "Chief"]
    assert [roster.units[unit].type for unit in ("E1", "L1", "M1", "A1", "R1", "B1")] == needed
    assert roster.units["M1"].service == "ems"


@pytest.mark.parametrize(
    ("written", "response"),
    [
        ("Brush + Tanker", ((1, "Brush"), (1, "Tanker"))),
        ("2 Medic & Eng", ((2, "Medic"), (1, "Engine"))),
        ("Engine and Tanker", ((1, "Engine"), (1, "Tanker"))),
        ("Air & Light", ((1, "Air & Light"),)),
    ],
)
def test_types_joined_with_no_count_are_each_sent(folder, written, response):
    roster = folder.load(units=FLEET, types=f"code,response\nX,{written}\n").roster
    assert roster.types["X"].response == response


def test_subheadings_give_the_types_their_service(folder):
    types = "code,name\nFIRE\nAFA,Fire alarm\nEMS\nCPR,Cardiac arrest\n1 = hot; 4 = cold\n"
    found = folder.load(types=types).roster.types
    assert {code: kind.service for code, kind in found.items()} == {"AFA": "fire", "CPR": "ems"}


@pytest.mark.parametrize("rows", ["FIRE\nEMS\nMVA\n", "FIRE\nAFA,Alarm\n", "AFA,Alarm\nFIRE\n"])
def test_fire_can_still_be_a_code(folder, rows):
    assert "FIRE" in folder.load(types=f"code,name\n{rows}").roster.types


def test_a_night_number_is_kept_beside_cells_that_say_same(folder):
    contacts = (
        "Who,Contact,Office,After Hrs\nValley Gas,desk,555-0100,555-0199\nPower,,555-0111,same\n"
    )
    gas = folder.load(contacts=contacts).roster.contacts["valley-gas"]
    assert gas.phone == "555-0100 (office), 555-0199 (after hrs)"


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"contacts": "name,phone,Nights\nGas,555-0100,try 555-0199\n"}, "holds a phone number"),
        ({"streets": "street,box,Comments\nElm St,50,weak bridge\n"}, 'hazards = "Comments"'),
        ({"streets": "street,box,Twp/Boro\nElm St,50,Alder\n"}, "says otherwise in 1 row"),
        ({"types": "code,1st Alarm\nAFA,1 Engine\n"}, 'response = "1st Alarm"'),
        ({"Phone List": "name,phone\nGas,555-0100\n"}, "belong in contacts.csv"),
    ],
)
def test_what_is_not_read_is_pointed_out(folder, tables, said):
    assert said in folder.warnings(**tables)


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"streets": "street,1st Due\nElm St,50\n"}, 'box = "1st Due"'),
        ({"runcards": "Code,1st Alarm\nAFA,1 Engine\n"}, "they are the types table"),
        ({"units": "unit,type\n", "Apparatus Roster": FLEET}, "belong in units.csv"),
    ],
)
def test_a_refusal_names_the_likely_cure(folder, tables, said):
    assert said in "\n".join(folder.problems(**tables))


def test_a_blank_template_gives_way_to_a_file_with_settled_columns(folder):
    folder.settings('[columns.contacts]\nname = "Outfit"\n')
    folder.workbook("contacts", Sheet=[["Outfit", "Phone"], ["Valley Gas", "555-0100"]])
    folder.write(contacts="key,name,phone\n")
    assert "valley-gas" in load_center(folder.path).roster.contacts


def test_statuses_may_be_abbreviated_above_a_total_and_a_footnote(folder):
    center = folder.load(
        units="unit,type,station,status\nE1,Engine,50,In Svc\nE2,Engine,07,Out of Svc\n"
        "A1,Ambulance,56,Avail.\nTotal: 3 pieces\n* call the shop first\n"
    )
    assert list(center.roster.units) == ["E1", "E2", "A1"]
    assert list(center.roster.out_of_service) == ["E2"]
    assert "is marked" not in "\n".join(center.warnings)
