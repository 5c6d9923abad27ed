from typing import final

from kahipy._coarsening.level import Level
from kahipy._initial.initial import Initial

@final
class HubsFirst(Initial):
    def pack_components(self, level: Level, cut_costless: bool = ...) -> bool: ...
