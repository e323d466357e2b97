"""Runs the guest under QEMU, on one emulated processor and with no network device."""
import re
import shlex
import subprocess
import time
from pathlib import Path

from builds import PACKAGES
from host import run
from image import DISK, INITRD, KERNEL
from wire import PATIENCE, Wire

ISA_UARTS = ["ttyS1", "ttyS2", "ttyS3"]  # ttyS0 is the console
PCI_UARTS = ["ttyS4", "ttyS5", "ttyS6", "ttyS7"]
ADAPTERS = ["usbA", "usbB"]  # only the first is plugged in at boot
SOCKETS = [*ISA_UARTS, *PCI_UARTS, *ADAPTERS, "control", "monitor"]
BOOT_PATIENCE = 600.0


def device_of(port: str) -> str:
    if port in ADAPTERS:
        return f"/dev/serial/by-id/usb-QEMU_QEMU_USB_SERIAL_{port}-if00-port0"
    return f"/dev/{port}"


def ftdi_adapter(port: str) -> str:
    return f"usb-serial,id={port},chardev={port},serial={port},always-plugged=on"


def require(pattern: str, text: str) -> None:
    assert re.search(pattern, text, re.DOTALL), f"no {pattern!r} in:\n{text}"


class Guest:
    """Has a new disk, and its sockets and logs, in `folder`. The packages are in its /root."""

    def __init__(self, folder: Path) -> None:
        self.wires: dict[str, Wire] = {}
        self._folder = folder
        self._qemu: subprocess.Popen[bytes] | None = None
        run("cp", "--sparse=always", DISK, folder / "disk")
        run("tar", "-C", PACKAGES, "-cf", folder / "packages", ".")

    def _command(self) -> list[str]:
        words = f"""qemu-system-x86_64 -accel tcg -smp 1 -m 768 -nodefaults -nic none -display none
            -drive file=disk,format=raw,if=virtio -drive file=packages,format=raw,if=virtio
            -D trace -trace serial_update_parameters -trace usb_serial_set_baud
            -serial file:console -mon monitor -device virtio-rng-pci -device qemu-xhci
            -device virtio-serial -device virtserialport,chardev=control,name=control
            -device {ftdi_adapter(ADAPTERS[0])}""".split()
        for name in SOCKETS:
            words += ["-chardev", f"socket,id={name},path={name},server=on,wait=off"]
        for name in ISA_UARTS:
            words += ["-device", f"isa-serial,chardev={name}"]
        card = [f"chardev{number}={name}" for number, name in enumerate(PCI_UARTS, 1)]
        return words + ["-device", ",".join(["pci-serial-4x", *card]),
                        "-kernel", str(KERNEL), "-initrd", str(INITRD), "-append",
                        "root=/dev/vda rw console=ttyS0 quiet 8250.nr_uarts=8 mitigations=off"]

    def boot(self) -> None:
        """Every wire is connected before the kernel starts, so none misses a byte."""
        last_socket = self._folder / SOCKETS[-1]
        last_socket.unlink(missing_ok=True)
        self._qemu = subprocess.Popen([*self._command(), "-S"], cwd=self._folder)
        while not last_socket.exists():
            assert self._qemu.poll() is None, "QEMU did not start"
            time.sleep(0.2)
        self.wires = {name: Wire(self._folder / name) for name in SOCKETS}
        self.wires["monitor"].expect(r"\(qemu\) ")
        self._tell_qemu("cont")
        self.shell("tar -xf /dev/vdb -C /root", BOOT_PATIENCE)

    def cut_power(self) -> None:
        if self._qemu is not None:
            self._qemu.kill()
            self._qemu.wait()

    def shell(self, script: str, seconds: float = 3 * PATIENCE) -> str:
        """Gives the output of a script, which is run by root and must succeed."""
        control = self.wires["control"]
        control.send(f"bash -ec {shlex.quote(script)} </dev/null 2>&1; echo \"@@$?\"\n")
        output, _, status = control.expect(r"@@\d+\n", seconds).rpartition("@@")
        assert int(status) == 0, f"{script}\nfailed with status {status}{output}"
        return output.strip()

    def await_output(self, script: str, pattern: str) -> None:
        deadline = time.monotonic() + PATIENCE
        while not re.search(pattern, output := self.shell(script + " || true")):
            assert time.monotonic() < deadline, f"{script}\ngave no {pattern!r} in:\n{output}"
            time.sleep(0.5)

    def _tell_qemu(self, command: str) -> None:
        answer = self.wires["monitor"].ask(command, r"\(qemu\) ")
        assert "Error" not in answer, answer

    def plug_in(self, adapter: str) -> None:
        self._tell_qemu(f"device_add {ftdi_adapter(adapter)}")

    def pull_out(self, adapter: str) -> None:
        self._tell_qemu(f"device_del {adapter}")

    def send_break(self, uart: str) -> None:
        """Linux does not count a BREAK from QEMU's FTDI."""
        self._tell_qemu(f"chardev-send-break {uart}")

    def set_carrier(self, uart: str, is_up: bool) -> None:
        """QEMU's carrier is always up, but a 16550 in loopback takes it from OUT2."""
        set_bits, clear_bits, out2, loopback = 0x5416, 0x5417, 0x4000, 0x8000
        raised, lowered = (out2, loopback) if is_up else (loopback, out2)
        self.shell(f"""perl -MFcntl -e '
            sysopen F, q({device_of(uart)}), O_RDWR | O_NOCTTY | O_NONBLOCK or die $!;
            ioctl F, {set_bits}, $x = pack q(i), {raised} or die $!;
            ioctl F, {clear_bits}, $x = pack q(i), {lowered} or die $!'""")

    def chip_settings(self) -> str:
        """What the emulated chips have been set to, which a driver may not report truly."""
        return (self._folder / "trace").read_text()
