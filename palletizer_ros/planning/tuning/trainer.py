"""Tunes the fitness by proximal policy optimisation, with the value network as its critic."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .. import _kernel
from .._kernel import CHOICES, CONTEXT, STACK_FEATURES, Packing
from ..points.explanation import MEANINGS
from ..points.weights import Weights
from .curriculum import Curriculum
from .network import Array, Learner, untrained
from .records import Moves

_MOVES = 12_000  # in a round
_BATCH = 750  # moves in a step of the optimiser
_PASSES = 2  # over each round's moves
_SIBLINGS = 6  # pallets that are dealt the same boxes
_LUCK = 0.9  # how much of its siblings' outcome is taken for a move's luck
_TRACE = 0.9  # how far back an outcome is credited: the lambda of TD(lambda)
_CLIP = 0.2  # how far a round may change the chance of a move
_CURIOSITY = 0.01  # the reward for keeping choices open

# Where an untrained fitness starts: low, with no hollow below, and snug.
_FIRST_GUESS = {
    "base_over_mean": -8.0,
    "hollow_for_its_size": -8.0,
    "slivers": -3.0,
    "ring_touch": 4.0,
    "ring_off_deck": 4.0,
    "ring_flush": 6.0,
}


@dataclass(frozen=True, kw_only=True)
class Round:
    weights: Weights
    fill: float  # mean share of the pallets filled, while still exploring


def untrained_weights(seed: int) -> Weights:
    random = np.random.default_rng(seed)
    guess = {list(MEANINGS).index(name): weight for name, weight in _FIRST_GUESS.items()}
    return Weights(
        fitness=tuple(untrained(len(MEANINGS), random, guess)),
        value=tuple(untrained(len(CONTEXT) + len(STACK_FEATURES), random, {})),
    )


def train(
    weights: Weights, curriculum: Curriculum, *, rounds: int, rate: float, seed: int, threads: int
) -> Iterator[Round]:
    """Yield the weights after each round. The rate and the curiosity fall to zero by the last."""
    random = np.random.default_rng(seed)
    learners = None
    for done in range(rounds):
        moves = _play(weights, curriculum, random, threads)
        fitness, value = learners = learners or (
            Learner(weights.fitness, moves.options[moves.offered]),
            Learner(weights.value, moves.stacks),
        )
        left = 1 - done / rounds
        advantages = _learn_values(value, moves, random, rate * left)
        _learn_fitness(fitness, moves, advantages, random, rate * left, _CURIOSITY * left)
        weights = Weights(fitness=fitness.weights(), value=value.weights())
        yield Round(weights=weights, fill=float(moves.rewards.sum() / moves.last.sum()))


def _play(
    weights: Weights, curriculum: Curriculum, random: np.random.Generator, threads: int
) -> Moves:
    pallets: list[Packing] = []
    while sum(len(pallet.layout) for pallet in pallets) < _MOVES:
        starts = [curriculum.episode(weights.networks) for _ in range(4)]
        ends = _kernel.explore(
            [start for start in starts for _ in range(_SIBLINGS)],
            steps=1000,
            seed=int(random.integers(2**31)),
            threads=threads,
            patient=curriculum.is_patient,
        )
        pallets += [end for end in ends if len(end.layout)]
    return Moves(pallets, siblings=_SIBLINGS)


def _learn_values(value: Learner, moves: Moves, random: np.random.Generator, rate: float) -> Array:
    """Fit the value network, and return how much better than expected each move turned out."""
    stacks = value.standardised(moves.stacks)
    expected = moves.prizes * value.forward(stacks)
    surprises = (moves.rewards + np.roll(expected, -1) * ~moves.last - expected).tolist()
    for index, last in reversed(list(enumerate(moves.last.tolist()))):
        if not last:
            surprises[index] += _TRACE * surprises[index + 1]
    advantages = np.array(surprises, np.float32)
    # Most of a surprise is the boxes that came, and the siblings were surprised by them too.
    advantages -= _LUCK * moves.of_siblings(advantages)
    targets = expected + advantages
    for batch in _batches(np.arange(len(stacks)), random):
        value.descend(moves.prizes[batch] * value.forward(stacks[batch]) - targets[batch], rate)
    return advantages


def _learn_fitness(
    fitness: Learner,
    moves: Moves,
    advantages: Array,
    random: np.random.Generator,
    rate: float,
    curiosity: float,
) -> None:
    choices = np.flatnonzero(moves.offered[:, 1])
    if not len(choices):
        return
    advantages = (advantages - advantages[choices].mean()) / (advantages[choices].std() + 1e-9)
    options = fitness.standardised(moves.options)

    def forward(batch: np.ndarray | slice) -> Array:
        return fitness.forward(options[batch].reshape(-1, options.shape[2])).reshape(-1, CHOICES)

    # What the kernel added to the network's output stays as it was.
    offsets = moves.scores - forward(slice(None))
    before = np.take_along_axis(_log_chances(moves.scores), moves.picks[:, None], 1)[:, 0]
    for batch in _batches(choices, random):
        logs = _log_chances(offsets[batch] + forward(batch))
        chances, picked = np.exp(logs), (np.arange(len(batch)), moves.picks[batch])
        ratios, gains = np.exp(logs[picked] - before[batch]), advantages[batch]
        pulls = gains * ratios * (np.sign(gains) * (ratios - 1) < _CLIP)
        slope = chances * pulls[:, None]
        slope[picked] -= pulls
        slope += curiosity * chances * (logs - (chances * logs).sum(axis=1, keepdims=True))
        fitness.descend(slope.ravel(), rate)


def _log_chances(scores: Array) -> Array:
    shifted = np.maximum(scores - scores.max(axis=1, keepdims=True), -30)
    return shifted - np.log(np.exp(shifted).sum(axis=1, keepdims=True))


def _batches(rows: np.ndarray, random: np.random.Generator) -> Iterator[np.ndarray]:
    for _ in range(_PASSES):
        yield from np.array_split(random.permutation(rows), max(1, len(rows) // _BATCH))
