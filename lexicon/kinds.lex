# Cues for questions about kinds.
format 1

# The determiners that make a noun stand for its whole kind, as "some" and "any" do not.
cue TYPICAL a, an, every, all, each, the
