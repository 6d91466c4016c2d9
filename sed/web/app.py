"""The routes."""

import tempfile
from collections.abc import Callable, Collection
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Annotated, Any, Protocol

from fastapi import APIRouter, Body, FastAPI, Query, Request, Response
from fastapi.exceptions import RequestValidationError
from fastapi.staticfiles import StaticFiles
from starlette.exceptions import HTTPException

import sed
from sed.web import models
from sed.web.conversations import Conversations, Held
from sed.web.guard import FILE_ROUTE, Guard, as_json, refusal
from sed.web.uploads import uploaded

_STATUSES = {"unknown-conversation": 404, "too-long": 413, "endpoint-unreachable": 502, "endpoint-timeout": 504}
_STATUSES |= {"endpoint-refused": 502, "endpoint-partial": 502}
_STATUSES |= {"home-unreachable": 502, "home-token": 502, "home-starting": 503}
_MAX_LIT_EACH = 8
_MAX_ROWS = 500
_MAX_GROUNDS = 20
_MAX_FILES = 200


class LiveWorld(Protocol):
    """A world that another program keeps, such as a home."""

    def scenario(self) -> sed.Scenario: ...

    def conversation(self, policy: sed.Policy) -> sed.Conversation: ...


def _answered(result: sed.Interpretation, answers: list[int | str]) -> sed.Interpretation:
    for answer in answers:
        result = result.answer(answer)
    return result


def _view(held: Held) -> dict[str, Any]:
    return held.conversation.scenario.view(held.touched).to_dict()


def _shown(result: sed.Interpretation, held: Held) -> Response:
    report, omitted = result.report(), 0
    held.report = report
    if report:
        omitted = max(0, len(report.rows) - _MAX_ROWS)
        report = replace(report, rows=report.rows[:_MAX_ROWS], entities=report.entities[:_MAX_ROWS])
    touched = [*(report.entities if report else ()), *(effect.entity for effect in result.effects)][: 2 * _MAX_LIT_EACH]
    touched += [fact.subject for fact in result.told[: 2 * _MAX_LIT_EACH]]
    touched += [thing for referent in result.referents for thing in referent.entities[:_MAX_LIT_EACH]]
    held.touched = tuple(dict.fromkeys(touched)) or held.touched
    more = {
        "report": report and report.to_dict(),
        "rows_omitted": omitted,
        "grounds": [fact.to_dict() for fact in result.grounds(_MAX_GROUNDS)],
        "rivals": [rival.to_dict() for rival in result.rivals],
        "svg": result.to_svg(),
        "steps": [move.to_dict() for move in result.steps],
        "view": _view(held),
    }
    return as_json(result.to_dict() | more)


