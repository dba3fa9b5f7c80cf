"""One small order in several forms, for the tests of the readers."""

import pytest

from palletizer_ros.files import Dialect, read_orders
from palletizer_ros.model import Box, InputError

HEADER = "id,length,width,height,weight,max_load\n"
BODY = "a,1200,300,200,6.296,80\nb,350,250,150,12.5,\n"
CLEAN = HEADER + BODY
BOXES = (
    Box(id="a", length=1200, width=300, height=200, weight=6.296, max_load=80),
    Box(id="b", length=350, width=250, height=150, weight=12.5),
)
ROWS = [HEADER.strip().split(","), ["a", 1200, 300, 200, 6.296, 80], ["b", 350, 250, 150, 12.5]]
ENTRIES = [dict(zip(ROWS[0], row, strict=False)) for row in ROWS[1:]]


def faults(path, **dialect):
    with pytest.raises(InputError) as caught:
        read_orders(path, Dialect(**dialect))
    return str(caught.value).replace(str(path), "FILE").split("\n")
