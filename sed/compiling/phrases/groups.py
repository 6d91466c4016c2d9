"""The front of a noun phrase: its noun or name, with the words that stand before that."""

from collections.abc import Iterator, Sequence
from functools import partial, reduce

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.compiling.phrases.adjectives import AdjectiveMeanings
from sed.compiling.phrases.links import Links
from sed.compiling.phrases.naming import GroupWord, NounMeanings, extent_of, text_of
from sed.compiling.phrases.readings import (
    EVERYTHING,
    Account,
    Ranking,
    Restriction,
    ThingsReading,
    gathered,
    together,
    using,
)
from sed.logic import forms
from sed.logic.paraphrase.vocabulary import path_words
from sed.meaning.frames import Description
from sed.meaning.senses import Extent, Word
from sed.reference.properties import DERIVED, INSIDE_NAME, PART_OF_NAME, scales_of
from sed.world.household.detectors import signs_of_people
from sed.world.household.view import Household
from sed.world.names import words_of
from sed.world.signatures import DATES, TEXTS, UNTYPED


class Groups:
    """Compiles a noun group: a head noun or name, and the words that stand before it."""

    def __init__(self, around: Surroundings, links: Links) -> None:
        self._around = around
        self._links = links
        self._words = links.words
        self._signatures = links.signatures
        self.nouns = NounMeanings(around, links)
        self.adjectives = AdjectiveMeanings(around, links, self.nouns)
        # For each stretch of text, the groups that were read there, with their readings.
        self._known: dict[Extent, list[tuple[object, list[ThingsReading] | NotUnderstood]]] = {}

    def readings(self, thing: Description, words: Sequence[GroupWord]) -> list[ThingsReading]:
        """A group is read once, however many ways there are to place the phrases after it."""
        key, known = (thing.asks, thing.quantifier, thing.plural, list(words)), self._known.setdefault(thing.span, [])
        outcome = next((outcome for earlier, outcome in known if earlier == key), None)
        if outcome is None:
            try:
                outcome = self._readings(thing, words)
            except NotUnderstood as error:
                outcome = error
            known.append((key, outcome))
        if isinstance(outcome, NotUnderstood):
            raise outcome
        return list(outcome)

    def _readings(self, thing: Description, words: Sequence[GroupWord]) -> list[ThingsReading]:
        """Try each point at which the head could begin, and apply the words before that as modifiers."""

        def read(start: int) -> list[ThingsReading]:
            heads = list(self._heads(words[start:], thing))
            if not heads:
                raise self.nouns.not_understood(words[-1].span, depth=0)
            # Leaving a word to be a modifier is a little worse than a name that has it.
            return gathered(
                heads,
                lambda head: [reading for reading in self.modified(head, words[:start]) if fits(reading, head, start)],
            )

        def fits(whole: ThingsReading, head: ThingsReading, start: int) -> bool:
            """A comma inside a group must join different kinds.

            "Austin, Texas" is one place, "Austen, Orwell" a list.
            """
            return not (start and self._around.follows_comma(words[start].span) and whole.kinds & head.kinds)

        return self.nouns.by_prominence(gathered(range(len(words)), read))

    def _heads(self, words: Sequence[GroupWord], thing: Description) -> Iterator[ThingsReading]:
        """Each thing that the words could be as a whole: a class, a name, a value that things have, or a person."""
        span, head = extent_of(words), words[-1].quality.word
        if len(words) == 1 and "quantifier" in head.traits:
            yield from self._anything(head, span, asks=thing.asks)
            return
        if any(
            word.quality.negated or word.quality.degree != word.quality.word.traits.get("degree", "") for word in words
        ):
            # A word of degree or denial is never part of a name. Otherwise the "most" of "most major rivers" would be
            # lost in one.
            return
        is_general = thing.quantifier not in ("the", "this", "") or thing.plural
        kinds = list(self.nouns.kinds_called(words))
        kinds = kinds or list(self.nouns.rows_called(words))
        yield from kinds
        # Words are looked for inside names only as a last resort, so "the best cafe" is a superlative first.
        in_part = not kinds and not (len(words) > 1 and words[0].quality.degree)
        has_own_noun = (
            len(words) > 1
            and self.nouns.classes_called(words[-1:])[0] == 0
            and self.nouns.classes_called(words[-1:])[1]
        )
        for reading in self.nouns.named(words, in_part=in_part):
            is_shared = not reading.account.cost and len(getattr(reading.form, "terms", ())) > 1
            is_unlikely = (is_general and not (is_shared and not kinds)) or (
                has_own_noun and (reading.account.cost or words[0].quality.degree)
            )
            yield reading.adding(using(span, cost=INSIDE_NAME * bool(is_unlikely)))
        # A value may stand for the things that have it, as "thrillers" does. A place does not: "the hall" is not the
        # things in the hall.
        is_itself = not is_general and bool(self.nouns.individuals(words)[1]) and self.nouns.is_place(words)
        if not (is_itself or any(reading.account.cost == 0 for reading in kinds)):
            for test in self.adjectives.values(words, self._signatures.all_kinds):
                everything = ThingsReading(EVERYTHING, test.kinds, using(span, cost=PART_OF_NAME))
                yield everything.restricted(test)
        yield from () if kinds or is_general else self._people(words)
        if not kinds:
            # A noun for people may name a property that is true or false: "the members" are those with `member`.
            anything = ThingsReading(EVERYTHING, self._signatures.all_kinds, using(span, cost=PART_OF_NAME))
            singular = [*words[:-1], words[-1]._replace(text=words[-1].lemma)]
            is_person = any("person" in sense.kinds for sense in head.nouns[:1])
            yield from map(anything.restricted, self.adjectives.states(singular, anything) if is_person else ())
        if len(words) == 1 and ("anything" in head.traits or self._around.lexicon.cue(head.lemma, "THING") is not None):
            yield ThingsReading(EVERYTHING, self._signatures.all_kinds, using(span, cost=DERIVED))

    def _anything(self, word: Word, span: Extent, *, asks: bool) -> Iterator[ThingsReading]:
        """Read a word such as "who" or "something". A question word may also stand for a text, such as a bare name."""
        every, texts = self._signatures.all_kinds, frozenset([TEXTS] * asks)
        agents = frozenset(filter(self.nouns.may_be_agent, every)) if word.traits.get("kind") == "person" else every
        if word.traits.get("kind") == "person" and isinstance(self._around.world, Household):
            # A home that tracks nobody may still have sensors that notice somebody.
            own = agents - {UNTYPED} or every & signs_of_people()
            yield from [ThingsReading(forms.Kind(tuple(sorted(own))), own, using(span), is_bare=True)] * bool(own)
            return
        if agents == every:
            yield ThingsReading(EVERYTHING, every | texts, using(span), is_bare=True)
            return
        # "Who" prefers agents, but may ask for any thing at a cost, since a studio can be who made a film.
        for cost, kinds in ((0, agents - {UNTYPED}), (INSIDE_NAME, every - agents if asks else frozenset())):
            if kinds:
                yield ThingsReading(forms.Kind(tuple(sorted(kinds))), kinds, using(span, cost=cost), is_bare=True)
        yield ThingsReading(EVERYTHING, texts | {UNTYPED}, using(span, cost=1), is_bare=True)

    def _people(self, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """Find people who are only a name in a cell. A part of a name gives one reading for each who bears it."""
        said = words_of(text_of(words))
        people = sorted(self._words.people_called(said) if said else (), key=str)
        whole = [literal for literal in people if words_of(literal.text) == said]
        for own in [whole] if whole else [[literal] for literal in people]:
            account = using(extent_of(words), cost=1, meaning="" if whole else own[0].text)
            yield ThingsReading(forms.Named(frozenset(own)), frozenset([TEXTS]), account)

    def modified(self, site: ThingsReading, words: Sequence[GroupWord]) -> list[ThingsReading]:
        """Apply the words before a noun, the nearest first."""
        if not words:
            return [site]
        if isinstance(site.form, forms.Named) and site.kinds == {TEXTS}:
            # Nothing is known of someone who is only a name.
            return []
        if words[-1].quality.alternative and len(words) > 1:
            # Adjectives joined by "or" are one restriction: "red, green or blue".
            first = len(words) - 2
            while first and (words[first].quality.alternative or self._around.follows_comma(words[first].span)):
                first -= 1
            options = (self.adjectives.qualities([word], site)[0] for word in words[first:])
            return self.modified(site.restricted(reduce(partial(together, either=True), options)), words[:first])

        def read(start: int) -> list[ThingsReading]:
            return gathered(self._with(site, words[start:]), lambda reading: self.modified(reading, words[:start]))

        return gathered(range(len(words)), read)

    def _with(self, site: ThingsReading, words: Sequence[GroupWord]) -> list[ThingsReading]:
        """Apply one modifier from before the noun: a superlative, an ordinal, an idle word, a name or an adjective."""
        span, quality, lexicon = extent_of(words), words[-1].quality, self._around.lexicon
        if len(words) == 1:
            if quality.degree == "superlative" or lexicon.cue(quality.word.text, "FOREMOST") is not None:
                return [site._replace(rankings=(*site.rankings, Ranking(quality))).adding(using(span))]
            when = lexicon.cue(quality.word.text, "EARLIEST") if not site.rankings else None
            if when is not None and (dates := self._words.adjectives("", {"scale": DATES}, site.kinds)):
                # "First" and "last" rank by a date, if the things have one: "the last visit".
                rankings = (Ranking(quality, forms.Along(match.name.path), "falling" in when) for match in dates)
                return [
                    site._replace(rankings=(ranking,)).adding(
                        using(span, cost=1, meaning=f"by {path_words(match.name.path, self._around.world)}")
                    )
                    for match, ranking in zip(dates, rankings, strict=True)
                ]
            if "ordinal" in quality.word.traits and site.rankings:
                ranking = site.rankings[-1]._replace(rank=int(quality.word.traits["ordinal"]))
                return [site._replace(rankings=(*site.rankings[:-1], ranking)).adding(using(span))]
            if "commanding" in (lexicon.cue(quality.word.text, "IDLE") or {}) and "ordinal" not in quality.word.traits:
                # A word that is idle only in a command changes what a question means: "only easy courses".
                raise self.nouns.not_understood(span, site.kinds)
            if quality.word.traits.keys() & {"idle", "other"} or (
                lexicon.cue(quality.word.text, "PADDING") is not None and quality.word.text not in ("number", "count")
            ):
                return [site.adding(using(span))]
        readings = [*self._in_apposition(site, words), *self._ranked_by_verb(site, words)]
        try:
            readings += (
                site.restricted(restriction) for restriction in self.adjectives.qualities(words, site, before_noun=True)
            )
        except NotUnderstood:
            if not readings:
                raise
        return readings

    def _ranked_by_verb(self, site: ThingsReading, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """A superlative and a participle rank by the number that the verb names: "highest paid" by `pay`."""
        if len(words) != 2 or words[0].quality.degree != "superlative":
            return
        said = words[0].quality
        is_falling = any("falling" in e for e in scales_of(said.word.lemma, said.word.traits, self._around.lexicon)[:1])
        for lemma in sorted(self._words.verb_lemmas(words[1].text)):
            for match in self._words.verbs(lemma):
                if match.name.is_ordered and not site.kinds.isdisjoint(match.name.starts):
                    ranking = Ranking(said, forms.Along(match.name.path), not is_falling)
                    account = using(
                        extent_of(words),
                        cost=match.cost,
                        meaning=f"by {path_words(match.name.path, self._around.world)}",
                    )
                    yield site._replace(rankings=(*site.rankings, ranking)).adding(account)

    def _in_apposition(self, site: ThingsReading, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """Read two parts of a group as a name with its kind or place, or a participle as a relation.

        For example: "the Ohio river", "the state Texas", "Austin Texas", and "neighbouring states".
        """
        if isinstance(site.form, forms.Named) and not site.role:
            for kind in self.nouns.kinds_called(words):
                # A kind that is itself a set of named things keeps just those: "Ben" is not all of Ben's kind.
                terms = site.form.terms & kind.form.terms if isinstance(kind.form, forms.Named) else site.form.terms
                if own := frozenset(term for term in terms if self._signatures.kinds_of([term]) & kind.kinds):
                    yield ThingsReading(forms.Named(own), site.kinds & kind.kinds, _whole(site, kind), kind.role)
        for name in self.nouns.named(words, in_part=True):
            assert isinstance(name.form, forms.Named)
            own = frozenset(term for term in name.form.terms if self._signatures.kinds_of([term]) & site.kinds)
            if own and isinstance(site.form, forms.Kind) and site.form.classes:
                yield ThingsReading(forms.Named(own), name.kinds & site.kinds, _whole(name, site))
            elif isinstance(site.form, forms.Named) and len(site.form.terms) == 1:
                for link in self._links.by_relation("in", name.kinds, site.kinds)[:1]:
                    yield name.restricted(
                        Restriction(
                            forms.Linked(link.path, site.form),
                            link.kinds,
                            site.account.plus(
                                using(
                                    name.account.glosses[0].span if name.account.glosses else extent_of(words), cost=1
                                )
                            ),
                        )
                    )
        if len(words) == 1 and not isinstance(site.form, forms.Named):
            word = words[0].quality.word
            verbs = [
                match
                for lemma in sorted(self._words.verb_lemmas(word.text) - {word.text})
                for match in self._words.verbs(lemma)
            ]
            paths = [
                match.name.path
                for match in verbs
                if word.text.endswith("ing") and match.name.starts & match.name.ends & site.kinds
            ]
            if self._around.lexicon.cue(word.text, "NEIGHBOURING") is not None:
                paths += [link.path for link in self._links.by_relation("near", site.kinds, site.kinds)]
            yield from (site._replace(role=path).adding(using(word.span, cost=1)) for path in paths[:1])


def _whole(name: ThingsReading, kind: ThingsReading) -> Account:
    """A name with its kind is no longer in doubt, whichever namesake it is."""
    is_partial = name.account.cost >= INSIDE_NAME
    return name.account._replace(cost=int(is_partial), glosses=()).plus(kind.account)
