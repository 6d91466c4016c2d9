"""What to tell the user of an exception that is not one of ours."""

import errno
import os

import sed


def explained(error: Exception) -> sed.SedError:
    """Its code is "internal" for a bug. Under SED_DEBUG, a bug is raised again."""
    if isinstance(error, MemoryError) or (isinstance(error, OSError) and error.errno == errno.ENOMEM):
        # The traceback holds whatever filled the memory.
        error.__traceback__ = error.__context__ = None
        hint = "Give it less at once, or keep a large world in a store and give its address."
        return sed.SedError("out-of-memory", "there is not enough memory for this", hint=hint)
    if os.environ.get("SED_DEBUG"):
        raise error
    return sed.SedError("internal", repr(error), hint="This is a bug. Set SED_DEBUG=1 to see the traceback.")
