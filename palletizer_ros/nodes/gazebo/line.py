"""The way of each box from the infeed to a pallet, and of each pallet out of the cell."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rclpy.impl.rcutils_logger import RcutilsLogger

from ... import msg
from ..arm import layout
from .camera import Camera
from .cartons import Carton
from .conveyor import Conveyor
from .figures import PalletFigures
from .grip import Phase
from .planner_view import PlannerView
from .settings import LineSettings
from .simulator import Simulator
from .stacks import Stacks
from .suction import Suction
from .timesheet import FOR_A_PALLET, FOR_THE_CONVEYOR, FOR_THE_SOFTWARE

_TICK = 0.019  # s


class Line:
    """Does what the people and machines round the robot would. It never moves a box by hand."""

    def __init__(
        self,
        simulator: Simulator,
        suction: Suction,
        planner: PlannerView,
        log: RcutilsLogger,
        *,
        floor: layout.Layout,
        settings: LineSettings,
        source: Iterator[Carton],
        seed: int,
    ) -> None:
        self.cartons: dict[str, Carton] = {}  # those in the world, by id
        self.cleared_away: list[str] = []
        self.stacks = Stacks(simulator, planner, floor, self.cartons, settings)
        self._conveyor = Conveyor(simulator, floor, settings.buffer, seed)
        self._camera = Camera(simulator, self._conveyor, planner)
        self._simulator = simulator
        self._suction = suction
        self._planner = planner
        self._log = log
        self._change_time = settings.change_time
        self._source = source
        self._next = self._next_carton()
        self._taken_away: list[PalletFigures] = []
        self._due: dict[int, float] = {}  # by a pallet's number: when the next one will be there
        self._followed: msg.CellState | None = None

    @property
    def has_begun(self) -> bool:
        return self._camera.has_announced

    @property
    def is_done(self) -> bool:
        return self._next is None and self.cartons.keys() <= self.stacks.pallet_of.keys()

    def step(self) -> None:
        """Do what is due, and wait a moment."""
        state = self._planner.state
        if state is not self._followed:
            self._followed = state
            self._stack(state)
        self._clear_away()
        for pallet in state.pallets:
            self._serve(pallet, state)
        grip = self._suction.state
        held = grip.box.id if grip.box and grip.phase is not Phase.GRIPPING else None
        self._conveyor.advance(held)
        self._camera.look(arm_is_laden=held is not None)
        self._feed()
        self._simulator.pause(_TICK)

    def holdup(self) -> str:
        """What the arm is waiting for, if it is idle."""
        if self._due and self._planner.outstanding() is None:
            return FOR_A_PALLET
        is_settled = all(rider.rests for rider in self._conveyor.within_reach())
        return FOR_THE_SOFTWARE if is_settled else FOR_THE_CONVEYOR

    def pallets(self) -> list[PalletFigures]:
        """Each that has had a box."""
        here = map(self.stacks.figures, self._planner.state.pallets)
        return [*self._taken_away, *(figures for figures in here if figures.errors)]

    def _feed(self) -> None:
        carton = self._next
        if carton and carton.id not in self.cartons and self._conveyor.load(carton):
            self._planner.given_up.discard(carton.id)
            self.cartons[carton.id] = carton
            self._next = self._next_carton()

    def _next_carton(self) -> Carton | None:
        for carton in self._source:
            if not (reason := self._conveyor.refusal(carton.scanned)):
                return carton
            self._log.warning(f"Skipped {carton.id}: {reason}")
            self.cleared_away.append(carton.id)
        return None

    def _stack(self, state: msg.CellState) -> None:
        for pallet in state.pallets:
            for box_id in (each.box.id for each in pallet.placements):
                if box_id in self.cartons and box_id not in self.stacks.pallet_of:
                    self._conveyor.forget(box_id)
                    self.stacks.add(box_id, pallet)
                    distance, angle = self.stacks.error(box_id)
                    self._log.info(
                        f"Stacked {box_id} at station {pallet.station}, "
                        f"{distance:.1f} mm and {angle:.2f} deg from its target"
                    )

    def _clear_away(self) -> None:
        """What has fallen over, and what the planner no longer has."""
        for rider in self._conveyor.riders:
            if rider.rests and self._conveyor.has_fallen(rider):
                self._planner.lose(rider.carton.id)
                self._discard(rider.carton.id, "it fell over on the conveyor")
        while self._planner.given_up:
            box_id = self._planner.given_up.pop()
            if box_id in self.stacks.pallet_of:
                self._discard(box_id, "it was taken off the planner's pallet")
            elif box_id in self.cartons:
                self._discard(box_id, "the planner has given it up as lost, rejected or removed")

    def _serve(self, pallet: msg.PalletState, state: msg.CellState) -> None:
        """Be the forklift."""
        if pallet.number in self._due:
            if self._simulator.time >= self._due[pallet.number]:
                self._planner.change_pallet(pallet)
                del self._due[pallet.number]
        elif not pallet.full or pallet.outstanding:
            return
        elif not pallet.placements:  # another empty pallet would be no better
            for box in state.pallets[0].waiting[:1]:
                self._log.warning(f"The arm can put {box.id} nowhere on an empty pallet")
                self._planner.lose(box.id)
                self._simulator.wait(lambda: self._planner.state is not state)
        elif not pallet.finished:
            self._planner.finish_pallet(pallet)
        else:
            figures = self.stacks.figures(pallet)
            self._log.info(f"Taking away a full pallet. {figures}")
            self._taken_away.append(figures)
            self._due[pallet.number] = self._simulator.time + self._change_time
            self._take_out(self.stacks.on(pallet)[::-1])

    def _discard(self, box_id: str, reason: str) -> None:
        self._suction.drop(box_id)  # Gazebo cannot remove a box that is joined to the arm
        self._conveyor.forget(box_id)
        self._take_out([box_id])
        self.cleared_away.append(box_id)
        self._log.warning(f"Cleared away {box_id}: {reason}")

    def _take_out(self, box_ids: Sequence[str]) -> None:
        for box_id in box_ids:
            del self.cartons[box_id]
            self.stacks.pallet_of.pop(box_id, None)
            self._planner.targets.pop(box_id, None)
        self._simulator.remove(box_ids)
