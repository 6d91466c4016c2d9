"""A command as an act: read the request, find its targets, and work out the settings of each."""

from collections import defaultdict
from collections.abc import Callable, Iterator, Mapping
from typing import NamedTuple

from sed.compiling.accounting import NotUnderstood, Surroundings, extents_in, whole_extent
from sed.compiling.commands.doubts import is_unrecorded, overlooked
from sed.compiling.commands.objects import Member, joined_in, without_attribute
from sed.compiling.commands.requests import Request, has_effect, world_effects
from sed.compiling.commands.settings import NewSetting, Settings
from sed.compiling.commands.targets import Ability, NoTarget, Targets
from sed.compiling.times import Period, settled
from sed.logic import forms
from sed.meaning.diagnostics import Problem
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Qualifier, Slot, descriptions_in, head_of
from sed.meaning.senses import Extent
from sed.reference.candidates import Candidates
from sed.reference.describing import Describer
from sed.reference.resolver import relation_of
from sed.words.lexicon import VerbEffect
from sed.world.devices import Attribute, catalogue
from sed.world.terms import NOTHING, Things

# A thing that is put "near" another has no location to be set to.
_DESTINATIONS = frozenset({"in", "on", "to", "at", "amid"})


class Command(NamedTuple):
    """A compiled command: its act, when and on what condition it is done, and the words that it used."""

    act: forms.Act
    # The words that it has accounted for; and what its phrases stand for, by their heads.
    used: frozenset[Extent]
    referents: Mapping[Extent, Things]
    period: Period = Period()
    # Whether its time or condition was said before the verb, and whether after.
    is_timed_first: bool = False
    conditions: tuple[Slot, ...] = ()
    is_negated: bool = False
    # "Leave the fridge on" takes its things out of the commands before it. "Keep" sets them if that takes out none.
    spares: bool = False
    problems: tuple[Problem, ...] = ()
    rivals: Things = NOTHING

    @classmethod
    def refused(cls, problem: Problem) -> "Command":
        return cls(forms.Deed("", forms.Named(NOTHING)), frozenset(), {}, problems=(problem,))

    def leaves_words(self, frame: CaseFrame) -> bool:
        """Whether some word of the frame is in neither the act nor its conditions."""
        used = (*self.used, *(span for slot in self.conditions for span in extents_in(slot)))
        return any(
            span.start < span.end and not any(span.overlaps(extent) for extent in used) for span in extents_in(frame)
        )


def _command(request: Request, act: forms.Act, referents: Mapping[Extent, Things], *problems: Problem) -> Command:
    keeps = any("keeps" in effect.traits for effect in request.effects)
    return Command(
        act,
        frozenset(request.used),
        referents,
        settled(request.period, request.around.lexicon),
        any(start < request.frame.verb.span.start for start in request.timed_from),
        tuple(request.conditions),
        request.is_negated or request.spares,
        request.is_negated or request.spares or keeps,
        problems,
    )


def is_request(frame: CaseFrame, around: Surroundings) -> bool:
    """Whether a clause may ask for something to be set, whatever its mood."""
    if frame.mood is Mood.COMMAND:
        return has_effect(frame, around.lexicon) or bool(world_effects(frame.verb.lemma, around.world, around.lexicon))
    if not frame.senses or frame.tense == "past" or frame.aspect or not has_effect(frame, around.lexicon):
        return False
    effects = [
        effect
        for particle in around.lexicon.effect_particles[frame.verb.lemma]
        for effect in around.lexicon.effects(frame.verb.lemma, particle)
    ]
    subject = frame.slot(Flag.SUBJECT)
    if subject is None or not isinstance(subject.filler, Description) or subject.filler.asks:
        return False
    if subject.filler.head.traits.get("refers") == "speaker":
        # A wish is a request only if it is firm: "I would like" is one, and "I might want" is not.
        is_meant = frame.modal in ("", "will")
        # A question with "can" and a verb of causing is a request too: "Could we have it on?"
        is_asked = (
            frame.mood is Mood.QUESTION
            and frame.modal == "can"
            and any("causes" in effect.traits for effect in effects)
        )
        is_wished = any("wishes" in effect.traits for effect in effects) and frame.mood is Mood.STATEMENT and is_meant
        return is_wished or (is_asked and not frame.negated and not any(map(_asks, frame.slots)))
    if any(isinstance(slot.filler, Qualifier) and "asks" in slot.filler.word.traits for slot in frame.slots):
        return False
    if frame.mood is Mood.QUESTION:
        # A passive question with "can" is a request, as "Can the lights be dimmed?" is. A verb that must be said
        # outright is exempt: "Can the door be unlocked?" unlocks nothing.
        is_passive = frame.passive and not any("outright" in effect.traits for effect in effects)
        is_shown = any("describes" in effect.traits for effect in effects) and "copula" not in frame.traits
        return frame.modal == "can" and not frame.negated and (is_passive or is_shown)
    return _remedy(frame, around) is not None


