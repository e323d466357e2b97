"""The machine that runs the tests: its commands, its Debian mirror and the cache."""
import os
import platform
import subprocess
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
USER_CACHE = Path(os.environ.get("XDG_CACHE_HOME", Path.home() / ".cache"))
CACHE = Path(os.environ.get("TSBASIC_MACHINES", USER_CACHE / "tsbasic-machines")).resolve()


def run(*words: str | Path, folder: Path | None = None) -> None:
    subprocess.run(words, cwd=folder, check=True)


def output_of(*words: str | Path) -> str:
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def need(*groups: str) -> None:
    run(ROOT / "deploy/need", *groups)


def packages_of(*groups: str) -> list[str]:
    """The packages that deploy/need lists for some groups."""
    rows = map(str.split, (ROOT / "deploy/need").read_text().splitlines())
    return [row[1] for row in rows if len(row) == 4 and row[0] in groups]


def unpack_debian(folder: Path, packages: list[str], *options: str) -> bool:
    """Fills `folder` with packages of this machine's release, from this machine's mirror.

    Returns False, having done nothing, if an earlier run filled it in the same way.
    """
    suite = platform.freedesktop_os_release()["VERSION_CODENAME"]
    words = [*options, "--include=" + ",".join(sorted(packages)), suite]
    recipe = folder.with_suffix(".recipe")
    if recipe.exists() and recipe.read_text().split() == words:
        return False
    mirrors = output_of("apt-get", "indextargets", "--format", "$(REPO_URI)",
                        f"Release: {suite}", "Origin: Debian").split()
    if not mirrors:
        raise SystemExit(f"apt knows no mirror of Debian {suite}. Run `apt-get update`.")
    run("rm", "-rf", "--one-file-system", recipe, folder)
    CACHE.mkdir(parents=True, exist_ok=True)
    run("mmdebstrap", *words, folder, mirrors[0])
    recipe.write_text(" ".join(words))
    return True
