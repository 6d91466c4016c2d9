"""Linking a question's words to all that they could mean: topics, columns, cells, amounts and operators."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

from sed.assembling.likeness import SAME, Rewordings, scales_for
from sed.assembling.naming import EXACT, GUESSED, LOOSE, NEAR, PARTIAL, UNSAID, NameMatch, Names, Naming
from sed.assembling.outline import Outline, TopicColumn, TopicLink, WorldTopic
from sed.assembling.questions import meanings as m
from sed.assembling.questions.cells import Cells
from sed.assembling.search import Features, Part, Search, Weights, best
from sed.assembling.vocabulary import listed, vocabulary
from sed.assembling.words import PlainWord, phrases, places_in
from sed.logic import forms
from sed.logic.forms import Aggregation, Comparator, TextMatch
from sed.words.lexicon import Lexicon
from sed.world.signatures import DATES

_MARKERS = {subclass.__name__.lower(): subclass for subclass in m.Marker.__subclasses__()}
_ISO_DATE = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}")
_CLOCK = re.compile(r"(?<![0-9:])[0-9]{1,3}(:[0-9]{2}){1,2}(\.[0-9]+)?")
_ANCHORS_A_WORD, _BORROWED, _UNSAID_COLUMNS, _UNSAID_TOPICS = 6, 8, 12, 5


class Anchored(NamedTuple):
    search: Search
    # For each word: what sort of word it is, and the topics, columns and conditions that it may well stand for.
    sorts: list[str]
    senses: list[set[object]]


class Anchors:
    """What a world's outline offers to be named. It is made once for a world."""

    def __init__(self, outline: Outline, cells: Cells, rewordings: Rewordings) -> None:
        self.outline = outline
        self._names = Names(_namings(outline), outline.lexicon, rewordings)
        self._cells = cells

    def search(self, text: str, words: Sequence[PlainWord], weights: Weights) -> "Anchored":
        names, cells = list(self._names.matches(words)), list(self._cells.matches(words))
        # A whole cell with a capital is a name, and is not respelt. "Dune" is a book, and no slip for "due".
        proper = [cell.mask for cell in cells if cell.is_whole and words[cell.mask.bit_length() - 1].is_capitalised]
        names = [match for match in names if match.ways == {SAME} or not any(match.mask & mask for mask in proper)]
        operators = [*_operators(words, self.outline.lexicon), *_amounts(text, words, self.outline.lexicon)]
        sorts = ["content" if word.is_content else "function" for word in words]
        claims = [
            *((match.mask, f"{match.footing} name") for f in (NEAR, PARTIAL) for match in names if match.footing == f),
            *((mask, type(meaning).__name__) for meaning, mask, _ in operators if not _is_slight(meaning, mask, words)),
            *((match.mask, "cell") for match in cells if match.is_whole),
            *((match.mask, f"exact {type(match.meaning).__name__}") for match in names if match.footing == EXACT),
            *(
                (cell_match.mask, "named cell")
                for cell_match in cells
                if cell_match.is_whole and words[cell_match.mask.bit_length() - 1].is_capitalised
            ),
        ]
        for mask, sort in claims:
            for at in places_in(mask):
                sorts[at] = sort if words[at].is_content or sort[0].isupper() else sorts[at]
        for at, word in enumerate(words):
            if word.number is not None and (word.text[-1].isdigit() or word.number > 1) and not word.is_ordinal:
                sorts[at] = "number"
            elif word.is_content and (word.quotation or (word.is_capitalised and sorts[at] == "content")):
                sorts[at] = "quoted" if word.quotation else "capital"
        lemmas = ["^", *(word.lemma if word.number is None else "#" for word in words), "$"]
        is_one_table = len(self.outline.topics) == 1
        passing = [
            (
                f"passes {sort}",
                f"passes {sort} in one table {is_one_table}",
                f"passes word {lemma}",
                f"passes {sort} after {before}",
                f"passes {sort} before {after}",
            )
            for sort, before, lemma, after in zip(sorts, lemmas, lemmas[1:], lemmas[2:], strict=False)
        ]
        search = Search(words, weights, passing)
        evidence = _Evidence(names, len(self.outline.topics))
        named = _best_at_each_word(
            search.anchor(
                name_match.meaning,
                name_match.mask,
                name_match.features
                + evidence.rivalry(name_match)
                + evidence.about(name_match.meaning, name_match.mask),
                name_match.footing,
            )
            for name_match in names
        )
        valued = _best_at_each_word(
            search.anchor(
                cell_match.value,
                cell_match.mask,
                cell_match.features + evidence.about(cell_match.value, cell_match.mask),
                "whole" if cell_match.is_whole else "part",
            )
            for cell_match in cells
        )
        said = [search.anchor(*operator) for operator in operators]
        search.add([*named, *valued, *said])
        search.add(self._unsaid(search, [*named, *valued], evidence))
        carried = (part for part in said if isinstance(part.meaning, Aggregation))
        search.add(search.borrowed(part._replace(meaning=m.Carried(part.meaning))) for part in carried)
        if is_one_table:
            search.add(self._nouns_for_rows(search, sorts))
        senses: list[set[object]] = [set() for _ in words]
        for match in (match for match in names if match.footing != LOOSE):
            for at in places_in(match.mask):
                senses[at].add(match.meaning)
        for cell in (cell for cell in cells if cell.is_whole):
            for at in places_in(cell.mask):
                senses[at].add(cell.value.condition)
        return Anchored(search, sorts, senses)

    def _nouns_for_rows(self, search: Search, sorts: Sequence[str]) -> Iterator[Part]:
        """Where there is only one table, a noun that means nothing else may mean its rows."""
        for at, (word, sort) in enumerate(zip(search.words, sorts, strict=True)):
            if sort in ("content", "near name") and self.outline.lexicon.head_senses(word.text):
                features = (
                    "any noun for the rows",
                    f"any noun for the rows {word.is_plural}",
                    f"{word.lemma} for the rows",
                )
                yield search.anchor(self.outline.topics[0], 1 << at, features, GUESSED)

    def _unsaid(self, search: Search, anchored: Sequence[Part], evidence: "_Evidence") -> Iterator[Part]:
        """What a rule may take though its words are elsewhere, or nowhere: "after 2005" names no column."""
        ranked = sorted(anchored, key=lambda part: -part.gain)
        columns = [part for part in ranked if isinstance(part.meaning, TopicColumn)]
        borrowed = columns[:_BORROWED] + [part for part in columns[_BORROWED:] if "word by scale" in part.features][:4]
        yield from map(search.borrowed, borrowed)
        topics = list(dict.fromkeys(topic_of(part.meaning) for part in ranked))[:3] or self.outline.topics[:1]
        own = [column for topic in topics for column in topic.columns]
        own.sort(key=lambda column: (column.sort not in ("position", "label"), not column.is_time, not column.extent))
        # What refers to a topic is what can be counted for each of its things.
        near = [link.end for topic in topics for link in topic.links if not link.is_to_one]
        for meaning in (*own[:_UNSAID_COLUMNS], *list(dict.fromkeys(topics + near))[:_UNSAID_TOPICS]):
            features = (f"unsaid {feature}" for feature in evidence.about(meaning, 0))
            yield search.anchor(meaning, 0, tuple(features), UNSAID)


