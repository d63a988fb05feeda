"""`slotlib lab` and `slotlib notebooks`: put the course in a folder of the user's, and open it."""

import argparse
import os
import subprocess
import sys
import sysconfig
from contextlib import closing
from pathlib import Path

from slotlib.cli.manifest import checksum_of_file
from slotlib.cli.material import CopyReport, copy_course, material_root

DEFAULT_FOLDER = "~/slotlib-course"
OPENER = "00_start_here.ipynb"
# What the course adds to Jupyter: no news, the look of the slides, and panels that reopen.
LAB_SETTINGS = Path(__file__).with_name("lab_settings")


def register(subparsers: argparse._SubParsersAction) -> None:
    lab = subparsers.add_parser(
        "lab",
        help="open the course in JupyterLab",
        description="Copy the course into FOLDER and open it in JupyterLab. "
        "A file that you changed is never overwritten.",
    )
    lab.add_argument(
        "folder", metavar="FOLDER", nargs="?", default=DEFAULT_FOLDER, help="default: %(default)s"
    )
    lab.add_argument("--no-browser", action="store_true", help="only print the address to open")
    lab.add_argument("--port", type=port, help="default: the first free one from 8888")
    lab.set_defaults(run=run_lab)

    notebooks = subparsers.add_parser(
        "notebooks",
        help="copy the course into a folder",
        description="Copy the course into FOLDER, or bring a copy up to date. "
        "A file that you changed is never overwritten.",
    )
    notebooks.add_argument("folder", metavar="FOLDER")
    notebooks.set_defaults(run=run_notebooks)


def port(text: str) -> int:
    if not (text.isdecimal() and 1 <= int(text) <= 65535):
        raise argparse.ArgumentTypeError(f"{text!r} is not a port; give a number from 1 to 65535")
    return int(text)


def run_notebooks(args: argparse.Namespace) -> int:
    provide_course(args.folder)
    return 0


def run_lab(args: argparse.Namespace) -> int:
    folder = provide_course(args.folder)
    try:
        trust_unchanged(material_root() / "notebooks", folder)
    except OSError as error:  # the course works without it
        print(f"  JupyterLab may ask whether you trust the notebooks: {error}")
    print("Starting JupyterLab. To stop it, press Ctrl+C here twice.", flush=True)
    os.environ.update(lab_environment())
    command = [sys.executable, "-m", "jupyterlab", *lab_options(folder, args.no_browser, args.port)]
    if os.name == "posix":
        os.execv(sys.executable, command)
    return wait_for(command)


def lab_environment() -> dict[str, str]:
    """The search paths that JupyterLab needs, each with the user's own behind it."""
    # PATH, so that `slotlib` is found in JupyterLab's terminals though the venv is not activated.
    first = {"PATH": sysconfig.get_path("scripts")}
    first |= dict.fromkeys(("JUPYTER_CONFIG_PATH", "JUPYTER_PATH"), str(LAB_SETTINGS))
    return {
        name: os.pathsep.join(filter(None, [folder, os.environ.get(name)]))
        for name, folder in first.items()
    }


def trust_unchanged(source: Path, folder: Path) -> None:
    """Sign, as `jupyter trust` does, the copies that are byte for byte the installed notebooks."""
    import nbformat
    from nbformat.sign import NotebookNotary

    if folder == source:  # nothing was copied, so there is nothing to compare with
        return
    notary = NotebookNotary()
    with closing(notary.store):
        for original in source.glob("*.ipynb"):
            if checksum_of_file(folder / original.name) == checksum_of_file(original):
                notary.sign(nbformat.read(original, as_version=4))


def wait_for(command: list[str]) -> int:
    """Windows cannot replace a process, so stay, and leave Ctrl+C to JupyterLab."""
    with subprocess.Popen(command) as server:
        while True:
            try:
                return server.wait()
            except KeyboardInterrupt:
                continue


def lab_options(folder: Path, no_browser: bool, port: int | None) -> list[str]:
    """JupyterLab's options. Its address (this machine only) and its token are left as they are."""
    options = [f"--ServerApp.root_dir={folder}", f"--LabApp.default_url=/lab/tree/{OPENER}"]
    if no_browser:
        options.append("--no-browser")
    if port is not None:
        options.append(f"--port={port}")
    if hasattr(os, "geteuid") and os.geteuid() == 0:  # containers have no other user
        options.append("--allow-root")
    return options


def provide_course(name: str) -> Path:
    if not name.strip():
        raise ValueError("FOLDER is empty; name a folder to hold the course")
    source, folder = material_root() / "notebooks", Path(os.path.expanduser(name)).resolve()
    if folder == source:
        print(f"{folder} holds the course's own notebooks; nothing to copy.")
    elif source in folder.parents:
        raise ValueError(f"{folder} lies inside the course's own notebooks; name another folder")
    else:
        print(describe(copy_course(source, folder), folder))
    return folder


def describe(report: CopyReport, folder: Path) -> str:
    lines = [f"The course is in {folder}"]
    if report.added:
        lines.append(f"  Copied {len(report.added)} file{'s' * (len(report.added) > 1)}.")
    lines += [f"  Updated {name}, which you had not changed." for name in report.updated]
    for name in report.kept:
        beside = report.new_edition.get(name)
        lines.append(f"  Kept your {name}" + (f"; the new edition is {beside}." if beside else "."))
    if report.kept:
        lines.append("  For a fresh copy of a file, rename yours and run this again.")
    if len(lines) == 1:
        lines.append("  It is up to date.")
    return "\n".join(lines)
