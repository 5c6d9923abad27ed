import pytest
from click.testing import CliRunner

from benchmarks.__main__ import main


@pytest.fixture
def suite(tmp_path):
    """Runs a command of the harness with all its files in tmp_path."""
    folders = [
        f"--instances={tmp_path}",
        f"--cache={tmp_path / 'cache'}",
        f"--results={tmp_path / 'r.jsonl'}",
    ]
    return lambda *words: CliRunner().invoke(main, [*words, *folders])
