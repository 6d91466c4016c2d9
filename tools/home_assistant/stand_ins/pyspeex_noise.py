"""Home Assistant imports this to take noise out of sound. No sound is sent here, and the real one needs compiling."""


class AudioProcessor:
    pass
