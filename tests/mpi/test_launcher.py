import os
import pty
import subprocess
import sys

import pytest

from kahipy._mpi import launcher

STEP = {"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "4", "SLURM_STEP_ID": "0"}
SHELL = STEP | {"SLURM_PTY_PORT": "1", "SLURM_PTY_WIN_COL": "80"}  # srun --pty bash


@pytest.mark.parametrize(
    ("variables", "rank_and_size"),
    [
        ({}, None),
        ({"SLURM_PROCID": "0", "SLURM_NTASKS": "16"}, None),  # a batch script, outside srun
        ({"SLURM_PROCID": "3", "SLURM_STEP_NUM_TASKS": "16"}, (3, 16)),
        ({"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "2", "PMI_RANK": "5", "PMI_SIZE": "16"}, (5, 16)),
        ({"OMPI_COMM_WORLD_RANK": "1", "OMPI_COMM_WORLD_SIZE": "2", "PMIX_RANK": "1"}, (1, 2)),
        ({"PMIX_RANK": "1"}, (1, None)),
        ({"PMI_PORT": "host:1", "PMI_ID": "2", "MPI_LOCALNRANKS": "3"}, (2, None)),
        ({"PMI_ID": "2"}, None),
        (STEP | {"SLURM_STEP_ID": "4294967290"}, None),  # salloc
        (SHELL, None),
        (SHELL | {"PMIX_RANK": "0"}, None),
        (SHELL | {"PMI_RANK": "0", "PMI_SIZE": "4"}, None),
        (SHELL | {"PMI_RANK": "0", "PMI_SIZE": "2", "MPI_LOCALNRANKS": "2"}, (0, 2)),  # mpirun in the shell
        (SHELL | {"OMPI_COMM_WORLD_RANK": "0", "OMPI_COMM_WORLD_SIZE": "2"}, (0, 2)),
        (SHELL | {"SLURM_TASK_PID": str(os.getpid())}, (0, 4)),  # srun in the shell
        (SHELL | {"SLURM_PROCID": "1"}, (1, 4)),
        ({"PMI_RANK": "", "PMI_SIZE": "many"}, None),
    ],
)
def test_the_environment_tells_the_launcher(variables, rank_and_size, monkeypatch):
    monkeypatch.setattr(launcher.os, "environ", variables)
    found = launcher.find_launcher()
    assert (found and (found.rank, found.size)) == rank_and_size


@pytest.mark.skipif(sys.platform != "linux", reason="needs /proc")
@pytest.mark.parametrize("is_shell", [True, False])
def test_a_task_with_a_terminal_is_a_shell_and_one_without_is_a_wrapper(is_shell, monkeypatch):
    screen, terminal = pty.openpty()
    with subprocess.Popen(["sleep", "100"], stdin=terminal if is_shell else subprocess.DEVNULL) as task:
        monkeypatch.setattr(launcher.os, "environ", SHELL | {"SLURM_TASK_PID": str(task.pid)})
        found = launcher.find_launcher()
        task.kill()
    os.close(screen)
    os.close(terminal)
    assert (found is None) == is_shell
