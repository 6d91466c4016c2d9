"""A definition's way through: "A major city is a city with ..." is compiled as the question "which cities ...?" is."""

from sed.compiling.accounting import NotUnderstood, Surroundings, extents_in
from sed.compiling.statements.definitions import noun_defined
from sed.logic import forms
from sed.meaning.clause_rules import listed
from sed.meaning.enquiry import Enquiry
from sed.meaning.frames import CaseFrame, Description, Flag, Mood
from sed.pipeline.analysis import Grounded, Utterance
from sed.pipeline.asking import answer
from sed.pipeline.commands import ordinary_clause
from sed.pipeline.placing import placings
from sed.syntax.enquiries import Conventions, enquiry_about


def definition(utterance: Utterance, enquiry: Enquiry, around: Surroundings) -> Grounded | None:
    """None if the clause defines nothing, or nothing that needs more than reference."""
    frame, heads = enquiry.frame, around.resolver.heads
    meaning = _meaning_in(frame)
    if meaning is None or heads.physics.governs(frame) or around.world.is_story:
        return None
    grounded = ordinary_clause(utterance, enquiry, around._replace(chooser=around.chooser.copy()))
    if not (noun := noun_defined(grounded.clause.frame, heads)):
        return None
    asked = listed(meaning)
    try:
        answered = answer(list(placings(enquiry_about(asked, Conventions(around.lexicon)).phrases)), around)
    except NotUnderstood as error:
        if all(problem.span and problem.span.start < meaning.span.start for problem in grounded.problems):
            return None
        return grounded._replace(problems=(error.problem._replace(fatal=True),))
    form = answered.solution.form
    if not isinstance(form, forms.ThingsForm):
        return None
    own = (span for span in extents_in(frame) if span.start < meaning.span.start)
    clause = grounded.clause._replace(
        form=forms.Definition(noun, form), referents=grounded.clause.referents | answered.referents
    )
    return grounded._replace(clause=clause, mentions=[], problems=(), used=answered.reading.account.used.union(own))


def _meaning_in(frame: CaseFrame) -> Description | None:
    """What follows the "is" of "an X is a Y that ..."."""
    if frame.mood is not Mood.STATEMENT or len(frame.slots) < 2 or frame.modal or frame.negated:
        return None
    subject, other, *rest = frame.slots
    is_copula = any("copula" in sense.traits for sense in frame.verb.verbs)
    if not (is_copula and subject.flag is Flag.SUBJECT and other.flag is Flag.OBJECT):
        return None
    if (
        not isinstance(subject.filler, Description)
        or subject.filler.definite
        or not isinstance(other.filler, Description)
    ):
        return None
    return other.filler._replace(slots=(*other.filler.slots, *rest))
