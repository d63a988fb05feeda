"""Scores in a copy of a course-management system's export, since only that holds its own ids."""

import re
from collections.abc import Mapping

from .documents import spreadsheet
from .roster import Roster, Student, columns_headed, letters

# What Canvas, Blackboard, Brightspace and Moodle put after the name of an assignment.
_AFTER_NAME = re.compile(r" \(\d+\)$| \[Total Pts.*| Points Grade.*|^Assignment: | \(Real\)$")
_POINTS = re.compile(r"(?:Total Pts: (?:up to )?|MaxPoints:)([\d.]+)")


def with_scores(
    export: Roster, scores: Mapping[Student, float], out_of: float, title: str
) -> tuple[bytes, list[str]]:
    """The export with the scores in the column of this title, and what to know about it."""
    if export.top is None:
        raise ValueError("the file for --into has no headings; export it again with them")
    width = len(export.rows[export.top])
    rows = [row + [""] * (width - len(row)) if row else [] for row in export.rows]
    headings = rows[export.top]
    possible = next((row for row in rows if columns_headed(row[:1], "pointspossible")), None)
    names = [_AFTER_NAME.sub("", heading) for heading in headings]
    places = columns_headed(names, letters(title)) or columns_headed(headings, letters(title))
    if not places and columns_headed(headings, "identifier"):  # Moodle's grading worksheet
        places = columns_headed(headings, "grade")
    if len(places) > 1:
        raise ValueError(f"several columns are named {title!r}; give the whole heading to --column")
    if not places:
        last = columns_headed(headings, "endoflineindicator")  # Brightspace's must stay the last
        places = last or [width]
        for row in filter(None, rows):
            row.insert(places[0], f"{out_of:g}" if row is possible else "")
        headings[places[0]] = f"{title} Points Grade" if last else title
    place = places[0]
    remarks = [*export.remarks, f"The scores are in the column {headings[place]!r}."]

    stated = [*_POINTS.findall(headings[place]), possible[place] if possible else ""]
    stated += [rows[min(export.students)][n] for n in columns_headed(headings, "maximumgrade")]
    for points in (text.replace(",", ".") for text in stated):
        if re.fullmatch(r"\d+(\.\d*)?", points) and float(points) != out_of:
            remarks.append(
                f"It is out of {points}, and they are out of {out_of:g}: --points scales them."
            )
    left = {student.identity: (student, score) for student, score in scores.items()}
    for n, student in export.students.items():
        if student.identity not in left:
            remarks.append(f"No score for {student.label}; the row is unchanged.")
            continue
        before, score = rows[n][place].strip(), round(left.pop(student.identity)[1], 2)
        rows[n][place] = f"{score:g}"
        if before not in ("", "-", rows[n][place], f"{score:.2f}"):
            remarks.append(f"{student.label} had {before}, and now has {score:g}.")
    if scores and len(left) == len(scores):
        raise ValueError("the file for --into lists nobody who was graded; see --id-column")
    remarks += [f"No row for {student.label}, who has {n:g}." for student, n in left.values()]
    return spreadsheet(rows, export.separator, export.encoding), remarks
