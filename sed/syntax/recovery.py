"""A partial parse: from chunks to runs of phrases, with each modifier attached low for the desk to move."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field

from sed.meaning import clause_rules
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, Slot
from sed.meaning.senses import Extent, VerbSense, Word
from sed.words.chunks import Chunk
from sed.words.tagger import VERBS, Tag

# A run is cut here, well inside what the desk will weigh together.
_MAX_HEADS = 24
_SKIPPED = (Tag.ADVERB, Tag.OTHER)


@dataclass(eq=False)
class _Head:
    filler: Description | CaseFrame
    flag: Flag | None = None
    link: Word | None = None
    governor: Qualifier | None = None
    dependents: list[_Head] = field(default_factory=list)

    @property
    def is_verb(self) -> bool:
        return isinstance(self.filler, CaseFrame)

    @property
    def size(self) -> int:
        return 1 + sum(head.size for head in self.dependents)

    def built(self) -> Filler:
        filler = self.filler
        for head in self.dependents:
            slot = Slot(head.flag or Flag.ADVERB, head.built(), head.link, head.governor)
            filler = filler._replace(slots=(*filler.slots, slot))
        return filler


class _Recovery:
    def __init__(self, chunks: Sequence[Chunk], blank: VerbSense) -> None:
        self._blank = blank
        self._chunks = chunks
        self.roots: list[_Head] = []
        # The heads that the next phrase could join, the outermost first.
        self._open: list[_Head] = []
        # Phrases that have no verb yet.
        self._waiting: list[_Head] = []
        self._size = 0
        for at, chunk in enumerate(chunks):
            if chunk.thing:
                self._noun(at, chunk.thing)
            elif chunk.tag in VERBS or (chunk.tag is Tag.AUXILIARY and self._is_main(at)):
                self._verb(at, chunk)
            elif chunk.tag is Tag.PARTICLE and (verb := self._latest_verb()):
                assert isinstance(verb.filler, CaseFrame)
                with_particle = clause_rules.particle(verb.filler, chunk.word)
                verb.filler = with_particle if with_particle.particle else verb.filler
        self._adopt_strays()

    def _adopt_strays(self) -> None:
        """A phrase whose own verb never came belongs to the verb before it."""
        for stray in self._waiting:
            at = self.roots.index(stray)
            edge = [self.roots[at - 1]] if at and self.roots[at - 1].is_verb else []
            while edge and edge[-1].dependents:
                edge.append(edge[-1].dependents[-1])
            if edge and edge[0].size + stray.size <= 2 * _MAX_HEADS:
                next(head for head in reversed(edge) if head.is_verb).dependents.append(self.roots.pop(at))

    def _before(self, at: int, skipping: tuple[Tag, ...] = _SKIPPED) -> Chunk | None:
        return next((chunk for chunk in reversed(self._chunks[:at]) if chunk.tag not in skipping), None)

    def _is_main(self, at: int) -> bool:
        """Whether "be" or "have" has no other verb after it, even past the subject of a question."""
        after = [chunk.tag for chunk in self._chunks[at + 1 : at + 6] if chunk.tag not in _SKIPPED]
        before = self._before(at)
        if after[:1] == [Tag.NOUN] and not (before and before.thing):
            after = after[1:]
        return bool(self._chunks[at].word.verbs) and not (after and (after[0] in VERBS or after[0] is Tag.AUXILIARY))

    def _latest_verb(self) -> _Head | None:
        return next((head for head in reversed(self._open) if head.is_verb), None)

    def _begin(self, head: _Head) -> None:
        self.roots.append(head)
        self._open, self._size = [head], 1

    def _join(self, site: _Head, head: _Head) -> None:
        if self._size >= _MAX_HEADS:
            self._begin(head)
            return
        site.dependents.append(head)
        self._open[self._open.index(site) + 1 :] = [head]
        self._size += 1

    def _noun(self, at: int, thing: Description) -> None:
        before, verb = self._before(at), self._latest_verb()
        tag = before.tag if before else Tag.OTHER
        if before and tag is Tag.PREPOSITION:
            self._phrase(self._chunks.index(before), _Head(thing, Flag.PREPOSITION, before.word))
        elif before and tag in (Tag.CONJUNCTION, Tag.PAUSE) and self._open and not self._open[-1].is_verb:
            self._join(self._open[-1], _Head(thing, Flag.CONJUNCT, before.word))
        elif verb and tag not in (Tag.SUBORDINATOR, Tag.WH, Tag.CONJUNCTION):
            objects = [head for head in verb.dependents if head.flag is Flag.OBJECT]
            if objects and verb.dependents[-1] is objects[-1] is self._open[-1]:
                objects.pop().flag = Flag.INDIRECT
            is_object = not objects and verb is self._open[-1]
            self._join(verb, _Head(thing, Flag.OBJECT if is_object else Flag.ADVERB))
        else:
            self._begin(_Head(thing))
            self._waiting.append(self._open[0])

    def _phrase(self, at: int, head: _Head) -> None:
        """`at` is where its preposition is."""
        before, verb = self._before(at), self._latest_verb()
        tag = before.tag if before else Tag.SUBORDINATOR
        if before and verb and tag is Tag.ADJECTIVE:
            head.governor = Qualifier(before.word)
            self._join(verb, head)
        elif self._open and tag is not Tag.SUBORDINATOR and not (tag is Tag.PAUSE and self._open[0].link):
            self._join(verb if verb and tag is Tag.CONJUNCTION else self._open[-1], head)
        else:
            self._begin(head)
            self._waiting.append(head)

    def _verb(self, at: int, chunk: Chunk) -> None:
        # What "be" needs may be any of several things that are not recovered.
        frame = clause_rules.verb(chunk.word._replace(verbs=(self._blank,)) if chunk.word.lemma == "be" else chunk.word)
        before, opening = self._before(at), self._before(at, (*_SKIPPED, Tag.AUXILIARY))
        helped = bool(before and before.tag is Tag.AUXILIARY)
        if chunk.tag is Tag.PARTICIPLE and not (before and before.word.lemma == "have"):
            frame = frame._replace(passive=True)
        tag = opening.tag if opening else Tag.OTHER
        verb = self._latest_verb()
        finite = tag is not Tag.TO and (helped or chunk.tag not in (Tag.ING, Tag.PARTICIPLE))
        if opening and tag is Tag.PREPOSITION and not finite:
            self._phrase(self._chunks.index(opening), _Head(frame, Flag.PREPOSITION, opening.word))
        elif tag is Tag.NOUN and not finite and self._open and not self._open[-1].is_verb:
            frame = clause_rules.participial(frame).filler  # type: ignore[assignment]
            self._join(self._open[-1], _Head(frame, Flag.RELATIVE))
        elif verb and not finite and tag is not Tag.CONJUNCTION:
            self._join(verb, _Head(frame, Flag.SUBORDINATE))
        else:
            head = _Head(frame)
            if finite and tag not in (Tag.WH, Tag.CONJUNCTION):
                head.dependents = self._claim_subject(follows_noun=tag is Tag.NOUN)
            self._begin(head)

    def _claim_subject(self, *, follows_noun: bool) -> list[_Head]:
        """The noun phrase that this verb agrees with, and any phrases that were put before it."""
        if follows_noun and self._open and self._open[0] not in self._waiting:
            # It was taken for an object or a conjunct: "I think the man in the car left".
            for site, head in reversed(list(zip(self._open, self._open[1:], strict=False))):
                if not head.is_verb and head.flag is not Flag.PREPOSITION:
                    if not self._waiting or head is self._open[-1]:
                        site.dependents.remove(head)
                        head.flag, head.link = Flag.SUBJECT, None
                        return [head]
                    break
        claimed: list[_Head] = []
        while self._waiting and (not claimed or self._waiting[-1].link):
            claimed.append(head := self._waiting.pop())
            self.roots.remove(head)
            head.flag = head.flag or Flag.SUBJECT
        return claimed[::-1]


def recovered(chunks: Sequence[Chunk], blank: VerbSense) -> list[CaseFrame]:
    """A frame for each run. One with no verb has an empty word in its place, whose sense is `blank`."""
    frames = []
    for root in _Recovery(chunks, blank).roots:
        filler = root.built()
        if not isinstance(filler, CaseFrame):
            end = chunks[-1].word.span.end
            filler = CaseFrame(Word("", "", Extent(end, end), {}, (), (blank,)), (0,), (Slot(Flag.SUBJECT, filler),))
        frames.append(filler)
    return frames
