"""The operator's page in real Chromium, against the real planner and arm."""

import re
from contextlib import contextmanager
from threading import Event, Thread

import pytest
from browsing import PATIENCE, chromium
from diagnostic_msgs.msg import DiagnosticStatus
from operated_cell import SLAB, Door, new_box, on_pallets, outstanding, unique
from playwright.sync_api import expect

from palletizer_ros import msg

MARKUP = "<img src=x onerror=window.ran=1><b>"
TOKEN = "0123456789abcdef"


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def page(browser, cell):
    """Fails the test if the page has an error, runs users' text or asks another server."""
    if cell.door.state()["arm"]:  # an earlier test's, which would show as silent
        cell.door.kill()
        cell.door = Door(cell)
    context = browser.new_context(viewport={"width": 1280, "height": 800}, has_touch=True)
    context.set_default_timeout(PATIENCE)
    page, troubles, ours = context.new_page(), [], cell.door.url
    page.on("pageerror", troubles.append)
    page.on("console", lambda said: "Content Security" in said.text and troubles.append(said.text))
    page.on("request", lambda asked: asked.url.startswith(ours) or troubles.append(asked.url))
    page.goto(ours)
    expect(page.locator("#line")).to_have_text("Waiting for boxes")
    yield page
    assert (page.evaluate("window.ran"), page.locator("img").count()) == (None, 0)
    context.close()
    assert troubles == []


def tap(page, label, within="body"):
    page.locator(within).get_by_role("button", name=label).first.tap()


def agree(page, label, warned="may start moving"):
    expect(page.locator("dialog .warning")).to_contain_text(warned)
    tap(page, label, "dialog")
    expect(page.locator("dialog")).to_be_hidden()


def says(page, text):
    expect(page.locator("#line")).to_contain_text(text)


def test_a_file_becomes_full_pallets_with_their_papers(page, cell):
    page.get_by_role("link", name="New order").tap()
    rows = (
        f"sku,length,width,height,weight,quantity\n{MARKUP},1200,800,300,9,5\npole,3000,90,90,1,1"
    )
    upload = {"name": "SO-7.csv", "mimeType": "text/csv", "buffer": b"length,width\n1,2"}
    page.set_input_files("#file", upload)
    expect(page.locator("#draft .error")).to_contain_text("height")
    page.set_input_files("#file", {**upload, "buffer": rows.encode()})
    expect(page.locator("#draft h2").first).to_have_text("5 boxes on 3 pallets, 1 left out")
    expect(page.locator("#draft canvas")).to_have_count(3)
    tap(page, "Start this order")
    agree(page, "Start")
    expect(page.locator("#orders")).to_contain_text("0 of 6 placed, 5 waiting")
    expect(page.locator("#queue li").first).to_contain_text(MARKUP)
    expect(page.locator(".tag.next")).to_be_visible()

    with cell.arm(stage_time=0):
        says(page, "Change the pallet at station")
        tap(page, "is changed", "#choices")
        agree(page, "Yes, it is changed")
        expect(page.locator("#orders")).to_contain_text("5 of 6 placed, done, 1 missing")
        page.get_by_role("link", name="Finished pallets").tap()
        pallets = page.locator(".finished", has_text="Order SO-7")
        expect(pallets).to_have_count(3)
        for paper, part in (("Report", "#figures"), ("Sheet to print", "dl")):
            with page.expect_popup() as opened:
                pallets.last.get_by_role("link", name=paper).tap()
            expect(opened.value.locator(part)).to_contain_text(
                re.compile("SO-7.*Gross weight43 kg")
            )


def test_a_stop_with_a_box_in_hand_is_a_question(page, cell):
    door, box = cell.door, new_box(unique(MARKUP))
    door.do("POST", "boxes", box)
    with cell.arm(stage_time=0.7):
        door.state(lambda state: state["arm"] and state["arm"]["stage"] in ("lift", "carry"))
        refused = door.ask("POST", "/api/boxes/remove", {"id": box["id"], "withdraw": True})
        door.do("POST", "arm/halt", {"box_id": box["id"]})
        assert refused.json["cause"] == "arm_working"
        says(page, f"Where is box {box['id']}?")
        answers = ["On its place", "Back on the conveyor", "Taken away"]
        expect(page.locator("#choices button")).to_have_text(answers)
        stop = door.state()["alarms"][0]["key"]
        other = door.ask("POST", "/api/arm/recover", {"alarm": "other", "outcome": "lost"})
        assert other.json["cause"] == "other_stop"

        tap(page, "On its place")
        tap(page, "Cancel", "dialog")
        assert door.state()["arm"]["stopped"]
        tap(page, "On its place")
        agree(page, "Open the gripper", warned="The gripper will open")
        says(page, "Waiting for boxes")
        door.do("POST", "arm/recover", {"alarm": stop, "outcome": "placed"})
        assert on_pallets(door.state(on_pallets)) == [box["id"]]
    says(page, "The arm's program does not answer")


