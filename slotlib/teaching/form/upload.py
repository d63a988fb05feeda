"""An upload button that sends a file in pieces, so that its size cannot break the connection."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from slotlib.homework import Upload
from slotlib.homework.reading.files import MAX_BYTES


class UploadButton(anywidget.AnyWidget):
    """Calls `receive` with each whole file, or `refuse` with the reason why there is none."""

    _esm = Path(__file__).with_suffix(".js").read_text(encoding="utf-8")
    limit = traitlets.Int(MAX_BYTES).tag(sync=True)

    def __init__(self, receive: Callable[[Upload], None], refuse: Callable[[str], None]) -> None:
        super().__init__()
        self._receive, self._refuse, self._content = receive, refuse, bytearray()
        self.on_msg(self._take_piece)

    def _take_piece(self, _: Any, piece: dict[str, Any], buffers: list[bytes]) -> None:
        name, size = piece["name"], piece["size"]
        if size > self.limit:
            self._refuse(
                f"{name} has {size / 1e6:.1f} MB, over the limit of {self.limit / 1e6:g} MB"
            )
            return
        del self._content[piece["start"] :]
        self._content += b"".join(buffers)
        if len(self._content) == size:
            self._receive(Upload(name, bytes(self._content)))
