"""Home Assistant imports this to detect speech. No sound is sent here, and the real one takes a minute to compile."""


class MicroVad:
    pass
