"""A cell with no ROS, whose decisions are made at once."""

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.cell import Cell
from palletizer_ros.cell.listings import Listing
from palletizer_ros.cell.measuring import Measurement
from palletizer_ros.cell.records import Arrival
from palletizer_ros.model import Box, Options, Order, Placement
from palletizer_ros.planning import Put


def carton(box_id, length=400, width=300, height=200, weight=5, **fields):
    box = Box(id=box_id, length=length, width=width, height=height, weight=weight, **fields)
    return Arrival(box=box)


def lying(arrival, x, y, z):
    """An entry of a load: the box unturned, with its lowest corner there."""
    size = arrival.box.size
    centre = tuple(at + edge / 2 for at, edge in zip((x, y, z), size, strict=True))
    return arrival, Measurement(centre=centre, size=size)


def off_by(placement, dx=0, dy=0, dz=0, skew=0.0):
    x, y, z = placement.centre
    return lambda _: Measurement(centre=(x + dx, y + dy, z + dz), size=placement.size, skew=skew)


class Driver(Cell):
    def __init__(self, folder, options=Options(effort=0), **settings):
        self.offers, self.rejections = [], []
        super().__init__(folder, self, options=options, **settings)
        try:
            self.resume()
        except BaseException:
            self.close()
            raise

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def offered(self, offer):
        self.offers.append(offer)

    def rejected(self, arrival, reason):
        self.rejections.append((arrival.box.id, reason))

    def finishing(self, station):
        pass

    @property
    def first(self):
        return self.ledger.stations[0]

    @property
    def warnings(self):
        return [text for _, text in self.ledger.warnings(self.first)]

    def why_full(self, station=0):
        return self.ledger.why_full(self.ledger.stations[station])

    def open(self, order_id, boxes=(), follow=None):
        order = Order(id=order_id, manifest=[each.box for each in boxes], follow=follow)
        self.open_order(Listing.of(order, self.ledger.pallet))

    def send_to(self, arrival, position, size=None):
        """Make a placement of our choosing the outstanding one."""
        self.accept(arrival)
        target = Placement(
            box=arrival.box,
            position=position,
            size=size or arrival.box.size,
            size_tolerance=self.ledger.rules.size_tolerance,
        )
        self.resolve(self.dispatcher.question(), Put(station=0, placement=target))
        return self.ledger.status.outstanding

    def work_off(self):
        """Place boxes for as long as any is offered."""
        while offer := self.settle():
            self.confirm(offer.box_id, Outcome.PLACED)

    def loads(self):
        return [[box.id for box in station.boxes] for station in self.ledger.stations]

    def settle(self):
        while question := self.dispatcher.question():
            self.resolve(question, question.decide())
        return self.ledger.status.outstanding

    def hand_over(self, arrival):
        while (answer := self.dispatcher.place(arrival)) is None:
            self.settle()
        return answer

    def stack(self, arrival):
        answer = self.hand_over(arrival)
        assert answer.result is Result.PLACED, answer.reason
        self.confirm(arrival.box.id, Outcome.PLACED)
        return answer.offer.placement

    def snapshot(self):
        ledger = self.ledger
        planners = [each.palletizer for each in ledger.stations]
        return {
            "decks": [each.deck for each in ledger.stations],
            "loads": [[*each.load] for each in ledger.stations],
            "waiting": [*ledger.waiting.values()],
            "status": ledger.status,
            "planners": [(each.placements, each.history, each.unreachable) for each in planners],
            "orders": [*ledger.orders.progress().values()],
            "lists": ledger.orders.for_planning(ledger.orders.accounts),
        }
