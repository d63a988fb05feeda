"""Re-run notebooks and store their outputs: ``python -m slotlib.teaching.refresh NOTEBOOK...``."""

import argparse
import sys
import time
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from nbclient.exceptions import CellExecutionError

from slotlib.teaching.panels import WIDGET_VIEW

_KEPT_CELL_METADATA = ("slideshow", "tags", "jupyter")
_NOTEBOOK_METADATA = {
    "kernelspec": {"display_name": "Python 3", "language": "python", "name": "python3"},
    "language_info": {"name": "python", "pygments_lexer": "ipython3"},
}


def tidy(notebook: nbformat.NotebookNode) -> None:
    """Drop all that differs from run to run, and put each alt text where the book looks for it."""
    notebook.metadata = nbformat.from_dict(_NOTEBOOK_METADATA)
    for cell in notebook.cells:
        kept = {key: cell.metadata[key] for key in _KEPT_CELL_METADATA if cell.metadata.get(key)}
        for output in cell.get("outputs", []):
            output.get("data", {}).pop(WIDGET_VIEW, None)
            if alt := output.get("metadata", {}).get("image/png", {}).get("alt"):
                kept["mystnb"] = {"image": {"alt": alt}}
        cell.metadata = nbformat.from_dict(kept)


def refresh(path: Path) -> bool:
    """Run a notebook and say whether the file changed. If a cell fails, the file is untouched."""
    before = path.read_text(encoding="utf-8")
    notebook = nbformat.reads(before, as_version=4)
    NotebookClient(
        notebook,
        kernel_name="python3",
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
        resources={"metadata": {"path": str(path.parent)}},
    ).execute()
    tidy(notebook)
    after = nbformat.writes(notebook) + "\n"
    if after != before:
        path.write_text(after, encoding="utf-8", newline="\n")
    return after != before


def main(arguments: list[str] | None = None) -> int:
    """Refresh each notebook named, or each one in a folder named. Return 1 if any failed."""
    parser = argparse.ArgumentParser(prog="python -m slotlib.teaching.refresh", description=__doc__)
    parser.add_argument("paths", nargs="+", type=Path, metavar="NOTEBOOK_OR_FOLDER")
    status = 0
    for given in parser.parse_args(arguments).paths:
        for path in sorted(given.glob("*.ipynb")) if given.is_dir() else [given]:
            start = time.perf_counter()
            try:
                outcome = "rewritten" if refresh(path) else "unchanged"
            except (CellExecutionError, OSError, ValueError) as error:
                print(f"{path}: left as it was. {error}", file=sys.stderr)
                status = 1
            else:
                print(f"{path}: {outcome} ({time.perf_counter() - start:.0f} s)")
    return status


if __name__ == "__main__":
    sys.exit(main())
