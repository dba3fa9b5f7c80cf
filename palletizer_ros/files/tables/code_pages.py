"""Which legacy code page a table is in.

An order is nearly all digits, with a few short names. That is too little for a statistical
detector, so the usual code pages are first judged by whether they spell ordinary words.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from functools import partial

from ..columns import FOREIGN_WORDS

_SAMPLE = 200_000  # bytes
_SIGNS = "\xa0°×µ€£®™²³½¼¾·«»–—‘’“”„…№"
_WESTERN = "àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ"
_CENTRAL = "áâäăąćçčďéęěíîĺľłńňóôöőŕřśşšţťúüůűýźżžß"


def _latin(letters: str, text: str) -> int:
    """Accented letters come singly or in pairs inside words, and capitals start a word."""
    capitals = letters.replace("ß", "").upper()
    ordinary = (
        rf"(?<![A-Za-z])[{capitals}](?![^\x00-\x7f])|(?<=[A-Z])[{capitals}](?![a-z])"
        rf"|(?<=[A-Za-z])[{letters}]{{1,3}}(?![^\x00-\x7f])"
        rf"|(?<![^\x00-\x7f])(?:[{letters}]{{1,2}}|[{capitals}][{letters}]{{1,2}})(?=[a-z ])"
        rf"|(?<![^\x00-\x7f])[{_SIGNS}](?![^\x00-\x7f])(?!(?<=[a-z][^’–\xa0×])[a-z])"
    )
    return sum(map(len, re.findall(ordinary, text)))


def _cyrillic(text: str) -> int:
    return sum(map(len, re.findall(rf"\b(?:[А-ЯЁІ]?[а-яёіїє]+|[А-ЯЁ]+)\b|[{_SIGNS}]", text)))


def _everyday(encoding: str, spans: str, text: str, *, fewest: int = 0) -> int:
    """East Asian code pages keep punctuation and their everyday characters in a few blocks."""
    blocks = [tuple(map(bytes.fromhex, span.split("-"))) for span in spans.split()]
    codes = [character.encode(encoding, "ignore") for character in text if not character.isascii()]
    ordinary = [code for code in codes if any(low <= code <= high for low, high in blocks)]
    return len(ordinary) if len(set(ordinary)) >= fewest else 0


def _traditional(text: str) -> int:
    """Two in five Big5 characters end in an ASCII byte. Text with none is more likely GB."""
    codes = (character.encode("big5", "ignore") for character in text if not character.isascii())
    is_likely = any(code and code[-1] < 0x80 for code in codes)
    return _everyday("big5", "a140-c67e", text) if is_likely else 0


# Each counts the characters beyond ASCII that look ordinary. The earlier wins a tie.
_JUDGES: dict[str, Callable[[str], int]] = {
    "cp1252": partial(_latin, _WESTERN),
    # Every Korean syllable is also an everyday Chinese character, so it takes many to tell.
    "cp949": partial(_everyday, "euc_kr", "a1a1-a3fe b0a1-c8fe", fewest=10),
    "gb18030": partial(_everyday, "gb2312", "a1a1-a3fe b0a1-d7f9"),
    "cp1251": _cyrillic,
    "cp950": _traditional,
    "cp932": partial(_everyday, "shift_jis", "8140-8396 889f-9872"),
    "cp1250": partial(_latin, _CENTRAL),
    "cp850": partial(_latin, _WESTERN),
    "mac_roman": partial(_latin, _WESTERN),
}


def likeliest_code_page(content: bytes) -> str | None:
    """The one that spells known column names, or else the most ordinary words."""
    sample = b"\n".join(line for line in content.splitlines() if not line.isascii())[:_SAMPLE]
    scores = {}
    for encoding, judge in _JUDGES.items():
        try:
            content.decode(encoding)
        except UnicodeDecodeError:
            continue
        text = sample.decode(encoding, "ignore")
        names = FOREIGN_WORDS.intersection(re.findall(r"[^\W\d_]+", text[:2000].casefold()))
        foreign = sum(not character.isascii() for character in text)
        scores[encoding] = (len(names) >= 2, judge(text) / max(1, foreign))
    best = max(scores, key=scores.__getitem__, default=None)
    if best and scores[best] >= (False, 0.6):
        return best
    try:
        from charset_normalizer import from_bytes
    except ImportError:  # rosdep has no key for it; the user is asked for the encoding
        return None
    match = from_bytes(content).best()
    return match.encoding if match else best
