"""The library's settings. They come from the environment, so that they reach linked programs too."""

from collections.abc import Mapping
from typing import NamedTuple

from kahipy._api import options
from kahipy._errors import ArgumentError
from kahipy._search.preset_names import social_aliases

_PLAIN = {name: name for name in ("fast", "eco", "strong")}
_SWITCH = dict.fromkeys(("0", "false", "no", "off"), False) | dict.fromkeys(("1", "true", "yes", "on"), True)


class Choices(NamedTuple):
    threads: int
    preconfiguration: str | None  # either this or the next
    factorizations: int | None
    verbose: bool


def variable(name: str) -> str:
    return f"KAHIPY_{name.upper()}"


def read_choices(environment: Mapping[str, str], **flags: object) -> Choices:
    """An empty variable counts as unset. A flag that is not None goes before its variable."""
    flags = {name: value for name, value in flags.items() if value is not None}
    if flags.keys() & {"preconfiguration", "factorizations"}:
        flags = {"preconfiguration": "", "factorizations": ""} | flags
    text = {name: str(flags.get(name, environment.get(variable(name), ""))) for name in Choices._fields}
    label = {name: f"--{name}" if name in flags else variable(name) for name in Choices._fields}

    def count(name: str, most: int | None = None) -> int:
        try:
            value: int | str = int(text[name] or 1)
        except ValueError:
            value = text[name]
        return options.checked_integer(label[name], value, 1, most)

    threads = count("threads", options.MOST_THREADS)
    verbose = _SWITCH[options.checked_choice(label["verbose"], text["verbose"].lower() or "0", [*_SWITCH])]
    if not text["preconfiguration"]:
        return Choices(threads, None, count("factorizations"), verbose)
    if text["factorizations"]:
        raise ArgumentError(f"{label['factorizations']} replaces {label['preconfiguration']}: give only one.")
    names = [*_PLAIN, *social_aliases(_PLAIN)]
    preset = options.checked_choice(label["preconfiguration"], text["preconfiguration"], names)
    return Choices(threads, preset, None, verbose)
