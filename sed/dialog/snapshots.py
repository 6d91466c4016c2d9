"""A whole scenario as plain data, for another process or a later run: a conversation's, with its model and scores."""

import json
import zlib
from typing import Any

from sed.desk.background import DEFAULT_CONFIDENCE
from sed.dialog.saving import DAMAGE, check_heading, context_from, data_of, language_from, read_triples, written_triples
from sed.discourse.context import Context
from sed.errors import SedError
from sed.pipeline.language import Language
from sed.world.history import History
from sed.world.sources.remote import RemoteWorld, connect
from sed.world.world import World

FORMAT = 2
_KIND = "semantic-enquiry-desk scenario"


def pack(language: Language, context: Context, about: dict[str, Any]) -> bytes:
    """`about` is whatever else should come back. A store's facts stay where they are, and its address is kept."""
    world, store = context.world, None
    if isinstance(world, RemoteWorld):
        added, removed = world.changes
        endpoint = world.connection.endpoint
        store = {"address": endpoint.address, "timeout": endpoint.timeout, "removed": written_triples(removed)}
        context = context._replace(world=World().changed(added), history=History())
    model, scores = language.lexicon.model, language.own_scores
    data = data_of(language, context) | {
        "kind": _KIND,
        "format": FORMAT,
        "store": store,
        "model": model.own_text,
        "confidence": None if language.confidence == DEFAULT_CONFIDENCE else language.confidence,
        "scores": scores and "\n".join(scores.lines()),
        "about": about,
    }
    return zlib.compress(json.dumps(data).encode(), 1)


def unpack(packed: bytes) -> tuple[Language, Context, dict[str, Any]]:
    """The context comes back with no physics: the caller gives it one."""
    try:
        data = json.loads(zlib.decompress(packed))
        check_heading(data, _KIND, FORMAT)
        world = World()
        if store := data["store"]:
            world = connect(store["address"], store["timeout"]).changed((), read_triples(store["removed"]))
        language = language_from(data)
        return language, context_from(data, language, world), dict(data["about"])
    except (*DAMAGE, zlib.error) as error:
        hint = "Give what Scenario.to_bytes returned."
        raise SedError("bad-scenario", f"this is not a stored scenario ({error})", hint=hint) from error
