"""What a noun phrase stands for in a command, in a statement and at the desk: the value of its form.

Reference has the quick way for a noun with adjectives and places, and knows about positions and about doubt. Any other
phrase is compiled just as it is in a question, and so is one that reference cannot bear out. So "the fan with the
highest price" is the same fan whether it is listed, switched off or said to be broken.
"""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings, extents_in, has_tally, whole_extent
from sed.compiling.phrases.predicates import Predicates
from sed.compiling.phrases.readings import Account
from sed.compiling.times import read_period
from sed.logic import forms
from sed.logic.evaluation import Evaluator, NoFact
from sed.logic.stores import evaluator_for
from sed.meaning import costs
from sed.meaning.choices import Chooser
from sed.meaning.frames import CaseFrame, Description, Filler, Flag, Mood, Slot, Sort, descriptions_in, words_in
from sed.meaning.senses import Word
from sed.reference.candidates import Candidates, Value
from sed.reference.heads import HeadResolver
from sed.reference.resolver import Resolver
from sed.words.lexicon import Lexicon
from sed.words.tokens import TextToken
from sed.world.terms import Things

# After the object of a command, these bring in the value that it is to have: "the lamp at 50%".
_BRINGING_VALUES = frozenset({"at", "to", "into", "by", "for", "with", "of", "from"})

_PLACING = frozenset({"in", "on", "at"})


class PhraseMeaning(NamedTuple):
    form: forms.ThingsForm
    things: Things
    account: Account


