"""The installed service, as its operator and the users of its terminals see it."""
import re
import shlex

from guest import Guest, device_of, require
from host import ROOT
from wire import Wire

ADMIN = "sudo -u tsbasic tsbasic admin --config /etc/tsbasic.conf"
APT = "apt-get -qy -o Dpkg::Use-Pty=0 -o Dpkg::Options::=--force-confold"
PROMPT = r"\n\*"
PASSWORD = "SECRET99"

# Each has an account of the same name.
LINES = {
    "ttyS1": "110, 7E2, teletype",
    "ttyS2": "vt52, xonxoff",
    "ttyS3": "2400, modem",
    "ttyS4": "9600, 8N1, ansi, rtscts",
    "ttyS5": "1200, 7N2, adm3a",
    "ttyS6": "19200, 8E1",
    "ttyS7": "115200",
    "usbA": "9600, 8N1",
    "usbB": "300, 7E2, teletype",
}


class Museum:
    def __init__(self, guest: Guest) -> None:
        self.guest = guest

    def admin(self, command: str) -> str:
        return self.guest.shell(f"{ADMIN} {command}")

    def install(self, package: str) -> None:
        """Installs it where there is none, with the accounts but as yet no lines."""
        self.guest.shell(f"{APT} install /root/{package}.deb; cp /etc/tsbasic.conf /root/")
        self.configure({})
        accounts = " ".join(f"{name},{PASSWORD}" for name in LINES)
        self.guest.shell(f"printf '%s\\n' name,password {accounts} >/srv/accounts.csv")
        self.admin("user add --csv /srv/accounts.csv")

    def configure(self, lines: dict[str, str], *settings: str) -> None:
        """Reloads with the package's own settings, and these added."""
        ports = [f"port = {device_of(name)}, {options}" for name, options in lines.items()]
        # The usual memory makes each login take many seconds under emulation.
        added = ["[limits]", "password_memory = 8M", "[serial]", *ports, *settings]
        self.guest.shell(f"""
            printf '%s\\n' {shlex.join(added)} | cat /root/tsbasic.conf - >/etc/tsbasic.conf
            sync
            systemctl reload tsbasic""")

    def log(self) -> str:
        """Gives what has been logged since `clear_log`."""
        return self.guest.shell("journalctl --sync; journalctl -u tsbasic -o cat")

    def clear_log(self) -> None:
        self.guest.shell("journalctl -q --rotate --vacuum-time=1us")

    def await_log(self, pattern: str) -> None:
        self.guest.await_output("journalctl -u tsbasic -o cat", pattern)

    def await_line(self, name: str, pattern: str) -> None:
        self.guest.await_output(f"{ADMIN} line list", f"{name}.*{pattern}")

    def terminal(self, name: str) -> Wire:
        wire = self.guest.wires[name]
        wire.has_parity = "7E2" in LINES[name]
        return wire

    def log_in(self, name: str, greeting: str = PROMPT) -> Wire:
        self.await_line(name, "ready")
        terminal = self.terminal(name)
        terminal.listen(0.2)
        terminal.ask("", "USER:")
        terminal.ask(name, "PASSWORD:")
        terminal.ask(PASSWORD, greeting)
        return terminal

    def require_sound_data(self) -> None:
        self.admin("check")
        require("^active", self.guest.shell("systemctl is-active tsbasic"))


def from_guide(page: str, pattern: str) -> str:
    """Gives all that a pattern finds in a guide, so that what is tried is what a reader types."""
    found = re.findall(pattern, (ROOT / "docs" / page).read_text(), re.MULTILINE)
    assert found, f"{page} has no {pattern!r}"
    return "\n".join(found)


def log_out(terminal: Wire) -> None:
    if terminal.ask("BYE", r"goodbye|\?").endswith("?"):
        terminal.ask("Y", "goodbye")


def start_printing(terminal: Wire) -> None:
    terminal.ask('10 PRINT "LOOP";6*7', PROMPT)
    terminal.ask("20 GOTO 10", PROMPT)
    terminal.ask("RUN", r"(LOOP 42\s+){2}")


def interrupt(terminal: Wire) -> None:
    terminal.send("\x03")
    terminal.expect(PROMPT)
