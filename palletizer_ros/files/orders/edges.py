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
_CLAUSES = re.compile(r"[,;]|\b(?:but|aber|mais)\b")
_UNCLEAR = (
    "does not say which edges may point up; "
    "write letters among l, w and h, or words such as 'side' or 'not on end'"
)


def edges_in(text: str, length: float, width: float) -> set[str]:
    """The letters for `wh`, `width, height`, `0 1 1`, `side`, `not on end` and the like."""
    plain = _UPRIGHT.sub("upright", folded(text))
    tokens = _tokens(plain)
    answers = [answer_of(token) for token in (tokens if len(tokens) > 1 else plain)]
    if len(answers) == len(EDGES) and None not in answers:
        return {letter for letter, answer in zip(EDGES, answers, strict=True) if answer}
    allowed: set[str] = set()
    barred: set[str] = set()
    for clause in filter(None, map(_tokens, _CLAUSES.split(plain))):
        meanings = [_WORDS.get(token) for token in clause]
        cut = meanings.index("not") if "not" in meanings else len(clause)
        granted, denied = (_named(part, length, width) for part in (clause[:cut], clause[cut:]))
        # In "not end, side" and in "end no", it is not plain what is barred.
        is_doubtful = not denied if "not" in meanings else bool(barred)
        if granted is None or denied is None or is_doubtful or "ok" in clause[cut:]:
            raise InputError(f"{quoted(text)} {_UNCLEAR}")
        allowed |= granted
        barred |= denied
    if not allowed and not barred:
        raise InputError(f"{quoted(text)} {_UNCLEAR}")
    said = {_WORDS.get(token) for token in tokens}
    if allowed and said & {"side", "end"} and "only" not in said:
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


def _tokens(text: str) -> list[str]:
    return [token for token in _BETWEEN.split(text) if token]


def _named(tokens: list[str], length: float, width: float) -> set[str] | None:
    """The letters that these words name; None if one is not understood."""
    side, end = _side_and_end(length, width)
    postures = {"side": side, "end": end, "upright": "h", "any": EDGES}
    letters: set[str] = set()
    for token in tokens:
        if token in _WORDS:
            letters.update(postures.get(_WORDS[token], ""))
        elif edges := _letters([token]) or _letters(list(token)):  # a name, or initials
            letters.update(edges)
        else:
            return None
    return letters


def _letters(names: list[str]) -> list[str]:
    """Empty unless each names an edge."""
    fields = [heading.field if (heading := read_heading(name)) else "" for name in names]
    return [EDGES[SIZES.index(field)] for field in fields] if set(fields) <= set(SIZES) else []
