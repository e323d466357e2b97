"""Makes the guest: a small Debian on a disk, with a root shell on a virtio port."""
import shutil
from pathlib import Path

from builds import library_packages
from host import CACHE, output_of, run, unpack_debian

TREE = CACHE / "guest"
DISK = CACHE / "guest.img"
KERNEL = TREE / "vmlinuz"
INITRD = CACHE / "initrd"

# The kernel's package needs some maker of initrds, and this is the quickest. The guest boots with
# one from make_initrd, which only mounts the disk.
INITRD_MAKER = "tiny-initramfs"
DISK_DRIVERS = ["virtio_pci", "virtio_blk", "crc32c_generic", "ext4"]
SYSTEM = ["linux-image-amd64", INITRD_MAKER, "systemd-sysv", "udev", "dbus", "kmod", "sudo",
          "procps", "openssl", "netcat-openbsd", "busybox-static"]

FILES = {
    "etc/hostname": "museum\n",
    "etc/hosts": "127.0.0.1 localhost museum\n",
    "etc/fstab": "/dev/vda / ext4 defaults 0 0\n",
    "etc/systemd/system/control.service": """\
[Unit]
After=multi-user.target
[Service]
ExecStart=/bin/sh -c 'exec bash <>/dev/virtio-ports/control >&0 2>&0'
Environment=HOME=/root DEBIAN_FRONTEND=noninteractive
Restart=always
[Install]
WantedBy=multi-user.target
""",
}


def make_initrd() -> None:
    folder = CACHE / "initrd.d"
    shutil.rmtree(folder, ignore_errors=True)
    for name in ("dev", "root"):
        (folder / name).mkdir(parents=True)
    shutil.copy(TREE / "bin/busybox", folder)
    version = next(TREE.glob("lib/modules/*")).name
    loads = output_of("chroot", TREE, "modprobe", "--set-version", version, "--show-depends",
                      "--all", *DISK_DRIVERS)
    commands = []
    for load in dict.fromkeys(loads.splitlines()):
        module = Path(load.split()[1])
        shutil.copy(TREE / module.relative_to("/"), folder)
        commands.append(f"insmod /{module.name}")
    commands += ["mount -t devtmpfs dev /dev", "mount -t ext4 /dev/vda /root"]
    init = folder / "init"
    init.write_text("#!/busybox sh\n" + "".join(f"/busybox {line}\n" for line in commands)
                    + "exec /busybox switch_root /root /sbin/init\n")
    init.chmod(0o755)
    run("sh", "-c", 'find . | ./busybox cpio -o -H newc >"$0"', INITRD, folder=folder)


def make_guest() -> None:
    # With no network it cannot fetch the package's libraries, so it has them from the start.
    is_new = unpack_debian(TREE, SYSTEM + library_packages("build"), "--variant=minbase",
                           "--architectures=amd64")
    if DISK.exists() and not is_new:
        return
    DISK.unlink(missing_ok=True)
    for name, text in FILES.items():
        (TREE / name).write_text(text)
    run("chroot", TREE, "systemctl", "enable", "control")
    make_initrd()
    unfinished = DISK.with_suffix(".part")
    run("mke2fs", "-q", "-F", "-t", "ext4", "-d", TREE, unfinished, "3G")
    unfinished.rename(DISK)
