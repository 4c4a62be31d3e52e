"""Whether a PDF opens. As a program, it takes the PDF on standard input and prints the answer.

PDFium is not safe among threads, and a hostile file may hang or crash it, so it gets a process of its own.
"""

import resource
import subprocess
import sys
from enum import StrEnum

SECONDS_TO_OPEN = 20
MEMORY = 1024**3


class Opening(StrEnum):
    OPENS = "opens"
    LOCKED = "locked"
    FAILS = "fails"


def try_opening(content: bytes) -> Opening:
    command = [sys.executable, "-P", __file__]
    try:
        done = subprocess.run(command, input=content, capture_output=True, timeout=SECONDS_TO_OPEN, check=True)
    except (subprocess.TimeoutExpired, subprocess.CalledProcessError):
        return Opening.FAILS
    return Opening(done.stdout.decode())


def _open(content: bytes) -> Opening:
    import pypdfium2

    try:
        pypdfium2.PdfDocument(content).close()
    except pypdfium2.PdfiumError as error:
        is_locked = error.err_code in (pypdfium2.raw.FPDF_ERR_PASSWORD, pypdfium2.raw.FPDF_ERR_SECURITY)
        return Opening.LOCKED if is_locked else Opening.FAILS
    return Opening.OPENS


if __name__ == "__main__":
    resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    sys.stdout.write(_open(sys.stdin.buffer.read()))
