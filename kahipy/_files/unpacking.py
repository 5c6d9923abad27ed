"""Compressed files and archives, recognised by their first bytes."""

import importlib
import io
import os
from typing import IO

from kahipy._errors import InputError
from kahipy._files.findings import FOREIGN, Findings, quoted
from kahipy._files.limits import check_memory

COMPRESSION_MODULES = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
COMPRESSION_SUFFIXES = (".gz", ".gzip", ".bz2", ".xz")
ZSTANDARD_MAGIC = b"\x28\xb5\x2f\xfd"
ZIP_MAGIC = b"PK\x03\x04"
TAR_MAGIC, TAR_MAGIC_OFFSET = (b"ustar\x00", b"ustar  \x00"), 257
# Enough for a .tar.gz that a web server has compressed once more.
MOST_LAYERS = 4
CHUNK = 2**24
# The text, a converted copy of it, and the arrays that it becomes.
MEMORY_PER_BYTE = 3


def is_packed(data: bytes) -> bool:
    magic = (*COMPRESSION_MODULES, ZSTANDARD_MAGIC, ZIP_MAGIC)
    return data.startswith(magic) or data.startswith(TAR_MAGIC, TAR_MAGIC_OFFSET)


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


def read_within_memory(stream: IO[bytes]) -> bytes:
    """All of a stream whose length is not known beforehand."""
    content = io.BytesIO()
    while chunk := stream.read(CHUNK):
        content.write(chunk)
        check_memory(MEMORY_PER_BYTE * content.tell(), "reading this file")
    return content.getvalue()


def _open_layer(data: bytes, name: str, findings: Findings) -> tuple[bytes, str] | None:
    if data.startswith(ZSTANDARD_MAGIC):
        raise findings.fatal(0, "Zstandard files are not supported", "Pipe 'zstd -dc FILE' into '-'.")
    for magic, module in COMPRESSION_MODULES.items():
        if data.startswith(magic):
            stem, suffix = os.path.splitext(name)
            with importlib.import_module(module).open(io.BytesIO(data)) as stream:
                return read_within_memory(stream), stem if suffix.lower() in COMPRESSION_SUFFIXES else name
    return _open_zip(data, findings) if data.startswith(ZIP_MAGIC) else _open_tar(data, findings)


def _open_zip(data: bytes, findings: Findings) -> tuple[bytes, str] | None:
    import zipfile

    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        names = [member.filename for member in archive.infolist() if not member.is_dir()]
        if names and all(name.endswith(".npy") for name in names):
            check_memory(sum(member.file_size for member in archive.infolist()), "reading this file")
            return None
        if "[Content_Types].xml" in names or "mimetype" in names:
            raise findings.fatal(0, "this is a spreadsheet or an office document", "Save it as CSV.")
        name = _main_member(names, findings)
        with archive.open(name) as stream:
            return read_within_memory(stream), name


def _open_tar(data: bytes, findings: Findings) -> tuple[bytes, str]:
    import tarfile

    with tarfile.open(fileobj=io.BytesIO(data), mode="r:") as archive:
        name = _main_member([member.name for member in archive if member.isfile()], findings)
        return read_within_memory(archive.extractfile(name) or io.BytesIO()), name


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
