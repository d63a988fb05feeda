"""The files of an assignment: two for each student, and the key."""

import math
import re
from html import escape

from slotlib.homework.problem import GIVENS, QUANTITIES, Quantity

from .assignment import KEY_FORMAT, Assignment, Paper, key_file, stated_givens
from .documents import page, spreadsheet
from .sheets import blank_sheet

PROBLEMS_SUFFIX = "-problems.html"

_SLOTS = {
    "axial": "an axial slot, of length L along z and of width w along the arc. "
    "Its field is E_φ = (V_0/w) cos(π z/L)",
    "circumferential": "a circumferential slot, of length L along the arc and of width w along z. "
    "Its field is E_z = (V_0/w) cos(π a φ/L)",
}
_CAVITY = (
    "The cavity behind the slot is an L × w guide, shorted at its far end. The feed bridges the "
    "slot at its centre, and the probe’s reactance counts only if its radius is given."
)
_AS_PRINTED = {"theta": "θ", "phi": "φ", "kz": "k_z"}
# A letter by itself, but for the article and the units; and its subscript.
_SYMBOL = re.compile(r"(?<![\w’/])(?!a [a-z]{2}|j|V\.)(\w)(?<![\dπ])(?:_(\w+))?\b|(?<=/)([wL])\b")


def assignment_files(assignment: Assignment) -> dict[str, bytes]:
    """Every file's contents, by its path in the assignment's folder."""
    contents = {"key.json": key_file(assignment), "key.csv": _key_table(assignment)}
    for paper in assignment.papers:
        stem = f"handouts/{paper.student.file_stem}"
        contents[stem + PROBLEMS_SUFFIX] = _problem_sheet(assignment, paper)
        contents[f"{stem}-answers.txt"] = blank_sheet(assignment, paper)
    return contents


def _key_table(assignment: Assignment) -> bytes:
    rows: list[list[object]] = [
        ["id", "name", *assignment.papers[0].givens, *assignment.questions, "format"]
    ]
    for paper in assignment.papers:
        # A leading hyphen would make a spreadsheet see a formula; a true minus sign does not.
        answers = [answer.replace("-", "−") for answer in paper.answers.values()]
        student = paper.student
        rows.append([student.id, student.name, *paper.givens.values(), *answers, KEY_FORMAT])
    return spreadsheet(rows)


def limits_of_sums(assignment: Assignment, paper: Paper) -> tuple[int, int, int]:
    """The largest n in a far field, and the largest n and k_z in an admittance, that matter.

    An admittance's tails fall as 1/(k w)², in k_z and in n/a alike.
    """
    slot = stated_givens(assignment.kind, "radiated_power", paper.givens)["slot"]
    reach = 2 / slot.width / math.sqrt(assignment.tolerance)
    return 20, 10 * math.ceil(reach * slot.radius / 10), 1000 * math.ceil(reach / 1000)


def _maths(text: str) -> str:
    """HTML, with symbols in italics and their subscripts lowered."""
    text = text.replace("^2", "²")
    return _SYMBOL.sub(lambda m: f"<i>{m[1] or m[3]}</i>" + f"<sub>{m[2]}</sub>" * bool(m[2]), text)


def _given(name: str, value: str) -> str:
    symbol = re.sub("[a-z]+", lambda word: _AS_PRINTED.get(word[0], word[0]), GIVENS[name].symbol)
    title = f"{GIVENS[name].title.capitalize()} {_maths(symbol)}"
    return f"<tr><td>{title}</td><td>{escape(value.replace(' deg', '°'))}</td></tr>"


def _question(quantity: Quantity) -> str:
    words = (quantity.title.removesuffix(quantity.symbol).strip(), quantity.symbol, quantity.note)
    return f"<li>Find the {_maths(' '.join(filter(None, words)))}.</li>"


def _problem_sheet(assignment: Assignment, paper: Paper) -> bytes:
    asked = [QUANTITIES[name] for name in assignment.questions]
    setting = (
        "An infinite conducting cylinder lies along z in free space. Centred on it at φ = 0, z = 0 "
        f"is {_SLOTS[assignment.kind]}, with V_0 = 1 V. Phasors are peak values, with the time "
        "factor exp(+j ω t). "
    )
    setting += "The second slot is of the same kind and size. " * ("z_2" in paper.givens)
    far_n, near_n, kz = limits_of_sums(assignment, paper)
    sums = (
        f"In a far field, sum over |n| ≤ {far_n}. An admittance converges slowly: sum over "
        f"|n| ≤ {near_n}, and integrate over |k_z| ≤ {kz}"
    )
    return page(
        assignment.title,
        f"""<p>For {escape(paper.student.label)}. These numbers are yours alone.</p>
<p>{_maths(setting + _CAVITY * any(quantity.lesson == 6 for quantity in asked))}</p>
<h2>Given</h2>
<table>{"".join(_given(*given) for given in paper.givens.items())}</table>
<h2>Problems</h2>
<ol>{"".join(map(_question, asked))}</ol>
<p>An answer is right within {100 * assignment.tolerance:.3g} %.</p>
<p>{_maths(sums)} rad/m.
Where Hankel functions of high order overflow, find their ratio by recurrence.</p>
<p>Type your answers, with units, into <b>{escape(paper.student.file_stem)}-answers.txt</b> and
hand in that file. Working may stand above an answer, but give one answer to each question.</p>""",
    )
