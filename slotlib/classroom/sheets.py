"""The answer sheet: a few lines of plain text, as handed out and as it comes back."""

import re
from dataclasses import dataclass
from pathlib import Path

from slotlib.homework.problem import QUANTITIES

from .assignment import Assignment, Paper
from .documents import read_document, refuse_newer
from .roster import tidy

SHEET_FORMAT = 1
MAX_LINES = 5000

_INSTRUCTIONS = """\
# Type each answer after its colon, with its unit, and save this as plain text.
# A bare number is in SI units. Leave the lines above as they are.
# Ways to write a number:   1.23 - j4.56 mS     78.9 angle -30 deg ohm     2.5 dBi"""

_LABELS = "|".join(name.replace("_", "[_ -]") for name in ("student", "code", *QUANTITIES))
# A spreadsheet may have quoted the line, or put the label and the answer in separate cells.
_AFTER_LABEL = r'[:=][ "]*;|[:=]"?,|[:=] ,(?!\d)|[:=] ?",|"?[:=;,]| (?=[-+\d.(j])|$'
_FIELD = re.compile(rf"(?i)(?:\d+ ?[.)]? ?)?({_LABELS}) ?(?:{_AFTER_LABEL})(.*)")
_VERSION = re.compile(r"(?i)slotlib answer sheet\W+format\W+(\d{1,6})")


@dataclass(frozen=True)
class Sheet:
    """What a returned file says. An answer typed twice, in two ways, has both texts."""

    student: str
    code: str
    answers: dict[str, tuple[str, ...]]
    other_lines: list[str]  # with a number in them, but under no label that we know


def blank_sheet(assignment: Assignment, paper: Paper) -> bytes:
    lines = [
        f"slotlib answer sheet, format {SHEET_FORMAT}",
        f"student: {paper.student.label}",
        f"code: {paper.code}",
        "",
        *_INSTRUCTIONS.splitlines(),
        "",
        *(f"{number}. {name}: " for number, name in enumerate(assignment.questions, 1)),
    ]
    return "".join(f"{line}\r\n" for line in lines).encode()  # line ends that every editor shows


def read_sheet(path: Path) -> Sheet:
    contents, encoding = read_document(path)
    lines = contents.splitlines() if isinstance(contents, str) else list(map(" ".join, contents))
    if len(lines) > MAX_LINES:
        raise ValueError(f"it has more than {MAX_LINES} lines, so it is no answer sheet")
    if encoding == "Windows-1252":
        lines = [_restore_symbols(line) for line in lines]
    lines = [tidy(line[:2000]).lstrip('" ').rstrip('",; ') for line in lines]
    for line in lines:
        if version := _VERSION.search(line):
            refuse_newer("it", int(version[1]), SHEET_FORMAT)
    fields, other_lines = _fields([line for line in lines if not _VERSION.search(line)])
    students, codes = fields.pop("student", ("",)), fields.pop("code", ("",))
    if len(codes) > 1:
        raise ValueError("it holds several sheets; put each in a file of its own")
    if not (students[0] or codes[0]):
        raise ValueError("it is not an answer sheet: it has no line `code:` or `student:`")
    return Sheet(students[0], codes[0].upper(), fields, other_lines)


def _restore_symbols(line: str) -> str:
    """In another code page Ω arrives garbled. The right page turns all such bytes into symbols."""
    data = line.encode("cp1252", errors="replace")
    for code_page in ("cp1252", "utf-8", "cp1253", "gbk", "cp932", "cp949", "big5"):
        text = data.decode(code_page, errors="replace")
        if all(
            character.isascii() or character in "Ω\u2126μ\u00b5π°∠×·−–\u00a0" for character in text
        ):
            return text
    return line


def _fields(lines: list[str]) -> tuple[dict[str, tuple[str, ...]], list[str]]:
    """The texts given for each label: after it or, if nothing is there, on the next line."""
    fields: dict[str, tuple[str, ...]] = {}
    other_lines = []
    waiting = ""
    for line in lines:
        if not line or line.startswith(("#", "%")):
            continue
        if match := _FIELD.fullmatch(line):
            label, text = re.sub("[ -]", "_", match[1].lower()), match[2].strip('" ')
        elif waiting in QUANTITIES and not re.match(r"\d+[.)] |.*:", line):
            label, text = waiting, line
        else:
            other_lines += [line] if re.search(r"\d", line) else []
            waiting = ""
            continue
        if label in QUANTITIES:
            text = text.partition(" # ")[0].strip()
        waiting = "" if text else label
        if text and text not in fields.get(label, ()):
            fields[label] = (*fields.get(label, ()), text)
    return fields, other_lines
