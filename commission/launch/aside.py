"""A child process in which `start` prepares the office. The launcher lasts, so it is spared loading Django's apps."""

import multiprocessing
import os
import signal
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from contextlib import contextmanager, suppress
from typing import Any

import django
from django.apps import apps
from django.core.management import CommandError
from django.utils.module_loading import import_string

from commission.launch.services import end_with_parent


@contextmanager
def django_aside() -> Iterator[Callable[..., Any]]:
    """Gives a function that calls another in the child, by its dotted name. Errors are raised here."""
    with ProcessPoolExecutor(1, multiprocessing.get_context("fork"), _detach) as child:
        pid = child.submit(os.getpid).result()

        def call(name: str, *arguments: Any, **options: Any) -> Any:
            answer = child.submit(_call, name, *arguments, **options)
            try:
                return answer.result()
            except BrokenProcessPool:
                raise CommandError("The process that prepares the office was killed. Nothing is lost.") from None
            finally:
                if not answer.done():  # Each step is one transaction, so it can be cut short.
                    with suppress(ProcessLookupError):
                        os.kill(pid, signal.SIGTERM)

        yield call


def _detach() -> None:
    os.setpgid(0, 0)  # Ctrl-C reaches the launcher alone.
    signal.signal(signal.SIGTTOU, signal.SIG_IGN)  # It may still write to the terminal.
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    end_with_parent()


def _call(name: str, *arguments: Any, **options: Any) -> Any:
    """Work that is stopped first clears up after itself, as by removing half a backup."""
    try:
        signal.signal(signal.SIGTERM, signal.default_int_handler)
        if not apps.ready:
            django.setup()
        return import_string(name)(*arguments, **options)
    except KeyboardInterrupt:
        os._exit(1)  # The executor would send the error to the launcher, which may be gone, and wait for more work.
    finally:
        signal.signal(signal.SIGTERM, signal.SIG_DFL)
