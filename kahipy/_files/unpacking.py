"""Opening compressed files and archives."""

import importlib
import io
import os

from kahipy._errors import InputError
from kahipy._files.findings import FOREIGN, Findings, quoted
from kahipy._files.limits import check_memory
from kahipy._files.magic import COMPRESSION_MODULES, ZIP_MAGIC, ZSTANDARD_MAGIC, is_packed
from kahipy._files.streams import MEMORY_PER_BYTE, check_expansion, read_within_limits

COMPRESSION_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz")
# Enough for a .tar.gz that a web server has compressed once more.
MOST_LAYERS = 4


def unpack(data: bytes, name: str, findings: Findings) -> tuple[bytes, str]:
    """The content and the name of the file inside. An .npz archive is left as it is."""
    findings.add(FOREIGN, 0, "the file is compressed or an archive, and KaHIP reads only plain text")
    for _ in range(MOST_LAYERS):
        try:
            inner = _open_layer(data, name, findings)
        except (InputError, MemoryError):
            raise
        except Exception as error:  # each library has its own errors, and several for damaged data
            raise findings.fatal(
                0, f"cannot unpack the file: {error}", "It may be damaged or cut short; fetch it again."
            ) from error
        if inner is None:
            return data, name
        data, name = inner
        if not is_packed(data):
            return data, name
    raise findings.fatal(0, f"the file is packed more than {MOST_LAYERS} times", "Unpack it first.")


def _open_layer(data: bytes, name: str, findings: Findings) -> tuple[bytes, str] | None:
    if data.startswith(ZSTANDARD_MAGIC):
        raise findings.fatal(0, "Zstandard files are not supported", "Pipe 'zstd -dc FILE' into '-'.")
    for magic, module in COMPRESSION_MODULES.items():
        if data.startswith(magic):
            stem, suffix = os.path.splitext(name)
            packed = io.BytesIO(data)
            with importlib.import_module(module).open(packed) as stream:
                content = read_within_limits(stream, packed_so_far=packed.tell)
            return content, stem if suffix.lower() in COMPRESSION_SUFFIXES else name
    return _open_zip(data, findings) if data.startswith(ZIP_MAGIC) else _open_tar(data, findings)


def _open_zip(data: bytes, findings: Findings) -> tuple[bytes, str] | None:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
        if names and all(name.endswith(".npy") for name in names):
            size = sum(member.file_size for member in archive.infolist())
            check_expansion(len(data), size)
            check_memory(size, "reading this file")
            return None
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise findings.fatal(0, "this is a spreadsheet or an office document", "Save it as CSV.")
        name = _main_member(names, findings)
        _check_member(len(data), archive.getinfo(name).file_size)
        with archive.open(name) as stream:
            return read_within_limits(stream), name


def _open_tar(data: bytes, findings: Findings) -> tuple[bytes, str]:
    import tarfile

    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        name = _main_member([member.name for member in archive if member.isfile()], findings)
        _check_member(len(data), archive.getmember(name).size)  # a sparse member outgrows its archive
        return read_within_limits(archive.extractfile(name) or io.BytesIO()), name


def _check_member(archive_size: int, size: int) -> None:
    check_expansion(archive_size, size)
    check_memory(MEMORY_PER_BYTE * size, "reading this file")


def _main_member(names: list[str], findings: Findings) -> str:
    """The only file, or the one named after its folder, as in SuiteSparse's 3elt/3elt.mtx."""
    files = [name for name in names if not os.path.basename(name).lower().startswith((".", "readme"))]
    if len(files) > 1:
        files = [name for name in files if _named_after_folder(name)] or files
    if len(files) != 1:
        listing = "".join(f", {quoted(name)}" for name in files[:3])
        raise findings.fatal(0, f"the archive holds {len(files)} files{listing}", "Unpack the one you mean.")
    return files[0]


def _named_after_folder(name: str) -> bool:
    folder, file = os.path.split(name)
    return os.path.basename(folder) == os.path.splitext(file)[0]
