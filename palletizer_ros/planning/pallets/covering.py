"""Offline: an order of a few kinds is covered with the fewest of the loads that have been found.

This is Gilmore and Gomory's method. A linear program prices each kind, the colony looks for a load
that is worth more than a pallet at those prices, and whole numbers of loads are chosen last.
"""

from __future__ import annotations

import math

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import Bounds, LinearConstraint, OptimizeResult, linprog, milp

from ..colony import Filled, Worths
from .filler import Filler, Stock, stock_of

SEARCHES = 30  # for a new load, that the work is shared among

_GAIN = 1e-3  # of a pallet; a load that gains less is not new
_CHEAPEST = 0.02  # of the mean worth; a box that is free would not even fill a hole
_NODES = 200  # of the search for whole numbers


class Cover:
    def __init__(self, filler: Filler, stock: Stock, loads: list[Filled]) -> None:
        """`loads` hold the whole stock."""
        self._filler, self._stock = filler, stock
        self._wanted = np.array(list(stock.values()))
        self._loads: dict[tuple[int, ...], Filled] = {}
        self.best = loads
        self._keep(loads)

    def improve(self, work: float, bound: int) -> None:
        """A search that finds no new load is made again with more work, while there is any."""
        filler = self._filler
        until, each = filler.spent + work, work / SEARCHES / 4
        while len(self.best) > bound and filler.spent < until and filler.has_time_for(self._stock):
            prices = self._prices()
            worths = self._worths(prices)
            found = filler.in_turn(
                self._stock, each, pallets=1, worths=worths, time_share=1 / SEARCHES
            )
            self._keep(found)
            if prices @ self._counts(stock_of(*found)) > 1 + _GAIN:
                continue
            if math.ceil(prices @ self._wanted - _GAIN) < len(self.best):
                self._round_off(each)
            if each > work / SEARCHES:
                return
            each *= 3
        if len(self.best) > bound and not filler.is_interrupted:
            self._round_off(each)

    def _round_off(self, work: float) -> None:
        """Take whole loads; those with more boxes than are left make way for a search anew."""
        table = np.array(list(self._loads)).T
        found = milp(
            np.ones(len(self._loads)),
            constraints=LinearConstraint(table, lb=self._wanted),
            integrality=1,
            bounds=Bounds(0, np.inf),
            options={"node_limit": _NODES},
        )
        if found.x is not None and round(found.fun) < len(self.best):
            self._offer(np.round(found.x), work, trims=True)
        relaxed = self._relaxed()
        if math.ceil(relaxed.fun - _GAIN) < len(self.best):
            self._offer(np.floor(relaxed.x + _GAIN), work, trims=False)

    def _offer(self, times: NDArray[np.float64], work: float, *, trims: bool) -> None:
        """The loads, each so many times, and then pallets for the rest."""
        filler, left = self._filler, self._stock.copy()
        chosen = [
            load
            for load, count in zip(self._loads.values(), times, strict=True)
            for _ in range(int(count))
        ]
        loads = []
        for load in sorted(chosen, key=lambda load: -max(filler.shares(stock_of(load)))):
            own = stock_of(load)
            if own <= left:
                found = [load]
            else:
                part = own & left if trims else Stock()
                found = filler.in_turn(part, work, pallets=1, time_share=1 / SEARCHES)
            loads += found
            left -= stock_of(*found)
        if left:
            worths = self._worths(self._prices())
            loads += filler.in_turn(left, 2 * work, worths=worths, time_share=1 / SEARCHES)
        self._keep(loads)
        if len(loads) < len(self.best) and stock_of(*loads) == self._stock:
            self.best = sorted(loads, key=lambda load: -max(filler.shares(stock_of(load))))

    def _keep(self, loads: list[Filled]) -> None:
        for load in loads:
            self._loads.setdefault(self._counts(stock_of(load)), load)

    def _counts(self, stock: Stock) -> tuple[int, ...]:
        return tuple(stock[kind] for kind in self._stock)

    def _relaxed(self) -> OptimizeResult:
        """The fewest pallets, if a load could be taken in part."""
        table = np.array(list(self._loads)).T
        return linprog(np.ones(len(self._loads)), A_ub=-table, b_ub=-self._wanted)

    def _prices(self) -> NDArray[np.float64]:
        """In pallets, for one box of each kind."""
        return np.round(-np.asarray(self._relaxed().ineqlin.marginals, float), 6)

    def _worths(self, prices: NDArray[np.float64]) -> Worths:
        volumes = np.array([self._filler.kinds[kind].volume for kind in self._stock])
        worths = prices / volumes * (volumes @ self._wanted) / (prices @ self._wanted)
        rounded = np.maximum(_CHEAPEST, worths.round(3)).tolist()
        return dict(zip(self._stock, rounded, strict=True))
