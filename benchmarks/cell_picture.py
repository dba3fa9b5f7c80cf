"""A picture of cuboids and cylinders, by parallel rays. It needs no display and no GPU."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import product

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from transforms3d.euler import euler2mat

Array = NDArray[np.float64]

WIDTH, HEIGHT = 640, 480  # pixels
FINENESS = 2  # rays to a pixel, each way
SHAPE = np.array([HEIGHT, WIDTH]) * FINENESS
SCALE = 122 * FINENESS  # rays to a metre
CENTRE = np.array([-1.5, 0.0, 1.35])
# Its columns: the picture's right, its down, and the way that the rays go.
VIEW = euler2mat(np.radians(-115), 0, np.radians(-72))
LIGHT = np.array([-0.45, 0.25, 0.86])
OUTLINE = 0.3  # its light
BACKGROUND = (0.96, 0.96, 0.95)


@dataclass(frozen=True)
class Solid:
    pose: Array
    size: Array
    colour: Sequence[float]
    is_round: bool = False  # a cylinder about z


def draw(solids: Sequence[Solid]) -> Image.Image:
    depths, owners = np.full(SHAPE, np.inf), np.full(SHAPE, -1, dtype=np.int16)
    lights = np.ones(SHAPE, dtype=np.float32)
    for number, solid in enumerate(solids):
        window, depth, light = _look(tuple(solid.pose.flat), tuple(solid.size), solid.is_round)
        nearer = depth < depths[window]
        for layer, values in ((depths, depth), (lights, light), (owners, number)):
            np.copyto(layer[window], values, where=nearer)
    lights[1:][owners[1:] != owners[:-1]] = OUTLINE
    lights[:, 1:][owners[:, 1:] != owners[:, :-1]] = OUTLINE
    colours = np.array([*(solid.colour for solid in solids), BACKGROUND], dtype=np.float32) * 255
    return Image.fromarray((colours[owners] * lights[..., None]).astype(np.uint8)).reduce(FINENESS)


@lru_cache(maxsize=128)  # most solids stand still
def _look(
    pose: tuple[float, ...], size: tuple[float, ...], is_round: bool
) -> tuple[tuple[slice, slice], Array, Array]:
    """A solid's part of the picture, with the depth and the light at each ray."""
    solid = Solid(np.reshape(pose, (4, 4)), np.array(size), BACKGROUND, is_round)
    window = _window(solid)
    down, right = (np.mgrid[window] - SHAPE.reshape(2, 1, 1) / 2) / SCALE
    starts = CENTRE + right[..., None] * VIEW[:, 0] + down[..., None] * VIEW[:, 1]
    depth, normals = _hits(solid, starts)
    return window, depth, (0.68 + 0.37 * normals @ LIGHT).clip(0, 1).astype(np.float32)


def _window(solid: Solid) -> tuple[slice, slice]:
    """The rows and columns that it may cover."""
    corners = np.array(list(product((-0.5, 0.5), repeat=3))) * solid.size
    seen = (corners @ solid.pose[:3, :3].T + solid.pose[:3, 3] - CENTRE) @ VIEW
    at = seen[:, 1::-1] * SCALE + SHAPE / 2
    low, high = np.clip([at.min(axis=0), at.max(axis=0) + 1], 0, SHAPE).astype(int)
    return slice(low[0], high[0]), slice(low[1], high[1])


def _hits(solid: Solid, starts: Array) -> tuple[Array, Array]:
    """How far each ray goes to meet it, infinite for a miss, and the surface's normal there."""
    rotation, half = solid.pose[:3, :3], solid.size / 2
    starts, ray = (starts - solid.pose[:3, 3]) @ rotation, VIEW[:, 2] @ rotation + 1e-9
    enters, leaves = ((side * np.sign(ray) * half - starts) / ray for side in (-1, 1))
    if solid.is_round:
        square = ray[:2] @ ray[:2]
        nearest = -(starts[..., :2] @ ray[:2]) / square
        room = half[0] ** 2 - ((starts[..., :2] + nearest[..., None] * ray[:2]) ** 2).sum(axis=-1)
        chord = np.sign(room) * np.sqrt(np.abs(room) / square)
        enters[..., :2], leaves[..., :2] = (
            (nearest - chord)[..., None],
            (nearest + chord)[..., None],
        )
    depth, face = enters.max(axis=-1), enters.argmax(axis=-1)
    normals = -(np.eye(3) * np.sign(ray))[face]
    if solid.is_round:
        radial = (starts + depth[..., None] * ray) * (1, 1, 0) / half[0]
        normals[face < 2] = radial[face < 2]
    return np.where(depth <= leaves.min(axis=-1), depth, np.inf), normals @ rotation.T
