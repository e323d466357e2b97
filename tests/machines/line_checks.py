"""Checks of serial lines, on Linux's own drivers."""
import re
import time

from guest import ADAPTERS, device_of, require
from museum import ADMIN, LINES, PROMPT, Museum, from_guide, interrupt, log_out, start_printing

PULLS = 12
STALL_SECONDS = 20  # a close that waits for a pulled adapter's queue takes 30


def ports(museum: Museum) -> None:
    """Each line logs in, prints and is stopped, and its chip has the speed and frame."""
    guest = museum.guest
    museum.configure(LINES)
    museum.await_line("usbB", "down")
    guest.plug_in("usbB")
    for name in LINES:
        terminal = museum.log_in(name)
        start_printing(terminal)
        interrupt(terminal)
        if name not in ADAPTERS:
            terminal.ask("RUN", r"(LOOP 42\s+){2}")
            guest.send_break(name)
            terminal.expect(PROMPT)
        log_out(terminal)
        assert not terminal.has_parity or all(b.bit_count() % 2 == 0 for b in terminal.received)
    guest.pull_out("usbB")
    # The parity of a 7-bit frame is the server's own work, so the chip is given 8 bits.
    for setting in ("baudrate=110 parity='N' data=8 stop=2",
                    "baudrate=1200 parity='N' data=7 stop=2",
                    "baudrate=19200 parity='E' data=8 stop=1",
                    "baudrate=115200 parity='N' data=8 stop=1", "baud rate 300", "baud rate 9600"):
        require(setting, guest.chip_settings())
    require(" crtscts", guest.shell("stty -a -F /dev/ttyS4"))


def flow(museum: Museum) -> None:
    """A Teletype is sent no more than it can print, and XOFF holds a screen's output."""
    museum.configure(LINES)
    teletype = museum.log_in("ttyS1")
    start_printing(teletype)
    teletype.listen(1)
    began, before = time.monotonic(), len(teletype.received)
    teletype.listen(5)
    assert 0 < len(teletype.received) - before <= 11 * (time.monotonic() - began)
    interrupt(teletype)
    log_out(teletype)

    screen = museum.log_in("ttyS2")
    start_printing(screen)
    screen.send("\x13")
    screen.listen(3)
    assert screen.listen(2) == ""
    screen.send("\x11")
    screen.expect("LOOP")
    interrupt(screen)
    log_out(screen)


def modem(museum: Museum) -> None:
    """A caller who loses the carrier is dropped, and finds the program at the next call."""
    museum.configure(LINES)
    terminal = museum.log_in("ttyS3")
    terminal.ask("10 REM KEEP ME", PROMPT)
    museum.guest.set_carrier("ttyS3", False)
    museum.guest.await_output(f"{ADMIN} who", "dropped")
    museum.await_line("ttyS3", "ready")
    museum.guest.set_carrier("ttyS3", True)
    museum.log_in("ttyS3").ask("LIST", "KEEP ME")
    log_out(terminal)


def ftdi(museum: Museum) -> None:
    """The log warns of just those speeds that an FTDI's chip is not really given."""
    for baud in (110, 150, 200):
        museum.clear_log()
        museum.configure({"usbA": str(baud), "ttyS7": str(baud)})
        museum.await_log(f"usbA.* is open at {baud}")
        chip = int(re.findall(r"usb_serial_set_baud.* (\d+)", museum.guest.chip_settings())[-1])
        warned = re.findall(r"line (\S+) has a problem: an FTDI", museum.log())
        print(f"Asked for {baud} baud, the chip runs at {chip}.")
        assert warned == ([] if chip == baud else [device_of("usbA")])


def unplug(museum: Museum) -> None:
    """An adapter that is pulled during output comes straight back, and so does the run."""
    guest = museum.guest
    museum.configure(LINES)
    terminal = museum.log_in("usbA")
    start_printing(terminal)
    slowest = 0.0
    for _ in range(PULLS):
        pulled = time.monotonic()
        guest.pull_out("usbA")
        museum.await_line("usbA", "down")
        guest.plug_in("usbA")
        museum.await_line("usbA", "ready")
        slowest = max(slowest, time.monotonic() - pulled)
        museum.log_in("usbA", "still running").expect(r"(LOOP 42\s+){2}")
    print(f"The slowest of {PULLS} returns took {slowest:.1f} s.")
    interrupt(terminal)
    log_out(terminal)
    require("usbA\\S* is down: it was unplugged", museum.log())
    assert slowest < STALL_SECONDS


def getty(museum: Museum) -> None:
    """The server gives way to a getty and says so, and the guide's commands take the port back."""
    guest = museum.guest
    museum.configure(LINES)
    terminal = museum.log_in("ttyS7")
    terminal.ask("10 REM KEEP ME", PROMPT)
    museum.clear_log()
    guest.shell("systemctl start serial-getty@ttyS7")
    terminal.expect("museum login:")
    museum.await_line("ttyS7", "down.*getty")
    terminal.ask("nobody", "Password:")
    assert "unplugged" not in museum.log()

    guest.shell("systemctl restart tsbasic")
    museum.await_line("ttyS7", "down.*getty")

    # Without the restart, the server might open the port just before systemd locks it away.
    guest.shell("systemctl stop serial-getty@ttyS7; systemctl restart tsbasic")
    museum.await_line("ttyS7", "down.*Permission denied.*udevadm")
    commands = from_guide("terminals.md", r"^ +sudo (?:systemctl mask|udevadm) .*")
    guest.shell(commands.replace("ttyS0", "ttyS7"))
    museum.log_in("ttyS7").ask("LIST", "KEEP ME")
    log_out(terminal)


def exhibit(museum: Museum) -> None:
    """After the power comes on, a Teletype and a screen show the menu with no key pressed."""
    names = ("ttyS1", "usbA")
    museum.configure({name: f"{LINES[name]}, run=$MENU" for name in names})
    museum.guest.cut_power()
    museum.guest.boot()
    for name in names:
        museum.terminal(name).expect("2 LANDER")
    require("MENU.*MENU", museum.admin("who"))
    screen = museum.terminal("usbA")
    screen.expect("THEN RETURN: ")
    screen.send("2\r")
    museum.guest.await_output(f"{ADMIN} who", "LANDER")
