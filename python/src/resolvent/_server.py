"""One `resolvent serve` process, and the frames that go to it and come from it."""

from __future__ import annotations

import json
import os
import select
import signal
import subprocess
import sys
import tempfile
from collections import deque
from contextlib import suppress
from io import FileIO
from typing import Any, cast

import numpy as np
from numpy.typing import NDArray

from ._errors import ServerError
from ._program import command, program_folder
from ._values import decode

PROTOCOL = 1
#: The bytes of standard error that are quoted when a server dies.
LAST_WORDS = 1500
#: F_SETPIPE_SZ, which Python names from 3.10 on.
SET_PIPE_SIZE = 1031


def _widen(pipe: FileIO) -> None:
    """Large arrays pass Linux's pipes in fewer turns if those hold 1 MiB, where that is allowed."""
    if sys.platform == "linux":
        import fcntl

        with suppress(OSError):
            fcntl.fcntl(pipe, SET_PIPE_SIZE, 2**20)


class Server:
    """Serves one call at a time, in the thread that has borrowed it."""

    def __init__(self) -> None:
        words = [*command(), "serve", "--parent", str(os.getpid())]
        # A file cannot fill up and block the server, as an unread pipe would.
        self._log = tempfile.TemporaryFile(buffering=0)  # noqa: SIM115
        try:
            self.process = subprocess.Popen(
                words,
                stdin=subprocess.PIPE,
                stdout=subprocess.PIPE,
                stderr=self._log,
                bufsize=0,
                cwd=program_folder(),
                # Ctrl-C at the terminal must reach Python alone.
                start_new_session=True,
                creationflags=getattr(subprocess, "CREATE_NEW_PROCESS_GROUP", 0),
            )
        except OSError as error:
            self._log.close()
            raise ServerError(f"{words[0]} could not be started: {error}") from error
        self._requests = cast(FileIO, self.process.stdin)
        self._replies = cast(FileIO, self.process.stdout)
        for pipe in self._requests, self._replies:
            _widen(pipe)
        self.hello: dict[str, Any] = {}
        self.last_id = 0
        #: False from the first byte of a frame to its last: an interruption there spoils all.
        self.is_between_frames = True
        #: True from a request to its result or its error.
        self.is_in_call = False
        #: The solvers that are open here, and those of them that are no longer wanted.
        self.solvers: set[int] = set()
        self.unwanted: deque[int] = deque()

    def greet(self) -> None:
        hello = self.receive()
        if hello.get("protocol") != PROTOCOL:
            raise ServerError(f"expected the protocol {PROTOCOL}, got {hello.get('protocol')}")
        self.hello = hello

    @property
    def is_usable(self) -> bool:
        is_ready = bool(self.hello) and self.is_between_frames and not self.is_in_call
        return is_ready and self.process.poll() is None

    def send(self, header: dict[str, Any], buffers: list[NDArray[Any]]) -> None:
        lengths = [len(buffer) for buffer in buffers]
        text = json.dumps({**header, "buffers": lengths}).encode()
        self.is_between_frames = False
        head = memoryview(len(text).to_bytes(4, "little") + text)
        for rest in [head, *(buffer.data for buffer in buffers)]:
            while rest:
                try:
                    rest = rest[self._requests.write(rest) :]
                except (BrokenPipeError, ConnectionError):
                    raise self._death() from None
        self.is_between_frames = True

    def has_frame(self, seconds: float | None) -> bool:
        """Waits for a frame, and takes no byte of it. Windows cannot, and says no at once."""
        if not hasattr(select, "poll"):
            return False
        poller = select.poll()
        poller.register(self._replies, select.POLLIN)
        return bool(poller.poll(None if seconds is None else max(0, 1000 * seconds)))

    def receive(self) -> dict[str, Any]:
        self.has_frame(None)
        self.is_between_frames = False
        length = int.from_bytes(self._read(4).tobytes(), "little")
        # A header is a JSON object. Anything else is from a script that wraps Node, or preloads.
        opening = self._read(1).tobytes()
        if opening != b"{":
            raise ServerError("Node wrote something other than frames: check NODE_OPTIONS")
        header = json.loads(opening + self._read(length - 1).tobytes())
        buffers = [self._read(size) for size in header.pop("buffers")]
        if header["type"] in ("result", "error"):
            self.is_in_call = False
        self.is_between_frames = True
        return cast("dict[str, Any]", decode(header, buffers))

    def _read(self, size: int) -> NDArray[np.uint8]:
        buffer = np.empty(size, np.uint8)
        rest = buffer.data
        while rest:
            count = self._replies.readinto(rest)
            if not count:
                raise self._death()
            rest = rest[count:]
        return buffer

    def _death(self) -> ServerError:
        with suppress(subprocess.TimeoutExpired):
            self.process.wait(2)
        self.kill()
        status = self.process.returncode
        how = f"with the status {status}"
        if status < 0:
            how = f"by the signal {-status} ({signal.strsignal(-status)})"
        if status == -9:
            how += ", as when memory runs out"
        self._log.seek(max(0, self._log.seek(0, os.SEEK_END) - LAST_WORDS))
        words = self._log.read().decode(errors="replace").strip()
        return ServerError(f"the server ended {how}" + (f":\n{words}" if words else ""))

    def kill(self) -> None:
        self.process.kill()
        self.process.wait()

    def close_files(self) -> None:
        for file in (self._requests, self._replies, self._log):
            file.close()

    def disown(self) -> None:
        """After a fork: the process is the parent's, and must be neither used nor ended."""
        self.process.returncode = 0
        self.close_files()
