import os
import shutil
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).parents[2]


def test_a_missing_compiler_gets_one_line(tmp_path):
    command = [sys.executable, ROOT / "scripts" / "prepare.py", tmp_path / "venv", "build"]
    environment = {**os.environ, "CXX": "no-such-compiler"}
    done = subprocess.run(command, env=environment, capture_output=True, text=True)
    assert done.returncode == 1
    (line,) = done.stderr.splitlines()
    assert line.startswith("Missing prerequisite: a C++ compiler")


def test_activating_for_another_ros_undoes_the_first(tmp_path):
    shutil.copytree(ROOT / "scripts", tmp_path / "scripts")
    script = (
        "set -eu; . scripts/activate; "
        "export ROS_DISTRO=jazzy AMENT_PREFIX_PATH=/jazzy:$AMENT_PREFIX_PATH; "
        '. scripts/activate; . scripts/activate; echo "$AMENT_PREFIX_PATH"'
    )
    done = subprocess.run(
        ["sh", "-c", script], cwd=tmp_path, env={"PATH": os.defpath}, capture_output=True, text=True
    )
    assert done.stdout == f"{tmp_path.resolve()}/install/jazzy:/jazzy\n"
    assert "make build" in done.stderr


def test_the_messages_import_from_the_top_of_the_checkout():
    program = "import palletizer_ros.msg, palletizer_ros.planning"
    subprocess.run([sys.executable, "-c", program], cwd=ROOT, check=True)
