"""What a county's own sheets say beside their tables, and doubts that must not refuse a center."""

import pytest
import xlsxwriter

from console.center.house_ranges import HIGHEST_HOUSE_NUMBER, read_range

ROSTER = [["unit", "type", "station"], ["E1", "Engine", "1"]]


@pytest.fixture
def bare(folder):
    (folder.path / "areas.csv").unlink()
    return folder


@pytest.mark.parametrize(
    ("tables", "said"),
    [
        ({"units": "unit,type,Status,Status\nE1,Engine,a,b\n"}, "could be the status column"),
        ({"contacts": "name,phone,Telephone\nPPL,555-1000,5.55E+09\n"}, "it is left out"),
        ({"runcards": "box,units,Tanker\n1,E07,call Bradford\n"}, "'call Bradford' is not in"),
        ({"streets": "street,box,Numbers\nElm St,1,1-99\n"}, 'range = "Numbers"'),
        ({"streets": "street,box,L_F_ADD\nElm St,1,1\n"}, 'from = "L_F_ADD"'),
        ({"premises": "name,No.,street,box\nAgway,12,Elm St,1\n"}, 'house = "No."'),
        ({"areas": "box,STN1\n1,50\n"}, "names a station, but is not read"),
        ({"units": "unit,type,Remarks\nE1,Engine,SOLD 2024\n"}, "E1 is marked 'SOLD 2024'"),
    ],
)
def test_a_doubt_is_a_warning(bare, tables, said):
    assert said in bare.warnings(**tables)


def test_rows_are_never_lost_to_a_quotation_mark_in_a_guessed_column(bare):
    contacts = 'name,phone,tel\nPPL,555-1000,"555-1001\nUGI,555-2000,555-2001\n'
    assert "is not closed" in bare.problem(contacts=contacts)


def test_a_scrap_sheet_with_a_fault_is_left_out_and_named(bare):
    center = bare.workbook("units", Now=ROSTER, Old=[["unit", "type"], ["E9"]]).load()
    assert list(center.roster.units) == ["E1"]
    assert "only its fullest sheet is read" in center.warnings[0]
    assert center.warnings[1].startswith("units.xlsx, sheet Old, row 2")


def test_a_fault_on_the_fullest_sheet_is_still_a_problem(bare):
    bare.workbook("units", Now=[*ROSTER, ["E2"]], Old=[["unit", "type"], ["E9", "Engine"]])
    assert "sheet Now, row 3" in bare.problem()


def test_a_sheet_under_other_headings_is_named(bare):
    bare.workbook("units", Fire=ROSTER, EMS=[["Bus", "Level"], ["A1", "BLS"]])
    assert "the sheet 'EMS' is not read" in bare.warnings()


def test_subheadings_mark_units_as_far_as_the_next(bare):
    center = bare.load(
        units="Unit,Type\nMUTUAL AID\nStation 70\nE70,Engine\nStation 1\nE1,Engine\n"
        "RESERVE\nE8,Engine\nStation 2\nE2,Engine\n* call the chief first\n"
    )
    units = center.roster.units.values()
    assert [(unit.id, unit.station, unit.mutual_aid) for unit in units] == [
        ("E70", "70", True),
        ("E1", "1", False),
        ("E8", "1", False),
        ("E2", "2", False),
    ]
    assert center.roster.out_of_service == {"E8": "RESERVE"}


def test_struck_out_text_is_pointed_out(bare):
    (bare.path / "units.csv").unlink()
    with xlsxwriter.Workbook(bare.path / "units.xlsx") as book:
        book.add_worksheet("Cover")
        sheet = book.add_worksheet("Roster")
        sheet.write_row(0, 0, ["type", "unit"], book.add_format({"bold": True}))
        sheet.write_row(1, 0, ["Engine", "E1"])
        sheet.write(2, 0, "Engine")
        sheet.write(2, 1, "E2", book.add_format({"font_strikeout": True}))
    [struck] = [warning for warning in bare.load().warnings if "struck out" in warning]
    assert struck.startswith("units.xlsx, row 3, column B (unit): 'E2'")


def test_hazards_in_columns_of_their_own(bare):
    center = bare.load(
        premises="Address,Box,Oxygen,Dog?,Hazmat,Hazard 2,Hazard Date,Caution\n"
        "4 Elm St,1,X,no,Chlorine,weak floor,1/1/2020,violent\n"
    )
    hazards = center.places.locate("4 Elm St").hazards
    assert tuple(hazards) == ("Oxygen", "Hazmat: Chlorine", "weak floor", "violent")


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("1-99 odd", (1, 99, "odd")),
        ("Even side", (0, HIGHEST_HOUSE_NUMBER, "even")),
        ("100 and up", (100, HIGHEST_HOUSE_NUMBER, "")),
        ("under 500", (0, 499, "")),
        ("200-300 blocks", (200, 399, "")),
        ("1-99 odd, 2-50 even", None),
    ],
)
def test_ranges_in_words(text, meant):
    assert read_range(text) == meant


def test_a_card_may_give_stations_under_each_type(bare):
    center = bare.load(runcards='District,Engines,Ladder,Medic\n1,"07, 50",Sta 50,56\n')
    assert [card.units for card in center.roster.cards] == [("E07", "E50-1", "TK50", "M56")]
    assert sum("If it is how many go" in warning for warning in center.warnings) == 2


def test_a_number_that_is_one_unit_and_anothers_station_is_refused(bare):
    units = "unit,type,station\nE1,Engine,2\nE9,Engine,1\n"
    assert "'1' fits E1 and E9" in bare.problem(units=units, runcards="Box,Engine\n1,1\n")


def test_a_call_type_beside_its_code_is_its_name(bare):
    center = bare.load(
        types="CAD Code,Call Type,Response\nDWEL,Dwelling Fire,Engine x2 + 1 Truck\n"
    )
    kind = center.roster.types["DWEL"]
    assert (kind.name, kind.response) == ("Dwelling Fire", ((2, "Engine"), (1, "Truck")))