def _routes(served: sed.Scenario | LiveWorld | None, load: Callable[[str], sed.Scenario]) -> APIRouter:
    api = APIRouter(prefix="/api", responses={"4XX": {"model": models.ErrorBody}})
    conversations, built_in, descriptions = Conversations(), cache(load), sed.scenarios()
    fixed, live = (served, None) if isinstance(served, sed.Scenario) else (None, served)
    own_questions = cache(lambda: fixed.suggestions() if fixed else ())
    # How far each file that is being opened has got, by its ticket.
    openings: dict[str, dict[str, Any]] = {}

    def scenario_for(request: models.Opening) -> sed.Scenario:
        # Only ever a key of this table, so that no request can name a file or an address.
        if request.scenario is not None and request.scenario not in descriptions:
            raise sed.SedError("unknown-scenario", "there is no such scenario", hint=f"Use: {', '.join(descriptions)}.")
        scenario = built_in(request.scenario) if request.scenario else live.scenario() if live else fixed or sed.load()
        return scenario.with_facts(turtle=request.world) if request.world else scenario

    def opened(scenario: sed.Scenario, policy: sed.Policy, size: int, kept: LiveWorld | None = None) -> Response:
        about = {
            "description": scenario.description,
            "examples": scenario.examples or (own_questions() if scenario is fixed else scenario.suggestions()),
            "notices": [diagnostic.to_dict() for diagnostic in scenario.notices],
            "tables": [table.to_dict() for table in scenario.tables],
        }
        name = conversations.add(
            kept.conversation(policy) if kept else sed.Conversation(scenario, policy=policy), size, is_live=bool(kept)
        )
        return as_json({"id": name, **about, "view": scenario.view().to_dict()}, 201)

    @api.get("/scenarios", response_model=list[models.Listed])
    def list_scenarios() -> Response:
        """The built-in scenarios. First, with no name, comes the world that the server was given, if any."""
        own = [{"name": None, "description": fixed.description if fixed else "Your home."}] if served else []
        return as_json([*own, *({"name": name, "description": text} for name, text in descriptions.items())])

    @api.post("/interpret", response_model=models.Result)
    def interpret(request: models.InterpretRequest) -> Response:
        """One request, as for `enquire batch`, in a fresh discourse."""
        if (request.text is None) == (request.quadruple is None):
            raise sed.SedError("bad-request", 'a request needs either "text" or "quadruple"')
        scenario = scenario_for(request)
        if request.quadruple:
            result = scenario.attach(*request.quadruple, policy=request.policy)
        else:
            result = scenario.interpret(request.text or "", policy=request.policy)
        return as_json({"id": request.id} | _answered(result, request.answers).to_dict())

    @api.post("/conversations", response_model=models.Opened, status_code=201)
    def open_conversation(request: models.Opening) -> Response:
        """Start a conversation."""
        kept = None if request.scenario else live
        if kept and request.world:
            raise sed.SedError("bad-request", "facts cannot be added to a home")
        return opened(scenario_for(request), request.policy, len(request.world), kept)

    @api.post(FILE_ROUTE, response_model=models.Opened, status_code=201)
    def open_with_file(
        data: Annotated[bytes, Body(media_type="application/octet-stream")] = b"",
        name: Annotated[list[str] | None, Query(max_length=_MAX_FILES, description="Each file's name.")] = None,
        size: Annotated[list[int] | None, Query(description="Each file's bytes, if there are several.")] = None,
        ticket: Annotated[str, Query(max_length=100, description="Any word, to ask for progress by.")] = "",
    ) -> Response:
        """Start a conversation with the world in a file, or in several one after another, sent as the body."""

        def progress(stage: str, done: float) -> None:
            openings[ticket] = {"stage": stage, "done": done}

        try:
            scenario, unpacked = uploaded(data, name or (), size or (), progress)
            progress("trying some questions", 0)
            return opened(scenario, "full", unpacked)
        finally:
            openings.pop(ticket, None)

    @api.get("/progress/{ticket}", response_model=models.Progress)
    def opening_progress(ticket: str) -> Response:
        """How far the opening of a file has got. The stage is empty before it begins, and after it ends."""
        return as_json(openings.get(ticket, {"stage": "", "done": 0}))

    @api.get("/conversations/{name}/answer.csv", response_class=Response)
    def last_answer(name: str) -> Response:
        """The whole of the answer that `say` or `try` gave last, as CSV."""
        with conversations.using(name) as held:
            if not (held.report and held.report.known):
                raise sed.SedError("bad-request", "the last sentence had no answer", hint="Ask a question first.")
            saving = {"Content-Disposition": 'attachment; filename="answer.csv"'}
            return Response(held.report.to_csv().encode(errors="replace"), headers=saving, media_type="text/csv")

    @api.post("/conversations/{name}/say", response_model=models.Shown)
    def say(name: str, request: models.SayRequest) -> Response:
        """One utterance, as for `enquire chat`. After a question it may be the answer."""
        with conversations.using(name, turn_of=len(request.text)) as held:
            return _shown(held.conversation.say(request.text), held)

    @api.post("/conversations/{name}/try", response_model=models.Shown)
    def try_out(name: str, request: models.Trial) -> Response:
        """What a text would mean now. Nothing is done, and nothing is remembered."""
        with conversations.using(name) as held:
            if live and held.is_live:
                held.conversation.follow(live.scenario())
            return _shown(_answered(held.conversation.scenario.interpret(request.text), request.answers), held)

    @api.post("/conversations/{name}/facts", response_model=sed.View)
    def change_facts(name: str, request: models.ChangeRequest) -> Response:
        """Remove some facts and add others, as one step that can be undone."""
        with conversations.using(name, turn_of=len(request.add)) as held:
            held.conversation.change(add=request.add, remove=request.remove)
            return as_json(_view(held))

    @api.post("/conversations/{name}/undo", response_model=models.Undone)
    def undo(name: str) -> Response:
        """Take back the last change to the world."""
        with conversations.using(name) as held:
            return as_json({"undone": held.conversation.undo(), "view": _view(held)})

    @api.get("/conversations/{name}/export", response_model=models.Exported)
    def export(name: str, format: Annotated[str, Query(pattern="^[a-z0-9]{1,8}$")] = "ttl") -> Response:
        """The world as it now is, as for `enquire export`. The format is a suffix, such as "ttl" or "owl"."""
        with conversations.using(name) as held, tempfile.TemporaryDirectory() as folder:
            path = Path(folder, f"world.{format}")
            try:
                warnings = held.conversation.export(path)
            except sed.SedError as error:
                raise sed.SedError(error.code, error.message, place=path.name, hint=error.hint) from error
            return as_json(
                {
                    "text": path.read_text(encoding="utf-8"),
                    "warnings": [diagnostic.to_dict() for diagnostic in warnings],
                }
            )

    @api.delete("/conversations/{name}", status_code=204)
    def close_conversation(name: str) -> Response:
        """Forget a conversation."""
        conversations.remove(name)
        return Response(status_code=204)

    return api


def _refused(request: Request, error: Exception) -> Response:
    if isinstance(error, sed.SedError):
        return refusal(_STATUSES.get(error.code, 400), error.code, str(error), error.hint)
    if isinstance(error, RequestValidationError):
        first = error.errors()[0]
        return refusal(400, "bad-request", f"{'.'.join(map(str, first['loc']))}: {first['msg']}", "See /openapi.json.")
    if isinstance(error, HTTPException):
        return refusal(error.status_code, "bad-request", str(error.detail), "See /openapi.json.")
    if isinstance(error, MemoryError):
        return refusal(503, "out-of-memory", "the server has not enough memory for this", "Send less at once.")
    return refusal(500, "internal", type(error).__name__, "This is a bug in enquire.")


def create_app(
    served: sed.Scenario | LiveWorld | None, load: Callable[[str], sed.Scenario], hosts: Collection[str]
) -> Guard:
    """`load` gives a built-in scenario by name, and `hosts` are the names to answer to besides loopback's."""
    # FastAPI's own pages for the API would fetch their scripts from elsewhere.
    app = FastAPI(title="Semantic Enquiry Desk", version=sed.__version__, docs_url=None, redoc_url=None)
    app.include_router(_routes(served, load))
    app.mount("/", StaticFiles(directory=Path(__file__).with_name("page"), html=True))
    for kind in (sed.SedError, RequestValidationError, HTTPException, Exception):
        app.add_exception_handler(kind, _refused)
    return Guard(app, hosts)
