"""Builds the program: as Debian packages for the guest, and for other processors.

All builds are of a copy of the tree, so they stay incremental whichever clone they are run from.
"""
import filecmp
import os
import shutil
from pathlib import Path

from host import CACHE, ROOT, need, output_of, packages_of, run, unpack_debian

SOURCE = CACHE / "source"
PACKAGES = CACHE / "packages"
OLD_COMMIT = "836d127"
TRIPLES = {"arm64": "aarch64-linux-gnu", "armhf": "arm-linux-gnueabihf"}


def copy_source() -> None:
    """Brings the copy up to date, touching only the files that differ."""
    listed = output_of("git", "-C", ROOT, "ls-files", "-z", "--cached", "--others",
                       "--exclude-standard").split("\0")
    names = {name for name in listed if (ROOT / name).is_file()}
    for name in names:
        copy = SOURCE / name
        if not copy.exists() or not filecmp.cmp(ROOT / name, copy, shallow=False):
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, copy)
    manifest = CACHE / "source.list"
    if manifest.exists():
        for name in set(manifest.read_text().splitlines()) - names:
            (SOURCE / name).unlink(missing_ok=True)
    manifest.write_text("\n".join(names))


def library_packages(*groups: str) -> list[str]:
    return [name for name in packages_of(*groups) if name.endswith("-dev")]


def make_package(source: Path, name: str, *options: str) -> None:
    build = source / "build"
    run("cmake", "-S", source, "-B", build, "-DTSBASIC_TESTS=OFF", *options)
    run("cmake", "--build", build)
    run("cpack", "-D", f"CPACK_DEBIAN_FILE_NAME={name}.deb", folder=build)
    PACKAGES.mkdir(exist_ok=True)
    shutil.move(build / f"{name}.deb", PACKAGES / f"{name}.deb")


def make_packages() -> None:
    """Makes new.deb of the tree as it is, and once, old.deb to upgrade from."""
    need("build", "page", "guest")
    copy_source()
    make_package(SOURCE, "new", "-DTSBASIC_WERROR=ON")
    if not (PACKAGES / "old.deb").exists():
        old = CACHE / OLD_COMMIT
        old.mkdir(exist_ok=True)
        run("git", "-C", ROOT, "archive", "--output", old / "source.tar", OLD_COMMIT)
        run("tar", "-xf", "source.tar", folder=old)
        # It only has to store a program or two, so it is built the quickest way.
        make_package(old, "old", "-DCMAKE_BUILD_TYPE=None", "-DTSBASIC_PAGE=OFF")


def make_sysroot(architecture: str) -> Path:
    sysroot = CACHE / f"sysroot-{architecture}"
    unpack_debian(sysroot, library_packages("build", "test"), "--variant=extract",
                  f"--architectures={architecture}")
    # qemu-user would open these in place of the real devices.
    run("rm", "-rf", "--one-file-system", sysroot / "dev")
    # An absolute link would lead to this machine's own files.
    for link in sysroot.glob(f"usr/lib/{TRIPLES[architecture]}/*"):
        if link.is_symlink() and (target := link.readlink()).is_absolute():
            link.unlink()
            link.symlink_to(os.path.relpath(sysroot / target.relative_to("/"), link.parent))
    return sysroot


def test_processor(architecture: str) -> None:
    """Cross-compiles the unit tests and the dialects' cases, and runs them under qemu-user."""
    need("build", "test", "arm")
    copy_source()
    triple = TRIPLES[architecture]
    processor = triple.split("-")[0]
    sysroot = make_sysroot(architecture)
    build = SOURCE / f"build-{architecture}"
    run("env", f"PKG_CONFIG_SYSROOT_DIR={sysroot}",
        f"PKG_CONFIG_LIBDIR={sysroot}/usr/lib/{triple}/pkgconfig:{sysroot}/usr/share/pkgconfig",
        "cmake", "-S", SOURCE, "-B", build, "-DTSBASIC_WERROR=ON", "-DTSBASIC_PAGE=OFF",
        "-DCMAKE_BUILD_TYPE=None", "-DCMAKE_C_FLAGS=-O2", "-DCMAKE_SYSTEM_NAME=Linux",
        f"-DCMAKE_SYSTEM_PROCESSOR={processor}", f"-DCMAKE_C_COMPILER={triple}-gcc",
        f"-DCMAKE_SYSROOT={sysroot}", f"-DCMAKE_LIBRARY_ARCHITECTURE={triple}",
        f"-DCMAKE_CROSSCOMPILING_EMULATOR=qemu-{processor};-L;{sysroot}")
    units = sorted(f"unit_{source.stem}" for source in SOURCE.glob("tests/unit/*.c"))
    run("cmake", "--build", build, "--target", "cases", *units)
    run("ctest", "--output-on-failure", "--no-tests=error", "-R", "^(unit|dialect)_", folder=build)
