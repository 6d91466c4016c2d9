"""How told things move and change hands. What is held goes with its holder, and a group divides when some go."""

from collections.abc import Iterable, Sequence

from sed.compiling.statements.coining import Coiner
from sed.compiling.statements.knowledge import known, relation_path
from sed.compiling.statements.verbs import AGENT, RESULT, THEME
from sed.discourse.events import Happening
from sed.discourse.ledger import Ledger
from sed.discourse.rivals import place_in, rivals_of, whereabouts
from sed.logic.cells import numbers_in
from sed.logic.effects import Change, facts_of, placing_property
from sed.logic.told_evaluation import ToldEvaluator, extent_of, is_animate
from sed.world import told
from sed.world.devices import Devices, catalogue
from sed.world.paths import follow
from sed.world.terms import HEARER, LABEL, SPEAKER, TYPE, Literal, Triple
from sed.world.told import Said, noun_of

_POSSESSION = (told.WITH, told.HELD_BY, told.OWNED_BY)
# What is a group's own, and does not pass to a part of it.
_OF_A_GROUP = (told.COUNT, told.SEVERAL, told.PART_OF, LABEL)


class Changes:
    def __init__(self, ledger: Ledger, coiner: Coiner, mentioned: Sequence[str]) -> None:
        """`mentioned` are the things in focus, the latest first."""
        self._ledger = ledger
        self._coiner = coiner
        self._lexicon = coiner.lexicon
        self._mentioned = mentioned

    def _put(self, facts: Iterable[Triple], removed: Iterable[Triple] = ()) -> None:
        """Add some facts, in place of whatever they cannot stand beside."""
        facts, world = list(facts), self._ledger.world
        self._ledger.change(facts, [*removed, *(rival for fact in facts for rival in rivals_of(world, fact))])

    def is_creature(self, thing: str) -> bool:
        return is_animate(self._ledger.world, thing) or "animate" in self._kinds(thing) or thing in (SPEAKER, HEARER)

    def _kinds(self, thing: str) -> frozenset[str]:
        senses = (self._lexicon.head_senses(noun_of(kind))[:1] for kind in self._ledger.world.schema.types(thing))
        return frozenset().union(*(sense.kinds for own in senses for sense in own))

    def placing(self, thing: str, relation: str, place: str) -> Triple:
        """In the world's own property, if it has one. A choir or a meeting is no place, though one is in it."""
        world = self._ledger.world
        if relation not in told.PLACING:
            return told.fact_along(told.stated_by(relation_path(Said.LINK, relation.replace("_", " "))), thing, place)
        if not extent_of(world, place):
            return thing, Said.LINK.term(relation), place
        own = None if world.is_story else placing_property(world, relation, place)
        return thing, own or told.PLACING[relation], place

    def move(self, thing: str, to: Sequence[tuple[str, str]]) -> None:
        """`to` has each new place with its relation, and is empty if nothing says where."""
        world = self._ledger.world
        moved = [thing, *follow(world.facts, told.CARRIED, [thing], backwards=True) - {thing}]
        old = [fact for each in moved for fact in whereabouts(world, each)]
        for relation in known("prepositions", "nearby"):
            link = told.stated_by(relation_path(Said.LINK, relation))
            ends = world.facts.table(link.predicate, backwards=link.backwards).get(thing, ())
            old += [told.fact_along(link, thing, end) for end in ends]
        self._put((self.placing(each, *place) for each in moved for place in to if place[1] != each), old)

    def places_of(self, thing: str) -> list[tuple[str, str]]:
        relations = {predicate: name for name, predicate in told.PLACING.items()}
        return [
            (relations.get(fact[1], "in"), place_in(fact, thing)) for fact in whereabouts(self._ledger.world, thing)
        ]

    def release(self, thing: str, *, keeping: Sequence[str] = (), disowning: bool = False) -> None:
        """Nobody has a thing any longer, and that is known of whoever had it."""
        facts = self._ledger.world.facts
        holders = [subject for subject in facts.subjects(told.WITH, thing) if subject not in keeping]
        carriers = [value for value in facts.objects(thing, told.HELD_BY) if value not in keeping]
        owners = [value for value in facts.objects(thing, told.OWNED_BY) if value not in keeping] if disowning else []
        gone: list[Triple] = [(holder, told.WITH, thing) for holder in holders]
        gone += [(thing, told.HELD_BY, carrier) for carrier in carriers] + [
            (thing, told.OWNED_BY, owner) for owner in owners
        ]
        self._ledger.change(map(told.contrary_of, gone), gone)

    def hold(self, holder: str, thing: str, *, is_owned: bool = False) -> None:
        self.release(thing, keeping=[holder], disowning=is_owned)
        facts: list[Triple] = [(holder, told.WITH, thing), *[(thing, told.OWNED_BY, holder)] * is_owned]
        if not self.is_portable(thing):
            self._put(facts)
            return
        world = self._ledger.world
        # Taken from a room by someone who is nowhere known, a thing is still in the room.
        rooms = [each for each in self.places_of(thing) if extent_of(world, each[1]) >= told.SITE]
        self._put([*facts, (thing, told.HELD_BY, holder)])
        if not self.is_creature(holder) and extent_of(world, holder):
            self.move(thing, [("in" if extent_of(world, holder) >= told.SITE else "at", holder)])
        else:
            self.move(thing, self.places_of(holder) or rooms)
        left = (fact for fact in whereabouts(world, thing) if fact not in self._ledger.world.facts)
        self._ledger.change(
            told.contrary_of(triple) for triple in left if extent_of(world, place_in(triple, thing)) < told.SITE
        )

    def is_portable(self, thing: str) -> bool:
        world = self._ledger.world
        return (extent_of(world, thing) < 2 and not told.is_kind_itself(thing)) or not told.is_told(thing)

    def is_carried_about(self, thing: str) -> bool:
        """Whether to have it is to have it with one, as a key is and a sofa is not."""
        kinds = self._kinds(thing)
        is_placed = bool(whereabouts(self._ledger.world, thing))
        return (
            self.is_portable(thing)
            and kinds.isdisjoint(known("kinds", "fixed"))
            and not is_placed
            and not self.is_creature(thing)
        )

    def count_of(self, thing: str) -> float | None:
        facts = self._ledger.world.facts
        return next(
            iter(numbers_in(facts.objects(thing, told.COUNT))), None if facts.objects(thing, told.SEVERAL) else 1
        )

    def states_of(self, thing: str) -> list[Triple]:
        """Where a thing is, and who has it."""
        world = self._ledger.world
        held = [(thing, key, value) for key in _POSSESSION[1:] for value in world.facts.objects(thing, key)]
        return [
            *whereabouts(world, thing),
            *held,
            *((subject, told.WITH, thing) for subject in world.facts.subjects(told.WITH, thing)),
        ]

    def inherit(self, part: str, whole: str, *, with_events: bool = False) -> None:
        """What is true of a group is true of each part of it."""
        facts, states = self._ledger.world.facts, self.states_of(whole)
        own = [(whole, key, value) for key, value in facts.about(whole) if key not in _OF_A_GROUP]
        links = (key for key in facts.predicates if not (Said.LOG.has(key) or key == told.PART_OF))
        own += [(start, key, whole) for key in links for start in facts.subjects(key, whole)]
        own = [fact for fact in own if with_events or fact in states or not _is_of_an_event(fact)]
        self._ledger.change(renamed(own, whole, part))

    def divide(self, whole: str, part: str, *, inherits: bool = True) -> None:
        """Take a part out of a group. What is left is a new group, so that the old one's events keep their count."""
        total, taken = self.count_of(whole), self.count_of(part)
        if inherits:
            self.inherit(part, whole)
        if total is None or taken is None or taken > total:
            return
        world, states = self._ledger.world, self.states_of(whole)
        kind = next(iter(world.schema.types(whole)), "")
        facts: list[Triple] = [(part, told.PART_OF, whole)]
        if total > taken:
            rest = self._coiner.fresh(noun_of(kind))
            self.inherit(rest, whole)
            facts += [(rest, told.PART_OF, whole), (rest, told.COUNT, told.number_literal(total - taken))]
            facts += [
                (rest, told.SEVERAL, told.TRUE),
                *((rest, LABEL, value) for value in world.facts.objects(whole, LABEL)),
            ]
            facts += [(rest, Said.UNDERGOES.term(verb), told.TRUE) for verb in known("verbs", "remaining")[:1]]
            facts += [(rest, Said.DOES.term(verb), told.TRUE) for verb in known("verbs", "remaining")[1:]]
        self._ledger.change(facts, states)
        self._ledger.change([told.contrary_of(fact) for fact in states] if total == taken and not inherits else ())

    def _draw(self, thing: str, sources: Sequence[str], *, or_mentioned: bool = False) -> None:
        """Take some things out of a group that is already there.

        "Ate two apples" takes them from those that were had or in the place, `or_mentioned` and nobody's.
        """
        world = self._ledger.world
        kinds = set(world.schema.types(thing))
        if (thing, TYPE, min(kinds, default="")) not in self._ledger.added or world.facts.objects(thing, told.PART_OF):
            return
        colours = set(world.facts.objects(thing, told.COLOUR))
        stock = {end for source in sources for end in follow(world.facts, told.STOCK, [source])} - {thing}
        if or_mentioned and not any(kinds.intersection(world.schema.types(each)) for each in stock):
            mentioned = ToldEvaluator(world).current(frozenset(self._mentioned)) - {thing}
            stock = {e for e in mentioned if whereabouts(world, e) and not world.facts.objects(e, told.HELD_BY)}
        alike = sorted(
            e
            for e in stock
            if kinds & world.schema.above(world.schema.types(e)) and colours <= set(world.facts.objects(e, told.COLOUR))
        )
        wanted, counts = self.count_of(thing), [self.count_of(each) for each in alike]
        if wanted is None or not alike or None in counts or sum(filter(None, counts)) < wanted:
            return
        whole = next((each for each, count in zip(alike, counts, strict=True) if count and count >= wanted), None)
        self.divide(whole or self._pooled(alike, sum(filter(None, counts))), thing, inherits=False)

    def _pooled(self, groups: Sequence[str], count: float) -> str:
        """Several groups as one, so that more can be taken than any of them has."""
        world = self._ledger.world
        pool = self._coiner.fresh(noun_of(world.schema.types(groups[0])[0]))
        self.inherit(pool, groups[0])
        facts: list[Triple] = [(pool, told.COUNT, told.number_literal(count)), (pool, told.SEVERAL, told.TRUE)]
        facts += [(pool, told.PART_OF, group) for group in groups]
        self._ledger.change(facts, [fact for group in groups for fact in self.states_of(group)])
        return pool

    def carry_out(self, happening: Happening, *, is_away: bool) -> None:
        change, world = happening.change(self._lexicon), self._ledger.world
        agents, themes, sources = happening.things(AGENT), happening.things(THEME), happening.things("from")
        goals = [
            (relation, place)
            for role, relation in known("prepositions", "goals").items()
            for place in happening.things(role)
        ]
        takers = [
            place
            for place in happening.things("to", *["for"] * (change in ("get", "make")))
            if self.is_creature(place) or change == "give"
        ]
        towards = [
            other for other in goals if other[1] in happening.things("to", "into", "onto") and other[1] not in takers
        ]
        places = [other for other in goals if other[1] not in takers]
        if happening.verb in known("verbs", "returning") and themes and not goals:
            takers = self._lenders_of(themes[0], agents)
            change = "give" if takers else "lose"
        if change == "leave":
            is_exit = all(extent_of(world, theme) > 1 for theme in themes) and not (themes and places)
            change = "exit" if is_exit else "put"
        if change == "get" and (towards or happening.things("to")):
            change = "carry"
        if change in ("carry", "put") and takers:
            change = "give"
        if change == "give" and not takers:
            change = "put" if places else "use" if happening.verb in known("verbs", "owning") else ""
        is_counted = any(world.facts.objects(agent, told.COUNT) for agent in agents)
        if is_counted and happening.verb in known("verbs", "joining") and not (towards or themes):
            change = "" if all(map(self._is_addition, agents)) else change
        if change == "go":
            goal = towards[-1:] or places[-1:] or [("at", theme) for theme in themes]
            self._go(happening, agents, goal, sources, is_away=is_away)
        elif change == "exit":
            self._go(
                happening,
                agents,
                towards or [("at", thing) for thing in happening.things("for")],
                themes or sources,
                is_away=True,
            )
        elif change:
            is_owned = happening.verb in known("verbs", "owning")
            for theme in themes:
                self._draw(
                    theme,
                    sources or (agents if change in ("give", "put", "lose", "use", "carry") else []),
                    or_mentioned=not sources and happening.verb in known("verbs", "depleting"),
                )
                self._handle(change, theme, agents, takers, towards or places, is_owned)
            places_left = [
                source for source in sources if not self.is_creature(source) and extent_of(world, source) < told.SITE
            ]
            self._put((theme, told.denial_of(told.AT), place) for theme in themes for place in places_left)
            if change == "get" and not sources:
                # Whoever picks something up in a room is in it.
                for place in (place for place in places if extent_of(world, place[1]) >= told.SITE):
                    for agent in agents:
                        self.move(agent, [place])
        self._set_states(happening, themes or agents)

    def _lenders_of(self, thing: str, holders: Sequence[str]) -> list[str]:
        """Whoever a thing goes back to: its owner, or else the one that it came from."""
        facts = self._ledger.world.facts
        events = reversed(facts.subjects(Said.ROLE.term(THEME), thing))
        sources = (value for event in events for value in facts.objects(event, Said.ROLE.term("from")))
        others = (each for each in (*facts.objects(thing, told.OWNED_BY), *sources) if each not in holders)
        return list(others)[:1]

    def _go(
        self,
        happening: Happening,
        agents: Sequence[str],
        goal: Sequence[tuple[str, str]],
        sources: Sequence[str],
        *,
        is_away: bool,
    ) -> None:
        if any(self.is_creature(place) for _, place in goal):
            if happening.things(THEME):
                return
            goal, is_away = self.places_of(goal[0][1]), True
        if not (goal or sources or is_away):
            return
        is_bound = bool(happening.things("to", "into", "onto", "for")) or not goal
        if (
            not is_bound
            and happening.verb.partition(" ")[0] not in known("verbs", "arriving")
            and not happening.things(THEME)
        ):
            # Whoever swam in the lake may have come out since.
            return
        if happening.verb in known("verbs", "visiting") and happening.roles.keys() - {AGENT, THEME}:
            return
        for agent in agents:
            self._draw(agent, sources, or_mentioned=is_away and not sources)
        for mover in (
            *agents,
            *(thing for thing in happening.things("with") if self.is_creature(thing) or self.is_portable(thing)),
        ):
            left = [(mover, told.AT, source) for source in sources or [place for _, place in self.places_of(mover)]]
            self.move(mover, goal)
            self._ledger.change(() if goal else map(told.contrary_of, left))
            if goal and (home := known("verbs", "settling").get(happening.verb)):
                self._settle(mover, Said.VERB.term(home), goal[0][1])

    def _settle(self, mover: str, living: str, place: str) -> None:
        """Whoever moves to a town lives there. Whoever moves to the kitchen does not."""
        world = self._ledger.world
        if (
            told.class_named(known("words", "place")) in world.schema.types(place)
            or extent_of(world, place) > told.SITE + 1
        ):
            former = [(mover, living, value) for value in world.facts.objects(mover, living) if value != place]
            self._put([(mover, living, place), *map(told.contrary_of, former)])

    def _handle(
        self,
        change: str,
        theme: str,
        agents: Sequence[str],
        takers: Sequence[str],
        places: Sequence[tuple[str, str]],
        is_owned: bool,
    ) -> None:
        world = self._ledger.world
        had = [told.contrary_of((agent, told.WITH, theme)) for agent in agents]
        if change in ("get", "make", "give"):
            for holder in (takers or agents)[:1]:
                self.hold(holder, theme, is_owned=is_owned)
            self._put([(taker, told.WITH, theme) for taker in (takers or agents)[1:]])
            self._put(had if change == "give" else ())
        elif change == "carry":
            for mover in (*agents, theme) if places and extent_of(world, places[-1][1]) > 1 else [theme] * bool(places):
                self.move(mover, places[-1:])
            if places and extent_of(world, places[-1][1]) <= 1:
                self.release(theme)
        else:
            here = [place for agent in agents[:1] for place in self.places_of(agent)]
            if change == "put" and not places and self._is_addition(theme):
                return
            self.release(theme, disowning=change == "use")
            self._put([*had, *(told.contrary_of((theme, told.HELD_BY, agent)) for agent in agents)])
            if places or change != "put" or here:
                self.move(theme, () if change == "use" else places[-1:] or here * (change == "put"))

    def _is_addition(self, thing: str) -> bool:
        """Whether a group is added to an earlier one. "Added five more" puts them with those that were spoken of."""
        world = self._ledger.world
        kinds = world.schema.types(thing)
        if not any((thing, TYPE, kind) in self._ledger.added for kind in kinds):
            return False
        current = ToldEvaluator(world).current
        alike = (
            e
            for each in self._mentioned
            for e in sorted(current(frozenset([each])))
            if e != thing and world.schema.types(e) == kinds
        )
        other = next((each for each in alike if self.states_of(each)), None)
        self._ledger.change(renamed(self.states_of(other), other, thing) if other else ())
        return other is not None

    def _set_states(self, happening: Happening, things: Sequence[str]) -> None:
        """The effects that the verb has in a command, and what it is said to make of a thing: "painted it red"."""
        lemma, _, particle = happening.verb.partition(" ")
        settings = (setting for effect in self._lexicon.effects(lemma, particle) for setting in effect.settings)
        states = [value for _, value in settings if value in known("verbs", "states")]
        states = states[-1:] if lemma not in known("verbs", "idiomatic") else []
        made = [literal.text for literal in happening.roles.get(RESULT, ()) if isinstance(literal, Literal)]
        words = [
            *states,
            *made * (lemma in known("verbs", "becoming")),
            *filter(None, [known("verbs", "results").get(happening.verb)]),
        ]
        for thing in things:
            for word in words:
                self._put(self._state(thing, word))

    def _state(self, thing: str, word: str) -> list[Triple]:
        world, pair = self._ledger.world, catalogue().pair_of(word)
        if pair and not told.is_told(thing) and (control := Devices(world).control(thing, pair)) and control.property:
            return list(facts_of(Change(thing, pair, word), world, self._lexicon))
        is_denied = word.startswith("-")
        test = self._coiner.quality(word.removeprefix("-"))
        ends = sorted(getattr(test.to, "terms", [told.TRUE]))
        facts = [told.fact_along(told.stated_by(test.path), thing, end) for end in ends]
        return [told.contrary_of(fact) for fact in facts] if is_denied else facts


def _is_of_an_event(fact: Triple) -> bool:
    """A part of what Ann bought is not a further thing that she bought."""
    return Said.ROLE.has(fact[1]) or Said.VERB.has(fact[1]) or Said.DOES.has(fact[1]) or Said.UNDERGOES.has(fact[1])


def renamed(facts: Iterable[Triple], old: str, new: str) -> list[Triple]:
    return [(new if subject == old else subject, key, new if value == old else value) for subject, key, value in facts]