class _Evidence:
    """How plainly a question names each topic. A "name" is likelier to be that of the topic that is named beside it."""

    def __init__(self, names: Sequence[NameMatch], topics: int) -> None:
        self._is_only = topics == 1
        self._named: dict[WorldTopic, list[NameMatch]] = defaultdict(list)
        self._columns: dict[WorldTopic, int] = defaultdict(int)
        self._exact = {match.mask for match in names if match.footing == EXACT}
        for match in names:
            if isinstance(match.meaning, WorldTopic) and match.footing in (EXACT, PARTIAL, NEAR):
                self._named[match.meaning].append(match)
            elif isinstance(match.meaning, TopicColumn) and match.footing == EXACT:
                self._columns[match.meaning.topic] |= match.mask

    def rivalry(self, match: NameMatch) -> Features:
        """Whether its words are exactly some other name, or a part of one."""
        sort, mask = type(match.meaning).__name__, match.mask
        if any(mask & other == mask != other for other in self._exact):
            return (f"{sort} {match.footing} inside a name",)
        is_outdone = match.footing != EXACT and any(mask & other for other in self._exact)
        return (f"{sort} {match.footing} is outdone",) * is_outdone

    def about(self, meaning: object, mask: int) -> Features:
        sort, topic = type(meaning).__name__, topic_of(meaning)
        if self._is_only:
            return (f"{sort} of the only topic",)
        others = f"{sort} with columns {min((self._columns[topic] & ~mask).bit_count(), 2)}"
        if meaning is topic and mask:
            return (others,)
        named = [match for match in self._named[topic] if not match.mask & mask]
        footing = min((match.footing for match in named), default="no")
        near = mask >> 1 | mask << 1 | mask << 2 | mask << 3 | mask << 4
        beside = [
            other
            for other, own in self._named.items()
            if any(name_match.mask & near & ~mask and name_match.footing == EXACT for name_match in own)
        ]
        if any(match.mask & near for match in named):
            place = "touching" if any(match.mask & mask >> 1 for match in named) else "beside"
        elif beside:
            place = (
                "by its child"
                if any(topic_link.end in beside and topic_link.back.is_to_one for topic_link in topic.links)
                else "by another"
            )
        else:
            place = "apart"
        return f"{sort} of {footing} topic {place}", others


