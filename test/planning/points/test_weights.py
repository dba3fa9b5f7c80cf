import json
from pathlib import Path

import pytest

from palletizer_ros import InputError, Options, plan
from palletizer_ros.cli import main
from palletizer_ros.generated import generate
from palletizer_ros.planning.points.weights import REGIMES, format_weights, load_weights
from palletizer_ros.planning.tuning import trainer
from palletizer_ros.planning.tuning.trainer import untrained_weights


def fill(weights):
    options = Options(mode="online", effort=0, max_pallets=1, weights=weights)
    orders = (generate("cartons", seed, 150) for seed in range(12))
    return sum(plan(order, options=options).stacks[0].fill for order in orders) / 12


def test_the_shipped_weights_cover_every_regime_and_beat_untrained_ones(tmp_path):
    assert set(load_weights()) == set(REGIMES)
    path = tmp_path / "untrained.json"
    path.write_text(format_weights({"supported": untrained_weights(0)}))
    assert fill(None) > fill(str(path)) + 0.05


def test_a_file_of_version_1_keeps_every_weight_and_still_plans_well():
    path = Path(__file__).parents[1] / "stored" / "weights-1.json"
    stored = json.loads(path.read_text())["regimes"]["supported"]
    weights = load_weights(str(path))["supported"]
    for name, inputs, added in (("fitness", 64, 18), ("value", 62, 11)):
        old, cut = stored[name], 48 * inputs
        assert list(getattr(weights, name)) == [*old[:cut], *[0] * 48 * added, *old[cut:]]
    assert fill(str(path)) > fill(None) - 0.05


def test_a_file_of_version_2_keeps_every_weight_and_still_serves_a_moving_pallet_offline():
    path = Path(__file__).parents[1] / "stored" / "weights-2.json"
    stored = json.loads(path.read_text())["regimes"]["offline"]
    weights = load_weights(str(path))
    old, cut = stored["fitness"], 48 * 81
    for regime in ("offline", "moving-offline"):
        assert list(weights[regime].fitness) == [*old[:cut], *[0] * 48, *old[cut:]]
        assert list(weights[regime].value) == stored["value"]
    assert weights["line"] == load_weights()["line"]


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        (lambda file: file.update(version=4), "version 4; this release reads up to 3"),
        (lambda file: file.update(version=1), "do not fit the network"),
        (lambda file: file.pop("regimes"), "it has no 'regimes'"),
        (lambda file: file["regimes"]["loose"]["value"].pop(), "do not fit the network"),
        (lambda file: file["regimes"]["loose"]["value"].append(float("nan")), "norm of nan"),
        (lambda file: file["regimes"].update(other=file["regimes"]["loose"]), "'other' is not"),
    ],
)
def test_a_bad_weights_file_names_the_cause(tmp_path, change, cause):
    content = json.loads(format_weights({"loose": untrained_weights(0)}))
    change(content)
    path = tmp_path / "weights.json"
    path.write_text(json.dumps(content))
    with pytest.raises(InputError, match=cause):
        plan([], options=Options(weights=str(path)))


def test_tuning_on_an_order_file_improves_untrained_weights_and_the_planner_takes_them(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(trainer, "_MOVES", 3000)
    order, weights = tmp_path / "order.csv", tmp_path / "weights.json"
    rows = (f"{b.id},{b.length},{b.width},{b.height}\n" for b in generate("crates", 0, 150))
    order.write_text("id,length,width,height\n" + "".join(rows))
    cell = ["--mode", "online", "--pallet", "1200x800x1000"]
    tuning = ["--fresh", "--rounds", "6", "--rate", "0.003", "--output", str(weights)]
    assert main(["tune", str(order), *cell, *tuning]) == 0
    output = capsys.readouterr()
    assert "Regime supported" in output.out
    assert "no better" not in output.err
    assert list(json.loads(weights.read_text())["regimes"]) == ["supported"]
    assert main(["plan", str(order), *cell, "--effort", "0", "--weights", str(weights)]) == 0


def test_tuning_for_two_stations_reports_pallets_that_go_on_past_a_box_with_no_place(
    tmp_path, capsys, monkeypatch
):
    monkeypatch.setattr(trainer, "_MOVES", 100)
    order = tmp_path / "order.csv"
    rows = (f"slab{n},1200,800,250\ntall{n},300,300,1100\n" for n in range(40))
    order.write_text("id,length,width,height\n" + "".join(rows))
    cell = ["--mode", "online", "--pallet", "1200x800x1000", "--open-pallets", "2"]
    tuning = ["--rounds", "1", "--output", str(tmp_path / "weights.json")]
    assert main(["tune", str(order), *cell, *tuning]) == 0
    assert "Regime several: fill at effort 0 went from 100.0% to 100.0%" in capsys.readouterr().out
