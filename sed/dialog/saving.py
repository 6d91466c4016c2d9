"""A conversation as JSON: the world, its laws, its history and what is in focus. docs/dialogs.md gives the format."""

import json
import tempfile
from pathlib import Path
from typing import Any

from sed.base.files import path_of, read_text
from sed.base.notices import gathering
from sed.base.outputs import OutputFile
from sed.dialog.wording import mention_of
from sed.discourse.context import Context, Law
from sed.errors import SedError
from sed.pipeline.analysis import utterance_of
from sed.pipeline.language import Language, language_for
from sed.pipeline.stages import analyse
from sed.world.history import Event, History
from sed.world.terms import Literal, Triple
from sed.world.world import World

FORMAT = 1
_KIND = "semantic-enquiry-desk conversation"
# What reading data of the wrong shape raises.
DAMAGE = (KeyError, TypeError, ValueError, IndexError, AttributeError, RecursionError)


def written_triples(triples: Any) -> list[Any]:
    return sorted(triples, key=str)


def read_triples(rows: list[Any]) -> list[Triple]:
    triples = [(s, p, o if isinstance(o, str) else Literal(*o)) for s, p, o in rows]
    if not all(isinstance(part, str) for s, p, o in triples for part in (s, p, *([o] if isinstance(o, str) else o))):
        raise TypeError("a term is not text")
    return triples


def check_heading(data: dict[str, Any], kind: str, version: int, place: str = "") -> None:
    if data["kind"] != kind:
        raise ValueError("it is of another kind")
    if data["format"] != version:
        message = f"this version reads format {version}, not {data['format']}"
        raise SedError("unknown-format", message, place=place, hint="Upgrade semantic-enquiry-desk.")


def save(path: Path, language: Language, context: Context) -> None:
    if not context.world.is_local:
        message = "a conversation is saved with its world, and an endpoint's stays where it is"
        raise SedError("bad-request", message, place=str(path), hint="Export the store to a file, and talk to that.")
    OutputFile(path, "conversation").write(json.dumps(data_of(language, context)) + "\n")


def data_of(language: Language, context: Context) -> dict[str, Any]:
    history = context.history
    later, steps_back = set(context.world.stated), []
    facts = written_triples(later)
    for world in reversed(history.moments):
        earlier = set(world.stated)
        steps_back.append({"add": written_triples(earlier - later), "remove": written_triples(later - earlier)})
        later = earlier
    return {
        "kind": _KIND,
        "format": FORMAT,
        "words": language.words,
        "facts": facts,
        "derived": written_triples(context.derived),
        "laws": [{"text": law.text, "clause": law.clause, "noun": law.noun} for law in context.laws],
        "events": [event._asdict() for event in history.events],
        "steps_back": steps_back,
        "topic": history.topic,
        "then": history.then,
        "focus": [
            {
                "noun": m.description.head.lemma,
                "plural": m.description.is_several,
                "things": sorted(m.entities),
                "kinds": sorted(m.kinds),
                "opened": m.opened,
            }
            for m in context.focus
        ],
    }


def load(path: Path) -> tuple[Language, Context]:
    """The context comes back with no physics: the caller gives it one."""
    hint = "Give a file that /save or Conversation.save wrote."
    try:
        data = json.loads(read_text(path_of(path)))
        check_heading(data, _KIND, FORMAT, str(path))
        language = language_from(data)
        return language, context_from(data, language, World())
    except DAMAGE as error:
        raise SedError(
            "bad-conversation", f"this is not a saved conversation ({error})", place=str(path), hint=hint
        ) from error


def language_from(data: dict[str, Any]) -> Language:
    """Only a snapshot has a model, a confidence or scores."""
    # Any warnings about these words were given when they were first read.
    with tempfile.TemporaryDirectory() as folder, gathering():

        def file(name: str, text: str) -> Path:
            Path(folder, name).write_text(text, encoding="utf-8")
            return Path(folder, name)

        words = [file(f"saved-{number}.lex", text) for number, text in enumerate(data["words"])]
        model, scores = (file(name, data[name]) if data.get(name) else None for name in ("model", "scores"))
        return language_for(words, model, data.get("confidence"), scores)


def context_from(data: dict[str, Any], language: Language, base: World) -> Context:
    """The facts are added to those of `base`."""
    worlds = [base.changed(read_triples(data["facts"]))]
    for step in data["steps_back"]:
        worlds.append(worlds[-1].changed(read_triples(step["add"]), read_triples(step["remove"])))
    events = tuple(
        Event(
            tuple(e["acts"]),
            {role: tuple(things) for role, things in e["roles"].items()},
            e["relation"],
            e["parent"],
            int(e["start"]),
            int(e["end"]),
        )
        for e in data["events"]
    )
    if any(event.parent is not None and not 0 <= event.parent < at for at, event in enumerate(events)):
        raise ValueError("an event is in aid of no earlier one")
    topic = tuple(range(len(events))[at] for at in data["topic"])
    focus = tuple(
        mention_of(m["noun"], m["plural"], frozenset(m["things"]), frozenset(m["kinds"]))._replace(
            opened=m.get("opened") is True
        )
        for m in data["focus"]
    )
    context = Context(worlds[0], focus, history=History(events, tuple(reversed(worlds[1:])), topic, data["then"]))
    clauses = (analyse(utterance_of(language, e["text"]), context).clauses[e["clause"]] for e in data["laws"])
    laws = (Law(clause.frame, **law, form=clause.form) for clause, law in zip(clauses, data["laws"], strict=True))
    return context._replace(laws=tuple(laws), derived=frozenset(read_triples(data["derived"])))
