import math
from pathlib import Path

import pytest
from ros_client import box

from palletizer_ros.cell.policy import Policy
from palletizer_ros.model import Arm, Options, Pallet, Rules, settings_of
from palletizer_ros.nodes.feeder import Feed
from palletizer_ros.nodes.parameters import Storage, in_si
from palletizer_ros.nodes.planner.settings import Foresight, Reporting

PLANNER = (Pallet, Rules, Options, Arm, Policy, Reporting, Foresight, Storage)


def test_parameters_are_described_checked_and_changed_only_where_safe(client):
    client.start(gap=0, **{"pallet.length": 1, "pallet.width": 0.3009, "pallet.height": 0.2})
    assert (client.state().size.x, client.state().size.y) == (1.0, 0.3)
    names = client.call("planner_node/list_parameters").result.names
    described = client.call("planner_node/describe_parameters", names=names).descriptors
    by_name = dict(zip(names, described, strict=True))
    for entry in (entry for group in PLANNER for entry in settings_of(group)):
        descriptor = by_name[entry.name]
        assert descriptor.description
        ranged = bool(descriptor.floating_point_range or descriptor.integer_range)
        assert ranged == (entry.kind in (int, float))
    assert by_name["gap"].floating_point_range[0].to_value == 1.0  # metres

    for name, value in [
        ("pallet.length", 1.2),
        ("min_support", 0.1),
        ("auto_confirm", True),
        ("journal_dir", "elsewhere"),
        ("effort", -1.0),
        ("effort", math.nan),
        ("effort", "much"),
        ("effort", None),
        ("algorithm", "magic"),
        ("weights", "no-such-file.json"),
    ]:
        result = client.set(name, value)
        assert not result.successful and result.reason, name

    client.stack(box("a", 0.7))
    client.publish(box("b", 0.7), box("c", 0.25))
    client.state(lambda state: state.full and len(state.waiting) == 2)
    assert client.set("buffer", 2).successful
    assert client.state(lambda state: state.outstanding).outstanding[0].box.id == "c"
    assert client.set("auto_change_pallet", True).successful
    assert client.confirm("c").success
    assert client.state(lambda state: state.pallet_id == "pallet-2")


@pytest.mark.parametrize(
    ("parameters", "cause"),
    [
        ({"pallet.length": 1200}, "pallet.length must be from 0.001 to 100 m, not 1200"),
        ({"tipping": True, "gripper_length": 0.3, "gripper_width": 0.2}, "cannot tip"),
        ({"open_pallets": 2, "station_1.pallet_frame": "pallet"}, "its own pallet_frame"),
    ],
)
def test_bad_parameters_stop_the_node_with_one_line(client, parameters, cause):
    process = client.spawn("planner_node", **parameters)
    assert process.wait(30) == 2
    (line,) = process.log.read_text().splitlines()
    assert cause in line


def test_the_manual_has_the_row_of_each_of_the_nodes_own_parameters():
    manual = (Path(__file__).parents[3] / "docs" / "ros.md").read_text()
    for entry in (
        in_si(e)
        for group in (Policy, Reporting, Foresight, Storage, Feed)
        for e in settings_of(group)
    ):
        default = f"{entry.default:g} {entry.unit}" if entry.kind is float else entry.default
        default = str(default).lower().strip() or "empty"
        assert f"| `{entry.name}` | {default} | {entry.help} |" in manual
