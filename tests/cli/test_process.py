"""The command line as a real process, with pipes and signals."""

import gzip
import os
import signal
import subprocess
import sys
from subprocess import PIPE

import pytest

from tests import datasets

MAIN = "import sys; from mvgrammar.cli import main; sys.exit(main())"
pytestmark = pytest.mark.slow
posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX pipes and signals")


def start(*arguments, python=(), **environment):
    command = [sys.executable, *python, "-c", MAIN, *arguments]
    pipes = {"stdin": PIPE, "stdout": PIPE, "stderr": PIPE}
    return subprocess.Popen(command, env=os.environ | environment, **pipes)


@pytest.mark.parametrize("arguments", [["--help"], ["biplot", "--help"], ["--version"]])
def test_help_imports_nothing_heavy(arguments):
    out, err = start(*arguments, python=["-X", "importtime"]).communicate()
    imported = {line.split(b"|")[-1].strip() for line in err.splitlines()}
    assert b"mvgrammar" in out
    assert b"argparse" in imported
    assert not {b"pandas", b"numpy", b"altair"} & imported


def test_standard_input_and_output_are_bytes_whatever_the_locale():
    process = start("read", "-", LC_ALL="C", PYTHONUTF8="0", PYTHONCOERCECLOCALE="0")
    out, err = process.communicate(gzip.compress("név;x\nZoë;1,5\n".encode("utf-16")))
    assert (out.decode(), err, process.returncode) == ("név,x\nZoë,1.5\n", b"", 0)


@posix
@pytest.mark.parametrize("arguments", [["pca", "-"], ["--help"]])
def test_a_closed_pipe_is_quiet(arguments):
    with start(*arguments) as process:
        process.stdout.close()
        if "-" in arguments:
            process.stdin.write(datasets.iris().to_csv().encode())
        process.stdin.close()
        assert process.stderr.read() == b""
    assert process.returncode in (0, 141)


@posix
def test_ctrl_c_is_quiet():
    with start("read", "-") as process:
        process.stdin.write(b"1,2\n" * 100_000)  # more than a pipe holds, so it is being read
        process.stdin.flush()
        process.send_signal(signal.SIGINT)
        assert process.communicate() == (b"", b"")
    assert process.returncode == 130
