"""Finding out whether an MPI launcher started this process, and joining its job."""

import os
import stat
import sys
import warnings
from contextlib import suppress
from typing import NamedTuple

from kahipy._errors import ArgumentError, KahipyError
from kahipy._mpi.transport import ThreadTransport, Transport

OPEN_MPI = "Open MPI"
# Each launcher's variables for rank and size. Slurm comes last, since the others may run inside it; its
# variable for the size is one that `srun` sets and a plain batch script does not have.
LAUNCHERS = (
    (OPEN_MPI, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE"),
    ("a PMI launcher (MPICH, Intel MPI or srun --mpi=pmi2)", "PMI_RANK", "PMI_SIZE"),
    ("MVAPICH", "MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE"),
    ("Slurm's srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS"),
)
# Launchers that tell the rank alone.
SIZELESS_LAUNCHERS = (("a PMIx launcher", "PMIX_RANK"), ("Cray PALS", "PALS_RANKID"))


class Launcher(NamedTuple):
    name: str
    rank: int
    size: int | None


def find_launcher() -> Launcher | None:
    for name, rank, size in LAUNCHERS:
        with suppress(KeyError, ValueError):
            return Launcher(name, int(os.environ[rank]), int(os.environ[size]))
    for name, rank in SIZELESS_LAUNCHERS:
        with suppress(KeyError, ValueError):
            return Launcher(name, int(os.environ[rank]), None)
    return None


def join_job(launcher: Launcher | None) -> Transport:
    """The transport to the other processes of the launcher. MPI is loaded only if there are any."""
    if launcher is None or launcher.size == 1:
        return ThreadTransport()
    try:
        import mpi4py

        mpi4py.rc(initialize=False, finalize=True)
        from mpi4py import MPI
    except (ImportError, RuntimeError) as error:
        reason = str(error).partition("\n")[0]
        raise KahipyError(
            f"started by {launcher.name}, but MPI is not available: {reason}. Load your cluster's MPI "
            "module, or install one with: pip install mpich. On one machine, leave out the "
            "launcher: --threads=N needs no MPI."
        ) from error

    library = " ".join(MPI.Get_library_version().splitlines()[0].partition(",")[0].rstrip("\0").split())
    # Checked first because MPI_Init may crash or hang under this launcher, rather than run alone.
    if launcher.name == OPEN_MPI and MPI.get_vendor()[0] != OPEN_MPI:
        raise _mismatch(launcher, library)
    if not MPI.Is_initialized():
        with warnings.catch_warnings():
            # Every rank would repeat mpi4py's suspicion of a foreign launcher, which is checked next.
            warnings.simplefilter("ignore", RuntimeWarning)
            MPI.Init_thread(MPI.THREAD_FUNNELED)
    if launcher.size not in (None, MPI.COMM_WORLD.Get_size()):
        raise _mismatch(launcher, library)

    return transport_over(MPI.COMM_WORLD)


def transport_over(comm: object) -> Transport:
    """The transport for a communicator, or for None."""
    if comm is None:
        return ThreadTransport()
    # A communicator implies that MPI is loaded, and a wrong argument must not load it.
    mpi = sys.modules.get("mpi4py.MPI")
    if mpi is None or not isinstance(comm, mpi.Intracomm) or comm == mpi.COMM_NULL:
        raise ArgumentError(f"comm must be an mpi4py intracommunicator that holds this rank, not {comm!r}.")
    from kahipy._mpi.mpi_transport import MpiTransport

    return MpiTransport(comm)


def abort_launch() -> None:
    """Ask a PMI launcher to end the job. It would let the other ranks wait for this one in MPI_Init for ever.

    Other launchers end the job when a process exits with an error.
    """
    with suppress(KeyError, ValueError, OSError):
        connection = int(os.environ["PMI_FD"])
        if stat.S_ISSOCK(os.fstat(connection).st_mode):
            os.write(connection, b"cmd=abort exitcode=1\n")


def _mismatch(launcher: Launcher, library: str) -> KahipyError:
    return KahipyError(
        f"the launcher and the MPI library do not belong together: {launcher.name} started {launcher.size} "
        f"processes, but mpi4py loaded '{library}', where each would run alone. Use that library's mpirun, "
        "or set MPI4PY_LIBMPI to the launcher's libmpi; with srun, choose the right --mpi option."
    )
