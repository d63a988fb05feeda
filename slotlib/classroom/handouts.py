"""The files of an assignment: two for each student, and the key."""

from html import escape

from .assignment import KEY_FORMAT, Assignment, Paper, key_file
from .documents import page, spreadsheet
from .problems import QUESTIONS
from .sheets import blank_sheet

PROBLEMS_SUFFIX = "-problems.html"

_GIVENS = {
    "frequency": "Frequency <i>f</i>",
    "radius": "Radius of the cylinder <i>a</i>",
    "length": "Length of the slot <i>L</i>",
    "width": "Width of the slot <i>w</i>",
    "theta": "Angle from the cylinder’s axis <i>θ</i>",
    "phi": "Angle around the cylinder <i>φ</i>",
    "n": "Order <i>n</i>",
    "kz": "Axial wavenumber <i>k<sub>z</sub></i>",
    "depth": "Depth of the cavity <i>d</i>",
    "probe_radius": "Radius of the probe",
    "phi_2": "Second slot at <i>φ</i><sub>2</sub>",
    "z_2": "Second slot at <i>z</i><sub>2</sub>",
}
_SLOTS = {
    "axial": "an axial slot, of length <i>L</i> along <i>z</i> and of width <i>w</i> along the "
    "arc. Its field is <i>E<sub>φ</sub></i> = (<i>V</i><sub>0</sub>/<i>w</i>) "
    "cos(π<i>z</i>/<i>L</i>)",
    "circumferential": "a circumferential slot, of length <i>L</i> along the arc and of width "
    "<i>w</i> along <i>z</i>. Its field is <i>E<sub>z</sub></i> = (<i>V</i><sub>0</sub>/<i>w</i>) "
    "cos(π<i>aφ</i>/<i>L</i>)",
}
_CAVITY = (
    "<p>The cavity behind the slot is an <i>L</i> × <i>w</i> guide, shorted at depth <i>d</i>. "
    "The feed bridges the slot at its centre.</p>"
)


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


def _problem_sheet(assignment: Assignment, paper: Paper) -> bytes:
    givens = "\n".join(
        f"<tr><td>{_GIVENS[name]}</td><td>{text.replace(' deg', '°')}</td></tr>"
        for name, text in paper.givens.items()
    )
    wording = dict(QUESTIONS)
    probe = "with" if "probe_radius" in paper.givens else "without"
    wording["input_impedance"] += f", {probe} the probe’s reactance"
    questions = "\n".join(f"<li>Find {wording[name]}.</li>" for name in assignment.questions)
    has_cavity = {"line_impedance", "stub_admittance", "input_impedance"} & {*assignment.questions}
    return page(
        assignment.title,
        f"""<p>For {escape(paper.student.label)}. These numbers are yours alone.</p>
<p>An infinite conducting cylinder lies along <i>z</i> in free space. Centred on it at
<i>φ</i> = 0, <i>z</i> = 0 is {_SLOTS[assignment.kind]}, with <i>V</i><sub>0</sub> = 1 V.
Phasors are peak values, with the time factor exp(+j<i>ωt</i>).</p>
{_CAVITY if has_cavity else ""}
<h2>Given</h2>
<table>
{givens}
</table>
<h2>Problems</h2>
<ol>
{questions}
</ol>
<p>An answer is right within {100 * assignment.tolerance:.3g} %. Type yours, with units, into
<b>{escape(paper.student.file_stem)}-answers.txt</b> and hand in that file.</p>""",
    )
