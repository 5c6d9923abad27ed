"""Whatever a release offered is still there. Later code may add to it."""

import json

import pytest

from tests.programs import ROOT
from tests.release import surface

RELEASED = {
    commit: json.loads((folder / "surface.json").read_text()) for commit, folder in surface.RELEASES.items()
}


def each_released(part):
    """Run a test on each name in that part of each release's record, with what the release said of it."""
    cases = [
        pytest.param(name, facts, id=f"{commit}-{name}")
        for commit, record in RELEASED.items()
        for name, facts in record[part].items()
    ]
    return pytest.mark.parametrize(("name", "released"), cases)


@pytest.fixture(scope="module")
def objects():
    return surface.public_objects()


def lost(released, current):
    """The facts about each name that no longer hold."""
    missing = {name: set(facts) - set(current.get(name, ())) for name, facts in released.items()}
    return {name: facts for name, facts in missing.items() if facts}


@pytest.mark.parametrize("commit", RELEASED)
def test_names_keep_their_types_and_values(commit, objects):
    current = {name: surface.kind_of(each) for name, each in objects.items()}
    assert lost(RELEASED[commit]["names"], current) == {}


@each_released("parameters")
def test_parameters_keep_their_places_and_defaults(name, released, objects):
    current = surface.parameters(objects[name])
    by_keyword = [f"* {each.split(' ', 1)[1]}" for each in current]
    assert set(released) - {*current, *by_keyword} == set()
    required = {each for each in current if "=" not in each and " *" not in each}
    assert required <= set(released)


@each_released("flags")
def test_flags_keep_their_defaults_and_choices(name, released):
    current = surface.flags(name)
    assert f'\n{name} = "' in (ROOT / "pyproject.toml").read_text()
    assert lost(released, current) == {}
    assert [flag for flag, facts in current.items() if flag not in released and "optional" not in facts] == []


@each_released("prefixes")
def test_prefixes_keep_their_meaning(name, released):
    meant = [(word, flag) for flag, words in released.items() for word in words.split()]
    assert [(word, flag) for word, flag in meant if flag not in surface.meaning(name, word)] == []


@each_released("json")
def test_json_keeps_its_keys_and_their_types(name, released, tmp_path):
    current = surface.json_types(name, tmp_path / "output")
    assert {key: current.get(key) for key in released} == released
