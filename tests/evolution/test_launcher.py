import pytest

from kahipy._evolution import launcher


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


@pytest.mark.parametrize(("quota", "cores"), [("max 100000", 8), ("250000 100000", 3), ("6400000 100000", 8)])
def test_a_container_quota_limits_the_cores(quota, cores, tmp_path, monkeypatch):
    (tmp_path / "cpu.max").write_text(quota + "\n")
    monkeypatch.setattr(launcher, "CPU_QUOTA", tmp_path / "cpu.max")
    monkeypatch.setattr(launcher.os, "sched_getaffinity", lambda _: range(8), raising=False)
    assert launcher.usable_cores() == cores
