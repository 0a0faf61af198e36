import pytest

from console.model.roster import RunCard
from tests.center.folders import UNITS

CARD = RunCard("50", "STRUCT", 1, ("E50-1", "E07", "TK50"))


@pytest.mark.parametrize(
    "text",
    [
        "box,type,alarm,units\n50,STRUCT,1,E50-1 E07 TK50",
        'box,type,units\n50,struct,"Eng 50-1, engine 07, Trk 50"',
        "box,type,units\n50,Structure fire,Engine 501 Engine 07 Truck 50",
        "box,type,units\n50,STRUCT,e501/E07/tk-50",
        "box,type,units\n50,STRUCT,E50-1,E07,TK50",
        "Box #;Call Type;1st Due;2nd Due;3rd Due;4th Due\n50;STRUCT;E50-1;E07;TK50;-",
        "Box,Type,Third Due,First Due,Second Due\n50,STRUCT,TK50,E50-1,E07",
        "Box,Type,Unit 1,Unit 2,Unit 3,Notes\n50,STRUCT,E50-1,E07,TK50,revised",
        "Box,Type,Due order,,,Alarm\n50,STRUCT,E50-1,E07,TK50,First",
        "Box,Type,Unit,Unit,Unit\n50,STRUCT,E50-1,E07,TK50",
        "Box,Type,Engines,Trucks\n50,STRUCT,E50-1 E07,TK50",
        "Box,Type,Unit\n50,STRUCT,E50-1\n50,STRUCT,E07\n50,STRUCT,TK50",
        "Box,Type,Order,Unit\n50,STRUCT,3,TK50\n50,STRUCT,1,E50-1\n50,STRUCT,2,E07",
    ],
)
def test_one_card_written_many_ways(folder, text):
    assert folder.load(runcards=text).roster.cards == (CARD,)


def test_alarms_across_the_columns_and_a_transfer_list(folder):
    roster = folder.load(runcards="Box,1st Alarm,2nd Alarm,Transfers\n50,E50-1,E07 R50,TK50").roster
    assert roster.cards == (RunCard("50", "", 1, ("E50-1",)), RunCard("50", "", 2, ("E07", "R50")))
    assert roster.areas["50"].transfers == ("TK50",)


def test_a_row_for_several_types_or_for_any(folder):
    cards = folder.load(runcards="box,type,units\n50,STRUCT ALARM,E07\n50,*,R50\n").roster.cards
    assert [card.type for card in cards] == ["STRUCT", "ALARM", ""]


def test_cards_name_the_boxes_when_there_are_no_areas(folder):
    (folder.path / "areas.csv").unlink()
    assert list(folder.load(runcards="box,units\n12,E07\n").roster.areas) == ["12"]


@pytest.mark.parametrize(
    ("row", "said"),
    [
        ("50,,,E50-2", "column D (units): unit 'E50-2' is not in units.csv. Did you mean E50-1?"),
        ("50,,,E07 Engine 99 R50", "unit 'Engine 99' is not in units.csv"),
        ("50,,,E5-01", "unit 'E5-01' is not in units.csv"),
        ("50,,,E7", "A leading zero may be lost. Did you mean E07?"),
        ("50,,,T50", "unit 'T50' is not in units.csv"),
        ("50,,,Engine 511", "'Engine 511' fits E5-11 and E51-1"),
        ("50,,,56", "It is a station"),
        ("50,,,E07 1-May", "Was it 5-1 or 1-5?"),
        ("51,,,E07", "box '51' is not in areas.csv. Did you mean 50?"),
        ("1-Jul,,,E07", "Was it 7-1 or 1-7?"),
        (",,,E07", "column A (box): is empty"),
        ("50,STRUC,,E07", "Did you mean STRUCT?"),
        ("50,,big,E07", "'big' should be a number from 1 to 20"),
        ("50,,,E07 R50\n50,,1,TK50 R50", "already has a card for any type, alarm 1, on row 2"),
    ],
)
def test_mistakes_on_a_card(folder, row, said):
    more = "TN9,Tanker 9,Tanker,50\nE5-11,Engine 5-11,Engine,50\nE51-1,Engine 51-1,Engine,50\n"
    assert said in folder.problem(units=UNITS + more, runcards=f"box,type,alarm,units\n{row}\n")


def test_units_under_an_unknown_heading_are_not_dropped_in_silence(folder):
    warnings = folder.warnings(runcards="box,units,RIT\n50,E07,R50\n")
    assert "column C (RIT): names a unit, but is not read" in warnings
