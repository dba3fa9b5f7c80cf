"""A box's colour in RViz and in Gazebo."""

from __future__ import annotations

import colorsys
import zlib

from ..model import Box


def colour_of(box: Box) -> tuple[float, float, float]:
    """The same in every run for one SKU or, where there is none, for one size."""
    code = zlib.crc32((box.sku or str(sorted(box.size))).encode())
    hue, shade = code % 360 / 360, code // 360 % 3
    return colorsys.hsv_to_rgb(hue, 0.45 + 0.15 * shade, 0.95 - 0.1 * shade)
