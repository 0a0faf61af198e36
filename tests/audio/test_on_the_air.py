"""Which sound goes out for which command, under each profile."""

import json
from types import SimpleNamespace

from console.log.memory_store import MemoryStore
from console.procedures.profile import Profile
from console.reports.detail_removal import with_details_removed
from tests.audio.radio_room import TONES, RadioRoom, center_with_tones

STATION_50 = [600.9, 788.5]
STATION_53 = [445.7, 339.6]
CITY_PAGE = [378.6, 522.1]
FIVE = (770, 1336)
NINE = (852, 1477)
HASH = (941, 1477)


def tones_in(heard):
    return [sound for sound in heard if not isinstance(sound, str)]


def test_a_station_is_paged_once_however_many_of_its_units_go():
    room = RadioRoom()
    room.do("14:05 new alarm 418 N Queen St", "disp e50-1 e50-2 e53-1")
    *tones, words, again = room.heard()
    assert again.endswith("the location is four one eight North Queen, Street.")
    assert tones == STATION_50 + STATION_53
    assert words.startswith("Attention Engine fifty dash one, Engine fifty dash two and Engine")
    assert "four eighteen North Queen Street" in words
    assert words.endswith("Time out, fourteen oh five.")
    assert not any(line.startswith("Played") for line in room.logged())
    room.finish()
    [played] = [line for line in room.logged() if line.startswith("Played")]
    assert "Station 50 (600.9/788.5 Hz); Station 53 (445.7/339.6 Hz)" in played
    assert room.by_hand() == []


def test_the_pre_alert_goes_before_the_first_tones_only():
    room = RadioRoom()
    room.do("new struct 12 Elm St", "disp e50-1")
    beep, pre_alert, *tones, announcement, _ = room.heard()
    assert (beep, tones) == (1000, STATION_50)
    assert pre_alert.startswith("Pre alert") and "Pre alert" not in announcement
    room.finish()
    room.do("disp e53-1")
    assert tones_in(room.heard()) == STATION_53


def test_a_pre_alert_by_key_is_not_given_again_with_the_tones():
    room = RadioRoom()
    room.do("new struct 12 Elm St", "prealert", "disp e55-1")
    assert tones_in(room.heard()) == [1000]
    room.finish()
    assert tones_in(room.heard()) == [FIVE, HASH]


def test_with_no_voice_only_the_tones_are_played():
    room = RadioRoom(center_with_tones(settings='[audio]\ntransmitter = "USB"'))
    result = room.do("new ems 12 Elm St", "disp a56-1")
    assert room.heard() == [1122.5]
    assert "Ambulance 56-1" in result.read_aloud


def test_a_units_own_row_comes_before_its_stations():
    room = RadioRoom(center_with_tones(tones=f"{TONES}C50,901,1001,,,\nR50,silent,,,,\n"))
    room.do("new alarm 12 Elm St", "disp c50 r50")
    assert tones_in(room.heard()) == [901, 1001]
    room.finish()
    assert room.by_hand() == []


def test_a_second_page_has_tones_only_where_the_profile_says():
    for profile, count in [("lancaster", 1), ("cumberland", 2)]:
        room = RadioRoom(center_with_tones(profile))
        room.do("new alarm 12 Elm St", "disp e50-1")
        room.finish()
        room.do("page")
        assert len(room.player.programmes) == count


def test_an_evacuation_cuts_in_and_the_tone_out_then_starts_again():
    room = RadioRoom()
    room.do("new struct 12 Elm St", "disp e50-1")
    room.finish()
    room.do("onscene e50-1", "new alarm 9 Oak St", "disp e53-1 #2", "disp e55-1 #2", "evac #1")
    assert room.heard()[:2] == [1500, 800]
    assert "Evacuate the building" in room.heard()[2]
    room.finish()
    assert tones_in(room.heard()) == STATION_53
    room.finish()
    assert tones_in(room.heard()) == [FIVE, HASH]
    assert "evacuation" in room.kinds()  # the fireground's talkgroup is still the dispatcher's
    assert room.by_hand() == []


