"""The page, in a real browser with no network."""

import os
import shutil
from dataclasses import replace

import pytest
from handmade import plan_of, put, stack_of, tower
from playwright.sync_api import expect, sync_playwright

from palletizer_ros.files import write_plan
from palletizer_ros.files.report.loads import loads_on
from palletizer_ros.model import Box, Pallet, Plan, Rules, Unplaced

MARKUP = "</script><!--<img src=x onerror=window.ran=1><b>$data</b>%{x}"
BLOCK = (1200, 800, 600)
PLAN = Plan(
    pallet=Pallet(),
    rules=Rules(),
    stacks=(
        stack_of(
            put("bottom", (0, 0, 0), BLOCK, 30, max_load=90, sku="苹果"),
            put(MARKUP, (0, 0, 600), BLOCK, 20, sku=MARKUP),
        ),
        stack_of(*tower(2), put("aside", (0, 0, 0), (200, 200, 200))),
    ),
    unplaced=(Unplaced(box=Box(id="pole", length=2500, width=90, height=90), reason=MARKUP),),
)


@pytest.fixture(scope="module")
def browser():
    names = ("chromium", "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("the page tests need Chromium")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(
            executable_path=program, args=["--enable-unsafe-swiftshader"]
        )


@pytest.fixture
def show(browser, tmp_path):
    """Opens a plan's page, and fails the test if the page logs an error or asks for anything."""
    page = browser.new_page(offline=True, viewport={"width": 1100, "height": 700})
    troubles, url = [], (tmp_path / "plan.html").as_uri()
    page.on("pageerror", troubles.append)
    page.on("console", lambda entry: entry.type == "error" and troubles.append(entry.text))
    page.on("request", lambda request: request.url != url and troubles.append(request.url))
    expect.set_options(timeout=30_000)

    def show(plan):
        write_plan(plan, tmp_path / "plan.html")
        page.goto(url, timeout=120_000)  # a cold browser on a busy machine is slow
        return page

    yield show
    page.close()
    assert troubles == []


def point_at_scene(page, depth, text):
    """WebGL picks on the frame after a move, so move until the tip says `text`."""
    area = page.locator("#stack").bounding_box()
    for nudge in range(100):
        page.mouse.move(
            area["x"] + area["width"] * 0.45 + nudge % 2, area["y"] + area["height"] * depth
        )
        page.wait_for_timeout(100)
        if page.locator("#tip").is_visible() and text in page.inner_text("#tip"):
            break
    return page.inner_text("#tip")


def test_figures_slider_and_hover_in_3d(show):
    page = show(PLAN)
    expect(page.locator("#summary")).to_have_text("5 boxes on 2 pallets, 1 left over")
    for figure in ("1200 of 1800 mm", "50 kg of 1000 kg", "66.7% of the space", "600, 400, 360 mm"):
        expect(page.locator("#figures")).to_contain_text(figure)
    assert MARKUP in point_at_scene(page, 0.45, MARKUP)

    page.locator("#step").press("ArrowLeft")
    expect(page.locator("#current")).to_have_text("1 of 2: bottom at 0, 0, 0 mm")
    assert page.evaluate("Math.max(...document.getElementById('stack').data[0].z)") < 600
    tip = point_at_scene(page, 0.56, "bottom")
    assert all(fact in tip for fact in ("苹果", "30 kg", "about 20 kg", "90 kg"))
    page.locator("#step").press("Home")
    expect(page.locator("#current")).to_contain_text("the empty pallet")

    expect(page.locator("#unplaced td").last).to_have_text(MARKUP)
    expect(page.locator("#legend li").last).to_have_text(f"{MARKUP} (1)")
    assert page.evaluate("window.ran") is None
    assert page.locator("img, b").count() == 0


def test_top_views_follow_the_chosen_pallet_and_all_are_printed(show):
    page = show(replace(PLAN, stacks=(*PLAN.stacks, stack_of(put("last", (0, 0, 0), BLOCK)))))
    page.select_option("#pallet", index=1)
    titles = page.locator(".layer h3:visible")
    expect(titles).to_have_text(["Layer 1: step 1", "Layer 2: steps 2 to 3"])
    page.locator(".chosen .box").last.hover()
    expect(page.locator("#tip")).to_contain_text("aside")

    assert page.pdf().startswith(b"%PDF")
    page.emulate_media(media="print")
    expect(titles).to_have_count(5)
    expect(page.locator("#viewer")).to_be_hidden()


def test_a_plan_with_nothing_placed(show):
    page = show(replace(plan_of(unplaced=PLAN.unplaced), stacks=()))
    expect(page.locator("#summary")).to_have_text("0 boxes on 0 pallets, 1 left over")
    expect(page.locator("#unplaced")).to_contain_text("2500 × 90 × 90")


def test_loads_are_shared_by_area():
    wide, narrow = put("a", (0, 0, 0), (300, 200, 100)), put("b", (300, 0, 0), (100, 200, 97))
    lid, top = put("c", (0, 0, 100), (400, 200, 100), 6), put("d", (0, 0, 200), (90, 90, 90), 2)
    assert loads_on(stack_of(wide, narrow, lid, top), 5) == [6, 2, 2, 0]
