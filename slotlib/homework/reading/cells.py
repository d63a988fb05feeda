"""Cells: how lines of text split into them, and the number and unit that one holds."""

import csv
import math
import re
from contextlib import suppress
from statistics import median_low
from typing import Any, NamedTuple

from ..problem import UnreadableAnswer
from .text import plain, read_number

MAX_CELLS = 500_000

_DIGITS = r"(?:\d+(?:(?:[.,']\d{3})*[.,]\d+|\.)?|\.\d+)(?:[ed][-+]?\d+|\*\^-?\d+)?"
_REAL = rf"(?:{_DIGITS}|inf(?:inity)?|nan)"
_IMAGINARY = (
    rf"(?:(?:1[ij] ?\*|[ij] ?\*?) ?(?:[-+]?{_REAL}|\(-?{_REAL}\))"
    rf"|{_REAL} ?\*?(?:im|[ij])(?![\w=]| =))"
)
_J_FIRST = re.compile(rf"(?i)(?<![\w.])(?:1[ij]\*|[ij]\*?)(-?{_DIGITS})$")
_SECOND = rf" ?[-+] ?[-+]?{_IMAGINARY}| ?[∠<] ?[-+]?{_REAL} ?(?:°|deg|rad)| ?[*x] ?10\^[-+]?\d+"
_VALUE = rf"(?i:[-+]?(?:{_IMAGINARY}(?:(?:[-+]| [-+] ){_REAL})?|{_REAL}(?:{_SECOND})?))"
_NUMBER = re.compile(rf"((?:[-+] )?{_VALUE}|\( ?{_VALUE} ?\)) ?(°|[^\W\d_]{{0,12}}(?:/\w+)?)")
_PLAIN_NUMBER = re.compile(r"-?\d{1,30}(\.\d{0,30})?([eE][-+]?\d{1,3})?")  # most cells, at speed
_MISSING = re.compile(r"(?i)n/?a|null|none|#[A-Z/0]+[!?]|#N/A|indeterminate")
BOOKKEEPING = re.compile(r"\([\d.,]+\)|[\d.,]+-")  # negative to an accountant, but not to all

# In running text, a word after a number is its unit only if it looks like one.
UNIT = (
    r"(?:°|(?i:[^\W\d]{0,5}(?:hz|ohms?|Ω|mhos?|sie\w*|volts?|watts?)|db\w*|deg\w*|rad(?:ians?)?)"
    r"|[pnuμmckKM][SsVWm]|[SVWm](?! [-+\d.]))(?:/[cm]?m)?(?!\w| ?=)"
)
_TOKEN = re.compile(
    rf"\"[^\"]*\"|(?<!\S)\([\d.,]+\)"  # quoted, or an accountant's negative number
    rf"|(?:(?<!\w)\({_VALUE}\)|{_VALUE})(?: ?{UNIT})?(?![\w.+*/-]|[:,]\d)"  # a number
    r"|[-+.]?\d(?:[^\s;=|)\]}]*[^\s;=|)\]},:])?"  # a damaged one, which is kept whole
    r"|[^\W\d]\w*|\|\w+\||∠"  # a word
)
_COMMENT = re.compile(r"""\s*"?(#(?![A-Z/0]+[!?]|N/A|[,;\t])|%|!|//)+""")
_WORD = r"(?:\([^()]*\)|\[[^\]]*\]|\"[^\"]*\"|[^\s,])+"
_BRACKETED = rf"{_WORD}(?:\s+[(\[][^)\]]*[)\]])*"
_WITH_UNIT = rf"{_WORD}(?:\s+(?:[(\[][^)\]]*[)\]]|(?:in |/ )?{UNIT}))*"
_HEADINGS = (
    _WITH_UNIT,
    r"\S+(?: \S+)*",
    _BRACKETED,
    rf"(?:(?i:re|im|real|imag|abs|arg) )?{_WITH_UNIT}",
)
_APART = "spaces, also before an imaginary number"
_SEPARATORS = {
    "tabs": "\t",
    "semicolons": ";",
    "bars": "|",
    "commas": ",",
    "spaces": "",
    _APART: "",
}


class Grid(NamedTuple):
    """Rows of cells, each a number or text."""

    rows: list[list[Any]]
    how: str  # for the verdict: what kind of file, and how it was split
    name: str = ""  # of the sheet or variable
    upright: bool = False  # whether the data are known to run down the columns
    caveat: str = ""


def limit_cells(count: float) -> None:
    if count > MAX_CELLS:
        raise UnreadableAnswer(f"it has more than the limit of {MAX_CELLS} cells")


def is_number(cell: Any) -> bool:
    if not isinstance(cell, str) or _PLAIN_NUMBER.fullmatch(cell):
        return True
    if not 0 < len(cell) < 80 or BOOKKEEPING.fullmatch(cell):
        return False
    match = _NUMBER.fullmatch(cell)  # but "info" is not infinitely many o
    return bool(
        match and (not match[2] or has_digit(cell) or " " in cell) or _MISSING.fullmatch(cell)
    )


