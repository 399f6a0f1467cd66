"""Read seeded random scripts, and compare each A with the one that Octave, R or Python itself makes.

    python tools/compare_scripts.py [COUNT]

needs `octave` and `Rscript`. A script counts as equal, refused or different; one that its own language rejects is left
out. The exit code is 1 if any differs.
"""

import collections
import random
import subprocess
import sys
import tempfile
from pathlib import Path

import numpy as np

from exactpos.errors import InputError
from exactpos.exact import reals
from exactpos.readers import read

# Each pattern makes a 2×2 matrix, of scalars (s), pairs (v) and other such matrices (m).
SCALARS = [
    "{n}",
    "{n}",
    "{n}",
    "-{n}",
    "k",
    "{n}/4",
    "(k + {n})",
    "k{p}2",
    "-k{p}2",
    "2{p}-1",
    "sqrt(k)",
    "{n}*k",
    "1e-1",
]
LANGUAGES = {
    ".m": {
        "power": "^",
        "vectors": ["[{s} {s}]", "[{s}, {s}]", "(1:2)", "ones(1, 2)", "[{s}; {s}]'", "(4:-2:1)"],
        "leaves": [
            *("[{s} {s}; {s} {s}]", "[{s}, {s} % a note\n {s}, ...\n {s}]", "[{v}; {v}]", "[{v}' {v}']", "M", "eye(2)"),
            *("diag({v})", "[{s} - {s} {s}; {s} -{s}]", "ones(n)", "zeros(n, 2)", "diag({s}, -1)", "{v}'*{v}"),
            *("repmat({v}, 2, 1)", "reshape([{v} {v}], 2, 2)", "blkdiag({s}, {s})", "[{s}' {s} .* 2; {v}]"),
            *("eye(size(M))", "[[{s}; {s}] [{s}; {s}]]", "[k (1); k -1]", "[{s},{s};\n\n{s},{s};]"),
        ],
        "matrices": [
            *("{m} + {m}", "{m} - {m}", "{m}*{m}", "{m}.*{m}", "{m}'", "({m}).'", "{s}*{m}", "{m}/2", "{m}^2", "({m})"),
            *("{m}.^2", "-{m}", "{m} + {n}", "{m} - {v}", "{m}./[1 2; 4 5]", "2\\{m}", "diag(diag({m}))", "2.^eye(2)"),
            *("{m} > 1", "kron(2, {m})", "transpose({m})", "({m})'^2"),
        ],
        "assign": ["{x} = {e};", "{x} = {e}", "{x}={e}; % 3", "{x} = ...\n {e};", "%{{\n{x} = 0;\n%}}\n{x} = {e};"],
        "extras": [
            *("eig(A);", "disp('it''s 5%');", "A(1, 2) = 7;", "k = 3;", "M = 2*M;", "x = A*[1; 1];", "A = A';", "k++;"),
            *("for t = 1:2, y = A*t; end", "for t = 1:2\n A = A*t;\nend", "if k > 0, A(1) = 9; end", "A += 1;"),
            *('disp("a \\" % b"); A(2) = 5;', "y = (A = eye(2));", "[A, y] = deal(eye(2), 1);", "format long"),
        ],
    },
    ".R": {
        "power": "^",
        "vectors": ["c({s}, {s})", "(1:2)", "rep({s}, 2)", "(2:1)", "c(a = {s}, b = {s})", "(-1:0)"],
        "leaves": [
            *("matrix(c({v}, {v}), 2)", "matrix(c({s}, {s}, # a note\n {v}), nr = 2, byrow = TRUE)", "M", "diag(2)"),
            *("rbind({v}, {v})", "cbind({v}, {v})", "diag({v})", "matrix({s}, n, 2)", "diag({s}, 2)", "rbind({v}, 0)"),
            *("matrix(nc = 2, b = T, c({v}, {v}))", "structure(c({v}, {v}), dim = c(2L, 2L))", "{v} %*% t({v})"),
            *("matrix({v}, 2, 2)", "diag(nrow(M))", "matrix(1:4, ncol = 2, dimnames = list(st, st))"),
        ],
        "matrices": [
            *("{m} + {m}", "{m} - {m}", "{m} * {m}", "{m} %*% {m}", "t({m})", "{m} %>% t()", "{m} |> t()", "{s} * {m}"),
            *("{m} / 2", "{m}^2", "-{m}", "({m})", "{m} + {n}", "{m} * {v}", "{m} %% 3", "{m} %/% 2", "{m} +\n {m}"),
            *("diag(diag({m}))", "{m} ** 2", "matrix({m}, 2, byrow = TRUE)", "{v} - {m}", "-{m}^2", "2^-diag(2)"),
        ],
        "assign": ["{x} <- {e}", "{x} = {e}", "{e} -> {x}", "{x} <-\n {e}", "({x} <- {e})", "{x} <- {e}\n+ 1"],
        "extras": [
            *("eigen(A)", "print('5% # of it')", "A[1, 2] <- 7", "k <- 3", "diag(A) <- 0", "x <- A %*% c(1, 1)"),
            *("for (t in 1:2) A <- A * t", "for (i in 1:2) {{ y <- A * i }}", "if (k > 0) A[1] <- 9 else y <- 1"),
            *("f <- function(A) {{ A <- 0 }}; f(A)", "f <- function() A <<- A + 1; f()", "print(A <- t(A))"),
            *("assign('A', diag(2))", "rownames(A) <- colnames(A) <- st", "y <- A; y[1] <- 5"),
        ],
    },
    ".py": {
        "power": "**",
        "vectors": ["np.array([{s}, {s}])", "np.ones(2)", "np.full(2, {s})", "np.array([{s}, {s}]).T"],
        "leaves": [
            *("np.array([[{s}, {s}], # a note\n [{s}, {s}]])", "M", "np.eye(n)", "np.diag({v})", "np.zeros((2, n))"),
            *("np.vstack([{v}, {v}])", "np.array([{v}, {v}])", "np.matrix([[{s}, {s}], [{s}, {s}]])", "np.eye(2, k=1)"),
            *("np.hstack([{v}, {v}]).reshape(2, -1)", "np.diag([{s}], -1)", "np.eye(M.shape[0])"),
            *("np.block([[np.eye(1), np.ones((1, 1))], [np.zeros((1, 2))]])", "np.array(2*[[{s}, {s}]])"),
        ],
        "matrices": [
            *("{m} + {m}", "{m} - {m}", "{m} * {m}", "{m} @ {m}", "{m}.T", "{s} * {m}", "{m} / 2", "{m}**2", "-{m}"),
            *("({m})", "{m} % 3", "{m} // 2", "np.dot({m}, {m})", "{m} + {n}", "{m} - {v}", "np.array({m})"),
        ],
        "assign": ["{x} = {e}", "{x} = ({e})  # 3", "{x} = \\\n {e}", "{x}, z = {e}, 1"],
        "extras": [
            *("print(np.linalg.eigvals(A))", "A[0, 1] = 7", "k = 3", "y = A.T; y[0, 0] = 5", "A *= 2", "A.sort()"),
            *("np.fill_diagonal(A, 0)", "y = A + 1; y[0, 0] = 5", "np.add(A, 1, A)", "for r in A: r[0] = 1"),
            *("def f(x): x[0, 0] = 4\nf(A)", "def f(): return A\nf()[0, 0] = 4", "print(f'{{A.sum()}} %')"),
            *("y = [A]; y[0][0, 0] = 4", "np.abs(A, out=A)", "y = np.asarray(A); y += 1", "M[0, 0] = 8"),
        ],
    },
}
PREAMBLES = {
    ".m": "",
    ".R": 'st <- c("young", "old")\n',
    ".py": "import numpy as np\nfrom math import sqrt\n",
}
RUNNERS = {
    ".m": (
        ["octave", "-qf"],
        "for q__ = 0:COUNT-1, clear -x q__; try, evalc('source(sprintf(\"s%d.m\", q__))');"
        " printf('@ %d %d %s\\n', q__, rows(A), sprintf('%.17g ', full(double(A)).')); catch, end, end",
    ),
    ".R": (
        ["Rscript"],
        "`%>%` <- function(a, b) eval(as.call(c(list(substitute(b)[[1]], a), as.list(substitute(b))[-1])))\n"
        "for (q in 0:(COUNT-1)) try({ e <- new.env(); capture.output(sys.source(sprintf('s%d.R', q), e));"
        " cat('@', q, NROW(e$A), sprintf('%.17g', t(e$A)), '\\n') }, silent = TRUE)",
    ),
    ".py": (
        [sys.executable],
        "import runpy, numpy\nfor q in range(COUNT):\n try:\n  a = numpy.atleast_2d(runpy.run_path(f's{q}.py')['A'])\n"
        "  print('@', q, len(a), *a.ravel().tolist()[0] if hasattr(a, 'A') else a.ravel())\n except Exception: pass",
    ),
}


