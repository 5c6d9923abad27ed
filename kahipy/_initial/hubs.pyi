from typing import final

from kahipy._coarsening.graph_level import GraphLevel
from kahipy._initial.initial import Initial

@final
class HubsFirst(Initial):
    def pack_components(self, level: GraphLevel, cut_costless: bool = ...) -> bool: ...