def _asks(slot: Slot) -> bool:
    """Whether a slot holds a question word."""
    return getattr(slot.filler, "asks", False) or "asks" in head_of(slot.filler).traits


def _remedy(frame: CaseFrame, around: Surroundings) -> tuple[Slot, list[VerbEffect]] | None:
    """For a complaint such as "it's too dark in here", its adjective and what would put it right."""
    slot = frame.slot(Flag.ATTRIBUTE)
    if (
        frame.negated
        or frame.modal
        or "copula" not in frame.traits
        or slot is None
        or not isinstance(slot.filler, Qualifier)
    ):
        return None
    quality = slot.filler
    cue = around.lexicon.cue(quality.word.text, "COMPLAINT")
    if cue is None or quality.negated or quality.reversed or ("if_too" in cue and quality.degree != "excessive"):
        return None
    return slot, around.lexicon.effects(
        cue.get("when_too", cue["remedy"]) if quality.degree == "excessive" else cue["remedy"]
    )


def could_set(frame: CaseFrame, around: Surroundings) -> bool:
    """A quick test, so that "go to the kitchen" is not compiled as a setting."""
    request = _request_in(frame, around)
    if not (request.effects and around.world.facts.predicates):
        return False
    if _asks_for_something(request):
        return True
    for thing in request.objects[:1]:
        for member in joined_in(thing):
            without_attribute(member, request)
    return _asks_for_something(request)


def _request_in(frame: CaseFrame, around: Surroundings) -> Request:
    request = Request(frame, around)
    if frame.mood is Mood.STATEMENT and (complaint := _remedy(frame, around)):
        request.read_complaint(*complaint)
    else:
        request.read()
        request.effects = request.effects or world_effects(frame.verb.lemma, around.world, around.lexicon)
    return request


def _asks_for_something(request: Request) -> bool:
    """Whether the verb has a value of its own, or one was said."""
    effects = (effect for effect in request.effects if "if_said" not in effect.traits)
    is_said = request.value.says_something or request.value.attribute or request.difference
    return bool(is_said) or any(value for effect in effects for _, value in effect.settings)


def compile_setting(frame: CaseFrame, around: Surroundings) -> Command | None:
    """Compile a command that sets attributes: "dim the lamps in the den to 20%".

    Returns None if the clause sets nothing that this world has. It may then be a deed, or no command at all.
    """
    request = _request_in(frame, around)
    members = [without_attribute(member, request) for thing in request.objects[:1] for member in joined_in(thing)]
    if not _asks_for_something(request):
        return None
    if not (frame.verb.text or members or request.places or request.value.attribute or request.value.colour):
        # A bare "off" or "20" says neither what to set nor which attribute.
        return None
    for token in around.tokens_in(whole_extent(frame)) if request.period.start else ():
        if "present" in (around.lexicon.cue(token.text, "IDLE") or {}) and token.span.start > frame.verb.span.start:
            raise around.not_understood(token.span, "Give each time a command of its own.")
    of = (settings := Settings(request)).of
    targets = Targets(request, _ability(request, of)._replace(likeliest=settings.likeliest))
    try:
        found = targets.find(members)
    except NoTarget as refusal:
        _explain(request, refusal.things, members)
        return None
    groups: dict[tuple[NewSetting, str | None], set[str]] = defaultdict(set)
    for target in found:
        for thing in sorted(target.things):
            for setting in of(thing, True):
                _check_range(setting, request)
                groups[setting, target.place].add(thing)
    described = {target.things: target.form for target in found}
    acts = [
        forms.Assignment(described.get(frozenset(things)) or forms.Named(frozenset(things)), *setting, place)
        for (setting, place), things in groups.items()
    ]
    _account_for_purposes(request, acts)
    referents = {target.said.head.span: target.things for target in found if target.said} | targets.landmarks
    command = _command(
        request, acts[0] if len(acts) == 1 else forms.InOrder(tuple(acts)), referents, *targets.assumptions
    )
    return command._replace(rivals=NOTHING.union(*(target.rivals for target in found)))


