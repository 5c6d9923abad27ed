import pytest

from kahipy._parallel import cores


@pytest.mark.parametrize(
    ("quota", "usable"), [("max 100000", 8), ("250000 100000", 3), ("6400000 100000", 8)]
)
def test_a_container_quota_limits_the_cores(quota, usable, tmp_path, monkeypatch):
    (tmp_path / "cpu.max").write_text(quota + "\n")
    monkeypatch.setattr(cores, "CPU_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert cores.usable_cores() == usable
