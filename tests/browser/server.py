"""A real server for the browser to call, and a line to it that can be cut."""
import contextlib
import os
import re
import socket
import subprocess
import threading
import time
from pathlib import Path
from typing import Callable, TypeVar

T = TypeVar("T")

BINARY = os.environ["TSBASIC_BINARY"]
PATIENCE_SECONDS = 60
PASSWORD = "open sesame"


def wait_for(condition: Callable[[], T], describe: Callable[[], str]) -> T:
    """Gives the first true value of the condition, or fails with the description."""
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not (value := condition()):
        if time.monotonic() > deadline:
            raise AssertionError(describe())
        time.sleep(0.05)
    return value


class Server:
    """Serves the page over TLS on loopback, with a certificate made for the purpose."""

    def __init__(self, folder: Path, *options: str) -> None:
        self.options = options
        self.data = folder / "data"
        self.log = folder / "log"
        self.certificate = folder / "certificate.pem"
        self.key = folder / "key.pem"
        self.port = 0
        subprocess.run(
            ["openssl", "req", "-x509", "-newkey", "ec", "-pkeyopt", "ec_paramgen_curve:P-256",
             "-nodes", "-subj", "/CN=localhost", "-out", self.certificate, "-keyout", self.key],
            check=True, capture_output=True)
        self.start()

    def start(self) -> None:
        with self.log.open("w") as log:
            self.process = subprocess.Popen(
                [BINARY, "serve", "--data", self.data, "--listen", "127.0.0.1:0",
                 "--web-tls", f"127.0.0.1:{self.port}",
                 "--certificate", self.certificate, "--key", self.key, *self.options],
                stdout=log, stderr=log)
        wait_for(lambda: " is ready" in self.log.read_text(), self.log.read_text)
        self.port = int(re.findall(r"web on https://127.0.0.1:(\d+)/", self.log.read_text())[0])

    def stop(self) -> None:
        self.process.terminate()
        if self.process.wait(PATIENCE_SECONDS) != 0:
            raise AssertionError(self.log.read_text())

    def admin(self, *words: str, text: str = "") -> str:
        return subprocess.run([BINARY, "admin", "--data", self.data, *words], input=text,
                              check=True, stdout=subprocess.PIPE, text=True).stdout

    def add_user(self, name: str, dialect: str) -> None:
        self.admin("user", "add", name, "--dialect", dialect, "--password-stdin",
                   text=PASSWORD + "\n")


class Relay:
    """Passes connections on to a port of this machine, until they are cut or silenced."""

    def __init__(self, to_port: int) -> None:
        self.listener = socket.create_server(("127.0.0.1", 0))
        self.port: int = self.listener.getsockname()[1]
        self.ends: list[socket.socket] = []
        self.silenced: set[socket.socket] = set()
        self.is_down = False
        threading.Thread(target=self.accept, args=(to_port,), daemon=True).start()

    def accept(self, to_port: int) -> None:
        with contextlib.suppress(OSError):
            while True:
                near = self.listener.accept()[0]
                if self.is_down:
                    near.close()
                    continue
                far = socket.create_connection(("127.0.0.1", to_port))
                self.ends += [near, far]
                for pair in (near, far), (far, near):
                    threading.Thread(target=self.copy, args=pair, daemon=True).start()

    def copy(self, source: socket.socket, sink: socket.socket) -> None:
        with contextlib.suppress(OSError):
            while data := source.recv(65536):
                if source not in self.silenced:
                    sink.sendall(data)
            if source not in self.silenced:
                sink.shutdown(socket.SHUT_WR)

    def silence(self) -> None:
        """Loses all that the present connections carry from now on, as a change of Wi-Fi does."""
        self.silenced.update(self.ends)

    def cut(self) -> None:
        ends, self.ends = self.ends, []
        for end in ends:
            with end, contextlib.suppress(OSError):
                end.shutdown(socket.SHUT_RDWR)

    def close(self) -> None:
        with self.listener:
            self.listener.shutdown(socket.SHUT_RDWR)
        self.cut()
