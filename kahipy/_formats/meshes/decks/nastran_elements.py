"""Which fields of which Nastran cards are nodes. Field 0 is the one after the card's name."""

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple


class Layout(NamedTuple):
    nodes: Sequence[int] | Callable[[list[str]], list[int]]
    least: int  # the others are optional, as the nodes on a side are
    takes_scalar_points: bool = False


def _integers(fields: list[str], places: range) -> list[int]:
    """Those of the places that hold neither a word, such as UM, nor a real number."""
    return [i for i in places if fields[i].isdigit()]


def _is_listed(field: str) -> bool:
    return field.isdigit() or field == "THRU"


def _rbe3(fields: list[str]) -> list[int]:
    """A reference node, then groups of a weight, components and nodes. UM only repeats some of them."""
    filled = [i for i in range(4, len(fields)) if fields[i]]
    filled = filled[: next((j for j, i in enumerate(filled) if fields[i][0].isalpha()), None)]
    weights = {j for j, i in enumerate(filled) if j == 0 or not fields[i].isdigit()}
    return [2, *(i for j, i in enumerate(filled) if j not in weights and j - 1 not in weights)]


def _after_property(least: int, most: int | None = None) -> Layout:
    return Layout(range(2, 2 + (most or least)), least)


_LAYOUTS = {
    "CBAR CBEAM CBEND CROD CTUBE CVISC CGAP": _after_property(2),
    "CBUSH CBUSH1D CBUSH2D": _after_property(1, 2),
    "CBEAM3": _after_property(2, 3),
    "CTRIA1 CTRIA2 CTRIA3 CTRIAR CTRAX3 CTRMEM CPLSTN3 CPLSTS3": _after_property(3),
    "CTRIA6 CTRAX6 CTRIAX CTRIAX6 CTRSHL CPLSTN6 CPLSTS6": _after_property(3, 6),
    "CQUAD1 CQUAD2 CQUAD4 CQUADR CQUADX4 CQDMEM CSHEAR CPLSTN4 CPLSTS4": _after_property(4),
    "CQUAD8 CQUADX8 CPLSTN8 CPLSTS8 CIFQUAD CIFQDX": _after_property(4, 8),
    "CQUAD CQUAD9 CQUADX": _after_property(4, 9),
    "CTETRA": _after_property(4, 10),
    "CPYRAM CPYRA": _after_property(5, 13),
    "CPENTA CIFPENT CPENTCZ": _after_property(6, 15),
    "CHEXA CHEXA1 CHEXA2 CIHEX1 CIHEX2 CIFHEX CHEXCZ CHACAB CHACBR": _after_property(8, 20),
    "CAABSF": _after_property(1, 4),
    "CRAC2D": _after_property(10, 18),
    "CRAC3D": _after_property(10, 64),
    "CHBDYG": Layout(range(8, 16), 1),
    "CHBDYP": Layout((5, 6, 10), 1),
    "CONM1 CONM2": Layout((1,), 1),
    "CONROD RBAR RBAR1 RROD RJOINT": Layout((1, 2), 2),
    "RTRPLT RTRPLT1": Layout((1, 2, 3), 3),
    "CELAS1 CELAS2 CDAMP1 CDAMP2 CMASS1 CMASS2": Layout((2, 4), 1, True),
    "CELAS3 CELAS4 CDAMP3 CDAMP4 CDAMP5 CMASS3 CMASS4": Layout((2, 3), 1, True),
    "GENEL": Layout(lambda fields: _integers(fields, range(2, len(fields), 2)), 1, True),
    "RBE1": Layout(lambda fields: _integers(fields, range(1, len(fields), 2)), 2),
    "RBE2": Layout(lambda fields: [1, *(i for i in range(3, len(fields)) if _is_listed(fields[i]))], 2),
    "RBE3": Layout(_rbe3, 2),
    "RSPLINE": Layout(lambda fields: [2, *range(3, len(fields), 2)], 2),
    "MPC": Layout(lambda fields: [i for i in range(len(fields)) if i % 8 in (1, 4)], 1, True),
}
LAYOUTS = {name: layout for names, layout in _LAYOUTS.items() for name in names.split()}
# These may hold a second element, from this field on.
TWICE, SECOND = ("CROD", "CTUBE", "CVISC", "CELAS3", "CELAS4", "CDAMP3", "CDAMP4", "CMASS3", "CMASS4"), 4
# Cards that join nodes which only the solver can find, or which a load case may leave apart.
UNJOINED = re.compile(
    r"BCTSET|BGSET|BCTABLE|BCTABL1|BCONECT|BCONP|CONTACT|TIE|CYJOIN|CSUPER|SECONCT|DMIG|DMIAX|TF|RBE\w+|"
    "RBODY|BOLT1?|JOINT[GM]|RSSCON|MPCAX|MPCY|CONVM?|RADBC|RADCAV|CWELD|CFAST|CSEAM|CINTC"
)
# The name of an element starts with C, and so do these.
NO_ELEMENTS = re.compile(
    r"CORD\w*|CAERO\d|CBARAO|CHBDYE|CLOAD|CREEP|CSET1?|CSSCHD|CSUPEXT|CYAX|CYSUP|CYSYM|CAMPBLL|CMSMETH|"
    r"CNGRNT|COHESIV|CONCTL|CONTPRM|CEND"
)
