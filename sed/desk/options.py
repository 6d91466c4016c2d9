"""One way to attach one phrase, with everything that is known for and against it."""

from collections.abc import Mapping
from typing import NamedTuple

from sed.base.tuples import often_replaced
from sed.desk.background import Opinion
from sed.meaning.enquiry import Phrase
from sed.meaning.senses import Case, Extent
from sed.reference.candidates import Value, Verdict
from sed.world.terms import Things


class Objection(NamedTuple):
    """Hard knowledge against an attachment. It is weighed, not fatal, so that the best of a bad lot can be reported."""

    weight: int
    code: str
    message: str
    span: Extent
    # It comes from the world, and so holds in any sort of text.
    is_firm: bool = False


class Exemplars(NamedTuple):
    """How many instances the world has of this attachment, of the very kinds and of similar ones."""

    same: int = 0
    similar: int = 0
    # One of them, as the pair of things that it joins.
    witness: tuple[str, ...] = ()


NO_EXEMPLARS = Exemplars()


class Fit(NamedTuple):
    """What the logical form says of an attachment."""

    # Whether the best reading with it fits the world's signatures as well as any. None if it was not tried.
    fits: bool | None
    # In a question, how many of the phrase's sites are nearer.
    distance: int | None = None
    # What the site then stands for, if it claims to pick things out.
    things: Things | None = None
    # The property that links the two, where no word names it.
    link: str = ""


# By the numbers of the phrase and of the site.
Fits = Mapping[tuple[int, int], Fit]


@often_replaced
class Option(NamedTuple):
    site: Phrase
    phrase: Phrase
    # The site as it would be with the phrase attached.
    result: Value
    case: Case | None = None
    objection: Objection | None = None
    verdict: Verdict = Verdict.UNKNOWN
    # The site is a definite noun phrase, so that the attachment presupposes a referent.
    definite: bool = False
    # The attachment leaves something that must refer with nothing to refer to.
    fails: bool = False
    exemplars: Exemplars = NO_EXEMPLARS
    # The verb's entry lets this case outrank reference, and no earlier phrase could have filled it.
    outranks: bool = False
    # It makes "next to the plant" the goal, though the clause also says "on the table".
    is_beside_support: bool = False
    # A time, an event, or "for me" and "with me": such phrases seldom describe a thing.
    circumstantial: bool = False
    # For a conjunct, how alike the two heads are, from 0 to 10.
    likeness: int = 0
    # 2 if the noun is part of what fills the verb's last expected case, 1 for an earlier expected case.
    open_case: int = 0
    # How many sites of the same sort are nearer to the phrase.
    distance: int = 0
    # 1 if the world's signatures fit it, and -1 if they fit another site better.
    fit: int = 0
    # What ordinary text says of the phrase's sites, if it was consulted.
    opinion: Opinion | None = None

    @property
    def to_verb(self) -> bool:
        return self.site.is_verb

    @property
    def is_toss_up(self) -> bool:
        """Whether the steps after the background exemplars would only be guessing."""
        return self.opinion is not None and self.opinion.prevails

    @property
    def refers(self) -> bool:
        return self.definite and self.verdict is Verdict.HOLDS


# From this field on, an option holds only what the cascade marks it by.
FIRST_MARK = Option._fields.index("verdict")


class Closing(NamedTuple):
    """What can be said of a verb only when all its phrases are in."""

    objections: tuple[Objection, ...] = ()
    ambiguous: int = 0
    already_so: bool = False