def _ability(request: Request, settings_of: Callable[[str, bool], list[NewSetting]]) -> Ability:
    """The tests by which targets are chosen for a request, given the settings that it would make of each thing."""
    devices, known = request.devices, catalogue()
    traits = {name: value for effect in request.effects for name, value in effect.traits.items()}
    helping = (kind for kind in known.kinds if kind.name == traits["with"]) if "with" in traits else ()
    helpers = next(map(devices.of_kind, helping), None)

    def pool() -> Things:
        if helpers is not None:
            return helpers
        named: list[Attribute | None] = [*devices.attributes_called(request.value.attribute)]
        options = [option for effect in request.effects for option in effect.settings]
        named = named or [known.pair_of(value) or known.attributes.get(name) for name, value in options]
        return NOTHING.union(*map(devices.may_have, filter(None, named) if all(named) else known.attributes.values()))

    def is_so(thing: str) -> bool:
        controls = ((devices.control(thing, setting.attribute), setting) for setting in settings_of(thing, True))
        return all(control and control.value == setting.value for control, setting in controls)

    def can(thing: str, by_name: bool) -> bool:
        return (helpers is None or thing in helpers) and bool(settings_of(thing, by_name or helpers is not None))

    def spreads(thing: str) -> bool:
        return "outright" not in traits and any(kind.spreads for kind in devices.kinds_of(thing))

    def only_switched(things: Things) -> Things:
        return frozenset(
            thing for thing in things if all(setting.attribute.name == "power" for setting in settings_of(thing, True))
        )

    return Ability(can, pool, is_so, spreads, only_switched, helpers, "anywhere" in traits)


def _explain(request: Request, things: Things, members: list[Member]) -> None:
    """Refuse a value for a thing that cannot take it. With no value said, the verb may well mean something else."""
    value, around = request.value, request.around
    for slot in (*request.places, *(slot for member in members for slot in member.slots)):
        if (
            value.attribute
            and slot.relation in ("to", "by")
            and any(thing.numeral for thing in descriptions_in(slot.filler))
        ):
            raise around.not_understood(whole_extent(slot), "Give one value.")
    if "moves" in request.frame.traits or not (value.attribute or (value.number is not None and value.unit)):
        return
    if not things and any(member.thing for member in members):
        return
    is_known = any(map(request.devices.may_have, request.devices.attributes_called(value.attribute)))
    if value.attribute and not is_known and not around.world.closed:
        return
    if not things and not around.world.closed:
        return
    subject = Describer(around.resolver.heads).among_all(min(things)) if things else "nothing there"
    message = f"{subject} can{'not' * bool(things)} be set so"
    hint = "`enquire inspect` lists what can be set."
    raise NotUnderstood(Problem("impossible", message, whole_extent(request.frame), hint, fatal=True))


def _check_range(setting: NewSetting, request: Request) -> None:
    """Refuse a number outside its attribute's range, such as a brightness of 150%."""
    attribute, value = setting.attribute, setting.value
    if not isinstance(value, int | float) or attribute.least is None or attribute.most is None:
        return
    if not attribute.least <= value <= attribute.most:
        name = attribute.name.replace("_", " ")
        message = f"{name} runs from {attribute.least:g} to {attribute.most:g}, and cannot be {value:g}"
        raise NotUnderstood(Problem("impossible", message, whole_extent(request.frame), "Nothing was done.", True))


def _account_for_purposes(request: Request, acts: list[forms.Assignment]) -> None:
    """Mark a purpose as used if it only repeats the command, as "to clean" does in "start it to clean"."""
    for purpose in request.purposes:
        values = {
            value for effect in request.around.lexicon.effects(purpose.verb.lemma) for _, value in effect.settings
        }
        if not purpose.slots and all(assignment.value in values for assignment in acts):
            request.used.add(purpose.verb.span)


