"""What it means to leave a question's words unused.

Most cost a little, as the ranker has learnt. Some may never be left, since the answer would be to another question: a
negation, a number, a comparison, a name, a time, a unit that is not the column's, or the only word that narrows a list.
"""

from collections.abc import Iterator
from typing import NamedTuple

from sed.assembling.naming import GUESSED, LOOSE, NEAR, UNSAID
from sed.assembling.outline import TopicColumn, WorldTopic
from sed.assembling.questions import meanings as m
from sed.assembling.questions.anchors import Anchored
from sed.assembling.search import Features, Run
from sed.assembling.vocabulary import listed
from sed.assembling.words import PlainWord
from sed.words.lexicon import Lexicon

_VITAL_SORTS = ("number", "quoted", "capital", "named cell", "Negation", "Comparative", "Percentage")


class Passed(NamedTuple):
    features: Features
    # The words that it loses, as a mask. One that only repeats what the run has is not lost.
    lost: int
    is_unfit: bool
    # Whether it takes some word for a name that is only related to it.
    is_stretched: bool


def passed_by(run: Run, anchored: Anchored, lexicon: Lexicon) -> Passed:
    used: set[object] = set()
    for piece in (part.meaning for part in run.parts if isinstance(part.meaning, m.Piece)):
        by = getattr(piece, "by", None)
        used.update(vars(piece).values(), vars(by).values() if isinstance(by, m.Figure) else ())
    features, lost, words = [], [], anchored.search.words
    for at, (sort, senses) in enumerate(zip(anchored.sorts, anchored.senses, strict=True)):
        if sort != "function" and not run.mask >> at & 1:
            is_echo = not used.isdisjoint(senses)
            lost += [at] * (not is_echo)
            features += [f"{'echoes' if is_echo else 'loses'} {what}" for what in (sort, words[at].lemma) if senses]
    telling = [at for at in lost if not _is_idle(words[at])]
    faults = [f"loses {fault}" for fault in _faults(run, telling, used, anchored, lexicon)]
    features = [*features, f"loses {min(len(lost), 5)} words", *faults]
    is_stretched = any(part.footing in (NEAR, LOOSE, GUESSED, UNSAID) for part in run.parts)
    return Passed(tuple(features), sum(1 << at for at in telling), bool(faults), is_stretched)


def _faults(run: Run, lost: list[int], used: set[object], anchored: Anchored, lexicon: Lexicon) -> Iterator[str]:
    words, sorts = anchored.search.words, anchored.sorts
    is_whole_list = sum(isinstance(each, WorldTopic) for each in used) == 1 and all(
        isinstance(part.meaning, m.ShownColumn | m.Mentioned | m.Figure) for part in run.parts
    )
    units = {column.unit for column in used if isinstance(column, TopicColumn)} - {""}
    # A table that is called "trees" has no bikes in it. One with a long title might have.
    topics = (part.meaning.topic for part in run.parts if part.footing == GUESSED)
    if is_whole_list and any(all(len(name) == 1 for name in topic.names) for topic in topics):
        yield "what the rows are"
    # The greatest of all is not the greatest of each.
    if any(isinstance(part.meaning, m.Top) for part in run.parts) and any(
        plain_word.text in listed("each") for plain_word in words
    ):
        yield "what each has"
    # A denial straight after the question word cannot be assembled. "Where isn't it held?" denies the very thing that
    # is asked for.
    if any(isinstance(part.meaning, m.Negation) and part.start == 1 for part in run.parts):
        yield "what is denied"
    for at, word in enumerate(words):
        if not run.mask >> at & 1 and word.text in listed("weighty"):
            yield "a weighty word"
    for at in lost:
        word, sort = words[at], sorts[at]
        if sort in _VITAL_SORTS:
            yield f"a vital {sort}"
        elif sort == m.Superlative.__name__ and word.text != word.lemma:
            yield "a superlative"
        elif lexicon.cue(word.text, "DAY") is not None and not lexicon.head_senses(word.text)[1:]:
            yield "a time"
        elif units and (unit := lexicon.cue(word.text, "MEASURE")) and unit["unit"] not in units:
            yield "a unit"
        elif sort in ("content", "cell") and is_whole_list and not run.mask >> at:
            yield "all that narrows the list"
        elif sort == "content" and run.mask >> at + 1 & 1 and _is_adjective(word.text, lexicon):
            yield from ["an adjective"] * any(isinstance(sense, WorldTopic) for sense in anchored.senses[at + 1])


def _is_idle(word: PlainWord) -> bool:
    return word.text in listed("idle") or (word.is_plural and word.lemma in listed("idle"))


def _is_adjective(word: str, lexicon: Lexicon) -> bool:
    readings = lexicon.readings(word)
    return bool(readings) and min(readings, key=lambda reading: reading.cost).category == "ADJ"
