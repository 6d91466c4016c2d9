"""What an adjective, or a noun before another, may demand of things: a state, a value, a class or a link."""

from collections.abc import Iterator, Sequence

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.links import Links
from sed.compiling.phrases.naming import PROMINENT, GroupWord, NounMeanings, extent_of, text_of
from sed.compiling.phrases.readings import Restriction, ThingsReading, using
from sed.logic import forms
from sed.logic.paraphrase.vocabulary import path_words
from sed.reference.properties import DERIVED, DISTANT, PART_OF_NAME
from sed.reference.qualities import spellings_of
from sed.world.devices import Devices, catalogue
from sed.world.names import words_of
from sed.world.paths import Path, step
from sed.world.signatures import TRUTHS, Kinds
from sed.world.terms import Literal


class AdjectiveMeanings:
    def __init__(self, around: Surroundings, links: Links, nouns: NounMeanings) -> None:
        self._around = around
        self._world = around.world
        self._words = links.words
        self._signatures = links.signatures
        self._devices = Devices(around.world)
        self._links = links
        self._nouns = nouns

    def qualities(
        self, words: Sequence[GroupWord], site: ThingsReading, *, before_noun: bool = False
    ) -> list[Restriction]:
        """What an adjective, or a noun before another, may demand of things."""
        span, kinds, quality = extent_of(words), site.kinds, words[-1].quality
        restrictions = (
            []
            if quality.degree and len(words) == 1 and quality.degree != "excessive"
            else list(self.states(words, site)) or list(self.values(words, kinds))
        )
        cost, classes = self._nouns.classes_called(words)
        if own := kinds & self._signatures.below(classes) if classes and cost <= DERIVED else None:
            restrictions.append(Restriction(forms.Among(forms.Kind(tuple(classes))), own, using(span, cost=cost + 1)))
        if before_noun:
            restrictions += self._links_to_noun(words, site)
            restrictions = restrictions or list(self._in_names(words, site))
        if not restrictions:
            raise self._nouns.not_understood(span if len(words) == 1 else words[-1].span, kinds)
        return [
            restriction._replace(test=forms.Not(restriction.test))
            if quality.negated and restriction.test
            else restriction
            for restriction in restrictions
        ]

    def _links_to_noun(self, words: Sequence[GroupWord], site: ThingsReading) -> Iterator[Restriction]:
        """A name or a noun before another links to those things: "Texas rivers", "Canadian cities"."""
        span = extent_of(words)
        origins = (GroupWord(name, name, span, words[-1].quality) for name in self._origins(words))
        places = [reading for origin in origins for reading in self._nouns.named([origin])]
        classes = [reading for reading in self._nouns.kinds_called(words) if not reading.account.cost]
        for other in (*(self._nouns.named(words) or places), *classes):
            role = site.role if site.role and self._links.fitting(site.role, site.kinds, other.kinds) else None
            for link in self._links.by_relation("of", site.kinds, other.kinds):
                account = other.account.plus(using(span, cost=link.cost + 1, meaning=link.meaning))
                yield Restriction(forms.Linked(role or link.path, other.form), link.kinds, account)

    def _in_names(self, words: Sequence[GroupWord], site: ThingsReading) -> Iterator[Restriction]:
        """As a last resort, a modifier picks the things that have it in their names: "the reading lamp"."""
        among = site.form.terms if isinstance(site.form, forms.Named) else None
        named = self._nouns.individuals(words)[1] or self._nouns.mentioning(words, among)
        bearers = frozenset(thing for thing in named if self._signatures.kinds_of([thing]) & site.kinds)
        if bearers and (among is None or len(among) > 1):
            yield Restriction(forms.Among(forms.Named(bearers)), site.kinds, using(extent_of(words), cost=DISTANT))

    def states(self, words: Sequence[GroupWord], site: ThingsReading) -> Iterator[Restriction]:
        """Read words as a device's state, such as "locked", or as a property that is true or false."""
        span, text, known = extent_of(words), text_of(words), catalogue()
        state = known.state_called(text)
        named = [each for each in getattr(site.form, "terms", ()) if isinstance(each, str)]
        treated = [
            kind.treats[state]
            for thing in sorted(named)[:1]
            for kind in self._devices.kinds_of(thing)
            if state in kind.treats
        ]
        for each in filter(None, (*treated, state)):
            tests = [
                forms.Linked(step(prop), forms.Named(terms))
                for prop, terms in self._devices.recorded_as(each)
                if site.kinds & self._signatures.starts(step(prop))
            ]
            if tests:
                yield Restriction(tests[0] if len(tests) == 1 else forms.AnyOf(tuple(tests)), site.kinds, using(span))
                return
        undone = [text.removeprefix(cue) for cue in self._around.lexicon.cues_in("UNDOING") if text.startswith(cue)]
        opposite = words[-1].quality.word.traits.get("opposite", "")
        for name, truth in ((text, True), *((each, False) for each in filter(None, (opposite, *undone)))):
            for match in self._words.nouns(words_of(name), site.kinds):
                if TRUTHS in match.name.ends and match.cost <= PART_OF_NAME:
                    test = self.is_true(match.name.path, truth != match.is_turned)
                    yield Restriction(test, site.kinds & match.name.starts, using(span))
                    return

    def is_true(self, path: Path, truth: bool = True) -> forms.Linked:
        """The test that a property has the value true, or false, however the world spells it."""
        values = self._world.facts.table(path.predicate, backwards=True)
        return forms.Linked(
            path,
            forms.Named(
                frozenset(literal for literal in values if isinstance(literal, Literal) and literal.truth is truth)
            ),
        )

    def values(self, words: Sequence[GroupWord], kinds: Kinds) -> Iterator[Restriction]:
        """A value of some property, with or without its name: "oak", "oak finish", "colour red"."""
        count_having, span = self._world.count_having, extent_of(words)
        cuts = [(words, ())] + [
            pair for at in range(1, len(words)) for pair in ((words[:at], words[at:]), (words[at:], words[:at]))
        ]
        for value, name in cuts:
            spellings = (
                spellings_of(value[0].quality) if len(value) == 1 else [text_of(value), text_of(value, singular=True)]
            )
            terms = {term for spelling in spellings for term in self._world.names.called(spelling)}
            terms = set(self._around.terms_called(extent_of(value))) if self._around.quoted(extent_of(value)) else terms
            terms = terms or {term for origin in self._origins(value) for term in self._world.names.called(origin)}
            named = self._words.nouns([*(word.text for word in name[:-1]), name[-1].lemma], kinds) if name else []
            allowed = {match.name.iri for match in named if match.cost <= DISTANT}
            terms = {
                term
                for term in terms
                if name or isinstance(term, Literal) or self._is_only_a_value(term) or self._is_kind(term)
            }
            holding = [
                prop
                for prop in (self._signatures.predicates if terms else ())
                if (prop in allowed if name else not self._world.facts.is_naming(prop))
                and kinds & self._signatures.starts(step(prop))
                and any(count_having(prop, term) for term in terms)
            ]
            if not holding and not name and len(value) == 1:
                # A known colour is understood even if nothing has it, so that the answer is "none".
                attributes = value[0].quality.word.traits.get("attribute", "").split("|")
                is_colour = "scale" not in value[0].quality.word.traits
                holding = [
                    match.name.iri
                    for other in attributes
                    if other and is_colour
                    for match in self._words.nouns([other], kinds)
                    if not match.cost
                ][:1]
                terms = terms or {Literal(value[0].text)}
            for prop in holding:
                own = kinds & self._signatures.starts(step(prop))
                # The property that more things have it by is the likelier.
                counts = {each: sum(count_having(each, term) for term in terms) for each in holding}
                cost = int(counts[prop] * PROMINENT <= max(counts.values()) > 0)
                # A function word is an unlikely value, though "IN" may be a state's abbreviation.
                cost += DISTANT * (not name and self._around.lexicon.is_closed_class(text_of(value)))
                attribute = path_words(step(prop), self._world)
                meaning = f"its {attribute}" * (len(holding) > 1) if counts[prop] else f"a {attribute} that nothing has"
                test = forms.Linked(step(prop), forms.Named(frozenset(terms)))
                yield Restriction(test, own, using(span, cost=cost, meaning=meaning))

    def _origins(self, words: Sequence[GroupWord]) -> list[str]:
        """The name that an adjective comes from: "Canada" for "Canadian"."""
        return list(self._around.lexicon.wordnet.relatives(words[0].text, "a")[:1]) if len(words) == 1 else []

    def _is_kind(self, term: str) -> bool:
        """Whether a term is the value of a property that sorts things, as `:lion` is of `species`."""
        sorting = (
            name
            for name in self._words.names
            if name.words and self._around.lexicon.cue(name.words[-1], "KIND") is not None
        )
        return any(self._world.count_having(name.iri, term) for name in sorting)

    def _is_only_a_value(self, term: str) -> bool:
        """Whether the world says nothing of a term but its name and class, as with `:Red`."""
        facts = self._world.facts
        return term not in self._world.schema.classes and not any(
            facts.objects(term, p) for p in self._signatures.predicates
        )
