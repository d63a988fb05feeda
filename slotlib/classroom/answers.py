"""Finding the answer among all that a student wrote under one question.

The right value plays no part here, so listing candidates gains nothing.
"""

import re
from collections.abc import Iterator, Sequence
from enum import IntEnum
from itertools import accumulate
from typing import NamedTuple

from slotlib.homework.problem import BASE_UNITS, AmbiguousAnswer, Quantity
from slotlib.homework.reading.text import Number, read_number

AGREEMENT = 0.02  # values this close are one answer, rounded in two ways
MAX_WORDS = 16  # in one value
MAX_CHARACTERS = 2000  # read at each end of what stands under a question

_COMMENT = re.compile(
    r"(?m)(^| )(#|%|/[/*]|\[\d\]$|<-|←|[-–—]+ (?=[A-Za-z]{3,}(?: [A-Za-z]|$)))(.*)"
)
_PROMPT = r"(?m)^(?:>>>?|octave:\d+>|In \[\d+\]:) ?"
_PART = r"[^\s=:]*(?: part)? ?[=:]? ?([-+−]?[\d.][^\n=]*?)[,;]?"
_REAL = "(?:G|R|Re|real|conductance|resistance)(?:in|ap)?(?![a-z])"
# What puts each statement on one line, and takes away what is neither a name nor a value.
_LAYOUT = [
    (r"Quantity\((.*), '(\w+)'\)", r"\1 \2"),
    (r"[ *]*(?:exp|e\^) ?[({]-[ij][ *]?k_?0?[ *]?r[)}] ?/ ?r\b", ""),
    (r"(?m) ?\.\.\.$|(?<=\w) ?(?:±|\+/-) ?[\d.]+(?![\d.]*[ij])%?", ""),
    (_PROMPT + r"([^=\n]+)\n(?:ans =|Out\[\d+\]:|(?=[-(\d]|np))", r"\1 = "),
    (_PROMPT + r"|^(?:\d[.)]|\(?[a-z]\)|[•*]|-(?= \w+ ?=)) ", ""),
    (r"(?m)(?:(?<=[-+−*/×=≈:∠(])|(?<=angle)|(?<=[-+] j))\n(?!.*=)|\n(?=[=≈∠*/×)]|angle )", " "),
    (r" ?(?:->|=>|→|⇒) ?", "\n"),
    (r"(?i) ?[/|] ?(?=[-+−]?[\d.,]+ ?db)|(?:(?<=db)|(?<=dbi)) ?[/|] ?", "; "),  # nobody divides dB
    (
        rf"(?im)\b{_REAL}{_PART}\s(?:and )?(?:B|X|Im|sus|rea){_PART}$",
        r"z = (\1) + j(\2)",
    ),
    (rf"(?im)\b(?:mag|abs){_PART}\s(?:and )?(?:phase|arg|angle){_PART}$", r"z = \1 ∠ \2"),
]
_IMAGINARY = re.compile(r"[-+−–] ?(?:[ij][ *]?[\d.]|[\d.e+-]+[ *]?[ij])[^=]*")
_START = re.compile(r"(?<![^\s=≈:~])(?=(?:[-+−–(\[$ ij*.]|np\.\w+\(|complex\()*\d)")
_END = re.compile(r"(?<=[^\s,;])(?=[)\]]?[,;.?!]?(?:\s|$)|\()")
_OPERATOR = "[-+−–*/×·^±|∠]"
_HEDGE = re.compile(
    r"^\W*(or|either|maybe|perhaps|possibly|else|otherwise|alternativ\w+)\b"
    r"|\b(could|might|option|candidate|guess|try|attempt|between)\b|^ (and|to) $"
)
_FILLER = re.compile(r"\b(ans|so|thus|hence|therefore|and|it|is|i|get|got|about|approx\w*)\b|\W")


class Answer(NamedTuple):
    texts: tuple[str, ...] = ()  # the one to judge, or several that contradict each other
    passed_over: tuple[str, ...] = ()


