"""The README's command, with nothing changed but its namespace."""

from palletizer_ros.files import read_order
from palletizer_ros.nodes.launching import SHARE


def test_the_shipped_cell_stacks_its_whole_order_through_a_pallet_change(cell, monkeypatch):
    for name in ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"):
        monkeypatch.delenv(name, raising=False)
    boxes = len(read_order(SHARE / "examples" / "mixed.csv").boxes)
    cell.launch("cell.launch.py")
    states = cell.heard("pallet_state")

    for placed in range(1, boxes + 1):
        status = cell.arm(lambda now, placed=placed: now["error"] or int(now["placed"]) >= placed)
        assert not status["error"], status["message"]
    cell.state(lambda state: not state.waiting and not state.outstanding)

    pallets = {state.pallet_id: len(state.placements) for state in states}
    assert len(pallets) > 1
    assert sum(pallets.values()) == boxes
    assert (status["returned"], status["lost"]) == ("0", "0")
    output = cell.shut_down()
    assert "there is no display, so the cell runs as with rviz:=false" in output
    assert "placed at retreat" not in output
    assert "Traceback" not in output
