"""The bodies of requests and responses, as OpenAPI describes them."""

from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field

import sed

Text = Annotated[str, Field(max_length=2000, description="What was typed or said.")]
Name = Annotated[str | None, Field(description="A built-in scenario's name. By default, the world that is served.")]
Turtle = Annotated[str, Field(description="Turtle text.")]
Value = str | float | bool | None
Answers = Annotated[list[int | Text], Field(max_length=50, description="Answers to the questions, in order.")]


class _Request(BaseModel):
    model_config = ConfigDict(extra="forbid", strict=True)


class Opening(_Request):
    scenario: Name = None
    world: Turtle = ""
    policy: sed.Policy = "full"


class InterpretRequest(Opening):
    id: str | int | None = None
    text: Text | None = None
    quadruple: Annotated[list[Text], Field(min_length=4, max_length=4)] | None = None
    answers: Answers = []


class SayRequest(_Request):
    text: Text


class Trial(SayRequest):
    answers: Answers = []


class ChangeRequest(_Request):
    add: Turtle = ""
    remove: Turtle = ""


class Result(BaseModel):
    """As `enquire batch` gives it."""

    status: Literal["ok", "tied", "failed"]
    attachments: list[sed.Attachment]
    decisions: list[sed.Attachment]
    referents: list[sed.Referent]
    meaning: list[sed.Frame]
    effects: list[sed.Effect] = Field(description="What the commands set, if every word is accounted for.")
    found: bool | list[Value] | list[list[Value]] | None = Field(
        description="The last question's answer: a truth; IRIs, strings or numbers; or rows. Null if it is not known."
    )
    told: list[sed.Fact] = Field(description="The facts that the statements added, with what followed by the rules.")
    withdrawn: list[sed.Fact] = Field(description="The facts that they took away.")
    forms: list[str] = Field(description="The logical form of each command, question and statement.")
    paraphrase: str = Field(description="What was understood, in plain English.")
    question: sed.Question | None
    guess: sed.Guess | None = Field(description="When tied, what the first option would give.")
    diagnostics: list[sed.Diagnostic]
    parser: str
    moves: list[sed.Move] | None = None
    text: str | None = None
    quadruple: list[str] | None = None
    readings: int | None = None


class Shown(Result):
    reply: str | None = None
    declined: bool | None = Field(None, description="Whether it was understood, and yet nothing was done.")
    report: sed.Report | None = Field(description="The answer in words, and as a table of at most 500 rows.")
    rows_omitted: int = Field(description="How many more rows the answer has.")
    grounds: list[sed.Fact] = Field(description="The first of the facts behind the answer.")
    rivals: list[sed.Rival] = Field(description="The readings that the ranker weighed, the likeliest first.")
    svg: str = Field(description="The arcs from each phrase to its head.")
    steps: list[sed.Move] = Field(description="In a blocks scenario, each move of the hand, in order.")
    view: sed.View


class Opened(BaseModel):
    id: str
    description: str
    examples: list[str]
    notices: list[sed.Diagnostic]
    tables: list[sed.TableSummary]
    view: sed.View


class Progress(BaseModel):
    stage: str
    done: float = Field(description="How much of the stage is done, from 0 to 1.")


class Undone(BaseModel):
    undone: bool
    view: sed.View


class Exported(BaseModel):
    text: str
    warnings: list[sed.Diagnostic] = Field(description="What OWL and SHACL cannot state.")


class Listed(BaseModel):
    name: str | None
    description: str


class ErrorDetail(BaseModel):
    code: str
    message: str
    hint: str


class ErrorBody(BaseModel):
    error: ErrorDetail
