"""Writing a file so that it is always either the old one or the complete new one."""

import errno
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import BinaryIO

from kahipy._errors import KahipyError
from kahipy._files.source import Path, display_name

STREAM_NAMES = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd")


class OutputError(KahipyError, OSError):
    """A file cannot be written."""

    def __str__(self) -> str:
        return f"{self.filename}: {self.strerror}."


def check_writable(path: Path) -> None:
    """Raise now what `atomic_write` would raise later. This changes nothing, and opens no pipe."""
    with _explained(path) as name:
        if (descriptor := _open_descriptor(name)) is not None:
            os.write(descriptor, b"")
        elif temporary := _create_replacement(name):
            temporary.close()
            os.unlink(temporary.name)


def is_stream(path: Path) -> bool:
    """Whether a second write would follow the first, as in a pipe, instead of replacing it."""
    name = os.fsdecode(path)
    return _open_descriptor(name) is not None or (os.path.exists(name) and not os.path.isfile(name))


@contextmanager
def atomic_write(path: Path) -> Iterator[BinaryIO]:
    """A stream whose content replaces the file when the block ends without an error.

    A symbolic link is followed, and an existing file keeps its permissions. What cannot be replaced is
    written in place: devices, pipes, standard output, and a file in a folder that takes no new ones.
    """
    with _explained(path) as name:
        if (descriptor := _open_descriptor(name)) is not None:
            for printed in filter(None, (sys.stdout, sys.stderr)):
                printed.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                yield stream
        elif temporary := _create_replacement(name):
            try:
                with temporary:
                    yield temporary
                    temporary.flush()
                    os.fsync(temporary.fileno())
                _replace(temporary.name, os.path.realpath(name))
            finally:
                with suppress(FileNotFoundError):
                    os.unlink(temporary.name)
        else:
            with open(name, "wb") as stream:
                yield stream


@contextmanager
def _explained(path: Path) -> Iterator[str]:
    display_name(path)
    name = os.fsdecode(path)
    try:
        yield name
    except OSError as error:
        reason = "its folder does not exist" if error.errno == errno.ENOENT and name else error.strerror
        raise OutputError(error.errno, f"cannot write the file: {reason or error}", name or "''") from error


def _open_descriptor(name: str) -> int | None:
    """The descriptor that a name stands for. Opening it anew would truncate a redirected log."""
    folder, file = os.path.split(name)
    return int(file) if folder in DESCRIPTOR_FOLDERS and file.isdecimal() else STREAM_NAMES.get(name)


def _create_replacement(name: str) -> BinaryIO | None:
    """A new file beside the target, or None if the target must be written in place."""
    try:
        existing = os.stat(name)
    except FileNotFoundError:
        if not os.path.basename(name):
            raise
        existing = None
    if existing is not None:
        if stat.S_ISDIR(existing.st_mode):
            raise OSError(errno.EISDIR, "it is a directory; name a file in it")
        if not os.access(name, os.W_OK):
            raise OSError(errno.EACCES, os.strerror(errno.EACCES))
        if not stat.S_ISREG(existing.st_mode):
            return None
    folder = os.path.dirname(os.path.realpath(name))
    try:
        temporary = open(os.path.join(folder, f".kahipy-{os.urandom(8).hex()}.tmp"), "xb")  # noqa: SIM115
    except PermissionError:
        if existing is None:
            raise
        return None
    if existing is not None:
        # Only root may give a file away, and some file systems have no permissions.
        with suppress(OSError):
            os.fchown(temporary.fileno(), existing.st_uid if os.geteuid() == 0 else -1, existing.st_gid)
        with suppress(OSError):
            os.fchmod(temporary.fileno(), stat.S_IMODE(existing.st_mode))
    return temporary


def _replace(temporary: str, target: str) -> None:
    try:
        os.replace(temporary, target)
    except OSError as error:
        # A file that is mounted into a container, or another user's in /tmp, can be written but not replaced.
        if error.errno not in (errno.EBUSY, errno.EPERM):
            raise
        import shutil

        shutil.copyfile(temporary, target)
