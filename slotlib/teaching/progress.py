"""A progress bar that leaves a notebook's stored output the same after every run."""

import io
from collections.abc import Iterable, Iterator
from typing import TypeVar

from IPython.display import display
from tqdm import tqdm

Item = TypeVar("Item")


class _OutputLine(io.TextIOBase):
    """A file for tqdm to write to: one line of a cell's output, replaced at each write."""

    encoding = "utf-8"

    def __init__(self, text: str) -> None:
        self._handle = display({"text/plain": text}, raw=True, display_id=True)

    def write(self, text: str) -> int:
        if text.strip() and self._handle is not None:
            self._handle.update({"text/plain": text.strip()}, raw=True)
        return len(text)


def progress(items: Iterable[Item], label: str) -> Iterator[Item]:
    """Yield the items under a progress bar. When they are done, only the label is left."""
    line = _OutputLine(label)
    try:
        yield from tqdm(items, desc=label, file=line, leave=False, ncols=80)
    finally:
        line.write(label)
