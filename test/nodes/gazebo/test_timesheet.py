import numpy as np

from palletizer_ros.nodes.gazebo.grip import Phase
from palletizer_ros.nodes.gazebo.timesheet import FOR_A_PALLET, Timesheet


def test_every_second_up_to_the_last_release_is_booked_once():
    sheet, gripper = Timesheet(), np.eye(4)
    steps = [
        (0, 0.0, Phase.OPEN),
        (30, 0.0, Phase.OPEN),
        (32, 1.0, Phase.OPEN),
        (33, 1.0, Phase.GRIPPING),
        (34, 1.0, Phase.HOLDING),
        (37, 2.0, Phase.HOLDING),
        (38, 2.0, Phase.RELEASING),
        (39, 2.1, Phase.OPEN),
        (99, 2.1, Phase.OPEN),
    ]
    for time, x, phase in steps:
        gripper = gripper.copy()
        gripper[0, 3] = x
        sheet.note(time, gripper, phase, FOR_A_PALLET)
    assert sheet.seconds == {
        FOR_A_PALLET: 30,
        "moving empty": 3,
        "gripping": 1,
        "standing with a box": 1,
        "moving with a box": 3,
        "releasing": 1,
    }
