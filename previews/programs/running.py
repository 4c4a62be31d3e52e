"""Runs one of these programs in a subprocess. Arguments go in as JSON, and the answer comes back as JSON."""

import json
import logging
import resource
import subprocess
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

logger = logging.getLogger(__name__)

LONGEST_COMPLAINT = 2_000
MEMORY = 2 * 1024**3
PROJECT = Path(__file__).parents[2]


class Failed(Exception):
    pass


class TimedOut(Failed):
    pass


def run(program: str, *, seconds: float, **arguments: object) -> Any:
    command = [sys.executable, "-m", f"previews.programs.{program}"]
    request = json.dumps(arguments, default=str).encode()
    try:
        done = subprocess.run(command, input=request, cwd=PROJECT, capture_output=True, timeout=seconds, check=True)
    except subprocess.TimeoutExpired:
        raise TimedOut from None
    except subprocess.CalledProcessError as error:
        raise Failed(error.stderr.decode(errors="replace")[-500:]) from None
    if done.stderr:  # A program logs there what it has caught.
        complaint = done.stderr.decode(errors="replace")[-LONGEST_COMPLAINT:]
        logger.warning("The program %s finished, but reported: %s", program, complaint)
    return json.loads(done.stdout)


def serve(main: Callable[..., object]) -> None:
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    json.dump(main(**json.load(sys.stdin)), sys.stdout)
