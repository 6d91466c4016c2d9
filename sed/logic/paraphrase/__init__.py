"""A form in plain English, made from the form alone. Interpreting a paraphrase gives the same answer again.

`count(Singer[age > 30])` is "Count the singers whose age is more than 30." Start at `sentences.py`. `phrases.py` words
the parts of a form, and `vocabulary.py` the world's own terms. The English is in lexicon/paraphrase.toml.
"""

from sed.logic.paraphrase.sentences import Paraphraser, paraphrase

__all__ = ["Paraphraser", "paraphrase"]