def topic_of(meaning: Any) -> WorldTopic:
    if isinstance(meaning, WorldTopic | TopicLink):
        return meaning if isinstance(meaning, WorldTopic) else meaning.start
    topic: WorldTopic = (meaning.column if isinstance(meaning, m.Value) else meaning).topic
    return topic


def _best_at_each_word(parts: Iterable[Part]) -> list[Part]:
    alike: dict[tuple[int, type], dict[tuple[object, int], Part]] = defaultdict(dict)
    for part in sorted(parts, key=lambda part: -part.gain):
        alike[part.start, type(part.meaning)].setdefault((part.meaning, part.mask), part)
    return [part for own in alike.values() for part in best(own.values(), _ANCHORS_A_WORD)]


def _namings(outline: Outline) -> Iterator[Naming]:
    for topic in outline.topics:
        yield from (Naming(topic, "topic", name) for name in topic.names)
        own = frozenset(word for name in topic.names[:2] for word in name)
        for column in topic.columns:
            implied = tuple(sorted(listed("time")))[:1] if column.is_time else ()
            sort = "label" if column.sort == "label" else "column"
            yield from (Naming(column, sort, name, own, implied) for name in column.names)
            yield from (Naming(test, "flag", name, own) for test in _flags(column, outline) for name in column.names)
        yield from (Naming(link, "link", name) for link in topic.links for name in link.names)
    for topic, kind, names in outline.subclasses:
        value = m.Value(topic.naming[0], forms.Among(forms.Kind((kind,))))
        yield from (Naming(meaning, "topic", name) for name in names for meaning in [value])


def _flags(column: TopicColumn, outline: Outline) -> Iterator[m.Value]:
    """To name a column of yes and no may be to ask for the things that have yes."""
    texts = {term: outline.world.label(term).lower() for term in column.values} if len(column.values) <= 2 else {}
    yes = frozenset(term for term, text in texts.items() if text in listed("yes"))
    if yes and (listed("yes") | listed("no")).issuperset(texts.values()):
        yield m.Value(column, forms.Linked(column.path, forms.Named(yes)))


@cache
def _operator_phrases() -> dict[str, list[object]]:
    known, meanings = vocabulary(), defaultdict(list)
    makers: dict[str, Any] = {
        "aggregation": lambda name, _: Aggregation(name),
        "spelling": lambda name, _: TextMatch(name),
        "ranking": lambda name, said: m.Superlative(said, name == "greatest", name == "greatest"),
        "commonness": lambda name, said: m.Commonest(said, name == "greatest", name == "greatest"),
        "comparison": lambda name, said: m.Comparative(said, ">" in name, ">" in name, Comparator(name)),
        "sorting": lambda name, _: m.Sorting({"ascending": False, "descending": True}.get(name)),
        "marker": lambda name, said: _MARKERS[name](said),
    }
    for table, make in makers.items():
        for name, said in ((name, said) for name, own in known[table].items() for said in own):
            meanings[said].append(make(name, said))
    return dict(meanings)


def _operators(words: Sequence[PlainWord], lexicon: Lexicon) -> Iterator[tuple[object, int, Features]]:
    known, said = _operator_phrases(), list(phrases(words, 4))
    # A fixed phrase hides the operators inside it. "At least" has no "least" in it, nor "2 or more" a "more". But "X or
    # more than 2" has no "or more".
    fixed = [mask for phrase, mask in said if " " in phrase and any(map(_is_fixed, known.get(phrase, ())))]
    false = [
        e for e in fixed if words[e.bit_length() :][:1] and _opens_clause(words[places_in(e)[0]], words[e.bit_length()])
    ]
    for phrase, mask in said:
        at = mask.bit_length() - 1
        if mask in false or any(mask & other == mask != other for other in fixed if other not in false):
            continue
        meanings = known.get(phrase, [])
        if mask == 1 << at and words[at].is_content:
            meanings = meanings + [e for e in _graded(phrase, lexicon) if type(e) not in map(type, meanings)]
        elif mask == 3 << at >> 1 and not meanings and scales_for(words[at].lemma, lexicon):
            meanings = _by_degree(known.get(words[at - 1].text, []), words[at], lexicon)
        for meaning in meanings if not words[at].quotation else ():
            name = meaning if isinstance(meaning, Aggregation | TextMatch) else type(meaning).__name__
            after = words[at + 1].text if words[at + 1 :] and not words[at + 1].is_content else "..."
            own = (
                f"operator {name}",
                f"operator {name} {phrase}",
                f"operator {name} of {mask.bit_count()} before {after}",
            )
            yield meaning, mask, own


def _is_fixed(meaning: object) -> bool:
    return isinstance(meaning, m.Comparative | m.Sorting)