@contextmanager
def repeating(node, topic, status):
    """Publishes the status as it is at the time, while the test waits for the page."""
    publisher, done = node.create_publisher(DiagnosticStatus, topic, 10), Event()

    def repeat():
        while not done.wait(0.1):
            publisher.publish(status)

    thread = Thread(target=repeat)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def test_a_safety_stop_is_explained_and_the_arm_waits_to_be_started(page, cell):
    door, box, robot = cell.door, new_box(), DiagnosticStatus()
    door.do("POST", "boxes", box)
    with repeating(cell.node, "robot", robot), cell.arm(stage_time=0.5, safety_topic="robot"):
        door.state(lambda state: state["arm"] and state["arm"]["stage"] in ("lift", "carry"))
        robot.message, robot.level = "the robot is in a protective stop", DiagnosticStatus.ERROR
        says(page, f"safety stop. Where is box {box['id']}?")
        expect(page.locator("#advice")).to_contain_text("Stopped with a box in hand")
        tap(page, "On its place")
        agree(page, "Open the gripper", warned="The gripper will open")
        expect(page.locator("#advice")).to_contain_text("end the stop at the robot's own panel")
        expect(page.locator("#advice")).to_contain_text("in a protective stop")
        tap(page, "Start the arm again")
        tap(page, "Start the arm", "dialog")
        expect(page.locator("dialog")).to_contain_text("the stop at the robot first")
        robot.level = DiagnosticStatus.OK
        tap(page, "Close", "dialog")
        page.wait_for_timeout(500)
        tap(page, "Start the arm again")
        agree(page, "Start the arm")
        says(page, "Waiting for boxes")
        assert on_pallets(door.state()) == [box["id"]]


def test_pausing_finishing_and_removing_on_a_phone(page, cell):
    page.set_viewport_size({"width": 360, "height": 740})
    door, placed, wrong, waiting = cell.door, new_box(size=SLAB), new_box(), new_box("w" * 100)
    cell.stack(placed, wrong)
    expect(page.locator("#pausing")).to_contain_text("not a safety stop")
    tap(page, "Pause after this box")
    says(page, "Paused")
    door.do("POST", "boxes", waiting)

    tap(page, "Remove a box")
    page.get_by_role("searchbox").fill(wrong["id"])
    tap(page, wrong["id"], "dialog")
    agree(page, "Yes, remove it")
    state = door.state(lambda state: on_pallets(state) == [placed["id"]])
    assert outstanding(state) is None
    page.get_by_role("button", name="Finish pallet", disabled=False).tap()
    tap(page, "Finish it", "dialog")
    expect(page.locator(".tag.full")).to_be_visible()
    tap(page, "Resume")
    agree(page, "Resume")
    says(page, f"Stacking box {waiting['id']}")

    sizes = [each.bounding_box() for each in page.locator("button:visible, nav a").all()]
    assert min(min(size["width"], size["height"]) for size in sizes) >= 60
    assert page.evaluate("document.documentElement.scrollWidth") == 360

    tap(page, "Remove a box")
    tap(page, waiting["id"], "dialog")
    tap(page, "Yes, remove it", "dialog")
    agree(page, "It stands still", warned="may hit something")
    expect(page.locator("#queue")).to_have_text("No box waits")

    codes = [getattr(msg.Alarm, name) for name in dir(msg.Alarm) if name.isupper()]
    known = page.evaluate("Object.keys(SITUATIONS)")
    assert {code for code in codes if isinstance(code, str)} == set(known) - {"arm_silent"}


def test_a_box_that_has_no_station_is_a_question(page, cell):
    first, second = (new_box(order_id=unique("o")) for _ in range(2))
    cell.door.do("PUT", "stations/1/service", {"in_service": False})
    cell.stack(first)
    cell.door.do("POST", "boxes", second)
    says(page, f"Box {second['id']} is of another order")
    expect(page.locator("#choices")).to_contain_text(f"Close order {first['order_id']}")
    tap(page, "Use station 1 again")
    agree(page, "Use it")
    says(page, f"Stacking box {second['id']} at station 1")


def test_a_killed_planner_or_server_shows_and_the_page_comes_back(page, cell):
    box = new_box()
    cell.door.do("POST", "boxes", box)
    says(page, f"Stacking box {box['id']}")
    cell.process.kill()
    says(page, "The planner has stopped")
    expect(page.locator("#advice")).to_contain_text("This picture is old")
    expect(page.locator("#view-cell")).to_have_attribute("inert", "")
    cell.start_planner()
    says(page, f"Stacking box {box['id']}")

    cell.door.kill()
    says(page, "No connection to the cell")
    locked = Door(cell, port=cell.door.port, token=TOKEN)
    tap(page, "Enter the key")
    page.get_by_label("Ask whoever").fill(TOKEN)
    tap(page, "Connect", "dialog")
    says(page, f"Stacking box {box['id']}")
    tap(page, "Pause after this box")
    says(page, f"Pausing after box {box['id']}")
    locked.kill()
