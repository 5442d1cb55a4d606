"""Builds bob for this system, and writes a wheel, two npm packages and an archive.

maturin compiles the program and makes the wheel. The other packages get their program out of that
wheel, so all hold the same file. It needs Python 3.11, Cargo, npm and requirements.txt.
"""

import argparse
import json
import os
import platform
import shutil
import subprocess
import sys
import tarfile
import tempfile
import tomllib
import zipfile
from pathlib import Path
from typing import Any

from notices import write_notices

PACKAGING = Path(__file__).resolve().parent
REPOSITORY = PACKAGING.parent
CRATE = tomllib.loads((REPOSITORY / "Cargo.toml").read_text("utf-8"))["package"]

# maturin takes licences only from beside pyproject.toml.
NOTICES = PACKAGING / "third-party"

PROGRAM = "bob.exe" if sys.platform == "win32" else "bob"

# The name under which each shell looks for a completion script.
COMPLETIONS = {
    "bash": "bob.bash",
    "elvish": "bob.elv",
    "fish": "bob.fish",
    "powershell": "_bob.ps1",
    "zsh": "_bob",
}


def find(name: str) -> str:
    """The path of a program. On Windows, a bare name would not find npm's batch file."""
    path = shutil.which(name)
    if path is None:
        sys.exit(f"error: {name} is not on the path; docs/install.md says what packaging needs")
    return path


def output_of(*command: str | Path) -> bytes:
    return subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout


def build_wheel(profile: str, folder: Path) -> Path:
    shutil.copy(REPOSITORY / "LICENSE", PACKAGING)

    command = [find("maturin"), "build", "--locked", "--profile", profile, "--out", str(folder)]
    environment = dict(os.environ)

    if sys.platform == "linux":
        command += ["--compatibility", "manylinux_2_17"]
        # Only the last step gets these flags, so no library is compiled again.
        command += ["--", "-Ctarget-feature=+crt-static"]
        # The resolver comes last on the linker's line, where `-lc` would mean the shared library.
        command += [f"-Clink-arg={PACKAGING / 'resolver.c'}", "-Clink-arg=-l:libc.a"]
    elif sys.platform == "win32":
        # The program would otherwise need Visual C++'s runtime. Its C libraries need the flag too.
        flags = environment.get("RUSTFLAGS", "")
        environment["RUSTFLAGS"] = f"{flags} -Ctarget-feature=+crt-static"

    subprocess.run(command, check=True, cwd=PACKAGING, env=environment)

    if sys.platform == "linux":
        # A static program runs beside musl too, but maturin tags a wheel for one C library only.
        tag = f"--platform-tag=+musllinux_1_1_{platform.machine()}"
        output_of(find("wheel"), "tags", "--remove", tag, *folder.glob("*.whl"))
    return next(folder.glob("*.whl"))


def take_program(wheel: Path, folder: Path) -> Path:
    with zipfile.ZipFile(wheel) as contents:
        [name] = [name for name in contents.namelist() if name.endswith(f"/scripts/{PROGRAM}")]
        program = folder / PROGRAM
        program.write_bytes(contents.read(name))

    program.chmod(0o755)
    return program


def npm_pack(folder: Path, manifest: dict[str, Any], files: list[Path], output: Path) -> None:
    folder.mkdir(exist_ok=True)
    for file in [*files, REPOSITORY / "LICENSE"]:
        shutil.copy(file, folder)

    for key in ["version", "description", "license"]:
        manifest[key] = CRATE[key]
    (folder / "package.json").write_text(json.dumps(manifest, indent=2) + "\n", "utf-8")

    output_of(find("npm"), "pack", "--loglevel=error", "--pack-destination", output, folder)


def write_npm_packages(program: Path, system: str, scratch: Path, output: Path) -> None:
    """Writes the package that users name, and the one that holds this system's program."""
    launcher = json.loads((PACKAGING / "npm" / "package.json").read_text("utf-8"))
    platform_packages = launcher["optionalDependencies"]
    for name in platform_packages:
        platform_packages[name] = CRATE["version"]

    name = f"{launcher['name']}-{system}"
    if name not in platform_packages:
        sys.exit(f"error: packaging/npm/package.json does not list {name}")

    files = [PACKAGING / "npm" / "bob.js", REPOSITORY / "README.md"]
    npm_pack(scratch / "launcher", launcher, files, output)

    # Yarn would otherwise keep the program in a zip file, from which it cannot be run.
    kernel, processor = system.split("-")
    manifest = {"name": name, "os": [kernel], "cpu": [processor], "preferUnplugged": True}
    shutil.copytree(NOTICES, scratch / "platform" / NOTICES.name)
    npm_pack(scratch / "platform", manifest, [program], output)


def without_owner(member: tarfile.TarInfo) -> tarfile.TarInfo:
    """When root unpacks an archive, its files would go to whoever has the builder's user id."""
    member.uid = 0
    member.gid = 0
    member.uname = "root"
    member.gname = "root"
    return member


def write_archive(program: Path, system: str, scratch: Path, output: Path) -> None:
    folder = scratch / f"bob-{CRATE['version']}-{system}"
    completions = folder / "completions"
    completions.mkdir(parents=True)

    for file in [program, REPOSITORY / "LICENSE", REPOSITORY / "README.md"]:
        shutil.copy(file, folder)
    shutil.copytree(NOTICES, folder / NOTICES.name)
    for shell, name in COMPLETIONS.items():
        (completions / name).write_bytes(output_of(program, "completions", shell))
    output_of(program, "man", "--quiet", "--output", folder / "man")

    if sys.platform == "win32":
        shutil.make_archive(str(output / folder.name), "zip", scratch, folder.name)
    else:
        with tarfile.open(output / f"{folder.name}.tar.gz", "w:gz", compresslevel=6) as archive:
            archive.add(folder, folder.name, filter=without_owner)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--profile", default="dist", help="Cargo's profile, such as dev")
    parser.add_argument("--output", type=Path, default=REPOSITORY / "target" / "packages")
    arguments = parser.parse_args()

    output = arguments.output.resolve()
    output.mkdir(parents=True, exist_ok=True)

    # All packages call a system as Node.js does, such as `linux-x64`.
    system = output_of(find("node"), "-p", "process.platform + '-' + process.arch").decode().strip()

    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        packages = scratch / "packages"

        write_notices(REPOSITORY, NOTICES)
        wheel = build_wheel(arguments.profile, packages)
        program = take_program(wheel, scratch)
        write_npm_packages(program, system, scratch, packages)
        write_archive(program, system, scratch, packages)

        for package in sorted(packages.iterdir()):
            print(shutil.copy(package, output))


if __name__ == "__main__":
    try:
        main()
    except subprocess.CalledProcessError as failure:
        sys.exit(f"error: {Path(failure.cmd[0]).name} failed with exit code {failure.returncode}")
