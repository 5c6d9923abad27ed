"""Control groups, compression bombs and endless lines."""

import bz2
import gzip
import io
import lzma
import zipfile
from pathlib import Path

import pytest

import kahipy
from kahipy._files import cgroups, limits, streams
from tests.io.support import read

V2 = "30 20 0:26 {root} {top} rw shared:4 - cgroup2 cgroup2 rw"
V1 = "30 20 0:26 {root} {top} rw - cgroup cgroup rw,cpu,cpuacct,memory"
V1_LIMIT = "memory.limit_in_bytes"


@pytest.fixture
def in_groups(monkeypatch):
    def enter(mount, root, membership, files):
        Path("mounts").write_text("1 0 8:1 / / rw - ext4 disk rw\n" + mount.format(root=root, top="top"))
        Path("memberships").write_text(f"9:pids:/other\n{membership}\n")
        for name, text in files.items():
            Path("top", name).parent.mkdir(parents=True, exist_ok=True)
            Path("top", name).write_text(f"{text}\n")
        monkeypatch.setattr(cgroups, "MOUNTS", "mounts")
        monkeypatch.setattr(cgroups, "MEMBERSHIPS", "memberships")

    return enter


@pytest.mark.parametrize(
    "layout",
    [
        (V2, "/", "0::/", {"memory.max": 5000}),
        (V2, "/", "0::/job/step", {"job/memory.max": 5000, "job/step/memory.max": "max", "b/memory.max": 1}),
        (V2, "/", "0::/../elsewhere", {"memory.max": 5000, "../elsewhere/memory.max": 1}),
        (V1, "/", "4:memory:/job/step", {f"job/{V1_LIMIT}": 5000, f"job/step/{V1_LIMIT}": 2**63 - 4096}),
        (V1, "/docker/a", "4:memory:/docker/a/inner", {V1_LIMIT: 9000, f"inner/{V1_LIMIT}": 5000}),
    ],
)
def test_the_tightest_group_limits_the_memory(layout, in_groups):
    in_groups(*layout)
    assert limits.memory_limit() == 5000


@pytest.mark.parametrize(
    ("layout", "quotas"),
    [
        ((V2, "/", "0::/a/b", {"a/cpu.max": "250 100", "a/b/cpu.max": "max 100"}), [2.5]),
        ((V1, "/", "2:cpu,cpuacct:/a", {"a/cpu.cfs_quota_us": 50, "a/cpu.cfs_period_us": 100}), [0.5]),
        ((V1, "/", "2:cpu,cpuacct:/a", {"a/cpu.cfs_quota_us": -1, "a/cpu.cfs_period_us": 100}), []),
    ],
)
def test_cpu_quotas(layout, quotas, in_groups):
    in_groups(*layout)
    assert list(cgroups.cpu_limits()) == quotas


@pytest.fixture
def small_limits(monkeypatch):
    for name, value in {
        "CHUNK": 2**10,
        "SAMPLE": 2**6,
        "LONGEST_LINE": 2**12,
        "HARMLESS_SIZE": 2**14,
    }.items():
        monkeypatch.setattr(streams, name, value)


def zipped(text, name="graph"):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr(name, text)
    return content.getvalue()


@pytest.mark.parametrize("pack", [gzip.compress, bz2.compress, lzma.compress, zipped])
def test_a_bomb_is_refused_and_a_graph_of_that_size_is_not(pack, small_limits):
    with pytest.raises(kahipy.InputError, match=r"^input.*compression bomb"):
        read(pack(b"1 2\n" * 40_000))
    assert (
        read(pack("".join(f"{v} {v + 1}\n" for v in range(15_000)).encode()), format="edgelist").m == 15_000
    )


def test_a_bomb_of_arrays_is_refused(small_limits):
    with pytest.raises(kahipy.InputError, match="compression bomb"):
        read(zipped(bytes(10**6), "indices.npy"))


@pytest.mark.parametrize("start", [b"", b"2 1\n", b"1 2\n" * 1000], ids=["first", "second", "late"])
@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_an_endless_line_is_refused(start, pack, small_limits):
    with pytest.raises(kahipy.InputError, match=r"^input: a line is over"):
        read(pack(start + b"1 2 " * 2600))


def test_an_endless_stream_is_left_unread(small_limits):
    stream = io.BytesIO(bytes(10**6))
    with pytest.raises(limits.TooLarge):
        streams.read_within_limits(stream)
    assert stream.tell() <= streams.LONGEST_LINE + streams.CHUNK


@pytest.mark.parametrize("end", ["\n", "\r\n", "\r"])
def test_a_hub_may_have_a_long_line(end, small_limits):
    star = ["% a star", "5000 4999", " ".join(map(str, range(2, 5001))), *["1"] * 4999, ""]
    assert read(end.join(star), "star.graph").m == 4999


def test_control_characters_in_a_name_are_spelled_out():
    with pytest.raises(kahipy.InputError, match=r"^é\\x1b\[2J\\n: cannot read"):
        kahipy.read_graph("é\x1b[2J\n")
