"""Driving times on small maps, and their fit to what runs really took."""

from random import Random

import pytest

from console.geo.features import OneWay, RoadClass
from console.geo.points import length_of
from console.geo.routing import router as router_module
from console.geo.routing.calibration import Trip, fit
from console.geo.routing.reach import reach_from
from console.geo.routing.router import Router
from console.geo.stored import route_columns
from tests.roads.maps import at, grid, map_of, road


def seconds(ground, origin, goal):
    drive = Router(ground).drive(at(*origin), at(*goal))
    return drive and round(drive.seconds)


def test_a_river_is_crossed_by_its_bridge_and_never_by_a_footbridge():
    ground = map_of(
        road((0, 0), (2000, 0)),
        road((2000, 0), (2000, 300)),
        road((2000, 300), (0, 300)),
        road((0, 0), (0, 300), road_class=RoadClass.PATH),
    )
    assert seconds(ground, (0, 0), (0, 300)) == 430
    assert seconds(ground, (500, 0), (1500, 300)) == 230
    route = Router(ground).route(at(500, 0), at(1500, 300))
    assert round(length_of(route), -1) == 2300


def test_two_points_of_one_road_are_joined_along_it():
    ground = map_of(road((0, 0), (3000, 0)))
    assert seconds(ground, (1000, 0), (1400, 0)) == seconds(ground, (1400, 0), (1000, 0)) == 40


def test_a_one_way_street_is_driven_around():
    ground = map_of(
        road((0, 0), (500, 0), one_way=OneWay.FORWARD), road((500, 0), (500, 200), (0, 200), (0, 0))
    )
    assert seconds(ground, (0, 0), (500, 0)) == 50
    assert seconds(ground, (500, 0), (0, 0)) == 90


def test_an_island_is_reached_only_from_itself_and_a_scrap_of_road_is_passed_over():
    mainland = [road((0, 0), (1000, 0)), road((1000, 0), (2000, 0))]
    ground = map_of(*mainland, road((0, 2000), (1000, 2000)), road((1400, 50), (1600, 50)))
    assert seconds(ground, (0, 0), (500, 2000)) is None
    assert seconds(ground, (0, 2000), (500, 2000)) == 50
    assert seconds(ground, (0, 0), (1500, 35)) == 155
    assert seconds(ground, (0, 0), (0, 50_000)) is None


def test_a_drive_from_beyond_the_search_is_marked_and_is_never_overstated(monkeypatch):
    dice = Random(4)
    streets = list(grid(14, options=lambda: {"speed_kmh": dice.choice([20, 40, 80])}))
    goal = at(330, 300)
    origins = [at(100 * dice.randrange(14), 100 * dice.randrange(14)) for _ in range(60)]
    whole = Router(map_of(*streets))
    truths = [whole.drive(origin, goal).seconds for origin in origins]
    for module in (route_columns, router_module):
        monkeypatch.setattr(module, "MOST_NODES_SEARCHED", 40)
    bounded = Router(map_of(*streets))
    drives = [bounded.drive(origin, goal) for origin in origins]
    assert {drive.is_exact for drive in drives} == {True, False}
    for drive, truth in zip(drives, truths, strict=True):
        assert drive.seconds == truth if drive.is_exact else 0.8 * truth <= drive.seconds <= truth


def test_what_is_beyond_reach_is_named_by_street():
    ground = map_of(
        road((0, 0), (1000, 0), name="Near Road"),
        road((1000, 0), (3000, 0), name="Long Road"),
        road((3000, 0), (3000, 1500), name="Far Road"),
    )
    reach = reach_from(Router(ground), [at(0, 0)], 150)
    beyond = [(name, round(meters, -1)) for name, meters in reach.streets_beyond]
    assert beyond == [("Far Road", 1500), ("Long Road", 1000)]


def test_a_fit_is_not_pulled_about_by_crews_who_reported_late():
    dice = Random(1)
    mapped = [dice.uniform(30, 400) for _ in range(300)]
    trips = [Trip(each, 40 + 1.3 * each + dice.gauss(0, 10)) for each in mapped]
    trips += [Trip(dice.uniform(30, 100), 3000) for _ in range(30)]
    fitted = fit(trips)
    assert fitted.start_s == pytest.approx(40, abs=8)
    assert fitted.factor == pytest.approx(1.3, abs=0.04)
