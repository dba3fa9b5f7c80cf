import json
import socket
import sys
from pathlib import Path

import pytest
from distributed import LocalCluster

from palletizer_ros.cli import batch
from palletizer_ros.files import random_boxes
from palletizer_ros.model import Arm, InputError, Options, Pallet, Rules

SEARCH = "--effort 0.05 --seed 3"


def entries(seed):
    return [{"id": box.id, "size": box.size, "weight": box.weight} for box in random_boxes(seed, 8)]


@pytest.fixture(autouse=True)
def orders(tmp_path):
    folder = tmp_path / "orders"
    folder.mkdir()
    (folder / "bad.csv").write_text("l,w,h\n400,wide,200\n")
    (folder / "notes.md").write_text("Not an order.")
    (folder / "one.json").write_text(json.dumps(entries(1)))
    several = {"ONE": entries(2), "worse": [{"size": [0, 1, 1]}], "../up": entries(3)}
    (folder / "several.json").write_text(json.dumps(several))


def plans_in(folder):
    return {path.name: path.read_bytes() for path in Path(folder).iterdir()}


def test_bad_orders_stop_no_others_and_names_stay_in_the_folder(palletize):
    run = palletize("plan orders --effort 0 --output plans/{order}.json")
    assert run.status == 2
    assert plans_in("plans").keys() == {"one.json", "ONE-2.json", "_up.json"}
    assert "3 orders planned: 24 boxes on 3 pallets, none left over; 2 failed" in run.out
    for told in ("bad.csv, line 2", "order 'worse', entry 1", "not read: notes.md"):
        assert told in run.err


def test_one_output_name_serves_several_orders(palletize):
    Path("two.json").write_text(json.dumps(entries(2)))
    assert palletize("plan orders/one.json two.json --effort 0 --output p.csv").status == 0
    assert sorted(map(str, Path().glob("*.csv"))) == ["p-one.csv", "p-two.csv"]


def test_jobs_and_a_cluster_give_identical_plans(palletize):
    alone = palletize(f"plan orders {SEARCH} --output alone/{{order}}.json")
    jobs = palletize(f"plan orders {SEARCH} --output jobs/{{order}}.json --jobs 2")
    local = {"host": "127.0.0.1", "scheduler_port": 0, "dashboard_address": "127.0.0.1:0"}
    with LocalCluster(n_workers=2, threads_per_worker=1, **local) as cluster:
        flag = f"--cluster {cluster.scheduler_address}"
        dask = palletize(f"plan orders {SEARCH} --output dask/{{order}}.json {flag}")
        assert cluster.scheduler.n_tasks == 3
    assert len(plans_in("alone")) == 3
    assert plans_in("alone") == plans_in("jobs") == plans_in("dask")
    assert len({run.out.partition("Wrote")[0] for run in (alone, jobs, dask)}) == 1


def test_a_cluster_that_does_not_answer(palletize, monkeypatch):
    monkeypatch.setattr(batch, "_PATIENCE", 0.3)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        run = palletize(f"plan orders/one.json --cluster 127.0.0.1:{ours.getsockname()[1]}")
    assert run.status == 2
    assert "no Dask scheduler answers" in run.err


def test_a_cluster_without_dask_says_how_to_install_it(palletize, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    run = palletize("plan orders/one.json --cluster 127.0.0.1:1")
    assert run.status == 2
    assert "-m pip install distributed" in run.err


def test_a_worker_with_another_release_refuses():
    settings = {"pallet": Pallet(), "rules": Rules(), "options": Options(), "arm": Arm()}
    with pytest.raises(InputError, match=r"not 0\.0\.1"):
        batch.Planner(**settings, version="0.0.1")(batch.Job())
