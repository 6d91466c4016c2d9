"""The costs that Python adds to a parse, with their reasons. Those of a phrase's readings are in `compiling/`.

A parse's cost is the sum of those of its words and rules, and the cheapest is taken. On that scale 5 is mildly
unusual, 12 is enough to lose to any plain reading, and 40 is a last resort.
"""

# Words, where they stand.

# A liberty of speech, such as leaving out an object: taken only if nothing else parses.
LOOSE = 40
# Each word of a known phrase that is read by itself: "living room" is one name before it is two words.
SPLIT_PHRASE = 12
# Taking for a noun a column's name that does not look like one, such as "founded" or "date from".
ODD_ATTRIBUTE_NAME = 8
# A comma that no rule expects is passed over.
STRAY_COMMA = 6
# A verb that only the world knows is a little less sure than a written one.
WORLDS_VERB = 4
# A word that is a common noun too is that before it is a name: with a capital, and when the world names a thing so.
CAPITALISED_NOUN_AS_NAME = 4
WORLDS_NOUN_AS_NAME = 3
WORLDS_VALUE_AS_NAME = 8
# A name is more often spoken of than spoken to.
NAME_AS_VOCATIVE = 4
# "The opened box": a participle is a verb before it is an adjective.
PARTICIPLE_AS_ADJECTIVE = 6
# "Walk two metres" says how far, not what is walked.
UNIT_AS_NOUN = 3
# "The lights switch": a noun before another is seldom plural.
PLURAL_AS_MODIFIER = 10
# A preposition that has an object waiting right after it is not left stranded.
STRANDED_BEFORE_OBJECT = 25
# "Open" is a command before it is the present tense, even once a plural subject has gone by.
PLAIN_PRESENT = 4
# "Put" is a command before it is the past tense.
UNMARKED_PAST = 3
# A word that is nothing but a function word is a verb only by a written entry, and "do" is an auxiliary first.
AUXILIARY_AS_VERB = 6

# Readings that only the tentative rules have.

# "Us" is a pronoun before it is a country.
FUNCTION_WORD_AS_NAME = 6
# A number with no unit may be part of a name: "bedroom 2".
NUMBER_AS_AMOUNT = 4
# A whole time, such as "at half past six", as one word. Its own words come first, if they parse.
TIME_AS_ADVERB = 4
# A verb used in a way that only its effect vouches for, as "mute" is with no object.
VERB_BY_EFFECT = 6
IDLE_PHRASE = 1
# A verb that the world has inside a name: "the grow lights".
LABEL_WORD_AS_MODIFIER = 2

# Parses.

# What an objection from the desk adds to the cost of a parse, by its code.
STRAIN = {"missing-case": 30, "unexpected-phrase": 20, "anomalous": 12}
# For a statement that could not be compiled, so that another parse of it is looked for.
NOT_KEPT = 30
# A deterministic parse that costs less than this, and half a point a word, is not compared with the forest's.
UNSUSPICIOUS = 12
# A tentative parse is not tried if it costs this much more than the cheapest.
FAR_FETCHED = 45
# A question whose form costs this much, beyond what each phrase's vague link may, is parsed again.
STRAINED_FORM = 5
VAGUE_LINK = 2
# A further site must fit the signatures better by more than this, for each nearer one that is passed over.
PASSING_OVER = 2
# For a question that has no form, and is left to reference.
WITHOUT_FORM = 12
# In a question, for a verb that the world has as a class: "what states border it". Twice this after the question word.
CLASS_AS_VERB = 15

# Leanings. They pick the best guess among readings that the cascade ranks alike, and each outweighs those below it.

# For each unit of the log-likelihood that ordinary text gives the site.
LEAN_TO_BACKGROUND = 10_000_000
# The last line of Table 1.
LEAN_TO_VERB = 10_000
# For a case of the verb, and again if it is expected, where ordinary text has been consulted.
LEAN_TO_CASE = 1000
# For each nearer site that is passed over.
LEAN_FROM_DISTANCE = 100
# For each phrase before the one that fills a case: of two that could, the earlier does.
LEAN_FROM_LATE_FILLER = 10
LEAN_FROM_UNLIKELY_CASE = 5
