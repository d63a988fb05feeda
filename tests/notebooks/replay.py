"""Run a notebook once, then again with some statements changed, repeating only what they feed."""

import ast
import contextlib
import copy
import inspect
import io
import signal
import symtable
import time
from dataclasses import dataclass, field
from types import SimpleNamespace

from scipy import special

from slotlib.teaching import verify
from tests.notebooks.course import is_exercise, read

KINDS = ("exactly", "numerically", "that")


def check_calls(tree):
    return [
        node
        for node in ast.walk(tree)
        if isinstance(node, ast.Call) and ast.unparse(node.func).startswith("verify.")
    ]


def names_read(tree):
    """The global names that the code reads, also inside its functions."""
    tables, names = [symtable.symtable(ast.unparse(tree), "<cell>", "exec")], set()
    for table in tables:
        tables += table.get_children()
        names |= {s.get_name() for s in table.get_symbols() if s.is_referenced() and s.is_global()}
    return names


def names_changed_in_place(tree):
    changed = set()
    for node in [] if isinstance(tree, ast.FunctionDef) else ast.walk(tree):
        match node:
            case (
                ast.AugAssign(target=ast.Name(id=name))
                | ast.Subscript(value=ast.Name(id=name), ctx=ast.Store())
                | ast.Expr(value=ast.Call(func=ast.Attribute(value=ast.Name(id=name))))
            ):
                changed.add(name)
    return changed - {"lesson", "verify", "sl", "np", "sp"}  # calls to a module change nothing


def names_written(tree):
    symbols = symtable.symtable(ast.unparse(tree), "<cell>", "exec").get_symbols()
    bound = {s.get_name() for s in symbols if s.is_assigned() or s.is_imported()}
    in_comprehensions = {
        name.id
        for node in ast.walk(tree)
        if isinstance(node, ast.comprehension)
        for name in ast.walk(node.target)
        if isinstance(name, ast.Name)
    }
    if isinstance(tree, ast.Assign):
        in_comprehensions -= {getattr(n, "id", None) for t in tree.targets for n in ast.walk(t)}
    return bound - in_comprehensions | names_changed_in_place(tree)


@dataclass(eq=False)
class Statement:
    cell: int
    tree: ast.stmt
    scope: dict  # each name so far, and the statement that last set it
    before: dict  # each name's value
    seconds: float = 0.0
    sources: dict = field(init=False)
    ancestors: set = field(init=False)

    def __post_init__(self):
        # A function reads its globals when it is called, so they count at the call.
        is_function = isinstance(self.tree, ast.FunctionDef)
        self.sources = self.sources_of(self.tree.args if is_function else self.tree)
        self.ancestors = {self}.union(*(source.ancestors for source in self.sources.values()))

    def sources_of(self, tree):
        if isinstance(tree, ast.arguments):
            tree = ast.Tuple(tree.defaults, ast.Load())
        names, sources = sorted(names_read(tree) | names_changed_in_place(tree)), {}
        for name in names:
            if name in self.scope and name not in sources:
                source = sources[name] = self.scope[name]
                if any(isinstance(n, ast.FunctionDef | ast.Lambda) for n in ast.walk(source.tree)):
                    names += sorted(names_read(source.tree))
        return sources


@dataclass(eq=False)
class Check:
    statement: Statement
    call: ast.Call

    @property
    def claim(self):
        return getattr(self.call.args[0], "value", None) or ast.unparse(self.call.args[0])

    def sides(self):
        """For each side of the comparison, the statements that it stands on."""
        sources = (self.statement.sources_of(side).values() for side in self.call.args[1:3])
        return [set().union(*(source.ancestors for source in side)) for side in sources]


class OutOfTime(BaseException):
    """SymPy may never finish with a false claim."""


@contextlib.contextmanager
def time_limit(seconds):
    def stop(*_):
        raise OutOfTime

    if not hasattr(signal, "setitimer"):  # Windows
        yield
        return
    signal.signal(signal.SIGPROF, stop)
    signal.setitimer(signal.ITIMER_PROF, seconds, 0.1)
    try:
        yield
    finally:
        signal.setitimer(signal.ITIMER_PROF, 0)


class Replay:
    """A notebook that has been run, without its figures, printing and exercises."""

    def __init__(self, path):
        self.statements, self.checks = [], []
        self._globals = {}  # one dictionary throughout, since functions hold on to it
        scope, values = {}, {}
        for index, cell in enumerate(read(path).cells):
            if cell.cell_type != "code" or is_exercise(cell):
                continue
            for tree in ast.parse(cell.source).body:
                if not (names_written(tree) or check_calls(tree)):
                    continue
                statement = Statement(index, tree, dict(scope), values)
                start = time.process_time()
                values, red = self._execute(tree, values)
                statement.seconds = time.process_time() - start
                if red:
                    raise verify.StepError(f"{path.name}[{index}] fails before it is spoiled")
                scope |= dict.fromkeys(names_written(tree), statement)
                self.statements.append(statement)
                self.checks += [Check(statement, call) for call in check_calls(tree)]

    def _execute(self, tree, values):
        """Return the values afterwards, and the lines of the checks that went red."""
        red = set()

        def recording(check):
            def record(*args, **kwargs):
                try:
                    check(*args, **kwargs)
                except verify.StepError:
                    red.add(inspect.currentframe().f_back.f_lineno)

            return record

        kinds = {name: recording(getattr(verify, name)) for name in KINDS}
        changed = names_changed_in_place(tree) & values.keys()
        copies = {n: copy.copy(values[n]) for n in changed if not inspect.ismodule(values[n])}
        self._globals.clear()
        self._globals.update({"special": special} | values | copies)
        self._globals["verify"] = SimpleNamespace(**kinds)
        code = compile(ast.fix_missing_locations(ast.Module([tree], [])), "<cell>", "exec")
        with contextlib.redirect_stdout(io.StringIO()):
            exec(code, self._globals)
        return dict(self._globals), red

    def with_changes(self, changes):
        """Return a function that says if a check is then "green", "red" or "broken"."""
        done = {}

        def run(statement):
            if statement not in done:
                done[statement] = None
                sources = statement.sources.items()
                stale = {n: run(s) for n, s in sources if not s.ancestors.isdisjoint(changes)}
                if None not in stale.values():
                    values = {n: after[n] for n, (after, _) in stale.items() if n in after}
                    tree = changes.get(statement, statement.tree)
                    with (
                        contextlib.suppress(Exception, OutOfTime),
                        time_limit(1 + 3 * statement.seconds),
                    ):
                        done[statement] = self._execute(tree, statement.before | values)
            return done[statement]

        def outcome(check):
            if (result := run(check.statement)) is None:
                return "broken"
            return "red" if check.call.lineno in result[1] else "green"

        return outcome
