"""The Semantic Enquiry Desk: English and RDF in, a grounded meaning out.

The names in `__all__` are the public API. Every submodule is private, and may change in any release.
"""

from sed.conversation import Conversation, Turn
from sed.errors import AnswerError, SedError
from sed.interpretation import Interpretation
from sed.learning import learn
from sed.results import (
    Attachment,
    Diagnostic,
    Frame,
    Inspection,
    Learned,
    Meaning,
    Move,
    Quality,
    Question,
    Referent,
    Role,
    Span,
    Step,
    Thing,
    Token,
)
from sed.revision import Revision
from sed.scenario import Policy, Scenario, load, scenarios
from sed.script import Exchange, replay

__all__ = [
    "AnswerError",
    "Attachment",
    "Conversation",
    "Diagnostic",
    "Exchange",
    "Frame",
    "Inspection",
    "Interpretation",
    "Learned",
    "Meaning",
    "Move",
    "Policy",
    "Quality",
    "Question",
    "Referent",
    "Revision",
    "Role",
    "Scenario",
    "SedError",
    "Span",
    "Step",
    "Thing",
    "Token",
    "Turn",
    "learn",
    "load",
    "replay",
    "scenarios",
]
