"""Gives each test a fresh panel and a fresh firmware. Every wait has a limit."""

import json
import os
import re
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import pytest

from screen import TIMEOUT_SECONDS, Screen

PANEL = [os.environ.get("PANEL", "panel"), "run", "--dialect", "dwin-hmi", "--size", "320x240"]
# The port is added. Put your own firmware's build for the PC here.
FIRMWARE = [sys.executable, str(Path(__file__).parent / "kettle.py")]


@contextmanager
def running(command: list[str], log: Path) -> Iterator[subprocess.Popen[bytes]]:
    with log.open("wb") as output:
        process = subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=output, stderr=output)
    try:
        yield process
    finally:
        process.kill()
        process.wait()
        # pytest shows this if the test has failed.
        print(log.read_text(errors="replace"))


def wait_for(process: subprocess.Popen[bytes], is_ready: Callable[[], object]) -> None:
    deadline = time.monotonic() + TIMEOUT_SECONDS
    while not is_ready():
        assert process.poll() is None, f"{process.args!r} has ended"
        assert time.monotonic() < deadline, f"{process.args!r} has not started in time"
        time.sleep(0.02)


@pytest.fixture
def screen(tmp_path: Path, request: pytest.FixtureRequest) -> Iterator[Screen]:
    # Port 0 is any free one, which panel then names.
    flags = ["--backend", "none", "--state", str(tmp_path / "state"), "--tcp", "0", "--http", "0"]
    log, serving = tmp_path / "panel.log", r"serving .* on (\S+)\n"
    with running(PANEL + flags, log) as panel:
        wait_for(panel, lambda: re.search(serving, log.read_text()))
        screen = Screen(re.findall(r"http://\S+", log.read_text())[0])
        port = "socket://" + re.findall(serving, log.read_text())[0]
        with running([*FIRMWARE, port], tmp_path / "firmware.log") as firmware:
            wait_for(firmware, lambda: json.loads(screen.request("state"))["frames"])
            yield screen
            screen.save(re.sub(r"\W", "_", request.node.name))
            assert firmware.poll() is None, "the firmware has ended"
            assert json.loads(screen.request("state"))["diagnostics"] == []
