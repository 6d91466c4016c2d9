"""Answering in a home, where "no" must not be said merely because a sensor is silent or there is none.

"Are any windows open?" is evaluated as it stands, and again as if each window that is unavailable were open. If the two
answers differ, the answer is not known. A thing that cannot be locked at all has no say in "are all the doors locked?".
"""

from collections.abc import Callable, Collection, Iterator
from functools import cached_property
from typing import Any

from sed.base.phrasebook import phrasebook
from sed.logic import forms
from sed.logic.evaluation import Evaluator, NoFact
from sed.logic.solving import Solution, solve
from sed.words.lexicon import Lexicon
from sed.world.devices import GROUP, REPORTED, Attribute, Devices, catalogue
from sed.world.household.detectors import Detector, class_of, detectors, occurrence_at
from sed.world.household.knowledge import entries_of, known
from sed.world.household.people import places_called, residents
from sed.world.household.records import TRUE, Records, reported
from sed.world.household.view import Household
from sed.world.paths import predicates_in, step
from sed.world.terms import Things
from sed.world.world import World

NOTHING_FOUND = (False, (), (0,))


def solve_with_care(form: forms.Form, evaluator: Evaluator, world: World, lexicon: Lexicon) -> Solution:
    """As `solve`. Where the answer is in doubt it has none, and its `doubt` says why."""
    if not (world.is_local and Devices(world).exist):
        return solve(form, evaluator, world, lexicon)
    home = _Home(world, evaluator)
    form = _rewritten(form, home.as_meant)
    solution = solve(form, evaluator, world, lexicon)
    if solution.truth:
        solution = solution._replace(witnesses=frozenset(map(home.detector_behind, solution.witnesses)))
    if solution.sort != "truth" and solution.found not in NOTHING_FOUND:
        return solution
    unknown = Solution(form, "truth" if solution.sort == "truth" else "values")
    if home.is_beside_the_point:
        return unknown._replace(doubt=home.doubt)

    def found_with(change: Callable[[Any], Any]) -> Any:
        other = _rewritten(form, change)
        return solution.found if other == form else solve(other, evaluator, world, lexicon).found

    if found_with(home.as_may_be) != solution.found:
        return unknown._replace(doubt=home.doubt)
    # If the answer is the same with every detector alerted as with none, then it is about no place that has one.
    if home.is_about_detection(form):
        alerted, clear = (found_with(each) for each in (home.all_alerted, home.none_alerted))
        # In a world that has been told things, a question about no things at all has no answer.
        if alerted == (solution.found if clear is None else clear):
            return unknown._replace(doubt=phrasebook()["doubts"]["unsensed"])
    return solution


def is_phenomenon(noun: str, world: World) -> bool:
    """Whether a noun is for something such as smoke, of which a home knows only through its detectors."""
    return any(noun in entry.texts("name") for entry in entries_of("Phenomenon")) and Devices(world).exist


def detected_near(noun: str, landmarks: Collection[str], world: World) -> forms.Some | None:
    """For "a leak under the sink", where there is no sink: whether a detector so named is alerted."""
    if not isinstance(world, Household) or not landmarks:
        return None
    records = Records(world.recorded)
    own = (detector.thing for detector in detectors(records) if noun in detector.phenomenon.texts("name"))
    named = frozenset(each for each in own if set().union(*records.names(each)).issuperset(landmarks))
    alerted = forms.Linked(step(reported(f"is {known('detection', 'whenAlerted')[0]}")), forms.Named(frozenset([TRUE])))
    return forms.Some(forms.Filter(forms.Named(named), alerted)) if named else None


def _rewritten(form: Any, change: Callable[[Any], Any]) -> Any:
    return change(forms.with_parts(form, lambda part: _rewritten(part, change)))


def _among(things: Things) -> forms.Among:
    return forms.Among(forms.Named(things))


