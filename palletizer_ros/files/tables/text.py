"""A file's bytes, and the text or JSON in them."""

from __future__ import annotations

import codecs
import json
from collections import Counter
from pathlib import Path
from typing import Any

from ..findings import Findings
from .code_pages import likeliest_code_page

MAX_FILE_SIZE = 50_000_000  # bytes

# UTF-32's mark starts with UTF-16's, so it is tried first.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def load(path: Path, findings: Findings) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(MAX_FILE_SIZE + 1)
    except OSError as error:
        raise findings.refusal(f"cannot be read: {error.strerror}") from error
    if len(content) > MAX_FILE_SIZE:
        raise findings.refusal(f"is larger than the limit of {MAX_FILE_SIZE // 10**6} MB")
    return content


def decode(content: bytes, encoding: str | None, findings: Findings) -> str:
    """A byte-order mark decides, then `encoding`, then what reads best."""
    marked = next((name for mark, name in _MARKS if content.startswith(mark)), None)
    encoding = marked or encoding or _unmarked_unicode(content)
    if encoding is None:
        encoding = likeliest_code_page(content)
        if encoding is None:
            raise findings.refusal("is in no encoding that could be found; give --encoding")
        findings.warn(
            f"is not UTF-8 and was read as {encoding}; give --encoding if names look wrong"
        )
    try:
        text = content.decode(encoding)
    except UnicodeError as error:
        line = content.count(b"\n", 0, getattr(error, "start", 0)) + 1
        cause = f"is not valid {encoding}; mend the line, or give --encoding"
        raise findings.refusal(cause, f"line {line}") from None
    # Joined files repeat the mark; DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x00\x1a")
    if "\x00" in text:
        raise findings.refusal("is not text; save it as CSV, xlsx or JSON")
    if not text.strip():
        raise findings.refusal("is empty")
    return text


def _unmarked_unicode(content: bytes) -> str | None:
    even, odd = content[:4000:2].count(0), content[1:4000:2].count(0)
    if max(even, odd) > len(content[:4000]) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    if 0 in content.rstrip(b"\0"):
        return "latin-1"  # binary, and refused as such
    # With a stray byte or two it is damaged UTF-8, which any code page would garble.
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd") - content.count("\ufffd".encode())
    sound = len(text) - len(text.encode("ascii", "ignore")) - damaged
    return "utf-8" if sound >= 4 * damaged else None


def is_json(text: str) -> bool:
    """Whether it starts as JSON does, and not as a title in brackets."""
    start = "".join(text[:2000].split())[:2]
    return start[:1] == "{" or start in ("[", "[{", "[[", "[]")


def parse_json(text: str, findings: Findings) -> Any:
    """One document, or a list of them where each has its own line."""

    def unique(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        if len(entries := dict(pairs)) < len(pairs):
            [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
            findings.fault(f"an object has the key {key!r} twice")
        return entries

    decoder = json.JSONDecoder(object_pairs_hook=unique)
    documents, position, end = [], 0, len(text.rstrip())
    try:
        while position < end:
            while text[position].isspace():
                position += 1
            document, position = decoder.raw_decode(text, position)
            documents.append(document)
        if "\\u" in text:  # JSON can escape what no output could then hold
            json.dumps(documents, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        place = f"line {error.lineno}, column {error.colno}"
        raise findings.refusal(f"is not valid JSON: {error.msg}", place) from None
    except UnicodeError:
        raise findings.refusal("holds half a character: a lone \\u surrogate") from None
    except (RecursionError, ValueError):
        raise findings.refusal("is nested too deeply, or holds too long a number") from None
    return documents[0] if len(documents) == 1 else documents
