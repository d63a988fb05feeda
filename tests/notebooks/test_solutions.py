"""Run every worked solution, as the notebook prints it, through its exercise."""

import ast
import re
from functools import wraps

import numpy as np
import pytest

from slotlib.teaching.exercises import Exercise
from tests.notebooks.course import COURSE, LESSONS, each, is_exercise, read


def run(source, namespace):
    """Run code as a cell, and return the value of its last line."""
    module = ast.parse(source)
    last = module.body.pop().value if isinstance(module.body[-1], ast.Expr) else ast.Constant(None)
    exec(compile(module, "<cell>", "exec"), namespace)
    return eval(
        compile(ast.fix_missing_locations(ast.Expression(last)), "<cell>", "eval"), namespace
    )


def spoiled(answer, factor):
    if callable(answer):
        return wraps(answer)(lambda *args, **kwargs: spoiled(answer(*args, **kwargs), factor))
    if isinstance(answer, str) and not re.fullmatch(r"[-+.\d ]+[A-Za-zΩ°]*", answer):  # a formula
        return f"{factor}*({answer})"
    if isinstance(answer, str):
        return re.sub(r"\d+\.?\d*", lambda digits: f"{float(digits[0]) * factor:g}", answer)
    if isinstance(answer, tuple | list):
        return type(answer)(spoiled(part, factor) for part in answer)
    if isinstance(answer, int | np.integer):
        return round(answer * factor) + (1 if factor > 1 else -1)
    return answer * factor


def assert_solved(cell, folded, namespace):
    assert run(cell.source, dict(namespace)).correct is None, cell.source
    assert re.findall("<summary>(.*?)</summary>", folded.source) == ["Hint", "Worked solution"]
    solution = re.findall(r"```python\n(.*?)```", folded.source, re.DOTALL)[-1]
    call = solution.strip().splitlines()[-1]
    assert call == cell.source.splitlines()[-1]

    namespace = dict(namespace)  # no solution may lean on an earlier one
    feedback = run(solution, namespace)
    assert feedback.correct, f"{call}: {feedback}"

    parsed = ast.parse(call, mode="eval").body
    exercise, answer = (run(ast.unparse(part), namespace) for part in (parsed.func, *parsed.args))
    assert isinstance(exercise, Exercise)
    refused = [exercise(spoiled(answer, factor)).correct is False for factor in (1.7, 0.3)]
    assert any(refused) if exercise.open_ended else all(refused), call
    assert exercise("no idea").correct is False


def without_figures_and_checks(source):
    """The notebook's own run draws and checks. The solutions need only its names."""
    module = ast.parse(source)
    module.body = [s for s in module.body if not ast.unparse(s).startswith(("lesson.", "verify."))]
    return compile(module, "<cell>", "exec")


@pytest.mark.slow
@each(COURSE)
@pytest.mark.filterwarnings("ignore::RuntimeWarning")  # some lessons overflow on purpose
def test_the_worked_solutions_pass(path, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)  # lesson 06 saves a file
    cells = read(path).cells
    namespace, solved = {}, 0
    for cell, following in zip(cells, [*cells[1:], None], strict=True):
        if is_exercise(cell):
            assert_solved(cell, following, namespace)
            solved += 1
        elif cell.cell_type == "code":
            exec(without_figures_and_checks(cell.source), namespace)
    assert solved >= 3 or path not in LESSONS
