"""What each noun phrase of a clause is for. "A dog" is a new dog, any dog or no dog, by where it stands."""

from enum import Enum, auto

from sed.compiling.accounting import Surroundings
from sed.compiling.phrases.predicates import is_be, is_dummy, is_having
from sed.compiling.statements.knowledge import change_of, known
from sed.compiling.statements.nominals import APPOSITION
from sed.compiling.statements.recasting import CONTENTS, is_event, verb_name
from sed.meaning.frames import CaseFrame, Description, Flag, Mood, Slot, Sort
from sed.meaning.senses import Extent


class Use(Enum):
    # It only describes, as in a question or after "not".
    DESCRIBING = auto()
    # It brings in a thing: "Ann has a dog".
    PARTICULAR = auto()
    # It is whatever fits, in a rule: "every dog", "if someone has a dog".
    VARIABLE = auto()
    # It stands for its kind: "Ann likes dogs".
    KIND = auto()
    # It says what the subject is: "Rex is Ann's dog".
    PREDICATE = auto()


def is_bare(thing: Description) -> bool:
    return thing.sort is Sort.NOUN and not (thing.quantifier or thing.possessor or thing.number)


def conjuncts_of(thing: Description) -> list[Slot]:
    return [slot for slot in thing.slots if slot.flag is Flag.CONJUNCT and isinstance(slot.filler, Description)]


