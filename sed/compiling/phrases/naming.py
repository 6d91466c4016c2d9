"""What a noun or a name may mean in this world: classes, the values of a property, or individuals."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings
from sed.compiling.phrases.links import Links
from sed.compiling.phrases.readings import EVERYTHING, Ranking, ThingsReading, using
from sed.compiling.places import Places
from sed.logic import forms
from sed.logic.certainty import is_phenomenon
from sed.logic.paraphrase.vocabulary import path_words
from sed.meaning.frames import Description, Qualifier
from sed.meaning.senses import Extent, Word
from sed.reference.properties import DERIVED, DISTANT, INSIDE_NAME, PART_OF_NAME, SYNONYM
from sed.world.devices import Devices
from sed.world.household.view import Household
from sed.world.names import names_of, without_number, words_of
from sed.world.paths import either, inverse, step
from sed.world.signatures import LITERAL_SORTS, TRUTHS, Kinds
from sed.world.terms import NOTHING, POSITION, Term, is_own_property

# A namesake with this many times the facts of any other is the one that is meant, other things being equal.
PROMINENT = 2

_MAX_RECORDED = 8
# With no more things than this, their names are quicker to read than all the names with a word are to find.
_MAX_LOOKED_AT = 50

# A reading that costs this much more than a word's usual one is not meant: "forest" is no superlative of "fore".
_RARE = 12


class GroupWord(NamedTuple):
    """One word of a noun group, with its lemma and any degree or denial that it carries."""

    text: str
    lemma: str
    span: Extent
    quality: Qualifier


def group_words(thing: Description, around: Surroundings) -> list[GroupWord]:
    """One for each word. The lexicon's and the world's own compounds are taken apart, since they may not be meant."""
    words = []
    for quality in sorted([*thing.qualities, Qualifier(thing.head)], key=lambda quality: quality.word.span):
        word, tokens = quality.word, around.tokens_in(quality.word.span)
        if not quality.degree and word is not thing.head and len(tokens) == 1:
            # "Highest" is a superlative, though the world has it in a name.
            senses = around.lexicon.readings(word.text)
            limit = min((sense.cost for sense in senses), default=0) + _RARE
            graded = (sense for sense in senses if sense.traits.get("degree") == "superlative" and sense.cost < limit)
            if reading := next(graded, None):
                word = word._replace(lemma=reading.lemma, traits=reading.traits)
                quality = quality._replace(word=word, degree="superlative")
        if len(tokens) < 2 or quality.degree or "quantifier" in word.traits:
            words.append(GroupWord(word.text, word.lemma, word.span, quality))
            continue
        for token in tokens:
            readings = sorted(
                around.lexicon.readings(token.text),
                key=lambda other: (other.category != ("N" if token is tokens[-1] else "ADJ"), other.cost),
            )
            lemma, traits = next(
                ((other.lemma, other.traits) for other in readings if other.category in ("N", "ADJ")), (token.text, {})
            )
            own = Qualifier(Word(token.text, lemma, token.span, traits), traits.get("degree", ""))
            words.append(GroupWord(token.text, lemma, token.span, own))
    return words


def extent_of(words: Sequence[GroupWord]) -> Extent:
    return Extent(words[0].span.start, words[-1].span.end)


def text_of(words: Sequence[GroupWord], *, singular: bool = False) -> str:
    return " ".join([*(word.text for word in words[:-1]), words[-1].lemma if singular else words[-1].text])


class NounMeanings:
    def __init__(self, around: Surroundings, links: Links) -> None:
        self._around = around
        self._world = around.world
        self._words = links.words
        self._signatures = links.signatures
        self._devices = Devices(around.world)
        # A noun that the world lacks, and that a question is being tried with as the name of a table's rows.
        self.noun_for_rows = ""

    def not_understood(self, span: Extent, kinds: Kinds = frozenset(), depth: int = 1) -> NotUnderstood:
        """A refusal of some words, whose hint lists what the world does record of such things."""
        recorded = dict.fromkeys(
            " ".join([*name.words, name.preposition]).strip() for name in self._words.names if kinds & name.starts
        )
        nouns = sorted({" ".join(words_of(self._world.label(kind))) for kind in kinds & self._world.schema.classes})
        hint = "`enquire inspect` lists the words that this world has."
        if recorded and 0 < len(nouns) <= 3:
            nouns = [
                next((reading.lemma for reading in self._around.lexicon.readings(n) if reading.category == "N"), n)
                for n in nouns
            ]
            article = "an" if nouns[0][:1] in "aeio" else "a"
            hint = f"What I know of {article} {' or '.join(nouns)} is: {', '.join(list(recorded)[:_MAX_RECORDED])}."
        return self._around.not_understood(span, hint, depth=depth)

    def is_place(self, words: Sequence[GroupWord]) -> bool:
        """Whether some words name a thing that holds others, such as a room."""
        return any(map(Places(self._around).holds_things, self.individuals(words)[1]))

    def may_be_agent(self, kind: str) -> bool:
        """Whether "who" may ask for such things. A class with a name that we do not know may be anything."""
        if self._devices.kinds_of_class(kind):
            # A device is never an agent, though "player" and "blind" are also words for people.
            return False
        names = [
            own[-1] for ancestor in self._world.schema.above([kind]) for own in names_of(self._world.facts, ancestor)
        ]
        senses = [sense for name in names for sense in self._around.lexicon.head_senses(name)[:1]]
        is_unknown = not senses and not isinstance(self._world, Household)
        return is_unknown or any(not sense.kinds.isdisjoint(("person", "organization", "animate")) for sense in senses)

    def classes_called(self, words: Sequence[GroupWord]) -> tuple[int, list[str]]:
        """The classes that a noun names, and how nearly."""
        key, memory = ("classes called", self._around.lexicon, text_of(words), words[-1].lemma), self._world.memory
        found: tuple[int, list[str]] = memory.get(key) or memory.setdefault(key, self._classes_called(words))
        return found

    def _classes_called(self, words: Sequence[GroupWord]) -> tuple[int, list[str]]:
        """Try an exact name, then ever looser matches: its last words, a synonym, initials, its first words."""
        names, classes = self._world.names, self._world.schema.classes
        spellings = dict.fromkeys([text_of(words), *self._around.lexicon.spellings(text_of(words, singular=True))])
        if exact := {term for spelling in spellings for term in names.called(spelling)} & classes:
            return 0, sorted(exact)
        if (named := self._world.memory.get("class nouns")) is None:
            every = ((kind, own) for kind in sorted(classes) for own in names_of(self._world.facts, kind))
            named = self._world.memory["class nouns"] = [(k, noun) for k, own in every if (noun := without_number(own))]
        said = [*(word.text for word in words[:-1]), words[-1].lemma]
        tests: tuple[tuple[int, Callable[[list[str]], bool]], ...] = (
            (1, lambda own: own[-len(said) :] == said),
            (
                SYNONYM,
                lambda own: len(own) == len(said) and own[:-1] == said[:-1] and self._is_synonym(said[-1], own[-1]),
            ),
            (PART_OF_NAME, lambda own: len(said) > 2 and own == ["".join(each[0] for each in said)]),
            (DERIVED, lambda own: own[: len(said)] == said and len(own) == len(said) + 1 and len(said[0]) > 2),
            (INSIDE_NAME, lambda own: len(said) == 1 and self._is_synonym(said[0], own[-1])),
        )
        for cost, fits in tests:
            if found := sorted({kind for kind, own in named if fits(own)}):
                # The classes that a household implies only give other names to the world's own.
                return cost, [kind for kind in found if not is_own_property(kind)] or found
        return 0, []

    def _is_synonym(self, said: str, word: str) -> bool:
        """Whether two nouns share a common sense, or the lexicon lists them as near, like "town" and "city"."""
        mine, theirs = (self._around.lexicon.head_senses(each) for each in (said, word))
        if not {sense.name for sense in mine[:3]}.isdisjoint(sense.name for sense in theirs[:3]):
            return True
        return word in (self._around.lexicon.cue(said, "SYNONYM") or {}).get("of", "").split("|")

    def kinds_called(self, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """What a common noun may stand for: a class, the values of a property, or things with it in their names."""
        span, said = extent_of(words), [*(word.text for word in words[:-1]), words[-1].lemma]
        cost, classes = self.classes_called(words)
        roles = [match for match in self._words.nouns(said) if match.cost < DISTANT and TRUTHS not in match.name.ends]
        # Numbers and dates are things only where nothing else will do: "the year with the most concerts".
        are_figures = all(match.name.is_ordered for match in roles)
        roles = [
            match for match in roles if (not (match.cost or classes) if are_figures else not match.name.is_ordered)
        ]
        roles = [
            match
            for match in roles
            if (match.cost, match.name.is_literal) == min((other.cost, other.name.is_literal) for other in roles)
        ]
        if (
            roles
            and self._devices.exist
            and any(attribute.readings for attribute in self._devices.attributes_called(" ".join(said)))
        ):
            # A measured attribute is no role: the temperature in the hall is not some thermostat's setting.
            roles = []
        called = [self._devices.called(" ".join(said))]
        is_home = isinstance(self._world, Household)
        if is_home and classes and not cost and self._devices.kinds_of_class(classes[0]):
            # A garage door is a door.
            names = ((kind, own) for kind in self._world.schema.classes for own in names_of(self._world.facts, kind))
            classes = sorted({*classes, *(kind for kind, own in names if own[-len(said) :] == said)})
        is_plural = "plural" in words[-1].quality.word.traits
        if classes and not cost and (is_plural or is_home) and (devices := NOTHING.union(*called)):
            # A plural takes in every device of that kind, as in a command: lamps are among "the lights".
            listed = NOTHING.union(*map(self._world.schema.instances, classes))
            if not devices <= listed:
                yield ThingsReading(
                    forms.Named(devices | listed), self._signatures.kinds_of(devices | listed), using(span)
                )
                return
        if classes:
            kinds = self._signatures.below(classes)
            own = [match.name.path for match in roles if match.name.ends <= kinds and not match.cost]
            meaning = ", ".join(" ".join(words_of(self._world.label(kind))) for kind in classes) if cost else ""
            role = inverse(either(own)) if own else None
            yield ThingsReading(forms.Kind(tuple(classes)), kinds, using(span, cost=cost, meaning=meaning), role)
        if roles and not (classes and cost <= roles[0].cost):
            path = either(match.name.path for match in roles)
            kinds = frozenset().union(*(match.name.ends for match in roles))
            account = using(
                span,
                cost=roles[0].cost + (kinds <= LITERAL_SORTS) + are_figures,
                meaning=path_words(path, self._world) if roles[0].cost else "",
            )
            # "The highest point" is named whole, and is still the highest of those in question.
            rankings = [Ranking(word.quality) for word in words[:-1] if word.quality.degree == "superlative"]
            yield ThingsReading(
                forms.Join(path, EVERYTHING), kinds, account, inverse(path), tuple(rankings * (not is_plural))
            )
        # A noun may also be the last word of a thing's name. "The fire" may also be the one that is called "Gas Fire".
        if not classes or cost or is_phenomenon(" ".join(said), self._world):
            headed = self._world.names.headed(said[0], by_label=True) if len(said) == 1 and not roles else ()
            headed = headed or (
                self._world.names.headed(said[0], by_label=False) if len(said) == 1 and not (roles or classes) else ()
            )
            headed = () if self._around.lexicon.cue(said[-1], "THING") is not None else headed
            things = frozenset(each for each in headed if self._world.is_individual(each)).union(*called)
            if things:
                things = things.union(*map(self._world.schema.instances, classes if cost == 1 else ()))
                yield ThingsReading(
                    forms.Named(things),
                    self._signatures.kinds_of(things),
                    using(span, cost=cost if cost == 1 else SYNONYM + 1),
                )

    def rows_called(self, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """The rows of the world's tables: by a word such as "row", or by the noun that is being tried for them."""
        is_plain = self._around.lexicon.cue(words[-1].lemma, "ROW") is not None
        if len(words) > 1 or not (is_plain or words[0].lemma == self.noun_for_rows):
            return
        world = self._world
        if firsts := world.first_rows:
            count = len(world.facts.table(POSITION))
            whole = [kind for kind in world.schema.types(firsts[0]) if len(world.schema.instances(kind)) == count]
            rows = forms.Kind((whole[0],)) if whole else forms.filtered(EVERYTHING, forms.Linked(step(POSITION), None))
            kinds = self._signatures.below(whole[:1]) if whole else self._signatures.all_kinds
            yield ThingsReading(rows, kinds, using(words[0].span, cost=1, meaning="" if is_plain else "the rows"))

    def individuals(self, words: Sequence[GroupWord], *, in_part: bool = False) -> tuple[int, list[str]]:
        """The things that bear a name, and the cost of taking it so. With `in_part`, a part of a name will do."""
        world = self._world
        for text in dict.fromkeys([text_of(words), text_of(words, singular=True)]):
            if found := [term for term in world.names.called(text) if world.is_individual(term)]:
                return 0, found
        # "Austen", "Jane": a part of a name, if it is no common noun.
        is_proper = all(self._around.lexicon.is_name(word.text) or self._has_capital(word) for word in words)
        if not (
            in_part
            and (
                is_proper
                or len(words) > 1
                or not self._around.lexicon.head_senses(words[0].text)
                or self._is_persons(words[0].text)
            )
        ):
            return 0, []
        return INSIDE_NAME, self.mentioning(words)

    def mentioning(self, words: Sequence[GroupWord], among: frozenset[Term] | None = None) -> list[str]:
        """The things whose names have all of these words."""
        if among is not None and len(among) <= _MAX_LOOKED_AT:
            said, things = set(words_of(text_of(words))), filter(self._world.is_individual, among)
            return sorted(e for e in map(str, things) if said <= set().union(*names_of(self._world.facts, e)))
        parts = list(map(self._world.names.mentioning, words_of(text_of(words))))
        bearers = set(parts[0]).intersection(*parts[1:]) if parts and all(parts) else set()
        return sorted(filter(self._world.is_individual, bearers))

    def _has_capital(self, word: GroupWord) -> bool:
        return any(token.capitalised for token in self._around.tokens_in(word.span))

    def _is_persons(self, word: str) -> bool:
        if not self._world.schema.classes.isdisjoint(self._world.names.called(word)):
            return False
        kinds_of = self._around.resolver.heads.nouns.kinds_of
        bearers = sorted(filter(self._world.is_individual, self._world.names.mentioning(word)))[:3]
        return bool(bearers) and all("person" in kinds_of(bearer) for bearer in bearers)

    def named(self, words: Sequence[GroupWord], *, in_part: bool = False) -> list[ThingsReading]:
        """A reading for each kind of thing that bears a name."""
        cost, things = self.individuals(words, in_part=in_part)
        bearers: dict[Kinds, set[Term]] = {}
        for thing in things:
            bearers.setdefault(self._signatures.kinds_of([thing]), set()).add(thing)
        # Things of a class and of one under it are one reading.
        above = self._world.schema.above
        by_kinds: dict[Kinds, set[Term]] = {}
        for kinds, own in bearers.items():
            alike = next((other for other in by_kinds if above(other) & above(kinds) & (other | kinds)), None)
            by_kinds[kinds | (alike or kinds)] = own | by_kinds.pop(alike) if alike else own
        found = [
            (forms.Named(frozenset(own)), kinds)
            for kinds, own in sorted(by_kinds.items(), key=lambda pair: sorted(pair[0]))
        ]
        return self.by_prominence(
            [ThingsReading(form, kinds, using(extent_of(words), cost=cost)) for form, kinds in found]
        )

    def by_prominence(self, readings: list[ThingsReading]) -> list[ThingsReading]:
        """Of namesakes that the words fit equally well, the one that the world says far more about comes first."""
        least = min((reading.account.cost for reading in readings), default=0)
        rivals = [
            reading for reading in readings if isinstance(reading.form, forms.Named) and reading.account.cost == least
        ]
        if len(rivals) < 2:
            return readings
        facts = self._world.facts

        def prominence(reading: ThingsReading) -> int:
            assert isinstance(reading.form, forms.Named)
            things = sorted(reading.form.terms, key=str)[:5]
            return max(
                sum(
                    len(facts.objects(thing, p)) + self._world.count_having(p, thing)
                    for p in self._signatures.predicates
                )
                for thing in things
            )

        counts = {reading.form: prominence(reading) for reading in rivals}
        found = []
        for other in readings:
            if other.form in counts:
                kinds = " or ".join(sorted(" ".join(words_of(self._world.label(kind))) for kind in other.kinds))
                behind = sum(count >= counts[other.form] * PROMINENT for count in counts.values())
                span = Extent(min(s.start for s in other.account.used), max(s.end for s in other.account.used))
                other = other._replace(account=other.account._replace(glosses=())).adding(
                    using(span, cost=behind, meaning=f"the {kinds}")
                )
            found.append(other)
        return sorted(found, key=lambda reading: reading.account.cost)
