"""Time `slotlib assign` and `slotlib grade`: ``python -m tests.benchmarks.grading``.

The classes are generated. One gets everything right, and one makes a known mistake in every answer.
Neither is the slowest case: an answer that nothing explains costs the whole search.
"""

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from slotlib.homework import QUANTITIES
from slotlib.homework.reading.text import read_number

STUDENTS = 300
CLASSES = {
    "all right": lambda value, rng: value,
    "all with a known mistake": lambda value, rng: value * rng.choice([2, -1, 1e3]),
}


def seconds(*words):
    """The time on the clock, and that of all cores together (which Windows reports as 0)."""
    start, work = time.perf_counter(), sum(os.times()[2:4])
    subprocess.run([sys.executable, "-m", "slotlib", *words], check=True, capture_output=True)
    return time.perf_counter() - start, sum(os.times()[2:4]) - work


def hand_in(folder, key, answer_of):
    rng = random.Random(0)
    folder.mkdir()
    for student in key["students"]:
        lines = [f"code: {student['code']}"]
        for question, text in student["answers"].items():
            value = complex(read_number(text, QUANTITIES[question].kind).value)
            lines.append(f"{question}: {answer_of(value, rng):.3g}")
        (folder / f"{student['id']}.txt").write_text("\n".join(lines), encoding="utf-8")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        roster = "\n".join(f"student-{number:03}" for number in range(STUDENTS))
        (folder / "roster.txt").write_text(roster, encoding="utf-8")
        assigning, work = seconds("assign", folder / "roster.txt", folder, "--seed", "1")
        print(f"assign, {STUDENTS} students: {assigning:.0f} s ({work:.0f} s of processor time)")
        key = json.loads((folder / "key.json").read_bytes())
        for label, answer_of in CLASSES.items():
            hand_in(folder / label, key, answer_of)
            grading, work = seconds("grade", folder / label, "--key", folder, "--overwrite")
            print(f"grade, {label}: {grading:.0f} s ({work:.0f} s of processor time)")


if __name__ == "__main__":
    main()
