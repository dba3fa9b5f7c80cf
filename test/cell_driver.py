"""A cell with no ROS, whose decisions are made at once."""

from palletizer_ros.cell.answers import Outcome, Result
from palletizer_ros.cell.cell import Cell
from palletizer_ros.cell.measuring import Measurement
from palletizer_ros.cell.records import Arrival
from palletizer_ros.model import Box, Options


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
        self.resume()

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.close()

    def offered(self, offer):
        self.offers.append(offer)

    def rejected(self, arrival, reason):
        self.rejections.append((arrival.box.id, reason))

    def finishing(self):
        pass

    def settle(self):
        while question := self.question():
            self.resolve(question, question.decide())
        return self.ledger.status.outstanding

    def hand_over(self, arrival):
        while (answer := self.place(arrival)) is None:
            self.settle()
        return answer

    def stack(self, arrival):
        answer = self.hand_over(arrival)
        assert answer.result is Result.PLACED, answer.reason
        self.confirm(arrival.box.id, Outcome.PLACED)
        return answer.offer.placement

    def snapshot(self):
        ledger, palletizer = self.ledger, self.ledger.palletizer
        planner = (palletizer.placements, palletizer.history, palletizer.unreachable)
        return (ledger.deck, [*ledger.load], [*ledger.waiting.values()], ledger.status, planner)
