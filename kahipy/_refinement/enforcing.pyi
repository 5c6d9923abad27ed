from typing import final

from kahipy._refinement.refiner import Refiner

@final
class Enforcing(Refiner): ...
