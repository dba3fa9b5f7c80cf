"""Records as text for the journal: a checksum, then JSON whose keys are the records' fields.

Renaming a field therefore changes the journal's format. A new field needs a default, and a
new version of the journal, since an older release cannot read it.
"""

from __future__ import annotations

import json
import zlib
from typing import Any

from ..model import Box, Pallet, Placement, Rules
from .records import Account, Arrival, Deck, Figures, Holdup, Offer, Stacked, Status
from .relief import Level

_KINDS: dict[str, Any] = {
    kind.__name__: kind
    for kind in (
        *(Box, Pallet, Placement, Rules),
        *(Account, Arrival, Deck, Figures, Holdup, Level, Offer, Stacked, Status),
    )
}


def encode(record: object) -> str:
    text = _ENCODER.encode(record)
    return _checksum(text) + text


def decode(stored: object) -> Any:
    """Raises ValueError when the text is not what was written; SQLite would not notice."""
    return json.loads(_verified(stored), object_hook=_rebuild)


def decode_plainly(stored: object) -> Any:
    """With each record as a dictionary, which `encode` takes too: for those of another version."""
    return json.loads(_verified(stored))


def _verified(stored: object) -> str:
    if not isinstance(stored, str) or stored[:8] != _checksum(stored[8:]):
        raise ValueError("a record does not match its checksum")
    return stored[8:]


def _checksum(text: str) -> str:
    return f"{zlib.crc32(text.encode()):08x}"


def _flatten(record: Any) -> dict[str, Any]:
    values = {name: getattr(record, name) for name in record.__dataclass_fields__}
    return {"$": type(record).__name__, **values}


_ENCODER = json.JSONEncoder(default=_flatten, separators=(",", ":"), check_circular=False)


def _rebuild(values: dict[str, Any]) -> Any:
    if "$" not in values:
        return values
    kind = _KINDS[values.pop("$")]
    return kind(**{key: tuple(v) if isinstance(v, list) else v for key, v in values.items()})
