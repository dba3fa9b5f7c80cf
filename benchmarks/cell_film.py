"""Draws a stretch of a run of `make bench-cell` as a GIF, from the poses that Gazebo gave."""

from __future__ import annotations

import argparse
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

import numpy as np
from cell_picture import Solid, draw
from PIL import Image

from palletizer_ros.files import read_plan
from palletizer_ros.model import Pallet
from palletizer_ros.nodes.arm import bringup, layout
from palletizer_ros.nodes.gazebo.robot import origin_of, size_in
from palletizer_ros.nodes.poses import Matrix, shift, turn

WOOD, STEEL, BELT = (0.76, 0.62, 0.42), (0.55, 0.57, 0.6), (0.2, 0.2, 0.22)
COLOURS = 128
PLAN = "pallet-1.json"  # of the run, for the size of its pallets


def fixtures(pallet: Pallet) -> Iterator[Solid]:
    floor = layout.simulated(2, pallet)
    _, width, height = layout.CONVEYOR_SIZE
    middle = shift(floor.conveyor_start + floor.conveyor_length / 2, floor.pick_station[1])
    frame = np.array([floor.conveyor_length, width, height - 0.02])
    yield Solid(middle @ shift(z=frame[2] / 2), frame, STEEL)
    yield Solid(middle @ shift(z=height - 0.01), np.array([*frame[:2], 0.02]), BELT)
    deck = np.array([pallet.length / 1000, pallet.width / 1000, layout.DECK_THICKNESS])
    for x, y, z, yaw in floor.stations:
        yield Solid(shift(x, y, z) @ turn(yaw) @ shift(*deck * (0.5, 0.5, -0.5)), deck, WOOD)


def arm_parts() -> Iterator[tuple[str, Solid]]:
    """Each link's look, in its own frame."""
    robot = ElementTree.fromstring(bringup.robot_description())
    colours = {
        material.get("name"): tuple(map(float, colour.attrib["rgba"].split()[:3]))
        for material in robot.iterfind("material")
        for colour in material.iterfind("color")
    }
    for link in robot.iterfind("link"):
        for part in link.iterfind("visual"):
            (shape,), (material,) = part.iterfind("geometry/*"), part.iterfind("material")
            colour = colours[material.get("name")]
            solid = Solid(origin_of(part), size_in(shape), colour, shape.tag == "cylinder")
            yield link.attrib["name"], solid


def scenes(folder: Path, start: float, end: float) -> Iterator[tuple[float, list[Solid]]]:
    still, parts = list(fixtures(read_plan(folder / PLAN).pallet)), list(arm_parts())
    looks: dict[str, Any] = {}
    boxes: dict[str, Any] = {}
    with (folder / "poses.jsonl").open(encoding="utf-8") as lines:
        for line in map(json.loads, lines):
            looks |= line["new"]
            boxes |= line["boxes"]
            if not start <= line["time"] <= end:
                continue
            solids = list(still)
            for link, part in parts:
                pose = matrix(line["links"][link]) if link in line["links"] else np.eye(4)
                solids.append(Solid(pose @ part.pose, part.size, part.colour, part.is_round))
            solids += [
                Solid(matrix(rows), np.array(looks[key]["size"]), looks[key]["colour"])
                for key, rows in boxes.items()
                if rows
            ]
            yield line["time"], solids


def matrix(rows: list[list[float]]) -> Matrix:
    return np.array([*rows, [0, 0, 0, 1]])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gif", type=Path)
    parser.add_argument("--run", type=Path, default=Path("out/cell"), help="its folder (out/cell)")
    parser.add_argument("--start", type=float, default=100, help="in simulated seconds (100)")
    parser.add_argument("--seconds", type=float, default=20, help="how long (20)")
    given = parser.parse_args()
    if not (given.run / PLAN).exists():
        sys.exit(f"{given.run} holds no finished run: `make bench-cell` makes one")
    stretch = scenes(given.run, given.start, given.start + given.seconds)
    frames = {time: draw(solids) for time, solids in stretch}
    if len(frames) < 2:
        sys.exit(f"the run has no poses from {given.start:g} s on")

    # One palette for all, so that a frame need hold only what has changed.
    images = list(frames.values())
    samples = Image.fromarray(np.vstack(images[:: max(1, len(images) // 8)]))
    palette = samples.quantize(COLOURS, Image.Quantize.FASTOCTREE)
    first, *rest = (image.quantize(palette=palette, dither=Image.Dither.NONE) for image in images)
    durations = [round(1000 * step, -1) for step in np.diff(list(frames))]
    first.save(given.gif, save_all=True, append_images=rest, duration=[*durations, 500], loop=0)
    print(f"{given.gif}: {len(images)} frames, {given.gif.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