def test_the_three_sequences_of_a_city_with_house_alarms():
    expected = {
        ("10:00", "e50-1"): [1000, *CITY_PAGE],
        ("22:00", "e50-1"): [1000, *STATION_50],
        ("22:00", "e50-1 e53-1"): [1000, *STATION_50, *STATION_53, *CITY_PAGE],
        ("22:00", "e50-1 e50-2 e53-1 e55-1"): [1000, NINE, HASH],
    }
    for (time, units), tones in expected.items():
        room = RadioRoom(center_with_tones("winchester"))
        room.do(f"{time} new struct 12 Elm St", f"disp {units}")
        assert tones_in(room.heard()) == tones
        assert "respond on Fire" in room.heard()[1]
        beeps = [each for each in room.player.programmes[0] if getattr(each, "hertz", 0) == (1000,)]
        assert len(beeps) == (8 if NINE in tones else 1)


def test_steps_are_done_only_once_they_have_been_played():
    room = RadioRoom(center_with_tones("winchester"))
    room.do("10:00 new alarm 12 Elm St", "disp e50-1")
    prompt = room.prompt("dispatch-sequence")
    assert prompt.current.key == "one-beep"
    assert "The transmitter is playing this now, on its own channel." in prompt.remarks
    room.finish()
    assert room.prompt("dispatch-sequence").current.key == "mark-up"
    room.do("new alarm 9 Oak St", "disp e53-1 #2")
    room.finish("The sound device stopped playing.")
    [second] = [each for each in room.desk.prompts_of(2) if each.kind == "dispatch-sequence"]
    assert second.current.key == "one-beep"


def test_a_special_tone_is_played_with_or_without_a_call():
    room = RadioRoom(center_with_tones("winchester"))
    room.do("mark marshal ring the ECC")
    assert room.heard() == [1405, "For the Fire Marshal: ring the E-C-C"]
    room.finish()
    assert "marshal-tone" not in room.kinds()


def test_a_special_tone_with_no_row_is_left_to_the_dispatcher():
    room = RadioRoom(center_with_tones("winchester"))
    room.do("mark command-officer ring the ECC")
    room.finish()
    assert "command-tone" in room.kinds()
    assert "no good row for Command Officer" in room.by_hand()[0]


def test_a_danger_is_broadcast_without_pagers_and_then_with_them():
    room = RadioRoom(center_with_tones("cumberland"))
    room.do("new ems 12 Elm St", "unsafe man with a knife")
    assert room.player.programmes == []  # nobody is on the way
    room.do("disp e50-1")
    room.finish()
    room.do("unsafe shots fired")
    alert, words, *pagers, words_again = room.heard()
    assert (alert, pagers) == (1000, STATION_50)
    assert "shots fired" in words and words_again == words.replace("twelve Elm", "one two Elm,")
    room.do("evac")  # which cuts in even on that
    warble = room.player.programmes[-1][0]
    assert (warble.hertz, warble.seconds) == ((1500,), 0.25)


def test_an_overload_has_its_alert_tone_and_its_station_activation():
    room = RadioRoom(center_with_tones("westmoreland"))
    room.do("mode critical Supervisor")
    assert room.heard()[0] == 1000 and "To every station" in room.heard()[1]
    room.finish()
    room.do("activate 53")
    assert tones_in(room.heard()) == STATION_53
    assert room.heard()[-1].startswith("Station fifty-three, staff your station")


def test_an_incident_from_before_broadcasts_is_toned_out_and_watched():
    center = center_with_tones("winchester")
    tables = json.loads(center.profile.as_json)
    del tables["broadcasts"], tables["sounds"], tables["rules"]["not-played"]
    store = MemoryStore()
    old_center = type(center)(**vars(center) | {"profile": Profile.model_validate(tables)})
    RadioRoom(old_center, store=store).do("10:00 new alarm 12 Elm St")
    room = RadioRoom(center, store=store)
    room.do("10:00:20 disp e50-1")
    assert room.incident().rules != center.profile.digest
    assert tones_in(room.heard()) == [1000, *CITY_PAGE]
    room.finish("The sound device stopped playing.")
    assert len(room.by_hand()) == 1


def test_retention_takes_the_spoken_words_out_of_the_log():
    room = RadioRoom()
    room.do("new ems 12 Elm St, husband has been drinking", "disp a56-1")
    room.finish()
    assert "drinking" in room.logged()[-1]
    archive = SimpleNamespace(public_phones=[], own_words=frozenset())
    *_, played = with_details_removed(archive, room.incident())
    assert played.event.detail == "Tone-out for Ambulance 56-1: Station 56 (1122.5 Hz); [removed]"


def test_a_repeated_address_keeps_a_round_number_and_parts_a_compound_name():
    room = RadioRoom()
    room.do("new alarm 800 Brookvale Pike", "disp e50-1")
    assert room.heard()[-1].endswith("eight hundred Brook vale, Pike.")
