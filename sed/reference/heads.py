"""What the front of a noun phrase allows: its noun, name or pronoun, and the words before that."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Mapping, Sequence, Set

from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Qualifier, Sort, descriptions_in
from sed.meaning.senses import Case, Extent, Word
from sed.reference.candidates import Candidates, Verdict, sift
from sed.reference.compounds import PORTION, Thesaurus
from sed.reference.focus import Focus, Mention
from sed.reference.locating import Locator
from sed.reference.nouns import Cover, Nouns, kinds_of_senses
from sed.reference.parts import CLOSURE, OPENED, as_part, just_opened
from sed.reference.physics import NO_PHYSICS, Physics
from sed.reference.qualities import Qualities
from sed.words.morphology import without_s
from sed.world.history import History
from sed.world.terms import NOTHING, SED, Things
from sed.world.upper import upper_ontology
from sed.world.world import World

_NO_HISTORY = History()


class HeadResolver:
    def __init__(
        self,
        world: World,
        thesaurus: Thesaurus,
        focus: Focus = (),
        frame: CaseFrame | None = None,
        *,
        physics: Physics = NO_PHYSICS,
        history: History = _NO_HISTORY,
        final: bool = True,
    ) -> None:
        """`frame` is the clause at hand, for "one" and "it" to look back on; `final` if nothing is said after it."""
        self.world = world
        self.focus = focus
        self.physics = physics
        self.history = history
        self.final = final
        self.nouns = Nouns(world, thesaurus)
        self.qualities = Qualities(world, physics, focus[0].entities if focus and not _stands_alone(frame) else NOTHING)
        self.locator = Locator(world, self.nouns, physics)
        self._thesaurus = thesaurus
        self._frame = frame
        self._found: dict[tuple[Extent, Extent, str, int], Candidates] = {}

    def attending_to(self, mention: Mention) -> HeadResolver:
        """The same clause, heard with one thing in mind."""
        return HeadResolver(
            self.world, self._thesaurus, (mention, *self.focus), physics=self.physics, history=self.history
        )

    def candidates(self, description: Description) -> Candidates:
        key = description.span, description.head.span, description.head.text, len(description.qualities)
        if key not in self._found:
            if description.sort is Sort.GAP:
                referent = Candidates(description, NOTHING)
            elif description.sort is Sort.PRONOUN:
                referent = self.antecedent(description, None)
            elif description.sort is Sort.ELLIPSIS:
                referent = self._understood(description)
            else:
                referent = self._by_noun(description, description.head)
            self._found[key] = referent
        referent = self._found[key]
        return referent if referent.description is description else referent._replace(description=description)

    def is_common_noun(self, word: str) -> bool:
        return bool(self._thesaurus.head_senses(word))

    def cover(self, description: Description) -> Cover:
        """All that the noun covers, whatever else the phrase says."""
        return self._longest_name(description.head, ())[0]

    def _longest_name(self, head: Word, qualities: Sequence[Qualifier]) -> tuple[Cover, list[Qualifier]]:
        """Take as much of the phrase as the world has a name for, and leave the rest as qualities."""
        if not qualities and head.lemma and " " not in head.lemma:
            return self.nouns.named(head.lemma, last_word=True), []
        labels = [quality for quality in qualities if "label" in quality.word.traits]
        before = [quality for quality in qualities if "label" not in quality.word.traits]
        *leading, last = head.lemma.split() or [""]
        before += [Qualifier(Word(word, word, head.span, {"noun": ""})) for word in leading]
        for label in ([" ".join(quality.word.lemma for quality in labels)] if labels else []) + [""]:
            for start in range(max(0, len(before) - 6), len(before) + 1):
                if any(quality.negated or quality.alternative for quality in before[start:]):
                    continue
                words = [quality.word.text for quality in before[start:]]
                alone = not words and not label
                if cover := self.nouns.named(" ".join([*words, last, label]).strip(), last_word=alone):
                    return cover, before[:start] + ([] if label else labels)
        return Cover(), before + labels

    def _by_noun(self, description: Description, head: Word) -> Candidates:
        cover, rest = self._longest_name(head, description.qualities)
        if "anything" in head.traits and not (cover and "quantifier" not in head.traits):
            cover, rest = Cover(self.physics.things(self.world)), list(description.qualities)
        is_noun = description.sort is Sort.NOUN and "region" not in head.traits
        last = head.lemma.rpartition(" ")[2]
        # What the noun before the head names, if the head is a portion, a package or a part and the two are no name.
        inner = None
        if is_noun and (self.nouns.compounds.sort_of(last) or self.part(head)):
            inner = self._modifying_noun(description, head, cover, rest)
        if inner and (stuff := self.in_form(inner, last, cover.exact)):
            return stuff
        candidates = self._covering(description, head, cover, rest, may_guess=is_noun and not self.world.closed)
        if is_noun and (part := self.part(head)):
            # With only a shower door listed, "the door" after "open the oven" is still the oven's.
            is_unlisted = not cover or (part["sort"] == CLOSURE and not cover.exact and not description.qualities)
            if not inner and is_unlisted and description.quantifier != "a" and (opened := just_opened(self.focus)):
                inner = Candidates(opened.description, opened.entities, opened.kinds)
            return (inner and as_part(candidates, part, inner)) or candidates
        return candidates

    def part(self, noun: Word) -> Mapping[str, str] | None:
        """What the lexicon says of a noun for a part."""
        return self._thesaurus.cue(noun.lemma.rpartition(" ")[2], "PART")

    def _modifying_noun(
        self, description: Description, head: Word, cover: Cover, rest: list[Qualifier]
    ) -> Candidates | None:
        """The things that "cabinet" names in "the left cabinet door", unless some door is known to be a cabinet's."""
        is_all_left = len(rest) == len(description.qualities) + head.lemma.count(" ")
        if not (rest and is_all_left) or "noun" not in rest[-1].word.traits or "region" in rest[-1].word.traits:
            return None
        noun = rest[-1].word
        noun = noun._replace(nouns=noun.nouns or self._thesaurus.head_senses(noun.lemma))
        named, before = self._longest_name(noun, rest[:-1])
        if not named.entities or not cover.entities.isdisjoint(self.qualities.having(rest[-1])[0]):
            return None
        if self.locator.related("of", cover.entities, named.entities) and not self.world.nearness_is_evidence:
            return None
        return self._covering(description, noun, named, before, may_guess=False)

    def in_form(self, stuff: Candidates, form: str, exact: Things) -> Candidates | None:
        """ "A bread slice" is the sliced bread, or may be the bread. "The soap dispenser" may be the soap bottle.

        `exact` are the things that are called just "slice" or "dispenser", which leave no call for a guess.
        """
        compounds = self.nouns.compounds
        if not (sort := compounds.sort_of(form)) or compounds.sort_of(stuff.noun):
            return None
        if things := compounds.in_form(stuff.entities, form, exactly=True):
            return stuff.only(things)
        if sort == PORTION:
            things = stuff.entities if "food" in stuff.kinds or ("substance" in stuff.kinds and not exact) else NOTHING
        elif not exact:
            things = compounds.in_form(stuff.entities, form, exactly=False)
        if not things or self.world.closed:
            return None
        return stuff.only(things).doubting(_guess(stuff.description.head, self.nouns.noun_for(min(things))))

    def _covering(
        self, description: Description, head: Word, cover: Cover, rest: list[Qualifier], *, may_guess: bool
    ) -> Candidates:
        if may_guess:
            if not cover:
                cover, rest = self._nearest(head, rest)
            elif any(quality.word.span == head.span for quality in rest) and len(cover.entities) == 1:
                # The world has a room, but nothing to say that it is the "living room".
                cover, rest = cover._replace(approximately=self.nouns.noun_for(min(cover.entities))), rest[:-1]
        doubts = (_guess(head, cover.approximately),) if cover.approximately else ()
        # A cube that is called Rex is no more a person for that.
        known_by_name = cover.entities and description.sort is Sort.NAME
        kinds = self.nouns.kinds_of_noun(head._replace(nouns=()) if known_by_name else head, cover.entities)
        things, remaining = self.physics.qualified(cover.entities, rest)
        return self._with_qualities(
            Candidates(description, things, kinds, cover.exact, doubts, noun=head.lemma), remaining
        )

    def _nearest(self, head: Word, rest: list[Qualifier]) -> tuple[Cover, list[Qualifier]]:
        *leading, last = head.text.split()
        if leading and (cover := self.nouns.approximate(head.text)):
            return cover, [quality for quality in rest if quality.word.span != head.span]
        packaged = "portion" in head.traits or "container" in kinds_of_senses(head.nouns)
        if packaged and rest and "noun" in rest[-1].word.traits:
            # "The beer cans" are the beer, to a world that lists no cans.
            contents = self.nouns.named(rest[-1].word.lemma, last_word=True)
            if contents.entities and "place" not in self.nouns.kinds_of(min(contents.entities)):
                return contents._replace(approximately=rest[-1].word.lemma), rest[:-1]
        noun = head.lemma.rpartition(" ")[2]
        # "The pills" may be the pill bottle, though "the fuse" is not the fuse box.
        packs = self.nouns.packed(noun).entities if "plural" in head.traits else NOTHING
        return self.nouns.offered(packs) or self.nouns.approximate(last) or self.nouns.approximate(noun), rest

    def _with_qualities(self, found: Candidates, qualities: Sequence[Qualifier]) -> Candidates:
        before_last = found
        for quality in qualities:
            if quality.alternative and found.entities != before_last.entities:
                other, verdict = self.qualified(before_last, quality)
                found = found.only(found.entities | other.entities) if verdict is Verdict.HOLDS else found
            elif found.entities and not self._compares(quality, found.entities):
                before_last = found
                found, _ = self.qualified(found, quality)
        return found

    def _compares(self, quality: Qualifier, things: Things) -> bool:
        """Whether an adjective ranks things by a measure, rather than naming a value that some of them have."""
        if quality.degree in ("superlative", "comparative"):
            return True
        if ("scale" not in quality.word.traits and "ordinal" not in quality.word.traits) or quality.negated:
            return False
        return things.isdisjoint(self.qualities.having(quality)[0])

    def compared(self, found: Candidates) -> Candidates:
        for quality in found.description.qualities:
            counted_already = "ordinal" in quality.word.traits and len(found.entities) == 1
            if found.entities and self._compares(quality, found.entities) and not counted_already:
                found, _ = self.qualified(found, quality)
        return found

    def qualified(self, found: Candidates, quality: Qualifier) -> tuple[Candidates, Verdict]:
        word, things = quality.word, found.entities
        if "idle" in word.traits:
            return found, Verdict.UNKNOWN
        if "other" in word.traits:
            return found.only(things - self._just_mentioned(found)), Verdict.UNKNOWN
        landmark = None
        holding: Set[str]
        if self._compares(quality, things):
            # A big block is big as blocks go. Only "the big one" may be merely the bigger of those in question.
            kind = (
                self.nouns.named(found.noun, last_word=True).entities if found.noun and not quality.degree else things
            )
            holding = set(self.qualities.outstanding(kind, quality) & things)
            if (
                not holding
                and found.description.definite
                and (len(things) > 1 or not self.qualities.measures(kind, quality))
            ):
                holding = set(self.qualities.outstanding(things, quality))
            if quality.degree == "superlative" and len(things) == 1:
                holding = set(things)
        elif self.physics.knows(quality):
            holding = set(self.physics.qualified(things, [quality._replace(negated=False)])[0])
        elif "owner" in word.traits:
            holding = set(self.locator.related("owned_by", things, self.speaker(word.traits["owner"])))
        else:
            holding = self.world.reach.overlap(things, self.qualities.having(quality)[0])
            if not holding and "noun" in word.traits:
                # "The kitchen door": the noun names something that the door has to do with.
                named = self.nouns.named(word.lemma, last_word=True).entities - things
                landmark = Candidates(found.description, named, self.nouns.kinds_of_noun(word, named))
                holding = set(self.locator.related("of", things, named) or self.locator.related("at", things, named))
        if quality.negated:
            return found.only(things - holding), Verdict.HOLDS if things - holding else Verdict.FAILS

        def unrefuted(things: Things) -> Things:
            if landmark and landmark.entities and "place" in landmark.kinds:
                return things if self.world.nearness_is_evidence else self.locator.unrefuted("in", things, landmark)
            if landmark and "room" in landmark.kinds and not self.world.nearness_is_evidence:
                # Whatever "the bathroom heater" is, it is not one that is in the bedroom.
                things -= self.locator.related("in", things, self.nouns.named("room", last_word=True).entities - things)
            return frozenset(thing for thing in things if not self.qualities.refutes(quality, thing))

        doubt = Problem(
            "unverified", f'nothing says whether "{word.text}" fits the {found.description.head.text}', word.span
        )
        return sift(found, holding, self.world.closed, unrefuted, doubt)

    def _just_mentioned(self, found: Candidates) -> Things:
        """The one that "the other" is other than."""
        earlier = (
            self.candidates(thing).entities for thing in self._earlier(found.description) if thing.sort is Sort.NOUN
        )
        for entities in (*earlier, *(mention.entities for mention in self.focus)):
            if entities & found.entities and found.entities - entities:
                return entities
        return NOTHING

    def _earlier(self, description: Description) -> list[Description]:
        before = (
            thing
            for thing in (descriptions_in(self._frame) if self._frame else ())
            if thing.head.span.end <= description.span.start
        )
        return sorted(before, key=lambda thing: -thing.head.span.start)

    def _understood(self, description: Description) -> Candidates:
        """ "The red one": try each noun that came before, the latest first, until one fits."""
        if description.head.text[:1].isdigit() and not description.slots:
            return Candidates(description, NOTHING, frozenset({"abstract", "measure", "time"}))
        if description.quantifier == "this" and not description.qualities and self.focus:
            return self.antecedent(description, None)
        earlier = [thing for thing in self._earlier(description) if thing.sort is Sort.NOUN]
        # "All the windows in the house but the big one" is about windows.
        earlier.sort(key=lambda thing: thing.quantifier != "every")
        nouns = [
            thing.head
            for thing in (*earlier, *(m.description for m in self.focus))
            if "region" not in thing.head.traits
        ]
        if description.qualities:
            # After "the left spotlight", "the right one" is a spotlight, and not a left spotlight.
            shorter = (
                word._replace(text=word.text.split()[-1], lemma=word.lemma.split()[-1])
                for word in nouns[:1]
                if " " in word.lemma.strip() and word.text
            )
            nouns = [*(word for word in shorter if self._by_noun(description, word).exact), *nouns]
        tried = [
            self._by_noun(description, noun)
            for noun in nouns[:6]
            if "elliptic" not in noun.traits and "refers" not in noun.traits
        ]
        if not tried and (description.qualities or description.slots):
            return self._with_qualities(Candidates(description, self.physics.things(self.world)), description.qualities)
        # A bare "one" is of the latest noun, even if there is no such thing yet: "build one".
        is_bare = not (description.qualities or description.slots)
        fitting = (candidates for candidates in tried if is_bare or (candidates.entities and not candidates.doubts))
        return next(fitting, tried[0] if tried else Candidates(description, NOTHING))

    def among(self, description: Description, whole: Candidates) -> Candidates:
        candidates = Candidates(description, whole.all_entities, whole.kinds, doubts=whole.doubts, noun=whole.noun)
        return self._with_qualities(candidates, description.qualities)

    def speaker(self, which: str) -> Things:
        """The individual that stands for the speaker or the hearer, if the world has one."""
        iri, names = SED + which, upper_ontology().participants[which]
        if iri in self.world.names.called(which):
            return frozenset([iri])
        return frozenset(
            term for name in names for term in self.world.names.called(name) if self.world.is_individual(term)
        )

    def antecedent(self, description: Description, case: Case | None) -> Candidates:
        """What a pronoun stands for: the most prominent mention that agrees with it and can fill its case."""
        refers = description.head.traits.get("refers", "thing")
        own_kinds = description.head.kinds
        if refers in upper_ontology().participants:
            return Candidates(description, self.speaker(refers), own_kinds)
        agreeing = [mention for mention in self._mentions(description) if _agrees(refers, description.plural, mention)]
        fitting = [mention for mention in agreeing if not case or case.admits(mention.kinds)] or agreeing
        if refers == "nothing" or not fitting:
            return Candidates(description, NOTHING, own_kinds)
        return Candidates(
            description._replace(plural=description.plural or fitting[0].description.is_several),
            fitting[0].entities,
            fitting[0].kinds,
            noun=fitting[0].description.head.lemma,
        )

    def _mentions(self, pronoun: Description) -> Iterator[Mention]:
        earlier = [thing for thing in self._earlier(pronoun) if thing.sort in (Sort.NOUN, Sort.NAME) and not thing.asks]
        # "Put the cup on it": a pronoun seldom stands for another argument of its own verb.
        own = (
            Mention(thing, (candidates := self.candidates(thing)).entities, candidates.kinds)
            for thing in reversed(earlier)
        )
        clauses = (s.filler for s in (self._frame.slots if self._frame else ()) if s.flag is Flag.SUBORDINATE)
        subordinate = {thing.span for clause in clauses for thing in descriptions_in(clause)}
        if pronoun.span in subordinate:
            return itertools.chain(own, self.focus)
        if not subordinate:
            return itertools.chain(self.focus, own)
        # "If the fan is off, switch it on": the condition was said since anything that is in focus.
        mentions = list(own)
        latest = [mention for mention in mentions if mention.entities and mention.description.span in subordinate]
        return itertools.chain(filter(self._may_be_object, latest), self.focus, mentions)

    def _may_be_object(self, mention: Mention) -> bool:
        frame = self._frame
        senses = [frame.verb.verbs[at] for at in frame.senses] if frame else []
        cases = [case for sense in senses for case in sense.flagged.get(Flag.OBJECT, ())]
        return not cases or any(case.admits(mention.kinds) for case in cases)


def _guess(noun: Word, meant: str) -> Problem:
    hint = "Give it that label in the world, to be sure."
    return Problem("approximate", f'took "{noun.text}" to mean the {meant}', noun.span, hint)


def _stands_alone(frame: CaseFrame | None) -> bool:
    """Whether a clause names its own object, so that "nearest" is not reckoned from the last one."""
    return not frame or all(thing.sort is not Sort.PRONOUN for thing in descriptions_in(frame))


def _agrees(refers: str, plural: bool, mention: Mention) -> bool:
    is_person = "person" in mention.kinds and "device" not in mention.kinds
    if refers == OPENED:
        return mention.opened
    if refers == "place":
        return "place" in mention.kinds or mention.opened
    if refers == "person":
        return not mention.description.is_several and (
            "person" in mention.kinds or mention.description.sort is Sort.NAME
        )
    if plural or refers == "things":
        # One thing may be called "Kitchen Lights".
        name = mention.description.head.text
        return mention.description.is_several or (" " in name and bool(without_s(name)))
    return not mention.description.is_several and not is_person
