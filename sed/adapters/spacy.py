"""The spaCy component "enquiry_desk". Installing the package registers it: see docs/text.md."""

from spacy.language import Language
from spacy.tokens import Doc, Span, Token

import sed

# A preposition's decision as JSON data, the head that the parser had given it if the desk moved it, and a noun's IRIs.
for _name, _default in (("attachment", None), ("parser_head", None), ("referents", ())):
    Token.set_extension(_name, default=_default, force=True)


class EnquiryDesk:
    """`scenario` may be replaced at any time, as the world changes."""

    def __init__(self, scenario: sed.Scenario) -> None:
        self.scenario = scenario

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
    return EnquiryDesk(
        sed.load(*worlds, scenario=scenario, turtle=turtle, words=words, model=model, confidence=confidence)
    )
