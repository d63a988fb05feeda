import os
import subprocess
import sys
import warnings

import pytest

import slotlib
from slotlib import cli


def run_slotlib(*words, **env):
    command = [sys.executable, "-m", "slotlib", *words]
    return subprocess.run(command, capture_output=True, env={**os.environ, **env}, check=False)


@pytest.fixture
def run_command(monkeypatch):
    """Run `slotlib try WORDS`, where `try` is a command made of the given function."""

    def run(function, *words):
        parser = cli.Parser(prog="slotlib")
        command = parser.add_subparsers(dest="command").add_parser("try")
        command.add_argument("answer", nargs="?")
        command.add_argument("--phi")
        command.set_defaults(run=function)
        monkeypatch.setattr(cli, "build_parser", lambda: parser)
        return cli.main(["try", *words])

    return run


def test_version():
    assert run_slotlib("--version").stdout.decode().strip() == f"slotlib {slotlib.__version__}"


def test_help_lists_every_command_and_loads_nothing_heavy():
    done = run_slotlib("--help", PYTHONPROFILEIMPORTTIME="1")
    listed = {line.split()[0] for line in done.stdout.decode().splitlines() if line.strip()}
    assert {"lab", "notebooks", "solve", "check", "assign", "grade", "book"} <= listed
    loaded = {line.split("|")[-1].strip() for line in done.stderr.decode().splitlines()}
    assert "argparse" in loaded
    heavy = {"matplotlib", "pint", "sympy", "skrf", "ipywidgets", "sphinx", "openpyxl", "IPython"}
    assert not heavy & loaded


def test_no_command_shows_the_help(capsys):
    assert cli.main([]) == 0
    assert "slotlib lab" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("words", "named"),
    [(["lob"], "lob"), (["notebooks"], "FOLDER"), (["lab", "--port", "x"], "65535")],
)
def test_a_usage_mistake_gets_one_line(words, named, capsys):
    assert cli.main(words) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert named in line


@pytest.mark.parametrize("text", ["-0.2+j3", "-j3", "-.5j", "-30deg", "-1e-3", "-i2", "-pi/2"])
def test_values_may_begin_with_a_minus_sign(run_command, text):
    seen = []
    run_command(lambda args: seen.extend([args.answer, args.phi]), text, "--phi", text)
    assert seen == [text, text]


@pytest.mark.parametrize(
    ("error", "line"),
    [
        (ValueError("radius is -1;\n  it must be positive"), "radius is -1; it must be positive"),
        (FileNotFoundError(2, "No such file", "a.csv"), "a.csv: No such file"),
    ],
)
def test_bad_input_gets_one_line(run_command, capsys, error, line):
    def fail(args):
        raise error

    assert run_command(fail) == 2
    assert capsys.readouterr().err == f"slotlib try: {line}\n"


def test_a_warning_is_one_line_and_said_once(run_command, capsys):
    def warn(args):
        warnings.warn("the slot is wide", stacklevel=1)
        warnings.warn("the slot is wide", stacklevel=1)
        return 1

    assert run_command(warn) == 1
    assert capsys.readouterr().err == "warning: the slot is wide\n"


def test_an_ascii_console_does_not_crash(tmp_path):
    done = run_slotlib("notebooks", str(tmp_path / "Ωé"), PYTHONIOENCODING="ascii")
    assert done.returncode == 0
    assert b"The course is in" in done.stdout


@pytest.mark.parametrize("encoding", ["cp1252", "ascii"])
def test_a_pipe_on_windows_gets_the_symbols_spelt_out(encoding):
    givens = "--radius 5cm --length 6cm --width 4mm --frequency 3GHz --depth 3cm"
    done = run_slotlib("solve", *givens.split(), PYTHONIOENCODING=encoding)
    assert b" ohm" in done.stdout
    assert b"\\" not in done.stdout
