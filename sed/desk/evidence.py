"""Gathering the evidence for each way to attach a phrase."""

from sed.base.tuples import made
from sed.desk import exemplars, restrictions
from sed.desk.background import Background, Opinion
from sed.desk.cues import Corpus, is_prepositional
from sed.desk.goals import goals_in
from sed.desk.options import NO_EXEMPLARS, Closing, Fit, Fits, Objection, Option
from sed.meaning.enquiry import Phrase
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, Sort
from sed.meaning.senses import MAX_VERB_SENSES, Case, Expectation
from sed.reference.candidates import Candidates, Filled, Situation, Value, Verdict
from sed.reference.clauses import events_of, told_events
from sed.reference.nouns import concrete, is_temporal
from sed.reference.parts import with_whole
from sed.reference.resolver import Resolver, is_ambiguous, relation_of
from sed.world.terms import Things

_REPEATABLE = frozenset({"time", "attribute", "direction", "path", "manner"})
# In a command, these say where the object is.
_LOCATING = frozenset({"place", "source"})
_PLACING = _LOCATING | {"theme"}
_OBJECTS = frozenset({Flag.OBJECT, Flag.INDIRECT})
_NOTHING_AMISS = Closing()
_MAX_REMEMBERED = 2000
_PERSONAL = frozenset({"beneficiary", "companion"})


def _locates_theme(situation: Situation, filled: Filled) -> bool:
    """Whether a slot of a verb restricts its object, as "in the attic" does in "switch on the fan in the attic"."""
    if filled.role not in _LOCATING or not isinstance(filled.value, Candidates) or filled.slot.link is None:
        return False
    traits = situation.sense.traits
    return "existential" in traits or (situation.frame.mood is Mood.COMMAND and "creates" not in traits)


def _with_places(resolver: Resolver, situation: Situation, theme: Candidates) -> Candidates:
    for filled in situation.filled:
        if (
            filled.role in _LOCATING
            and _locates_theme(situation, filled)
            and theme.description.sort is not Sort.PRONOUN
        ):
            theme, _ = resolver.narrow(theme, filled.slot, filled.value)
    return theme


def selected(resolver: Resolver, situation: Situation, filled: Filled, things: Things | None = None) -> Candidates:
    """What an outermost phrase comes to, once its clause has had its say. `things` is the object, if settled."""
    referent, theme = filled.value, situation.filler("theme")
    assert isinstance(referent, Candidates)
    if referent.whole:
        referent = with_whole(referent, situation.sense, filled.role)
    if filled is theme:
        referent = _with_places(resolver, situation, referent)
    elif theme and isinstance(theme.value, Candidates) and _locates_theme(situation, filled):
        referent = resolver.reached_from(theme.value.all_entities if things is None else things, filled.slot, referent)
    if len(referent.entities) < 2 and not referent.conjuncts and referent.description.sort is not Sort.PRONOUN:
        return referent
    if situation.frame.mood is not Mood.COMMAND or situation.frame.negated:
        return resolver.select(referent, filled.case)
    if things is None and filled is not theme and theme and isinstance(theme.value, Candidates):
        things = theme.value.all_entities
    return resolver.select(referent, filled.case, things if things and len(things) == 1 else frozenset())


def open_case(situation: Situation, case: Case | None) -> int:
    """2 if this is the verb's last expected case, 1 if it is an earlier one, and otherwise 0."""
    if case is None or not case.expected:
        return 0
    roles = situation.sense.expected
    for later in roles[roles.index(case.role) + 1 :] if case.role in roles else ():
        if not situation.filler(later):
            return 1
    return 2


def _in_the_light_of(opinion: Opinion, option: Option) -> Option:
    """Away from everyday things, the lexicon's hunches count for no more than the background has learnt them to."""
    if not opinion.prevails:
        return option._replace(opinion=opinion)
    # What is against a relative clause or a conjunct, such as a verb that does not agree, is no hunch.
    stands = option.objection and (option.objection.is_firm or not is_prepositional(option.phrase))
    objection = option.objection if stands else None
    return option._replace(
        opinion=opinion, objection=objection, outranks=False, circumstantial=False, likeness=0, open_case=0, distance=0
    )


def _as_compiled(fit: Fit, option: Option) -> Option:
    """The form has the last word on what a phrase stands for, and knows more of what may go with what than an entry."""
    result, is_definite = option.result, fit.things is not None
    if fit.things is not None and isinstance(result, Candidates):
        result = result._replace(entities=fit.things, doubts=())
    return option._replace(
        result=result,
        objection=option.objection if len(option.phrase.sites) == 1 and option.to_verb else None,
        verdict=Verdict.HOLDS if fit.things else Verdict.UNKNOWN,
        definite=is_definite,
        fails=is_definite and not fit.things,
        distance=option.distance if fit.distance is None else fit.distance,
        fit={True: 1, False: -1, None: 0}[fit.fits],
    )


