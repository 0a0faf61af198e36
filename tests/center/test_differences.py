from console.center import differences
from tests.center.folders import AREAS, SETTINGS, UNITS


def test_saving_a_file_another_way_changes_nothing(folder):
    assert differences(folder.load(), folder.load(units=UNITS.replace(",", " ; "))) == []


def test_units(folder):
    changed = UNITS.replace("M56,Medic 56,Medic,56\n", "A57,Ambulance 57,Ambulance,56\n")
    assert differences(
        folder.load(), folder.load(units=changed.replace("Truck 50", "Tower 50"))
    ) == [
        "Unit TK50: name changes from Truck 50 to Tower 50.",
        "Unit A57 is added: Ambulance 57, Ambulance, station 56.",
        "Unit M56 is removed.",
    ]


def test_the_order_within_a_station(folder):
    head, first, second, *rest = UNITS.splitlines()
    assert differences(
        folder.load(), folder.load(units="\n".join([head, second, first, *rest]))
    ) == ["Station 50: the order of units changes from E50-1, TK50, R50 to TK50, E50-1, R50."]


def test_the_other_tables(folder):
    old = folder.load(types="code,response\nX,1 Engine\n", premises="name,box,hazards\nMill,50,\n")
    new = folder.load(
        types="code,flags,response\nX,rescue,2 Engine\n",
        areas=AREAS.replace("50 07 56", "50 56"),
        runcards="box,alarm,units\n50,2,E07 R50\n",
        contacts="key,phone\npolice,555-0101\n",
        streets="street,from,to,box\nOak St,1,99,50\n",
        premises="name,box,hazards\nMill,50,dust\n",
    )
    assert differences(old, new) == [
        "Type X: flags changes from none to rescue.",
        "Type X: response changes from 1 Engine to 2 Engine.",
        "Box 50: stations changes from 50, 07, 56 to 50, 56.",
        "Run card for box 50, any type, alarm 2 is added: E07, R50.",
        "Contact police: phone changes from none to 555-0101.",
        "Street Oak St 1 to 99 is added: box 50.",
        "Premises Mill: hazards changes from none to dust.",
    ]


def test_rules_are_told_by_key_in_minutes(folder):
    old = folder.load()
    new = folder.settings('[policy]\nsnooze = "6:00"\n', SETTINGS.replace("Test", "East")).load()
    assert differences(old, new) == [
        "Name changes from Test to East.",
        "Procedure policy.snooze changes from 2:00 to 6:00.",
    ]


def test_settings_that_may_be_secret_are_not_shown(folder):
    old = folder.load()
    new = folder.settings('[paging]\nurl = "https://example.org/secret"\ntries = 3\n').load()
    assert differences(old, new) == [
        "Setting paging.url changes.",
        "Setting paging.tries is set to 3.",
    ]
    assert differences(new, old) == ["Setting paging is removed."]
