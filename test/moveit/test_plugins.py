from importlib.metadata import entry_points


def test_no_pytest_plugin_of_launch_is_loaded(pytestconfig):
    installed = [
        each for each in entry_points(group="pytest11") if each.module.startswith("launch")
    ]
    assert installed, "ros2 launch comes with launch_testing"
    assert [
        each.name for each in installed if pytestconfig.pluginmanager.has_plugin(each.name)
    ] == []
