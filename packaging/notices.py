"""Collects the licences of all that is linked into the program, which ask to be passed on with it.

They are read from the crates, the toolchain and the system that the program is built from, so they
follow every update and the repository holds no copy.
"""

import json
import platform
import re
import shutil
import subprocess
import sys
from pathlib import Path
from typing import Any

LICENCE_NAME = re.compile(r"(un)?licen[cs]e|copying|copyright|notice", re.IGNORECASE)
RULE = "=" * 79

# Where Debian and Ubuntu keep glibc's notices, and where Fedora and Arch do.
DEBIAN_GLIBC = [Path("/usr/share/doc/libc6/copyright"), Path("/usr/share/common-licenses/LGPL-2.1")]
OTHER_GLIBC = Path("/usr/share/licenses/glibc")

# A package as `cargo metadata` describes it.
Crate = dict[str, Any]


def ask(repository: Path, *command: str) -> str:
    done = subprocess.run(command, cwd=repository, check=True, stdout=subprocess.PIPE)
    return done.stdout.decode("utf-8").strip()


def linked_crates(repository: Path) -> list[Crate]:
    """The crates of this system's program, without those that only build or test it."""
    edges = "--edges=normal,no-proc-macro"
    tree = ask(repository, "cargo", "tree", "--locked", edges, "--prefix=none", "--color=never")
    linked = {tuple(line.split()[:2]) for line in tree.splitlines()}

    host = ask(repository, "rustc", "--print", "host-tuple")
    flags = ["--locked", "--format-version=1", f"--filter-platform={host}"]
    metadata = json.loads(ask(repository, "cargo", "metadata", *flags))

    crates = []
    for crate in metadata["packages"]:
        is_bob = crate["source"] is None
        if not is_bob and (crate["name"], f"v{crate['version']}") in linked:
            crates.append(crate)
    return crates


def licence_files(crate: Crate) -> list[Path]:
    """Those in deeper folders are for code that the crate has taken in, such as a C library."""
    folder = Path(crate["manifest_path"]).parent

    files = []
    for path in sorted(folder.rglob("*")):
        is_of_tests = "tests" in path.relative_to(folder).parts
        if LICENCE_NAME.match(path.name) and path.is_file() and not is_of_tests:
            files.append(path)
    return files


def crate_notices(crates: list[Crate]) -> str:
    """Lists the crates, and then each distinct licence text with the crates that have it."""
    lines = ["The crates in bob. The source of each is at https://crates.io/crates/NAME/VERSION."]
    owners_by_text: dict[str, list[str]] = {}

    for crate in crates:
        name = f"{crate['name']} {crate['version']}"
        lines += ["", f"{name}: {crate['license']}"]
        lines += [f"  {author}" for author in crate["authors"]]
        if crate["repository"]:
            lines.append(f"  {crate['repository']}")

        files = licence_files(crate)
        if not files:
            lines.append("  It has no licence file. The terms stand below, under other crates.")
        for file in files:
            text = file.read_text("utf-8", errors="replace").strip()
            owners_by_text.setdefault(text, []).append(name)

    for text, owners in owners_by_text.items():
        lines += ["", RULE, *dict.fromkeys(owners), RULE, "", text]
    return "\n".join(lines) + "\n"


def glibc_notices() -> str:
    files = DEBIAN_GLIBC
    if not all(file.is_file() for file in files):
        files = sorted(OTHER_GLIBC.glob("*"))
    if not files:
        sys.exit(f"error: glibc's licence is neither in {DEBIAN_GLIBC[0]} nor in {OTHER_GLIBC}")

    _, version = platform.libc_ver()
    texts = [f"The program is linked statically with glibc {version}.\n"]
    for file in files:
        texts.append(file.read_text("utf-8", errors="replace"))
    return f"\n{RULE}\n\n".join(texts)


def write_notices(repository: Path, folder: Path) -> None:
    """Makes the folder anew."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()

    (folder / "crates.txt").write_text(crate_notices(linked_crates(repository)), "utf-8")

    toolchain = Path(ask(repository, "rustc", "--print", "sysroot"))
    of_rust = toolchain / "share/doc/rust/COPYRIGHT-library.html"
    if not of_rust.is_file():
        sys.exit(f"error: {of_rust} is missing; install Rust with rustup, which has that file")
    shutil.copy(of_rust, folder / "rust.html")

    if sys.platform == "linux":
        (folder / "glibc.txt").write_text(glibc_notices(), "utf-8")
