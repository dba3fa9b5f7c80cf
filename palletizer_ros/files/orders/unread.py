"""Whether a column that is not read could change the plan, judged by its name and its cells."""

from __future__ import annotations

import re
from collections.abc import Collection
from difflib import get_close_matches

from ..columns import BLANKS, WEIGHT_UNITS, answer_of, folded, unit_in, words
from .numbers import read_number

# Patterns are searched in a header's words: without case or accents, and one space apart.
_NEVER = re.compile(
    r"price|cost|photo|image|\bname\b|descr|\bdate\b|volum|preis|\bprix|precio|prezzo|价|價"
    r"|\bload (?:id|no|nr|number|ref)\b"
)
_NAMES = {
    "max_load": re.compile(r"\bload|crush|bearing|strength|traglast|auflast|\bcharge max|承|载|載"),
    "stackable": re.compile(
        r"stack|stapel|gerba|empil|apila|impila|\btop\b|\bbottom\b|\btiers?\b|\blayers?\b|堆|штабел"
    ),
    "fragile": re.compile(r"fragil|delicate|breakab|zerbrech|handling|易碎|хрупк"),
    "upright": re.compile(r"upright|\b(?:side|way) up\b|\btilt|\btip(?:p|\b)|rotat|orient|kipp"),
    "weight": re.compile(r"weigh|\b(?:wt|wgt|[gn] ?w|mass)\b|gewicht|poids|\bpeso|重|\bвес|масс"),
    "quantity": re.compile(
        r"qty|quant|\b(?:count|cnt|pcs|pieces|units|cases|boxes|cartons|ctns|packs|copies|qte)\b"
        r"|\b(?:number|no|num) of\b|menge|anzahl|stuck|aantal|cantidad|数|數|\bкол"
    ),
}
# These may rank the boxes, but do not say which way the numbers run.
_RANKS = {
    "stack_class": re.compile(
        r"(?:stack|crush|strength|stapel)\w* (?:class|group|code|level|grade|rank|prio|order)"
    ),
    "stop": re.compile(r"\b(?:stops?|drops?|unload\w*)\b(?! (?:id|code|ship|test|height|time))"),
}
_SPELLINGS = ("weight", "quantity", "fragile", "stackable", "upright")
_NO_SLIPS = ("height", "freight", "quality")
_OTHER_WEIGHT = re.compile(r"\bnet|\bn ?w\b|\btar[ae]|total|\bline\b|gesamt|\bsum|净|淨|总|總")
_CONTENTS = re.compile(r"\b(?:per|pro|par|por|inner)\b|\bcase pack\b|\bpack (?:size|qty)\b")
_COUNTS_BOXES = re.compile(r"case|box|[ck]arton|ctn|colis|colli|caja|箱")
# Numbers, or yes and no, under one of these are taken to have no bearing on a stack.
_BOOKKEEPING = re.compile(
    r"\b(?:id|no|nr|number|code|ref|line|row|pos|position|index|unnamed|po|lot|batch|ean|gtin|upc"
    r"|zip|bay|zone|dock|door|year|week|day|time|value|eur|usd|gbp|vat|tax|cbm|cube|type|group"
    r"|order|active|status|rank|rating|store|shop|site|plant|rack|slot|notes?|rev|version)\b"
    r"|barcode|postcode|aisle|shelf|location|customer|supplier|vendor|invoice|categor|colou?r"
    r"|comment|remark|priority|stock|phone|route|discount|account|warehouse|nummer|kunde|号|號"
)
_MARKS_IN_CELLS = {
    "fragile": re.compile(
        r"fragile|zerbrechlich|易碎|(?:no[nt]?|n't|un)[ -]?stack|nicht stapel|top (?:load )?only"
    ),
    "upright": re.compile(r"this (?:side|way) up|upright|not (?:tip|tilt)"),
}
_LARGEST = 100_000  # no count or weight is larger, but a barcode is


def suspicion(name: str, cells: Collection[str], read: dict[str, str]) -> str | None:
    """The field that a column may hold. `read` gives the header of each field that has one."""
    texts = {folded(cell) for cell in cells} - BLANKS
    spoken = " ".join(words(name.replace("/", " per ")))
    if not texts or _NEVER.search(spoken):
        return None
    for rank, pattern in _RANKS.items():
        if rank not in read and pattern.search(spoken) and all(map(str.isdigit, texts)):
            return rank
    field = _by_name(name, spoken)
    if field == "weight" and "weight" in read and _OTHER_WEIGHT.search(spoken):
        return None
    if _CONTENTS.search(spoken) and field in ("quantity", None):
        # What is in a box matters only if the order may be counting that.
        counted = folded(read.get("quantity", "boxes"))
        return None if _COUNTS_BOXES.search(counted) else field
    if field:
        return field
    for field, mark in _MARKS_IN_CELLS.items():
        if field not in read and any(map(mark.search, texts)):
            return field
    return None if not spoken or _BOOKKEEPING.search(spoken) else _by_cells(texts, read)


def _by_name(name: str, spoken: str) -> str | None:
    for field, pattern in _NAMES.items():
        if pattern.search(spoken):
            return field
    if unit_in(name) in WEIGHT_UNITS:
        return "weight"
    for word in spoken.split():
        if word not in _NO_SLIPS and (close := get_close_matches(word, _SPELLINGS, 1, 0.8)):
            return close[0]
    return None


def _by_cells(texts: set[str], read: Collection[str]) -> str | None:
    """For a name that says nothing, as in a language that is not listed."""
    if all(answer_of(text) is not None for text in texts) and not texts <= {"0", "1"}:
        return "fragile"
    measures = [read_number(text) for text in texts]
    if not all(values and 0 <= min(values.values()) <= _LARGEST for values, _ in measures):
        return None
    units = {unit for _, unit in measures} - {""}
    if "quantity" not in read and all(text.isdigit() for text in texts):
        return "quantity"
    if "weight" not in read and units <= WEIGHT_UNITS.keys():
        return "weight"
    return "fragile" if texts == {"0", "1"} else None
