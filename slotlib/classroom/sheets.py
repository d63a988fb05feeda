"""The answer sheet: a few lines of plain text, as handed out and as it comes back."""

import email
import email.policy
import html
import re
from collections import defaultdict
from collections.abc import Sequence
from contextlib import suppress
from typing import NamedTuple

from slotlib.homework.problem import QUANTITIES

from .answers import Answer, find_answer, names_of
from .assignment import Assignment, Paper
from .documents import read_document, refuse_newer, tidy

SHEET_FORMAT = 1
MAX_CHARACTERS = 200_000

_INSTRUCTIONS = """\
# Type each answer after its colon, with its unit, and save this as plain text.
# A bare number is in SI units. Leave the lines above as they are.
# Ways to write a number:   1.23 - j4.56 mS     78.9 angle -30 deg ohm     2.5 dBi"""

_VERSION = re.compile(r"(?i)slotlib answer sheet\W+format\W+(\d{1,6})")
_OWNER = re.compile(r"(?i)[> ]*(student(?= ?[:=;,])|code(?=\W+S-))[ :=;,]+(.*)")
_NUMBER = r"(?:(?:q|question|problem|answer|no\.) ?(\d+)[.):]?|\(?(\d+)(?:[):]|\.(?!\d)))"
_SIGN_OFF = re.compile(r"(?i)(--|(best|kind|regards|thank|cheers|sincerely)\D*)")
_CODE_PAGES = ("cp1252", "utf-8", "cp1253", "mac_roman", "gbk", "cp932", "cp949", "big5", "cp437")


class Sheet(NamedTuple):
    """What a returned file says."""

    student: str
    code: str
    answers: dict[str, Answer]
    other_lines: list[str]  # with a number in them, but under no question


class _Label(NamedTuple):
    question: str
    certainty: int  # 2 as handed out, 1 for a number alone, 0 for what may be a line of working
    rest: str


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


def read_sheet(data: bytes, questions: Sequence[str]) -> Sheet:
    owner: dict[str, list[str]] = {"student": [], "code": []}
    body = []
    for line in _lines(data):
        if version := _VERSION.search(line):
            refuse_newer("it", int(version[1]), SHEET_FORMAT)
        elif field := _OWNER.fullmatch(line):
            owner[field[1].lower()].append(field[2])
        elif (bare := line.lstrip("> ")) and not (bare[0] == "#" and bare in tidy(_INSTRUCTIONS)):
            body.append(re.sub(r"[^\0-\x7f]+[A-Za-z]?", _restore_symbols, line))
    codes = {code.split()[0].upper() for code in owner["code"]} or {""}
    if len(codes) > 1:
        raise ValueError("it holds several sheets; put each in a file of its own")
    blocks = _blocks(body, questions)
    other_lines = [line for line in blocks.pop("", []) if re.search(r"\d", line)]
    if not blocks and len(other_lines) == len(questions):  # no labels at all, but one line each
        blocks = {question: [other_lines.pop(0)] for question in questions}
    answers = {name: find_answer(lines, QUANTITIES[name]) for name, lines in blocks.items()}
    return Sheet("".join(owner["student"][:1]), codes.pop(), answers, other_lines)


def _lines(data: bytes) -> list[str]:
    """The lines, less what an e-mail, a web page, a spreadsheet or Markdown adds to them."""
    contents, _ = read_document(data)
    text = contents if isinstance(contents, str) else "\n".join(map(" ".join, contents))
    if re.search(r"(?im)^MIME-Version:", text):
        parts = email.message_from_bytes(data, policy=email.policy.default).walk()
        text = "\n".join(p.get_content() for p in parts if p.get_content_type() == "text/plain")
    elif re.search(r"(?i)</p>|</div>|<br ?/?>", text):
        text = re.sub(r"(?i)<(br|/p|/div|/li|/tr|/h\d)\b[^<>]*>", "\n", text)
        text = html.unescape(re.sub(r"<[!/a-zA-Z][^<>]*>", "", text))
    if len(text) > MAX_CHARACTERS:
        raise ValueError(f"it has more than {MAX_CHARACTERS} characters, so it is no answer sheet")
    text = re.sub(r"(?m)^(.{1000}).+", r"\1…", text)
    text = re.sub(r'["`]|(?<![\w)])\*\*(?=\S)|\*\*(?![-\d(])', "", text)
    text = re.sub(r"\\boxed\{(.*)\}|<(?! )([^<>\n]*\d[^<>\n]*)>|__+", r"\1\2", text)
    text = re.sub(r"(?m)^\| .* \|\s*$", lambda row: row[0].replace("|", " "), text)
    return [tidy(line).rstrip(",; ") for line in text.splitlines()]


def _restore_symbols(garbled: re.Match[str]) -> str:
    """In another code page Ω arrives garbled. The right page turns all such bytes into symbols."""
    for code_page in _CODE_PAGES:
        with suppress(UnicodeError):
            text = garbled[0].encode("cp1252").decode(code_page)
            if re.fullmatch("[ -~Ω\u2126μ\u00b5π°∠×·−–—]+", text):
                return text
    return garbled[0]


def _label(line: str, questions: Sequence[str]) -> _Label | None:
    line = re.sub(r"^[> ]*([-•*] |#+ (?!.*[:=].*\d))?", "", line)
    for question in questions:
        name = names_of(QUANTITIES[question])
        unit = r" ?\([^\W\d]+\)| ?\[\w+\]| in \w+"
        pattern = (
            rf"(?i)(?:{_NUMBER}|(\d+))?[ ,;]*{name}({unit})?( ?[:=;,]| [-–—] | (?=[-+\d.(j])|$)"
        )
        if found := re.match(pattern + "[ :=;,]*(.*)", line):
            *number, unit, sign, rest = found.groups()
            certainty = 2 if any(number) or ":" in sign else 0
            return _Label(question, certainty, f"answer{unit} = {rest}" if unit else rest)
    if found := re.match(rf"(?i){_NUMBER}[ ,;]*(.*)", line):
        place = int((found[1] or found[2])[:9]) - 1
        return _Label(questions[place], 1, found[3]) if 0 <= place < len(questions) else None
    return None


def _blocks(lines: Sequence[str], questions: Sequence[str]) -> dict[str, list[str]]:
    """The lines under each question. Those under none are filed under the empty name."""
    labels = [_label(line, questions) for line in lines]
    blocks: dict[str, list[str]] = defaultdict(list)
    current, quote = _Label("", 0, ""), ""
    for place, (line, label) in enumerate(zip(lines, labels, strict=True)):
        # Working has numbered steps too, and quotes other answers. Such a line opens no question
        # that has a better label of its own.
        if label and label.certainty < current.certainty:
            later = (other for other in labels[place:] if other and other[0] == label[0])
            is_taken = label.question == current.question or any(blocks.get(label.question, ()))
            if is_taken or any(other.certainty > label.certainty for other in later):
                label = None
        if label:
            current, quote = label, line.removesuffix(line.lstrip("> ")).strip()
            is_repeat = label.rest and label.question in blocks
            blocks[label.question].append(f"answer: {label.rest}" if is_repeat else label.rest)
            continue
        line = line.removeprefix(quote).strip()
        if _SIGN_OFF.fullmatch(line):
            current = _Label("", 0, "")
        blocks[current.question].append(line)
    return dict(blocks)
