"""Finished pallets as plan files."""

from __future__ import annotations

import re
from itertools import count
from pathlib import Path

from ..files import write_plan
from ..model import InputError
from .journal import Journal
from .policy import Policy
from .records import Deck


def archive(journal: Journal, current: Deck, policy: Policy) -> str:
    """Save the finished pallets and prune the old ones. Returns why saving failed, if it did.

    A pallet that could not be saved is kept, and tried again the next time.
    """
    saved, failure = [], ""
    try:
        for deck in journal.unsaved(current) if policy.plan_dir else ():
            if load := journal.load(deck):
                write_plan(deck.plan(load), _free_path(Path(policy.plan_dir), deck))
                saved.append(deck)
    except (InputError, OSError) as error:
        failure = f"finished pallets cannot be saved in plan_dir: {error}"
    with journal.entry():
        for deck in saved:
            journal.mark_saved(deck)
        journal.prune(current, keep=policy.keep_pallets, only_saved=bool(policy.plan_dir))
    return failure


def _free_path(folder: Path, deck: Deck) -> Path:
    """A new journal counts from 1 again, and must not write over an earlier one's plans."""
    folder.mkdir(parents=True, exist_ok=True)
    stem = f"{deck.number:06d}-{re.sub(r'[^A-Za-z0-9_-]', '_', deck.id)}"
    names = (f"{stem}.json" if copy == 1 else f"{stem}.{copy}.json" for copy in count(1))
    return next(folder / name for name in names if not (folder / name).exists())
