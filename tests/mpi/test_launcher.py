import pytest

from kahipy._mpi import launcher


@pytest.mark.parametrize(
    ("variables", "rank_and_size"),
    [
        ({}, None),
        ({"SLURM_PROCID": "0", "SLURM_NTASKS": "16"}, None),  # a batch script, outside srun
        ({"SLURM_PROCID": "3", "SLURM_STEP_NUM_TASKS": "16"}, (3, 16)),
        ({"SLURM_PROCID": "0", "SLURM_STEP_NUM_TASKS": "2", "PMI_RANK": "5", "PMI_SIZE": "16"}, (5, 16)),
        ({"OMPI_COMM_WORLD_RANK": "1", "OMPI_COMM_WORLD_SIZE": "2", "PMIX_RANK": "1"}, (1, 2)),
        ({"PMIX_RANK": "1"}, (1, None)),
        ({"PMI_RANK": "", "PMI_SIZE": "many"}, None),
    ],
)
def test_the_environment_tells_the_launcher(variables, rank_and_size, monkeypatch):
    monkeypatch.setattr(launcher.os, "environ", variables)
    found = launcher.find_launcher()
    assert (found and (found.rank, found.size)) == rank_and_size
