"""Our own analysis as CoNLL-U, in the manner of Universal Dependencies.

The frames give the arcs between content words. The tagger says what the little words between them are.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from urllib.parse import quote

from sed.meaning.diagnostics import Refusal
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Qualifier, Slot, Sort, head_of
from sed.meaning.senses import Extent, Word
from sed.pipeline.analysis import Analysis, Clause
from sed.words.marks import take_marks
from sed.words.tagger import VERBS, Tag
from sed.words.tokens import sentences

# Stands for the relation of "who" or "which", until its place in its clause is known.
_WH = "wh"
_UNIVERSAL = {
    Tag.NOUN: ("NOUN", "dep"),
    Tag.NAME: ("PROPN", "dep"),
    Tag.PRONOUN: ("PRON", "dep"),
    Tag.WH: ("PRON", _WH),
    Tag.NUMBER: ("NUM", "nummod"),
    Tag.DETERMINER: ("DET", "det"),
    Tag.POSSESSIVE: ("PART", "case"),
    Tag.ADJECTIVE: ("ADJ", "amod"),
    Tag.ADVERB: ("ADV", "advmod"),
    Tag.PREPOSITION: ("ADP", "case"),
    Tag.PARTICLE: ("ADP", "compound:prt"),
    Tag.TO: ("PART", "mark"),
    Tag.SUBORDINATOR: ("SCONJ", "mark"),
    Tag.CONJUNCTION: ("CCONJ", "cc"),
    Tag.AUXILIARY: ("AUX", "aux"),
    Tag.PAUSE: ("PUNCT", "punct"),
    Tag.OTHER: ("X", "discourse"),
} | dict.fromkeys(VERBS, ("VERB", "dep"))
_RELATIONS = {
    Flag.SUBJECT: "nsubj",
    Flag.OBJECT: "obj",
    Flag.INDIRECT: "iobj",
    Flag.CLAUSE: "ccomp",
    Flag.ADVERB: "advmod",
    Flag.SUBORDINATE: "advcl",
    Flag.RELATIVE: "acl",
    Flag.CONJUNCT: "conj",
    Flag.EXCEPTION: "nmod",
}
_OPENS_PHRASE = ("det", "nummod", "amod", "case", "cc", "mark")


@dataclass(eq=False)
class _Row:
    span: Extent
    tag: str
    relation: str
    lemma: str = "_"
    head: "_Row | None" = None
    # Whether a frame has it as the head of a phrase.
    is_content: bool = False
    notes: dict[str, str] = field(default_factory=dict)


def _rows(analysis: Analysis) -> Iterator[list[_Row]]:
    """Each sentence's words, with the marks between them that the parser passes over."""
    text, language = take_marks(analysis.text)[0], analysis.language
    try:
        found = sentences(text, language.lexicon.is_name)
    except Refusal:
        return
    done = 0
    for at, (tokens, _) in enumerate(found):
        end = found[at + 1].span.start if at + 1 < len(found) else len(text)
        rows = []
        for token, tag in zip((*tokens, None), (*language.tagger.tags(tokens), Tag.PAUSE), strict=True):
            marks = re.compile(r"(\S)\1*").finditer(text, done, token.span.start if token else end)
            rows += [_Row(Extent(*mark.span()), "PUNCT", "punct") for mark in marks]
            rows += [_Row(token.span, *_UNIVERSAL[tag])] if token else []
            done = token.span.end if token else end
        yield rows


