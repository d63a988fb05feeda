"""Data and the script, in the form that travels to the browser."""

import base64
import json
import re
import zlib
from functools import cache
from importlib import resources
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

# Each imports only from those before it.
_MODULES = ("basics", "curves", "maps", "solids", "picture", "saving", "figure", "sources")


def _deflate(content: bytes) -> str:
    return base64.b64encode(zlib.compress(content)).decode()


def pack(value: Any) -> str:
    """Return JSON, deflated, in base 64."""
    return _deflate(json.dumps(value, separators=(",", ":"), allow_nan=False).encode())


def pack_bytes(values: np.ndarray) -> str:
    """Pack signed bytes as the steps from each to the next, which in a smooth map are small."""
    return _deflate(np.diff(values.astype(np.int8).ravel(), prepend=np.int8(0)).tobytes())


def pack_numbers(values: ArrayLike) -> list[int]:
    """Return the second differences of the values' 32 bits, which on a smooth curve are small.

    Unlike JSON's own numbers, these have room for ``nan`` and ``inf``.
    """
    with np.errstate(over="ignore"):
        bits = np.array(values, dtype=np.float32).view(np.int32)
    return np.diff(bits, n=2, prepend=np.zeros(2, np.int32)).tolist()


def _read(name: str) -> str:
    return (resources.files(__package__) / "script" / name).read_text(encoding="utf-8")


@cache
def script() -> str:
    """Return the modules as one script, since a page on disk cannot load a module's file."""
    joined = "\n".join(_read(f"{name}.js") for name in _MODULES)
    return re.sub(r"^(import [^;]*;\n|export )", "", joined, flags=re.MULTILINE)


@cache
def style() -> str:
    """Return the style sheet."""
    return _read("figure.css")
