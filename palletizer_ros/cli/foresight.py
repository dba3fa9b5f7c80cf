"""`--manifest` and `--follow`: what is known of an order before its boxes come."""

from __future__ import annotations

import argparse
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path

from ..files import Dialect, Order, read_orders
from ..files.findings import quoted
from ..model import Box, InputError, Plan, settings_of
from .batch import Job, Planner
from .console import complain
from .outputs import PLACEHOLDER, input_paths
from .saved import load_plan


def add_foresight(parser: argparse.ArgumentParser) -> None:
    section = parser.add_argument_group(
        "known ahead, online", f"{PLACEHOLDER} in a file's name stands for the order's"
    )
    section.add_argument(
        "--manifest",
        type=Path,
        metavar="FILE",
        help="an order file of the boxes that will come, in any order; its ids need not match",
    )
    section.add_argument(
        "--follow",
        type=Path,
        metavar="PLAN",
        help="build this plan, whose ids match, as far as the arrivals allow",
    )


class Foresight:
    """The manifest and the plan to follow for each of the orders that are named."""

    def __init__(
        self, args: argparse.Namespace, names: Sequence[str], planner: Planner, dialect: Dialect
    ) -> None:
        for flag, path in (("--manifest", args.manifest), ("--follow", args.follow)):
            if path and planner.options.mode != "online":
                raise InputError(f"{flag} is for boxes that come one by one; add --mode online")
        if args.follow and len(names) > 1 and PLACEHOLDER not in str(args.follow):
            raise InputError(
                f"--follow names one plan, but there are {len(names)} orders; "
                f"{PLACEHOLDER} stands for an order's name, as in 'plans/{PLACEHOLDER}.json'"
            )
        self._planner, self._dialect = planner, dialect
        self._manifests = input_paths(args.manifest, names) if args.manifest else []
        self._plans = input_paths(args.follow, names) if args.follow else []
        self._share_a_manifest = len(set(self._manifests)) < len(self._manifests)
        self._listed: dict[Path, list[Order]] = {}

    @property
    def sources(self) -> list[Path]:
        return [*self._manifests, *self._plans]

    def job(self, position: int, order: Order) -> Job:
        """For the order at this position among the names."""
        job = Job(boxes=order.boxes)
        if self._manifests:
            job = replace(job, manifest=self._manifest(self._manifests[position], order))
        if self._plans:
            job = replace(job, follow=self._plan(self._plans[position], order))
        return job

    def _manifest(self, path: Path, order: Order) -> tuple[Box, ...]:
        if path not in self._listed:
            self._listed[path] = read_orders(
                path, self._dialect, pallet=self._planner.pallet, order_ids=True
            )
            for warning in (warning for entry in self._listed[path] for warning in entry.warnings):
                complain("warning", warning)
        listed, order_id = self._listed[path], order.boxes[0].order_id
        if len(listed) > 1 or self._share_a_manifest:
            names = {order.name, order_id} - {""}
            listed = [entry for entry in listed if names & {entry.name, entry.boxes[0].order_id}]
        if not listed:
            raise InputError(
                f"{path}: has no manifest for the order {quoted(order.name)}; give it an order_id "
                f"column, or name a file for each order with {PLACEHOLDER}"
            )
        # A SKU that was made from a row's id says nothing, since the ids need not match.
        return tuple(
            replace(
                box, order_id=order_id, sku=box.sku if order.has_skus and entry.has_skus else ""
            )
            for entry in listed
            for box in entry.boxes
        )

    def _plan(self, path: Path, order: Order) -> Plan:
        pallet, rules = self._planner.pallet, self._planner.rules
        # The flags for reading are the order's, whose columns and units a pick list does not share.
        plan = load_plan(path, Dialect(), pallet, rules)
        for other in (plan.pallet, *(stack.pallet for stack in plan.stacks)):
            if other.size != pallet.size:
                theirs, ours = ("x".join(map(str, each.size)) for each in (other, pallet))
                raise InputError(
                    f"{path}: is a plan for a pallet of {theirs} mm, not {ours}; "
                    f"give --pallet {theirs}"
                )
        planned = {placement.box.id for _, placement in plan.sequence}
        if planned.isdisjoint(box.id for box in order.boxes):
            complain("warning", f"{path}: places no box with an id of {quoted(order.name)}")
        if differences := ", ".join(self._differences(plan)):
            complain(
                "warning",
                f"{path}: was planned with {differences}; it is followed only as far as "
                "the present rules allow",
            )
        return plan

    def _differences(self, plan: Plan) -> Iterator[str]:
        for entry in settings_of(plan.rules):
            value = getattr(plan.rules, entry.field)
            if value == getattr(self._planner.rules, entry.field):
                continue
            if entry.kind is bool:
                yield entry.flag if value else entry.flag.replace("--", "--no-", 1)
            else:
                yield f"{entry.flag} {value:g}"
