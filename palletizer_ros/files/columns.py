"""Understand a column's name, and the unit that is written beside it."""

from __future__ import annotations

import re
import unicodedata
from dataclasses import dataclass
from functools import lru_cache

from ..model.units import LENGTH_UNITS
from . import vocabulary

WEIGHT_UNITS = {"g": 0.001, "kg": 1.0, "lb": 0.45359237, "oz": 0.028349523125}  # in kg

SIZES = ("length", "width", "height")
LENGTHS = (*SIZES, "depth", "size", "x", "y", "z")
WEIGHTS = ("weight", "max_load")
MARKS = ("upright", "fragile", "stackable", "unstackable")
EDGE_MARKS = ("length_up", "width_up", "height_up", "on_side", "on_end")
RANKS = ("stack_class", "stop")
RULES = (*MARKS, "upright_edges", *EDGE_MARKS, *RANKS)
DECISIVE = (*SIZES, "depth", "size", *WEIGHTS, "quantity", *RULES)  # these shape a plan

BLANKS = {"", "-", "--", "–", "—", "n/a", "na", "none", "null", "\\n"}


def _unaccented(text: str) -> str:
    letters = unicodedata.normalize("NFD", text.casefold().replace("ł", "l").replace("ı", "i"))
    return unicodedata.normalize("NFC", re.sub("[\u0300-\u036f]", "", letters))


_LISTED = {
    name.casefold(): (field, rank)
    for field, names in vocabulary.COLUMNS.items()
    for rank, group in enumerate(names.split("|"))
    for name in group.split()
}
FOREIGN_WORDS = frozenset(name for name in _LISTED if not name.isascii())
_FIELDS = {_unaccented(name): meaning for name, meaning in _LISTED.items()} | _LISTED
_UNITS = {name: unit for unit, names in vocabulary.UNITS.items() for name in names.split()}
_ANSWERS = dict.fromkeys(vocabulary.YES.split(), True) | dict.fromkeys(vocabulary.NO.split(), False)
_FILLERS = {
    field: frozenset(_unaccented(f"{vocabulary.FILLERS} {more}").split())
    for field, more in {"": "", **vocabulary.FILLERS_OF}.items()
}
_LOOSELY = 3  # the rank of a name that is found among other words
_SUBJECT = re.compile(r"^(?:box|carton|case|item|unit|package|outer)")
_NOTE = re.compile(r"[(\[](.*?)[)\]]")


@dataclass(frozen=True)
class Heading:
    field: str
    rank: int  # of two columns for one field, the lower is used
    unit: str = ""  # may be one that is not known


@lru_cache(maxsize=4096)  # orders repeat their cells
def folded(text: str) -> str:
    """Text without case, or the wide forms of East Asian keyboards."""
    return unicodedata.normalize("NFKC", text).casefold().strip()


def unit_named(text: str) -> str | None:
    return _UNITS.get(folded(text).strip("()[]. ").removeprefix("in "))


def unit_in(header: str) -> str:
    """The unit in a header's brackets, or at its end; empty if there is none."""
    whole = header.replace('"', " in")
    # A header that is just `M` or `G` is an abbreviation.
    for part in (*_NOTE.findall(folded(header)), whole if len(whole) > 1 else ""):
        spoken = [word for word in words(part) if word not in _FILLERS["weight"]]
        if spoken and spoken[-1] in _UNITS:
            return _UNITS[spoken[-1]]
    return ""


def answer_of(text: str) -> bool | None:
    """Yes or no; None for anything else."""
    return _ANSWERS.get(folded(text))


def words(text: str) -> list[str]:
    """Those of `Größe_cm` or `grossWeight`, without case or accents."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", text[:100])
    return re.findall(r"[^\W\d_]+|\d+", _unaccented(folded(spaced)))


def squeezed(text: str) -> str:
    return re.sub(r"[\W_]+", "", folded(text).replace("×", "x"))


def units_of(field: str) -> dict[str, float]:
    return LENGTH_UNITS if field in LENGTHS else WEIGHT_UNITS if field in WEIGHTS else {}


@lru_cache(maxsize=4096)
def read_heading(text: str) -> Heading | None:
    """Understand `Length`, `product_length_mm`, `L (in)`, `长/cm` and the like."""
    return _listed(text) or _among_fillers(text)


def _listed(text: str) -> Heading | None:
    original = text
    text = folded(text[:100]).replace('"', "(in)")
    notes = [note.strip() for note in _NOTE.findall(text)]
    name = squeezed(_NOTE.sub("", text))
    unit = next(filter(None, map(unit_named, notes)), "")
    readings = [(name, unit)]
    for spelling, suffix in _UNITS.items():
        if name.endswith(spelling) and not unit:
            stem = name.removesuffix(spelling)
            if len(text) > 2:  # "LM" and "HG" are abbreviations, not a name and a unit
                readings += [(stem, suffix), (stem.removesuffix("in"), suffix)]
    for stem, unit in readings:
        known = _FIELDS.get(stem) or _FIELDS.get(_SUBJECT.sub("", stem))
        if known and stem == "w" and unit in WEIGHT_UNITS:
            return Heading("weight", 0, unit)
        if known and units_of(known[0]):
            strange = [note for note in notes if note and not _is_name(note, known[0])]
            return Heading(*known, unit or (strange and (unit_in(original) or strange[0])) or "")
        if known and stem == name:
            return Heading(*known)
    if name in ("kg", "lb", "lbs"):
        return Heading("weight", 1, _UNITS[name])
    return _bilingual(text)


def _among_fillers(text: str) -> Heading | None:
    """`Product weight (g)`, `Kartonhöhe`, `qty_ordered`."""
    unit, spoken = unit_in(text), words(text.replace("/", " per "))
    if unit:
        spoken = [word for word in spoken if word != "in" and _UNITS.get(word) != unit]
        spoken = spoken[:-1] if spoken[-1:] == ["per"] else spoken  # the slash of `length/cm`
    for only, fillers in _FILLERS.items():
        core = "".join(word for word in spoken if word not in fillers)
        field, _ = _FIELDS.get(core) or _FIELDS.get(_unglued(core, fillers), ("", 0))
        if not core and unit in WEIGHT_UNITS:  # `kg per box`
            field = "weight"
        if field in DECISIVE and only in ("", field) and (units_of(field) or not unit):
            return Heading(field, _LOOSELY, unit)
    return None


def _unglued(word: str, fillers: frozenset[str]) -> str:
    """The name in a compound such as `bruttogewicht`. Short Latin parts would match by chance."""

    def is_telling(part: str) -> bool:
        return len(part) > 3 or not part.isascii()

    for cut in range(1, len(word)):
        head, tail = word[:cut], word[cut:]
        if head in fillers and tail in _FIELDS and is_telling(head) and is_telling(tail):
            return tail
    return ""


def _bilingual(text: str) -> Heading | None:
    """`长 Length (cm)`: the English half is enough."""
    english = re.sub(r"[^\x00-\x7f]+", " ", text)
    other = "".join(character for character in text if not character.isascii())
    heading = read_heading(english) if other and other in _FIELDS else None
    return heading if heading and heading.field == _FIELDS[other][0] else None


def _is_name(note: str, field: str) -> bool:
    """`Length (L)` repeats the name, where `Length (yd)` gives a unit that must not be lost."""
    is_filler = _FILLERS["weight"].issuperset(words(note)) and bool(words(note))
    return note == "optional" or is_filler or _FIELDS.get(squeezed(note), ("",))[0] == field
