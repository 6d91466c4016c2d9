"""A story is written text, with its capitals and commas, so the liberties of speech are not looked for in it."""

from collections.abc import Sequence
from itertools import pairwise

from sed.compiling.statements.knowledge import first_names, known
from sed.meaning import costs
from sed.meaning.frames import CaseFrame, Flag, Mood
from sed.meaning.lattice import Edge, Lattice
from sed.words.tokens import TextToken
from sed.world.world import World


def is_first_name(word: str, world: World) -> bool:
    """Whether a story may use a word as someone's name, though it is also a word: "Rob", "Gus"."""
    if not world.is_story:
        return False
    bearers = (term for term in world.names.called(word) if world.is_individual(term))
    return word in first_names() or any(world.label(bearer) == word.title() for bearer in bearers)


def runs_into_command(frames: Sequence[CaseFrame]) -> bool:
    """As "she took the key and put it away" does, if "put" is not taken for a past tense."""
    pairs = ((one, other) for one, other in pairwise(frames) if other.link and not other.slot(Flag.SUBJECT))
    return any(
        one.mood is Mood.STATEMENT and one.tense == "past" and other.mood is Mood.COMMAND for one, other in pairs
    )


def as_written(lattice: Lattice, tokens: Sequence[TextToken], world: World) -> Lattice:
    """Nobody is spoken to without a comma, "No, Tom" is not "no Tom", and a word with a capital is first a name."""
    commas = {at for at, token in enumerate(tokens) if token.text == ","}

    words = [(at, edge.word) for at, edges in enumerate(lattice) for edge in edges]
    pronouns = {at for at, word in words if "refers" in word.traits}
    past_verbs = {at for at, word in words if word.traits.get("inflection") == "past"}

    def has(at: int, terminal: str) -> bool:
        return any(edge.terminal == terminal for edges in lattice[at : at + 1] for edge in edges)

    # After a verb of giving, an ambiguous "her" is the recipient. "Gave her three stamps", where nobody else is given
    # them.
    giving = {at + 1 for at, word in words if word.verbs and word.lemma in known("verbs", "with_recipient")}
    goals = [at for at, word in words if word.lemma == known("words", "recipient")]
    recipients = {
        at
        for at in giving
        if has(at, "PRON") and tokens[at].text in known("words", "pronouns") and at > max(goals, default=0)
    }
    # After a number, "more" means further ones. For example: "Three more stamps".
    further = {
        at for at, token in enumerate(tokens) if at and token.text in known("adverbs", "more") and has(at - 1, "NUM")
    }
    counted = {at for at, word in words if at - 1 in further and "plural" in word.traits}
    # A word in a list of adjectives is an adjective. For example: "Young, white things", and "Round things are ...".
    listed = {at - 1 for at in commas if has(at + 1, "ADJ") and has(at + 2, "N")}
    opening = (
        {0}
        if has(1, "N") and any(edge.terminal.startswith("BE") for edges in lattice[2:3] for edge in edges)
        else set()
    )
    adjectives = {at for at in listed | opening if has(at, "ADJ") and not tokens[at].capitalised}
    adjectives -= {
        at
        for at in adjectives
        if has(at, "DET") or has(at, "WHDET") or any(edge.end > at + 1 and not edge.loose for edge in lattice[at])
    }

    def is_possible(edge: Edge) -> bool:
        if edge.terminal == "VOCATIVE":
            return "addressee" in edge.word.traits
        rivals = {other.terminal for other in lattice[edge.start] if other.end == edge.end}
        is_later_name = edge.start and tokens[edge.start].capitalised and tokens[edge.start - 1].has_capital
        if is_later_name and "NAME" in rivals and edge.terminal in ("ADJ", "ADV") and has(edge.start - 1, "NAME"):
            # A word with a capital, straight after a name, is part of it. For example: "Mrs Gray".
            return False
        if edge.terminal.startswith("V[") and edge.start in counted:
            return False
        if edge.start in recipients and edge.terminal != "PRON":
            return False
        if edge.start in adjectives:
            return edge.terminal == "ADJ"
        if "THEN" in rivals and any(word.traits.get("role") == "condition" for at, word in words if at < edge.start):
            return edge.terminal != "ADV"
        if edge.terminal == "NAME" and "N" in rivals:
            # A noun for some things is not made a name by its capital. "Wolves" is what some things are called, and yet
            # no name.
            labels = [world.label(term) for term in world.names.called(edge.word.text) if world.is_individual(term)]
            return not labels or tokens[edge.start].capitalised or any(label[0].isupper() for label in labels)
        if edge.terminal == "ALONE" and "CORRELATIVE" in rivals:
            return not any(other.terminal == "CONJ" for edges in lattice[edge.end :] for other in edges)
        return not (edge.terminal == "DET" and edge.end - 1 in commas)

    def weighed(edge: Edge) -> Edge:
        is_capital = tokens[edge.start].capitalised and edge.end == edge.start + 1
        is_verb = edge.terminal.startswith(("V[", "PARTICIPLE", "ADV"))
        # In "before it climbed the tree", a clause follows.
        opens_clause = edge.terminal == "P" and edge.word.text in known("prepositions", "ordering")
        opens_clause = opens_clause and edge.end + 1 in past_verbs and edge.end in pronouns
        is_unlikely = (is_capital and is_verb) or opens_clause
        return edge._replace(cost=edge.cost + costs.SPLIT_PHRASE) if is_unlikely else edge

    lattice = [[weighed(edge) for edge in edges if is_possible(edge)] for edges in lattice]
    return (
        _without_echo(lattice)
        if {token.text for token in tokens[-4:-2]} & set(known("words", "comparing"))
        else lattice
    )


def _without_echo(lattice: Lattice) -> Lattice:
    """The last word of "younger than she is" adds nothing, so the word before it takes it in."""
    end = len(lattice)
    if not any(edge.terminal.startswith(("BE", "DO")) for edge in lattice[-1]):
        return lattice
    return [[edge._replace(end=end) if edge.end == end - 1 else edge for edge in edges] for edges in lattice]
