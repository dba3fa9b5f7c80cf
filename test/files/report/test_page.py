"""The page, in a real browser with no network."""

from dataclasses import replace
from datetime import datetime, timezone

import pytest
from browsing import PATIENCE, chromium
from handmade import plan_of, put, stack_of, tower
from playwright.sync_api import expect

from palletizer_ros.files.report import to_page, to_sheet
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
CASE = (400, 300, 200)
RANKED = {"stack_class": 3, "stop": 0, "upright_edges": "lh"}
SHIPPED = replace(
    stack_of(
        put("soft", (-25, -30, 0), CASE, 2, sku="tissue", order_id="SO-7", **RANKED),
        put("hard", (0, 0, 200), CASE, 20, sku="cans", order_id="SO-7"),
        put("edge", (810, 0, 0), CASE, 20, sku="cans", order_id="SO-7"),
    ),
    id=f"P-{MARKUP}",
    station=1,
    finished=datetime(2026, 3, 1, 8, 30, tzinfo=timezone.utc),
)


@pytest.fixture(scope="module")
def browser():
    with chromium() as browser:
        yield browser


@pytest.fixture
def show(browser, tmp_path):
    """Opens a plan's page, and fails the test if the page logs an error or asks for anything."""
    page = browser.new_page(offline=True, timezone_id="Europe/Berlin")
    troubles, url = [], (tmp_path / "plan.html").as_uri()
    page.on("pageerror", troubles.append)
    page.on("console", lambda entry: entry.type == "error" and troubles.append(entry.text))
    page.on("request", lambda request: request.url != url and troubles.append(request.url))

    def show(plan, writer=to_page):
        (tmp_path / "plan.html").write_text(writer(plan), encoding="utf-8")
        page.goto(url, timeout=PATIENCE)
        return page

    yield show
    page.close()
    assert troubles == []


def point_at(page, point):
    """Moves the pointer to a point of the stack, in mm, and returns what the tip says."""
    x, y = page.evaluate("(point) => view.camera.project(point)", point)
    page.locator("#stack").hover(position={"x": x, "y": y})
    return page.inner_text("#tip") if page.is_visible("#tip") else None


def test_figures_slider_and_hover_in_3d(show):
    page = show(PLAN)
    expect(page.locator("#summary")).to_have_text("5 boxes on 2 pallets, 1 left over")
    for figure in ("1200 of 1800 mm", "50 kg of 1000 kg", "66.7% of the space", "600, 400, 360 mm"):
        expect(page.locator("#figures")).to_contain_text(figure)
    assert MARKUP in point_at(page, (600, 0, 900))

    page.locator("#step").press("ArrowLeft")
    expect(page.locator("#current")).to_have_text("1 of 2: bottom at 0, 0, 0 mm")
    assert point_at(page, (600, 0, 1190)) is None
    tip = point_at(page, (600, 0, 300))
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


def test_the_overview_names_every_pallet_and_chooses_one(show):
    page = show(replace(PLAN, stacks=(PLAN.stacks[0], SHIPPED)))
    first, second = page.locator("#overview .card").all()
    expect(first).to_contain_text("Pallet 1 of 2")
    expect(first).to_contain_text("Gross weight75 kg")
    for fact in (f"P-{MARKUP}", "OrderSO-7", "Station1", "2026-03-01 09:30", "Gross weight67 kg"):
        expect(second).to_contain_text(fact)
    second.click()
    expect(page.locator("#figures")).to_contain_text("OrderSO-7")
    assert page.locator("img, b").count() == 0


def test_the_warehouses_rules_and_overhang_are_shown(show):
    page = show(replace(PLAN, stacks=(SHIPPED,)))
    expect(page.locator("#figures")).to_contain_text("2 boxes, by up to 30 mm")
    tip = " ".join(point_at(page, (-20, -30, 100)).split())
    for fact in ("Stack class 3", "Stop 0", "May point up length or height", "30 mm past the deck"):
        assert fact in tip
    headings = page.locator(".layer th").all_inner_texts()
    assert headings[6:9] == ["Class", "Stop", "May point up"]
    burden = page.locator(".burdens tbody td")
    expect(burden).to_have_text(["1", "soft", "tissue", "2 kg", "20 kg", "10.0"])
    picture, box = (page.locator(part).first.bounding_box() for part in (".layer svg", ".box"))
    deck = page.locator(".deck").first.bounding_box()
    assert picture["x"] < box["x"] < deck["x"]


