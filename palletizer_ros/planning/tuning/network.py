"""The kernel's network in numpy, with its gradient and the Adam optimiser."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from .. import _kernel

Array = NDArray[np.float32]


class Learner:
    """Learns on standardised inputs; `weights` folds the standardising into the first layer."""

    def __init__(self, weights: Sequence[float], sample: Array) -> None:
        """`sample` holds typical inputs, one to a row."""
        self._mean = sample.mean(axis=0)
        self._scale = np.maximum(sample.std(axis=0), 0.1)
        self._flat = np.array(weights, dtype=np.float32)
        self._gradient = np.zeros_like(self._flat)
        self._layers = layers_of(self._flat, sample.shape[1])
        self._layer_gradients = layers_of(self._gradient, sample.shape[1])
        first = self._layers[0]
        first[-1] += self._mean @ first[:-1]
        first[:-1] *= self._scale[:, None]
        self._momentum, self._power = np.zeros_like(self._flat), np.zeros_like(self._flat)
        self._steps = 0
        self._inputs: list[Array] = []

    def standardised(self, inputs: Array) -> Array:
        return (inputs - self._mean) / self._scale

    def weights(self) -> tuple[float, ...]:
        flat = self._flat.copy()
        first = layers_of(flat, len(self._mean))[0]
        first[:-1] /= self._scale[:, None]
        first[-1] -= self._mean @ first[:-1]
        return tuple(flat.tolist())

    def forward(self, standardised: Array) -> Array:
        self._inputs = []
        signal = standardised
        for layer in self._layers:
            if self._inputs:
                np.maximum(signal, 0, out=signal)
            self._inputs.append(signal)
            signal = signal @ layer[:-1]
            signal += layer[-1]
        return signal[:, 0]

    def descend(self, slope: Array, rate: float) -> None:
        """Take one step, given the loss's slope at each output of the last `forward`."""
        signal = slope[:, None].astype(np.float32)
        for depth in reversed(range(len(self._layers))):
            inputs, gradient = self._inputs[depth], self._layer_gradients[depth]
            gradient[:-1], gradient[-1] = inputs.T @ signal, signal.sum(axis=0)
            if depth:
                signal = signal @ self._layers[depth][:-1].T
                signal *= inputs > 0
        self._steps += 1
        self._momentum += 0.1 * (self._gradient - self._momentum)
        self._power += 0.005 * (self._gradient**2 - self._power)
        spread = np.sqrt(self._power / (1 - 0.995**self._steps)) + 1e-9
        self._flat -= rate * min(1, self._steps / 20) * self._momentum / spread


def layers_of(flat: Array, inputs: int) -> list[Array]:
    """Views of each layer: a row for each input, then the biases."""
    layers, start = [], 0
    for rows, columns in pairwise((inputs, *_kernel.HIDDEN, 1)):
        end = start + (rows + 1) * columns
        layers.append(flat[start:end].reshape(rows + 1, columns))
        start = end
    return layers


def untrained(inputs: int, random: np.random.Generator, linear: dict[int, float]) -> list[float]:
    """A network with small random weights, which starts near the given linear function."""
    sizes = (inputs, *_kernel.HIDDEN, 1)
    flat = np.zeros(sum((rows + 1) * columns for rows, columns in pairwise(sizes)), np.float32)
    first, second, last = layers_of(flat, inputs)
    first[:-1] = random.normal(0, 3 / inputs**0.5, first[:-1].shape)
    first[-1] = -0.3 * first[:-1].sum(axis=0)  # features lie around 0.3
    second[:-1] = random.normal(0, (2 / len(second)) ** 0.5, second[:-1].shape)
    last[:-1] = random.normal(0, 0.02, last[:-1].shape)
    if linear:
        # Two units in each layer pass the function's positive and negative parts.
        first[:, :2] = second[:, :2] = 0
        for index, weight in linear.items():
            first[index, :2] = (weight / 4, -weight / 4)
        second[0, 0] = second[1, 1] = 2
        last[:2, 0] = (2, -2)
    return [float(value) for value in flat]
