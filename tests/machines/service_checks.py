"""Checks of the package and its service, under systemd."""
import contextlib
import itertools
import time
from concurrent.futures import ThreadPoolExecutor

from guest import require
from museum import ADMIN, APT, LINES, PROMPT, Museum, from_guide, log_out
from wire import Wire

MAIN_PID = "$(systemctl show -P MainPID tsbasic)"
POWER_CUTS = 2
SAVING_SECONDS = 6


def require_answer(museum: Museum, client: str) -> None:
    """A guest's sum is done for a client that runs in the guest."""
    museum.guest.await_output(f"(printf 'GUEST\\nPRINT 6*7\\n'; sleep 3) | {client}", " 42")


def install(museum: Museum) -> None:
    """The package starts a confined service, which answers telnet."""
    shell = museum.guest.shell
    assert shell("ls /sys/class/net") == "lo"
    assert shell("systemctl is-enabled tsbasic; systemctl is-active tsbasic") == "enabled\nactive"
    require(r"CapBnd:\s0+\n.*NoNewPrivs:\s1\nSeccomp:\s2", shell(f"cat /proc/{MAIN_PID}/status"))
    assert shell(f"stat -c %U /proc/{MAIN_PID}") == "tsbasic"
    assert shell("stat -c '%U %a' /etc/tsbasic") == "root 755"
    require_answer(museum, "nc -N 127.0.0.1 2323")


def tls(museum: Museum) -> None:
    """The guides' commands give the service a key that it can read, and the low ports."""
    shell = museum.guest.shell
    shell("cd /root\n" + from_guide("hosting.md", r"^ +openssl req .*\\\n.*") + "\n"
          + from_guide("install.md", r"^ +sudo install .*\.pem$"))
    override = from_guide("install.md", r"^\[Service\]\n[^`]*")
    shell(f"""cd /etc/systemd/system; mkdir tsbasic.service.d
              echo '{override}' >tsbasic.service.d/override.conf
              systemctl daemon-reload; systemctl restart tsbasic""")
    museum.configure({}, "[server]", "certificate = /etc/tsbasic/fullchain.pem",
                     "key = /etc/tsbasic/key.pem", "listen_tls = 127.0.0.1:992",
                     "web_tls = 127.0.0.1:443")
    client = ("openssl s_client -quiet -no_ign_eof -verify_return_error "
              "-CAfile /etc/tsbasic/fullchain.pem localhost")
    require_answer(museum, f"{client}:992")
    museum.guest.await_output(
        f"(printf 'GET / HTTP/1.1\\r\\nHost: localhost\\r\\n\\r\\n'; sleep 3) | {client}:443",
        "200 OK")
    museum.configure({})
    shell("""rm -r /etc/systemd/system/tsbasic.service.d /etc/tsbasic/*.pem
             systemctl daemon-reload; systemctl restart tsbasic""")


def restart(museum: Museum) -> None:
    """An unsaved program outlives a bad reload, a restart and a crash."""
    shell = museum.guest.shell
    museum.configure(LINES)
    terminal = museum.log_in("ttyS2")
    terminal.ask("10 REM UNSAVED", PROMPT)
    require("failed", shell("echo 'idel = 1' >>/etc/tsbasic.conf; ! systemctl reload tsbasic"))
    terminal.ask("LIST", "UNSAVED")
    museum.configure(LINES)
    shell("systemctl restart tsbasic")
    museum.log_in("ttyS2").ask("LIST", "UNSAVED")
    terminal.ask("20 REM LATER", PROMPT)
    time.sleep(5)  # for its checkpoint
    shell(f"kill -KILL {MAIN_PID}")
    museum.guest.await_output("systemctl show -p NRestarts,SubState tsbasic", r"=1\s+\S+=running")
    museum.log_in("ttyS2").ask("LIST", "LATER")
    log_out(terminal)


