"""Writing a file all at once or not at all, by way of a hidden draft beside it."""

import os
import re
import stat
import sys
from contextlib import suppress
from pathlib import Path
from typing import IO

_DRAFT = re.compile(r"\.(.+)\.[0-9a-f]{12}", re.DOTALL)
# With its mark, a draft's name must still be one that a file system takes.
_NAME_CHARACTERS = 60


def _lock(file: IO[bytes], *, wait: bool) -> None:
    """A lock ends with its process, which tells a live draft from one that a killed run left.

    Windows needs none: it does not let an open file be removed.
    """
    if sys.platform != "win32":
        import fcntl

        fcntl.flock(file, fcntl.LOCK_EX | (0 if wait else fcntl.LOCK_NB))


def clear_drafts(folder: Path, name: str | None = None) -> None:
    """Remove the abandoned drafts of the file `name`, or of any file."""
    with suppress(OSError):
        for entry in os.listdir(folder):
            if (draft := _DRAFT.fullmatch(entry)) and (name is None or draft[1] in (name, name[:_NAME_CHARACTERS])):
                with suppress(OSError):
                    if stat.S_ISREG((folder / entry).lstat().st_mode):
                        with (folder / entry).open("rb") as file:
                            _lock(file, wait=False)
                        (folder / entry).unlink()


def write_atomically(path: Path, data: bytes) -> None:
    """A link is followed, and a file that is there keeps its mode and owner."""
    old = path.stat() if path.exists() else None
    if old and not stat.S_ISREG(old.st_mode):
        # A device or a pipe is written to, and must not be replaced.
        path.write_bytes(data)
        return
    path = Path(os.path.realpath(path))
    if path.is_symlink():
        raise OSError("its links lead round in a circle")
    clear_drafts(path.parent, path.name)
    while not _replaced(path, data, old):
        pass


def _replaced(path: Path, data: bytes, old: os.stat_result | None) -> bool:
    """False if another writer cleared the draft in the instant before it was locked."""
    draft = path.with_name(f".{path.name[:_NAME_CHARACTERS]}.{os.urandom(6).hex()}")
    try:
        # What was private must not be readable even as a draft.
        with open(draft, "xb", opener=lambda name, flags: os.open(name, flags, 0o600 if old else 0o666)) as file:
            with suppress(OSError):
                _lock(file, wait=True)
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
            if sys.platform == "win32":
                file.close()
            try:
                if old:
                    _inherit(draft, old)
                draft.replace(path)
            except FileNotFoundError:
                return False
        return True
    finally:
        draft.unlink(missing_ok=True)


def _inherit(draft: Path, old: os.stat_result) -> None:
    if sys.platform != "win32":
        with suppress(PermissionError):
            os.chown(draft, old.st_uid, old.st_gid)
    draft.chmod(stat.S_IMODE(old.st_mode))