def test_the_colonys_rounds_are_plotted_where_there_are_any(show):
    searched = replace(PLAN.stacks[0], rounds=(0.5, 0.6, 0.6, 0.7))
    page = show(replace(PLAN, stacks=(searched, PLAN.stacks[1])))
    expect(page.locator("#rounds")).to_contain_text("from 50.0% to 70.0%, in 4 rounds")
    heights = page.get_attribute("#rounds polyline", "points").split()[1::4]
    assert list(map(float, heights)) == pytest.approx([110, 60, 60, 10])
    page.select_option("#pallet", index=1)
    expect(page.locator("#rounds")).to_be_empty()


def test_what_is_painted_last_is_nearest_from_every_side(show):
    """From some sides, each of these three hides a part of the next."""
    ring = stack_of(
        put("x", (0, 200, 0), (600, 200, 200)),
        put("y", (0, 0, 200), (200, 600, 200)),
        put("z", (200, 0, 0), (200, 200, 600)),
        *(put(f"r{n}", (650 + n % 3 * 110, n * 80, 0), (190, 80, 90 + 70 * n)) for n in range(9)),
    )
    page = show(replace(PLAN, stacks=(ring,)))
    wrong, seen = page.evaluate(
        """() => {
          const { camera, scene } = view;
          const nearest = ([x, y]) => {  // by marching along the line of sight
            const { origin, scale } = camera;
            const [u, v] = [x - origin[0], origin[1] - y].map((px) => px / scale);
            for (let t = 1200; t > -1200; t -= 0.25) {
              const at = camera.centre.map((c, a) =>
                c + u * camera.right[a] + v * camera.up[a] + t * camera.eye[a]);
              const box = scene.boxes.find((box) =>
                at.every((n, a) => n > box.at[a] && n < box.at[a] + box.laid[a]));
              if (box) return box;
            }
          };
          let [wrong, seen] = [0, 0];
          for (let side = 0; side < 8; side++) {
            camera.turn(Math.PI / 4, 0);
            view.paint();
            for (const box of scene.boxes) for (const share of [0.13, 0.47, 0.89]) {
              const point = camera.project(box.at.map((n, a) => n + share * box.laid[a]));
              seen += 1;
              wrong += view.boxAt({ offsetX: point[0], offsetY: point[1] }) !== nearest(point);
            }
          }
          return [wrong, seen];
        }"""
    )
    assert (wrong, seen) == (0, 288)


def test_the_sheet_lists_the_contents_on_one_page(show):
    page = show(replace(PLAN, stacks=(SHIPPED,)), to_sheet)
    expect(page.locator("h1")).to_have_text(f"P-{MARKUP}")
    for fact in ("OrderSO-7", "2026-03-01 09:30", "Gross weight67 kg", "Net weight42 kg"):
        expect(page.locator("dl")).to_contain_text(fact)
    rows = [row.split("\t") for row in page.locator("tbody tr").all_inner_texts()]
    assert rows == [
        ["tissue", "400 × 300 × 200", "1", "2 kg", "0"],
        ["cans", "400 × 300 × 200", "2", "40 kg", ""],
    ]
    assert b"/Count 1\n" in page.pdf(format="A4")


def test_a_plan_with_nothing_placed(show):
    page = show(replace(plan_of(unplaced=PLAN.unplaced), stacks=()))
    expect(page.locator("#summary")).to_have_text("0 boxes on 0 pallets, 1 left over")
    expect(page.locator("#unplaced")).to_contain_text("2500 × 90 × 90")


def test_loads_are_shared_by_area():
    wide, narrow = put("a", (0, 0, 0), (300, 200, 100)), put("b", (300, 0, 0), (100, 200, 97))
    lid, top = put("c", (0, 0, 100), (400, 200, 100), 6), put("d", (0, 0, 200), (90, 90, 90), 2)
    assert loads_on(stack_of(wide, narrow, lid, top), 5) == [6, 2, 2, 0]
