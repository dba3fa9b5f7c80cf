import pytest

from palletizer_ros.model import InputError
from palletizer_ros.nodes.gazebo.versions import modules_in


def folders(root, *listings):
    for number, names in enumerate(listings):
        for name in names.split():
            (root / str(number) / name).mkdir(parents=True)
    return sorted(root.iterdir())


@pytest.mark.parametrize(
    ("listings", "transport", "msgs"),
    [
        (["msgs10 transport13 math7"], "transport13", "msgs10"),
        (["msgs11", "transport14"], "transport14", "msgs11"),
        (["msgs transport"], "transport", "msgs"),
        (["msgs10 msgs11 transport13 transport14"], "transport14", "msgs11"),
        (["msgs10 transport13 transport14"], "transport13", "msgs10"),
        (["transport13", "msgs10", "msgs11 transport14"], "transport13", "msgs10"),
    ],
)
def test_a_matching_pair_is_chosen(tmp_path, listings, transport, msgs):
    assert modules_in(folders(tmp_path, *listings)) == (f"gz.{transport}", f"gz.{msgs}")


@pytest.mark.parametrize("listings", [[], ["msgs10"], ["msgs10 transport14"]])
def test_without_a_pair_the_packages_are_named(tmp_path, listings):
    with pytest.raises(InputError, match="gz_transport_vendor"):
        modules_in(folders(tmp_path, *listings))
