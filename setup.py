"""Compiles the Cython kernels. Everything else is declared in pyproject.toml."""

import gc
import multiprocessing
import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

PACKAGES = ["depparse", "pcfg"]
CHECKED = os.environ.get("DEPPARSE_CHECKED") == "1"  # for scripts/fuzz
SANITIZER = ["-fsanitize=address"] if CHECKED else []
MAX_LEVEL = int(os.environ.get("DEPPARSE_OPTIMISE", 1 if CHECKED else 3))  # 0 builds fastest
# A higher level of optimisation makes an install wait longer, so each module has the least that it
# gains from: 3 for loops over vectors, 1 for code that mostly calls Python, and else 2.
VECTOR_CODE = (
    *("batch.loops", "corpus.scanning", "entities", "features", "files", "learning", "neural"),
    "parser.state_scorer",
)
OBJECT_CODE = ("corpus.word", "lemmatizer", "triples")
FLAGS = ["-g1", *SANITIZER] if CHECKED else ["-g0", "-fno-trapping-math"]
FLAGS += ["-ffp-contract=off"]  # so that every processor rounds alike

# What Cython would compile into every kernel is compiled once, into this module.
SUPPORT = "depparse._cython_support"
# A worker that is not forked would run this file again.
WORKERS = os.cpu_count() if multiprocessing.get_start_method() == "fork" else 0


def extension(name: str, sources: list[Path]) -> Extension:
    own = name.removeprefix("depparse.")
    level = 3 if own.startswith(VECTOR_CODE) else 1 if own.startswith(OBJECT_CODE) else 2
    flags = [f"-O{min(level, MAX_LEVEL)}", *FLAGS]
    return Extension(
        name,
        [source.as_posix() for source in sources],
        include_dirs=[source.parent.as_posix() for source in sources],
        depends=[h.as_posix() for source in sources for h in source.parent.glob("*.h")],
        extra_compile_args=[] if sys.platform == "win32" else flags,
        extra_link_args=SANITIZER,
    )


gc.disable()  # Cython would spend a quarter of its time searching its syntax trees for cycles
kernels = [
    extension(".".join(source.with_suffix("").parts), [source])
    for package in PACKAGES
    for source in sorted(Path(package).rglob("*.pyx"))
]

setup(
    packages=[*find_packages(include=[f"{package}*" for package in PACKAGES]), "depparse.bundled"],
    package_dir={"depparse.bundled": "models"},
    ext_modules=cythonize(
        [extension(SUPPORT, []), *kernels],
        shared_utility_qualified_name=SUPPORT,
        nthreads=WORKERS,
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "binding": False,  # plain built-in functions compile and run sooner
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