def _opens_clause(first: PlainWord, following: PlainWord) -> bool:
    is_conjunction = first.text in listed("alternative") | listed("both")
    return is_conjunction and (following.text in listed("standard") or following.number is not None)


def _ends(lemma: str, lexicon: Lexicon) -> tuple[bool, bool]:
    """Whether an adjective is for more of a measure, and whether it is for a later date."""
    scales = scales_for(lemma, lexicon)
    is_more = not scales or "falling" not in scales[0]
    return is_more, next(("falling" not in traits for traits in scales if traits["scale"] == DATES), is_more)


@lru_cache(5000)
def _graded(word: str, lexicon: Lexicon) -> list[object]:
    """Read an adjective that is graded by its ending.

    "Heaviest" and "heavier". The second is a superlative too, in "which is heavier?".
    """
    for reading in lexicon.readings(word):
        # A "number" is not more numb.
        is_likely = scales_for(reading.lemma, lexicon) or not lexicon.wordnet.entry(word).get("n")
        if reading.category == "ADJ" and is_likely and (degree := reading.traits.get("degree")):
            is_more, of_time = _ends(reading.lemma, lexicon)
            compared = m.Comparative(word, is_more, of_time, Comparator.of(is_more))
            return [m.Superlative(word, is_more, of_time), *[compared] * (degree == "comparative")]
    return []


def _by_degree(degrees: Iterable[object], adjective: PlainWord, lexicon: Lexicon) -> list[object]:
    """Read an adjective that is graded by a word before it. For example: "Least expensive" and "more recent"."""
    made: list[object] = []
    for degree in degrees if adjective.text == adjective.lemma else ():
        if isinstance(degree, m.Superlative | m.Comparative):
            is_more, of_time = (end == degree.is_more for end in _ends(adjective.lemma, lexicon))
            ends = (f"{degree.word} ...", is_more, of_time)
            made.append(
                m.Superlative(*ends)
                if isinstance(degree, m.Superlative)
                else m.Comparative(*ends, Comparator.of(is_more))
            )
    return made


def _is_slight(meaning: object, mask: int, words: Sequence[PlainWord]) -> bool:
    """Whether the words of an operator are mostly said for other ends, as "with", "from" and "only" are."""
    if isinstance(meaning, m.Comparative):
        return meaning.operator is Comparator.EQUAL or all(
            word.number is None for word in words[mask.bit_length() - 1 :][:4]
        )
    return isinstance(meaning, TextMatch | m.Between | m.Asking | m.Numeral | m.Quotation | m.Difference)


def _amounts(text: str, words: Sequence[PlainWord], lexicon: Lexicon) -> Iterator[tuple[object, int, Features]]:
    for at, word in enumerate(words):
        if word.number is not None:
            written = "digits" if word.text[-1].isdigit() else word.text
            yield m.Numeral(float(word.number), word.is_ordinal), 1 << at, (f"amount in {written} {word.is_ordinal}",)
        if iso := _ISO_DATE.match(text, word.span.start):
            mask = sum(
                1 << place for place, plain_word in enumerate(words) if iso.start() <= plain_word.span.start < iso.end()
            )
            yield m.Numeral(iso[0]), mask, ("amount is a date",)
        elif clock := _CLOCK.match(text, word.span.start):
            mask = sum(
                1 << place
                for place, plain_word in enumerate(words)
                if clock.start() <= plain_word.span.start < clock.end()
            )
            seconds = sum(float(part) * 60**power for power, part in enumerate(clock[0].split(":")[::-1]))
            yield m.Numeral(seconds), mask, ("amount is a duration",)
        elif month := lexicon.cue(word.text, "MONTH"):
            beside = [(place, words[place].number or 0) for place in range(max(at - 1, 0), min(at + 4, len(words)))]
            day = next(((place, number) for place, number in beside[:3] if 1 <= number <= 31), None)
            if year := next(((place, number) for place, number in beside[1:] if 1000 < number < 3000), None):
                date = f"{year[1]:.0f}-{int(month['value']):02}" + (f"-{day[1]:02.0f}" if day else "")
                yield m.Numeral(date), 1 << at | 1 << year[0] | (1 << day[0] if day else 0), ("amount is a date",)
        if word.quotation and (at == 0 or words[at - 1].quotation != word.quotation):
            mask = sum(1 << place for place, plain_word in enumerate(words) if plain_word.quotation == word.quotation)
            yield m.Quotation(text[word.quotation.start + 1 : word.quotation.end - 1].strip("%")), mask, ("quotation",)
        elif not word.quotation and (word.is_capitalised or (len(word.text) == 1 and word.is_content)):
            yield m.Quotation(text[slice(*word.span)]), 1 << at, ("quotation without quotes",)
