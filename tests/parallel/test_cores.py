import pytest

from kahipy._parallel import cores


@pytest.mark.parametrize(("quotas", "usable"), [([], 8), ([64, 2.5], 3), ([64], 8)])
def test_a_container_quota_limits_the_cores(quotas, usable, monkeypatch):
    monkeypatch.setattr(cores.cgroups, "cpu_limits", lambda: quotas)
    monkeypatch.setattr(cores.os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert cores.usable_cores() == usable
