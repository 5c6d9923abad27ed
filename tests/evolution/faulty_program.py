"""distributed_separator, but breeding on the last rank goes wrong.

The first argument is "exception" or the name of a signal that the rank sends itself.
"""

import os
import signal
import sys

from kahipy._api import distributed_run
from kahipy._cli.distributed_separator import main
from kahipy._mpi.launcher import find_launcher
from kahipy._search import new_search


class FaultySearch:
    def __init__(self, *arguments):
        self.search = new_search(*arguments)

    def __getattr__(self, name):
        if name in ("mutate", "combine"):
            if sys.argv[1] == "exception":
                raise RuntimeError("the fault of this test")
            os.kill(os.getpid(), getattr(signal, sys.argv[1]))
        return getattr(self.search, name)


if __name__ == "__main__":
    launcher = find_launcher()
    if launcher.rank == launcher.size - 1:
        distributed_run.new_search = FaultySearch
    main(sys.argv[2:])
