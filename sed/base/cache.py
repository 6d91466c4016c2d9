"""Compiled tables, kept between runs as JSON under the hash of their sources."""

import contextlib
import hashlib
import json
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from sed.base.drafts import clear_drafts, write_atomically
from sed.base.files import DATA, read_bytes


def _folder() -> Path:
    chosen = os.environ.get("SED_CACHE")
    if chosen:
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "semantic-enquiry-desk"


def cached(name: str, sources: Iterable[Path], build: Callable[[], Any]) -> Any:
    """Return what `build` makes. `sources` must list the compiler's own files as well as its input."""
    digest = hashlib.sha256()
    for source in sources:
        digest.update(hashlib.sha256(read_bytes(source)).digest())
    file_name = f"{name}-{digest.hexdigest()[:24]}.json"
    # A wheel carries the tables for its own sources.
    with contextlib.suppress(OSError, ValueError):
        return json.loads((DATA / "compiled" / file_name).read_bytes())
    # A cache that is missing, damaged or read-only costs time, and nothing else.
    with contextlib.suppress(OSError, ValueError, RuntimeError):
        return json.loads((_folder() / file_name).read_bytes())
    text = json.dumps(build(), separators=(",", ":"))
    with contextlib.suppress(OSError, RuntimeError):
        _folder().mkdir(parents=True, exist_ok=True)
        clear_drafts(_folder())
        write_atomically(_folder() / file_name, text.encode())
    return json.loads(text)
