"""Settling a tie: by the answers that were given as options, and then by asking at a terminal."""

import sys
from collections.abc import Iterable

import click

import sed
from sed.cli import display


def settled(result: sed.Interpretation, answers: Iterable[str], *, may_prompt: bool = False) -> sed.Interpretation:
    for answer in answers:
        result = result.answer(answer)
    while result.question and may_prompt and sys.stdin and sys.stdin.isatty() and sys.stdout.isatty():
        display.show_question(result.question)
        answer = click.prompt("Number or words (nothing, to leave it open)", default="", show_default=False)
        if not answer.strip():
            break
        try:
            result = result.answer(answer)
        except sed.AnswerError as error:
            display.show_error(error)
    return result
