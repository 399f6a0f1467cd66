"""The variables of a script. Each must be assigned once, so the order of the statements cannot change its value."""

import inspect
import re
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import partial

from exactpos import limits
from exactpos.errors import InputError
from exactpos.exact.expressions import expr
from exactpos.exact.matrices.matrix import Matrix
from exactpos.readers.entries import Cells, from_cells, rectangular
from exactpos.readers.labels import Labelled, labelled
from exactpos.readers.messages import listed, quoted, taken_for_parameter
from exactpos.readers.scripts import arithmetic, cells
from exactpos.readers.scripts.arithmetic import Kind, Value
from exactpos.readers.scripts.syntax import (
    NAME,
    Assignment,
    Call,
    Change,
    Declaration,
    Dialect,
    Labelling,
    Name,
    Node,
    Unreadable,
)
from exactpos.readers.scripts.transfers import is_transfer
from exactpos.readers.variables import TRANSFER, Variable, Variables, is_key

# These look at a matrix's shape alone, so it does not go into what they help to make.
_MEASURES = ("size", "length", "numel", "rows", "columns", "nrow", "ncol", "dim", "len", ".shape")
_MAKERS: tuple[str, ...] = (
    "vertcat",
    "matrix",
    "rbind",
    "cbind",
    "structure",
    "sequence",
    "ss",
    "zeros",
    "ones",
    "eye",
    "diag",
)
_MAKERS += ("tf", "zpk")
# What is made from a transfer function by one of these is no other system.
_ANALYSES = re.compile(
    r"=\s*+(?:pole|zero|roots|margin|allmargin|step\w*|impulse|bode\w*|rloc\w+|nyquist|dcgain|is\w+|lsim|damp)\("
)
# A result of one of these describes a matrix, and is not the system's.
_SUMMARY = re.compile(
    r"(?i)(?:\W*+(?:np|numpy|scipy|linalg|la|abs|Re|Mod|real|round)\b)*+\W*+"
    r"(?:eig\w*|det|trace|norm|max|min|\w*sums?|mean|rank|size|[nN]?(?:dim|row|col)|len\w*|shape|poly|lambda|plot\w*"
    r"|any|all|is\w+|stable\.stage|reproductive\.value|sensitivity|elasticity)\b"
)


class _Located(InputError):
    """A refusal that names its line already."""