class CompilingResolver(Resolver):
    def __init__(
        self, heads: HeadResolver, text: str, tokens: Sequence[TextToken], lexicon: Lexicon, frame: CaseFrame
    ) -> None:
        super().__init__(heads)
        self._sentence = text, tokens, lexicon
        self._lexicon = lexicon
        self._is_command = frame.mood is Mood.COMMAND
        # Where things have positions, "biggest" and "that supports" are the simulation's or the map's to judge.
        self._may_compile = bool(heads.world.facts.predicates) and not heads.world.geometry.has_positions
        self._meanings: dict[int, tuple[Description, PhraseMeaning | None]] = {}

    @cached_property
    def _around(self) -> Surroundings:
        return Surroundings(*self._sentence, Resolver(self.heads), Chooser(()))

    @cached_property
    def _predicates(self) -> Predicates:
        return Predicates(self._around, {})

    @cached_property
    def _evaluator(self) -> Evaluator:
        return evaluator_for(self.world, self.locator)

    def needs_form(self, filler: Filler) -> bool:
        """Whether some phrase in it ranks, counts, compares or has a clause, which is more than reference can do."""
        return self._may_compile and any(map(self._is_beyond_reference, descriptions_in(filler)))

    def _is_beyond_reference(self, thing: Description) -> bool:
        if any(quality.degree == "superlative" for quality in thing.qualities) or has_tally(thing, self._lexicon):
            return True
        return any(slot.flag is Flag.RELATIVE or slot.governor or self._counts_or_limits(slot) for slot in thing.slots)

    def _counts_or_limits(self, slot: Slot) -> bool:
        """As "with three blades", "over 5 kg" and "with a price of 10" do, and the "to 50%" of a command does not."""
        thing = slot.filler
        if slot.flag is not Flag.PREPOSITION or not isinstance(thing, Description):
            return False
        if thing.numeral is None:
            return slot.relation == "with" and any(getattr(inner.filler, "numeral", None) for inner in thing.slots)
        is_amount = (
            thing.sort is Sort.ELLIPSIS
            or "value" in thing.head.traits
            or self._lexicon.cue(thing.head.text, "MEASURE") is not None
        )
        return not (self._is_command and is_amount and slot.relation in _BRINGING_VALUES)

    def may_know_better(self, thing: Description) -> bool:
        """Whether a form might bear out a plain phrase that reference cannot. It knows no more of where things are."""
        links = (
            slot for slot in thing.slots if slot.relation not in _PLACING and not getattr(slot.filler, "numeral", None)
        )
        if not (self._may_compile and (thing.qualities or thing.possessor or any(links))):
            return False
        said = (
            word for word in words_in(thing) if word.text.isalpha() and not self._lexicon.is_closed_class(word.text)
        )
        return all(
            self.world.has_word(word.lemma) or self.world.has_word(word.text) or self._origin(word) for word in said
        )

    def _origin(self, word: Word) -> bool:
        """The name that an adjective comes from. "Japanese" is no word of a world that has only Japan."""
        return any(map(self.world.has_word, self._lexicon.wordnet.relatives(word.text, "a")[:1]))

    def meaning_of(self, thing: Description) -> PhraseMeaning | None:
        """None unless it has a reading that uses every word, and no rival that stands for other things."""
        if not self._may_compile or thing.sort in (Sort.GAP, Sort.PRONOUN) or thing.asks:
            return None
        if id(thing) not in self._meanings:
            # Holding the phrase keeps its id from being reused.
            self._meanings[id(thing)] = thing, self._compiled(thing)
        return self._meanings[id(thing)][1]

    def _compiled(self, thing: Description) -> PhraseMeaning | None:
        if self._is_command and any(map(self._is_for_the_verb, thing.slots)):
            return None
        try:
            readings = self._predicates.phrases.things(thing)
            cheapest = [reading for reading in readings if reading.account.cost == readings[0].account.cost]
            denoted = {self._evaluator.things(reading.form) for reading in cheapest}
        except (NotUnderstood, NoFact):
            return None
        things = frozenset().union(*denoted)
        if len(denoted) != 1 or not all(isinstance(other, str) for other in things):
            return None
        form, account = readings[0].form, readings[0].account
        is_whole = all(any(map(span.overlaps, account.used)) for span in extents_in(thing) if span.start < span.end)
        # A question may go by a far-fetched reading and say so. A command would have acted on it by then.
        strain = account.cost - costs.VAGUE_LINK * (len(descriptions_in(thing)) - 1)
        return (
            PhraseMeaning(form, things, account)
            if is_whole and not account.each and strain < costs.STRAINED_FORM
            else None
        )

    def _is_for_the_verb(self, slot: Slot) -> bool:
        """Whether a phrase could say what value to set, or when."""
        if slot.flag is not Flag.PREPOSITION or slot.governor:
            return False
        around, span = self._around, whole_extent(slot)
        is_amount = self._predicates.phrases.measures.amount_in(slot.filler) is not None
        is_time = read_period(around.words(span), "", around.lexicon) is not None
        return is_time or (is_amount and slot.relation in _BRINGING_VALUES)

    def _evaluate(self, filler: Filler) -> Value:
        referent = super()._evaluate(filler)
        if not isinstance(referent, Candidates) or not self._may_compile or referent.conjuncts or referent.whole:
            return referent
        thing, needs_form = referent.description, self.needs_form(filler)
        is_doubted = bool(referent.doubts or not referent.entities) and self.may_know_better(thing)
        meaning = self.meaning_of(thing) if (needs_form or is_doubted) and thing.head.span not in self.pinned else None
        if meaning and (meaning.things or (needs_form and not referent.doubts)):
            kinds = self.heads.nouns.kinds_of_noun(thing.head, meaning.things)
            return referent._replace(entities=meaning.things, kinds=kinds, doubts=(), by_elimination=False)
        tallied = next((inner for inner in descriptions_in(thing)[1:] if has_tally(inner, self._lexicon)), None)
        if tallied and not meaning:
            # To reference, "with the most blades" would be only "with blades".
            return referent.doubting(self._around.not_understood(tallied.span).problem._replace(code="unverified"))
        return referent


def meaning_in(resolver: Resolver, thing: Description) -> PhraseMeaning | None:
    return resolver.meaning_of(thing) if isinstance(resolver, CompilingResolver) else None


def needs_form(resolver: Resolver, filler: Filler) -> bool:
    return isinstance(resolver, CompilingResolver) and resolver.needs_form(filler)


def may_know_better(resolver: Resolver, thing: Description) -> bool:
    return isinstance(resolver, CompilingResolver) and resolver.may_know_better(thing)
