"""Finding the cells that some words stand for: whole or in part, in any order, misspelt, or by a code."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import lru_cache
from typing import Any, NamedTuple

from sed.assembling.likeness import hints_of, is_known, relatives_of
from sed.assembling.outline import Outline, TopicColumn
from sed.assembling.questions.meanings import Value
from sed.assembling.search import Features
from sed.assembling.vocabulary import vocabulary
from sed.assembling.words import PlainWord, cell_words
from sed.logic import forms
from sed.logic.cells import is_spelt, plain
from sed.words.spelling import is_one_slip
from sed.world.signatures import DATES, NUMBERS, sort_of
from sed.world.terms import Literal, is_blank

_MAX_CELL_WORDS = 30
# The cells of a column with more values than this are found only by their whole names.
_MAX_INDEXED = 20_000
_MAX_SPELLINGS = 5000


class _Cell(NamedTuple):
    column: TopicColumn
    term: Any
    size: int


class CellMatch(NamedTuple):
    value: Value
    mask: int
    features: Features
    is_whole: bool


class Cells:
    def __init__(self, outline: Outline) -> None:
        self._world, self._lexicon = outline.world, outline.lexicon
        self._cells: list[_Cell] = []
        self._having: dict[str, set[int]] = defaultdict(set)
        self._large: list[TopicColumn] = []
        self._months = {
            words: traits["value"]
            for words in self._lexicon.cues_in("MONTH")
            if (traits := self._lexicon.cue(words, "MONTH"))
        }
        for column in (column for topic in outline.topics for column in topic.columns if column.sort != "position"):
            if len(column.values) > _MAX_INDEXED:
                self._large.append(column)
                continue
            for term in column.values:
                self._index(column, term)
        self._spellings = lru_cache(5000)(self._find_spellings)

    def _index(self, column: TopicColumn, term: Any) -> None:
        text = self._world.label(term)
        is_date = column.sort == DATES and isinstance(term, Literal) and sort_of(term) == DATES
        words = cell_words(text[:10] if is_date else text)
        if words and len(words) <= _MAX_CELL_WORDS and not (is_blank(term) and text == term):
            months = [name for name, number in self._months.items() if number == words[1]] if is_date else []
            for word in (*words, *months):
                self._having[word].add(len(self._cells))
            self._cells.append(_Cell(column, term, len(set(words))))

    def _find_spellings(self, text: str, lemma: str, is_content: bool) -> tuple[set[int], str]:
        """The cells that have a word, and how they have it."""
        having, lexicon = self._having, self._lexicon
        if text in having or not is_content or not text.isalpha():
            return having.get(text, set()), "same"
        known = list(having) if len(having) <= _MAX_SPELLINGS and len(text) > 3 else []
        is_odd = not is_known(text, lexicon)
        attempts = {
            "inflected": (lemma, text + "s", lemma + "s"),
            "code": (*hints_of(lemma, lexicon), *_codes().get(text, ())),
            "derived": relatives_of(text, lemma, lexicon),
            "stem": (word for word in known if word[0] == text[0] and len(word) > 4 and _share_stem(word, text)),
            "slip": (
                e for e in known if is_odd and e[0] == text[0] and (is_one_slip(text, e) or is_one_slip(text, e[:-1]))
            ),
        }
        for way, words in attempts.items():
            if cells := set().union(*(having[word] for word in words if word in having)):
                return cells, way
        return set(), ""

    def matches(self, words: Sequence[PlainWord]) -> Iterator[CellMatch]:
        spellings = [self._spellings(word.text, word.lemma, word.is_content or word.is_capitalised) for word in words]
        for at, word in enumerate(words):
            if word.number is not None and not spellings[at][0]:
                spellings[at] = self._having.get(f"{word.number:g}", set()), "numeral"
        for start, (cells, _) in enumerate(spellings):
            taken: list[int] = []
            for at in range(start, len(words)) if cells else ():
                if not words[at].text[-1].isalnum():
                    continue
                if not (cells := cells & spellings[at][0]):
                    break
                taken.append(at)
                further = next(
                    (
                        own
                        for word, (own, _) in zip(words[at + 1 :], spellings[at + 1 :], strict=True)
                        if word.text[-1].isalnum()
                    ),
                    set(),
                )
                before = spellings[start - 1][0] if start else set()
                ways = {spellings[place][1] for place in taken}
                yield from self._grouped(cells, [words[place] for place in taken], taken, ways, further | before)
        yield from self._by_whole_names(words)

    def _grouped(
        self, cells: set[int], said: Sequence[PlainWord], places: Sequence[int], ways: set[str], longer: set[int]
    ) -> Iterator[CellMatch]:
        """`longer` are the cells that have a neighbouring word too, so that a longer match will find them."""
        size, mask = len({word.text for word in said}), (2 << places[-1]) - (1 << places[0])
        has_content = any(word.is_content or word.quotation or word.is_capitalised or word.number for word in said)
        by_column: dict[TopicColumn, list[int]] = defaultdict(list)
        for number in sorted(cells):
            by_column[self._cells[number].column].append(number)
        for column, numbers in by_column.items():
            own = [self._cells[number] for number in numbers]
            whole = [cell.term for cell in own if cell.size <= size]
            how = (*(f"cell by {way}" for way in sorted(ways)), *_marks(said))
            if whole and (has_content or size > 1):
                features = (f"whole cell {min(size, 3)} {column.sort}", *how)
                yield CellMatch(Value(column, _being(column, whole)), mask, features, ways <= {"same", "inflected"})
            is_telling = has_content and len(whole) < len(own) < len(column.values) and column.sort != NUMBERS
            is_telling = is_telling and column.nature != "serial"
            if is_telling and not longer.issuperset(numbers) and (said[0].is_content or said[-1].is_content):
                share = 3 * size // min(cell.size for cell in own)
                features = (f"part of cell {share} {bool(whole)} {column.sort}", f"cells {min(len(own), 3)}", *how)
                condition = self._partly(column, [cell.term for cell in own], said)
                if condition:
                    yield CellMatch(Value(column, condition), mask, features, False)

    def _partly(self, column: TopicColumn, terms: list[Any], said: Sequence[PlainWord]) -> forms.Condition | None:
        text = " ".join(word.text for word in said)
        if column.sort == DATES and len(said) == 1:
            month = forms.DatePart(column.path, forms.DateField.MONTH)
            number = self._months.get(text)
            return forms.Valued(month, forms.Comparator.EQUAL, forms.Constant(int(number))) if number else None
        if len(terms) > 1 and terms == [
            value for value in column.values if is_spelt(value, forms.TextMatch.CONTAINS, text)
        ]:
            return forms.Spelt(column.path, forms.TextMatch.CONTAINS, text)
        return _being(column, terms)

    def _by_whole_names(self, words: Sequence[PlainWord]) -> Iterator[CellMatch]:
        """Codes for names of several words, and the cells of columns that are too large to index."""
        for start in range(len(words)):
            for end in range(start + 1, min(start + 4, len(words)) + 1):
                text, mask = " ".join(word.text for word in words[start:end]), (1 << end) - (1 << start)
                for other in _codes().get(text, ()) if " " in text or words[start].is_capitalised else ():
                    cells = set.intersection(*(self._having.get(word, set()) for word in other.split()))
                    for cell in (self._cells[number] for number in sorted(cells)):
                        if cell.size == len(other.split()) and " " in text + other:
                            features = (f"whole cell 1 {cell.column.sort}", "cell by code")
                            yield CellMatch(Value(cell.column, _being(cell.column, [cell.term])), mask, features, False)
                for column in self._large:
                    if terms := [term for term in self._world.names.called(text) if term in column.values]:
                        features = (f"whole cell {min(end - start, 3)} {column.sort}", "cell by same")
                        yield CellMatch(Value(column, _being(column, terms)), mask, features, True)


def _share_stem(one: str, other: str) -> bool:
    length = max(min(len(one), len(other)) - 1, max(len(one), len(other)) - 4, 4)
    return one[:length] == other[:length]


def _marks(said: Sequence[PlainWord]) -> Features:
    first, last = said[0], said[-1]
    if first.quotation:
        is_all = first.span.start - first.quotation.start < 3 and 0 < first.quotation.end - last.span.end < 3
        return (f"cell in quotes {is_all}",)
    return (f"cell {'number' if first.number is not None else 'capital' if first.is_capitalised else 'plain'}",)


def _being(column: TopicColumn, terms: Sequence[Any]) -> forms.Condition:
    if column.sort == "label":
        return forms.Among(forms.Named(frozenset(terms)))
    if column.sort == NUMBERS and len(terms) == 1 and isinstance(number := plain(terms[0]), float):
        return forms.Valued(column.measure, forms.Comparator.EQUAL, forms.Constant(number))
    return forms.Linked(column.path, forms.Named(frozenset(terms)))


@lru_cache(1)
def _codes() -> dict[str, list[str]]:
    """For each name or code of a place, its others."""
    others: dict[str, list[str]] = defaultdict(list)
    for names in (line.split(", ") for line in vocabulary("places")["places"]):
        for name in names:
            others[name] += [other for other in names if other != name]
    return dict(others)