class _Script:
    def __init__(self, text: str, dialect: Dialect, key: str, notes: list[str]) -> None:
        self.dialect, self.notes = dialect, notes
        self.assigned: dict[str, Assignment] = {}
        self.order: dict[str, int] = {}
        self.changed: dict[str, Change] = {}
        self.parameters: dict[str, str] = {}
        self.labellings: list[Labelling] = []
        self.alone: list[Assignment] = []
        self.values: dict[str, Value | InputError] = {}
        self.uses: dict[str, set[str]] = {}
        self.room = limits.ENTRIES
        for statement in dialect.statements(text, key):
            self.add(statement)

    def add(self, statement: Assignment | Declaration | Change | Labelling) -> None:
        if isinstance(statement, Labelling):
            self.labellings.append(statement)
        elif isinstance(statement, Change):
            for name in statement.names:
                self.changed.setdefault(name, statement)
        elif not statement.name and isinstance(statement, Assignment):
            self.alone.append(statement)
        elif isinstance(statement, Declaration) and statement.name not in self.assigned:
            self.parameters[statement.name] = statement.parameter
            if statement.has_assumptions:
                self.notes.append("the script's assumptions on its symbols ignored; give them with --assume")
        elif isinstance(statement, Declaration) or statement.name in self.assigned or statement.name in self.parameters:
            self.add(Change(statement.line, statement.text, [statement.name]))
        elif (owner := self.assigned.get(statement.name.partition(".")[0])) and _is_state_space(owner.value):
            self.add(Change(statement.line, statement.text, [owner.name]))
        else:
            self.assigned[statement.name], self.order[statement.name] = statement, len(self.order)

    def variable(self, name: str, path: Sequence[str] = ()) -> Value:
        """`path` lists the variables that are waiting for this one."""
        if change := self.changed.get(name) or self.changed.get(name.partition(".")[0]):
            raise _Located(f"line {change.line}: {quoted(change.text)} changes {name}; write its final value out, once")
        if name in path or len(path) > limits.NESTING:
            raise InputError(f"{name} is defined through itself, or through too many other variables")
        if name not in self.values:
            statement, self.uses[name] = self.assigned[name], set()
            try:
                self.values[name] = self.evaluated(statement.value, [*path, name])
            except _Located as error:
                self.values[name] = error
            except (InputError, RecursionError) as error:
                cause = str(error) if isinstance(error, InputError) else "the formula is too long or too deeply nested"
                self.values[name] = _Located(f"line {statement.line}: {cause}")
        if isinstance(value := self.values[name], InputError):
            raise value
        return value

    def named(self, name: str, path: Sequence[str]) -> Value:
        has_meaning = name in self.dialect.constants or name in self.dialect.reserved or name == "pi"
        too_early = has_meaning and self.order.get(name, -1) > self.order.get(path[-1], len(self.order))
        if (name in self.assigned or name in self.changed) and not too_early:
            self.uses[path[-1]].add(name)
            return self.variable(name, path)
        if name in self.parameters:
            return arithmetic.scalar(self.parameters[name])
        if name in self.dialect.reserved:
            raise InputError(f"{name} has its own meaning in {self.dialect.name}; for a parameter, add: syms {name}")
        if not name.isidentifier() or any(other.startswith(name + ".") for other in self.assigned):
            raise InputError(f"{quoted(name)} is not a variable whose value can be read")
        return arithmetic.scalar(name)

    def evaluated(self, node: Node, path: Sequence[str]) -> Value:
        if isinstance(node, Value):
            return node
        if isinstance(node, Name):
            return self.named(node.name, path)
        if isinstance(node, Unreadable):
            raise InputError(node.cause)
        before = set(self.uses[path[-1]]) if node.function in _MEASURES else None
        value = self.called(node, path)
        if before is not None:
            self.uses[path[-1]] = before
        self.room -= value.count
        if self.room < -limits.ENTRIES:
            raise InputError("the script makes too many entries; save the matrices instead")
        return value

    def called(self, call: Call, path: Sequence[str]) -> Value:
        name = call.function
        if name in self.assigned or name in self.changed:
            if self.dialect.shadows:
                raise InputError(f"{name}(…) takes a part of a variable, which is not read; write the entries out")
            if name != path[-1]:
                self.variable(name, path)  # If that has a value, it is no function of the script's own.
        if name not in self.dialect.functions:
            what = f"the function {quoted(name)}" if NAME.match(name) else f"the operator {quoted(name)}"
            raise InputError(f"{what} is not among those that can be read; write the entries out")
        ordered, keywords = [], dict[str, Value]()
        for position, argument in enumerate(call.arguments):
            value = self.evaluated(argument, path)
            if not call.names or not call.names[position]:
                ordered.append(value)
            elif keywords.setdefault(call.names[position], value) is not value:
                raise InputError(f"{name} is given {quoted(call.names[position])} twice")
        function = self.dialect.functions[name]
        if keywords or name not in ("horzcat", "sequence", "c"):  # These take anything, and are called most often.
            try:
                inspect.signature(function).bind(*ordered, **keywords)
            except TypeError:
                raise InputError(f"{name} cannot be read with these arguments") from None
        return function(*ordered, **keywords)

    def attempt(self, name: str) -> Value | None:
        try:
            return self.variable(name)
        except InputError:
            return None

    def with_labels(self, name: str, value: Value) -> Value:
        for labelling in (each for each in self.labellings if each.name == name):
            given = self.evaluated(labelling.labels, [name])
            sides = [given.fields.get(k, arithmetic.EMPTY) for k in given.fields] or [given]
            wanted = ("row_labels", "column_labels") if labelling.side == "dimnames" else (labelling.side,)
            if len(sides) != len(wanted):
                raise InputError(f"line {labelling.line}: dimnames must be a list of two vectors")
            labels = {side: list(map(cells.text_of, own.by_columns())) for side, own in zip(wanted, sides)}
            value = replace(value, **labels)  # type: ignore[arg-type]
        return value

    def load(self, name: str, field: str, key: str) -> Labelled:
        value = self.with_labels(name, self.variable(name))
        value = value.fields[field] if field else value
        for labels, count in zip((value.row_labels, value.column_labels), value.shape):
            if len(labels) not in (0, count):
                raise InputError(f"{key}: there are {len(labels):,} labels for {count:,} rows or columns")
        matrix = _matrix_of(value, key)
        for constant in sorted(expr.names(*matrix.trees) & self.dialect.constants.keys() - self.parameters.keys()):
            self.notes.append(taken_for_parameter(constant, self.dialect.constants[constant]))
        return labelled(matrix, value.row_labels, value.column_labels, key, self.notes)

    def used_by(self, names: Iterable[str]) -> set[str]:
        found, waiting = set[str](), list(names)
        while waiting:
            more = self.uses.get(waiting.pop(), set()) - found
            found |= more
            waiting += more
        return found

    def derived_from(self, source: str) -> set[str]:
        """The variables whose statements mention this one, at any remove."""
        statements: dict[str, Assignment | Change] = {**self.changed, **self.assigned}
        mentioned_by: dict[str, list[str]] = {}
        for name, statement in statements.items():
            for other in set(NAME.findall(re.sub(r"\w++ *+=(?!=)", " ", statement.text))) - {name}:
                mentioned_by.setdefault(other, []).append(name)
        found, waiting = set[str](), [source]
        while waiting:
            more = set(mentioned_by.get(waiting.pop(), ())) - found
            found |= more
            waiting += more
        return found

    def adopt_expressions(self) -> None:
        """Without an A, a matrix that is written out may stand alone, as in `matrix(c(1, 2, 3, 4), 2)`."""
        matrices = {name for name in self.assigned if (value := self.attempt(name)) and value.dimensions}
        for statement in self.alone:
            if _holds_matrix(statement.value) and matrices.isdisjoint(NAME.findall(statement.text)):
                name = f"the matrix on line {statement.line}" if "" in self.assigned else ""
                self.assigned[name] = statement
                if matrices and not self.attempt(name):  # such as a call that plots some points
                    del self.assigned[name]

    def ingredients(self, values: dict[str, Value | None]) -> set[str]:
        """The variables that only go into others. Such a C or D is a capacitance or a rate, and not the system's."""
        matrices = [name for name, value in values.items() if name == "A" or (value and value.shape != (1, 1))]
        matrices += [name for name, value in values.items() if value and value.dimensions and name not in matrices]
        roots = [name for name in matrices if is_key(name.rpartition(".")[2])]
        records = [name for name, value in values.items() if value and "A" in value.fields]
        if "A" not in values and records:
            return self.used_by(records)
        found = self.used_by(name for name in roots if name.rpartition(".")[2] == "A")
        for name in self.used_by(roots or matrices):
            value = values.get(name)
            is_square = value and value.dimensions and value.shape[0] == value.shape[1]
            if name not in roots and (roots or not is_square):
                found.add(name)
        return found

    def text_of(self, name: str) -> str:
        """The statement that gives a variable its first value, without that variable."""
        return (self.assigned.get(name) or self.changed[name]).text.replace(name, "", 1)

    def results_of(self, matrices: Sequence[str]) -> tuple[set[str], set[str]]:
        """The variables that come from the first few of these, and those of them that only describe a matrix."""
        results = {name for own in matrices[:20] for name in self.derived_from(own)}
        summaries = {name for name in results if _SUMMARY.match(re.split("=|<-", self.text_of(name), maxsplit=1)[-1])}
        later = {name for own in sorted(summaries)[:20] for name in self.derived_from(own)}
        return results, summaries | {
            name for name in later if set(matrices).isdisjoint(NAME.findall(self.text_of(name)))
        }

    def refuse_unread_systems(self, sources: Sequence[str], values: dict[str, Value | None]) -> None:
        """What a script makes of a transfer function, or of its lists, may be the system that was meant."""
        related = {*sources, *(own for source in sources[:20] for own in self.derived_from(source))}
        for name in sorted(values):
            statement, owner = self.changed.get(name) or self.assigned[name], name.partition(".")[0]
            place = f"line {statement.line}: {quoted(statement.text)}"
            if owner != name and owner in related:
                raise InputError(f"{place} sets a property of {owner}, which is not read")
            is_analysis = name not in sources and _ANALYSES.search(self.text_of(name))
            if name not in related or values[name] or is_analysis:
                continue
            if re.search(r"\bfeedback\(", statement.text):
                raise InputError(f"{place} closes a loop, which is not read: leave it out, and use --loop")
            if name in self.changed:
                raise InputError(f"{place} is not read, and may make the system that is meant; write that out")
            self.variable(name)  # which says why it cannot be read

    def note_other_uses(self, plant: str) -> None:
        """A call such as `margin(C*G)` or `step(feedback(G, 1))` is about another system than G."""
        plain = re.compile(rf"[^()]*+(?:\((?:[^()]*,)? *+{re.escape(plant)} *+(?:,.*)?\))?")
        statements: list[Assignment | Change] = [*self.alone, *self.assigned.values(), *self.changed.values()]
        for statement in statements:
            code = statement.text.partition("=")[2] or statement.text
            is_plain = plain.fullmatch(code) and not re.search(r"\b(?:feedback|series|parallel|c2d)\(", code)
            if plant in NAME.findall(code) and not is_plain:
                self.notes.append(f"{quoted(statement.text)} on line {statement.line} ignored, as another system")

    def transfer_function(self, values: dict[str, Value | None]) -> str | None:
        """The one transfer function that goes into no other, if the script makes any and has no state matrix."""
        found = [name for name, value in values.items() if value and is_transfer(value)]
        if "A" in values.keys() - self.used_by(found) or any(
            value and "A" in value.fields for value in values.values()
        ):
            return None
        made = [name for name in values if re.search(r"\b(?:tf|zpk)\(", self.text_of(name))]
        self.refuse_unread_systems(made or [name for name in ("num", "den") if name in values], values)
        if len(last := [name for name in found if name not in self.used_by(found)]) > 1:
            raise InputError(f"{listed(last)} are each a transfer function; keep one, or add their product")
        if last and last[0]:
            self.notes.append(f"{last[0]} read as the transfer function")
            self.note_other_uses(last[0])
        return last[0] if last else None

    def variables(self) -> Variables:
        for name in filter(is_key, self.assigned):
            self.attempt(name)  # first, since the work is limited
        if "A" not in self.assigned:
            self.adopt_expressions()
        values = {name: self.attempt(name) for name in self.assigned | self.changed if name not in self.parameters}
        if (plant := self.transfer_function(values)) is not None:
            texts = {
                key: _variable(partial(self.load, key, ""), own)
                for key, own in values.items()
                if own and own.kind is Kind.TEXT
            }
            return texts | {TRANSFER: Variable(partial(self.load, plant, ""))}
        if used := self.ingredients(values):
            self.notes.append(f"values put in for {listed(sorted(used))}")
        derived, found = self.derived_from("A") if "A" in values else set(), {}
        results, summaries = self.results_of(
            [] if "A" in values else [name for name, value in values.items() if value and value.dimensions]
        )
        for name, value in values.items():
            load = partial(self.load, name, "")
            if name in used:
                continue
            if value is None and name == "D" and name in derived and re.search(r"\beig", self.text_of(name)):
                self.notes.append("D ignored, since it holds eigenvalues")
            elif value is None:
                # What is made from a matrix, in a way that we cannot read, may be the matrix that was meant.
                is_matrix = name in self.assigned and (name in results or _holds_matrix(self.assigned[name].value))
                is_matrix = is_matrix and name not in summaries
                found[name] = Variable(load, is_matrix, derived=name in derived)
            elif "A" in value.fields and name not in derived:
                for field, part in value.fields.items():
                    found[f"{name}.{field}"] = _variable(partial(self.load, name, field), part)
            else:
                found[name] = _variable(load, value)
                if name in derived and re.search(r"\b(?:eye|identity|diag)\b", self.text_of(name)) and name != "E":
                    found[name] = found[name]._replace(derived=True)  # such as Euler's Ad = eye(n) + A*h
                state = values.get("A")
                if "time" in value.fields and "time" not in values and state and value.fields.get("A") == state:
                    found["time"] = _variable(load, value.fields["time"])
        return found


