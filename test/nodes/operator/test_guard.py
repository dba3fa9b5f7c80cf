"""Who is let in, how much they may send, and what is logged. Every request goes to loopback."""

from pathlib import Path

import pytest
from operated_cell import Door, new_box
from ros_client import PATIENCE

from palletizer_ros.model import InputError, settings_of
from palletizer_ros.nodes.operator.settings import Access

TOKEN = "0123456789abcdef"
PAUSE = ("PUT", "/api/paused", {"paused": True})


@pytest.mark.parametrize(
    ("headers", "cause"),
    [
        ({"Origin": "http://other.invalid"}, "foreign_origin"),
        ({"Origin": "http://127.0.0.1:1"}, "foreign_origin"),
        ({"Origin": "null"}, "foreign_origin"),
        ({"Host": "other.invalid", "Origin": "http://other.invalid"}, "foreign_host"),
        ({"Host": "localhost.other.invalid"}, "foreign_host"),
        ({"Host": "["}, "foreign_host"),
    ],
)
def test_a_foreign_page_can_neither_write_nor_read(door, headers, cause):
    for request in (("POST", "/api/boxes", new_box()), ("GET", "/api/state", None)):
        answer = door.ask(*request, headers)
        assert (answer.status, answer.json["cause"]) == (403, cause)


def test_our_own_page_may_come_through_a_tunnel(door):
    headers = {"Host": "localhost:9000", "Origin": "http://localhost:9000"}
    assert door.ask("GET", "/api/state", None, headers).status == 200


@pytest.mark.parametrize(
    ("body", "headers", "status"),
    [
        ("{", {}, 400),
        (b"\xff", {}, 400),
        ("[" * 30_000, {}, 400),
        ("[]", {}, 422),
        ("", {}, 422),
        ("{}", {"Content-Type": "text/plain"}, 415),
        (" " * 3_000_000, {}, 413),
        ((b" " * 10_000,) * 7, {}, 413),  # in chunks, with no length given
    ],
    ids=lambda value: repr(value)[:12],
)
def test_a_bad_body_is_refused(door, body, headers, status):
    answer = door.ask("POST", "/api/boxes", body, headers)
    assert (answer.status, set(answer.json)) == (status, {"cause", "detail"})


def test_too_large_an_upload_is_refused_before_it_is_sent(door):
    answer = door.ask("POST", "/api/order-files", None, {"Content-Length": "5000001"})
    assert (answer.status, answer.json["detail"]) == (413, "the limit here is 5,000,000 bytes")


def test_each_action_and_refusal_is_one_line_of_the_log(door):
    known = len(door.log())
    door.do("PUT", "paused", '{\n"paused": false}')
    door.ask("POST", "/api/stations/5/finish", {"pallet_number": 1})
    door.ask(*PAUSE, {"Origin": "null"})
    lines = [line.partition("]: ")[2] for line in door.log()[known:].splitlines()]
    assert lines[:2] == [
        '127.0.0.1 PUT /api/paused { "paused": false}',
        '127.0.0.1 POST /api/stations/5/finish {"pallet_number": 1}',
    ]
    assert lines[2].startswith("127.0.0.1 POST /api/stations/5/finish -> 409")
    assert lines[3].startswith("127.0.0.1 PUT /api/paused -> 403")


def test_with_a_token_only_the_page_and_the_description_are_public(shared_cell):
    door = Door(shared_cell, token=TOKEN, allowed_hosts="Cell-1.invalid")
    assert [door.ask("GET", path).status for path in ("/", "/openapi.json")] == [200, 200]
    for headers in ({}, {"Authorization": "Bearer é"}, {"Cookie": "palletizer_token=no"}):
        assert door.ask(*PAUSE, headers).status == 401
        assert door.ask("GET", "/api/events", None, headers).status == 401
    headers = {"Authorization": f"Bearer {TOKEN}", "Host": "cell-1.invalid"}
    assert door.ask("GET", "/api/state", None, headers).status == 200
    assert TOKEN not in door.log()
    with door.connect() as watcher:
        watcher.request("GET", "/api/events", headers=headers)
        watcher.getresponse()
        door.process.terminate()
        assert door.process.wait(PATIENCE) == 0
    assert "Traceback" not in door.process.log.read_text()


def test_a_busy_port_is_named(shared_cell):
    port = shared_cell.door.port
    second = shared_cell.spawn("operator_node", port=port)
    assert second.wait(PATIENCE) == 2
    assert second.log.read_text().startswith(f"operator_node: port {port} of 127.0.0.1 is in use")


@pytest.mark.parametrize(
    "settings",
    [{"host": "0.0.0.0"}, {"host": "::"}, {"host": ""}, {"host": "cell"}, {"allowed_hosts": "a"}],
)
def test_no_other_machine_is_let_in_without_a_token(settings):
    with pytest.raises(InputError, match="needs a token"):
        Access(**settings)
    with pytest.raises(InputError, match="token must be 16"):
        Access(**settings, token="short")
    assert Access(**settings, token=TOKEN).token == TOKEN


def test_the_manual_has_the_row_of_each_parameter():
    manual = (Path(__file__).parents[3] / "docs" / "operator.md").read_text()
    for entry in settings_of(Access):
        assert f"| `{entry.name}` | {entry.default or 'empty'} | {entry.help} |" in manual
