"""The routes and their guards, on a board that the test starts itself."""

import io

import openpyxl
import pytest

from tests.board.day import MARKUP, serving, written


@pytest.fixture(scope="module")
def client(tmp_path_factory):
    with serving(*written(tmp_path_factory.mktemp("board"))) as client:
        yield client


def get(client, route, **query):
    return client.get(route, params={"token": client.token, **query})


def post(client, route="/edit", **arguments):
    return client.post(route, params={"token": client.token}, **arguments)


def revision(client):
    return get(client, "/state").json()["revision"]


@pytest.mark.parametrize("route", ["/", "/state", "/visit", "/export", "/edit", "/try", "/other"])
@pytest.mark.parametrize("query", [{}, {"token": "wrong"}, {"token": "é"}])
def test_every_request_needs_the_token(client, route, query):
    for answer in (client.get(route, params=query), client.post(route, params=query)):
        assert (answer.status_code, "its token" in answer.text) == (403, True)


@pytest.mark.parametrize(
    "header", [{"Host": "board.example"}, {"Origin": "http://board.example"}, {"Origin": "null"}]
)
def test_another_host_or_origin_is_refused(client, header):
    before = revision(client)
    body = {"revision": before, "action": "pin", "visit": "A"}
    assert post(client, json=body, headers=header).status_code == 403
    assert revision(client) == before


def test_it_listens_on_loopback_and_names_stay_text(client):
    assert client.address.startswith("http://127.0.0.1:")
    page = get(client, "/")
    assert MARKUP not in page.text
    assert "default-src 'none'; script-src 'nonce-" in page.headers["content-security-policy"]


@pytest.mark.parametrize(
    ("content", "status"),
    [(b"", 400), (b"[]", 400), (b"\xff", 400), (b"[" * 60_000, 400), (b" " * 70_000, 413)],
    ids=["empty", "list", "bytes", "deep", "large"],
)
def test_a_bad_body_is_refused(client, content, status):
    assert post(client, content=content).status_code == status
    assert post(client, content=iter([content])).status_code == status  # With no stated length.


@pytest.mark.parametrize(
    ("edit", "words"),
    [
        ({}, "action must be text"),
        ({"action": "mvoe"}, "did you mean 'move'"),
        ({"action": "move", "visit": "A"}, "'door' is missing"),
        ({"action": "move", "visit": "Z", "door": "G1"}, "unknown visit 'Z'"),
        ({"action": "move", "visit": "A", "door": ["G1"]}, "door must be text"),
        ({"action": "move", "visit": "A", "door": "G9"}, "unknown door 'G9'"),
        ({"action": "move", "visit": "A", "door": "G1", "start": 1.5}, "whole number"),
        ({"action": "move", "visit": "A", "door": "G1", "start": "soon"}, "soon"),
        ({"action": "move", "visit": "A", "door": "G1", "start": 10**12}, "far outside"),
        ({"action": "swap", "visit": "A", "other": "A"}, "two different"),
        ({"action": "pin", "visit": MARKUP}, "give it one first"),
        ({"action": "delay", "visit": "A", "by": 10**9}, "far beyond"),
        ({"action": "close", "door": "G1", "start": 400, "end": 400}, "must end after"),
        ({"action": "solve", "seconds": -1}, "seconds"),
        ({"action": "undo", "path": "plan.json"}, "unknown key 'path'"),
        ({"action": "undo", "revision": "1"}, "revision must be a number"),
    ],
)
def test_a_malformed_edit_is_refused_with_its_reason(client, edit, words):
    before = revision(client)
    answer = post(client, json={"revision": before} | edit)
    assert (answer.status_code, revision(client)) == (400, before)
    assert words in answer.json()["error"]


def test_a_stale_tab_is_refused(client):
    stale = {"revision": revision(client) - 1, "action": "pin", "visit": "A"}
    assert post(client, json=stale).status_code == 409


def test_trying_changes_nothing(client):
    before = revision(client)
    answer = post(client, "/try", json={"action": "move", "visit": "B", "door": "G1"}).json()
    assert answer == {"cost": "-10", "faults": ["B starts at 06:30, but A holds G1 until 07:00"]}
    assert revision(client) == before


def test_exports_show_the_changes_since_the_work_began(client):
    post(client, json={"revision": revision(client), "action": "move", "visit": "A", "door": "G3"})
    assert get(client, "/export", format="json").json()["cost"] == 611
    assert "<span>Costs more</span><strong>80<" in get(client, "/export", format="html").text
    book = openpyxl.load_workbook(io.BytesIO(get(client, "/export", format="xlsx").content))
    (change,) = book["Changes"].iter_rows(min_row=2, values_only=True)
    assert {"A", "G1", "G3"} <= set(change)
    assert get(client, "/export", format="../day.json").status_code == 400


def test_a_port_in_use_and_a_missing_plan_are_bad_input(client, cli, tmp_path):
    source, plan = written(tmp_path)
    ran = cli("serve", source, plan, "--port", client.base_url.port, "--no-browser")
    assert (ran.status, "choose another" in ran.err) == (2, True)
    ran = cli("serve", source, tmp_path / "typo.json", "--no-browser")
    assert (ran.status, "no such file" in ran.err) == (2, True)
