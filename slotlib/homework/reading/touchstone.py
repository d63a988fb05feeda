"""One-port Touchstone files, versions 1 and 2.

scikit-rf's parser is not used: it scales version 1 Y-parameters the wrong way, and needs the
options complete and in order.
"""

import re

import numpy as np

from ..problem import UnreadableAnswer
from .cells import Grid, limit_cells
from .objects import as_grids

_HERTZ = {"hz": 1, "khz": 1e3, "mhz": 1e6, "ghz": 1e9}
_OPTIONS = re.compile(
    r"#(?:\s*(?:(?P<unit>[kmg]?hz)|(?P<parameter>[syzgh])|(?P<form>ri|ma|db)"
    r"|r(?:\s*(?P<r>\d+(?:\.\d*)?(?:e[-+]?\d+)?))?)(?!\S))*"
)
_KEYWORD = re.compile(r"(?m)^\[([a-z -]+)\]([^\[]*)")


def read_touchstone(name: str, text: str, kind: str) -> Grid | None:
    """The impedance or admittance against frequency, or None if it is no Touchstone file."""
    text = "\n".join(text.lower().splitlines())
    lines = [bare for line in text.split("\n") if (bare := line.partition("!")[0].strip())]
    first = next((line for line in lines if line[0] == "#"), "#")
    options = _OPTIONS.fullmatch(first)
    data = [line for line in lines if line[0] != "#"]
    is_network = kind in ("impedance", "admittance")
    # A comment such as "# GHz" over a plain table is an option line too, by accident.
    stated = [option for option in options.groups() if option] if options else []
    is_certain = bool(re.search(r"(?i)\.[syz]\d+p$", name)) or "[version]" in text[:10_000]
    if options and lines[:1] == [first] and data and len(data[0].split()) >= 3:
        is_certain |= bool(options["form"]) and len(stated) > 1
        if not (is_certain or (is_network and len(data[0].split()) == 3)):
            return None
    elif not is_certain:
        return None
    if not is_network:
        raise UnreadableAnswer("a Touchstone file holds an impedance or an admittance")
    if not options:
        raise UnreadableAnswer(f"{first[:40]!r} is not a Touchstone option line")
    limit_cells(len(text.split()))
    keywords = dict(_KEYWORD.findall("\n".join(data)))
    if "version" in keywords:
        data = [keywords.get("network data", "")]
    parameter, form = options["parameter"] or "s", options["form"] or "ma"
    several = parameter in "gh" or (not keywords and any(len(line.split()) > 6 for line in data))
    if several or keywords.get("number of ports", "1").strip() != "1":
        raise UnreadableAnswer("it has several ports, and the problem asks for one")
    frequency, x, y = _numbers(data, 3)
    if keywords.get("number of frequencies", "").strip() not in ("", str(len(x))):
        raise UnreadableAnswer(f"it has {len(x)} frequencies, which is not the number it states")
    reference = _numbers([keywords.get("reference") or options["r"] or "50"], 1)[0]
    scale = 1 if keywords else reference  # version 1 alone normalises Z and Y
    # Solvers and scikit-rf put a complex reference in comments, one for each frequency.
    if ports := re.findall(r"(?m)^\s*! *port impedance *([-+\d].*)", text):
        if len(ports) not in (1, len(x)):
            raise UnreadableAnswer("it gives a port impedance at only some of its frequencies")
        reference = np.array([1, 1j]) @ _numbers(ports, 2)
    reflected = reference.conj() if "power definition" in text else reference
    with np.errstate(all="ignore"):
        size = 10 ** (x / 20) if form == "db" else x
        value = x + 1j * y if form == "ri" else size * np.exp(1j * np.radians(y))
        z = {
            "s": (reflected + value * reference) / (1 - value),
            "z": value * scale,
            "y": scale / value,
        }
        answer = z[parameter] if kind == "impedance" else 1 / z[parameter]
    how = f"Touchstone file of {parameter.upper()}-parameters in {form.upper()} form"
    columns = [("frequency (Hz)", frequency * _HERTZ[options["unit"] or "ghz"]), ("", answer)]
    doubt = f"it was taken for a {how}; write out its option line, as in '# GHz S MA R 50'"
    return as_grids(columns, how)[0]._replace(
        name="", caveat="" if is_certain and first in lines else doubt
    )


def _numbers(lines: list[str], width: int) -> np.ndarray:
    words = " ".join(lines).split()
    for word in words:
        if not re.fullmatch(r"[-+]?(\d+(\.\d*)?|\.\d+)(e[-+]?\d+)?", word):
            raise UnreadableAnswer(f"{word[:40]!r} is not a number as Touchstone writes them")
    if not words or len(words) % width:
        raise UnreadableAnswer(f"a row is cut short: each row of one port has {width} numbers")
    return np.array(words, float).reshape(-1, width).T
