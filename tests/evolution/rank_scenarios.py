"""What each rank does in the MPI tests. The arguments are a function's name and its arguments."""

import os
import signal
import sys
from pathlib import Path

import numpy as np
import pytest
from mpi4py import MPI

import kahipy
from kahipy._evolution import tuning
from kahipy._mpi.mpi_transport import MpiTransport
from kahipy._mpi.wire import Wire
from tests import oracle
from tests.evolution import fake

WORLD = MPI.COMM_WORLD
GRID = oracle.grid(12, 12)
FOREVER = 10**12


def wire_keeps_order_and_drains():
    wire, others = Wire(WORLD.Dup()), [rank for rank in range(WORLD.size) if rank != WORLD.rank]
    sizes = [5_000_001, 1, 0, 300_007, 2]

    def message(sender, size):
        return np.random.default_rng([sender, size]).bytes(size)

    for size in sizes:
        for rank in others:
            wire.send(rank, message(WORLD.rank, size))
    received = []
    while not wire.drained():
        received += wire.poll()
    for rank in others:
        assert [data for sender, data in received if sender == rank] == [
            message(rank, size) for size in sizes
        ]


def large_genomes_migrate(folder):
    """The last rank has the best, of 4 MB. Each of the others goes on until that has reached it."""
    last = WORLD.size - 1
    tuning.MAX_POPULATION = 4

    class Lucky(fake.Search):
        def create(self):
            return self.with_nodes([] if self.island == last else [0, self.rng.randrange(1, 50)])

        def combine(self, better, other):
            return self.mutate(better)

        def mutate(self, parent):
            if parent.weight == 1:
                assert np.array_equal(parent.genome, self.with_nodes([]).genome)
                Path(folder, str(self.island)).touch()
            if len(os.listdir(folder)) == WORLD.size:
                self.stop.request()
            return self.create()

    journal = fake.run(
        Lucky, problem=fake.path_problem(1_000_001), transport=MpiTransport(WORLD), generations=FOREVER
    )
    assert journal.failure is None
    assert WORLD.rank != 0 or journal.best.weight == 1


def any_communicator_gives_all_its_ranks_one_result():
    comm = WORLD.Split(WORLD.rank // 2, key=-WORLD.rank)
    own_message = comm.isend("the caller's", (comm.rank + 1) % comm.size)
    calls = []
    result = kahipy.distributed_separator(
        GRID.graph(), 4, comm=comm, generations=5, threads=1 + comm.rank, progress=lambda *a: calls.append(a)
    )
    assert oracle.judge(GRID, result.labels, 4, 0.03)[0] == result.weight
    assert len(set(comm.allgather((result.labels.tobytes(), result.seconds)))) == 1
    assert bool(calls) == (comm.rank == 0)
    assert comm.recv() == "the caller's"
    own_message.wait()
    with pytest.raises(kahipy.ArgumentError, match="intracommunicator"):
        kahipy.distributed_separator(GRID.graph(), 4, comm=MPI.COMM_NULL)


def trouble_on_one_rank_raises_on_all():
    def call(graph=GRID, k=4, **options):
        kahipy.distributed_separator(graph.graph(), k, comm=WORLD, generations=FOREVER, **options)

    is_culprit = WORLD.rank == 1
    with pytest.raises(kahipy.ArgumentError, match="k must be at least 1"):
        call(k=0 if is_culprit else 4)
    with pytest.raises(kahipy.ArgumentError, match="ranks 0 and 1 differ in their graph"):
        call(oracle.grid(9, 16) if is_culprit else GRID)
    with pytest.raises(ZeroDivisionError if WORLD.rank == 0 else kahipy.KahipyError):
        call(progress=lambda *_: 1 / 0)
    culprits = [WORLD.bcast(os.getpid(), root=1)]

    def interrupt_once(*_):
        if culprits:
            os.kill(culprits.pop(), signal.SIGINT)

    signal.signal(signal.SIGINT, signal.default_int_handler)
    with pytest.raises(KeyboardInterrupt):
        call(progress=interrupt_once)


def python_call():
    any_communicator_gives_all_its_ranks_one_result()
    trouble_on_one_rank_raises_on_all()


def large_messages(folder):
    wire_keeps_order_and_drains()
    large_genomes_migrate(folder)


if __name__ == "__main__":
    globals()[sys.argv[1]](*sys.argv[2:])
