"""A worker process: claims come in on standard input, and outcomes go out on standard output."""

import os
import pickle
import sys
import threading
import time

import psutil

from .checker import check_body, probe_body


def serve() -> None:
    requests, replies = sys.stdin.buffer, os.fdopen(os.dup(1), "wb")
    os.dup2(2, 1)  # What a Python claim prints must not mix with the replies.
    sys.set_int_max_str_digits(0)
    sys.setrecursionlimit(10_000)
    parent, search_path = pickle.load(requests)
    sys.path += [folder for folder in search_path if folder not in sys.path]
    threading.Thread(target=_exit_after, args=(psutil.Process(parent),), daemon=True).start()

    def reply(message: object) -> None:
        pickle.dump(message, replies)
        replies.flush()

    reply("ready")
    while requests.peek(1):  # pyright: ignore[reportAttributeAccessIssue]
        body, settings = pickle.load(requests)
        outcome = check_body(body, settings)
        reply(outcome)
        if settings.probe:
            reply(probe_body(body, outcome, settings))


def _exit_after(parent: psutil.Process) -> None:
    """A parent that is killed outright cannot stop its workers."""
    while parent.is_running():
        time.sleep(0.5)
    os._exit(1)


if __name__ == "__main__":
    serve()
