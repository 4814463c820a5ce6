"""Turn bytes into text. chardet tells the encoding."""

import codecs
import re

from gearnorm.base.errors import InputError, quoted
from gearnorm.base.words import VARIABLE, table

UNICODE = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32")
MOST_BYTES_EXAMINED = 20_000
# Lines of plain ASCII read alike in every code page, and their digits would drown the few words that differ.
_ASCII_LINES = re.compile(rb"(?<![^\r\n])[\x01-\x7f]*(?:[\r\n]|\Z)")


def encoding_of(content: bytes) -> str:
    """Unicode, or one of the code pages that ``words.yaml`` lists.

    >>> encoding_of("Угол;Погрешность\\n0;1,5\\n".encode("cp1251"))
    'cp1251'
    """
    import chardet

    candidates = [*UNICODE, *(codecs.lookup(name).name for name in table()["encodings"])]
    try:
        found = chardet.detect(
            _ASCII_LINES.sub(b"", content),
            max_bytes=MOST_BYTES_EXAMINED,
            include_encodings=candidates,
            compat_names=False,
        )
    except ValueError as error:
        raise InputError(f"{VARIABLE}: {quoted(error)}. Take that encoding out, and give it with each file.") from error
    return found["encoding"] or "utf-8"  # chardet names none for bytes that are no text


def decode_text(content: bytes, encoding: str | None = None) -> str:
    """The text of some bytes, in the `encoding` given or else the one that they show. A bad byte becomes U+FFFD."""
    return content.decode(encoding or encoding_of(content), errors="replace").removeprefix("\ufeff")
