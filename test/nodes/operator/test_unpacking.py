from handmade import tower
from rclpy.serialization import deserialize_message, serialize_message
from std_msgs.msg import Header

from palletizer_ros import msg
from palletizer_ros.nodes.conversions import placement_message
from palletizer_ros.nodes.operator.unpacking import unpack


def plain(value):
    if isinstance(value, list):
        return [plain(item) for item in value]
    if hasattr(value, "get_fields_and_field_types"):
        return {name: plain(getattr(value, name)) for name in value.get_fields_and_field_types()}
    if hasattr(value, "__dict__"):
        return {name: plain(field) for name, field in vars(value).items()}
    return value


def test_a_state_is_read_as_rclpy_reads_it_at_every_alignment():
    for length in range(9):
        text = "é" + "x" * length
        placements = [placement_message(each, Header(frame_id=text), 50) for each in tower(2)]
        pallet = msg.PalletState(
            pallet_id=text,
            placements=placements,
            outstanding=placements[:1],
            waiting=[msg.Box(id=text, may_tip=True)],
            warnings=[text, ""],
            number=2**40,
        )
        state = msg.CellState(
            pallets=[pallet, msg.PalletState()],
            orders=[msg.OrderState(order_id=text, status=2, placed=7)],
            alarms=[msg.Alarm(text=text, decision=9)],
            boxes_per_hour=412.5,
        )
        packed = serialize_message(state)
        unpacked = unpack(packed, msg.CellState)
        assert not isinstance(unpacked, msg.CellState)
        assert plain(unpacked) == plain(deserialize_message(packed, msg.CellState))
