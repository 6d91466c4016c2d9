"""The spaCy component "enquiry_desk". Installing the package registers it: see docs/text.md."""

from collections.abc import Iterable
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc, Span, Token

import sed

# A preposition's decision as JSON data, the head that the parser had given it if the desk moved it, and a noun's IRIs.
for _name, _default in (("attachment", None), ("parser_head", None), ("referents", ())):
    Token.set_extension(_name, default=_default, force=True)
_FILE_NAME = "scenario.bin"


class EnquiryDesk:
    """`scenario` may be replaced at any time, as the world changes. It goes along when the pipeline is stored."""

    def __init__(self, scenario: sed.Scenario | sed.SedError) -> None:
        """An error is raised when the scenario is first needed, unless another has been given by then."""
        self._scenario = scenario

    @property
    def scenario(self) -> sed.Scenario:
        if isinstance(self._scenario, sed.SedError):
            raise self._scenario
        return self._scenario

    @scenario.setter
    def scenario(self, scenario: sed.Scenario) -> None:
        self._scenario = scenario

    def __reduce__(self) -> tuple[type["EnquiryDesk"], tuple[sed.Scenario]]:
        return EnquiryDesk, (self.scenario,)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self.scenario.to_bytes()

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> "EnquiryDesk":
        self.scenario = sed.Scenario.from_bytes(data)
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        Path(path).mkdir(parents=True, exist_ok=True)
        sed.OutputFile(Path(path, _FILE_NAME), None).write(self.to_bytes())

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> "EnquiryDesk":
        # An earlier version stored nothing but the config.
        file = Path(path, _FILE_NAME)
        return self.from_bytes(file.read_bytes()) if file.exists() else self

    def __call__(self, doc: Doc) -> Doc:
        if not (doc.has_annotation("DEP") and doc.has_annotation("POS")):
            hint = 'Add "enquiry_desk" after the tagger, the attribute ruler and the parser.'
            raise sed.SedError("bad-request", "this text has not been tagged and parsed", hint=hint)
        for sentence in list(doc.sents):
            self._revise(sentence)
        return doc

    def _revise(self, sentence: Span) -> None:
        def head_of(word: Token) -> int | None:
            at: int = word.head.i - sentence.start
            return at if word.head.i != word.i and 0 <= at < len(sentence) else None

        given = [sed.Token(w.text, w.pos_, w.tag_, head_of(w), w.dep_, bool(w.whitespace_)) for w in sentence]
        revision = self.scenario.revise(given)
        for at, (word, old, new) in enumerate(zip(sentence, given, revision.tokens, strict=True)):
            if new != old and new.head is not None:
                word._.parser_head = word.head.i
                word.head, word.dep_ = sentence[new.head], new.relation
            if at in revision.attachments:
                attachment = revision.attachments[at]
                word._.attachment = {
                    "site": attachment.site,
                    "role": attachment.role,
                    "rule": attachment.rule,
                    "evidence": list(attachment.evidence),
                }
            if at in revision.referents:
                word._.referents = revision.referents[at].entities


@Language.factory(
    "enquiry_desk",
    default_config={"worlds": [], "scenario": None, "turtle": "", "words": [], "model": None, "confidence": None},
    requires=["token.dep", "token.head", "token.pos"],
)
def enquiry_desk(
    nlp: Language,
    name: str,
    worlds: list[str],
    scenario: str | None,
    turtle: str,
    words: list[str],
    model: str | None,
    confidence: float | None,
) -> EnquiryDesk:
    try:
        return EnquiryDesk(
            sed.load(*worlds, scenario=scenario, turtle=turtle, words=words, model=model, confidence=confidence)
        )
    except sed.SedError as error:
        # `spacy.load` comes here before it reads the stored world, when the files in the config may be long gone.
        return EnquiryDesk(error)