class _Claim(IntEnum):
    """How plainly the words before a value put it forward as the answer."""

    ASIDE = 0  # see lesson 5
    WORKING = 1  # beta = 69.9
    ALIKE = 2  # Zc = 131 ohm
    BARE = 3  # 131 ohm
    NAMED = 4  # Z_0 = 131 ohm
    FINAL = 5  # final answer: 131 ohm


class _Value(NamedTuple):
    claim: _Claim
    name: str
    text: str = ""
    number: complex = 0


def names_of(quantity: Quantity) -> str:
    """A regular expression for its name, title and symbol, however the words are joined."""
    names = (quantity.name, quantity.title, quantity.symbol or quantity.name)
    joined = (r"[_ {\\-]*".join(map(re.escape, re.split("[_ ]", name))) for name in names)
    return f"(?:{'|'.join(joined)})}}?"


def find_answer(lines: Sequence[str], quantity: Quantity) -> Answer:
    """The value with the best claim. The first line is what follows the question's label."""
    # Reading is slow, and the middle of a long paste is where no answer stands.
    ends = list(accumulate(map(len, lines)))
    read = [
        line
        for line, end in zip(lines, ends, strict=True)
        if min(end, ends[-1] - end + len(line)) <= MAX_CHARACTERS
    ]
    statements = _statements(read or [""], quantity)
    if values := list(_values(statements, quantity)):
        best = max(reversed(values), key=lambda value: value.claim)
        rivals = [
            value
            for value in reversed(values)
            if value.claim == best.claim and (best.claim >= _Claim.BARE or value.name == best.name)
        ]
        if any(abs(value.number / (best.number or 1e-300) - 1) > AGREEMENT for value in rivals[1:]):
            return Answer(tuple(value.text for value in reversed(rivals)))
        text = max((value.text for value in rivals), key=_digits)
    else:  # the checker will say what is amiss with it
        text = max(reversed(statements), key=lambda line: (_digits(line) > 0, bool(line)))
    return Answer((text,) if text else (), tuple(line for line in lines if line not in text))


def _digits(text: str) -> int:
    return max(map(len, re.findall(r"[1-9][\d.,]*", text)), default=0)


def _second_thought(comment: re.Match[str]) -> str:
    """A comment is dropped, unless it offers another value."""
    return f" {comment[3]}" if re.match(r" ?or\b", comment[3]) else ""


def _statements(lines: Sequence[str], quantity: Quantity) -> list[str]:
    """The lines without comments, and joined where they were wrapped."""
    first, *others = (_COMMENT.sub(_second_thought, line).strip() for line in lines)
    text = "\n".join([first, *filter(None, others)])
    if quantity.kind == "impedance":  # what Windows makes of an Ω that its code page lacks
        text = re.sub(r"(?m)([\dij)°] ?[kmM]?)[?O\ufffd](?!\w)", r"\1Ω", text)
    for pattern, replacement in _LAYOUT:
        text = re.sub(pattern, replacement, text)
    statements = [""]
    for number, line in enumerate(text.split("\n")):
        name, _, value = statements[-1].rpartition("=")
        is_real = re.fullmatch(r"[^ij]*\d[^ij]*", value)
        is_working = name and _claim(name + "=", quantity) < _Claim.BARE
        ends_number = _IMAGINARY.fullmatch(line) and is_real and (line[1] == " " or not is_working)
        if not number or ends_number or _is_unit(line):
            statements[-1] = f"{statements[-1]} {line}".strip()
        else:
            statements.append(line)
    return statements


def _values(statements: Sequence[str], quantity: Quantity) -> Iterator[_Value]:
    previous = _Value(_Claim.BARE, "")
    for place, statement in enumerate(statements):
        for count, (words, text, number) in enumerate(_numbers(statement, quantity.kind)):
            claim, name = _claim(words, quantity), re.sub(r"[\d\W]+$|^\W+", "", words)
            goes_on = (count and not name) or _HEDGE.search(words.lower())
            if goes_on or (claim == _Claim.BARE and previous.claim > claim):
                claim, name = max(previous.claim, _Claim.WORKING), previous.name
            elif count and re.match(r"\W*(with|using|where|for|at|since|from|if)\b", words):
                claim = _Claim.ASIDE
            if claim == _Claim.BARE and not place:  # the question's label names it
                claim = _Claim.NAMED
            # Pasted code starts its sums at zero, which no answer is.
            value = _Value(claim if number else _Claim.ASIDE, name, text, number)
            previous = value if value.claim else previous
            yield value