def backup(museum: Museum) -> None:
    """The service backs up by itself, keeps only the newest, and can be restored from one."""
    shell = museum.guest.shell
    museum.guest.await_output("ls /var/backups/tsbasic", r"(?m)^tsbasic-.*\.db$")
    first = shell("ls /var/backups/tsbasic")
    museum.configure(LINES)
    terminal = museum.log_in("ttyS7")
    terminal.ask("NEW", PROMPT)
    terminal.ask("10 REM BACKED UP", PROMPT)
    terminal.ask("SAVE KEPT", "Saved")
    log_out(terminal)

    museum.clear_log()
    museum.configure(LINES, "[backup]", "every = 5s", "keep = 2")
    museum.await_log(r"(?s)(backed up to.*){3}")
    shell("systemctl stop tsbasic")
    kept = shell("ls /var/backups/tsbasic/*.db").split()
    assert len(kept) == 2 and first not in "".join(kept), kept
    shell(f"""rm -r /var/lib/tsbasic/*
              install -o tsbasic -g tsbasic -m 600 {kept[-1]} /var/lib/tsbasic/tsbasic.db
              systemctl start tsbasic""")
    museum.configure(LINES)
    museum.log_in("ttyS7").ask("SHOW KEPT", "BACKED UP")
    log_out(terminal)
    museum.require_sound_data()


def save_until_cut_off(terminal: Wire, prefix: str) -> list[tuple[str, str]]:
    """Gives the owner and name of each file that the server said it had saved."""
    saved = []
    with contextlib.suppress(ConnectionError):
        for number in itertools.count():
            terminal.ask(f"10 REM {terminal.name} {prefix}{number}.\rSAVE {prefix}{number}",
                         "Saved")
            saved.append((terminal.name, f"{prefix}{number}"))
    return saved


def power_cut(museum: Museum) -> None:
    """No save that was acknowledged is lost when the power fails amid three users' saves."""
    museum.configure(LINES)
    for cut in range(POWER_CUTS):
        terminals = [museum.log_in(name) for name in ("ttyS6", "ttyS7", "usbA")]
        with ThreadPoolExecutor(len(terminals)) as pool:
            savers = [pool.submit(save_until_cut_off, each, f"C{cut}N") for each in terminals]
            time.sleep(SAVING_SECONDS)
            museum.guest.cut_power()
        saved = [file for saver in savers for file in saver.result()]
        museum.guest.boot()
        names = " ".join(itertools.chain(*saved))
        texts = museum.guest.shell(f"printf 'file export %s %s\\n' {names} | {ADMIN}").upper()
        lost = [name for owner, name in saved if f"REM {owner.upper()} {name}." not in texts]
        print(f"{len(saved)} saves were acknowledged, and {len(lost)} lost.")
        assert saved and not lost, lost
        museum.require_sound_data()


def upgrade(museum: Museum) -> None:
    """A purge keeps the data. An upgrade keeps the settings, files and an unsaved program."""
    shell = museum.guest.shell
    shell(f"""{APT} purge tsbasic
              test -s /var/lib/tsbasic/tsbasic.db -a ! -e /etc/tsbasic.conf -a ! -e /etc/tsbasic
              test -z "$(pgrep -x tsbasic)"
              rm -r /var/lib/tsbasic /var/backups/tsbasic""")
    museum.install("old")
    museum.configure({"ttyS7": LINES["ttyS7"]})
    terminal = museum.log_in("ttyS7")
    terminal.ask("10 REM OLD", PROMPT)
    terminal.ask("SAVE OLD", "Saved")
    terminal.ask("20 REM UNSAVED", PROMPT)
    shell(f"""{APT} install /root/new.deb
              dpkg-deb --fsys-tarfile /root/new.deb | tar -xO ./usr/bin/tsbasic |
                  cmp - /proc/{MAIN_PID}/exe
              test -d /etc/tsbasic""")
    museum.log_in("ttyS7").ask("LIST", "UNSAVED")
    terminal.ask("SHOW OLD", "REM OLD")
    terminal.ask("CATALOG $", "MENU")
    log_out(terminal)
    assert "timed out" not in museum.log()
    museum.require_sound_data()
