import os
import signal
import subprocess
import sys

import pytest

pty = pytest.importorskip("pty")
termios = pytest.importorskip("termios")
pytestmark = pytest.mark.slow

WORK = """
import numpy, mvgrammar as mv, mvgrammar.data.progress
mvgrammar.data.progress.PATIENCE = 1e-9
mv.mds(numpy.random.default_rng(0).normal(size=(200, 9)), restarts={restarts})
"""


def test_a_pipe_gets_no_bar():
    command = [sys.executable, "-c", WORK.format(restarts=10)]
    assert subprocess.run(command, capture_output=True, check=True).stderr == b""


def test_a_terminal_gets_a_bar_and_ctrl_c_stops_the_work():
    screen, terminal = pty.openpty()
    termios.tcsetwinsize(terminal, (24, 80))
    # A test run in the background ignores Ctrl-C, and its children would inherit that.
    listen = "import signal; signal.signal(signal.SIGINT, signal.default_int_handler)"
    command = [sys.executable, "-c", listen + WORK.format(restarts=20_000)]
    with subprocess.Popen(command, stderr=terminal) as process:
        os.close(terminal)
        shown = b""
        while b"Metric MDS" not in shown:
            shown += os.read(screen, 1000)
        process.send_signal(signal.SIGINT)
        assert process.wait(timeout=120) == -signal.SIGINT
    os.close(screen)
