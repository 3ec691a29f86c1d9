"""Timing that gives fair ratios on a busy machine."""

import os
import platform
import signal
import time
import tracemalloc
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path


class TooSlow(BaseException):
    """A call ran past its limit. Not an Exception, which a library might catch and carry on."""


@contextmanager
def cpu_limit(seconds: float) -> Iterator[None]:
    """Raise TooSlow after this much CPU time. Windows has no such timer, so there the call runs to its end."""
    if not hasattr(signal, "setitimer"):
        yield
        return

    def stop(*_: object) -> None:
        raise TooSlow

    previous = signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.1)  # it repeats, in case a bare `except` swallows the first
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)
        signal.signal(signal.SIGPROF, previous)


def timed(call: Callable[[], object], repeats: int = 1) -> float:
    """The CPU seconds that one call takes, on average. Time given to other processes does not count."""
    start = time.process_time()
    for _ in range(repeats):
        call()
    return (time.process_time() - start) / repeats


def best_times(
    calls: Mapping[str, Callable[[], object]], *, rounds: int = 5, budget: float = 1.0, batch: float = 0.03
) -> dict[str, float]:
    """The least CPU seconds a call, by name. Make each call once beforehand, so that imports are out of the way.

    The calls take turns, so that a slow spell falls on all alike. A quick call is repeated for `batch` seconds a
    turn, to outlast the clock's tick. A slow one drops out once it has used `budget` seconds.
    """
    best: dict[str, float] = {}
    spent = dict.fromkeys(calls, 0.0)
    for _ in range(rounds):
        for name, call in calls.items():
            if spent[name] < budget:
                repeats, used = 0, 0.0
                while used < batch:
                    more = repeats or 1
                    used += timed(call, more) * more
                    repeats += more
                spent[name] += used
                best[name] = min(best.get(name, used), used / repeats)
    return best


def peak_megabytes(call: Callable[[], object]) -> float:
    """The most memory that the call holds at once, NumPy's arrays included."""
    tracemalloc.start()
    call()
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 1e6


def machine(packages: Iterable[str]) -> str:
    """The processor, the system, and the versions of those packages that are installed."""
    info = Path("/proc/cpuinfo")
    lines = info.read_text().splitlines() if info.exists() else []
    names = [line.partition(":")[2].strip() for line in lines if line.startswith("model name")]
    versions = [f"Python {platform.python_version()}"]
    for package in packages:
        try:
            versions.append(f"{package} {version(package)}")
        except PackageNotFoundError:
            continue
    processor = names[0] if names else platform.processor() or platform.machine()
    return f"{processor}, {os.cpu_count()} cores, {platform.system()}\n{', '.join(versions)}"
