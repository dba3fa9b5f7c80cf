from pathlib import Path

from palletizer_ros.model import settings_of
from palletizer_ros.nodes.arm.outlook import CycleSettings
from palletizer_ros.nodes.arm.settings import MoveItSettings, NodeSettings
from palletizer_ros.nodes.parameters import in_si
from palletizer_ros.nodes.universal_robots.settings import AdapterSettings


def rows(group):
    for entry in map(in_si, settings_of(group)):
        shown = f"{entry.default:g} {entry.unit}" if entry.kind is float else str(entry.default)
        default = shown.strip().replace("True", "true").replace("False", "false") or "empty"
        yield f"| `{entry.name}` | {default} | {entry.help} |"


def test_the_manual_has_the_row_of_each_parameter():
    manual = (Path(__file__).parents[3] / "docs" / "arm.md").read_text()
    assert [row for row in [*rows(NodeSettings), *rows(MoveItSettings)] if row not in manual] == []


def test_so_has_the_page_on_universal_robots():
    page = (Path(__file__).parents[3] / "docs" / "universal-robots.md").read_text()
    assert [row for row in rows(AdapterSettings) if row not in page] == []


def test_the_page_on_the_cycle_has_the_rows_of_its_parameters():
    page = (Path(__file__).parents[3] / "docs" / "cycle.md").read_text()
    assert [row for row in rows(CycleSettings) if row not in page] == []
