"""A conversation as JSON: the world, its laws, its history and what is in focus. docs/dialogs.md gives the format."""

import json
import tempfile
from pathlib import Path
from typing import Any

from sed.base.files import path_of, read_text
from sed.base.notices import gathering
from sed.base.outputs import OutputFile
from sed.dialog.upgrading import upgraded_facts, with_old_laws
from sed.dialog.wording import mention_of
from sed.discourse.context import Context, Telling
from sed.discourse.rules import Derivations, Firing, Law
from sed.errors import SedError
from sed.logic.forms import Definition, Statement
from sed.logic.storing import restored, stored
from sed.pipeline.analysis import utterance_of
from sed.pipeline.language import Language, language_for
from sed.pipeline.stages import analyse
from sed.world.history import Event, History
from sed.world.terms import Literal, Triple
from sed.world.world import World

FORMAT = 2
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
    if data["format"] not in range(1, version + 1):
        message = f"this version reads formats up to {version}, not {data['format']}"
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
        **_what_was_told(context),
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


def _what_was_told(context: Context) -> dict[str, Any]:
    """A law is given by its place in "laws", which has the replaced ones too, since they may come back."""
    past = (law for telling in context.tellings for law in (*telling.laws_added, *telling.laws_removed))
    laws = {law: at for at, law in enumerate(dict.fromkeys([*context.laws, *past]))}
    derived = sorted(context.derived.firings.items(), key=lambda pair: str(pair[0]))
    return {
        "laws": [
            {"form": stored(law.form), "text": law.text, "meaning": law.meaning, "holds": at < len(context.laws)}
            for law, at in laws.items()
        ],
        "derived": [
            {"fact": fact, "law": laws[plan.law], "part": plan.law.plans.index(plan), "things": things}
            for fact, (plan, things) in derived
        ],
        "statements": [
            {
                "form": stored(telling.form),
                "text": telling.text,
                "add": telling.added,
                "remove": telling.removed,
                "add_laws": [laws[law] for law in telling.laws_added],
                "remove_laws": [laws[law] for law in telling.laws_removed],
                "past": telling.is_past,
            }
            for telling in context.tellings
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
    is_old = data["format"] == 1

    def facts(rows: list[Any]) -> list[Triple]:
        return upgraded_facts(read_triples(rows), language.lexicon) if is_old else read_triples(rows)

    worlds = [base.changed(facts(data["facts"]))]
    for step in data["steps_back"]:
        worlds.append(worlds[-1].changed(facts(step["add"]), facts(step["remove"])))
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
    if is_old:
        return with_old_laws(context, [law["text"] for law in data["laws"]], facts(data["derived"]), language)
    return _with_what_was_told(context, data, language)


def _with_what_was_told(context: Context, data: dict[str, Any], language: Language) -> Context:
    laws = [_law(each, context, language) for each in data["laws"]]
    firings = {
        read_triples([each["fact"]])[0]: Firing(laws[each["law"]].plans[each["part"]], tuple(each["things"]))
        for each in data["derived"]
    }
    tellings = (
        Telling(
            each["text"],
            restored(each["form"], Statement),
            tuple(read_triples(each["add"])),
            tuple(read_triples(each["remove"])),
            tuple(laws[at] for at in each["add_laws"]),
            tuple(laws[at] for at in each["remove_laws"]),
            each["past"],
        )
        for each in data["statements"]
    )
    holding = tuple(law for law, each in zip(laws, data["laws"], strict=True) if each["holds"])
    return context._replace(laws=holding, derived=Derivations().changed(firings), tellings=tuple(tellings))


def _law(data: dict[str, Any], context: Context, language: Language) -> Law:
    """What a law means is its form alone. The planner also reads a definition's words, for the parts to build with."""
    form, frame = restored(data["form"], Statement), None
    if isinstance(form, Definition):
        frames = (clause.frame for clause in analyse(utterance_of(language, data["text"]), context).clauses)
        frame = next((clause for clause in frames if clause.role("identity")), None)
    return Law(form, data["text"], frame, data["meaning"])
