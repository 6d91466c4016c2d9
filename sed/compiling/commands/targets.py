"""Which things a command is to act on. Where that is in doubt it asks or refuses, and never guesses."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, extents_in, whole_extent
from sed.compiling.commands.doubts import (
    beyond_describing,
    chosen_among,
    doubts_in,
    is_unrecorded,
    may_be_place,
    overlooked,
)
from sed.compiling.commands.objects import Member, described, joined_in, own_tokens
from sed.compiling.commands.requests import Request
from sed.compiling.phrases.readings import notes_on
from sed.compiling.places import Places
from sed.compiling.resolving import may_know_better, meaning_in, needs_form
from sed.desk.grounding import Grounder
from sed.logic import forms
from sed.meaning.choices import Query
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import Description, Flag, Slot, Sort
from sed.meaning.senses import Extent, Word
from sed.reference.candidates import Candidates
from sed.reference.describing import Describer
from sed.reference.parts import with_whole
from sed.world.devices import catalogue
from sed.world.names import names_of
from sed.world.terms import NOTHING, Things

# What a phrase must mean to say where things are. The last two do so only of an attribute: "the volume for the TV".
_WHERE = frozenset({"in", "on", "at", "of", "from", "amid", "throughout", "around"})
_WHOSE = frozenset({"for", "with", "using"})


class NoTarget(Exception):
    """The world has nothing that the phrase names, or has only these things, which cannot be set so."""

    def __init__(self, things: Things = NOTHING) -> None:
        super().__init__()
        self.things = things


class Target(NamedTuple):
    """The things that one phrase of a command acts on."""

    said: Description | None
    things: Things
    # Whether each was picked out by a noun or a name, rather than swept up by "everything" or a place.
    by_name: bool = True
    place: str | None = None
    # Others that the phrase fits, for "no, the other one".
    rivals: Things = NOTHING
    # The phrase's own form, if that stands for just these things.
    form: forms.ThingsForm | None = None


class Ability(NamedTuple):
    """What the command needs of a thing."""

    can: Callable[[str, bool], bool]
    # The things that might have it, for when none is named; and whether a thing is so already.
    pool: Callable[[], Things]
    is_so: Callable[[str], bool]
    # Whether it is usual to set several things so without saying "all", as it is for lights and not for thermostats.
    spreads: Callable[[str], bool]
    # Those of some things that it would do no more than switch on or off.
    only_switched: Callable[[Things], Things]
    # The kind that does the work when the object is a place, and whether one elsewhere will do.
    helpers: Things | None = None
    roams: bool = False
    # Those of some things that it is likeliest to be for, when none is named.
    likeliest: Callable[[Things], Things] = frozenset


class _Pool(NamedTuple):
    """The things that a phrase may mean so far, and how they were found."""

    things: Things
    doubts: tuple[Problem, ...] = ()
    # A place was said, so the speaker's room has no say.
    is_placed: bool = False
    exact: Things = NOTHING
    by_name: bool = True
    place: str | None = None
    # "Everything" is more than what serves the place.
    is_everything: bool = False
    form: forms.ThingsForm | None = None


class Targets:
    """Finds what a command acts on, among the things that can do what it asks."""

    def __init__(self, request: Request, ability: Ability) -> None:
        self._request = request
        self._ability = ability
        self._around = around = request.around
        self._resolver = around.resolver
        self._places = Places(around)
        self.assumptions: list[Problem] = []
        # What the phrases for places turned out to mean, by their heads.
        self.landmarks: dict[Extent, Things] = {}

    def find(self, members: Sequence[Member]) -> list[Target]:
        """A target for each joined phrase, or just one if the command has no object."""
        if any(member.said and member.said.quantifier == "no" for member in members):
            self._request.used.update(span for member in members if member.said for span in extents_in(member.said))
            return [Target(member.said, NOTHING) for member in members]
        members = [self._sharing_head(member, members[at + 1 :]) for at, member in enumerate(members)]
        members = [_numbered_like(member, members[0]) for member in members] if len(members) > 1 else members
        if not self._request.is_negated:
            members = chosen_among(members, self._around, self._request.used)
        return [self._target(member) for member in members or [Member(None, None)]]

    def _sharing_head(self, member: Member, later: Sequence[Member]) -> Member:
        """Give a conjunct the noun of a later one, if it names nothing by itself.

        "The kitchen and bedroom lights" are the kitchen lights and the bedroom lights.
        """
        thing = member.thing
        last = next(
            (other.thing for other in later if other.thing and len(own_tokens(other.thing, self._around)) > 1), None
        )
        if thing is None or last is None or member.slots or last.determiner or thing.sort is Sort.PRONOUN:
            return member
        if self._able((own := self._named(thing)).things) and not own.doubts:
            return member
        tokens = [*own_tokens(thing, self._around), own_tokens(last, self._around)[-1]]
        return member._replace(
            thing=described(tokens, thing, self._around)._replace(span=thing.span), slots=later[-1].slots
        )

    @property
    def _goes_everywhere(self) -> bool:
        return any("everywhere" in effect.traits for effect in self._request.effects)

    def _able(self, things: Things, *, by_name: bool = True) -> Things:
        """Those of some things that the command can set."""
        return frozenset(thing for thing in things if self._ability.can(thing, by_name))

    def _target(self, member: Member) -> Target:
        """Narrow a phrase's things by ability, exceptions and the speaker's room, then take as many as it asks for."""
        request, thing = self._request, member.thing
        exceptions = [slot for slot in member.slots if slot.flag is Flag.EXCEPTION] + request.exceptions
        if thing and thing.sort is Sort.ELLIPSIS and self._around.lexicon.cue(thing.head.text, "PORTION") is not None:
            raise self._around.not_understood(thing.span, 'Name them, or say "all".')
        pool = self._pool_of(member, exceptions)
        if thing and self._is_dummy(thing):
            thing, member = None, member._replace(thing=None)
        pool = self._sure_of_opening(pool, thing)
        things = self._able(pool.things, by_name=pool.by_name)
        if not things and thing:
            pool = self._served(pool)
            things = pool.things
        if not things:
            raise NoTarget(NOTHING if pool.doubts else pool.things)
        if not (pool.by_name or pool.is_everything):
            things = self._serving(things, only=pool.is_placed) or things
        if not (member.said or pool.is_placed or request.value.says_something or self._ability.helpers is not None):
            # A verb with no object never switches a thing off: "stop" is for the music, and not for the lights.
            things -= self._ability.only_switched(things)
        if not things:
            raise NoTarget()
        self._weigh_doubts(pool.doubts, thing, things)
        is_general = not thing or (thing.quantifier in ("the", "this", "") and thing.sort is not Sort.PRONOUN)
        kept = self.without(things, exceptions)
        is_everywhere = self._goes_everywhere and (thing is None or thing.plural)
        if is_general and not (pool.is_placed or is_everywhere) and len(things) > 1:
            nearby = things & self._places.contents(self._places.here)
            # The speaker's room narrows the phrase, unless an exception lies outside it, which shows that more was
            # meant.
            if nearby and things - kept <= nearby:
                kept, pool = kept & nearby, pool._replace(is_placed=True)
        things = kept
        request.used.update(
            [member.said.span, *(quality.word.span for quality in member.said.qualities)] if member.said else ()
        )
        things = things if pool.by_name or pool.is_everything else self._ability.likeliest(things)
        chosen = self._counted(things, member, pool)
        return Target(
            member.said, chosen, pool.by_name, pool.place, things - chosen, pool.form if chosen == pool.things else None
        )

    def _sure_of_opening(self, pool: _Pool, thing: Description | None) -> _Pool:
        """Opening needs more than a thing being the only one that can be opened.

        "Open the door" is not for the garage's merely because that is the only one with a motor.
        """
        # A state with no verb has the effects of the verb of that name. "Door open" has no verb, and asks for as much.
        effects = [*self._request.effects, *self._around.lexicon.effects(self._request.value.state)]
        is_outright = any("outright" in effect.traits for effect in effects)
        if not (is_outright and thing and thing.definite and pool.by_name) or thing.is_several or pool.doubts:
            return pool
        devices, able = self._request.devices, self._able(pool.things)
        # One of the rest has the state that is asked for, though it only reports it.
        states = {value for effect in effects for _, value in effect.settings}
        pairs = [pair for state in states if (pair := catalogue().pair_of(state))]
        rest = frozenset(
            other for other in pool.things - able if any((r := devices.reading(other, p)) and r.value for p in pairs)
        )
        nearby = (able | rest) & self._places.contents(self._places.here)
        if len(able) != 1 or not rest or able <= pool.exact or nearby == able:
            return pool
        name = Describer(self._resolver.heads).among_all(min(able))
        if self._around.chooser.choose(Query("structure", f"Do you mean {name}?", ("yes", "no"), thing.span)) == (1,):
            raise NotUnderstood(Problem("impossible", f"only {name} can be set so", thing.span, "", True))
        return pool

    def _pool_of(self, member: Member, exceptions: list[Slot]) -> _Pool:
        """What a phrase covers. Its form says, unless it is only a noun with places, and is in no doubt."""
        own = tuple(slot for slot in member.slots if slot.flag is not Flag.EXCEPTION)
        phrase = member.thing and member.thing._replace(slots=(*own, *self._request.places))
        if phrase is None:
            return self._by_reference(member, exceptions)
        if needs_form(self._resolver, phrase):
            return self._by_form(phrase) or self._by_reference(member, exceptions)
        try:
            pool = self._by_reference(member, exceptions)
        except NotUnderstood:
            if may_know_better(self._resolver, phrase) and (compiled := self._by_form(phrase)) and compiled.things:
                return compiled
            raise
        is_doubted = (pool.doubts or not pool.things) and may_know_better(self._resolver, phrase)
        return compiled if is_doubted and (compiled := self._by_form(phrase)) and self._able(compiled.things) else pool

    def _by_form(self, phrase: Description) -> _Pool | None:
        """The things of a phrase's logical form, just as a question would find them."""
        meaning = meaning_in(self._around.resolver, phrase)
        if meaning is None:
            return None
        if meaning.things:
            self._request.used.update(extents_in(phrase))
            self.assumptions += notes_on(meaning.account, self._around)
        is_anything = "anything" in phrase.head.traits
        return _Pool(
            meaning.things, is_placed=True, by_name=not is_anything, is_everything=is_anything, form=meaning.form
        )

    def _by_reference(self, member: Member, exceptions: list[Slot]) -> _Pool:
        """The things of a phrase's noun, narrowed by each of its modifiers and by the command's places."""
        request, thing = self._request, member.thing
        pool = self._covered(thing)
        for quality in thing.qualities if thing and not self._is_label(thing) else ():
            assert thing
            # Refuse an ordinal past the last thing ("the second kiln", with one kiln), and "every other" with nothing
            # in focus.
            is_beyond = int(quality.word.traits.get("ordinal", 0)) > len(self._resolver.heads.cover(thing).entities)
            if is_beyond or (
                "other" in quality.word.traits and thing.quantifier == "every" and not self._resolver.heads.focus
            ):
                raise self._around.not_understood(quality.word.span)
        if thing and self._is_dummy(thing):
            thing, member = None, member._replace(thing=None)
        own = [other for other in member.slots if other.flag is not Flag.EXCEPTION]
        for at, slot in enumerate([*own, *request.places]):
            pool = self._restricted(pool, self._without_strays(slot, exceptions), member, is_own=at < len(own))
        return pool

    def _without_strays(self, slot: Slot, exceptions: list[Slot]) -> Slot:
        """Move an exception that was hung on a place to the command's `exceptions`.

        In "everything in the den except the fan", the fan is an exception to "everything", and not to "the den".
        """
        landmark = slot.filler
        if not isinstance(landmark, Description) or not landmark.slots:
            return slot
        kept = []
        for inner in landmark.slots:
            is_stray = (
                inner.flag is Flag.EXCEPTION
                and isinstance(inner.filler, Description)
                and not (
                    landmark.is_several
                    and self._named(landmark._replace(slots=())).things
                    & self._resolver.candidates(inner.filler).entities
                )
            )
            if is_stray:
                exceptions.append(inner)
            else:
                kept.append(inner if inner.flag is Flag.EXCEPTION else self._without_strays(inner, exceptions))
        return slot if kept == list(landmark.slots) else slot._replace(filler=landmark._replace(slots=tuple(kept)))

    def _covered(self, thing: Description | None) -> _Pool:
        """All that a phrase could mean, before its modifiers."""
        if thing is None:
            return _Pool(self._ability.pool(), by_name=False)
        if self._is_dummy(thing):
            return self._covered(None)
        where = self._places.by_cue(self._around.words(thing.span))
        if where is not None:
            return self._within(self._covered(None), where)
        return self._named(thing)

    def _is_label(self, thing: Description) -> bool:
        return bool(self._around.world.names.called(" ".join(token.text for token in own_tokens(thing, self._around))))

    def _is_dummy(self, thing: Description) -> bool:
        """Whether a pronoun stands for nothing, as "it" does in "make it brighter" when no thing is in focus."""
        is_empty = thing.sort is Sort.PRONOUN and not thing.plural and not self._resolver.candidates(thing).entities
        return is_empty and bool(self._request.value.attribute or self._ability.helpers is not None)

    def _named(self, thing: Description) -> _Pool:
        """What a noun group names: a whole label, a place and a noun, a class, a kind of device, or a short name."""
        world, heads = self._around.world, self._resolver.heads
        if thing.possessor and thing.possessor.head.traits.get("refers") == "speaker":
            # "My lamp" says no more than "the lamp", unless the speaker is known to own some.
            owned = self._resolver.candidates(thing)
            thing = thing if owned.entities and not owned.doubts else thing._replace(possessor=None)
        tokens = own_tokens(thing, self._around) if thing.sort in (Sort.NOUN, Sort.NAME) and not thing.possessor else []
        # An adjective that stands apart from its noun is no part of a name, and is for reference to weigh.
        tokens = (
            tokens
            if all(quality.word.span.end <= max(thing.span.end, thing.head.span.end) for quality in thing.qualities)
            else []
        )
        words = [token.text for token in tokens]
        labelled = frozenset(term for term in world.names.called(" ".join(words)) if world.is_individual(term))
        is_kind = len(words) == 1 and (thing.is_several or self._is_mass(thing))
        if self._able(labelled) and not (is_kind and heads.nouns.named(thing.head.lemma, last_word=True).classes):
            # A group's members are meant wherever they are.
            return _Pool(members := self._members(labelled), is_placed=members != labelled, exact=labelled)
        for cut in range(len(tokens) - 1, 0, -1):
            where = self._places.called(" ".join(words[:cut])) or self._places.by_cue(words[:cut])
            if where and where != "unknown":
                inside = self._within(self._named(described(tokens[cut:], thing, self._around)), where)
                if self._able(inside.things) and not inside.doubts:
                    return inside
        candidates = self._or_whole(self._resolver.candidates(thing))
        if "anything" in thing.head.traits:
            return _Pool(candidates.entities, candidates.doubts, by_name=False, is_everything=True)
        kind = self._called(thing, words)
        # A kind of device stands in only if nothing bears the name itself. So an air conditioner that cannot do it is
        # not replaced by the thermostat.
        if kind and (candidates.doubts or (kind.isdisjoint(candidates.exact) and not self._able(candidates.entities))):
            return _Pool(kind, by_name=not self._is_mass(thing))
        if kind and thing.is_several:
            # The lamps are among "the lights".
            return _Pool(candidates.entities | kind, exact=candidates.exact)
        if not candidates.entities and not thing.is_several and (longer := self._able(self._beginning_with(words))):
            # "The VHF" may be short for the "VHF radio", but "the oven" is not the "oven light". So it is asked.
            doubt = Problem("approximate", f'took "{" ".join(words)}" to be short for a longer name', thing.span)
            return _Pool(longer, (doubt,))
        return _Pool(candidates.entities, candidates.doubts, exact=candidates.exact)

    def _members(self, things: Things) -> Things:
        """With each group's members in its place."""
        return NOTHING.union(*map(self._request.devices.members_of, things))

    def _beginning_with(self, words: Sequence[str]) -> Things:
        """The things whose name is these words and one more."""
        world = self._around.world
        bearers = filter(world.is_individual, world.names.mentioning(words[0])) if words else ()
        return frozenset(
            bearer for bearer in bearers if any(name[:-1] == list(words) for name in names_of(world.facts, bearer))
        )

    def _or_whole(self, found: Candidates) -> Candidates:
        """Let a part stand for its whole where the verb allows: to open the oven's door is to open the oven."""
        frame = self._request.frame
        return with_whole(found, frame.verb.verbs[frame.senses[0]], "theme") if found.whole and frame.senses else found

    def _called(self, thing: Description, words: Sequence[str]) -> Things:
        """The kinds of device that a noun covers in any world, as "the music" does whatever plays it."""
        noun = " ".join([*words[:-1], thing.head.lemma.rpartition(" ")[2]]) if words else ""
        return self._request.devices.called(noun) | self._request.devices.called(" ".join(words))

    def _is_mass(self, thing: Description) -> bool:
        return any(thing.head.text in kind.mass for kind in catalogue().kinds)

    def _within(self, pool: _Pool, where: Things | str) -> _Pool:
        """Keep the things that are in some places. `where` may also be "all", or "unknown"."""
        if where == "all":
            return pool._replace(is_placed=True)
        if isinstance(where, str):
            # If the place is unknown, the command may go ahead only where there is just one thing to act on.
            able = self._able(pool.things, by_name=pool.by_name)
            if len(able if pool.by_name else self._serving(able, only=True)) > 1:
                message = "nothing says which place is meant"
                raise NotUnderstood(
                    Problem("no-referent", message, whole_extent(self._request.frame), "Name the place.", True)
                )
            return pool
        inside = pool.things & (self._places.contents(where) | where)
        if not (pool.by_name or pool.is_everything):
            # With no noun, only what serves the place counts: "the kitchen's temperature" is not its oven's.
            inside = self._serving(inside, only=True) or inside & where
        if self._ability.roams and not pool.by_name:
            return pool._replace(
                things=inside or pool.things, is_placed=True, place=min(where) if len(where) == 1 else None
            )
        return pool._replace(things=inside, is_placed=True)

    def _served(self, pool: _Pool) -> _Pool:
        """Where the object is a place, the things that serve it: "brighten the den" acts on its lights."""
        places = frozenset(thing for thing in pool.things & pool.exact or pool.things if self._places.is_place(thing))
        if not places or (len(places) > 1 and not pool.exact):
            raise NoTarget(NOTHING if pool.doubts else pool.things)
        served = self._within(self._covered(None), places)._replace(doubts=pool.doubts)
        if not (things := self._able(served.things, by_name=self._ability.helpers is not None)):
            raise NoTarget(pool.things)
        return served._replace(things=things)

    def _serving(self, things: Things, *, only: bool) -> Things:
        """Of things that were not named, those that serve their place: its lights, if they will do."""
        if self._ability.helpers is not None:
            return things & self._ability.helpers
        devices, able = self._request.devices, self._able(things, by_name=False)
        if self._goes_everywhere:
            return able
        if only and any("phase" in effect.traits for effect in self._request.effects):
            # To stop a room is to stop what plays there, if anything can.
            able = able - self._ability.only_switched(able) or able
        for kind in (kind for kind in catalogue().kinds if kind.serves_place):
            if own := able & devices.of_kind(kind):
                return own
        # A thing that is of no kind that we know has the attribute for reasons of its own.
        return frozenset(each for each in able if not devices.kinds_of(each)) if only else able

    def _restricted(self, pool: _Pool, slot: Slot, member: Member, *, is_own: bool) -> _Pool:
        """Narrow a pool by one modifier. One that cannot be checked is refused, unless it only names a place."""
        around, landmark = self._around, slot.filler
        says_where = not slot.governor and not slot.negated and slot.flag in (Flag.PREPOSITION, Flag.ADVERB)
        says_where &= slot.link is None or slot.relation in _WHERE or (slot.relation in _WHOSE and not member.thing)
        is_number = isinstance(landmark, Description) and landmark.numeral and landmark.sort is Sort.ELLIPSIS
        if says_where and not is_number and (placed := self._placed(pool, slot)) is not None:
            self._request.used.update(extents_in(slot))
            return placed
        may_except = slot.relation == "without" and isinstance(landmark, Description)
        if may_except and not pool.things.isdisjoint(getattr(self._resolver.value(landmark), "entities", ())):
            return pool._replace(things=self._excepting(pool.things, slot))
        if is_number and (is_own or says_where or slot.relation not in ("to", "by")):
            # "From 5" and "below 3" are no places.
            raise around.not_understood(whole_extent(slot))
        if not is_own and not (says_where or (slot.link and "place" in slot.link.traits.get("group", ""))):
            return pool
        if not isinstance(landmark, Description) and slot.flag is not Flag.RELATIVE:
            return pool
        named = self._resolver.value(landmark)
        if not pool.by_name and isinstance(named, Candidates) and not named.entities:
            # If the named owner does not exist, no other will do: "the volume of the piano" is not the radio's.
            raise NoTarget()
        said = member.thing or member.said or Description(Word("", "", slot.opening, {}), slot.opening)
        candidates = Candidates(said, pool.things, self._resolver.heads.nouns.kinds_of_noun(said.head, pool.things))
        candidates = self._or_whole(self._resolver.narrow(candidates, slot, self._resolver.value(landmark))[0])
        doubts = (*candidates.doubts, *doubts_in(self._resolver.value(landmark)))
        if doubts and not (says_where and isinstance(landmark, Description) and may_be_place(landmark)):
            # Only a place may go unverified. Anything else might be a time or a condition.
            raise around.not_understood(whole_extent(slot))
        if is_unrecorded(slot, around):
            raise around.not_understood(whole_extent(slot))
        if slot.flag is Flag.RELATIVE and (left := beyond_describing(self._resolver.value(landmark))):
            raise around.not_understood(whole_extent(left))
        self._request.used.update(extents_in(slot))
        return pool._replace(
            things=candidates.entities, doubts=pool.doubts + doubts, is_placed=True, by_name=pool.by_name
        )

    def _placed(self, pool: _Pool, slot: Slot) -> _Pool | None:
        """The things in the places that a slot names, or None if it does not plainly name any."""
        around, landmark = self._around, slot.filler
        words = around.words(whole_extent(slot))
        where = self._places.by_cue(words) or self._places.by_cue(around.words(whole_extent(landmark)))
        if where is None and not isinstance(landmark, Description):
            where = self._places.called(" ".join(words)) or None
        if where is not None:
            return self._within(pool, where)
        if not isinstance(landmark, Description):
            return None
        pools, places = [], NOTHING
        for member in joined_in(landmark):
            assert member.thing
            if not pool.by_name and self._able(self._named(member.thing).things):
                # "The speed of the fans in the hall": the phrase is the real object.
                target = self._target(member)
                self.landmarks[member.thing.head.span] = target.things
                pools.append(_Pool(target.things, is_placed=True, exact=target.things))
            elif (own := self._one_place(pool, member)) is not None:
                places |= own
            else:
                return None
        inside = self._within(pool, places) if places else pools[0]._replace(doubts=pool.doubts)
        things = inside.things.union(*(other.things for other in pools))
        return (
            inside._replace(things=things, exact=things if pools else inside.exact)
            if things or not pool.by_name
            else None
        )

    def _one_place(self, pool: _Pool, member: Member) -> Things | None:
        """The place that a phrase names.

        Of several, those with something to act on come first, and then it is asked.
        """
        assert member.thing
        candidates = self._resolver.candidates(member.thing._replace(slots=member.slots))
        if (
            candidates.doubts
            or not candidates.entities
            or member.is_alternative
            or candidates.description.quantifier == "no"
        ):
            return None
        places = candidates.entities
        if not candidates.description.is_several and len(places) > 1:
            places = places & candidates.exact or places
            holding = frozenset(place for place in places if self._able(self._within(pool, frozenset([place])).things))
            places = holding or places
            if len(holding) > 1 and candidates.description.definite:
                places = self._asked(candidates.only(places))
        self.landmarks[member.thing.head.span] = places
        return places

    def without(self, things: Things, exceptions: Sequence[Slot]) -> Things:
        """Some things, less all that the exceptions name."""
        for slot in exceptions:
            things = self._excepting(self._members(things), slot)
        return things

    def _excepting(self, things: Things, slot: Slot) -> Things:
        """Take out the things that one exception names. If it names nothing, the command is refused."""
        assert isinstance(slot.filler, Description)
        for member in joined_in(slot.filler):
            assert member.thing
            thing, pool = member.thing, self._excepted(member, things)
            if pool.doubts or not pool.things:
                span = whole_extent(thing._replace(slots=member.slots))
                message = f'nothing is known to fit "{self._around.said(span)}", so it is not clear what to leave out'
                raise NotUnderstood(Problem("no-referent", message, span, "Nothing was done.", True))
            spared = pool.things if thing.is_several else pool.things & pool.exact or pool.things
            spared = pool.exact if self._members(pool.exact) == spared else spared
            spared = (
                frozenset(e for e in spared if e in things or things & self._places.contents(frozenset([e]))) or spared
            )
            if len(spared) > 1 and thing.quantifier and not thing.is_several and not spared.isdisjoint(things):
                spared = self._asked(Candidates(thing._replace(slots=member.slots), spared))
            self.landmarks[thing.head.span] = spared = self._members(spared)
            things -= spared if spared & things else self._places.contents(spared)
        self._request.used.update(extents_in(slot))
        return things

    def _excepted(self, member: Member, things: Things) -> _Pool:
        """What one phrase of an exception names. With no noun of its own, it is among `things` or their like."""
        thing = member.thing
        assert thing
        pool = (
            self._elided(thing, things, has_modifiers=bool(member.slots))
            if thing.sort is Sort.ELLIPSIS
            else self._named(thing)
        )
        if (where := self._places.by_cue(self._around.words(thing.span))) is not None:
            pool = _Pool(NOTHING if isinstance(where, str) else where)
        phrase = thing._replace(slots=member.slots)
        if needs_form(self._resolver, phrase) and (compiled := self._by_form(phrase)):
            return compiled
        for slot in member.slots:
            pool = self._restricted(pool, slot, member, is_own=True)
        return pool

    def _elided(self, thing: Description, things: Things, *, has_modifiers: bool) -> _Pool:
        heads, schema = self._resolver.heads, self._around.world.schema
        chosen, named = heads.among(thing, Candidates(thing, things)), heads.candidates(thing)
        if has_modifiers and not thing.qualities:
            # The phrase may name one that was never in question, as "not the one in the stable" may.
            chosen = chosen.only(
                things.union(*(schema.instances(kind) for one in things for kind in schema.types(one)))
            )
        elif named.exact and thing.qualities and not named.doubts:
            chosen = named
        return _Pool(chosen.entities, chosen.doubts)

    def _weigh_doubts(self, doubts: Sequence[Problem], thing: Description | None, things: Things) -> None:
        """Refuse a phrase whose doubts cannot be overlooked. Otherwise report them as assumptions."""
        if doubts:
            problem = overlooked(doubts, thing, things, self._around)
            if problem:
                raise NotUnderstood(problem)
            self.assumptions += doubts

    def _counted(self, things: Things, member: Member, pool: _Pool) -> Things:
        """Take as many of the things as the phrase asks for. If it asks for one and several fit, ask which."""
        thing, said = member.thing, member.said
        if (
            thing
            and member.slots
            and self._around.lexicon.cue((thing.determiner or thing.head).text, "WHICHEVER") is not None
        ):
            return things
        if thing and thing.quantifier == "a" and pool.by_name and not self._is_mass(thing):
            wanted = thing.whole_number or (None if thing.plural else 1)
            if (
                wanted is None
                or thing.bound not in ("", "exactly")
                or wanted != (thing.number or 1)
                or wanted > len(things)
            ):
                message = f'"{self._around.said(thing.span)}" does not say which of the {len(things)} to take'
                raise NotUnderstood(Problem("not-understood", message, thing.span, 'Name them, or say "all".'))
            return frozenset(sorted(things, key=lambda each: (self._ability.is_so(each), each))[:wanted])
        if thing and thing.number and thing.number != len(things):
            message = f'"{self._around.said(thing.span)}" asks for {thing.number:g}, and the world has {len(things)}'
            raise NotUnderstood(Problem("too-few", message, thing.span, "Name them.", True))
        if len(things) < 2 or (thing and pool.by_name and (thing.is_several or thing.sort is Sort.PRONOUN)):
            return things
        if any(things <= self._members(frozenset([each])) for each in pool.exact):
            return things
        if not (thing or said) and self._goes_everywhere and not pool.is_placed:
            # With no object, a verb that holds everywhere takes all that it can set. For example: "Lock up".
            return things
        is_vague = not (thing and pool.by_name) or self._is_mass(thing) or (not thing.quantifier and pool.is_placed)
        if (thing and thing.quantifier == "every") or (not thing and pool.exact):
            return things
        if is_vague and pool.is_placed and all(map(self._ability.spreads, things)):
            return things
        if thing and pool.by_name:
            candidates = self._resolver.select(
                Candidates(thing._replace(quantifier="the"), things, exact=pool.exact), None
            )
            things = candidates.entities
        nowhere = self._request.frame.verb
        phrase = (said or Description(nowhere, whole_extent(self._request.frame)))._replace(
            quantifier="the", plural=False
        )
        return self._asked(Candidates(phrase, things)) if len(things) > 1 else things

    def _asked(self, found: Candidates) -> Things:
        return Grounder(self._resolver, self._around.chooser, self._around.text).ask_which(found).entities


def _numbered_like(member: Member, first: Member) -> Member:
    """Read the numbers of a list as labels of one noun: "pumps 1 and 2" are pump 1 and pump 2."""
    thing, noun = member.thing, first.thing
    if not (thing and noun and noun.qualities and "label" in noun.qualities[-1].word.traits):
        return member
    one = noun._replace(plural=False, head=noun.head._replace(text=noun.head.lemma))
    if member is first:
        return member._replace(thing=one)
    if thing.sort is not Sort.ELLIPSIS or thing.whole_number is None or thing.qualities:
        return member
    word = noun.qualities[-1].word._replace(text=thing.head.text, lemma=str(thing.whole_number), span=thing.span)
    qualities = (*noun.qualities[:-1], noun.qualities[-1]._replace(word=word))
    return member._replace(
        thing=one._replace(qualities=qualities, span=thing.span, head=one.head._replace(span=thing.span))
    )
