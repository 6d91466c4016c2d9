"""Whether a text is open to the search, and as what. A plain reading needs none, and some texts must not have one.

The search never makes an action or an answer of a statement, of small talk, or of a refusal that had a reason.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from sed.assembling.vocabulary import listed
from sed.desk.cascade import DeskPolicy
from sed.discourse.context import Context
from sed.logic import forms
from sed.meaning.frames import CaseFrame, Flag, Mood
from sed.pipeline.analysis import Clause, Draft, Utterance
from sed.reference.physics import NO_PHYSICS
from sed.words.lexicon import Lexicon
from sed.world.devices import Devices
from sed.world.paths import step
from sed.world.sources.databases.mapped import mapped_tables
from sed.world.terms import POSITION, SPEAKER
from sed.world.world import World

MAX_WORDS = 60
_FINAL = frozenset({"too-long", "too-complex", "empty", "condition", "contradicted", "stale-tag"})
_QUOTATION = re.compile(r""""[^"]*"|“[^”]*”|(?<!\w)'[^']*'(?!\w)""")
_SENTENCE = re.compile(r"(?:[^.?!;]|\.(?!\s+[A-Za-z]|\s*$)|(?<=\b[A-Za-z])\.|(?<=\b[MDSmds][rst])\.)+[.?!;]*")
_WORD = re.compile(r"[^\W_]+|(?<=\w),")


def moods_to_search(utterance: Utterance, context: Context, parsed: Draft) -> list[Mood]:
    """A command first, if it could be either."""
    world, clauses = context.world, [clause for clause in parsed.clauses if not clause.partial]
    if utterance.policy is not DeskPolicy.FULL or utterance.is_our_own or utterance.background.is_generic:
        return []
    if context.physics is not NO_PHYSICS or not (world.is_local and world.facts.predicates):
        return []
    if parsed.chooser.pending and not parsed.failed and not (is_of_tables(world) and not parsed.changes):
        return []
    # Someone has answered a question about this parse, or tagged it, and so has agreed to it.
    if (parsed.chooser.has_answered and not parsed.chooser.has_answers_left) or utterance.given != utterance.text:
        return []
    # A program has offered to carry out this verb, from its frame.
    if not parsed.failed and any(_verb_of(clause.frame) in utterance.handled for clause in clauses):
        return []
    if _is_plain_command(parsed) or any(problem.code in _FINAL for problem in parsed.problems):
        return []
    if clauses and not parsed.failed and all(clause.frame.mood is Mood.SOCIAL for clause in clauses):
        return []
    sentences = [
        (_WORD.findall(text.lower()), "?" in text) for text in _SENTENCE.findall(_QUOTATION.sub("x", utterance.text))
    ]
    sentences = [(words, asks) for words, asks in sentences if words]
    words = [word for own, _ in sentences for word in own]
    # The search knows nothing of what was said before.
    if not 0 < len(words) <= MAX_WORDS or (context.focus and not listed("pronouns", "commands").isdisjoint(words)):
        return []
    lexicon = utterance.language.lexicon
    # A user's lexicon has said that this word stands for no property.
    if any(
        not line.target and line.words.split()[0] in (word, *lexicon.lemmas(word))
        for line in lexicon.property_lines
        for word in words
    ):
        return []
    may_command = len(sentences) == 1 and _may_command(*sentences[0], clauses, context) and Devices(world).exist
    may_ask = all(_asks(*sentence) for sentence in sentences) or (
        len(sentences) == 1 and is_of_tables(world) and _is_fragment(words, clauses, lexicon)
    )
    return [Mood.COMMAND] * may_command + [Mood.QUESTION] * (may_ask and _may_be_answered(words, parsed, context))


def _verb_of(frame: CaseFrame) -> str:
    return " ".join(word.lemma for word in (frame.verb, frame.particle) if word)


def _is_plain_command(parsed: Draft) -> bool:
    """A verb with its object, which gives one thing a value. Other single commands are checked against rivals."""
    acts = [clause for clause in parsed.clauses if clause.changes]
    if (
        not acts
        or parsed.failed
        or parsed.withheld
        or not all(other.changes or not other.is_to_be_done or other.is_implied for other in parsed.clauses)
    ):
        return False
    is_simple = len(parsed.clauses) == 1 and isinstance(acts[0].form, forms.Assignment)
    clause, is_one_value = (
        acts[0],
        len({change.thing for change in acts[0].changes}) == 1 and not acts[0].changes[-1].by,
    )
    is_led_by_verb = (
        bool(clause.frame.verb.text and clause.frame.slot(Flag.OBJECT)) and parsed.parser == "deterministic"
    )
    # A command with a particle or a second verb is not checked against rivals. "Light up the hall" and "stop playing"
    # say in so many words what is to be done.
    is_idiom = not clause.changes[-1].by and (
        clause.frame.particle or any(isinstance(slot.filler, CaseFrame) for slot in clause.frame.slots)
    )
    return not is_simple or (is_led_by_verb and is_one_value) or bool(is_idiom)


