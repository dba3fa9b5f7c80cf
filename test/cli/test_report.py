from pathlib import Path

from handmade import plan_of, put, tower

from palletizer_ros.files import write_plan


def test_the_page_is_written_beside_the_plan(palletize):
    write_plan(plan_of(*tower(2)), "plan.json")
    run = palletize("report plan.json")
    assert (run.status, run.err) == (0, "")
    assert '"id": "t1"' in Path("plan.html").read_text(encoding="utf-8")


def test_a_broken_plan_is_drawn_with_a_warning(palletize):
    write_plan(plan_of(put("a", (0, 0, 50), (400, 300, 200))), "plan.json")
    run = palletize("report plan.json --output list.csv")
    assert run.status == 0
    assert "1 broken rule" in run.err
