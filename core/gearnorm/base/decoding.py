"""Find the encoding of a text file from its first bytes."""

import codecs
import re

from gearnorm.base.words import folded, table, telling_words

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)


def detect_encoding(head: bytes) -> str:
    """UTF-8, UTF-16 or UTF-32 where the bytes show it, else the code page in which the most words are known."""
    for mark, encoding in _MARKS:
        if head.startswith(mark):
            return encoding
    if head.isascii() and b"\0" not in head[:4000]:
        return "utf-8"
    even, odd = head[0:4000:2].count(0), head[1:4000:2].count(0)
    if max(even, odd) > max(min(len(head), 4000) // 8, 8 * min(even, odd)):
        return "utf-16-le" if odd > even else "utf-16-be"
    try:
        codecs.getincrementaldecoder("utf-8")().decode(head)
    except UnicodeDecodeError:
        text = head.decode(errors="replace")
        if len(re.findall("[^\0-\x7f\ufffd]", text)) > 2 * text.count("\ufffd"):
            return "utf-8"  # with a stray byte
        # Russian words are runs of high bytes; Western ones have an accent here and there.
        # The degree and micro signs are the same byte in both, so a wrong choice changes no unit.
        russian = re.search(rb"[\xc0-\xff]{3}|(?<![A-Za-z])[\xc0-\xff]{2}(?![A-Za-z])", head)
        worded = b"\n".join(line for line in head.splitlines() if not line.isascii())[:4000]
        choices = ["cp1251" if russian else "cp1252", *table()["encodings"]]
        return str(max(choices, key=lambda encoding: _known_letters(worded, encoding)))
    return "utf-8"


def _known_letters(content: bytes, encoding: str) -> int:
    """Bytes that an encoding lacks count against it, and a lone sign for little."""
    text = folded(content.decode(encoding, errors="replace"))
    return sum(len(word) ** 2 for word in telling_words() if word in text) - 4 * text[:-1].count("\ufffd")
