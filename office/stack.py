"""Works round CPython's issue 142183, which can double the time of a page.

CPython keeps its frames in chunks of 16 kB. It maps and unmaps one each time that a call crosses their edge, which is
dear if a loop happens to lie there.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar

Arguments = ParamSpec("Arguments")
Result = TypeVar("Result")

# A frame of this many words is just too large for one size of chunk. It gets the next, half of which is left free.
WORDS = 2**15


def with_stack_room(function: Callable[Arguments, Result]) -> Callable[Arguments, Result]:
    """All that the function calls has its frames in one chunk. It also serves as middleware."""

    def roomy(*args: Arguments.args, **options: Arguments.kwargs) -> Result:
        return function(*args, **options)

    roomy.__code__ = roomy.__code__.replace(co_stacksize=WORDS)
    return roomy
