"""Check claims in worker processes, so that a hang, a crash or a memory hog costs one claim."""

import os
import pickle
import queue
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import partial
from typing import Any

import cloudpickle
import psutil

from .claim import Body, Claim, Source
from .outcome import Outcome, undecided, with_unfinished_probe
from .procedure import Procedure
from .run import Result, Run, Section, Settings

_POLL_SECONDS = 0.1
_STARTUP_SECONDS = 300
_PROBE_TIME_FACTOR = 5
_ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")


class _Stopped(Exception):
    """The worker gave no answer, for the reason in the message."""


class Worker:
    """One process, started on demand and again after it has had to be stopped."""

    def __init__(self) -> None:
        self._process: subprocess.Popen[bytes] | None = None
        self._replies: queue.SimpleQueue[Any] = queue.SimpleQueue()
        self._ready = self._closed = False
        self._lock = threading.Lock()

    def start(self) -> subprocess.Popen[bytes]:
        with self._lock:
            if self._closed:
                raise _Stopped("the run was interrupted")
            if self._process is None:
                self._process, self._replies, self._ready = _spawn(), queue.SimpleQueue(), False
                arguments = (self._process, self._replies)
                threading.Thread(target=_listen, args=arguments, daemon=True).start()
                _send(self._process, pickle.dumps((os.getpid(), [p for p in sys.path if p])))
            return self._process

    def check(self, body: Body, settings: Settings) -> Outcome:
        outcome = None
        try:
            request = _packed(body, settings)
            process = self.start()
            if not self._ready:
                self._ready = bool(self._receive(process, _STARTUP_SECONDS, settings))
            _send(process, request)
            outcome = self._receive(process, settings.timeout, settings)
            if settings.probe:
                return self._receive(process, _PROBE_TIME_FACTOR * settings.timeout, settings)
            return outcome
        except _Stopped as reason:
            self._kill()
            return (
                with_unfinished_probe(outcome, str(reason)) if outcome else undecided(str(reason))
            )

    def close(self) -> None:
        with self._lock:
            self._closed = True
        self._kill()

    def _receive(self, process: subprocess.Popen[bytes], seconds: float, settings: Settings) -> Any:
        deadline = time.monotonic() + seconds
        while time.monotonic() < deadline:
            try:
                reply = self._replies.get(timeout=min(_POLL_SECONDS, seconds))
            except queue.Empty:
                if _megabytes(process) > settings.memory_mb:
                    raise _Stopped(
                        f"the memory limit of {settings.memory_mb} MB was passed"
                    ) from None
                continue
            if reply is None:
                raise _Stopped("the process that was checking it crashed")
            return reply
        raise _Stopped(f"the time limit of {seconds:g} s ran out")

    def _kill(self) -> None:
        with self._lock:
            process, self._process = self._process, None
        if process is not None:
            for member in _family(process):
                with suppress(psutil.Error):
                    member.kill()
            process.wait()
            with suppress(OSError):
                assert process.stdin is not None
                process.stdin.close()


def check_sources(
    sources: Sequence[Source],
    settings: Settings,
    on_done: Callable[[Claim], None] = lambda _: None,
) -> Run:
    """Results are in the order of the claims, whichever worker checked them."""
    claims = [claim for source in sources for claim in source.claims]
    waiting: queue.SimpleQueue[int] = queue.SimpleQueue()
    done: queue.SimpleQueue[tuple[int, Outcome | Exception]] = queue.SimpleQueue()
    for index in range(len(claims)):
        waiting.put(index)

    def drive(worker: Worker) -> None:
        with suppress(queue.Empty):
            while True:
                index = waiting.get_nowait()
                try:
                    done.put((index, worker.check(claims[index].body, settings)))
                except Exception as error:
                    done.put((index, error))

    workers = [Worker() for _ in range(min(settings.jobs or _cores(), len(claims)))]
    outcomes: dict[int, Outcome] = {}
    try:
        for worker in workers:
            threading.Thread(target=drive, args=(worker,), daemon=True).start()
        while len(outcomes) < len(claims):
            with suppress(queue.Empty):  # A wait without a timeout ignores Ctrl-C on Windows.
                index, outcome = done.get(timeout=_POLL_SECONDS)
                if isinstance(outcome, Exception):
                    raise outcome
                outcomes[index] = outcome
                on_done(claims[index])
    finally:
        for worker in workers:
            worker.close()
    results = (Result(claim, outcomes[index]) for index, claim in enumerate(claims))
    sections = (Section(s, tuple(next(results) for _ in s.claims)) for s in sources)
    return Run(tuple(sections), settings)


def _cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _spawn() -> subprocess.Popen[bytes]:
    # -P keeps the current folder, which may be a stranger's, off the import path.
    return subprocess.Popen(
        [sys.executable, "-P", "-m", f"{__package__}.worker"],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        env=os.environ | _ONE_THREAD | {"PYTHONHASHSEED": "0"},
    )


def _packed(body: Body, settings: Settings) -> bytes:
    function = body.function if isinstance(body, Procedure) else None
    while isinstance(function, partial):
        function = function.func
    module = sys.modules.get(getattr(function, "__module__", ""))
    if module is not None and not module.__name__.startswith("lotkacheck."):
        # A user's script or test module may not be importable by name in the worker.
        cloudpickle.register_pickle_by_value(module)
    try:
        return cloudpickle.dumps((body, settings))
    except (pickle.PicklingError, TypeError) as error:
        raise _Stopped(f"the claim could not be sent to a worker: {error}") from None


def _send(process: subprocess.Popen[bytes], message: bytes) -> None:
    assert process.stdin is not None
    with suppress(OSError, ValueError):  # A dead worker shows itself when its reply is due.
        process.stdin.write(message)
        process.stdin.flush()


def _listen(process: subprocess.Popen[bytes], replies: queue.SimpleQueue[Any]) -> None:
    assert process.stdout is not None
    with process.stdout, suppress(Exception):
        while True:
            replies.put(pickle.load(process.stdout))
    replies.put(None)


def _family(process: subprocess.Popen[bytes]) -> list[psutil.Process]:
    """On Windows a virtual environment's python is a launcher, and the worker is its child."""
    with suppress(psutil.Error):
        root = psutil.Process(process.pid)
        return [*root.children(recursive=True), root]
    return []


def _megabytes(process: subprocess.Popen[bytes]) -> float:
    with suppress(psutil.Error):
        members = _family(process) if os.name == "nt" else [psutil.Process(process.pid)]
        return sum(member.memory_info().rss for member in members) / 2**20
    return 0
