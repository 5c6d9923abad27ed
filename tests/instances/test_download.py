"""Every mirror here is a folder of this test's own."""

import io
import tarfile

import pytest
from click.testing import CliRunner

from benchmarks.__main__ import main
from instances.download import DownloadError, fetch
from instances.manifest import FOLDER, Instance, manifest, members, published, reference
from instances.metis_file import read_metis

PATH = Instance("path", 3, "SuiteSparse", "Group/stored", False, "rest")
HEADER = "%%MatrixMarket matrix coordinate real general\n"


def mirror_with(folder, matrix, text, member=None):
    name = matrix.split("/")[1]
    path = folder / "mirror" / f"{matrix}.tar.gz"
    path.parent.mkdir(parents=True)
    with tarfile.open(path, "w:gz") as archive:
        entry = tarfile.TarInfo(member or f"{name}/{name}.mtx")
        entry.size = len(text)
        archive.addfile(entry, io.BytesIO(text.encode()))
    return (folder / "mirror").as_uri()


def test_the_graph_is_the_symmetrised_pattern_with_stored_zeros(tmp_path):
    mirror = mirror_with(tmp_path, PATH.matrix, HEADER + "3 3 3\n1 1 5\n1 2 0\n3 2 -1\n")
    assert fetch(PATH, tmp_path, mirror)
    assert (tmp_path / "path.graph").read_text() == "3 2\n2\n1 3\n2\n"
    assert not fetch(PATH, tmp_path, (tmp_path / "nowhere").as_uri())


def test_empty_rows_are_dropped_when_the_manifest_does_not_count_them(tmp_path):
    fetch(PATH, tmp_path, mirror_with(tmp_path, PATH.matrix, HEADER + "5 5 2\n1 3 1\n3 5 1\n"))
    assert read_metis(tmp_path / "path.graph").adjncy.tolist() == [1, 0, 2, 1]


@pytest.mark.parametrize(
    ("text", "member", "complaint"),
    [
        (HEADER + "2 2 1\n1 2 1\n", None, "2 nodes where the manifest has 3"),
        (HEADER + "3 4 1\n1 2 1\n", None, "not a square"),
        (HEADER + "3 3 1\n1 2 1\n", "other.mtx", "holds no stored/stored.mtx"),
        ("<html>", None, "stored.tar.gz"),
    ],
)
def test_a_wrong_archive_leaves_no_graph(text, member, complaint, tmp_path):
    with pytest.raises(DownloadError, match=complaint):
        fetch(PATH, tmp_path, mirror_with(tmp_path, PATH.matrix, text, member))
    assert not list(tmp_path.glob("*.graph*"))


def test_a_truncated_archive_is_an_error(tmp_path):
    mirror = mirror_with(tmp_path, PATH.matrix, HEADER + "3 3 1\n1 2 1\n")
    archive = tmp_path / "mirror/Group/stored.tar.gz"
    archive.write_bytes(archive.read_bytes()[:70])
    with pytest.raises(DownloadError):
        fetch(PATH, tmp_path, mirror)


def test_the_command_goes_on_after_a_failure(tmp_path):
    mirror = mirror_with(tmp_path, "DIMACS10/uk", HEADER + "4824 4824 1\n1 2 1\n")
    flags = ["--graphs=3elt,uk", f"--mirror={mirror}", f"--instances={tmp_path / 'graphs'}"]
    result = CliRunner().invoke(main, ["instances", *flags])
    assert result.exit_code == 1
    assert "uk: downloaded" in result.output and "1 of 2 graphs" in result.output


def test_the_manifest_and_the_published_results_agree():
    evaluated = {name for name in members("table", "rest") if not manifest()[name].tuning} - {"c-73"}
    assert set(published()) == {(name, 2**power) for name in evaluated for power in range(1, 7)}
    assert (len(members("table")), len(members("table", "tuning", "rest")), len(published())) == (16, 39, 192)


def test_every_field_case_has_a_reference_and_every_graph_a_source():
    assert set(reference()) == {(name, k) for name in members("field") for k in (2, 16, 64)}
    sources = (FOLDER / "README.md").read_text()
    assert [name for name in members("field", "scale", "ordering") if name not in sources] == []


def test_a_graph_outside_the_collection_is_not_asked_for(tmp_path):
    with pytest.raises(DownloadError, match=r"README\.md says where"):
        fetch(manifest()["NY"], tmp_path, tmp_path.as_uri())