def _variable(load: partial[Labelled], value: Value) -> Variable:
    if value.kind is Kind.TEXT:
        return Variable(load, False, " ".join(map(cells.text_of, value.by_columns())))
    return Variable(load, value.dimensions > 0, shape=value.shape, derived=value.kind is Kind.RECORD)


def _is_state_space(node: Node) -> bool:
    return isinstance(node, Call) and node.function.rpartition(".")[2] in ("ss", "StateSpace")


def _holds_matrix(node: Node) -> bool:
    waiting = [node]
    while waiting:
        node = waiting.pop()
        if isinstance(node, Call):
            if node.function.rpartition(".")[2] in _MAKERS:
                return True
            waiting += node.arguments
        elif not isinstance(node, Name) and (isinstance(node, Unreadable) or node.dimensions):
            return True
    return False


def _matrix_of(value: Value, key: str) -> Matrix:
    if value.kind is Kind.RECORD:
        raise InputError(f"{key} is a list or a struct, not a matrix")
    computed = {
        (i, j): cell for i, row in enumerate(value.rows) for j, cell in enumerate(row) if not isinstance(cell, str)
    }
    literal = from_cells([[cell if isinstance(cell, str) else "0" for cell in row] for row in value.rows], key)
    if not computed:
        return literal
    entries = {(i, j): entry for i, j, entry in literal.items()}
    written = dict(zip(entries, literal.written or ()))
    for place, cell in computed.items():
        entries[place], written[place] = cell.value, f"a formula with {cell.decimal}" if cell.decimal else ""
    return Matrix.from_entries(literal.shape, entries, written)


