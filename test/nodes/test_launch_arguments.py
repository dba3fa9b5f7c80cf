"""The user's parameter file wins over ours and over defaults, and loses to a typed argument."""

from pathlib import Path

import pytest
import rclpy

from palletizer_ros.model import InputError
from palletizer_ros.nodes.launch_arguments import Given, namesakes, parameters_for

OURS = Path(__file__).parents[2] / "config" / "planner.yaml"


@pytest.fixture
def started_with(tmp_path):
    """What ROS itself reads from the merged file, after a launch's `SetParameter`."""

    def read(text, *, typed=(), outer_namespace="", **arguments):
        users = tmp_path / "users.yaml"
        users.write_text(text, encoding="utf-8")
        given = Given(params_file=str(users), namespace="line/cell")
        given.typed, given.outer_namespace = frozenset(typed), outer_namespace
        parameters = parameters_for("planner_node", given, [OURS], namesakes(arguments))
        merged = parameters.write(tmp_path / "merged.yaml")
        words = ["--ros-args", "-p", "use_sim_time:=false", "--params-file", str(merged)]
        context = rclpy.Context()
        context.init(args=words, initialize_logging=False)
        node = rclpy.create_node(
            "planner_node",
            context=context,
            enable_rosout=False,
            automatically_declare_parameters_from_overrides=True,
        )
        values = {name: each.value for name, each in node.get_parameters_by_prefix("").items()}
        node.destroy_node()
        context.shutdown()
        return values

    return read


@pytest.mark.parametrize(
    "keyed",
    [
        "/**: %s",
        "/**/planner_node: %s",
        "/line/*/planner_node: %s",
        "/line/cell/*: %s",
        "/line/cell/planner_node: %s",
        "line/cell/planner_node: %s",
        "planner_node: %s",
        "/line: {cell: {planner_node: %s}}",
        "/**: {planner_node: %s}",
    ],
)
def test_the_users_file_wins_however_it_is_keyed(started_with, keyed):
    values = started_with(keyed % "{ros__parameters: {gap: 0.03, pallet: {width: 1.0}}}")
    assert (values["gap"], values["pallet.width"], values["pallet.length"]) == (0.03, 1.0, 1.2)


@pytest.mark.parametrize("key", ["/**/arm_node", "/planner_node", "/*/planner_node", "node"])
def test_a_section_for_another_node_is_passed_over(started_with, key):
    assert started_with(f"{key}: {{ros__parameters: {{gap: 0.03}}}}")["gap"] == 0.01


def test_the_namespace_of_an_including_launch_file_counts(started_with):
    text = "/plant/line/cell/planner_node: {ros__parameters: {gap: 0.03}}"
    assert started_with(text, outer_namespace="/plant")["gap"] == 0.03


def test_an_argument_wins_only_when_it_was_typed(started_with):
    text = "/**: {ros__parameters: {preview: 5, seed: 5}}"
    values = started_with(text, typed=["seed"], preview=1, seed=1, buffer=1)
    assert (values["preview"], values["seed"], values["buffer"]) == (5, 1, 1)


def test_values_keep_their_types(started_with):
    text = "/**: {ros__parameters: {gap: &g 5e-3, other: *g, id: '007', place: Köln}}"
    texts = {"a": "y", "b": "1e3", "c": "", "d": "x: 1\ny: 2\n", "e": "/tmp/" + "long name " * 20}
    values = started_with(text, small=1e-5, flag=True, **texts)
    wanted = {"gap": 0.005, "other": 0.005, "id": "007", "place": "Köln", "small": 1e-5, **texts}
    assert {name: values[name] for name in wanted} == wanted
    assert values["flag"] is True


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("gap: 0.03", "gap must stand under a node's name and ros__parameters"),
        ("ros__parameters: {gap: 0.03}", "must stand under a node's name"),
        ("/**: {ros__parameters: [gap]}", "must hold lines of 'name: value'"),
        ("/**: {ros__parameters: {gap: 0.03}", "cannot read the parameter file"),
    ],
)
def test_a_bad_file_is_refused_with_its_cause(started_with, text, cause):
    with pytest.raises(InputError, match=cause):
        started_with(text)