class _Sentence:
    def __init__(self, rows: list[_Row], clauses: Sequence[Clause]) -> None:
        self.rows = rows
        self._root: _Row | None = None
        # The pronoun of the relative clause that is being read, until the gap that it fills is met.
        self._relative: _Row | None = None
        for clause in clauses:
            if self._within(clause.frame.verb.span) or any(map(self._within, clause.referents)):
                self._clause = clause
                top = self._phrase(clause.frame)
                self._root = self._root or top
                self._hang(top, self._root, "parataxis" if clause.partial else "conj")
        self._root = self._root or next((row for row in rows if row.tag != "PUNCT"), rows[0])
        self._root.relation, self._root.is_content = "root", True
        for at, row in enumerate(rows):
            if row.relation == _WH:
                self._place_pronoun(at)
            if row.head is None and row is not self._root:
                row.head = self._likely_head(at)
                row.relation = "dep" if row.is_content else row.relation

    def _within(self, span: Extent) -> list[_Row]:
        return [row for row in self.rows if row.span.overlaps(span) and span.start < span.end]

    def _hang(self, row: _Row | None, head: _Row | None, relation: str) -> None:
        """A word keeps its first head, as the subject of two verbs does, and never comes below itself."""
        above = head
        while above and above is not row:
            above = above.head
        if row and head and row.head is None and above is None and row is not self._root:
            row.head, row.relation = head, relation

    def _word(self, word: Word, tag: str, joined_by: str = "compound") -> _Row | None:
        rows = self._within(word.span)
        if not rows:
            return None
        head = rows[-1] if joined_by == "compound" else rows[0]
        head.tag, head.lemma = tag, word.lemma if len(rows) == 1 and tag not in ("ADP", "PRON", "NUM") else "_"
        for row in rows:
            self._hang(row, head, joined_by)
        return head

    def _phrase(self, filler: Filler) -> _Row | None:
        if isinstance(filler, Qualifier):
            head = self._word(filler.word, "NOUN" if "noun" in filler.word.traits else "ADJ")
        else:
            head = self._noun(filler) if isinstance(filler, Description) else self._verb(filler)
        if head:
            head.is_content = True
        return head

    def _noun(self, thing: Description) -> _Row | None:
        if thing.sort is Sort.GAP and self._relative:
            pronoun, self._relative = self._relative, None
            return pronoun
        is_asked = all(row.relation == _WH for row in self._within(thing.head.span))
        tag = "PRON" if is_asked else {Sort.NAME: "PROPN", Sort.NOUN: "NOUN"}.get(thing.sort, "PRON")
        head = self._word(thing.head, tag, "flat" if thing.sort is Sort.NAME else "compound")
        candidates = self._clause.referents.get(thing.head.span)
        if head and candidates and candidates.entities:
            head.notes["Referents"] = ",".join(quote(entity, safe=":/#%") for entity in sorted(candidates.entities))
        for quality in thing.qualities:
            traits = quality.word.traits
            self._hang(
                self._phrase(quality), head, "compound" if "noun" in traits else "flat" if "label" in traits else "amod"
            )
        if thing.possessor:
            self._hang(self._phrase(thing.possessor), head, "nmod:poss")
        for row in self._within(thing.span):
            self._hang(row, head, row.relation)
        for slot in thing.slots:
            self._slot(slot, head, on_verb=False)
        return head

    def _verb(self, frame: CaseFrame) -> _Row | None:
        head = self._word(frame.verb, "VERB" if frame.senses else "INTJ", "fixed")
        slots = list(frame.slots)
        # What "be" says of its subject is the head of the clause. So is a phrase that has no verb.
        said = (s for s in slots if not head or s.role in ("attribute", "identity") or (s.role == "place" and s.link))
        if (not head or (frame.verb.lemma == "be" and "existential" not in frame.traits)) and (
            slot := next(said, None)
        ):
            slots.remove(slot)
            copula, head = head, self._slot(slot, None, on_verb=True) or head
            if copula and copula is not head:
                copula.tag = "AUX"
                self._hang(copula, head, "cop")
        if frame.particle:
            self._hang(self._word(frame.particle, "ADP"), head, "compound:prt")
        if frame.addressee:
            self._hang(self._phrase(frame.addressee), head, "vocative")
        for slot in slots:
            row = self._slot(slot, head, on_verb=True)
            if row and row.relation == "nsubj" and frame.passive:
                row.relation = "nsubj:pass"
        return head

    def _slot(self, slot: Slot, head: _Row | None, *, on_verb: bool) -> _Row | None:
        row = self._relative_clause(slot) if slot.flag is Flag.RELATIVE else self._phrase(slot.filler)
        is_clause = isinstance(slot.filler, CaseFrame)
        relation = _RELATIONS.get(slot.flag, "xcomp")
        if slot.flag is Flag.PREPOSITION:
            relation = ("advcl" if on_verb else "acl") if is_clause else "obl" if on_verb else "nmod"
        elif slot.flag is Flag.ADVERB and row:
            row.tag, relation = ("ADV", relation) if isinstance(slot.filler, Qualifier) else (row.tag, "obl")
        elif head_of(slot.filler).traits.get("refers") == "nothing":
            relation = "expl"
        if slot.link and slot.link.text != "," and slot.flag is not Flag.RELATIVE:
            tag, marks = (
                ("CCONJ", "cc") if slot.flag is Flag.CONJUNCT else ("SCONJ", "mark") if is_clause else ("ADP", "case")
            )
            # "Where" is both the preposition and its object.
            if row and self._within(slot.link.span) == [row]:
                tag, relation = "ADV", "advmod"
            link = self._word(slot.link, tag, "fixed")
            self._hang(link, row or head, marks)
            ruling = next((other for other in self._clause.rulings if other.slot.link == slot.link), None)
            if link and ruling:
                link.notes["Rule"] = ruling.rule
        if slot.governor and (adjective := self._phrase(slot.governor)):
            self._hang(row, adjective, "obl")
            row, relation = adjective, "xcomp" if on_verb else "amod"
        self._hang(row, head, relation)
        return row

    def _relative_clause(self, slot: Slot) -> _Row | None:
        """Its pronoun is the subject, the object or whatever else the clause lacks."""
        outer, self._relative = self._relative, None
        if slot.link and (opening := self._within(slot.link.span)):
            following = self.rows[self.rows.index(opening[-1]) + 1 :][:1]
            is_fronted = bool(following) and following[0].relation == _WH and opening[-1].relation != _WH
            self._relative = following[0] if is_fronted else opening[-1]
            self._relative.tag, self._relative.relation = "PRON", _WH
        head = self._phrase(slot.filler)
        self._relative = outer
        return head

    def _place_pronoun(self, at: int) -> None:
        """For a "who" or "which" that no frame has: it determines a noun, or else is an argument of the next verb."""
        row = self.rows[at]
        later = [other for other in self.rows[at + 1 :] if other.is_content]
        if row.head and row.head.tag in ("NOUN", "PROPN"):
            row.tag, row.relation = "DET", "det"
            return
        verb = row.head or next((other for other in later if other.tag in ("VERB", "ADJ")), None)
        taken = {other.relation.partition(":")[0] for other in self.rows if verb and other.head is verb}
        relation = next((each for each in ("nsubj", "obj") if verb and each not in taken), "dep")
        self._hang(row, verb, relation)
        row.relation = relation if row.head else "dep"

    def _likely_head(self, at: int) -> _Row | None:
        """A little word leans on the next phrase, or on the next verb."""
        row = self.rows[at]
        later = [other for other in self.rows[at + 1 :] if other.is_content]
        if row.is_content or row.tag == "PUNCT":
            return self._root
        if row.relation not in _OPENS_PHRASE or row.relation == "mark":
            later = [other for other in later if other.tag in ("VERB", "ADJ")] or later[:0]
        return later[0] if later else self._root


def to_conllu(analysis: Analysis) -> str:
    text, lines = take_marks(analysis.text)[0], []
    for number, rows in enumerate(_rows(analysis), 1):
        _Sentence(rows, analysis.clauses)
        numbers = {row: at for at, row in enumerate(rows, 1)}
        lines += [f"# sent_id = {number}", f"# text = {' '.join(text[rows[0].span.start : rows[-1].span.end].split())}"]
        for row, following in zip(rows, [*rows[1:], None], strict=True):
            notes = row.notes | ({"SpaceAfter": "No"} if following and following.span.start == row.span.end else {})
            columns = [numbers[row], text[slice(*row.span)], row.lemma or "_", row.tag, "_", "_"]
            columns += [numbers[row.head] if row.head else 0, row.relation, "_"]
            lines.append("\t".join(map(str, [*columns, "|".join(map("=".join, sorted(notes.items()))) or "_"])))
        lines.append("")
    return "".join(line + "\n" for line in lines)