class Writer(dict):
    """Fills a pattern's fields, each with a fresh random expression."""

    def __init__(self, suffix, rng, depth, has_matrix=True):
        self.suffix, self.rng, self.depth, self.has_matrix = suffix, rng, depth, has_matrix

    def __missing__(self, field):
        language = LANGUAGES[self.suffix]
        if field in "np":
            return self.rng.choice(["1", "2", "3", "0.5", "0.25", "1.5"]) if field == "n" else language["power"]
        patterns = {"s": SCALARS, "v": language["vectors"], "m": language["matrices" if self.depth > 0 else "leaves"]}
        pattern = self.rng.choice([own for own in patterns[field] if self.has_matrix or "M" not in own])
        return pattern.format_map(Writer(self.suffix, self.rng, self.depth - self.rng.choice([1, 2]), self.has_matrix))


def script(suffix, rng):
    language = LANGUAGES[suffix]
    values = {"k": rng.choice(["2", "0.25", "9/4"]), "n": "2", "M": Writer(suffix, rng, 0, False)["m"]}
    values["A"] = Writer(suffix, rng, rng.randrange(4))["m"]
    lines = [rng.choice(language["assign"]).format(x=name, e=value) for name, value in values.items()]
    lines += [rng.choice(language["extras"]).format() for _ in range(rng.choice([0, 0, 1]))]
    return PREAMBLES[suffix] + "\n".join(lines) + "\n"


