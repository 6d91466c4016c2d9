"""The English that replies and options are made of, and that answers are read with: lexicon/phrasebook.toml."""

import tomllib
from functools import cache
from typing import Any

from sed.base.files import DATA, read_text


@cache
def phrasebook() -> dict[str, Any]:
    return tomllib.loads(read_text(DATA / "lexicon" / "phrasebook.toml"))
