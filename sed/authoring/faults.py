"""The rules' codes, and what a rule reports."""

from typing import NamedTuple

from sed.authoring.doubts import Doubt
from sed.meaning.senses import Extent

# Each rule's severity in a strict check, and its purpose. A note does not fail the check.
RULES = {
    "no-parse": ("error", "A sentence must be one that the grammar can parse."),
    "ambiguous-attachment": ("error", "A phrase must have only one word that it can belong to."),
    "ambiguous-relative": ("error", "A relative clause must have only one noun that it can describe."),
    "ambiguous-scope": ("error", 'It must be plain how far a word reaches over "and" or "or".'),
    "ambiguous-word": ("error", "A word with several approved senses must be tagged with one."),
    "pronoun": ("error", "A thing must be named, since a pronoun may stand for another."),
    "conjoined-verbs": ("error", "Verbs must not share a subject or an object."),
    "unapproved-word": ("error", "A word must be used only as the glossary approves."),
    "unlicensed-modifier": ("error", "A phrase must be one that the domain model allows."),
    "stale-tag": ("error", "A tag must still fit its sentence."),
    "restricted-word": ("note", "A word is approved in only one of its senses."),
    "unknown-word": ("note", "A word is in neither the glossary, the domain model nor the dictionary."),
}
# Outside a controlled language, a sentence that has no parse is our failing and not its writer's.
LENIENT_RULES = RULES | {"no-parse": ("note", "A sentence could not be parsed, and so was not checked.")}

# Two words, one of which depends on the other.
Bond = frozenset[str]


class Rewrite(NamedTuple):
    """A sentence that may do instead, with what it must mean if it is to be offered."""

    text: str
    # The bonds that make it this reading, and those that would make it another.
    claims: tuple[Bond, ...] = ()
    denies: tuple[Bond, ...] = ()
    # The words of the original that it says in another way.
    replaces: Extent | None = None


class Fault(NamedTuple):
    code: str
    message: str
    span: Extent
    readings: tuple[str, ...] = ()
    # They have yet to be checked.
    drafts: tuple[Rewrite, ...] = ()
    # For each reading, the tag that would record it at the end of the span.
    tags: tuple[str, ...] = ()
    # What its probability is worked out from. With none it is certain, as the breach of a ban is.
    doubt: Doubt | None = None
