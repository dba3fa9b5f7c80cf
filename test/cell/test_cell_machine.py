"""Anything may happen to the cell, in any order. The checker and a plain model judge it."""

import os
import shutil
import tempfile
from dataclasses import replace
from pathlib import Path

from cell_driver import Driver, carton, lying, off_by
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from palletizer_ros.cell.alarms import alarms_of
from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.policy import Policy
from palletizer_ros.checking import check_plan, check_stack
from palletizer_ros.files import read_plan
from palletizer_ros.model import InputError, Options, Pallet, Rules

EDGES = st.sampled_from([150, 200, 290, 300, 410, 620])
RANKS = st.sampled_from([None, None, None, 0, 1])
STATIONS = st.integers(0, 2)
ORDERS = st.integers(0, 3)
CARTONS = st.builds(
    carton,
    st.integers(0, 60).map(str),
    EDGES,
    EDGES,
    st.sampled_from([100, 103, 200]),
    st.sampled_from([0, 2, 15]),
    max_load=st.sampled_from([None, 0, 20]),
    stack_class=RANKS,
    stop=RANKS,
)
OFFSETS = st.sampled_from([0, 0, 1, -2, 4, -8, 60])


class CellMachine(RuleBasedStateMachine):
    @initialize(
        gap=st.sampled_from([0, 10]),
        acceleration=st.sampled_from([0, 0.5]),
        buffer=st.sampled_from([1, 3]),
        stations=st.sampled_from([1, 2, 3]),
        orders=st.sampled_from([[""], ["", "A"], ["", "A", "B", "C"]]),
        overhang=st.sampled_from([0, 0, 8]),
        frail=st.sampled_from([True, False, False]),
    )
    def open(self, gap, acceleration, buffer, stations, orders, overhang, frail):
        self.stations, self.orders, self.frail = stations, orders, frail
        self.folder = Path(tempfile.mkdtemp())
        self.settings = {
            "pallet": Pallet(length=600, width=500, height=500, weight=10),
            "rules": Rules(gap=gap, max_acceleration=acceleration, deck_overhang=overhang),
            "options": Options(effort=0, buffer=buffer, open_pallets=stations),
            "policy": Policy(plan_dir=str(self.folder / "plans")),
        }
        self.cell = self.opened()
        # The model: ids alone.
        self.waiting, self.loads, self.shipped = [], [[] for _ in range(stations)], {}
        self.closed, self.idle, self.paused = set(), set(), False
        self.order_of = {}
        self.asked = None

    def opened(self):
        cell = Driver(self.folder, **self.settings)
        cell.offered = self.check_offer
        return cell

    def check_offer(self, offer):
        """Nothing is offered in a pause, or where a person may be."""
        assert not self.paused and offer.station not in self.idle
        assert not self.cell.ledger.stations[offer.station].deck.finished

    def teardown(self):
        if not hasattr(self, "cell"):
            return
        self.cell.close()
        plans = [read_plan(path) for path in sorted(self.folder.glob("plans/*"))]
        shutil.rmtree(self.folder)
        assert [[p.box.id for p in plan.stacks[0].placements] for plan in plans] == [
            load for _, load in sorted(self.shipped.items())
        ]
        assert [fault for plan in plans for fault in check_plan(plan)] == []

    def attempt(self, act, *arguments, **keywords):
        """Whether the cell agreed. If not, it gave a reason and changed nothing."""
        before = self.cell.snapshot()
        try:
            act(*arguments, **keywords)
        except InputError as error:
            assert str(error)
            assert self.cell.snapshot() == before
            return False
        return True

    def known(self):
        pallets = [*self.loads, *self.shipped.values()]
        return {*self.waiting, *(box_id for load in pallets for box_id in load)}

    def of_order(self, arrival, order):
        return replace(arrival, box=replace(arrival.box, order_id=self.order(order)))

    def order(self, index):
        return self.orders[index % len(self.orders)]

    def is_good(self, box):
        return box.id not in self.known() and max(box.size) <= 600 and not self.is_late(box)

    def is_late(self, box):
        if box.order_id == "" and not any(self.order_of[each] == "" for each in self.waiting):
            return False
        return box.order_id in self.closed

    def joins(self, box):
        self.waiting.append(box.id)
        self.order_of[box.id] = box.order_id
        self.closed.discard(box.order_id)

    @rule(arrivals=st.lists(CARTONS, min_size=1, max_size=5), order=ORDERS)
    def boxes_arrive(self, arrivals, order):
        for arrival in (self.of_order(each, order) for each in arrivals):
            good = self.is_good(arrival.box)
            assert self.attempt(self.cell.accept, arrival) == good
            if good:
                self.joins(arrival.box)

    @rule(arrivals=st.lists(CARTONS, max_size=5, unique_by=lambda each: each.box.id), order=ORDERS)
    def a_host_sends_a_list_twice(self, arrivals, order):
        arrivals = [self.of_order(each, order) for each in arrivals]
        good = [each for each in arrivals if self.is_good(each.box)]
        assert self.cell.add(arrivals).added == good
        for arrival in good:
            self.joins(arrival.box)
        before = self.cell.snapshot()
        assert all(each in self.cell.add(arrivals).known for each in good)
        assert self.cell.snapshot() == before

    @rule(arrival=CARTONS, order=ORDERS)
    def box_is_handed_over(self, arrival, order):
        arrival = self.of_order(arrival, order)
        self.cell.settle()
        self.note_rejections()
        before, new = self.cell.snapshot(), arrival.box.id not in self.known()
        answer = self.cell.hand_over(arrival)
        if new and answer.result is Result.PLACED:
            assert not self.waiting and not self.is_late(arrival.box)
            self.joins(arrival.box)
        else:
            after = self.cell.snapshot()
            assert all(after[part] == before[part] for part in ("loads", "waiting", "planners"))
        if answer.result is Result.PALLET_FULL:
            assert self.cell.why_full(answer.station)
        assert self.cell.hand_over(arrival) == answer
        assert bool(answer.reason) == (answer.result is not Result.PLACED)

    @rule(order=ORDERS, boxes=st.lists(CARTONS, max_size=4))
    def a_host_opens_an_order(self, order, boxes):
        if self.attempt(self.cell.open, self.order(order), boxes):
            if self.order(order) == "" and not self.is_late(carton("any").box):
                self.closed.discard("")
            before = self.cell.snapshot()
            self.cell.open(self.order(order), boxes)
            assert self.cell.snapshot() == before

    @rule(order=ORDERS)
    def a_host_closes_an_order(self, order):
        name = self.order(order)
        if self.attempt(self.cell.close_order, name):
            self.closed.add(name)
            before, tally = self.cell.snapshot(), self.cell.close_order(name)
            assert self.cell.snapshot() == before
            progress = self.cell.ledger.orders.progress()[name]
            if expected := progress.account.expected:
                came = progress.placed + progress.waiting
                assert came == expected - len(tally.missing) + len(tally.extra)

    @rule(station=STATIONS, in_service=st.sampled_from([False, True, True]))
    def a_station_goes_out_of_service_or_back(self, station, in_service):
        if self.attempt(self.cell.set_in_service, station, in_service):
            self.idle = self.idle - {station} if in_service else self.idle | {station}
        else:
            assert station >= self.stations

    @rule(paused=st.sampled_from([True, False, False, False]))
    def an_operator_pauses_or_resumes(self, paused):
        self.cell.set_paused(paused)
        self.paused = paused

    @rule(station=STATIONS)
    def an_operator_finishes_a_pallet(self, station):
        station %= self.stations
        self.cell.finish_pallet(station)
        assert self.cell.why_full(station) or not self.loads[station]

    @rule()
    def a_slow_decision_begins_or_ends(self):
        if self.asked:
            self.cell.resolve(self.asked, self.asked.decide())
        self.asked = self.cell.dispatcher.question()

    @precondition(lambda self: self.waiting)
    @rule(errors=st.lists(st.tuples(OFFSETS, OFFSETS), min_size=1, max_size=4))
    def arm_places(self, errors):
        for dx, dy in errors:
            offer = self.cell.settle()
            self.note_rejections()
            if not offer:
                # The line never stands still in silence.
                stops = [alarm for alarm in alarms_of(self.cell) if alarm.stops_line]
                assert not self.waiting or (stops and stops[0].text)
                return
            target = offer.placement
            assert offer.box_id in self.waiting[: self.settings["options"].buffer]
            taken = self.attempt(
                self.cell.confirm, offer.box_id, Outcome.PLACED, off_by(target, dx, dy)
            )
            assert taken or max(abs(dx), abs(dy)) > 5
            if taken:
                self.waiting.remove(offer.box_id)
                self.loads[offer.station].append(offer.box_id)
                x, y, _ = self.cell.ledger.stations[offer.station].load[-1].placement.position
                assert abs(target.position[0] + dx - x) <= 5 >= abs(target.position[1] + dy - y)
                before = self.cell.snapshot()
                self.cell.confirm(offer.box_id, Outcome.PLACED)
                assert self.cell.snapshot() == before

    @precondition(lambda self: self.cell.ledger.status.outstanding)
    @rule(outcome=st.sampled_from([Outcome.RETURNED, Outcome.LOST, Outcome.UNREACHABLE]))
    def arm_fails(self, outcome):
        offer = self.cell.ledger.status.outstanding
        self.cell.confirm(offer.box_id, outcome, decision=offer.decision)
        self.cell.confirm(offer.box_id, outcome)
        if outcome is Outcome.LOST:
            self.waiting.remove(offer.box_id)
        elif outcome is Outcome.UNREACHABLE and (following := self.cell.settle()):
            assert (following.station, following.placement) != (offer.station, offer.placement)
            if offer.box_id not in self.cell.ledger.waiting:
                return
            before = self.cell.snapshot()
            self.cell.confirm(offer.box_id, outcome, decision=offer.decision)
            assert self.cell.snapshot() == before

    @precondition(lambda self: any(self.loads) or self.waiting)
    @rule(index=st.integers(0, 20), withdraw=st.booleans())
    def operator_takes_a_box(self, index, withdraw):
        everything = [(each, box_id) for each in (*self.loads, self.waiting) for box_id in each]
        where, box_id = everything[index % len(everything)]
        if self.attempt(self.cell.remove, box_id, withdraw=withdraw):
            where.remove(box_id)

    @precondition(lambda self: any(self.loads))
    @rule(station=STATIONS, withdraw=st.booleans(), keep=st.integers(0, 3))
    def pallet_changes(self, station, withdraw, keep):
        """The next one carries copies of the first few boxes."""
        old, load = self.cell.ledger.stations[station % self.stations], []
        number, order_id = old.deck.number, old.order_id
        for placement in old.palletizer.placements[:keep]:
            copy = carton(f"copy-{number}-{len(load)}", *placement.size, 0, order_id=order_id)
            load.append(lying(copy, *placement.position))
        how = {"station": old.index, "replaces": number, "withdraw": withdraw}
        if self.attempt(self.cell.change_pallet, "", load, **how):
            if self.loads[old.index]:
                self.shipped[number] = self.loads[old.index]
            self.loads[old.index] = [arrival.box.id for arrival, _ in load]
            self.order_of |= dict.fromkeys(self.loads[old.index], order_id)
            if load:
                self.closed.discard(order_id)
            before = self.cell.snapshot()
            self.cell.change_pallet("", load, **how)
            assert self.cell.snapshot() == before

    @rule()
    def restart(self):
        before, question = self.cell.snapshot(), self.cell.dispatcher.question()
        self.cell.close()
        self.cell, self.asked = self.opened(), None
        after = self.cell.snapshot()
        for snapshot in (before, after):  # an empty pallet gets back the rules that are set
            snapshot["decks"] = [replace(deck, rules=None) for deck in snapshot["decks"]]
        assert after == before
        if question:
            assert self.cell.dispatcher.question().decide() == question.decide()

    def note_rejections(self):
        while self.cell.rejections:
            self.waiting.remove(self.cell.rejections.pop()[0])

    @invariant()
    def nothing_is_lost_and_the_stacks_keep_the_rules(self):
        ledger = self.cell.ledger
        self.note_rejections()
        assert (list(ledger.waiting), self.cell.loads()) == (self.waiting, self.loads)
        for station in ledger.stations:
            stack = station.palletizer.stack
            assert [placement.box.id for placement in stack.placements] == self.loads[station.index]
            assert check_stack(stack, station.deck.rules) == []
            if offer := ledger.outstanding_at(station):
                loaded = replace(stack, placements=(*stack.placements, offer.placement))
                assert check_stack(loaded, self.settings["rules"], start=len(station.load)) == []

    @invariant()
    def each_named_order_counts_its_boxes(self):
        for name, progress in self.cell.ledger.orders.progress().items():
            if name:
                boxes = [each for each in self.known() if self.order_of[each] == name]
                waiting = sum(each in self.waiting for each in boxes)
                assert (progress.waiting, progress.placed) == (waiting, len(boxes) - waiting)
                assert progress.account.complete == (name in self.closed and not waiting)

    @precondition(lambda self: self.frail)
    @invariant()
    def then_a_frail_cell_is_killed(self):
        self.restart()


TestCell = CellMachine.TestCase
TestCell.settings = settings(
    max_examples=int(os.environ.get("PALLETIZER_EXAMPLES", 30)),
    stateful_step_count=40,
    deadline=None,
    derandomize=True,
    database=None,
    phases=[Phase.generate],  # shrinking a failure would take minutes
    suppress_health_check=list(HealthCheck),
)
