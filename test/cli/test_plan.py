import json
import os
import pty
import subprocess
import sys
from pathlib import Path

import pytest

from palletizer_ros.checking import check_plan
from palletizer_ros.files import read_plan
from palletizer_ros.model import Arm, Pallet, Rules

EXAMPLE = Path(__file__).parents[2] / "examples" / "mixed.csv"
ORDER = "id,length,width,height,weight,quantity\na,400,300,200,5,4\nb,300,200,200,2,3\n"
PALLETIZE = [sys.executable, "-m", "palletizer_ros.cli"]


@pytest.fixture(autouse=True)
def order(tmp_path):
    (tmp_path / "order.csv").write_text(ORDER)


def test_the_example_is_planned_and_saved_in_every_format(palletize):
    Path("mixed.csv").write_bytes(EXAMPLE.read_bytes())
    run = palletize("plan mixed.csv --effort 0 --output p.json --output p.csv --output p.html")
    assert (run.status, run.err) == (0, "")
    assert "mixed: 60 boxes on " in run.out
    plan = read_plan("p.json")
    assert check_plan(plan) == []
    assert f"{plan.stacks[0].fill:.1%}" in run.out
    assert palletize("check p.csv").status == 0
    assert Path("p.html").stat().st_size > 0


def test_flags_reach_the_plan(palletize):
    flags = "--pallet gma --max-weight 500 --pallet-weight 30 --gap 10 --tipping --min-support 0.8"
    run = palletize(f"plan order.csv {flags} --start-corner max-x-max-y --effort 0 --output p.json")
    plan = read_plan("p.json")
    assert run.status == 0
    assert plan.pallet == Pallet(length=1219, width=1016, max_weight=500, weight=30)
    assert plan.rules == Rules(gap=10, tipping=True, min_support=0.8)
    assert plan.arm == Arm(start_corner="max-x-max-y")


def test_a_box_left_over_gives_status_1_and_its_reason(palletize):
    Path("order.csv").write_text(ORDER + "pole,2500,100,100,3,1\n")
    run = palletize("plan order.csv --effort 0 --output p.json")
    [left] = json.loads(Path("p.json").read_text())["unplaced"]
    assert run.status == 1
    assert f"pole: {left['reason']}" in run.out


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("nothing.csv", "nothing.csv: cannot be read"),
        ("order.csv --pallet 12x8", "pallet must be LxWxH"),
        ("order.csv --min-support 70", "min_support must be from 0 to 1"),
        ("order.csv --effort nan", "effort must be a finite number"),
        ("order.csv --gap wide", "invalid int value"),
        ("order.csv --jobs 0", "--jobs must be 1 or more"),
        ("order.csv --encoding klingon", "'klingon' is not known"),
        ("order.csv --weights nothing.json", "nothing.json"),
        ("order.csv --output p.pdf", "must end in one of"),
        ("order.csv --output no/p.json", "there is no folder no"),
        ("order.csv --output ./order.csv", "is also an input"),
    ],
)
def test_bad_input_gives_status_2_and_touches_nothing(palletize, words, cause):
    run = palletize(f"plan {words}")
    assert (run.status, run.out) == (2, "")
    assert cause in run.err
    assert os.listdir() == ["order.csv"]
    assert Path("order.csv").read_text() == ORDER


def test_a_terminal_shows_a_progress_bar(tmp_path):
    ours, theirs = pty.openpty()
    command = [*PALLETIZE, "plan", tmp_path / "order.csv", "--effort", "0"]
    subprocess.run(command, stderr=theirs, env={**os.environ, "TERM": "xterm"}, check=True)
    assert b"Planning" in os.read(ours, 4096)
    os.close(ours)
    os.close(theirs)


@pytest.mark.parametrize("words", ["--help", "plan --help", "check --help", "report --help"])
def test_help_loads_nothing_heavy(words):
    command = [sys.executable, "-X", "importtime", *PALLETIZE[1:], *words.split()]
    run = subprocess.run(command, capture_output=True, text=True, check=True)
    loaded = {line.split("|")[-1].strip() for line in run.stderr.splitlines()}
    assert "argparse" in loaded
    assert not loaded & {"numpy", "scipy", "rich", "openpyxl", "mujoco", "rclpy"}


def test_a_long_summary_has_a_row_for_each_pallet(palletize):
    Path("order.csv").write_text("l,w,h,qty\n1200,800,1800,201\n")
    lines = palletize("plan order.csv --effort 0 --mode online").out.splitlines()
    assert lines[201].split()[:3] == ["201", "1", "100.0%"]
    assert len({len(line) for line in lines[:202]}) == 1


def test_a_buffer_without_online_mode_is_warned_of(palletize):
    assert "--mode online" in palletize("plan order.csv --effort 0 --buffer 3").err
    assert palletize("plan order.csv --effort 0 --buffer 3 --mode online").err == ""
