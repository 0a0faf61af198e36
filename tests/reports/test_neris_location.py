"""Each part of an address goes in its own field of the NERIS payload."""

import json

import pytest
from neris_api_client.models import DispatchPayload, TypeLocSnPrePostValue

from console.model.street import STREET_TYPES
from tests.reports.test_exports import export

OAK = {"street": "Oak", "street_postfix": "STREET"}


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        (
            "12B N Oak St apt 4 2nd floor",
            {
                **OAK,
                "number": 12,
                "number_suffix": "B",
                "complete_number": "12B",
                "street_prefix_direction": "North",
                "unit_prefix": "Apartment",
                "unit_value": "4",
                "floor": "2",
            },
        ),
        ("800 block of Oak St", OAK),
        ("40-42 Oak St", {**OAK, "number": 40, "complete_number": "40-42"}),
        (
            "Main St & Oak St",
            {
                "street": "Main",
                "street_postfix": "STREET",
                "cross_streets": [{**OAK, "cross_street_modifier": "INCIDENT_IN_INTERSECTION"}],
            },
        ),
        (
            "I-81 n mm 44.5",
            {
                "street_prefix": "INTERSTATE",
                "street": "81",
                "direction_of_travel": "NORTHBOUND",
                "distance_marker": "Mile marker 44.5",
            },
        ),
        (
            "12 1/2 Oak St",
            {**OAK, "number": 12, "number_suffix": "1/2", "complete_number": "12 1/2"},
        ),
        (
            "283 mile marker 12",
            {"street": "283", "distance_marker": "Mile marker 12"},
        ),
        ("the old quarry", {}),
    ],
)
def test_the_fields_of_a_location(office, tmp_path, typed, expected):
    office.do(f"10:00 new TREE {typed}")
    line = export(office, "neris", tmp_path).read_text()
    DispatchPayload.model_validate_json(line)
    assert json.loads(line)["location"] == {**expected, "additional_info": typed}


def test_neris_knows_every_street_type():
    known = {street_type.value for street_type in TypeLocSnPrePostValue}
    assert {street_type.upper() for street_type in STREET_TYPES.values()} <= known
