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
HYDRA = "the mpirun of MPICH or Intel MPI"
HYDRA_LOCAL_RANKS = "MPI_LOCALNRANKS"
# Each launcher's variables: for the rank, for the size if it tells that, and one that only it sets.
MPIRUNS = (
    (OPEN_MPI, "OMPI_COMM_WORLD_RANK", "OMPI_COMM_WORLD_SIZE", None),
    (HYDRA, "PMI_ID", None, "PMI_PORT"),  # with -pmi-port
    (HYDRA, "PMI_RANK", "PMI_SIZE", HYDRA_LOCAL_RANKS),
    ("MVAPICH", "MV2_COMM_WORLD_RANK", "MV2_COMM_WORLD_SIZE", None),
)
# These come second, since an mpirun may run inside them. `srun` sets the variable for Slurm's size, and a
# plain batch script does not have it.
SCHEDULERS = (
    ("a PMI launcher such as srun --mpi=pmi2", "PMI_RANK", "PMI_SIZE", None),
    ("Slurm's srun", "SLURM_PROCID", "SLURM_STEP_NUM_TASKS", None),
    ("a PMIx launcher", "PMIX_RANK", None, None),
    ("Cray PALS", "PALS_RANKID", None, None),
)
SLURM_INTERACTIVE_STEP = str(0xFFFFFFFA)  # the shell that salloc opens
ABORT_SECONDS = 2.0
WITHOUT_MPI = "To run this process alone, on threads, add --no_mpi."


class Launcher(NamedTuple):
    name: str
    rank: int
    size: int | None

    @property
    def is_mpirun(self) -> bool:
        """Whether it ends all ranks when one fails. By default `srun` lets the others run on."""
        return any(self.name == name for name, *_ in MPIRUNS)


def find_launcher() -> Launcher | None:
    for name, rank, size, mark in (*MPIRUNS, *SCHEDULERS):
        if mark is None or mark in os.environ:
            with suppress(KeyError, ValueError):
                found = Launcher(name, int(os.environ[rank]), int(os.environ[size]) if size else None)
                return None if found.rank == 0 and not found.is_mpirun and _is_in_slurm_shell() else found
    return None


def _is_in_slurm_shell() -> bool:
    """Slurm starts an interactive shell as rank 0 of a step, and each command in it inherits that."""
    if SLURM_INTERACTIVE_STEP in (os.environ.get("SLURM_STEP_ID"), os.environ.get("SLURM_STEPID")):
        return True
    task = os.environ.get("SLURM_TASK_PID")
    if "SLURM_PROCID" not in os.environ or task == str(os.getpid()):
        return False
    if not any(name.startswith("SLURM_PTY_") for name in os.environ):
        return os.isatty(0)
    # An srun that is typed into the shell passes these variables on, but its tasks have no terminal.
    with suppress(OSError):
        return os.readlink(f"/proc/{task}/fd/0").startswith("/dev/pts/")
    return True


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
            f"module, or install one with: pip install mpich. {WITHOUT_MPI}"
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
    size = MPI.COMM_WORLD.Get_size()
    if launcher.size not in (None, size) or size < _least_size(launcher):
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


def abort_launch(status: int = 1) -> None:
    """Ask a PMI launcher to end the job. It would let the other ranks wait for this one in MPI_Init for ever.

    Other launchers end the job when a process exits with an error.
    """
    abort = f"cmd=abort exitcode={status}\n".encode()
    with suppress(KeyError, ValueError, OSError):
        if "PMI_PORT" in os.environ:
            import socket

            host, _, port = os.environ["PMI_PORT"].rpartition(":")
            with socket.create_connection((host, int(port)), ABORT_SECONDS) as link:
                link.sendall(f"cmd=initack pmiid={os.environ['PMI_ID']}\n".encode())
                link.recv(1)
                link.sendall(abort)
                while link.recv(1024):  # until Hydra, which has to act before this rank exits, hangs up
                    pass
        elif stat.S_ISSOCK(os.fstat(connection := int(os.environ["PMI_FD"])).st_mode):
            os.write(connection, abort)


def _least_size(launcher: Launcher) -> int:
    """What is known of the job even where the launcher does not tell its size."""
    here = os.environ.get(HYDRA_LOCAL_RANKS, "") if launcher.name == HYDRA else ""
    return max(launcher.size or 0, launcher.rank + 1, int(here) if here.isdecimal() else 0)


def _mismatch(launcher: Launcher, library: str) -> KahipyError:
    return KahipyError(
        f"the launcher and the MPI library do not belong together: {launcher.name} started "
        f"{launcher.size or 'several'} processes, but mpi4py loaded '{library}', where each would run alone. "
        "Use that library's mpirun, or set MPI4PY_LIBMPI to the launcher's libmpi; with srun, choose the "
        f"right --mpi option. {WITHOUT_MPI}"
    )
