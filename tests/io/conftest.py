import pytest


@pytest.fixture(autouse=True)
def in_fresh_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.fixture
def little_memory(monkeypatch):
    monkeypatch.setattr("kahipy._files.limits.ALWAYS_AVAILABLE", 0)
    monkeypatch.setattr("kahipy._files.limits.memory_limit", lambda: 10**6)
