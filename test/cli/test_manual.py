import re
import runpy
from pathlib import Path

from palletizer_ros.files import read_order
from palletizer_ros.files.columns import read_heading

ROOT = Path(__file__).parents[2]


def page(name):
    return (ROOT / "docs" / name).read_text(encoding="utf-8")


def test_the_settings_page_is_current():
    made = runpy.run_path(str(ROOT / "scripts" / "settings_page.py"))["page"]()
    assert page("settings.md") == made, "run: python scripts/settings_page.py > docs/settings.md"


def test_the_column_names_on_the_orders_page_are_understood():
    section = page("orders.md").split("## Columns")[1].split("\n## ")[0]
    rows = [line.split("|") for line in section.splitlines() if line.startswith("| `")]
    assert len(rows) > 8
    for _, name, _, synonyms, _ in rows:
        fields = {read_heading(word).field for word in re.findall("`(.+?)`", name + synonyms)}
        assert len(fields) == 1, name


def test_the_sample_orders_on_the_orders_page_are_one_order(tmp_path):
    samples = re.findall(r"```(?:csv|json)\n(.*?)```", page("orders.md"), re.DOTALL)
    orders = set()
    for sample in samples:
        (tmp_path / "order.txt").write_text(sample, encoding="utf-8")
        orders.add(read_order(tmp_path / "order.txt"))
    assert len(samples) == 3
    assert len(orders) == 1
