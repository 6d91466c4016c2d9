"""The English that replies and options are made of, and that answers are read with: lexicon/phrasebook.toml."""

import tomllib
from functools import cache
from typing import Any

from sed.base.cache import cached
from sed.base.files import DATA, read_text


@cache
def phrasebook() -> dict[str, Any]:
    source = DATA / "lexicon" / "phrasebook.toml"
    found: dict[str, Any] = cached("phrasebook", [source], lambda: tomllib.loads(read_text(source)))
    return found