def _may_command(words: Sequence[str], has_question_mark: bool, clauses: Sequence[Clause], context: Context) -> bool:
    if any(clause.fate or clause.frame.negated for clause in clauses) or not listed("interrogatives").isdisjoint(words):
        return False
    # A text that has an answer is not searched as a command. "Red lights" may be a wish if there are none to list.
    if any(clause.solution and (clause.solution.found or clause.frame.mood is Mood.QUESTION) for clause in clauses):
        return False
    if words[-1] in listed("determiners", "commands"):
        return False
    if words[0] in listed("requests") and words[0] not in listed("light_verbs", "commands") | listed(
        "causing", "commands"
    ):
        return False
    if any(isinstance(clause.form, forms.Conditional | forms.Timed | forms.Relocation) for clause in clauses):
        return False
    pairs = pairwise(words)
    is_request = any(
        one in listed("requesting", "commands") and other in listed("addressed", "commands") for one, other in pairs
    )
    if not is_request and (
        has_question_mark or (words[0] in listed("auxiliaries") and words[0] not in listed("causing", "commands"))
    ):
        return False
    if is_request or not listed("wishes", "commands").isdisjoint(words):
        return True
    # A statement whose verb is a word of the world's may be a misparsed command. "Blue lights" parses as a statement of
    # what blue does, but its verb is a word of the world's.
    statements = (clause.frame.verb for clause in clauses if clause.frame.mood is Mood.STATEMENT)
    is_told = any(not context.world.has_word(verb.lemma) for verb in statements)
    return not is_told and listed("speakers", "commands").isdisjoint(words)


def _asks(words: Sequence[str], has_question_mark: bool) -> bool:
    if words[0] in listed("requests") or any(
        before in listed("before_requests") and word in listed("requests") for before, word in pairwise(words)
    ):
        return words[0] not in listed("auxiliaries") or words[0] in listed("requesting", "commands")
    if words[0] in listed("auxiliaries"):
        return has_question_mark and not listed("alternative").isdisjoint(words)
    return not listed("interrogatives").isdisjoint(words if has_question_mark else words[:3])


def _is_fragment(words: Sequence[str], clauses: Sequence[Clause], lexicon: Lexicon) -> bool:
    """Whether a text is a bare noun phrase, which asks for its things.

    For example: "The lamp with the highest price".
    """
    is_other = any(clause.frame.mood is not Mood.QUESTION and not clause.solution for clause in clauses)
    return not (is_other or words[0] in lexicon.effect_particles) and listed("auxiliaries").isdisjoint(words)


def _may_be_answered(words: Sequence[str], parsed: Draft, context: Context) -> bool:
    last = parsed.clauses[-1] if parsed.clauses else None
    if parsed.changes or any(clause.fate for clause in parsed.clauses):
        return False
    world = context.world
    # A text that opens like a request may be a question, however it was parsed. "List price of each" may parse as a
    # statement, but nothing that was kept, or that begins as one, is a question.
    is_opened = words[0] in listed("requests") | listed("interrogatives")
    if parsed.context.world is not world or (
        not is_opened and any(clause.frame.mood is Mood.STATEMENT and not clause.partial for clause in parsed.clauses)
    ):
        return False
    if last and last.solution and not parsed.failed:
        # An ontology says what its words mean, so the compiled answer stands. So does one that the search cannot make.
        is_of_data = last.solution.sort in ("things", "count", "values", "table") and not last.solution.is_about_kinds
        is_beyond = any(map(_is_beyond_the_search, forms.parts_in(last.solution.form)))
        return is_of_data and not is_beyond and is_of_tables(world)
    if is_of_tables(world):
        return True
    # Where there is someone to fetch things, "find the keys" is no question.
    is_deed = last is not None and not parsed.problems and isinstance(last.form, forms.Deed)
    return not _is_a_home(world) and (not (is_deed or is_lived_in(world)) or words[0] in listed("interrogatives"))


def _is_beyond_the_search(part: object) -> bool:
    is_by_row = isinstance(part, forms.Valued) and part.measure == forms.Along(step(POSITION))
    return is_by_row or isinstance(part, forms.Arithmetic | forms.Combined | forms.DatePart | forms.InUnit | forms.Only)


def _is_a_home(world: World) -> bool:
    """Its records mean more than they say, as that a thermostat's setting is not the temperature."""
    classes, devices = world.schema.classes, Devices(world)
    return 4 * sum(bool(devices.kinds_of_class(kind)) for kind in classes) > len(classes)


def is_lived_in(world: World) -> bool:
    """Whether it is the speaker's surroundings, and not only data. Much that is said there is about other things."""
    return world.geometry.has_positions or world.facts.mentions(SPEAKER)


def is_of_tables(world: World) -> bool:
    """Whether it was read from tables or a database, and so has only columns' headings to say what anything means."""
    return world.is_local and (bool(world.facts.table(POSITION)) or is_a_database(world))


def is_a_database(world: World) -> bool:
    if (known := world.memory.get("is a database")) is None:
        known = world.memory["is a database"] = bool(mapped_tables(world.facts))
    return bool(known)
