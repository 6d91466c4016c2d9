"""What has been learnt from text: a file of weights, read a section at a time. docs/text.md has the format."""

import math
import mmap
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cached_property, lru_cache
from itertools import pairwise
from pathlib import Path

from sed.base.files import DATA, read_text
from sed.errors import SedError

FORMAT = "1"
SHIPPED = DATA / "lexicon" / "background" / "english.model"
# The other sections are named for prepositions, or for other sorts of phrase: RELATIVE and CONJUNCT.
ANY_PREPOSITION, EXPECTATIONS, TAGS = "ANY", "EXPECTATIONS", "TAGS"
# A search takes as long as it does to put so many lines into a dictionary.
_LINES_FOR_A_SEARCH = 10
_HEADING = "semantic-enquiry-desk model, format "
_HINT = "Give a file that `enquire learn` wrote."

Sections = Mapping[str, Mapping[str, str]]


def shares(scores: Sequence[float]) -> list[float]:
    """The probabilities that rivals' summed weights come to: 2, 2 and 0 give about 0.47, 0.47 and 0.06."""
    best = max(scores)
    odds = [math.exp(score - best) for score in scores]
    total = sum(odds)
    return [each / total for each in odds]


class Section:
    """One sentence needs a few dozen of a section's thousands of lines, and searches for them. Many need them all."""

    def __init__(self, lines: list[str]) -> None:
        self._lines = sorted(filter(None, lines))
        self._searches_left = len(lines) // _LINES_FOR_A_SEARCH

    @cached_property
    def rows(self) -> dict[str, str]:
        cells = iter("\t".join(self._lines).split("\t"))
        return dict(zip(cells, cells, strict=False))

    def value(self, key: str) -> str:
        """Empty if there is no such line."""
        if self._searches_left <= 0:
            return self.rows.get(key, "")
        self._searches_left -= 1
        at = bisect_left(self._lines, key + "\t")
        name, _, value = self._lines[at].partition("\t") if at < len(self._lines) else ("", "", "")
        return value if name == key else ""

    def weights(self, keys: Iterable[str]) -> Iterator[float]:
        """Of those keys that have one."""
        return map(float, filter(None, map(self.rows.get if self._searches_left <= 0 else self.value, keys)))


class Model:
    """With no path, the shipped model. A user's is checked whole as it is opened."""

    def __init__(self, path: Path | None = None, *, sections: Sections | None = None, is_trusted: bool = False) -> None:
        """One that is still being learnt is made from its `sections`."""
        self._path = path
        self._sections = sections
        self.section = lru_cache(500)(lambda name: Section(self._lines(name)))
        if path and not is_trusted:
            self._check()

    @cached_property
    def _data(self) -> bytes | mmap.mmap:
        if self._sections is not None:
            return "\n".join([*model_lines(self._sections, []), ""]).encode()
        if self._path:
            return read_text(self._path).encode()
        with SHIPPED.open("rb") as file:
            return mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ)

    @property
    def own_text(self) -> str | None:
        """A user's model as it was read. None for the shipped one."""
        return self._data[:].decode() if self._path else None

    def _check(self) -> None:
        first, *lines = self._data[:].decode().split("\n")
        if not first.startswith(_HEADING):
            raise SedError("bad-model", "this is not a model", place=f"{self._path}:1", hint=_HINT)
        if (found := first.removeprefix(_HEADING).strip()) != FORMAT:
            message = f"this version reads format {FORMAT}, not {found}"
            raise SedError("unknown-format", message, place=str(self._path), hint="Upgrade semantic-enquiry-desk.")
        section = ""
        for number, line in enumerate(lines, 2):
            if line.startswith("["):
                section = line[1:-1]
            elif line and not (line.startswith("#") and not section) and not _is_row(section, line):
                raise SedError("bad-model", "this line is damaged", place=f"{self._path}:{number}", hint=_HINT)

    @cached_property
    def _places(self) -> dict[str, slice]:
        """Where the rows of each section are. To look for one byte is many times quicker than to look for two."""
        data, starts, at = self._data, [], 0
        while (at := data.find(b"[", at + 1)) > 0:
            starts += [at] * (data[at - 1] == ord("\n"))
        found: dict[str, slice] = {}
        for start, end in pairwise([*starts, len(data)]):
            rows = at if (at := data.find(b"\n", start)) > 0 else end
            found.setdefault(data[start + 1 : rows - 1].decode(), slice(rows, end))
        return found

    def has(self, section: str) -> bool:
        return section in self._places

    def _lines(self, section: str) -> list[str]:
        return self._data[self._places.get(section, slice(0))].decode().split("\n")

    def remarks(self) -> list[str]:
        """What it was learnt from, and who is to be credited."""
        heading = self._data[:].partition(b"\n[")[0].decode()
        return [line[1:] for line in heading.split("\n") if line.startswith("#")]

    def sections(self) -> dict[str, dict[str, str]]:
        return {name: Section(self._lines(name)).rows for name in self._places}


def _is_row(section: str, line: str) -> bool:
    _, *values = line.split("\t")
    if len(values) != 1 or not section:
        return False
    numbers = values[0].split()[1::2] if section == TAGS else [] if section == EXPECTATIONS else values
    try:
        return all(abs(float(number)) < 1e6 for number in numbers) and not (
            section == TAGS and len(values[0].split()) % 2
        )
    except ValueError:
        return False


def model_lines(sections: Sections, remarks: list[str]) -> Iterator[str]:
    yield _HEADING + FORMAT
    yield from ("# " + " ".join(remark.split()) for remark in remarks)
    for name, rows in sorted(sections.items()):
        if rows:
            yield f"[{name}]"
            yield from (f"{key}\t{value}" for key, value in sorted(rows.items()))
