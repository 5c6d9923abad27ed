"""Calling the library through ctypes. The hosts of test_guest.py import this too, so it stays light."""

import ctypes
import os
import re
from array import array

OK, ERROR_INPUT, ERROR_MEMORY, ERROR = 1, -2, -3, -4
SEED, UFACTOR, NUMBERING = 8, 16, 17
UNTOUCHED = -9


def call(library, name, xadj, adjncy, weights=None, options=None, n=None, kind="i"):
    """The status and the two outputs. `options` maps places to values. The inputs must stay as they are."""
    n = len(xadj) - 1 if n is None else n
    entries = None if options is None else [options.get(place, -1) for place in range(40)]
    given = [[n], xadj, adjncy, weights, entries]
    inputs = [None if values is None else array(kind, values) for values in given]
    outputs = [array(kind, [UNTOUCHED] * max(len(xadj) - 1, 1)) for _ in range(2)]
    pointers = [ctypes.c_void_p(each.buffer_info()[0] if each else None) for each in inputs + outputs]
    status = getattr(library, name)(*pointers)
    assert [None if each is None else each.tolist() for each in inputs] == given
    return status, *(each.tolist() for each in outputs)


def order_a_cycle(library, n=50):
    adjncy = [u % n for v in range(n) for u in (v - 1, v + 1)]
    status, perm, _ = call(library, "METIS_NodeND", list(range(0, 2 * n + 1, 2)), adjncy)
    assert status != OK or sorted(perm) == list(range(n))
    return status


def order_isolated_nodes(library, n):
    xadj, perm = (ctypes.c_int32 * (n + 1))(), (ctypes.c_int32 * n)()
    return library.METIS_NodeND(ctypes.byref(ctypes.c_int32(n)), xadj, None, None, None, perm, perm)


def workers(tag):
    """The live worker processes that have inherited this value of HOST_TAG."""
    found = []
    for pid in filter(str.isdigit, os.listdir("/proc")):
        try:
            with open(f"/proc/{pid}/cmdline", "rb") as command:
                if not re.search(rb"_metis/start\.py\0|/with_kahipy\0", command.read()):
                    continue
            with open(f"/proc/{pid}/environ", "rb") as environment:
                if f"HOST_TAG={tag}".encode() in environment.read().split(b"\0"):
                    found.append(int(pid))
        except OSError:
            continue
    return found
