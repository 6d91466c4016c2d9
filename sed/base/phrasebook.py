"""The English that replies and options are made of, and that answers are read with: lexicon/phrasebook.toml."""

import tomllib
from functools import cache
from typing import Any

from sed.base.cache import cached
from sed.base.files import DATA, read_text


@cache
def phrasebook(name: str = "phrasebook") -> dict[str, Any]:
    """That file, or another of its sort in the same folder."""
    source = DATA / "lexicon" / f"{name}.toml"
    found: dict[str, Any] = cached(name, [source], lambda: tomllib.loads(read_text(source)))
    return found
