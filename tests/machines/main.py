"""Tries tsbasic on an emulated PC and on ARM processors. See docs/machines.md."""
import argparse
import functools
import sys
import tempfile
import time
import traceback
from collections.abc import Callable
from pathlib import Path
from subprocess import CalledProcessError

import line_checks
import service_checks
from builds import TRIPLES, make_packages, test_processor
from guest import Guest
from image import make_guest
from museum import Museum

# In the order that they run. The last leaves the guest with another installation.
CHECKS = {check.__name__: check for check in (
    service_checks.install, service_checks.tls, line_checks.ports, line_checks.flow,
    line_checks.modem, line_checks.ftdi, line_checks.unplug, line_checks.getty,
    service_checks.restart, service_checks.backup, service_checks.power_cut, line_checks.exhibit,
    service_checks.upgrade)}


class Results:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.has_failure = False

    def attempt(self, name: str, action: Callable[[], None]) -> bool:
        began = time.monotonic()
        has_passed = True
        try:
            action()
        except (AssertionError, CalledProcessError, OSError):
            traceback.print_exc()
            has_passed = False
            self.has_failure = True
        verdict = "passed" if has_passed else "FAILED"
        self.lines.append(f"{name:10} {verdict} {time.monotonic() - began:4.0f} s")
        print(self.lines[-1])
        return has_passed


def run_checks(names: list[str], results: Results) -> None:
    """They share a guest until one fails, and the rest then get a new one."""
    with tempfile.TemporaryDirectory(prefix="tsbasic-guest-") as folder:
        while names:
            museum = Museum(Guest(Path(folder)))
            try:
                museum.guest.boot()
                museum.install("new")
                while names:
                    name, *names = names
                    if not results.attempt(name, functools.partial(CHECKS[name], museum)):
                        print("The end of the service's log:", museum.log()[-1500:], sep="\n")
                        break
            finally:
                museum.guest.cut_power()


def chosen_parts() -> list[str]:
    parts = {"guest": "All the checks in the guest, which are those from `install` on."}
    parts |= {name: "The unit tests and the dialects' cases." for name in TRIPLES}
    parts |= {name: check.__doc__ or "" for name, check in CHECKS.items()}
    parser = argparse.ArgumentParser(
        prog="tests/machines/run", description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        epilog="\n".join(f"{name:10} {purpose}" for name, purpose in parts.items()))
    parser.add_argument("part", nargs="*", help="one of those below; the default is all")
    chosen: list[str] = parser.parse_args().part
    for name in set(chosen) - set(parts):
        parser.error(f"there is no part called {name}")
    return chosen or list(parts)


def main() -> int:
    parts = chosen_parts()
    results = Results()
    checks = [name for name in CHECKS if name in parts or "guest" in parts]
    if (checks and results.attempt("packages", make_packages)
            and results.attempt("image", make_guest)):
        run_checks(checks, results)
    for architecture in TRIPLES:
        if architecture in parts:
            results.attempt(architecture, functools.partial(test_processor, architecture))
    print("", *results.lines, sep="\n")
    return int(results.has_failure)


if __name__ == "__main__":
    sys.exit(main())
