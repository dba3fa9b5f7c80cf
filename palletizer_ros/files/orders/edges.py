"""Which edges of a box may point up, as people write it.

A box on its *side* has the shorter of its length and width up, and on its *end* the longer.
"""

from __future__ import annotations

import re
from collections.abc import Mapping

from ...model import InputError
from ...model.box import EDGES
from .. import vocabulary
from ..columns import SIZES, answer_of, folded, read_heading
from ..findings import quoted

_WORDS = {word: key for key, words in vocabulary.EDGE_WORDS.items() for word in words.split()}
_UPRIGHT = re.compile(r"this (?:side|way|end) up")
_BETWEEN = re.compile(r"[\W_x]+")  # a JSON list arrives with an x between its entries
_HINT = "write letters among l, w and h, or words such as 'side' or 'not on end'"


def edges_in(text: str, length: float, width: float) -> set[str]:
    """The letters for `wh`, `width, height`, `0 1 1`, `side`, `not on end` and the like."""
    plain = _UPRIGHT.sub("upright", folded(text))
    tokens = [token for token in _BETWEEN.split(plain) if token]
    answers = [answer_of(token) for token in (tokens if len(tokens) > 1 else plain)]
    if len(answers) == len(EDGES) and None not in answers:
        return {letter for letter, answer in zip(EDGES, answers, strict=True) if answer}
    side, end = _side_and_end(length, width)
    postures = {"side": side, "end": end, "upright": "h", "any": EDGES}
    allowed: set[str] = set()
    barred: set[str] = set()
    named = allowed
    meanings = [_WORDS.get(token, "") for token in tokens]
    for token, meaning in zip(tokens, meanings, strict=True):
        if meaning == "not":
            named = barred
        elif meaning not in ("only", "filler"):
            named.update(postures.get(meaning) or _letters(token, text))
    # In "not end, side" or "end no", it is not plain what is barred.
    if not named or (barred and not allowed and re.search("[,;]", plain)):
        raise InputError(f"{quoted(text)} does not say which edges may point up; {_HINT}")
    if allowed and {"side", "end"} & {*meanings} and "only" not in meanings:
        allowed.add("h")  # a box that may lie down may also stand as it is given
    return (allowed or set(EDGES)) - barred


def edges_marked(marks: Mapping[str, bool | None], length: float, width: float) -> set[str]:
    """The letters that a row's yes-and-no columns leave. None is an empty cell."""
    side, end = _side_and_end(length, width)
    letters = {"length_up": "l", "width_up": "w", "height_up": "h", "on_side": side, "on_end": end}
    if all(marks.get(f"{size}_up", False) is None for size in SIZES):
        marks = {field: marks[field] for field in ("on_side", "on_end") if field in marks}
    if "on_side" in marks:
        marks = {"on_end": False, **marks}
    return set(EDGES) - {letters[field] for field, answer in marks.items() if not answer}


def _side_and_end(length: float, width: float) -> tuple[str, str]:
    return ("w", "l") if length >= width else ("l", "w")


def _letters(token: str, text: str) -> list[str]:
    """Of one edge's name, or of initials that are run together."""
    for names in ([token], list(token)):
        fields = [heading.field if (heading := read_heading(name)) else "" for name in names]
        if all(field in SIZES for field in fields):
            return [EDGES[SIZES.index(field)] for field in fields]
    raise InputError(f"{quoted(text)} does not say which edges may point up; {_HINT}")
