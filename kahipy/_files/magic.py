"""The first bytes of compressed files and archives."""

COMPRESSION_MODULES = {b"\x1f\x8b": "gzip", b"BZh": "bz2", b"\xfd7zXZ\x00": "lzma"}
ZSTANDARD_MAGIC = b"\x28\xb5\x2f\xfd"
ZIP_MAGIC = b"PK\x03\x04"
TAR_MAGIC, TAR_MAGIC_OFFSET = (b"ustar\x00", b"ustar  \x00"), 257


def is_packed(data: bytes) -> bool:
    magic = (*COMPRESSION_MODULES, ZSTANDARD_MAGIC, ZIP_MAGIC)
    return data.startswith(magic) or data.startswith(TAR_MAGIC, TAR_MAGIC_OFFSET)
