"""How related two words are, read lazily from the file that tools/compile_relatedness.py makes of WordNet's glosses.

The file has a record for each word, in order: the word, and a signature whose bits differ from another word's in
proportion to the angle between their vectors.
"""

import math
import mmap
from bisect import bisect_left
from functools import cache, lru_cache

from sed.base.files import DATA

HEADING = b"sed relatedness 1. Made from WordNet 3.0, Copyright 2006 by Princeton University: see LICENSE.\n"
WORD_BYTES, BITS = 16, 1024
_RECORD = WORD_BYTES + BITS // 8
_COSINES = [math.cos(math.pi * differing / BITS) for differing in range(BITS + 1)]


@cache
def _records() -> mmap.mmap:
    with (DATA / "lexicon" / "wordnet" / "relatedness.bin").open("rb") as file:
        return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)


@lru_cache(20_000)
def _signature(lemma: str) -> int | None:
    records, wanted = _records(), lemma.encode(errors="replace").ljust(WORD_BYTES)
    starts = range(len(HEADING), len(records), _RECORD)
    at = bisect_left(starts, wanted, key=lambda start: records[start : start + WORD_BYTES])
    record = records[starts[at] : starts[at] + _RECORD] if at < len(starts) else b""
    return int.from_bytes(record[WORD_BYTES:]) if record[:WORD_BYTES] == wanted else None


def relatedness(one: str, other: str) -> float:
    """1 for the same lemma, and about 0 for two that have nothing to do with each other, or that are not known."""
    first, second = _signature(one), _signature(other)
    return 0 if first is None or second is None else _COSINES[(first ^ second).bit_count()]
