"""Atomic writes."""

import errno
import os
import stat
from pathlib import Path

from .errors import InputError, quoted


def write_atomically(path: str | os.PathLike[str], content: str | bytes) -> None:
    """Leave either the old file or the whole new one, whenever the process is interrupted. The mode is kept."""
    target = Path(os.path.realpath(path))
    if target.exists() and not target.is_file():
        raise InputError(f"cannot write {quoted(str(path))}: it is not a regular file; name a file")
    draft = target.with_name(f".wsbdf-{os.urandom(8).hex()}.tmp")
    try:
        try:
            with draft.open("xb") as stream:
                if target.exists():
                    draft.chmod(stat.S_IMODE(target.stat().st_mode))
                stream.write(content.encode() if isinstance(content, str) else content)
                stream.flush()
                os.fsync(stream.fileno())
            os.replace(draft, target)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        is_full = error.errno in (errno.ENOSPC, errno.EDQUOT)
        fix = (
            "free some space, or name a file on another disk"
            if is_full
            else "name a file in an existing, writable folder"
        )
        raise InputError(f"cannot write {quoted(str(path))}: {error.strerror}; {fix}") from None
