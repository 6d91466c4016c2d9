"""The rules of the controlled language (KANT, section 3), each of which looks at one interpreted sentence."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

from sed.authoring import rewrites
from sed.desk.reasons import Ruling
from sed.meaning.frames import (
    CaseFrame,
    Description,
    Filler,
    Flag,
    Mood,
    Qualifier,
    Sort,
    descriptions_in,
    head_of,
    span_of,
)
from sed.meaning.senses import Extent, Word
from sed.pipeline.analysis import Analysis
from sed.words.glossary import GlossaryTerm
from sed.words.marks import namesakes, take_marks, written_tag
from sed.words.tokens import sentences

# Each rule's severity and purpose. A note does not fail the check.
RULES = {
    "no-parse": ("error", "A sentence must be one that the grammar can parse."),
    "ambiguous-attachment": ("error", "A phrase must have only one word that it can belong to."),
    "ambiguous-relative": ("error", "A relative clause must have only one noun that it can describe."),
    "ambiguous-word": ("error", "A word with several approved senses must be tagged with one."),
    "pronoun": ("error", "A thing must be named, since a pronoun may stand for another."),
    "conjoined-verbs": ("error", "Verbs must not share a subject or an object."),
    "unapproved-word": ("error", "A word must be used only as the glossary approves."),
    "unlicensed-modifier": ("error", "A phrase must be one that the domain model allows."),
    "stale-tag": ("error", "A tag must still fit its sentence."),
    "restricted-word": ("note", "A word is approved in only one of its senses."),
    "unknown-word": ("note", "A word is in neither the glossary, the domain model nor the dictionary."),
}
_REPORTED_AS = {"too-long": "no-parse", "too-complex": "no-parse", "unlicensed": "unlicensed-modifier"}
_PARTS = {"N": "a noun", "V": "a verb", "ADJ": "an adjective", "ADV": "an adverb"}
_SETTLED = ("tag", "restrictions", "references-succeed", "referential-success")


class Fault(NamedTuple):
    code: str
    message: str
    span: Extent
    readings: tuple[str, ...] = ()
    # Sentences that may do instead. They have yet to be checked.
    drafts: tuple[str, ...] = ()
    # For each reading, the tag that would record it at the end of the span.
    tags: tuple[str, ...] = ()


class CheckedSentence:
    def __init__(self, analysis: Analysis, earlier: str) -> None:
        """`earlier` is the noun phrase that a pronoun most likely means, if none comes before it here."""
        self._analysis = analysis
        self._earlier = earlier
        self._text = take_marks(analysis.text)[0]
        self._lexicon = analysis.language.lexicon
        self._clauses = [each for each in analysis.clauses if not each.partial]
        things = (thing for clause in self._clauses for thing in descriptions_in(clause.frame))
        self._things = list({thing.head.span: thing for thing in things}.values())

    def _said(self, span: Extent) -> str:
        return " ".join(self._text[span.start : span.end].split())

    def _is_quoted(self, span: Extent) -> bool:
        return self._text[span.start - 1 : span.start] in ('"', "“")

    @property
    def topic(self) -> str:
        """The object of the last clause, or else its subject."""
        return self._antecedent(len(self._text), None)

    def faults(self) -> Iterator[Fault]:
        for problem in self._analysis.problems:
            code = _REPORTED_AS.get(problem.code, problem.code)
            if code in RULES and problem.span and not (code == "unknown-word" and self._is_quoted(problem.span)):
                lead = "this sentence cannot be parsed: " if code == "no-parse" else ""
                yield Fault(code, lead + problem.message, problem.span)
        for clause in self._clauses:
            for ruling in clause.rulings:
                yield from self._attachment(clause.frame, ruling)
        yield from self._pronouns()
        yield from self._conjoined_verbs()
        if self._lexicon.glossary:
            words = {word.span: (word, part) for each in self._clauses for word, part in _parts_in(each.frame)}
            for word, category in words.values():
                yield from self._word(word, category)

    def _attachment(self, frame: CaseFrame, ruling: Ruling) -> Iterator[Fault]:
        slot = ruling.slot
        is_relative = slot.flag is Flag.RELATIVE and len(ruling.candidates) > 1 and ruling.rule not in _SETTLED
        heads = ruling.candidates if is_relative else ruling.tied_with
        if not heads:
            return
        opening = slot.opening
        phrase = Extent(slot.start, rewrites.end_of(slot.filler))
        if slot.flag is Flag.RELATIVE:
            phrase = Extent(slot.start, max(phrase.end, rewrites.end_of_slot(frame, slot)))
        sites = [site for head in heads if (site := rewrites.filler_at(frame, head))]
        said, relation = self._said(phrase), "goes together with" if slot.flag is Flag.CONJUNCT else "describes"
        yield Fault(
            "ambiguous-relative" if slot.flag is Flag.RELATIVE else "ambiguous-attachment",
            f'what "{said}" belongs to is ambiguous',
            opening,
            tuple(
                f'the action "{self._said(site.verb.span)}" is done "{said}"'
                if isinstance(site, CaseFrame)
                else f'"{said}" {relation} "{self._said(span_of(site))}"'
                for site in sites
            ),
            tuple(draft for site in sites for draft in rewrites.attached(self._text, frame, slot, phrase, site)),
            tuple(self._attach_tag(opening, head_of(site)) for site in sites),
        )

    def _attach_tag(self, opening: Extent, head: Word) -> str:
        tokens = [
            each for sentence in sentences(self._text) for each in sentence.tokens if each.span.end <= opening.end
        ]
        own = next(each for each in reversed(tokens) if each.span.overlaps(head.span))
        back = namesakes(own.text, tokens[:-1], self._lexicon.lemmas).index(own) + 1
        return written_tag("attach", head=own.text, modi=tokens[-1].text, back=str(back) * (back > 1))

    def _antecedent(self, before: int, plural: bool | None) -> str:
        arguments = [
            (slot.flag is Flag.OBJECT, slot.filler.span, slot.filler)
            for clause in self._clauses
            for frame in _frames_in(clause.frame)
            for slot in frame.slots
            if slot.flag in (Flag.OBJECT, Flag.SUBJECT) and isinstance(slot.filler, Description)
            if slot.filler.sort in (Sort.NOUN, Sort.NAME) and slot.filler.span.end <= before
            if plural is None or slot.filler.plural == plural
        ]
        if not arguments:
            return self._earlier
        return rewrites.definite(self._said(max(arguments, key=lambda each: each[:2])[1]))

    def _pronouns(self) -> Iterator[Fault]:
        for thing in self._things:
            refers = thing.head.traits.get("refers")
            is_pointing = thing.sort is Sort.ELLIPSIS and thing.quantifier == "this" and not thing.qualities
            if (thing.sort is Sort.PRONOUN and refers in ("thing", "things", "person")) or (
                is_pointing and not thing.slots
            ):
                span = thing.head.span
                named = self._antecedent(span.start, thing.plural or refers == "things")
                owned = next((each for each in self._things if each.possessor and each.possessor.span == span), None)
                if owned:
                    span, words = owned.span, f"the {self._said(Extent(span.end, owned.span.end))} of {named}"
                drafts = (rewrites.replaced(self._text, span, words if owned else named),) if named else ()
                message = f'the pronoun "{thing.head.text}" may be misunderstood'
                yield Fault("pronoun", message, thing.head.span, (f"it may mean {named}",) if named else (), drafts)

    def _conjoined_verbs(self) -> Iterator[Fault]:
        clauses = [clause.frame for clause in self._clauses]
        pairs = [pair for pair in pairwise(clauses) if pair[0].mood is pair[1].mood]
        for frame in (each for clause in clauses for each in _frames_in(clause)):
            joined = (slot.filler for slot in frame.slots if slot.flag is Flag.CONJUNCT)
            pairs += pairwise([frame, *(each for each in joined if isinstance(each, CaseFrame))])
        for first, second in pairs:
            end = rewrites.end_of(first, before=second.verb.span.start)
            if not (first.senses and (joint := rewrites.JOINT.fullmatch(self._text, end, second.verb.span.start))):
                continue
            is_bare = end == (first.particle or first.verb).span.end
            subject, thing = second.slot(Flag.SUBJECT), second.slot(Flag.OBJECT)
            if is_bare or (first.mood is not Mood.COMMAND and subject):
                one, other = (self._said(each.verb.span) for each in (first, second))
                shared = self._said(Extent(thing.start, rewrites.end_of(thing.filler))) if thing and is_bare else ""
                readings = (
                    f'both "{one}" and "{other}" are done to "{shared}"',
                    f'only "{other}" is done to "{shared}"',
                )
                doer = self._said(Extent(subject.start, rewrites.end_of(subject.filler))) if subject else ""
                drafts = rewrites.unjoined(self._text, joint, shared, doer)
                span = Extent(first.verb.span.start, second.verb.span.end)
                yield Fault(
                    "conjoined-verbs",
                    f'the verbs "{one}" and "{other}" are conjoined',
                    span,
                    readings if shared else (),
                    drafts,
                )

    def _word(self, word: Word, category: str) -> Iterator[Fault]:
        terms = self._lexicon.glossary.get(word.lemma) or self._lexicon.glossary.get(word.text, [])
        same = [each for each in terms if each.category == category]
        approved = [each for each in same if each.approved]
        refused = [each for each in same if not each.approved] or [each for each in terms if not each.approved]
        alternatives = [other for each in refused for other in each.alternatives]
        instead = f": write {_either(alternatives)}" if alternatives else ""
        drafts = tuple(rewrites.substituted(self._text, word, other) for other in alternatives)
        if terms and not approved:
            uses = [f"{_PARTS[each.category]}{_meaning(each)}" for each in terms if each.approved]
            only = f" as {_PARTS[category]}, only as {' or '.join(uses)}" if uses else ""
            yield Fault("unapproved-word", f'"{word.text}" is not approved{only}{instead}', word.span, (), drafts)
        elif "sense" not in word.traits and (len(approved) > 1 or len(same) > len(approved)):
            readings = tuple(_defined(each) for each in approved)
            tags = tuple(written_tag("means", sem=each.sense) for each in approved)
            if len(approved) > 1:
                yield Fault(
                    "ambiguous-word", f'"{word.text}" has {len(approved)} senses', word.span, readings, (), tags
                )
            else:
                other = f". For {refused[0].definition or 'any other sense'}{instead}" if instead else ""
                message = f'"{word.text}" is approved only as {approved[0].definition or approved[0].sense}{other}'
                yield Fault("restricted-word", message, word.span, readings, drafts, tags)


def _meaning(term: GlossaryTerm) -> str:
    return f" ({term.definition})" if term.definition else ""


def _defined(term: GlossaryTerm) -> str:
    return (term.definition or term.sense) + (f', as in "{term.example}"' if term.example else "")


def _either(words: list[str]) -> str:
    return " or ".join(f'"{each}"' for each in words)


def _frames_in(filler: Filler) -> Iterator[CaseFrame]:
    if isinstance(filler, CaseFrame):
        yield filler
    for slot in () if isinstance(filler, Qualifier) else filler.slots:
        yield from _frames_in(slot.filler)


def _parts_in(filler: Filler, category: str = "ADJ") -> Iterator[tuple[Word, str]]:
    """Each content word, with the part of speech that it has here."""
    if isinstance(filler, Qualifier):
        yield filler.word, "N" if "noun" in filler.word.traits else "V" if filler.word.verbs else category
        return
    yield head_of(filler), "V" if isinstance(filler, CaseFrame) else "N"
    if isinstance(filler, Description):
        for quality in filler.qualities:
            yield from _parts_in(quality)
        if filler.possessor:
            yield from _parts_in(filler.possessor)
    for slot in filler.slots:
        yield from _parts_in(slot.filler, "ADV" if slot.flag is Flag.ADVERB else "ADJ")
