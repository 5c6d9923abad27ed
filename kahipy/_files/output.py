"""Writing a file so that it is always either the old one or the complete new one."""

import errno
import io
import os
import stat
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import partial
from typing import BinaryIO

from kahipy._errors import KahipyError
from kahipy._files.source import Path, display_name, printable

STREAM_NAMES = {"-": 1, "/dev/stdout": 1, "/dev/stderr": 2}
DESCRIPTOR_FOLDERS = ("/dev/fd", "/proc/self/fd")
MOST_LINKS = 40  # as in Linux
ACL = "system.posix_acl_access"
# Why a folder may take no new file while a file in it can be written, such as one mounted into a container.
CLOSED_FOLDER = (errno.EACCES, errno.EPERM, errno.EROFS)


class OutputError(KahipyError, OSError):
    """A file cannot be written."""

    def __str__(self) -> str:
        return f"{printable(str(self.filename))}: {self.strerror}."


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

    A symbolic link is followed, and an existing file keeps its permissions and ACL. What cannot be replaced
    is written in place: devices, pipes, standard output, a mounted file, and one in a closed folder.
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
        elif os.path.isfile(name):
            yield (content := io.BytesIO())
            _overwrite(name, content.getvalue())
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
    """The descriptor that a name or its link stands for. Opening it anew would truncate a redirected log."""
    for _ in range(MOST_LINKS):
        if name in STREAM_NAMES:
            return STREAM_NAMES[name]
        folder, file = os.path.split(name)
        if file.isdecimal() and os.path.realpath(folder) in map(os.path.realpath, DESCRIPTOR_FOLDERS):
            return int(file)
        if not os.path.islink(name):
            break
        name = os.path.join(folder or ".", os.readlink(name))
    return None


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
    path = os.path.join(os.path.dirname(os.path.realpath(name)), f".kahipy-{os.urandom(8).hex()}.tmp")
    # Nobody else may open the replacement of a private file before it has that file's permissions.
    opener = partial(os.open, mode=0o666 if existing is None else 0o600)
    try:
        temporary = open(path, "xb", opener=opener)  # noqa: SIM115
    except OSError as error:
        if existing is None or error.errno not in CLOSED_FOLDER:
            raise
        return None
    if existing is not None and not _copy_access(name, existing, temporary.fileno()):
        temporary.close()
        os.unlink(path)
        return None
    return temporary


def _copy_access(name: str, existing: os.stat_result, replacement: int) -> bool:
    """Give the replacement the file's owner, mode and attributes. False if an ACL would lose its meaning."""
    # Only root may give a file away, and some file systems have no permissions.
    with suppress(OSError):
        os.fchown(replacement, existing.st_uid if os.geteuid() == 0 else -1, existing.st_gid)
    attributes: list[str] = []
    if sys.platform == "linux":
        with suppress(OSError):
            attributes = os.listxattr(name)
            os.removexattr(replacement, ACL)  # the folder's default, which the file may not have
        for attribute in attributes:
            try:
                os.setxattr(replacement, attribute, os.getxattr(name, attribute))
            except OSError:
                if attribute == ACL:
                    return False
    with suppress(OSError):
        os.fchmod(replacement, stat.S_IMODE(existing.st_mode))
    new = os.fstat(replacement)
    return ACL not in attributes or (new.st_uid, new.st_gid) == (existing.st_uid, existing.st_gid)


def _replace(temporary: str, target: str) -> None:
    try:
        os.replace(temporary, target)
    except OSError as error:
        # A file that is mounted into a container, or another user's in /tmp, can be written but not replaced.
        if error.errno not in (errno.EBUSY, errno.EXDEV, errno.EPERM):
            raise
        with open(temporary, "rb") as file:
            _overwrite(target, file.read())


def _overwrite(name: str, content: bytes) -> None:
    """The part past the old end goes first, so that a full disk leaves the old content whole."""
    with open(os.open(name, os.O_WRONLY), "wb", buffering=0) as file:
        old_size = file.seek(0, os.SEEK_END)
        try:
            _write_all(file, content[old_size:])
        except BaseException:
            file.truncate(old_size)
            raise
        file.seek(0)
        _write_all(file, content[:old_size])
        file.truncate(len(content))


def _write_all(file: io.FileIO, content: bytes) -> None:
    rest = memoryview(content)
    while rest:
        rest = rest[file.write(rest) :]
