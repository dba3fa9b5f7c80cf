import pytest

from palletizer_ros.cell.picking import SafetyLatch


@pytest.fixture
def latch():
    latch = SafetyLatch()
    for obstacle in ("protective stop", "program stopped", ""):
        latch.report(obstacle)
    return latch


def test_the_first_cause_lasts_until_a_reset(latch):
    assert (latch.cause, latch.obstacle) == ("protective stop", "")
    with latch.resetting():
        pass
    assert latch.cause == ""


def test_a_recovery_that_fails_resets_nothing(latch):
    with pytest.raises(OSError), latch.resetting():
        raise OSError
    assert latch.cause


@pytest.mark.parametrize(("before", "during"), [(["stop"], [""]), ([], ["stop", ""])])
def test_a_robot_that_was_not_free_all_through_a_recovery_stays_stopped(latch, before, during):
    for obstacle in before:
        latch.report(obstacle)
    with latch.resetting():
        for obstacle in during:
            latch.report(obstacle)
    assert latch.cause
