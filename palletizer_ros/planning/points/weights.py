"""The weights file: a fitness network and a value network for each regime."""

from __future__ import annotations

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, lru_cache
from pathlib import Path

from ...model import InputError, Options, Rules
from .. import _kernel

FORMAT = "palletizer-weights"
VERSION = 3
REGIMES = (
    "supported",
    "several",
    "loose",
    "loose-tipping",
    "moving",
    "line",
    "offline",
    "moving-offline",
)

_INPUTS_BY_VERSION = {1: {"fitness": 64, "value": 62}, 2: {"fitness": 81, "value": 73}}
# Before version 3, the second of each pair served the first too.
_SPLIT_OFF = {"moving-offline": "offline", "loose-tipping": "loose", "several": "supported"}
_SHIPPED = Path(__file__).with_name("weights.json")


@dataclass(frozen=True, kw_only=True)
class Weights:
    """Each network's layers in turn: a row of weights for each input, then a row of biases."""

    fitness: tuple[float, ...]
    value: tuple[float, ...]

    @cached_property
    def networks(self) -> _kernel.Networks:
        return _kernel.Networks(self.fitness, self.value)


def regime_of(rules: Rules, mode: str, open_pallets: int = 1) -> str:
    """Which pair of networks serves: what makes a good move depends most on these rules."""
    if mode == "offline":
        return "moving-offline" if rules.max_acceleration or rules.size_tolerance else "offline"
    if rules.size_tolerance:
        return "line"
    if rules.max_acceleration > 0:
        return "moving"
    if rules.min_support < 0.35:
        return "loose-tipping" if rules.tipping else "loose"
    return "several" if open_pallets > 1 else "supported"


def interlock_of(rules: Rules, options: Options) -> float:
    if options.interlock is None:
        return 1.0 if rules.size_tolerance else 0.0
    return options.interlock


def load_weights(path: str | None = None) -> Mapping[str, Weights]:
    """The shipped weights, with those of the file at `path` in place of theirs."""
    return {**_shipped(), **read_weights(path)} if path else _shipped()


def read_weights(path: str) -> Mapping[str, Weights]:
    """The regimes that one file holds."""
    try:
        text = Path(path).read_text(encoding="utf-8-sig")
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or error
        raise InputError(f"cannot read the weights file {path}: {cause}") from None
    return _parse(text, path)


def format_weights(weights: Mapping[str, Weights]) -> str:
    """The text of a weights file, one network to a line."""

    def numbers(values: tuple[float, ...]) -> str:
        return "[" + ",".join(f"{value:.4g}" for value in values) + "]"

    regimes = ",\n".join(
        f'"{name}": {{\n"fitness": {numbers(pair.fitness)},\n"value": {numbers(pair.value)}}}'
        for name, pair in sorted(weights.items())
    )
    return f'{{"format": "{FORMAT}", "version": {VERSION}, "regimes": {{\n{regimes}}}}}\n'


@cache
def _shipped() -> Mapping[str, Weights]:
    return read_weights(str(_SHIPPED))


@lru_cache(maxsize=4)
def _parse(text: str, name: str) -> Mapping[str, Weights]:
    try:
        content = json.loads(text)
        if content["format"] != FORMAT:
            raise ValueError(f"its format is {content['format']!r}")
        if (version := content["version"]) not in (*_INPUTS_BY_VERSION, VERSION):
            raise ValueError(f"it is version {version}; this release reads up to {VERSION}")
        found = {
            regime: Weights(
                fitness=_network(pair, "fitness", version), value=_network(pair, "value", version)
            )
            for regime, pair in content["regimes"].items()
        }
        if version < 3:
            found |= {part: found[whole] for part, whole in _SPLIT_OFF.items() if whole in found}
        for regime, pair in found.items():
            if regime not in REGIMES:
                raise ValueError(f"{regime!r} is not one of {', '.join(REGIMES)}")
            if not (abs(total := math.hypot(*pair.fitness, *pair.value)) < 1e6):
                raise ValueError(f"the weights of {regime!r} have a norm of {total:g}")
            _ = pair.networks
    except KeyError as error:
        raise InputError(f"{name} is not a weights file: it has no {error}") from None
    except (ValueError, TypeError, AttributeError, OverflowError) as error:
        raise InputError(f"{name} is not a usable weights file: {error}") from None
    return found


def _network(pair: Mapping[str, Iterable[float]], name: str, version: int) -> tuple[float, ...]:
    """Earlier versions had fewer features. The others come after them, and get no weight."""
    weights = tuple(map(float, pair[name]))
    if version == VERSION:
        return weights
    features = _kernel.MOVE_FEATURES if name == "fitness" else _kernel.STACK_FEATURES
    known, units = _INPUTS_BY_VERSION[version][name], _kernel.HIDDEN[0]
    unused = (0.0,) * (len(_kernel.CONTEXT) + len(features) - known) * units
    return weights[: known * units] + unused + weights[known * units :]
