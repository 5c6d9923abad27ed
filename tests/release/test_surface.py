"""Whatever release a18f956 offered is still there. Later code may add to it."""

import json

import pytest

from tests.programs import ROOT
from tests.release import surface

RELEASED = json.loads((surface.FILES / "surface.json").read_text())


@pytest.fixture(scope="module")
def objects():
    return surface.public_objects()


def lost(released, current):
    """The facts about each name that no longer hold."""
    missing = {name: set(facts) - set(current.get(name, ())) for name, facts in released.items()}
    return {name: facts for name, facts in missing.items() if facts}


def test_names_keep_their_types_and_values(objects):
    assert lost(RELEASED["names"], {name: surface.kind_of(each) for name, each in objects.items()}) == {}


@pytest.mark.parametrize("name", RELEASED["parameters"])
def test_parameters_keep_their_places_and_defaults(name, objects):
    current = surface.parameters(objects[name])
    by_keyword = [f"* {each.split(' ', 1)[1]}" for each in current]
    assert set(RELEASED["parameters"][name]) - {*current, *by_keyword} == set()
    required = {each for each in current if "=" not in each and " *" not in each}
    assert required <= set(RELEASED["parameters"][name])


@pytest.mark.parametrize("program", RELEASED["flags"])
def test_flags_keep_their_defaults_and_choices(program):
    released, current = RELEASED["flags"][program], surface.flags(program)
    assert f'\n{program} = "' in (ROOT / "pyproject.toml").read_text()
    assert lost(released, current) == {}
    assert [flag for flag, facts in current.items() if flag not in released and "optional" not in facts] == []


@pytest.mark.parametrize("program", RELEASED["prefixes"])
def test_prefixes_keep_their_meaning(program):
    meant = [(word, flag) for flag, words in RELEASED["prefixes"][program].items() for word in words.split()]
    assert [(word, flag) for word, flag in meant if flag not in surface.meaning(program, word)] == []


@pytest.mark.parametrize("program", RELEASED["json"])
def test_json_keeps_its_keys_and_their_types(program, tmp_path):
    current = surface.json_types(program, tmp_path / "output")
    assert {key: current.get(key) for key in RELEASED["json"][program]} == RELEASED["json"][program]
