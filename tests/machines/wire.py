"""The far end of one of the guest's ports: a terminal, its shell or QEMU's monitor."""
import re
import socket
import time
from pathlib import Path

PATIENCE = 90.0


class Wire:
    def __init__(self, path: Path) -> None:
        self.name = path.name
        self.has_parity = False  # even, in each byte's top bit
        self.received = bytearray()
        self._unread = ""
        self._socket = socket.socket(socket.AF_UNIX)
        self._socket.connect(str(path))

    def close(self) -> None:
        self._socket.close()

    def send(self, text: str) -> None:
        self._socket.settimeout(PATIENCE)
        self._socket.sendall(bytes(
            byte | 0x80 if self.has_parity and byte.bit_count() % 2 else byte
            for byte in text.encode()))

    def _receive(self, deadline: float) -> bool:
        """Returns False if nothing came in time."""
        seconds = deadline - time.monotonic()
        if seconds <= 0:
            return False
        self._socket.settimeout(seconds)
        try:
            data = self._socket.recv(65536)
        except TimeoutError:
            return False
        if not data:
            raise ConnectionError(f"{self.name} has closed")
        self.received += data
        self._unread += "".join(chr(byte & 0x7F) for byte in data if byte & 0x7F)
        return True

    def expect(self, pattern: str, seconds: float = PATIENCE) -> str:
        """Reads up to the end of a match, in either case, and gives what was read."""
        deadline = time.monotonic() + seconds
        while not (found := re.search(pattern, self._unread, re.IGNORECASE)):
            if not self._receive(deadline):
                raise TimeoutError(f"{self.name}: no {pattern!r} in {self._unread[-400:]!r}")
        text, self._unread = self._unread[:found.end()], self._unread[found.end():]
        return text

    def ask(self, line: str, pattern: str) -> str:
        self.send(line + "\r")
        return self.expect(pattern)

    def listen(self, seconds: float) -> str:
        """Gives all that is unread after so long."""
        deadline = time.monotonic() + seconds
        while self._receive(deadline):
            pass
        text, self._unread = self._unread, ""
        return text