def has_digit(cell: Any) -> bool:
    return any(map(str.isdigit, str(cell)))


def read_cell(cell: Any, mark: str = ".") -> tuple[complex, str]:
    """The number in a cell, or NaN for a gap, and the unit written after it."""
    if not isinstance(cell, str):
        return cell, ""
    if mark == "." and _PLAIN_NUMBER.fullmatch(cell):
        return float(cell), ""
    if not cell or _MISSING.fullmatch(cell):
        return math.nan, ""
    if not (match := _NUMBER.fullmatch(cell)):
        raise UnreadableAnswer(f"{cell[:40]!r} is not a number")
    number, unit = match.groups()
    if mark == "." or "." not in number:
        with suppress(ValueError):  # Python reads most complex numbers, and far faster
            spelled = _J_FIRST.sub(r"\1j", number.replace(" ", "").replace(mark, "."))
            spelled = re.sub(r"(?i)\*?im?\b", "j", spelled)
            return complex(spelled.replace("+-", "-").replace("--", "+")), unit
    return read_number(number, "ratio", mark)[0], unit


def tidy(cell: str) -> str:
    cell = (cell.strip() if cell.isascii() else plain(cell)).strip("'")
    is_grouped = " " in cell and re.fullmatch(r"-?\d{1,3}( \d{3})+([.,][\d ]*)?", cell)
    return cell.replace(" ", "") if is_grouped else cell


def scan(line: str) -> list[str]:
    """The numbers and words of running text, without the punctuation between them."""
    line = re.sub(r"\b(\w+)\(([-\d][^()]*)\) ?=", r"\2 \1 =", plain(line))  # Z(3 GHz) = …
    return [token.strip('"') for token in _TOKEN.findall(line)]


def split_lines(lines: list[str], how: str) -> list[Grid]:
    """Split lines at their separator. "1,5" or "2 -3j" is split both ways, as one cell and two."""
    # The middle says most about the data; the ends may be all titles and notes.
    data = [line for line in lines if has_digit(line) and not _COMMENT.match(line)] or [""]
    data = data[len(data) // 4 : len(data) - len(data) // 4 : len(data) // 50 + 1]
    counts = {
        name: [_count(_split(line[:2000], name)) for line in data]
        for name, separator in _SEPARATORS.items()
        if 2 * sum(separator in line for line in data) >= len(data)
    }
    scores = {name: median_low(good - bad for good, bad, _ in counts[name]) for name in counts}
    widths = {name: median_low(cells for _, _, cells in counts[name]) for name in counts}

    def parts_headings(name: str) -> bool:
        top = (_count(_split(line[:2000], name)) for line in lines[:30] if _SEPARATORS[name])
        return any(good == 0 and cells == widths[name] for good, _, cells in top)

    best = max(scores, key=lambda name: (scores[name] > 0 and parts_headings(name), scores[name]))
    chosen = {scores[best]: best}
    for name in counts if _SEPARATORS[best] in "," else ():
        if len(set(counts[name])) == 1 and not counts[name][0][1]:
            chosen.setdefault(scores[name], name)
    return [
        Grid([_row(line, name, widths[name]) for line in lines], f"{how}, split at {name}")
        for name in chosen.values()
    ]


def _count(cells: list[str]) -> tuple[int, int, int]:
    """How many are numbers, how many have digits but are not, and how many there are."""
    numbers = sum(map(is_number, cells))
    return numbers, sum(has_digit(cell) and not is_number(cell) for cell in cells), len(cells)


def _split(line: str, name: str) -> list[str]:
    if name == _APART:
        return scan(re.sub(r"(?<=[\d.])\s+(?=[-+]\S)", " ; ", line))
    if not (separator := _SEPARATORS[name]):
        return scan(line)
    try:
        cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    except csv.Error:
        cells = line.split(separator)
    return [tidy(cell) for cell in cells]


def _row(line: str, name: str, width: int) -> list[str]:
    """A line as cells. Headings may stand in a comment, and hold the spaces that part them."""
    comment = _COMMENT.match(line)
    line = line[comment.end() :] if comment else re.sub(r"\s(#|%|//)\s.*", "", line)
    cells = _split(line, name)
    if comment and ("=" in line or ":" in line or any(map(is_number, cells))):
        return []
    is_spaced = not _SEPARATORS[name] or (comment and len(cells) == 1)
    if is_spaced and not any(map(is_number, scan(re.sub(r"\S[(\[].*?[)\]]", "", line[:2000])))):
        ways = [re.findall(pattern, line[:2000]) for pattern in _HEADINGS]
        # pandas and R leave out the heading of their index.
        counts = [width, width - 1] if line[:1] in ' "' else [width]
        fits = [way for count in counts for way in ways if len(way) == count > 0]
        cells = [""] * (width - len(fits[0])) + fits[0] if fits else [line.strip()]
        cells = [plain(cell).strip('",') for cell in cells]
    return ["#" + cell for cell in cells] if comment else cells
