"""Try a stack in MuJoCo, where boxes can also slide, rock and knock each other over."""

from __future__ import annotations

import copy
from collections.abc import Callable
from typing import Any

import mujoco
import numpy as np
from numpy.typing import NDArray

from ..model import InputError, Rules, Stack
from .fault import Fault
from .statics import DIRECTIONS, GRAVITY
from .true_sizes import Cuboids, as_built

_SETTLE, _PUSH = 0.6, 1.0  # s
_STRAYED = 0.05  # m; a box whose centre moves this far has fallen, and so has one that
_TILTED = np.cos(np.radians(30))  # turns this far from upright
_CLEARANCE = 0.0004  # m off each side; boxes drawn touching would otherwise prop each other up
_DECK = 0.144  # m thick
_FLOOR = 1.0  # m below the deck's top: it must not prop up a box that tips over the edge
_USUAL_DENSITY = 200  # kg/m³, for a box of unknown weight


def falls(
    stack: Stack,
    acceleration: float,
    *,
    friction: float = 0.5,
    rules: Rules = Rules(),
    seed: int = 0,
    progress: Callable[[float], None] | None = None,
) -> list[Fault]:
    """The boxes that fall as the stack settles, or when it is then accelerated, in m/s².

    Each of the four directions starts again from the settled stack. Where the `rules` have a size
    tolerance, the boxes get true sizes within it, which `seed` draws.
    """
    cuboids = as_built(stack, rules, seed)
    model = _model(stack, cuboids, friction)
    settled = mujoco.MjData(model)
    planned = cuboids.centres / 1000
    at_rest = _run(model, settled, _SETTLE, planned)
    ways: dict[int, list[str]] = {int(index): [] for index in np.flatnonzero(at_rest)}
    for done, (name, direction) in enumerate(DIRECTIONS.items() if acceleration else (), start=1):
        if progress:
            progress(done / (1 + len(DIRECTIONS)))
        model.opt.gravity[:2] = np.multiply(direction, acceleration)
        for index in np.flatnonzero(_run(model, copy.copy(settled), _PUSH, planned) & ~at_rest):
            ways.setdefault(int(index), []).append(name)
    return [
        Fault(
            stack.placements[index].box.id,
            "physics",
            f"falls at {acceleration:g} m/s² towards {', '.join(names)}"
            if names
            else "falls at rest",
        )
        for index, names in sorted(ways.items())
    ]


def _run(model: Any, state: Any, seconds: float, planned: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Which boxes have fallen after this long."""
    troubles: list[str] = []
    handler = mujoco.get_mju_user_warning()
    mujoco.set_mju_user_warning(troubles.append)  # or MuJoCo leaves a log file behind
    try:
        for _ in range(round(seconds / model.opt.timestep)):
            mujoco.mj_step(model, state)
            if troubles:  # MuJoCo would go on from the start, and the stack would seem to stand
                raise InputError(f"MuJoCo cannot simulate this stack: {troubles[0]}")
    finally:
        mujoco.set_mju_user_warning(handler)
    strayed = np.linalg.norm(state.xpos[1:] - planned, axis=1) > _STRAYED
    return strayed | (state.xmat[1:, 8] < _TILTED)


def _model(stack: Stack, cuboids: Cuboids, friction: float) -> Any:
    spec = mujoco.MjSpec()
    spec.memory = (32 + len(stack.placements) // 2) * 2**20
    spec.option.gravity = (0, 0, -GRAVITY)
    # Stiff contacts and friction: with MuJoCo's defaults a tall stack sags and creeps.
    spec.option.timestep = 0.002
    spec.option.cone = mujoco.mjtCone.mjCONE_ELLIPTIC
    spec.option.impratio = 10
    spec.option.solver = mujoco.mjtSolver.mjSOL_CG
    surface = {
        "friction": (friction, 0, 0),
        "solref": (2 * spec.option.timestep, 1),
        "solimp": (0.99, 0.999, 0.001, 0.5, 2),
    }
    cuboid, plane = mujoco.mjtGeom.mjGEOM_BOX, mujoco.mjtGeom.mjGEOM_PLANE
    x, y = stack.pallet.length / 2000, stack.pallet.width / 2000
    spec.worldbody.add_geom(type=plane, pos=(0, 0, -_FLOOR), size=(0, 0, 1), **surface)
    spec.worldbody.add_geom(type=cuboid, pos=(x, y, -_DECK / 2), size=(x, y, _DECK / 2), **surface)
    for placed, centre, size in zip(stack.placements, cuboids.centres, cuboids.sizes, strict=True):
        body = spec.worldbody.add_body(pos=centre / 1000)
        body.add_freejoint()
        halves = size / 2000 - (_CLEARANCE, _CLEARANCE, 0)
        mass = placed.box.weight or _USUAL_DENSITY * placed.box.volume / 1e9
        body.add_geom(type=cuboid, size=halves, mass=max(mass, 0.001), **surface)
    return spec.compile()
