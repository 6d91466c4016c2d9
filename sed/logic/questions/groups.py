"""The front of a noun phrase: what its noun or name may mean in this world, and the words that stand before that."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from sed.logic import forms
from sed.logic.accounting import NotUnderstood, Surroundings
from sed.logic.places import Places
from sed.logic.printing import path_text
from sed.logic.questions.links import Links
from sed.logic.questions.readings import EVERYTHING, Account, Ranking, Restriction, ThingsReading, gathered, using
from sed.meaning.frames import Description, Qualifier
from sed.meaning.senses import Extent, Word
from sed.reference.properties import DERIVED, DISTANT, INSIDE_NAME, PART_OF_NAME, SYNONYM, scales_of
from sed.reference.qualities import spellings_of
from sed.world.devices import Devices, catalogue
from sed.world.names import names_of, without_number, words_of
from sed.world.paths import Path, either, inverse, step
from sed.world.signatures import DATES, LITERAL_SORTS, TEXTS, TRUTHS, Kinds
from sed.world.terms import Literal, Term, is_naming, local_name

# A namesake with this many times the facts of any other is the one that is meant, other things being equal.
_PROMINENT = 2
_MAX_RECORDED = 8
# With no more things than this, their names are quicker to read than all the names with a word are to find.
_MAX_LOOKED_AT = 50


class GroupWord(NamedTuple):
    text: str
    lemma: str
    span: Extent
    quality: Qualifier


def group_words(thing: Description, around: Surroundings) -> list[GroupWord]:
    """One for each word. The lexicon's and the world's own compounds are taken apart, since they may not be meant."""
    found = []
    for quality in sorted([*thing.qualities, Qualifier(thing.head)], key=lambda each: each.word.span):
        word, tokens = quality.word, around.tokens_in(quality.word.span)
        if not quality.degree and word is not thing.head and len(tokens) == 1:
            # "Highest" is a superlative, though the world has it in a name.
            graded = (e for e in around.lexicon.readings(word.text) if e.traits.get("degree") == "superlative")
            if reading := next(graded, None):
                word = word._replace(lemma=reading.lemma, traits=reading.traits)
                quality = quality._replace(word=word, degree="superlative")
        if len(tokens) < 2 or quality.degree or "quantifier" in word.traits:
            found.append(GroupWord(word.text, word.lemma, word.span, quality))
            continue
        for token in tokens:
            readings = sorted(
                around.lexicon.readings(token.text),
                key=lambda e: (e.category != ("N" if token is tokens[-1] else "ADJ"), e.cost),
            )
            lemma, traits = next(
                ((e.lemma, e.traits) for e in readings if e.category in ("N", "ADJ")), (token.text, {})
            )
            own = Qualifier(Word(token.text, lemma, token.span, traits), traits.get("degree", ""))
            found.append(GroupWord(token.text, lemma, token.span, own))
    return found


def extent_of(words: Sequence[GroupWord]) -> Extent:
    return Extent(words[0].span.start, words[-1].span.end)


def text_of(words: Sequence[GroupWord], *, singular: bool = False) -> str:
    return " ".join([*(each.text for each in words[:-1]), words[-1].lemma if singular else words[-1].text])


class Groups:
    def __init__(self, around: Surroundings, links: Links) -> None:
        self._around = around
        self._world = around.world
        self._links = links
        self._words = links.words
        self._signatures = links.signatures
        self._devices = Devices(around.world)

    def not_understood(self, span: Extent, kinds: Kinds = frozenset(), depth: int = 1) -> NotUnderstood:
        """With what the world does record of such things."""
        recorded = dict.fromkeys(
            " ".join([*e.words, e.preposition]).strip() for e in self._words.names if kinds & e.starts
        )
        nouns = sorted({" ".join(words_of(self._world.label(each))) for each in kinds & self._world.schema.classes})
        hint = "`enquire inspect` lists the words that this world has."
        if recorded and 0 < len(nouns) <= 3:
            hint = f"What I know of a {' or '.join(nouns)} is: {', '.join(list(recorded)[:_MAX_RECORDED])}."
        return self._around.not_understood(span, hint, depth=depth)

    def readings(self, thing: Description, words: Sequence[GroupWord]) -> list[ThingsReading]:
        def read(start: int) -> list[ThingsReading]:
            heads = list(self._heads(words[start:], thing))
            if not heads:
                raise self.not_understood(words[-1].span, depth=0)
            # Leaving a word to be a modifier is a little worse than a name that has it.
            return gathered(heads, lambda head: self.modified(head, words[:start]))

        return self._by_prominence(gathered(range(len(words)), read))

    def _heads(self, words: Sequence[GroupWord], thing: Description) -> Iterator[ThingsReading]:
        span, head = extent_of(words), words[-1].quality.word
        if len(words) == 1 and "quantifier" in head.traits:
            # "Who" and "what" may be answered by a literal, as where authors are only names.
            is_who = head.traits.get("kind") == "person"
            every = frozenset(each for each in self._signatures.all_kinds if not is_who or self._may_be_agent(each))
            yield ThingsReading(EVERYTHING, every | ({TEXTS} if thing.asks else set()), using(span))
            if every != self._signatures.all_kinds:
                # A studio is no person, and yet may be who made a film.
                yield ThingsReading(EVERYTHING, self._signatures.all_kinds - every, using(span, cost=INSIDE_NAME))
            return
        if any(e.quality.negated or e.quality.degree != e.quality.word.traits.get("degree", "") for e in words):
            # The "most" of "most major rivers" is no part of a name, and must not be lost in one.
            return
        is_general = thing.quantifier not in ("the", "this", "") or thing.plural
        kinds = list(self.kinds_called(words))
        yield from kinds
        # "The best cafe" is not first of all one that has those words in its name.
        in_part = not kinds and not (len(words) > 1 and words[0].quality.degree)
        has_own_noun = len(words) > 1 and self.classes_called(words[-1:])[0] == 0 and self.classes_called(words[-1:])[1]
        for each in self.named(words, in_part=in_part):
            is_shared = not each.account.cost and len(getattr(each.form, "terms", ())) > 1
            is_unlikely = (is_general and not (is_shared and not kinds)) or (
                has_own_noun and (each.account.cost or words[0].quality.degree)
            )
            yield each.adding(using(span, cost=INSIDE_NAME * bool(is_unlikely)))
        # "Thrillers" are the things with that value. "The hall" is the hall, and not the things that are in it.
        is_itself = not is_general and bool(self.individuals(words)[1]) and self._is_place(words)
        if not (is_itself or any(each.account.cost == 0 for each in kinds)):
            for test in self.values(words, self._signatures.all_kinds):
                everything = ThingsReading(EVERYTHING, test.kinds, using(span, cost=PART_OF_NAME))
                yield everything.restricted(test)
        if len(words) == 1 and ("anything" in head.traits or self._around.lexicon.cue(head.lemma, "THING") is not None):
            yield ThingsReading(EVERYTHING, self._signatures.all_kinds, using(span, cost=DERIVED))

    def _is_place(self, words: Sequence[GroupWord]) -> bool:
        return any(map(Places(self._around).holds_things, self.individuals(words)[1]))

    def _may_be_agent(self, kind: str) -> bool:
        """Whether "who" may ask for such things. A class with a name that we do not know may be anything."""
        names = [own[-1] for each in self._world.schema.above([kind]) for own in names_of(self._world.facts, each)]
        senses = [sense for name in names for sense in self._around.lexicon.head_senses(name)[:2]]
        return not senses or any(not each.kinds.isdisjoint(("person", "organization", "animate")) for each in senses)

    def classes_called(self, words: Sequence[GroupWord]) -> tuple[int, list[str]]:
        """The classes that a noun names, and how nearly."""
        key, memory = ("classes called", self._around.lexicon, text_of(words), words[-1].lemma), self._world.memory
        found: tuple[int, list[str]] = memory.get(key) or memory.setdefault(key, self._classes_called(words))
        return found

    def _classes_called(self, words: Sequence[GroupWord]) -> tuple[int, list[str]]:
        names, classes = self._world.names, self._world.schema.classes
        spellings = dict.fromkeys([text_of(words), *self._around.lexicon.spellings(text_of(words, singular=True))])
        if exact := {each for spelling in spellings for each in names.called(spelling)} & classes:
            return 0, sorted(exact)
        if (named := self._world.memory.get("class nouns")) is None:
            every = ((kind, own) for kind in sorted(classes) for own in names_of(self._world.facts, kind))
            named = self._world.memory["class nouns"] = [(k, noun) for k, own in every if (noun := without_number(own))]
        said = [*(each.text for each in words[:-1]), words[-1].lemma]
        tests: tuple[tuple[int, Callable[[list[str]], bool]], ...] = (
            (1, lambda own: own[-len(said) :] == said),
            (
                SYNONYM,
                lambda own: len(own) == len(said) and own[:-1] == said[:-1] and self._is_synonym(said[-1], own[-1]),
            ),
            (PART_OF_NAME, lambda own: len(said) > 2 and own == ["".join(each[0] for each in said)]),
            (DERIVED, lambda own: own[: len(said)] == said and len(own) == len(said) + 1 and len(said[0]) > 3),
            (INSIDE_NAME, lambda own: len(said) == 1 and self._is_synonym(said[0], own[-1])),
        )
        for cost, fits in tests:
            if found := sorted({kind for kind, own in named if fits(own)}):
                return cost, found
        return 0, []

    def _is_synonym(self, said: str, word: str) -> bool:
        """In their common senses, or as near as a town is to a city."""
        mine, theirs = (self._around.lexicon.head_senses(each) for each in (said, word))
        if not {each.name for each in mine[:3]}.isdisjoint(each.name for each in theirs[:3]):
            return True
        return word in (self._around.lexicon.cue(said, "SYNONYM") or {}).get("of", "").split("|")

    def kinds_called(self, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        span, said = extent_of(words), [*(each.text for each in words[:-1]), words[-1].lemma]
        cost, classes = self.classes_called(words)
        roles = [
            each
            for each in self._words.nouns(said)
            if each.cost < DISTANT and not each.name.is_ordered and TRUTHS not in each.name.ends
        ]
        roles = [each for each in roles if each.cost == roles[0].cost]
        if classes:
            kinds = self._signatures.below(classes)
            own = [each.name.path for each in roles if each.name.ends <= kinds and not each.cost]
            meaning = ", ".join(map(local_name, classes)) if cost else ""
            role = inverse(either(own)) if own else None
            yield ThingsReading(forms.Kind(tuple(classes)), kinds, using(span, cost=cost, meaning=meaning), role)
        if roles and not (classes and cost <= roles[0].cost):
            path = either(each.name.path for each in roles)
            kinds = frozenset().union(*(each.name.ends for each in roles))
            account = using(
                span, cost=roles[0].cost + (kinds <= LITERAL_SORTS), meaning=path_text(path) if roles[0].cost else ""
            )
            # "The highest point" is named whole, and is still the highest of those in question.
            rankings = [Ranking(each.quality) for each in words[:-1] if each.quality.degree == "superlative"]
            is_one = "plural" not in words[-1].quality.word.traits
            yield ThingsReading(forms.Join(path, EVERYTHING), kinds, account, inverse(path), tuple(rankings * is_one))
        if not classes or cost:
            called = (self._devices.of_kind(kind) for kind in catalogue().kinds if " ".join(said) in kind.called)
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

    def individuals(self, words: Sequence[GroupWord], *, in_part: bool = False) -> tuple[int, list[str]]:
        world = self._world
        for text in dict.fromkeys([text_of(words), text_of(words, singular=True)]):
            if found := [each for each in world.names.called(text) if world.is_individual(each)]:
                return 0, found
        # "Austen", "Jane": a part of a name, if it is no common noun.
        is_proper = all(self._around.lexicon.is_name(each.text) or self._has_capital(each) for each in words)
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
        return INSIDE_NAME, self._mentioning(words)

    def _has_capital(self, word: GroupWord) -> bool:
        return any(token.capitalised for token in self._around.tokens_in(word.span))

    def _is_persons(self, word: str) -> bool:
        if not self._world.schema.classes.isdisjoint(self._world.names.called(word)):
            return False
        kinds_of = self._around.resolver.heads.nouns.kinds_of
        bearers = sorted(filter(self._world.is_individual, self._world.names.mentioning(word)))[:3]
        return bool(bearers) and all("person" in kinds_of(each) for each in bearers)

    def named(self, words: Sequence[GroupWord], *, in_part: bool = False) -> list[ThingsReading]:
        """A reading for each kind of thing that bears a name."""
        cost, things = self.individuals(words, in_part=in_part)
        by_kinds: dict[Kinds, set[Term]] = {}
        for thing in things:
            kinds = self._signatures.kinds_of([thing])
            alike = (
                e for e in by_kinds if (self._world.schema.above(e) & self._world.schema.above(kinds) & (e | kinds))
            )
            other = next(alike, None)
            by_kinds[kinds | (other or kinds)] = {thing, *(by_kinds.pop(other) if other else ())}
        found = [
            (forms.Named(frozenset(own)), kinds)
            for kinds, own in sorted(by_kinds.items(), key=lambda pair: sorted(pair[0]))
        ]
        return self._by_prominence(
            [ThingsReading(form, kinds, using(extent_of(words), cost=cost)) for form, kinds in found]
        )

    def _by_prominence(self, readings: list[ThingsReading]) -> list[ThingsReading]:
        """Of namesakes that the words fit equally well, the one that the world says far more about comes first."""
        least = min((each.account.cost for each in readings), default=0)
        rivals = [each for each in readings if isinstance(each.form, forms.Named) and each.account.cost == least]
        if len(rivals) < 2:
            return readings
        facts = self._world.facts

        def prominence(reading: ThingsReading) -> int:
            assert isinstance(reading.form, forms.Named)
            things = sorted(reading.form.terms, key=str)[:5]
            return max(
                sum(len(facts.objects(e, p)) + self._world.count_having(p, e) for p in self._signatures.predicates)
                for e in things
            )

        counts = {each.form: prominence(each) for each in rivals}
        found = []
        for each in readings:
            if each.form in counts:
                kinds = " or ".join(sorted(" ".join(words_of(self._world.label(kind))) for kind in each.kinds))
                behind = sum(count >= counts[each.form] * _PROMINENT for count in counts.values())
                span = Extent(min(s.start for s in each.account.used), max(s.end for s in each.account.used))
                each = each._replace(account=each.account._replace(glosses=())).adding(
                    using(span, cost=behind, meaning=f"the {kinds}")
                )
            found.append(each)
        return sorted(found, key=lambda each: each.account.cost)

    def modified(self, site: ThingsReading, words: Sequence[GroupWord]) -> list[ThingsReading]:
        """Apply the words before a noun, the nearest first."""
        if not words:
            return [site]
        if words[-1].quality.alternative and len(words) > 1:
            pairs = [self.qualities(words[at : at + 1], site) for at in (len(words) - 2, len(words) - 1)]
            tests = forms.AnyOf(tuple(own[0].test for own in pairs if own[0].test))
            both = Restriction(
                tests, pairs[0][0].kinds | pairs[1][0].kinds, pairs[0][0].account.plus(pairs[1][0].account)
            )
            return self.modified(site.restricted(both), words[:-2])

        def read(start: int) -> list[ThingsReading]:
            return gathered(self._with(site, words[start:]), lambda each: self.modified(each, words[:start]))

        return gathered(range(len(words)), read)

    def _with(self, site: ThingsReading, words: Sequence[GroupWord]) -> list[ThingsReading]:
        span, quality, lexicon = extent_of(words), words[-1].quality, self._around.lexicon
        if len(words) == 1:
            if quality.degree == "superlative" or lexicon.cue(quality.word.text, "FOREMOST") is not None:
                return [site._replace(rankings=(*site.rankings, Ranking(quality))).adding(using(span))]
            when = lexicon.cue(quality.word.text, "EARLIEST") if not site.rankings else None
            if when is not None and (dates := self._words.adjectives("", {"scale": DATES}, site.kinds)):
                # "The last visit".
                rankings = (Ranking(quality, forms.Along(each.name.path), "falling" in when) for each in dates)
                return [
                    site._replace(rankings=(ranking,)).adding(
                        using(span, cost=1, meaning=f"by {path_text(each.name.path)}")
                    )
                    for each, ranking in zip(dates, rankings, strict=True)
                ]
            if "ordinal" in quality.word.traits and site.rankings:
                ranking = site.rankings[-1]._replace(rank=int(quality.word.traits["ordinal"]))
                return [site._replace(rankings=(*site.rankings[:-1], ranking)).adding(using(span))]
            if "commanding" in (lexicon.cue(quality.word.text, "IDLE") or {}) and "ordinal" not in quality.word.traits:
                # To take "only" easy courses is more than to take some.
                raise self.not_understood(span, site.kinds)
            if quality.word.traits.keys() & {"idle", "other"} or (
                lexicon.cue(quality.word.text, "PADDING") is not None and quality.word.text not in ("number", "count")
            ):
                return [site.adding(using(span))]
        found = [*self._in_apposition(site, words), *self._ranked_by_verb(site, words)]
        try:
            found += (site.restricted(each) for each in self.qualities(words, site, before_noun=True))
        except NotUnderstood:
            if not found:
                raise
        return found

    def _ranked_by_verb(self, site: ThingsReading, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """ "Highest paid", "worst rated"."""
        if len(words) != 2 or words[0].quality.degree != "superlative":
            return
        said = words[0].quality
        is_falling = any("falling" in e for e in scales_of(said.word.lemma, said.word.traits, self._around.lexicon)[:1])
        for lemma in sorted(self._words.verb_lemmas(words[1].text)):
            for match in self._words.verbs(lemma):
                if match.name.is_ordered and not site.kinds.isdisjoint(match.name.starts):
                    ranking = Ranking(said, forms.Along(match.name.path), not is_falling)
                    account = using(extent_of(words), cost=match.cost, meaning=f"by {path_text(match.name.path)}")
                    yield site._replace(rankings=(*site.rankings, ranking)).adding(account)

    def _in_apposition(self, site: ThingsReading, words: Sequence[GroupWord]) -> Iterator[ThingsReading]:
        """ "The Ohio river", "the state Texas", "Austin Texas", and "neighbouring states"."""
        if isinstance(site.form, forms.Named) and not site.role:
            for kind in self.kinds_called(words):
                if own := frozenset(e for e in site.form.terms if self._signatures.kinds_of([e]) & kind.kinds):
                    yield ThingsReading(forms.Named(own), site.kinds & kind.kinds, _whole(site, kind), kind.role)
        for name in self.named(words, in_part=True):
            assert isinstance(name.form, forms.Named)
            own = frozenset(each for each in name.form.terms if self._signatures.kinds_of([each]) & site.kinds)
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
                e
                for lemma in sorted(self._words.verb_lemmas(word.text) - {word.text})
                for e in self._words.verbs(lemma)
            ]
            paths = [
                e.name.path for e in verbs if word.text.endswith("ing") and e.name.starts & e.name.ends & site.kinds
            ]
            if self._around.lexicon.cue(word.text, "NEIGHBOURING") is not None:
                paths += [link.path for link in self._links.by_relation("near", site.kinds, site.kinds)]
            yield from (site._replace(role=path).adding(using(word.span, cost=1)) for path in paths[:1])

    def qualities(
        self, words: Sequence[GroupWord], site: ThingsReading, *, before_noun: bool = False
    ) -> list[Restriction]:
        """What an adjective, or a noun before another, may demand of things."""
        span, kinds, quality = extent_of(words), site.kinds, words[-1].quality
        found = (
            []
            if quality.degree and len(words) == 1 and quality.degree != "excessive"
            else list(self._states(words, site)) or list(self.values(words, kinds))
        )
        cost, classes = self.classes_called(words)
        if own := kinds & self._signatures.below(classes) if classes and cost <= DERIVED else None:
            found.append(Restriction(forms.Among(forms.Kind(tuple(classes))), own, using(span, cost=cost + 1)))
        if before_noun:
            origins = (GroupWord(each, each, span, quality) for each in self._origins(words))
            places = [reading for each in origins for reading in self.named([each])]
            for other in (
                *(self.named(words) or places),
                *(each for each in self.kinds_called(words) if not each.account.cost),
            ):
                for link in self._links.by_relation("of", kinds, other.kinds):
                    account = other.account.plus(using(span, cost=link.cost + 1, meaning=link.meaning))
                    found.append(
                        Restriction(
                            forms.Linked(site.role or link.path, other.form)
                            if site.role and self._links.fitting(site.role, kinds, other.kinds)
                            else forms.Linked(link.path, other.form),
                            link.kinds,
                            account,
                        )
                    )
            among = site.form.terms if isinstance(site.form, forms.Named) else None
            named = [] if found else self.individuals(words)[1] or self._mentioning(words, among)
            bearers = [each for each in named if self._signatures.kinds_of([each]) & kinds]
            if (bearers and not found and not isinstance(site.form, forms.Named)) or (
                bearers and not found and len(getattr(site.form, "terms", ())) > 1
            ):
                found.append(
                    Restriction(forms.Among(forms.Named(frozenset(bearers))), kinds, using(span, cost=DISTANT))
                )
        if not found:
            raise self.not_understood(span if len(words) == 1 else words[-1].span, kinds)
        return [each._replace(test=forms.Not(each.test)) if quality.negated and each.test else each for each in found]

    def _mentioning(self, words: Sequence[GroupWord], among: frozenset[Term] | None = None) -> list[str]:
        if among is not None and len(among) <= _MAX_LOOKED_AT:
            said, things = set(words_of(text_of(words))), filter(self._world.is_individual, among)
            return sorted(e for e in map(str, things) if said <= set().union(*names_of(self._world.facts, e)))
        parts = list(map(self._world.names.mentioning, words_of(text_of(words))))
        bearers = set(parts[0]).intersection(*parts[1:]) if parts and all(parts) else set()
        return sorted(filter(self._world.is_individual, bearers))

    def _states(self, words: Sequence[GroupWord], site: ThingsReading) -> Iterator[Restriction]:
        """ "On", "locked"; and a property that is true or false."""
        span, text, known = extent_of(words), text_of(words), catalogue()
        state = known.state_called(text)
        named = getattr(site.form, "terms", ())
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
        undone = [text.removeprefix(each) for each in self._around.lexicon.cues_in("UNDOING") if text.startswith(each)]
        opposite = words[-1].quality.word.traits.get("opposite", "")
        for name, truth in ((text, True), *((each, False) for each in filter(None, (opposite, *undone)))):
            for match in self._words.nouns(words_of(name), site.kinds):
                if TRUTHS in match.name.ends and match.cost <= PART_OF_NAME:
                    test = self.is_true(match.name.path, truth != match.is_turned)
                    yield Restriction(test, site.kinds & match.name.starts, using(span))
                    return

    def is_true(self, path: Path, truth: bool = True) -> forms.Linked:
        values = self._world.facts.table(path.predicate, backwards=True)
        return forms.Linked(
            path, forms.Named(frozenset(e for e in values if isinstance(e, Literal) and e.truth is truth))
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
            terms = {term for each in spellings for term in self._world.names.called(each)}
            terms = terms or {term for each in self._origins(value) for term in self._world.names.called(each)}
            named = self._words.nouns([*(e.text for e in name[:-1]), name[-1].lemma], kinds) if name else []
            allowed = {each.name.iri for each in named if each.cost <= DISTANT}
            terms = {each for each in terms if name or isinstance(each, Literal) or self._is_only_a_value(each)}
            holding = [
                prop
                for prop in self._signatures.predicates
                if (prop in allowed if name else not is_naming(prop))
                and kinds & self._signatures.starts(step(prop))
                and any(count_having(prop, each) for each in terms)
            ]
            if not holding and not name and len(value) == 1:
                # A colour that nothing has is a colour all the same.
                attributes = value[0].quality.word.traits.get("attribute", "").split("|")
                is_colour = "scale" not in value[0].quality.word.traits
                holding = [
                    e.name.iri
                    for each in attributes
                    if each and is_colour
                    for e in self._words.nouns([each], kinds)
                    if not e.cost
                ][:1]
            for prop in holding:
                own = kinds & self._signatures.starts(step(prop))
                # The property that more things have it by is the likelier.
                counts = {each: sum(count_having(each, term) for term in terms) for each in holding}
                cost = int(counts[prop] * _PROMINENT <= max(counts.values()) > 0)
                # A state's abbreviation may be "in", but that is seldom what the word means.
                cost += DISTANT * (not name and self._around.lexicon.is_closed_class(text_of(value)))
                yield Restriction(
                    forms.Linked(step(prop), forms.Named(frozenset(terms))),
                    own,
                    using(span, cost=cost, meaning=f"its {local_name(prop)}" * (len(holding) > 1)),
                )

    def _origins(self, words: Sequence[GroupWord]) -> list[str]:
        """The name that an adjective comes from: "Canada" for "Canadian"."""
        return list(self._around.lexicon.wordnet.relatives(words[0].text, "a")[:1]) if len(words) == 1 else []

    def _is_only_a_value(self, term: str) -> bool:
        """`:Red`, of which nothing is said but its name and class."""
        facts = self._world.facts
        return term not in self._world.schema.classes and not any(
            facts.objects(term, p) for p in self._signatures.predicates
        )


def _whole(name: ThingsReading, kind: ThingsReading) -> Account:
    """A name with its kind is no longer in doubt, whichever namesake it is."""
    is_partial = name.account.cost >= INSIDE_NAME
    return name.account._replace(cost=int(is_partial), glosses=()).plus(kind.account)
