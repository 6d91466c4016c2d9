"""The exceptions that the package raises, all under one base."""


class SedError(Exception):
    """Bad input, with its place and a hint at the repair."""

    def __init__(self, code: str, message: str, *, place: str = "", hint: str = "") -> None:
        super().__init__(f"{place}: {message}" if place else message)
        self.code = code
        self.message = message
        self.place = place
        self.hint = hint


class AnswerError(SedError):
    """An answer that picks none of the options, or that has no question to answer."""
