"""A short certificate can ask for endless work. So a check runs in a process of its own, within time and memory."""

import contextlib
import gc
import math
import multiprocessing
import os
import signal
import sys
from collections.abc import Callable
from multiprocessing.connection import Connection
from typing import TypeVar

from exactpos.checker.reading import MEGABYTES, MEGABYTES_PER_MEGABYTE, SECONDS, SECONDS_PER_MEGABYTE, Unreadable

_T = TypeVar("_T")


def seconds_for(size: int) -> float:
    """The time that a certificate of so many bytes may take."""
    return SECONDS + SECONDS_PER_MEGABYTE * size / 10**6


def out_of_time(seconds: float) -> Unreadable:
    remedy = "python -m exactpos.checker --seconds N allows more"
    return Unreadable(f"checking it takes more than {seconds:.0f} seconds ({remedy})")


def confined(work: Callable[[], _T], size: int, seconds: float) -> _T:
    """Limit this process for good, and do the work. Only Linux enforces a limit on memory."""
    if sys.platform == "linux":
        import resource

        with open("/proc/self/statm") as file:
            held = int(file.read().split()[0]) * os.sysconf("SC_PAGE_SIZE")
        memory = held + MEGABYTES * 10**6 + MEGABYTES_PER_MEGABYTE * size
        # The limit on time ends a process whose parent was killed. A lower limit of the user's own stays.
        for kind, limit in ((resource.RLIMIT_AS, memory), (resource.RLIMIT_CPU, math.ceil(seconds) + 1)):
            with contextlib.suppress(ValueError, OverflowError):
                resource.setrlimit(kind, (limit, limit))
    gc.disable()  # Nothing here makes cycles, and the search for them doubles the time of a large proof.
    with contextlib.suppress(MemoryError):
        return work()
    raise Unreadable("checking it needs more memory than is allowed")


def _child(sender: Connection, work: Callable[[], object], size: int, seconds: float) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    try:
        sender.send(confined(work, size, seconds))
    except Exception as error:
        sender.send(error)


def bounded(work: Callable[[], _T], size: int, seconds: float | None = None) -> _T:
    """The work's result, or `Unreadable` if it passes a limit."""
    seconds = seconds or seconds_for(size)
    receiver, sender = multiprocessing.Pipe(duplex=False)
    process = multiprocessing.Process(target=_child, args=(sender, work, size, seconds))
    process.start()
    sender.close()
    try:
        if not receiver.poll(seconds):
            raise out_of_time(seconds)
        result: _T = receiver.recv()
    finally:
        process.kill()
        process.join()
    if isinstance(result, Exception):
        raise result
    return result