def _claim(words: str, quantity: Quantity) -> _Claim:
    words = re.sub(r"(?<=[\w}]) ?(\([^()]*\)|\[[^][]*\])", "", words.lower()).strip(" $")
    if not _FILLER.sub("", words):
        return _Claim.BARE
    if words.startswith("(") or _FILLER.sub("", "".join(re.split("[=≈]", words)[1:][-1:])):
        return _Claim.ASIDE  # in brackets, or inside a formula
    name = rf"(?:{names_of(quantity)}|answer|result)(?: ?\d)?(?: in \w+)?"
    if re.search(rf"(?i)(?<![\w|*/])(?<![-+*/] )(?<!of ){name} ?([=≈:]|is\b|$)", words):
        return _Claim.FINAL if "final " in words else _Claim.NAMED
    if not re.search(r"([=≈:]|\bis)$", words) or re.search(r"\||\b(abs|mag|phase|angle)", words):
        return _Claim.ASIDE
    is_alike = re.search(rf"(?i)\b{quantity.symbol[:1]}\w{{0,5}}\b", words)
    return _Claim.ALIKE if is_alike else _Claim.WORKING


def _numbers(statement: str, kind: str) -> Iterator[tuple[str, str, complex]]:
    """Each longest stretch that is a whole value of this kind, with the words before it."""
    position = 0
    for start in (match.start() for match in _START.finditer(statement)):
        words = statement[position:start]
        if start < position or re.search(rf"({_OPERATOR}|(?<![\w.])[\d.]+) ?$", words):
            continue
        stretch = re.split("[=≈:]", statement[start:])[0]
        for end in reversed([match.start() for match in _END.finditer(stretch)][:MAX_WORDS]):
            text, rest = stretch[:end].strip(), statement[start + end :]
            if (number := _read(text, kind)) and _is_whole(number, rest):
                # As in "Y (mS) =" and "Y_mS =".
                unit = re.search(r"(?:[(\[]|_(?=\w\w)|in )([^\W\d_]+)[)\]]? ?[=:] ?$", words)
                if unit and not number.unit and (scaled := _read(f"{text} {unit[1]}", kind)):
                    text, number = f"{text} {unit[1]}", scaled
                yield words, text, number.value
                position = start + end
                break


def _is_whole(number: Number, rest: str) -> bool:
    """Whether a value ends before `rest`, and does not go on into a formula or another unit."""
    if number.unit:
        return not re.match(rf" ?{_OPERATOR}", rest)
    word = re.match(r"\W*([^\W\d]*)", rest)
    # One unknown word after a bare number may be a misspelt unit; the checker will say so.
    remark = r"[(\[]\w|\w{2,}[,;:]? [^-+*/^]|linear|ratio|\w+less|approx|exact"
    prose = rf"[)\]]?([,;.?!]( |$)|$)| [(\[][-+−\d]|\([-\d.]+ ?dB| (?=\W?[^\W\d])({remark})"
    return bool(re.match(prose, rest) and word and not _is_unit(word[1]))


def _is_unit(word: str) -> bool:
    is_word = not word.isalpha() or len(word) > 12 or word in ("a", "am", "as", "at", "in")
    return not is_word and any(_read(f"1 {word}", kind) for kind in BASE_UNITS)


def _read(text: str, kind: str, decimal: str | None = None) -> Number | None:
    try:
        return read_number(text, kind, decimal)
    except AmbiguousAnswer:  # 2,471 is a number either way; the rest of the sheet tells which
        return None if decimal else _read(text, kind, ",")
    except ValueError:
        return None