class Evidence:
    def __init__(
        self, resolver: Resolver, nodes: list[Phrase], background: Background | None, fits: Fits, *, refined: bool
    ) -> None:
        self.fits = fits
        self.background = background
        self._opinions = background.opinions(nodes, resolver) if background and len(nodes) > 2 else {}
        self._resolver = resolver
        self.nodes = nodes
        self._weighed: dict[tuple[int, ...], tuple[Value, Value, list[Option]]] = {}
        self._goals = goals_in(nodes, resolver.heads) if refined else None
        root = nodes[0].filler
        self._commanding = isinstance(root, CaseFrame) and root.mood is Mood.COMMAND and "creates" not in root.traits
        # As published, the table weighs a failure of reference only near its end, unless the world is closed.
        self._failure_counts = refined or resolver.world.closed

    def starts(self, node: Phrase) -> list[Value]:
        """A head with nothing attached to it yet, once for each sense of a verb."""
        filler = node.filler
        if isinstance(filler, Description):
            return [self._resolver.start(filler)]
        if isinstance(filler, Qualifier):
            return [filler]
        senses = [filler.verb.verbs[index] for index in senses_in_play(filler)]
        if len(senses) > 1:
            # A sense that needs an object or a clause, where there is none, is not worth a place in the chart.
            present = {flag for phrase in self.nodes if node.number in phrase.sites for flag in phrase.flags}
            senses = [
                sense for sense in senses if all(not present.isdisjoint(flags) for flags in sense.needs)
            ] or senses
        return [Situation(filler, sense) for sense in senses[:MAX_VERB_SENSES]]

    def options(self, site: Phrase, state: Value, phrase: Phrase, value: Value) -> list[Option]:
        """The ways to attach a phrase here. The reasons ask again for what the chart has asked already."""
        key = site.number, phrase.number, id(state), id(value)
        if known := self._weighed.get(key):
            return known[2]
        distance = 0
        for nearer in phrase.sites:
            if nearer > site.number:
                distance += self.nodes[nearer].is_verb == site.is_verb
        options = []
        if isinstance(state, Situation):
            options = self._verb_options(site, state, phrase, value, distance)
        elif isinstance(state, Candidates):
            options = [self._noun_option(site, state, phrase, value, distance)]
        if opinion := self._opinions.get(phrase.number):
            options = [_in_the_light_of(opinion, option) for option in options]
        if fit := self.fits.get((phrase.number, site.number)):
            options = [_as_compiled(fit, option) for option in options]
        if len(self._weighed) < _MAX_REMEMBERED:
            # Holding the two values keeps their ids from being reused.
            self._weighed[key] = state, value, options
        return options

    def _noun_option(self, site: Phrase, state: Candidates, phrase: Phrase, value: Value, distance: int) -> Option:
        slot, resolver = phrase.slot, self._resolver
        assert slot is not None
        result, verdict = resolver.narrow(state, slot, value)
        description = state.description
        if slot.flag is Flag.CONJUNCT and isinstance(value, Candidates):
            objection = restrictions.on_conjunct(state, phrase, value)
            likeness = _likeness(description, value.description)
            return Option(site, phrase, result, objection=objection, likeness=likeness, distance=distance)
        definite = description.definite or description.quantifier == "every" or slot.flag is Flag.EXCEPTION
        if definite and self.background and not state.entities and not resolver.world.closed:
            # In a manual, or beside a model of kinds with no instances, "the pump" is any pump.
            definite = not (self.background.is_generic or resolver.heads.cover(description).classes)
        holds = verdict is Verdict.HOLDS
        found = NO_EXEMPLARS
        if len(phrase.sites) > 1 and not (holds and definite):
            if slot.flag is Flag.PREPOSITION and isinstance(value, Candidates) and not slot.governor:
                found = exemplars.of_noun(resolver, state, slot, value)
            if holds and not found.same:
                found = found._replace(same=len(result.entities), witness=tuple(sorted(result.entities)[:1]))
        return Option(
            site,
            phrase,
            result,
            objection=None if holds else restrictions.on_noun(resolver, state, phrase, value),
            verdict=verdict,
            definite=definite,
            fails=verdict is Verdict.FAILS and self._failure_counts and (definite or self._commanding),
            exemplars=found,
            # The chart corrects this once it knows which case the noun is part of.
            open_case=0 if description.sort is Sort.NAME and not (site.slot and site.slot.link) else 2,
            distance=distance,
        )

    def _verb_options(
        self, site: Phrase, state: Situation, phrase: Phrase, value: Value, distance: int
    ) -> list[Option]:
        slot, resolver, goals = phrase.slot, self._resolver, self._goals
        assert slot is not None
        judged, objections = self._cases_for(state, phrase, slot, value)
        if goals and (position := goals.position(site, state, phrase)):
            judged.append((position, None))
        if not judged:
            return [self._caseless(site, state, phrase, value, distance, objections)]
        link, has_choice, options = slot.link, len(phrase.sites) > 1, []
        open_to_doubt = (has_choice or link or slot.flag in _OBJECTS) and (
            events_of(resolver.world, state)[0] or (has_choice and told_events(resolver.world, state))
        )
        for case, objection in judged:
            role = case.role
            if link and role == "agent":
                case = case._replace(expectation=Expectation.PREFERRED)
            filled = made(Filled, (slot, case, value, role))
            # A case that is neither expected nor unlikely is as good a bet as the noun that is still open.
            evenly_matched = link and state.filled and case.expectation is Expectation.POSSIBLE
            options.append(
                Option(
                    site,
                    phrase,
                    state.adding(filled),
                    case,
                    objection,
                    fails=role in _PLACING and self._failure_counts and self._misplaces(state, filled),
                    exemplars=exemplars.of_verb(resolver, state, role, slot, value) if open_to_doubt else NO_EXEMPLARS,
                    outranks=case.outranks_reference and not objection and self._is_first_for(site, case, phrase),
                    is_beside_support=goals is not None and goals.is_beside_support(site, state, phrase, case),
                    circumstantial=has_choice and self._is_circumstantial(case, phrase, value),
                    open_case=open_case(state, state.filled[-1].case) if evenly_matched else 0,
                    distance=distance,
                )
            )
        return options

    def _cases_for(
        self, state: Situation, phrase: Phrase, slot: Slot, value: Value
    ) -> tuple[list[tuple[Case, Objection | None]], list[Objection]]:
        """The free cases that could have a phrase, each with what is against it; and all that is against any."""
        taken: set[str] = set()
        if slot.link and "implicit" in slot.link.traits:
            # "Where" gives a place and never a time, whatever else the clause says of place.
            taken = {"time"}
        elif state.filled:
            # "Upstairs" and "here" leave room for a phrase that says more exactly where.
            taken = {filled.role for filled in state.filled if filled.slot.flag is not Flag.ADVERB} - _REPEATABLE
        judged, objections = [], []
        for case in _flagged(state, phrase):
            if case.role not in taken:
                objection = restrictions.on_case(self._resolver, state, case, phrase, value)
                judged.append((case, objection))
                if objection:
                    objections.append(objection)
        if objections:
            # An optional case that will not have this filler is no case for it.
            judged = [pair for pair in judged if not pair[1]] or [
                pair for pair in judged if pair[0].expectation is Expectation.COMPULSORY or not slot.link
            ]
        return judged, objections

    def _caseless(
        self, site: Phrase, state: Situation, phrase: Phrase, value: Value, distance: int, objections: list[Objection]
    ) -> Option:
        slot = phrase.slot
        assert slot is not None
        full = [case.role for case in _flagged(state, phrase) if state.filler(case.role)]
        if full and slot.link:
            # That says more than why some optional case, such as a time, will not have the phrase either.
            message = f'"{state.frame.verb.lemma}" has its {full[0]} already'
            objections = [
                objection if objection.is_firm else objection._replace(message=message) for objection in objections
            ]
        filled = Filled(slot._replace(role=(role := _own_role(slot))), None, value, role)
        return Option(
            site,
            phrase,
            state.adding(filled),
            objection=max(objections, key=lambda objection: objection.is_firm)
            if objections
            else restrictions.on_caseless(self._resolver, state, phrase),
            exemplars=exemplars.of_verb(self._resolver, state, role, slot, value),
            distance=distance,
        )

    def _misplaces(self, state: Situation, filled: Filled) -> bool:
        """Whether this slot leaves the command's object with no referent, by saying where it is."""
        if state.frame.mood is not Mood.COMMAND:
            return False
        for role in state.filled if filled.role == "theme" else (filled,):
            if _locates_theme(state, role):
                break
        else:
            return False
        theme = filled if filled.role == "theme" else state.filler("theme")
        if theme is None or not isinstance(theme.value, Candidates):
            return False
        before = theme.value if theme is filled else _with_places(self._resolver, state, theme.value)
        after = _with_places(self._resolver, state if theme is filled else state._replace(filled=(filled,)), before)
        return bool(before.entities) and not after.entities

    def _is_first_for(self, site: Phrase, case: Case, phrase: Phrase) -> bool:
        earlier = self.nodes[site.number + 1 : phrase.number]
        described = (node.filler for node in earlier if isinstance(node.filler, Description))
        if any("ordinal" in quality.word.traits for thing in described for quality in thing.qualities):
            # "The second from the left" needs its phrase more than the verb does.
            return False
        return not any(site.number in node.sites and not case.flags.isdisjoint(node.flags) for node in earlier)

    def _is_circumstantial(self, case: Case, phrase: Phrase, value: Value) -> bool:
        if not isinstance(value, Candidates) or (case.role != "time" and case.role not in _PERSONAL):
            return False
        if case.role in _PERSONAL:
            return value.description.sort is Sort.PRONOUN
        nearest = self.nodes[phrase.sites[0]].filler
        # "The meeting on Monday" is another matter: an event has a time of its own.
        dated = isinstance(nearest, Description) and is_temporal(nearest.head.nouns)
        return is_temporal(value.description.head.nouns) and not dated

    def close(self, node: Phrase, state: Value) -> tuple[Value, Closing | None]:
        if isinstance(state, Candidates):
            return self._resolver.finish(state), None
        if not isinstance(state, Situation):
            return state, None
        heads = self._resolver.heads
        # A quadruple is only part of a sentence, so what its verb lacks may be in the rest.
        is_excerpt = self.background and self.background.corpus is Corpus.BARE
        waived = is_excerpt and any(opinion.prevails for opinion in self._opinions.values())
        objections = () if waived else restrictions.on_closing(state)
        if node.number == 0 and state.frame.mood is Mood.COMMAND and not state.frame.negated:
            objections += restrictions.on_action(heads, state)
        return state, Closing(objections) if objections else _NOTHING_AMISS

    def with_selection(self, state: Situation, closing: Closing) -> Closing:
        """Whether the outermost phrases are unique, and the command does something."""
        chosen = {
            filled.role: self.selected(state, filled) for filled in state.filled if isinstance(filled.value, Candidates)
        }
        ambiguous = sum(
            is_ambiguous(member) or (member.by_elimination and member.description.definite)
            for candidates in chosen.values()
            for member in candidates.members
        )
        # Having two tables is no reason to put the cup next to the plant, rather than ask which table.
        ambiguous += bool(self._goals and self._goals.dodges_support(state))
        return Closing(closing.objections, ambiguous, self._is_already_so(state, chosen))

    def selected(self, situation: Situation, filled: Filled) -> Candidates:
        return selected(self._resolver, situation, filled)

    def _is_already_so(self, state: Situation, chosen: dict[str, Candidates]) -> bool:
        goal = state.filler("goal")
        if state.frame.mood is not Mood.COMMAND or goal is None or "goal" not in chosen or "theme" not in chosen:
            return False
        things, relation = chosen["theme"].all_entities, relation_of(goal.slot)
        there = self._resolver.locator.related(
            "amid" if relation == "to" else relation, things, chosen["goal"].all_entities
        )
        return bool(things) and len(there) == len(things)


