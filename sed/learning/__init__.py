"""Learning the background model, verbs' expectations and the tagger from marked text, and the ranker from cases.

In: treebanks, quadruples, answers and cases. Out: a model file. Start at `training.py`.
`choices.py` is the learner, which any ranker may use.
"""

import os
from collections.abc import Callable, Iterable
from pathlib import Path

from sed.results import Learned
from sed.scenario import Scenario, load


def learn(
    *sources: str | os.PathLike[str],
    output: str | os.PathLike[str],
    scenario: Scenario | None = None,
    afresh: bool = False,
    credit: str = "",
    heads_only: Iterable[str | os.PathLike[str]] = (),
    progress: Callable[[str, float], None] | None = None,
) -> Learned:
    r"""Write a model to `output`, from `sources`: CoNLL-U, marked quadruples, requests with answers, or cases.

    It adds to the model of `scenario`, by default the shipped one, unless `afresh`. `credit` goes in its heading.
    The files in `heads_only` teach where phrases attach, and nothing of tags or of what verbs expect.
    `progress` is told each stage, and the share of it that is done.

    >>> _ = Path("marked.txt").write_text("eat fish with fork verb\neat fish with bones noun\n")
    >>> sed.learn("marked.txt", output="own.model", afresh=True).attachments
    2
    """
    from sed.learning.training import train

    report = progress or (lambda stage, done: None)
    further = [heads_only] if isinstance(heads_only, str | os.PathLike) else heads_only
    return train(sources, further, Path(output), scenario or load(), afresh=afresh, credit=credit, progress=report)