def compile_deed(frame: CaseFrame, referents: Mapping[Extent, Candidates], around: Surroundings) -> Command:
    """A command that sets no attribute: a move, or a verb that is for a handler or a simulation to carry out."""
    request = Request(frame, around)
    request.read_circumstances()
    theme, goal = (frame.slot(Flag.OBJECT) if request.spares else frame.role("theme")), frame.role("goal")
    members = joined_in(theme.filler) if theme and isinstance(theme.filler, Description) else []
    candidates = [
        referents[member.said.head.span] for member in members if member.said and member.said.head.span in referents
    ]
    narrowed: dict[Extent, Things] = {}
    problems: list[Problem] = []
    if request.exceptions and candidates:
        excepting = Targets(request, Ability(lambda thing, by_name: True, frozenset, bool, bool, frozenset))
        for referent in candidates:
            narrowed[referent.description.head.span] = excepting.without(referent.entities, request.exceptions)
        candidates = [referent.only(narrowed[referent.description.head.span]) for referent in candidates]
    if any(referent.description.quantifier == "no" for referent in candidates[:1]):
        request.is_negated, candidates = True, []
    problems += _in_doubt(candidates, around)
    landmarks = tuple(
        (slot.link.text, forms.Named(referents[span].all_entities))
        for slot in frame.slots
        if slot.flag is Flag.PREPOSITION and slot.link and (span := head_of(slot.filler).span) in referents
    )
    things, particle = (
        NOTHING.union(*(referent.entities for referent in candidates)),
        frame.particle.lemma if frame.particle else "",
    )
    act: forms.Act = forms.Deed(frame.verb.lemma, forms.Named(things), particle, landmarks)
    landmark = referents.get(head_of(goal.filler).span) if goal and "moves" in frame.traits else None
    if (
        goal
        and landmark
        and len(things) == 1
        and landmark.entities == things
        and not around.world.geometry.has_positions
    ):
        message = f'"{around.said(whole_extent(goal.filler))}" fits only the very thing that is to be moved'
        raise NotUnderstood(Problem("impossible", message, whole_extent(goal), "Nothing was done.", fatal=True))
    # A command that gives a position stays a deed, since a location could not record it.
    landmark = None if frame.role("position") else landmark
    # With no verb said, "the fan in the attic" is no order to put it there.
    landmark = landmark if frame.verb.text else None
    if (
        goal
        and landmark
        and theme
        and candidates
        and not problems
        and not any(member.is_alternative for member in members)
    ):
        relocation = _relocation(candidates, goal, landmark, around)
        if relocation:
            act, problems = relocation, _in_doubt([landmark], around)
            sources = [slot for slot in frame.slots if slot.role == "source" and not slot.negated]
            request.used.update(span for slot in (theme, goal, *sources) for span in _describing(slot))
            request.used.update([frame.verb.span, *([frame.particle.span] if frame.particle else [])])
    if isinstance(act, forms.Deed):
        # Whoever carries it out gets the whole frame.
        request.used.update(extents_in(frame))
    return _command(request, act, narrowed, *problems)


def _describing(slot: Slot) -> Iterator[Extent]:
    """The words of a phrase, less any such as "without breaking it", which say nothing of which thing is meant."""
    thing = slot.filler
    if isinstance(thing, CaseFrame) and slot.flag is not Flag.RELATIVE:
        return
    if not isinstance(thing, Description):
        yield from extents_in(slot)
        return
    yield from extents_in(slot._replace(filler=thing._replace(slots=())))
    for inner in thing.slots:
        yield from _describing(inner)


def _in_doubt(found: list[Candidates], around: Surroundings) -> list[Problem]:
    """Warnings that keep a command from being carried out, though its frame stands."""
    hint = "Nothing was done. Say which things are meant."
    problems = []
    for candidates in found:
        thing = candidates.description
        if not candidates.entities and any(other.entities for other in found):
            problems.append(
                Problem("not-understood", f'nothing known fits "{around.said(thing.span)}"', thing.span, hint)
            )
        for doubt in candidates.doubts if candidates.entities else ():
            if doubt.code == "approximate":
                like = Describer(around.resolver.heads).among_all(min(candidates.entities))
                message = f'"{around.said(thing.span)}" is only like {like}'
                problems.append(Problem("not-understood", message, doubt.span, hint))
            elif problem := overlooked([doubt], thing, candidates.entities, around):
                problems.append(problem._replace(fatal=False))
    return problems


def _relocation(
    found: list[Candidates], goal: Slot, landmark: Candidates, around: Surroundings
) -> forms.Relocation | None:
    """A move of some things to one place, or None if it is not certain which things or which place."""
    # What is on the top shelf of the fridge is in the fridge.
    relation = relation_of(goal) or "to"
    relation = "in" if relation in _DESTINATIONS and landmark.whole and landmark.whole.sort == "in" else relation
    is_one = len(landmark.entities) == 1 or (landmark.entities and landmark.description.quantifier == "a")
    is_joined = any(slot.flag is Flag.CONJUNCT for slot in landmark.description.slots)
    if (
        relation not in _DESTINATIONS
        or goal.negated
        or not is_one
        or is_joined
        or landmark.description.quantifier == "no"
    ):
        return None
    place, things = min(landmark.entities), NOTHING
    for candidates in found:
        thing = candidates.description
        wanted = thing.whole_number or (None if thing.is_several else 1)
        if len(candidates.entities) < (wanted or 1) or (thing.quantifier == "a" and (wanted is None or thing.bound)):
            return None
        if any(is_unrecorded(slot, around) for slot in thing.slots):
            return None
        if thing.quantifier == "a" or (not thing.quantifier and wanted == 1):
            there = around.resolver.locator.related("amid", candidates.entities, frozenset([place]))
            things |= frozenset(sorted(candidates.entities, key=lambda one: (one in there, one))[:wanted])
        else:
            things |= candidates.entities
    things -= {place} if any("anything" in candidates.description.head.traits for candidates in found) else NOTHING
    return forms.Relocation(forms.Named(things), relation, place) if things and place not in things else None
