"""Installs each package of this system in a scratch folder, and runs it with no Cargo on the path.

PACKAGES names the folder that package.py wrote to, if that is not target/packages.
"""

import http.server
import os
import shutil
import signal
import socket
import subprocess
import sys
import tempfile
import threading
import unittest
from pathlib import Path

from package import CRATE, PROGRAM, REPOSITORY, find

PACKAGES = Path(os.environ.get("PACKAGES", REPOSITORY / "target" / "packages")).resolve()
VERSION = CRATE["version"]
PATIENCE_SECONDS = 120

# A command line, or the start of one.
Command = list[str | Path]


def only(pattern: str) -> Path:
    [package] = PACKAGES.glob(pattern)
    return package


class Case(unittest.TestCase):
    """A test with a scratch folder, in which `site` has one page."""

    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "site").mkdir()
        (self.folder / "site" / "index.html").write_text("<html lang=en><p>Mugs")

        self.environment = dict(os.environ)
        folders = [
            folder for folder in os.get_exec_path() if not shutil.which("cargo", path=folder)
        ]
        self.environment["PATH"] = os.pathsep.join(folders)

    def exits(self, code: int, command: Command) -> str:
        """Runs a command that must end with this code, and returns all that it printed."""
        done = subprocess.run(
            command,
            cwd=self.folder,
            env=self.environment,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            encoding="utf-8",
            timeout=PATIENCE_SECONDS,
            check=False,
        )
        self.assertEqual(done.returncode, code, done.stdout)
        return done.stdout

    def assert_works(self, bob: Command) -> None:
        self.assertEqual(self.exits(0, [*bob, "--version"]), f"bob {VERSION}\n")
        self.exits(1, [*bob, "build", "--input", "no such folder"])
        self.exits(2, [*bob, "--no-such-flag"])

        self.exits(0, [*bob, "init", "site", "de"])
        german = self.folder / "languages" / "de.yaml"
        blank = german.read_text("utf-8")
        german.write_text(blank.replace("      text:\n", "      text: Becher\n"), "utf-8")

        self.exits(0, [*bob, "build"])
        self.assertIn("<p>Becher", (self.folder / "dist/de/index.html").read_text("utf-8"))

    def assert_has_notices(self, within: Path) -> None:
        [folder] = within.glob("**/third-party")

        crates = (folder / "crates.txt").read_text("utf-8")
        self.assertRegex(crates, r"\nhtml5ever [\d.]+: MIT")
        self.assertIn("Mozilla Public License Version 2.0", crates)
        self.assertNotIn("\nproptest ", crates)

        self.assertIn("Rust Standard Library", (folder / "rust.html").read_text("utf-8"))
        if sys.platform == "linux":
            self.assertIn("LESSER GENERAL PUBLIC", (folder / "glibc.txt").read_text("utf-8"))

    def unpack_archive(self) -> Path:
        shutil.unpack_archive(only(f"bob-{VERSION}-*"), self.folder)
        return next(self.folder.glob("bob-*"))


class Wheel(Case):
    def test_it_installs_and_works(self) -> None:
        venv = self.folder / "venv"
        scripts = venv / ("Scripts" if sys.platform == "win32" else "bin")

        self.exits(0, [sys.executable, "-m", "venv", venv])
        self.exits(0, [scripts / "pip", "install", "--no-index", only(f"*-{VERSION}-*.whl")])

        self.assert_works([scripts / PROGRAM])
        self.assertTrue(list(venv.glob("**/bob_html-*.dist-info/licenses/LICENSE")))
        self.assert_has_notices(next(venv.glob("**/bob_html-*.dist-info")))


class Archive(Case):
    def test_it_works_and_has_its_manuals(self) -> None:
        unpacked = self.unpack_archive()

        self.assert_works([unpacked / PROGRAM])
        self.assertIn("AFFERO", (unpacked / "LICENSE").read_text("utf-8"))
        self.assert_has_notices(unpacked)
        self.assertIn("#compdef bob", (unpacked / "completions/_bob").read_text("utf-8"))
        self.assertIn(".TH", (unpacked / "man/bob-build.1").read_text("utf-8"))


class Npm(Case):
    def install(self, *patterns: str) -> Path:
        """Installs the launcher and these other packages, and returns the command."""
        (self.folder / "package.json").write_text("{}")
        packages = [only(pattern) for pattern in [f"bob-html-{VERSION}.tgz", *patterns]]

        self.exits(0, [find("npm"), "install", "--offline", "--cache", "cache", *packages])
        return self.folder / "node_modules/.bin" / ("bob.cmd" if sys.platform == "win32" else "bob")

    def test_it_installs_and_works(self) -> None:
        self.assert_works([self.install(f"bob-html-*-{VERSION}.tgz")])
        self.assert_has_notices(self.folder / "node_modules")

    def test_a_missing_platform_package_is_named(self) -> None:
        printed = self.exits(1, [self.install(), "--version"])

        self.assertRegex(printed, r"the package bob-html-\w+-\w+, .* is not installed")

    if sys.platform != "win32":

        def test_a_signal_ends_the_server_and_then_the_launcher(self) -> None:
            bob = self.install(f"bob-html-*-{VERSION}.tgz")
            command: Command = [bob, "serve", "--input", "site", "--port", "0"]

            for number in [signal.SIGINT, signal.SIGTERM, signal.SIGHUP]:
                with subprocess.Popen(command, cwd=self.folder, stdout=subprocess.PIPE) as launcher:
                    assert launcher.stdout is not None
                    line = next(line for line in launcher.stdout if b"http://" in line)
                    port = int(line.split(b":")[-1].split(b"/")[0])

                    launcher.send_signal(number)

                    self.assertEqual(launcher.wait(PATIENCE_SECONDS), -number)
                    with self.assertRaises(ConnectionRefusedError):
                        socket.create_connection(("127.0.0.1", port))


class Refuser(http.server.BaseHTTPRequestHandler):
    """A translation service that knows nobody."""

    def do_POST(self) -> None:
        self.rfile.read(int(self.headers["Content-Length"]))
        self.send_error(401)

    def log_message(self, format: str, *args: object) -> None:
        pass


if sys.platform == "linux":

    class EmptyRoot(Case):
        """The program is the only one in its file system, so it can load no library."""

        def setUp(self) -> None:
            super().setUp()
            program = (self.unpack_archive() / PROGRAM).relative_to(self.folder)
            self.bob: Command = [find("unshare"), "--map-root-user", "--root", ".", f"/{program}"]

        def test_it_works(self) -> None:
            self.assert_works(self.bob)

        def test_it_finds_a_host_without_the_modules_that_the_system_names(self) -> None:
            (self.folder / "etc").mkdir()
            (self.folder / "etc/hosts").write_text("127.0.0.1 localhost\n")
            (self.folder / "etc/nsswitch.conf").write_text("hosts: myhostname\n")

            server = self.enterContext(http.server.HTTPServer(("127.0.0.1", 0), Refuser))
            threading.Thread(target=server.serve_forever).start()
            self.addCleanup(server.shutdown)

            self.exits(0, [*self.bob, "init", "site", "de"])
            url = f"http://localhost:{server.server_port}"
            engine = ["--engine", "openai", "--model", "any", "--url", url]
            self.assertIn("answered 401", self.exits(1, [*self.bob, "translate", *engine]))


if __name__ == "__main__":
    unittest.main()
