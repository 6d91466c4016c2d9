"""The Semantic Enquiry Desk: English and RDF in, a grounded meaning out.

The names in `__all__` are the public API. Every submodule is private, and may change in any release.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from sed.base.collector import without_collection

__version__ = "0.1.0"

# Importing makes many objects and no garbage. Looking for some would add a tenth to the time of a short process.
with without_collection():
    from sed.base.outputs import OutputFile
    from sed.conversation import Conversation, Turn
    from sed.dialog.script import Exchange, replay
    from sed.errors import AnswerError, SedError
    from sed.formats.revision import Revision
    from sed.interpretation import Interpretation
    from sed.results import (
        Accuracy,
        AmbiguityType,
        Attachment,
        ColumnSummary,
        Diagnostic,
        Effect,
        Fact,
        Finding,
        Frame,
        Guess,
        Inspection,
        Item,
        Learned,
        Meaning,
        Move,
        Quality,
        Question,
        Receipt,
        Referent,
        Report,
        Rival,
        Role,
        Settable,
        Solid,
        Span,
        Step,
        TableSummary,
        Thing,
        Token,
        Tuning,
        Usage,
        View,
        When,
    )
    from sed.scenario import Policy, Scenario, load, scenarios

# These are imported when they are first used, so that a process that only interprets starts sooner.
if TYPE_CHECKING:
    from sed.authoring.checker import Checker
    from sed.learning import learn
    from sed.tuning import tune
else:
    _LATER = {"Checker": "sed.authoring.checker", "learn": "sed.learning", "tune": "sed.tuning"}

    def __getattr__(name: str) -> object:
        if name not in _LATER:
            raise AttributeError(f"module 'sed' has no attribute {name!r}")
        return getattr(import_module(_LATER[name]), name)

    def __dir__() -> list[str]:
        return sorted([*globals(), *_LATER])


__all__ = [
    "Accuracy",
    "AmbiguityType",
    "AnswerError",
    "Attachment",
    "Checker",
    "ColumnSummary",
    "Conversation",
    "Diagnostic",
    "Effect",
    "Exchange",
    "Fact",
    "Finding",
    "Frame",
    "Guess",
    "Inspection",
    "Interpretation",
    "Item",
    "Learned",
    "Meaning",
    "Move",
    "OutputFile",
    "Policy",
    "Quality",
    "Question",
    "Receipt",
    "Referent",
    "Report",
    "Revision",
    "Rival",
    "Role",
    "Scenario",
    "SedError",
    "Settable",
    "Solid",
    "Span",
    "Step",
    "TableSummary",
    "Thing",
    "Token",
    "Tuning",
    "Turn",
    "Usage",
    "View",
    "When",
    "learn",
    "load",
    "replay",
    "scenarios",
    "tune",
]
