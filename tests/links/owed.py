"""The pages that a desk would owe if every unit were paged at one address."""

from console.center.pagers import EVERY_UNIT
from console.service.paging.channel import PagingDestination
from console.service.paging.outbox import owed_pages
from console.service.paging.routes import TABLE_ROUTE, PagingRoute

_NOWHERE = PagingDestination(address="", token="", timeout_s=1)
_ROUTES = {TABLE_ROUTE: PagingRoute(TABLE_ROUTE, "webhook", _NOWHERE, (EVERY_UNIT,))}


def pages_owed_by(desk):
    records = desk.state.records.values()
    return [page for record in records for page in owed_pages(desk.board, record, _ROUTES)]
