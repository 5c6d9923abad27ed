"""Compile every .pyx module under kahipy/, and the library that stands in for METIS.

KAHIPY_CHECKED=1 turns bounds checks on. KAHIPY_ABI3=1 compiles for the stable ABI where Python has one that
serves, so that one wheel fits all later versions.
"""

import os
import sys
import sysconfig
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, setup
from setuptools.command.build_ext import build_ext

# The Makefile installs the checkout without compiling, and then compiles in place, which is incremental.
COMPILE = os.environ.get("KAHIPY_COMPILE") != "0"
CHECKED = os.environ.get("KAHIPY_CHECKED") == "1"
# Typed memoryviews need the buffer protocol, which joined the stable ABI in Python 3.11.
ABI3 = (
    os.environ.get("KAHIPY_ABI3") == "1"
    and sys.version_info >= (3, 11)
    and not sysconfig.get_config_var("Py_GIL_DISABLED")
)
BUILD = Path("build", ("checked" if CHECKED else "release") + ("-abi3" if ABI3 else ""))
# One copy of Cython's memoryview support for all modules: a smaller build and a faster import.
SHARED_MODULE = "kahipy._cyutility"
METIS_LIBRARY = "libkahipy_metis"
# Without fused multiply-add, a seed gives the same result on every processor.
FLAGS = ["-O1" if CHECKED else "-O3", "-g0", "-ffp-contract=off"]
DIRECTIVES = {
    "language_level": 3,
    "boundscheck": CHECKED,
    "initializedcheck": CHECKED,
    "wraparound": False,
    "cdivision": True,
    "auto_pickle": False,
    "show_performance_hints": not CHECKED,  # else every checked access draws one
}


def extensions() -> list[Extension]:
    sources = {".".join(path.with_suffix("").parts): path for path in sorted(Path("kahipy").rglob("*.pyx"))}
    sources[SHARED_MODULE] = BUILD / "_cyutility.c"
    macros: list[tuple[str, str | None]] = [("Py_LIMITED_API", "0x030B0000")] if ABI3 else []
    return [
        Extension(name, [str(path)], define_macros=macros, extra_compile_args=FLAGS, py_limited_api=ABI3)
        for name, path in sources.items()
    ]


def cythonized() -> list[Extension]:
    BUILD.mkdir(parents=True, exist_ok=True)
    modules: list[Extension] = cythonize(
        extensions(),
        build_dir=str(BUILD),
        compiler_directives=DIRECTIVES,
        shared_utility_qualified_name=SHARED_MODULE,
        nthreads=os.cpu_count() or 1,
    )
    return modules


def metis_libraries() -> list[Extension]:
    """For indices of 32 and of 64 bits. Each needs a source file of its own, which names its object file."""
    if sys.platform != "linux":
        return []
    source, wide = Path("kahipy/_metis/library.c"), BUILD / "library64.c"
    if not wide.exists():
        wide.write_text(f'#define INDEX_BYTES 8\n#include "{source}"\n')
    return [
        Extension(
            f"kahipy._metis.{name}",
            [str(path)],
            depends=[str(source)],
            include_dirs=["."],
            libraries=["dl", "pthread"],
            extra_compile_args=["-O2", "-g0"],
        )
        for name, path in ((METIS_LIBRARY, source), (f"{METIS_LIBRARY}64", wide))
    ]


class BuildExtensions(build_ext):  # type: ignore[misc]
    def get_ext_filename(self, fullname: str) -> str:
        """A library that programs link with has no Python version in its name."""
        if METIS_LIBRARY in fullname:
            return fullname.replace(".", os.sep) + ".so"
        return str(super().get_ext_filename(fullname))


if __name__ == "__main__":  # Cython's worker processes may import this file
    setup(
        ext_modules=cythonized() + metis_libraries() if COMPILE else [],
        cmdclass={"build_ext": BuildExtensions},
        options={
            "build": {"build_base": str(BUILD)},
            "build_ext": {"parallel": os.cpu_count()},
            "bdist_wheel": {"py_limited_api": "cp311" if ABI3 else False},
        },
    )
