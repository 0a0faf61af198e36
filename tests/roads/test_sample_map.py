"""The Lancaster sample's map agrees with its tables."""

from console.desk.timed_script import VirtualClock
from console.exercise.demo import Demo
from console.geo.features import Layer
from console.geo.points import Point, meters_between
from console.geo.routing.router import Router
from tests.screens.rig import sample


def located(text):
    place = sample().places.locate(text)
    assert place.lat and not place.warning, place
    return place, Point(place.lat, place.lon)


def test_every_stretch_lies_in_its_box_and_can_be_driven_to():
    ground = sample().places.map
    router = Router(ground)
    _, start = located("20 Church Street")
    for stretch in (each for each in sample().places.streets if each.numbers):
        low, high = stretch.numbers
        for number in filter(stretch.has_number, (low, low + 20, (low + high) // 2, high)):
            place, point = located(f"{number} {stretch.street}")
            assert place.box == stretch.box and router.drive(start, point)
            assert number in (low, high) or ground.boxes_at(point) == [stretch.box], place


def test_every_station_is_on_the_map_at_its_address():
    center = sample()
    markers = {marker.id: marker.point for marker in center.places.map.markers(Layer.STATIONS)}
    assert markers.keys() == {unit.station for unit in center.roster.units.values()}
    for station, point in markers.items():
        if address := center.roster.contacts[f"station-{station}".lower()].note:
            assert meters_between(point, located(address)[1]) < 50


def test_the_demo_moves_a_responding_unit_along_the_roads():
    wall = VirtualClock(0)
    demo = Demo(sample(), 1_781_107_200, wall=wall)
    seen = set()
    for _ in range(40):
        wall.now += 5
        demo.advance()
        seen |= {Point(fix.lat, fix.lon) for fix in demo.desk.store.unit_fixes()}
    assert len(seen) > 10
    assert all(sample().places.map.segments_near(point, 25) for point in seen)


def test_the_tour_offers_a_call_that_has_a_closer_unit():
    demo = Demo(sample(), 1_781_107_200, wall=VirtualClock(0))
    rows = demo.command("tour").page.sections[0].rows
    [line] = [row[0] for row in rows if "closer" in row[1]]
    number = demo.desk.submit(line, demo.actor).incident
    assert "closer than" in demo.desk.submit(f"closest #{number}", demo.actor).page.as_text()
