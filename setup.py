"""Compiles the Cython kernels. Everything else is declared in pyproject.toml."""

import os
import sys
from pathlib import Path

from Cython.Build import cythonize
from setuptools import Extension, find_packages, setup

PACKAGES = ["depparse", "pcfg"]
CHECKED = os.environ.get("DEPPARSE_CHECKED") == "1"  # for scripts/fuzz
SANITIZER = ["-fsanitize=address"] if CHECKED else []
FLAGS = ["-O1", "-g1", *SANITIZER] if CHECKED else ["-O3", "-g0", "-fno-trapping-math"]

kernels = [
    Extension(
        ".".join(source.with_suffix("").parts),
        [source.as_posix()],
        include_dirs=[source.parent.as_posix()],
        extra_compile_args=[] if sys.platform == "win32" else FLAGS,
        extra_link_args=SANITIZER,
    )
    for package in PACKAGES
    for source in sorted(Path(package).rglob("*.pyx"))
]

setup(
    packages=[*find_packages(include=[f"{package}*" for package in PACKAGES]), "depparse.bundled"],
    package_dir={"depparse.bundled": "models"},
    ext_modules=cythonize(
        kernels,
        build_dir="build/checked" if CHECKED else "build/cython",
        compiler_directives={
            "language_level": 3,
            "boundscheck": CHECKED,
            "initializedcheck": CHECKED,
            "wraparound": False,
            "cdivision": True,
        },
    ),
    options={"build_ext": {"parallel": os.cpu_count()}},
)