def outcome(path, rows, entries):
    try:
        matrix = read(path).matrices["A"]
    except InputError:
        return "refused"
    ours = np.array([[float(reals.ball(x, 64).mid()) for x in row] for row in matrix.dense()])
    return (
        "equal" if ours.shape[0] == rows and np.allclose(ours.ravel(), entries, rtol=1e-9, atol=1e-9) else "different"
    )


def compare(suffix, count):
    rng, counts = random.Random(suffix), collections.Counter()
    with tempfile.TemporaryDirectory() as folder:
        for k in range(count):
            Path(folder, f"s{k}{suffix}").write_text(script(suffix, rng))
        command, program = RUNNERS[suffix]
        Path(folder, f"driver{suffix}").write_text(program.replace("COUNT", str(count)))
        printed = subprocess.run([*command, f"driver{suffix}"], cwd=folder, capture_output=True, text=True).stdout
        for _, k, rows, *entries in (line.split() for line in printed.splitlines() if line.startswith("@ ")):
            path = Path(folder, f"s{k}{suffix}")
            counts[found := outcome(path, int(rows), list(map(float, entries)))] += 1
            if found == "different":
                print(path.read_text(), entries, sep="\n")
    print(suffix, ", ".join(f"{counts[name]} {name}" for name in ("equal", "refused", "different")))
    return counts["different"]


if __name__ == "__main__":
    sys.exit(any([compare(suffix, int(sys.argv[1]) if sys.argv[1:] else 1000) for suffix in LANGUAGES]))  # noqa: C419
