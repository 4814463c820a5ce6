"""The table of header words, units and encodings in ``words.yaml``, with what the user adds to it."""

import os
import re
from functools import cache, lru_cache
from pathlib import Path
from typing import Any

import yaml

from gearnorm.base.errors import InputError, quoted, suggest

VARIABLE = "GEARNORM_WORDS"
# Shorter words would be found in any word by chance. Chinese and Japanese have no spaces, and their words are short.
SHORTEST_PART = 4
FIRST_EASTERN = "\u3040"


def _load(path: Path) -> Any:
    return yaml.load(path.read_text(encoding="utf-8-sig"), getattr(yaml, "CBaseLoader", yaml.BaseLoader))


BUILT_IN: dict[str, Any] = _load(Path(__file__).with_suffix(".yaml"))


def _merged(ours: Any, theirs: Any, takes_new_keys: bool = False) -> Any:
    """A part of the built-in table, with the same part of the user's added to it."""
    if not isinstance(ours, dict):
        added = [theirs] if isinstance(theirs, str) else [word.strip() for word in theirs]
        return ours + added if isinstance(ours, list) else " ".join([ours, *added]).strip()
    unknown = sorted(theirs.keys() - ours.keys())
    if unknown and not takes_new_keys:
        raise ValueError(f"unknown key {quoted(unknown[0])}. {suggest(unknown[0], ours)}")
    open_ended = ("units", "bracketed", *BUILT_IN["sizes"])
    return ours | {key: _merged(ours.get(key, ""), value, key in open_ended) for key, value in theirs.items()}


@cache
def table() -> dict[str, Any]:
    """The built-in table and the user's, as one."""
    if not (name := os.environ.get(VARIABLE)):
        return BUILT_IN
    try:
        merged: dict[str, Any] = _merged(BUILT_IN, _load(Path(name)))
        if not all(0 < float(size) < 1e30 for sizes in merged["sizes"].values() for size in sizes.values()):
            raise ValueError("a size must be above zero")
        for encoding in merged["encodings"]:
            b"a".decode(encoding, "replace")
    except (OSError, ValueError, LookupError, AttributeError, yaml.YAMLError) as error:
        cause = " ".join(str(error).split()).rstrip(".")
        raise InputError(f"{name} ({VARIABLE}): {cause}. Give a UTF-8 file with the keys of words.yaml.") from None
    return merged


def folded(text: str) -> str:
    """A text in the form in which words are compared."""
    return text.casefold().replace("ё", "е")


@cache
def _lexicon() -> dict[str, frozenset[str]]:
    """The meanings of each known word."""
    known: dict[str, frozenset[str]] = {}
    for meaning, words in table()["words"].items():
        for word in folded(words).split():
            known[word] = known.get(word, frozenset()) | {meaning}
    return known


@lru_cache(maxsize=4096)
def _parts(word: str) -> tuple[frozenset[str], ...]:
    """The meanings of a word, or of each part of a compound; nothing if it is unknown."""
    known = _lexicon()
    stems = (known.get(f"{word[:end]}*", ()) for end in range(2, len(word) + 1))
    if whole := known.get(word, frozenset()).union(*stems):
        return (whole,)
    least = 1 if word >= FIRST_EASTERN else SHORTEST_PART
    for end in range(len(word) - least, least - 1, -1):
        if word[:end] in known and (rest := _parts(word[end:])):
            return (known[word[:end]], *rest)
    return ()


def words_of(text: str) -> list[str]:
    """The words and numbers of a text, in lower case. "outputAngle" is two, and "counter-clockwise" is "ccw"."""
    spaced = folded(re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text[:1000]))
    spaced = phrase("cw").sub("cw", phrase("ccw").sub("ccw", spaced))
    return re.findall(r"\d+|[a-zß-ÿ]+|[^\W\d_a-z]+", spaced)


def senses(text: str) -> list[frozenset[str]]:
    """What each word of a text may mean. An unknown word has an empty set.

    >>> [sorted(sense) for sense in senses("Abtriebswinkel X")]
    [['output'], ['angle'], []]
    """
    return list(_senses(text))


@lru_cache(maxsize=256)
def _senses(text: str) -> tuple[frozenset[str], ...]:
    return tuple(sense for word in words_of(text) for sense in _parts(word[:40]) or [frozenset()])


@lru_cache(maxsize=256)
def meanings(text: str) -> frozenset[str]:
    """All that the words of a text may mean. Within a Chinese or Japanese phrase, each known word counts."""
    found = senses(text)
    if max(text, default="") >= FIRST_EASTERN:
        found += [sense for word, sense in _lexicon().items() if word[1:] and word >= FIRST_EASTERN and word in text]
    return frozenset().union(*found)


def word_for(text: str, meaning: str) -> str | None:
    """The first word of a text that has this meaning, or else the first such phrase."""
    phrases = phrase(meaning).findall(text) if meaning in table()["phrases"] else []
    return next((word for word in words_of(text) if meaning in meanings(word)), next(iter(phrases), None))


@cache
def phrase(name: str) -> re.Pattern[str]:
    """Matches any phrase of this name, as whole words."""
    longest_first = sorted(table()["phrases"][name], key=len, reverse=True)
    choices = (re.escape(text).replace(r"\ ", r"[\s_-]*").replace(r"\*", r"\w*") for text in longest_first)
    # No Chinese or Japanese sign counts as part of a word.
    letter = "[0-9a-zà-ÿа-я]"
    return re.compile(rf"(?<!{letter})(?:{'|'.join(choices)})(?!{letter})", re.IGNORECASE)


def natural(name: str) -> list[int | str]:
    """A key that sorts "unit 9" before "unit 10"."""
    return [int(part) if n % 2 else part.casefold() for n, part in enumerate(re.split(r"([0-9]{1,18})", name))]


def plain_serial(serial: str) -> str:
    """The same for every way of writing one serial. A spreadsheet drops the zeros before it."""
    return serial.strip().casefold().lstrip("0") or "0"
