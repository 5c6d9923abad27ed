"""KaHIP's names for the presets, for separators and orderings alike."""

from typing import TypeVar

_Preset = TypeVar("_Preset")


def social_aliases(plain: dict[str, _Preset]) -> dict[str, _Preset]:
    """Both spellings of each social preset. The searches adapt to hubs, so these are the plain ones."""
    return {
        **{f"{name[0]}social": preset for name, preset in plain.items()},
        **{f"{name}social": preset for name, preset in plain.items()},
    }
