"""The kernels for ARM, cross-compiled and emulated, give the same bits as this processor's."""

import shutil
import subprocess
from pathlib import Path

import pytest

TOOLS = "gcc", "aarch64-linux-gnu-gcc", "qemu-aarch64"
FLAGS = "-O3", "-fno-trapping-math", "-ffp-contract=off", "-static"  # as in setup.py

pytestmark = pytest.mark.skipif(
    not all(map(shutil.which, TOOLS)), reason=f"needs {', '.join(TOOLS)}"
)


def digests(*command):
    lines = subprocess.run(command, capture_output=True, text=True, check=True).stdout.splitlines()
    return dict(line.split(": ") for line in lines)


def test_every_level_gives_the_same_bits(tmp_path):
    native, arm = (tmp_path / compiler for compiler in TOOLS[:2])
    for program in native, arm:
        source = Path(__file__).with_name("kernels.c")
        subprocess.run([program.name, *FLAGS, source, "-o", program], check=True)
    here = digests(native)
    new, old = (digests(TOOLS[2], "-cpu", name, arm) for name in ("neoverse-n1", "cortex-a53"))
    assert list(new) == ["plain", "NEON", "NEON dot product"] and list(old) == ["plain", "NEON"]
    assert {*new.values(), *old.values(), *here.values()} == {here["plain"]}
