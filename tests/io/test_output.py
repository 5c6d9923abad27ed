import errno
import os
import resource
import stat
import struct
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

import kahipy
from kahipy._files.output import ACL, atomic_write, check_writable, is_stream
from tests.io.support import save
from tests.programs import TIMEOUT, run

unless_root = pytest.mark.skipif(os.geteuid() == 0, reason="root may write anywhere")


def write(path):
    check_writable(path)
    with atomic_write(path) as stream:
        stream.write(b"new")


def test_a_failure_leaves_the_old_file_and_nothing_else():
    save("old", "out")
    with (
        pytest.raises(kahipy.KahipyError, match="out: cannot write the file: full"),
        atomic_write("out") as stream,
    ):
        stream.write(b"half")
        stream.flush()
        assert Path("out").read_text() == "old"
        raise OSError(errno.ENOSPC, "full")
    assert os.listdir() == ["out"] and Path("out").read_text() == "old"


def test_checking_creates_nothing():
    check_writable("out")
    assert os.listdir() == []


def test_permissions_are_those_of_an_ordinary_write():
    os.chmod(save("old", "private"), 0o640)
    write("private")
    write("n" * 255)
    assert stat.S_IMODE(os.stat("private").st_mode) == 0o640
    assert os.stat("n" * 255).st_mode == os.stat(save("", "ordinary")).st_mode


def set_acl(path, attribute):
    """user::rw-, user:1234:rw-, group::---, mask::rw-, other::---, as Linux stores it."""
    entries = [(1, 6, -1), (2, 6, 1234), (4, 0, -1), (16, 6, -1), (32, 0, -1)]
    acl = struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)
    try:
        os.setxattr(path, attribute, acl)
    except (AttributeError, OSError):
        pytest.skip("no POSIX ACLs here")
    return acl


def test_an_acl_is_kept():
    acl = set_acl(save("old", "out"), ACL)
    write("out")
    assert (os.getxattr("out", ACL), Path("out").read_text()) == (acl, "new")


def test_only_a_new_file_gets_the_default_acl_of_its_folder():
    save("old", "out")
    set_acl(".", "system.posix_acl_default")
    write("out")
    write("other")
    assert ACL in os.listxattr("other") and ACL not in os.listxattr("out")


@pytest.mark.parametrize("exists", [True, False])
def test_a_link_is_followed(exists):
    os.mkdir("folder")
    if exists:
        save("old", "folder/target")
    os.symlink("folder/target", "link")
    write("link")
    assert os.path.islink("link") and Path("folder/target").read_text() == "new"


def test_a_pipe_is_not_opened_early_nor_replaced():
    os.mkfifo("pipe")
    check_writable("pipe")
    with ThreadPoolExecutor() as pool:
        received = pool.submit(Path("pipe").read_bytes)
        write("pipe")
        assert received.result(TIMEOUT) == b"new"
    assert is_stream("pipe") and not is_stream("other")


def test_the_null_device_stays_a_device():
    write(os.devnull)
    assert stat.S_ISCHR(os.stat(os.devnull).st_mode)


@pytest.mark.parametrize("name", ["-", "/dev/stdout", "/dev/fd/1", "link"])
def test_standard_output_appends_to_a_log(name):
    os.symlink("/dev/stdout", "first")
    os.symlink("first", "link")
    with open(save("earlier\n", "log"), "a") as log:
        run("graphchecker", save("1 2\n"), "--output_filename", name, capture_output=False, stdout=log)
    assert Path("log").read_text() == "earlier\n2 1\n2\n1\n"


def test_a_file_that_cannot_be_replaced_is_overwritten(monkeypatch):
    def busy(*_):
        raise OSError(errno.EBUSY, "mounted")

    monkeypatch.setattr(os, "replace", busy)
    write(save("old", "out"))
    assert os.listdir() == ["out"] and Path("out").read_text() == "new"


@pytest.fixture
def read_only_folder(monkeypatch):
    """As in a container with a read-only root, into which the output file is mounted."""
    real_open = os.open

    def without_creating(path, flags, *args, **kwargs):
        if flags & os.O_CREAT:
            raise OSError(errno.EROFS, "Read-only file system")
        return real_open(path, flags, *args, **kwargs)

    monkeypatch.setattr(os, "open", without_creating)


@pytest.mark.parametrize("old", ["o", "much longer"])
def test_a_file_mounted_into_a_read_only_folder_is_overwritten(old, read_only_folder):
    inode = os.stat(save(old, "out")).st_ino
    write("out")
    assert (Path("out").read_text(), os.stat("out").st_ino) == ("new", inode)


def test_a_full_disk_leaves_a_file_whole_that_is_written_in_place(read_only_folder):
    save("o", "out")
    before = resource.getrlimit(resource.RLIMIT_FSIZE)
    with pytest.raises(kahipy.KahipyError, match="too large"):
        resource.setrlimit(resource.RLIMIT_FSIZE, (2, before[1]))
        try:
            write("out")
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, before)
    assert Path("out").read_text() == "o"


@pytest.mark.parametrize(
    ("path", "message"),
    [
        (".", "it is a directory"),
        ("missing/out", "folder does not exist"),
        ("missing/", "folder does not exist"),
        ("file/out", "Not a directory"),
        ("", "No such file"),
        ("loop", "symbolic links"),
        ("/dev/fd/999", "Bad file descriptor"),
    ],
)
def test_unwritable_paths(path, message):
    save("", "file")
    os.symlink("loop", "loop")
    with pytest.raises(OSError, match=f"cannot write .*{message}"):
        check_writable(path)


@unless_root
def test_a_read_only_file_is_respected():
    os.chmod(save("old", "out"), 0o444)
    with pytest.raises(kahipy.KahipyError, match="Permission denied"):
        write("out")


@unless_root
def test_a_writable_file_in_a_closed_folder():
    os.mkdir("closed")
    save("old", "closed/out")
    os.chmod("closed", 0o555)
    write("closed/out")
    with pytest.raises(kahipy.KahipyError, match="Permission denied"):
        check_writable("closed/other")
    assert Path("closed/out").read_text() == "new"