class Uses:
    def __init__(self, around: Surroundings) -> None:
        self._around = around
        self._uses: dict[Extent, Use] = {}
        # For each phrase, by its head: the verb whose argument it is, if it is one; and its slot's flag.
        self.clauses: dict[Extent, Extent] = {}
        self.flags: dict[Extent, Flag] = {}
        self.possessors: set[Extent] = set()
        self.places: set[Extent] = set()
        # Whether a rule was told with no "every", "no" or "if", and so expects exceptions.
        self.is_generic = False

    def __getitem__(self, thing: Description) -> Use:
        return self._uses.get(thing.head.span, Use.DESCRIBING)

    def assign(self, thing: Description, use: Use) -> None:
        self._uses[thing.head.span] = use

    @property
    def has_variables(self) -> bool:
        return Use.VARIABLE in self._uses.values()

    def take_statement(self, frame: CaseFrame, *, is_conclusion: bool = False) -> None:
        """A statement's own clause. Any phrase of it that is about whatever fits makes a rule of it."""
        general = [slot.filler for slot in frame.slots if self._is_general(slot, frame, is_conclusion)]
        use = Use.DESCRIBING if general or is_conclusion else Use.PARTICULAR
        self.take_clause(frame, use, is_asserted=True)
        for thing in general:
            assert isinstance(thing, Description)
            self.is_generic |= thing.quantifier not in ("every", "no") and not is_conclusion
            self._take_variable(thing)

    def _is_general(self, slot: Slot, frame: CaseFrame, is_conclusion: bool) -> bool:
        thing = slot.filler
        if not isinstance(thing, Description) or thing.sort is Sort.NAME or any(map(is_dummy, frame.slots)):
            return False
        is_subject, is_present = slot.flag is Flag.SUBJECT, frame.tense != "past" and not frame.aspect
        if thing.quantifier == "every":
            # A past event with a general subject is applied once, and is no rule. "Everyone left" moves those who are
            # there, and not whoever comes later.
            moves = is_event(frame) and not is_present and not any(other.flag is Flag.RELATIVE for other in thing.slots)
            return not (
                moves
                and change_of(verb_name(frame), self._around.lexicon, has_theme=bool(frame.slot(Flag.OBJECT)))
                in ("go", "leave")
            )
        is_any = self._around.lexicon.cue((thing.determiner or thing.head).text, "WHICHEVER") is not None
        is_any = is_any or (thing.determiner is None and thing.head.text in known("words", "anyone"))
        if not is_subject:
            is_restricted = bool(thing.slots) and (
                (is_bare(thing) and thing.plural and frame.verb.lemma in known("verbs", "owning_kinds")) or is_any
            )
            return is_restricted and slot.flag is Flag.OBJECT
        if thing.quantifier == "no":
            return not conjuncts_of(thing) or (thing.determiner is not None and thing.determiner.text == "no")
        if thing.sort is Sort.PRONOUN:
            focus = self._around.resolver.heads.focus[:1]
            return (
                thing.plural
                and is_present
                and not is_conclusion
                and any(not mention.entities and mention.description.is_several for mention in focus)
            )
        if is_any or (is_bare(thing) and thing.plural and is_present):
            return True
        is_typical = (
            thing.determiner is not None and thing.determiner.text in known("words", "typical") and not thing.number
        )
        if is_conclusion:
            return is_typical or (thing.quantifier == "a" and thing.determiner is None and not thing.number)
        is_person = any("person" in sense.kinds for sense in thing.head.nouns[:1])
        if is_person and not thing.slots and any(getattr(other.filler, "numeral", None) for other in frame.slots):
            # An indefinite person with a count is one person, and makes no rule. "A farmer has six cows" is about one
            # farmer, though "a spider has eight legs" is about any spider.
            return False
        is_stative = (
            verb_name(frame).startswith("can ")
            or is_having(frame)
            or any(other.flag is Flag.RELATIVE for other in thing.slots)
        )
        is_stative = is_stative or (
            is_be(frame) and all(other.flag is not Flag.PREPOSITION or other.governor for other in frame.slots)
        )
        return (
            (is_typical and is_present and is_stative and not thing.slots)
            or (is_typical and is_present and any(other.flag is Flag.RELATIVE for other in thing.slots))
            or (
                thing.quantifier == "a"
                and thing.determiner is None
                and not thing.number
                and is_present
                and any(other.flag is Flag.RELATIVE for other in thing.slots)
            )
        )

    def _take_variable(self, thing: Description) -> None:
        self._take_phrase(thing, Use.VARIABLE)
        self.assign(thing, Use.VARIABLE)
        for slot in thing.slots:
            inner = slot.filler
            if (
                thing.sort is Sort.ELLIPSIS
                and slot.relation == "of"
                and isinstance(inner, Description)
                and inner.sort is Sort.NOUN
            ):
                # A phrase under a general quantifier is a test and not a reference. "None of the jurors" is about
                # whoever is a juror.
                self.assign(inner, Use.PREDICATE)
            elif slot in conjuncts_of(thing):
                assert isinstance(inner, Description)
                self.assign(inner, Use.DESCRIBING)

    def take_clause(self, frame: CaseFrame, use: Use, *, is_asserted: bool = False) -> None:
        """`use` is that of its indefinite phrases."""
        is_existential = any(map(is_dummy, frame.slots))
        is_denied = frame.negated or any(getattr(slot.filler, "quantifier", "") == "no" for slot in frame.slots)
        is_unreal = is_event(frame) and not verb_name(frame).startswith(frame.verb.lemma)
        for slot in frame.slots:
            filler = slot.filler
            own = (
                use
                if (slot.flag is Flag.SUBJECT or not (is_denied or is_unreal)) and not slot.negated
                else Use.DESCRIBING
            )
            if isinstance(filler, CaseFrame):
                if slot.flag not in CONTENTS:
                    self.take_clause(filler, use, is_asserted=is_asserted)
            elif isinstance(filler, Description):
                self._take_phrase(filler, Use.DESCRIBING if slot.relation == "without" else own)
                for thing in (filler, *(other.filler for other in conjuncts_of(filler))):
                    assert isinstance(thing, Description)
                    self._take_argument(thing, slot, frame, is_existential, is_asserted and not is_denied)

    def _take_argument(
        self, thing: Description, slot: Slot, frame: CaseFrame, is_existential: bool, is_affirmed: bool
    ) -> None:
        span = thing.head.span
        self.clauses[span], self.flags[span] = frame.verb.span, slot.flag
        goes = is_event(frame) and change_of(
            verb_name(frame), self._around.lexicon, has_theme=bool(frame.slot(Flag.OBJECT))
        ) in ("go", "leave")
        if slot.relation in ("in", "into", "at", "on", "onto") or (
            slot.flag is not Flag.SUBJECT
            and slot.relation in ("to", "from", "")
            and (goes or (slot.relation == "from" and is_be(frame)))
        ):
            self.places.add(span)
        if is_be(frame) and slot.flag is Flag.OBJECT and not is_existential:
            if thing.sort is not Sort.NAME and thing.sort is not Sort.PRONOUN:
                self.assign(thing, Use.PREDICATE)
        elif (
            is_bare(thing)
            and (is_affirmed or slot.governor or slot.flag is Flag.SUBJECT)
            and self[thing] is not Use.VARIABLE
        ) or (is_bare(thing) and slot.governor):
            is_habit = (is_event(frame) and frame.tense != "past" and not frame.aspect) or bool(slot.governor)
            is_stuff = not thing.plural and not (
                is_having(frame) or is_existential or (slot.flag is Flag.OBJECT and not is_habit)
            )
            is_stuff = is_stuff and (frame.mood is Mood.STATEMENT or slot.flag is Flag.SUBJECT or bool(slot.governor))
            if is_stuff or (is_habit and is_affirmed and slot.flag is not Flag.SUBJECT):
                self.assign(thing, Use.KIND)

    def _take_phrase(self, thing: Description, use: Use) -> None:
        is_open = thing.quantifier in ("a", "") and not thing.bound.startswith(("at", "more", "fewer"))
        is_counted = use is Use.VARIABLE and (thing.number is not None or thing.plural)
        self.assign(thing, use if is_open and not is_counted else Use.DESCRIBING)
        if thing.possessor:
            self.possessors.add(thing.possessor.head.span)
            self._take_phrase(thing.possessor, use)
        is_described = thing.definite and thing.sort is not Sort.NAME and use is Use.PARTICULAR
        inner = Use.DESCRIBING if is_described or (thing.quantifier == "no" and use is Use.PARTICULAR) else use
        for slot in thing.slots:
            filler = slot.filler
            if isinstance(filler, CaseFrame):
                self.take_clause(filler, inner, is_asserted=inner is Use.PARTICULAR)
            elif isinstance(filler, Description):
                is_denied = slot.negated or slot.relation == "without" or slot.flag is Flag.EXCEPTION
                self._take_phrase(filler, use if slot.flag is Flag.CONJUNCT else Use.DESCRIBING if is_denied else inner)
                if slot.flag is APPOSITION:
                    self.assign(filler, Use.PREDICATE)
                elif slot.relation in ("in", "at", "on"):
                    self.places.add(filler.head.span)
