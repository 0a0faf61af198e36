"""The manual's example channel, taken from its page, installed and paged through."""

import re
import tomllib
from dataclasses import fields
from pathlib import Path

import pytest

from console.errors import FileProblems
from console.service.links import check_links
from console.service.paging.channel import PagingDestination, TextPage
from tests.support import center_for

MANUAL = (Path(__file__).parents[2] / "docs" / "paging-plugins.md").read_text(encoding="utf-8")


@pytest.fixture
def table_for(install):
    """Installs the example, and gives the manual's `[paging]` table with another folder in it."""
    files = dict(re.findall(r"^```\w+ (\S+)\n(.*?)^```", MANUAL, re.S | re.M))
    [(group, points)] = tomllib.loads(files["pyproject.toml"])["project"]["entry-points"].items()
    install("spool_channel", files["spool_channel.py"], group, points)
    [key] = re.findall(r'`(\w+) = "/var/spool/pages"`', MANUAL)
    return lambda folder: f"[paging]\n{key} = '{folder}'"


async def test_the_example_delivers_after_a_passing_failure(table_for, position, tmp_path):
    spool = tmp_path / "spool"
    desk = position(table_for(spool))
    check_links(desk.desk.center)
    desk.do("new STRUCT 12 Peña St box=50", "disp #1 E50-1 TK53")
    await desk.pump()
    assert "the spool folder cannot be written" in desk.link.banners()[0]
    spool.mkdir()
    await desk.pump(2)
    [page] = [file.read_text(encoding="utf-8") for file in spool.iterdir()]
    assert page == "Structure fire, 12 Peña St. Box 50. Engine 50-1, Truck 53. OPS 2. 00:00"
    assert (desk.marks("page-")[-1], desk.link.banners()) == ("page-delivered", [])


def test_check_reports_an_address_that_the_example_refuses(table_for):
    with pytest.raises(FileProblems, match=r"paging\.spool: write the folder's whole path\."):
        check_links(center_for(settings=table_for("pages")))


def test_the_manual_names_every_field():
    names = [field.name for field in fields(TextPage) + fields(PagingDestination)]
    assert [name for name in names if f"`{name}`" not in MANUAL] == []
