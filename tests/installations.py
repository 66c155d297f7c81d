"""Kingpost away from this checkout, beside some or all of the packages that the tests run with."""

import os
import shutil
import site
import subprocess
import sysconfig
import venv
from pathlib import Path

ROOT = Path(__file__).parents[1]
PUBLISHED = (
    "core",
    "ifc_export",
    "freecad_workbench",
    "icons",
    "pyproject.toml",
    "package.xml",
    "README.md",
    "LICENSE",
)


def copy_of_project(folder):
    folder.mkdir(parents=True)
    for name in PUBLISHED:
        if (ROOT / name).is_dir():
            shutil.copytree(ROOT / name, folder / name, ignore=shutil.ignore_patterns("__pycache__"))
        else:
            shutil.copy(ROOT / name, folder)
    return folder


class Environment:
    """A new one without Kingpost. Its packages are links, so that nothing is downloaded."""

    def __init__(self, folder, without=()):
        venv.create(folder, symlinks=True)
        self.folder, self.packages = folder, folder / "linked"
        self.site = Path(sysconfig.get_path("purelib", "venv", vars={"base": folder, "platbase": folder}))
        self.packages.mkdir()
        (self.site / "linked.pth").write_text(str(self.packages))
        entries = (entry for place in site.getsitepackages() for entry in Path(place).glob("*"))
        for entry in entries:
            is_wanted = not entry.name.lower().startswith(("kingpost", "freecad", *without))
            if is_wanted and not (self.packages / entry.name).exists():
                (self.packages / entry.name).symlink_to(entry)

    def run(self, program, *arguments, **variables):
        return subprocess.run(
            [self.folder / "bin" / program, *arguments],
            cwd=self.folder,
            env=os.environ | {"PYTHONPATH": ""} | variables,
            capture_output=True,
            text=True,
        )

    def install(self, *arguments):
        """What pip says that it has installed."""
        options = "--isolated", "--no-index", "--no-build-isolation", "--no-compile"
        done = self.run("python", "-m", "pip", "install", *options, *arguments)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout.partition("Successfully installed")[2].splitlines()[0].split()
