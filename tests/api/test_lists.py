"""Every list page and API list has a fixed number of queries, and every list page exports."""

import csv
import io

import pytest
from django.core.paginator import Paginator
from django.db import connection
from django.test.utils import CaptureQueriesContext
from django_tables2.rows import BoundRows

from tests.api.lists import ENDPOINTS, PAGES, VIEWS, filled_list


def queries(browser, url, copies):
    """Those of a page that shows each of its rows so many times, apart from the ones that fetch the rows."""
    make_page, fetching = Paginator._get_page, []

    def with_copies(paginator, rows, *rest):
        before, data = len(connection.queries), rows.data if isinstance(rows, BoundRows) else rows
        copied = [row for _ in range(copies) for row in (data.all() if hasattr(data, "all") else data)]
        fetching.append(len(connection.queries) - before)
        return make_page(paginator, BoundRows(copied, rows.table) if isinstance(rows, BoundRows) else copied, *rest)

    with pytest.MonkeyPatch.context() as patch, CaptureQueriesContext(connection) as captured:
        patch.setattr(Paginator, "_get_page", with_copies)
        assert browser.get(url).status_code == 200
    assert fetching
    return len(captured) - sum(fetching)


@pytest.mark.parametrize("name", ENDPOINTS)
def test_an_api_list_asks_nothing_for_each_row(name, request):
    url, browser = filled_list(name, request.getfixturevalue)
    assert queries(browser, url, 3) == queries(browser, url, 1)


@pytest.mark.parametrize("name", PAGES)
def test_a_list_page_asks_nothing_for_each_row_and_exports_its_rows(name, request):
    url, browser = filled_list(name, request.getfixturevalue)
    assert queries(browser, url, 3) == queries(browser, url, 1)
    page = browser.get(url)
    header, *rows = csv.reader(io.StringIO(browser.get(url, {"export": "csv"}).getvalue().decode("utf-8-sig")))
    assert "?export=xlsx" in page.text
    assert len(rows) == page.context["table"].paginator.count
    assert all(header)
    assert all(any(row) for row in rows)


def test_a_query_for_each_row_is_noticed(request, monkeypatch):
    url, browser = filled_list("customers:instruments", request.getfixturevalue)
    monkeypatch.setattr(VIEWS["customers:instruments"].view_class, "select_related", ["model"])
    assert queries(browser, url, 3) == queries(browser, url, 1) + 2
