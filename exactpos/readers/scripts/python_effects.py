"""Which variables a Python statement may change. Arrays share their memory, and a call may write into its arguments."""

import ast
from collections.abc import Callable, Iterator

# Libraries that leave their arguments alone, and whose results are new objects.
_PURE_LIBRARIES = ("numpy.linalg.", "scipy.linalg.", "scipy.sparse.linalg.", "math.", "sympy.", "exactpos.")
# The same, but that their results may hold their arguments.
_HARMLESS_LIBRARIES = ("matplotlib.", "control.", "scipy.signal.", "pandas.DataFrame", "seaborn.")
# Functions and methods that only read so many arguments; a further one may be where the result is written.
_READ = dict.fromkeys(("print", "display", "len", "str", "repr", "format", "range", "float", "int", "round"), 99)
_READ |= dict.fromkeys(("eig", "eigvals", "inv", "det", "expm", "solve", "norm", "eigenvals", "eigenvects", "subs"), 9)
_READ |= dict.fromkeys(("array", "Matrix", "zeros", "ones", "eye", "identity", "full", "block", "copy", "tolist"), 9)
_READ |= dict.fromkeys(("allclose", "array_equal", "savetxt", "save", "savez", "astype", "charpoly", "Fraction"), 9)
_READ |= dict.fromkeys(("sum", "max", "min", "mean", "all", "any", "argmax", "argsort", "dot", "matmul", "outer"), 2)
_READ |= dict.fromkeys(("abs", "sqrt", "exp", "log", "sin", "cos", "trace", "vstack", "hstack", "concatenate"), 1)
# The same, with a result that shares the memory of an argument.
_VIEWS = ("asarray", "matrix", "transpose", "reshape", "diag", "real", "ravel", "zip", "enumerate", "list", "tuple")


class Effects:
    """Follows a script's statements. `library_name` gives the full name of a library's function, or else ""."""

    def __init__(self, library_name: Callable[[ast.expr], str], own_functions: set[str]) -> None:
        self.library_name, self.own_functions = library_name, own_functions
        self.sharing: dict[str, set[str]] = {}

    def _name(self, call: ast.Call) -> str:
        if name := self.library_name(call.func):
            return name
        if isinstance(call.func, ast.Name):
            return "" if call.func.id in self.own_functions else call.func.id
        return "." + call.func.attr if isinstance(call.func, ast.Attribute) else ""

    def _written_by(self, call: ast.Call) -> list[ast.expr]:
        name, keywords = self._name(call), [keyword.value for keyword in call.keywords]
        if any(k.arg is None or k.arg.startswith(("out", "overwrite", "inplace")) for k in call.keywords):
            return [call.func, *call.args, *keywords]
        last = name.rpartition(".")[2]
        if name.startswith(_PURE_LIBRARIES + _HARMLESS_LIBRARIES) or last in _VIEWS:
            return []
        if last in _READ:
            return call.args[_READ[last] - name.startswith(".") :]
        return [call.func, *call.args, *keywords]

    def _is_new(self, node: ast.AST) -> bool:
        if isinstance(node, ast.BinOp):  # A sum of lists holds their rows.
            return not any(isinstance(side, ast.List | ast.Tuple) for side in (node.left, node.right))
        if isinstance(node, ast.Call):
            name = self._name(node)
            copies = all(keyword.arg != "copy" for keyword in node.keywords) and name != ".copy"
            return copies and (name.startswith(_PURE_LIBRARIES) or name.rpartition(".")[2] in _READ)
        return isinstance(node, ast.UnaryOp | ast.Compare | ast.JoinedStr)

    def _shared_by(self, node: ast.AST) -> Iterator[str]:
        """The variables whose memory an expression's value may share."""
        waiting = [node]
        while waiting:
            node = waiting.pop()
            if isinstance(node, ast.Name):
                if not self.library_name(node):
                    yield node.id
            elif isinstance(node, ast.Subscript):
                waiting.append(node.value)
            elif not self._is_new(node) and not (isinstance(node, ast.Attribute) and node.attr == "shape"):
                waiting += ast.iter_child_nodes(node)

    def _link(self, *nodes: ast.AST) -> None:
        group = {name for node in nodes for name in self._shared_by(node)}
        group = group.union(*(self.sharing.get(name, ()) for name in group))
        self.sharing |= dict.fromkeys(group, group)

    def follow(self, statement: ast.stmt) -> list[ast.expr]:
        """Note what comes to share memory in a statement, and give the expressions that it may write into."""
        written: list[ast.expr] = []
        for node in ast.walk(statement):
            if isinstance(node, ast.Assign):
                self._link(*node.targets, node.value)
            elif isinstance(node, ast.AnnAssign | ast.NamedExpr) and node.value:
                self._link(node.target, node.value)
            elif isinstance(node, ast.For | ast.comprehension):
                self._link(node.target, node.iter)
            elif isinstance(node, ast.withitem):
                self._link(node)
            elif isinstance(node, ast.FunctionDef | ast.Lambda):
                self._link(node.args)
                self._link(*(own for own in ast.walk(node) if isinstance(own, ast.Return)), *_named(node))
            elif isinstance(node, ast.AugAssign):
                written.append(node.target)
            elif isinstance(node, ast.Subscript | ast.Attribute) and not isinstance(node.ctx, ast.Load):
                written.append(node.value)
            elif isinstance(node, ast.Call):
                written += self._written_by(node)
        return written

    def reached_by(self, written: list[ast.expr]) -> set[str]:
        """The variables that change with these expressions, once the whole script has been followed."""
        names = {name for node in written for name in self._shared_by(node)}
        return names.union(*(self.sharing.get(name, ()) for name in names))


def _named(function: ast.FunctionDef | ast.Lambda) -> list[ast.AST]:
    """A function's name stands for what it returns."""
    return [ast.Name(function.name)] if isinstance(function, ast.FunctionDef) else []