def _flagged(state: Situation, phrase: Phrase) -> tuple[Case, ...]:
    """The cases that a phrase can signal."""
    flagged = state.sense.flagged
    cases: tuple[Case, ...] = ()
    if state.frame.passive and phrase.slot and phrase.slot.relation == "by":
        cases = flagged.get(Flag.SUBJECT, ())
    for flag in phrase.flags:
        cases += flagged.get(flag, ())
    return cases


def senses_in_play(frame: CaseFrame) -> list[int]:
    """Now that the clause is whole, a sense whose particle never came drops out."""
    particle = frame.particle.lemma if frame.particle else ""
    verbs = frame.verb.verbs
    fitting = [index for index in frame.senses if verbs[index].particle == particle]
    return fitting or list(frame.senses)


def _own_role(slot: Slot) -> str:
    """The role of a slot that fills no case: what its own word says that it is."""
    if isinstance(slot.filler, Qualifier) and slot.flag is Flag.ADVERB:
        return "extent" if slot.filler.amount is not None else slot.filler.word.traits.get("role", "manner")
    if slot.link:
        return slot.link.traits.get("role", slot.relation)
    return slot.flag.lower()


def _likeness(first: Description, second: Description) -> int:
    if first.head.lemma == second.head.lemma:
        return 10
    mine, theirs = (concrete(thing.head.nouns)[:2] or thing.head.nouns[:1] for thing in (first, second))
    pairs = [(one.lineage, other.lineage) for one in mine for other in theirs if one.lineage and other.lineage]
    return max((9 * len(one & other) // len(one | other) for one, other in pairs), default=0)
