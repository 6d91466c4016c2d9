"""The Semantic Enquiry Desk: English and RDF in, a grounded meaning out.

The names in `__all__` are the public API. Every submodule is private, and may change in any release.
"""

from sed.conversation import Conversation, Turn
from sed.errors import AnswerError, SedError
from sed.interpretation import Interpretation
from sed.results import (
    Attachment,
    Diagnostic,
    Frame,
    Inspection,
    Meaning,
    Move,
    Quality,
    Question,
    Referent,
    Role,
    Span,
    Step,
    Thing,
)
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
    "Meaning",
    "Move",
    "Policy",
    "Quality",
    "Question",
    "Referent",
    "Role",
    "Scenario",
    "SedError",
    "Span",
    "Step",
    "Thing",
    "Turn",
    "load",
    "replay",
    "scenarios",
]