def variables_in(text: str, dialect: Dialect, notes: list[str]) -> Variables:
    return _Script(text, dialect, "A", notes).variables()


def _only_value(text: str, dialect: Dialect, key: str) -> Value:
    script = _Script(text, dialect, key, [])
    if len(script.alone) != 1 or script.assigned or script.changed:
        raise InputError(f"{key} must be one matrix, such as [1 2; 3 4]")
    script.uses[""] = set()
    try:
        value = script.evaluated(script.alone[0].value, [""])
    except RecursionError:
        raise InputError(f"{key}: the formula is too long or too deeply nested") from None
    except InputError as error:
        raise (error if str(error).startswith(key) else error.at(key)) from None
    if value.row_labels and value.column_labels and list(value.row_labels) != list(value.column_labels):
        raise InputError(f"{key}: the labels of the rows and the columns differ")
    return value


def matrix_in(text: str, dialect: Dialect, key: str) -> Matrix:
    """The matrix of a text that is one expression."""
    return _matrix_of(_only_value(text, dialect, key), key)


def cells_in(text: str, dialect: Dialect, key: str) -> Cells:
    """The same as the text of each entry, which is parsed only as far as arithmetic on it needs."""
    return rectangular([list(map(cells.text_of, row)) for row in _only_value(text, dialect, key).rows], key)