class _Home:
    """Each of its changes takes a node of a form, and gives the node that is to stand in its place."""

    def __init__(self, world: World, evaluator: Evaluator) -> None:
        self._world, self._evaluator = world, evaluator
        self._devices = Devices(world)
        self._records = Records(world.recorded if isinstance(world, Household) else world)
        # Whether something was asked of things of which none says whether it is so.
        self.is_beside_the_point = False
        self._unheard: set[str] = set()
        self._asks_of_people = False

    @property
    def doubt(self) -> str:
        names, book = sorted(self._world.label(e) for e in self._unheard if self._is_silent(e)), phrasebook()["doubts"]
        return str(book["silent"].format(things=" or ".join(names[:3])) if names else book["unsensed"])

    def detector_behind(self, thing: str) -> str:
        """The detector that reports an occurrence, which is the more useful thing to name.

        "Yes, Sink Leak Sensor" tells more than "yes, the leak".
        """
        is_occurrence = any(self._is_phenomenon(forms.Kind((kind,)), or_people=True) for kind in self._types(thing))
        return (
            next((detector.thing for detector in self._detectors if occurrence_at(detector) == thing), thing)
            if is_occurrence
            else thing
        )

    def as_meant(self, node: Any) -> Any:
        match node:
            case forms.Every(things, test) if self._is_of_state(test):
                every = self._things(things)
                if mute := frozenset(each for each in every if self._has_no_say(each, test)):
                    self._unheard |= mute
                    self.is_beside_the_point |= mute == every
                    return node if mute == every else forms.Every(forms.filtered(things, forms.Not(_among(mute))), test)
            case forms.Filter(forms.Kind(()), test) if pair := self._pair_of(test):
                # A bare question word leaves out groups and sensors. "What is on?" is not about groups, nor about the
                # sensors that happen to be.
                passing = self._things(node)
                if others := frozenset(each for each in passing if self._is_not_meant(each, pair)):
                    return forms.filtered(node, forms.Not(_among(others)))
            case forms.Not(forms.Among(forms.Named(terms))):
                members = (
                    member for term in terms if isinstance(term, str) for member in self._devices.members_of(term)
                )
                return forms.Not(forms.Among(forms.Named(terms.union(members))))
            case forms.Some(forms.Filter(forms.Kind(classes) as people, test)) if self._are_people(classes):
                signs = tuple(sorted({class_of(detector.phenomenon) for detector in self._showing_people(test)}))
                if signs:
                    return forms.Some(forms.Filter(forms.Either((people, forms.Kind(signs))), test))
        return node

    def as_may_be(self, node: Any) -> Any:
        """With whatever says nothing taken to pass each test."""
        if isinstance(node, forms.Kind):
            silent = frozenset(detector.thing for detector in self._detectors_of(node) if detector.is_alerted is None)
            self._unheard |= silent
            return forms.Either((node, forms.Named(silent))) if silent else node
        possible = frozenset(self._may_pass(node)) if isinstance(node, forms.Linked) else None
        self._unheard |= possible or set()
        return forms.AnyOf((node, _among(possible))) if possible else node

    def is_about_detection(self, form: forms.Form) -> bool:
        return any(isinstance(each, forms.Kind) and self._is_phenomenon(each) for each in forms.parts_in(form))

    def all_alerted(self, node: Any) -> Any:
        is_changed = isinstance(node, forms.Kind) and self._is_phenomenon(node)
        return forms.Named(frozenset(detector.thing for detector in self._detectors_of(node))) if is_changed else node

    def none_alerted(self, node: Any) -> Any:
        return forms.Named(frozenset()) if isinstance(node, forms.Kind) and self._is_phenomenon(node) else node

    def _things(self, form: forms.ThingsForm) -> Things:
        try:
            return frozenset(thing for thing in self._evaluator.things(form) if isinstance(thing, str))
        except NoFact:
            return frozenset()

    # States.

    def _pair_of(self, test: forms.Condition) -> Attribute | None:
        """The pair of states of which a test asks for one."""
        if isinstance(test, forms.Not | forms.AnyOf):
            return self._pair_of(test.test if isinstance(test, forms.Not) else test.tests[0])
        if not (isinstance(test, forms.Linked) and isinstance(test.to, forms.Named) and test.path.shape == "step"):
            return None
        asked = test.path.predicate, test.to.terms
        return next(
            (pair for state, pair in catalogue().pairs.items() if asked in self._devices.recorded_as(state)), None
        )

    def _is_of_state(self, test: forms.Condition) -> bool:
        return bool(self._pair_of(test)) or _is_reported(test)

    def _is_silent(self, thing: str) -> bool:
        return self._records.is_silent(thing)

    def _may_be_in(self, thing: str, pair: Attribute) -> bool:
        """Whether a thing has a pair of states. A door's contact has only the first of the door's pairs."""
        kinds, is_sensor = self._devices.kinds_of(thing), self._devices.is_read_only(thing)
        return any(pair.name in (kind.attributes[:1] if is_sensor else kind.attributes) for kind in kinds)

    def _is_unheard(self, thing: str, pair: Attribute) -> bool:
        reading = self._devices.reading(thing, pair)
        # A lock is of the kind "door" only if it has a contact, so with no word of whether it is open, that is silent.
        is_silent = self._is_silent(thing) or (thing in self._locks and pair.name == "openness")
        return is_silent and self._may_be_in(thing, pair) and (reading is None or reading.value is None)

    def _has_no_say(self, thing: str, test: forms.Condition) -> bool:
        """Whether a thing is passed over in a question about all: it has no such state, or is a lamp with no power."""
        if (pair := self._pair_of(test)) is None:
            assert isinstance(test, forms.Linked)
            return not self._world.facts.objects(thing, test.path.predicate) and not self._is_silent(thing)
        if self._is_unheard(thing, pair) or self._is_silent(thing):
            return not (pair.guards and self._may_be_in(thing, pair))
        recorded = (each for state in pair.states for each in self._devices.recorded_as(state))
        if any(not terms.isdisjoint(self._world.facts.objects(thing, prop)) for prop, terms in recorded):
            return False
        kinds = self._devices.kinds_of(thing)
        is_treated = any(state in kind.treats for kind in kinds for state in pair.states)
        is_other_sort = not kinds and isinstance(self._world, Household)
        return is_other_sort or (bool(kinds) and not is_treated and not self._may_be_in(thing, pair))

    def _is_not_meant(self, thing: str, pair: Attribute) -> bool:
        return GROUP in self._world.schema.types(thing) or (self._devices.is_read_only(thing) and not pair.guards)

    def _may_pass(self, test: forms.Linked) -> Iterator[str]:
        if pair := self._pair_of(test):
            things = {*self._silent, *self._locks} if pair.guards else ()
            yield from (thing for thing in things if self._is_unheard(thing, pair))
        elif _is_reported(test):
            # Only a thing of a class that has such an adjective may have it.
            classes = {kind for thing in self._world.facts.table(test.path.predicate) for kind in self._types(thing)}
            yield from (
                detector.thing for detector in self._detectors if detector.is_alerted is None and _is_of(test, detector)
            )
            yield from (each for each in self._silent if classes.issuperset(self._types(each)))
        elif self._residents and (rooms := self._rooms_in(test)) is not None:
            yield from (person for person, state in self._residents.items() if state in known("silence"))
            if not rooms <= self._surely_sensed:
                yield from (person for person in self._residents if self._is_somewhere_at_home(person))

    def _types(self, thing: str) -> list[str]:
        return list(self._world.schema.types(thing))

    @cached_property
    def _silent(self) -> list[str]:
        return [each for each in self._records.in_states(known("silence")) if self._world.is_thing(each)]

    @cached_property
    def _locks(self) -> set[str]:
        return set(self._records.of_kind("Lock"))

    # Detectors and people.

    @cached_property
    def _detectors(self) -> list[Detector]:
        return list(detectors(self._records))

    def _is_phenomenon(self, kind: forms.Kind, *, or_people: bool = False) -> bool:
        """Where motion is only taken as a sign of people, it is the people that there may be doubt about."""
        is_sign = self._asks_of_people and not or_people
        return not is_sign and bool(kind.classes) and set(map(class_of, entries_of("Phenomenon"))) >= set(kind.classes)

    def _detectors_of(self, kind: forms.Kind) -> list[Detector]:
        return (
            [detector for detector in self._detectors if class_of(detector.phenomenon) in kind.classes]
            if self._is_phenomenon(kind)
            else []
        )

    @cached_property
    def _residents(self) -> dict[str, str]:
        return residents(self._records)

    def _are_people(self, classes: tuple[str, ...]) -> bool:
        return bool(self._residents) and all(set(self._types(resident)) & set(classes) for resident in self._residents)

    def _rooms_in(self, test: forms.Condition) -> Things | None:
        """The places inside the home that a test asks whether a thing is in. None if it is no test of place."""
        if not (isinstance(test, forms.Linked) and test.to):
            return None
        if self._world.relations.placing.isdisjoint(link.predicate for link in predicates_in(test.path)):
            return None
        zones = {place for state in self._residents.values() for place in places_called(state, self._records)}
        places = self._things(test.to) - zones - set(places_called(known("whereabouts", "home")[0], self._records))
        return frozenset(place for place in places if self._records.world.is_thing(place))

    def _showing_people(self, test: forms.Condition) -> list[Detector]:
        rooms = self._rooms_in(test) or frozenset()
        signs = (detector for detector in self._detectors if detector.phenomenon.texts("showsPeople"))
        found = [detector for detector in signs if rooms & self._records.surroundings(detector.thing)]
        self._asks_of_people |= bool(found)
        return found

    @property
    def _surely_sensed(self) -> set[str]:
        """The rooms that a sensor shows to be empty. One that sees no motion does not, since a person may sit still."""
        sure = (
            detector
            for detector in self._detectors
            if detector.is_alerted is False and detector.phenomenon.texts("showsAbsence")
        )
        return {place for detector in sure for place in self._records.holders(detector.thing)}

    def _is_somewhere_at_home(self, person: str) -> bool:
        (home,) = known("whereabouts", "home")
        holders = self._records.holders(person)
        return self._residents[person] == home and holders <= set(places_called(home, self._records))


def _is_of(test: forms.Linked, detector: Detector) -> bool:
    """Whether a test is of an adjective that such a detector has when it says anything."""
    states = ("whenAlerted", "whenClear")
    adjectives = (each for state in states for each in (*known("detection", state), *detector.phenomenon.texts(state)))
    return any(test.path.predicate == reported(f"is {adjective}") for adjective in adjectives)


def _is_reported(test: forms.Condition) -> bool:
    return isinstance(test, forms.Linked) and test.path.shape == "step" and test.path.predicate.startswith(REPORTED)
