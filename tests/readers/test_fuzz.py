"""Mutations of a valid file of each format give a well-formed problem or an `InputError`, and nothing else.

`EXACTPOS_FUZZ=10 pytest tests/readers/test_fuzz.py` makes ten times as many mutations of each sample.
"""

import contextlib
import gzip
import io
import random
import zipfile

import numpy as np
import openpyxl
import pytest
import scipy.io
import scipy.sparse

from exactpos.errors import InputError
from families import scaled

ROUNDS = scaled(100)
ARRAY = np.array([[0.5, -0.1], [0.0, 0.4]])
PIECES = [
    *" \t\n,;|\"'()[]{}%#=.+-*/^_\\&$:0192eaAB²٣−…\0\v\x1b\u00a0",
    *(
        "...",
        "NaN",
        "1e999999999",
        "9" * 30,
        "\\\\",
        "\\frac",
        "c(",
        "A =",
        "<-",
        "0,5",
        "eye(2)",
        "\n\n",
        '""',
        "Total",
    ),
]


def written(save, *args, **options):
    buffer = io.BytesIO()
    save(buffer, *args, **options)
    return buffer.getvalue()


def workbook():
    book = openpyxl.Workbook()
    for row in ([None, "young", "adult"], ["young", 0.5, "1/3"], ["adult", 0, 0.4]):
        book.active.append(row)
    return written(book.save)


SAMPLES = {
    "labels.csv": 'Table 1,,\nstage,young,"adult"\nyoung,0.5,10%\nadult,p,0.4\n',
    "german.csv": ";a;b\na;0,5;1.234,5\nb;0;1\n",
    "spaces.txt": "# note\n  a b\na 0.5 -0.1\nb 0.2 0.4\n",
    "r.txt": "     [,1]\n[1,]  0.5\n[2,]  0.2\n     [,2]\n[1,] -0.1\n[2,]  0.4\n",
    "dput.txt": 'structure(c(1, 2L, 3, 4), dim = c(2L, 2L), dimnames = list(c("a", "b"), NULL))',
    "matrix.txt": "A <- matrix(c(1, 2, 3, 4), nrow = 2, byrow = TRUE)\nB <- cbind(u = c(1, 0))",
    "display.txt": "A =\n 1.0e+03 *\n Columns 1 through 2\n 1.5 2\n 0 1\n Column 3\n 1\n 2\nB =\n 1\n 0\n",
    "numpy.txt": "array([[0.5, -0.1],\n [0.2, 0.4]], dtype=float32)",
    "braces.txt": "{{1/2, 2 a}, {Sqrt[2], 1.5*^-3}}",
    "plant.m": "k = 2; % rate\nA = -2*[k (1 - a), ...\n 3; 0 1/3 sqrt(2)]';\nB = eye(3); time = 'discrete';\neig(A)\n",
    "blocks.m": "n = 2; f = 1:n;\nfor k = 1:3, x = k; end\nsys = ss([f; 0 1]^2 .* diag(f) - eye(n), f', f, 0, 1);\n",
    "model.R": 'st <- c("a", "b")\nU <- matrix(1:4, nr = 2) %>% t()\nA <- U %*% diag(rep(3, 2)) + rbind(2:1, 0)\n'
    "rownames(A) <- st\nf <- function(x) { if (x) x[[1]] else y$z }\n",
    "model.py": "import numpy as np\nk, n = 0.5, 2\nA = np.array([[k, 1], [0, 2]]).T @ np.eye(n) + np.diag([1], -1)\n"
    "B = np.vstack([np.ones(1), [2]]).reshape(2, -1)\nfor i in range(n): print(A[i])\n",
    "octave.txt": "# name: s\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 2\n# name: A\n# type: sparse matrix\n"
    "# nnz: 1\n# rows: 2\n# columns: 2\n1 2 0.5\n# name: B\n# type: matrix\n# rows: 2\n# columns: 1\n 1\n 0\n",
    "levels.csv": "region,,n,n\nsector,,a,b\nregion,sector,,\nn,a,0.0,2.0\nn,b,0.3,0.5\n",
    "remarks.csv": "stage,young,old,Remarks\nyoung,0,2,from the census\nold,0.3,0.5,estimated\n",
    "four.mat": written(scipy.io.savemat, {"A": scipy.sparse.csc_array(ARRAY), "time": "discrete"}, format="4"),
    "paper.tex": r"$A = \frac12\begin{bmatrix} \beta_{1} a^2 & \sqrt[3]{2} \\ e^{-1} & 5\% \end{bmatrix}^T, D = 0$",
    "p.toml": 'time = "discrete"\nstates = ["a"]\nA = [[0.5, "1/3"]]\nB = "[1; 2]"\n[[claim]]\nprinted = 0.50\n',
    "file.toml": 'assume = ["a > 0"]\nA = { file = "beside.csv" }\n',
    "p.json": '{"model": "delay", "A0": [[0.5, "a"], [1, 2]], "A1": "[1 2; 3 4]"}',
    "sparse.mtx": "%%MatrixMarket matrix coordinate real skew-symmetric\n% note\n3 3 2\n2 1 0.5\n3 1 -1\n",
    "dense.mtx": "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n",
    "a.csv.gz": gzip.compress(b"1,2\n3,4\n", mtime=0),
    "a.npy": written(np.save, ARRAY),
    "named.npz": written(np.savez, A=ARRAY, time="discrete"),
    "sparse.npz": written(scipy.sparse.save_npz, scipy.sparse.csr_array(ARRAY)),
    "plain.mat": written(scipy.io.savemat, {"A": scipy.sparse.csc_array(ARRAY), "B": ARRAY, "time": "discrete"}),
    "packed.mat": written(scipy.io.savemat, {"system": {"A": ARRAY}}, do_compression=True),
    "a.xlsx": workbook(),
}


def mutated(sample, rng):
    for _ in range(rng.choice((1, 1, 2, 3, 6))):
        start = rng.randrange(len(sample) + 1)
        stop = start + rng.choice((0, 1, 1, 2, 8, 40))
        if isinstance(sample, str):
            new = rng.choice(("", sample[start:stop] * 2, rng.choice(PIECES), rng.choice(PIECES)))
        else:
            new = rng.choice((b"", rng.randbytes(stop - start), bytes([rng.choice(b"\0\1\xff9-")]) * (stop - start)))
        sample = sample[:start] + new + sample[stop:]
    return sample


def repacked(sample, rng):
    """An archive with one member mutated, since a change from outside only breaks the checksum."""
    original, buffer = zipfile.ZipFile(io.BytesIO(sample)), io.BytesIO()
    chosen = rng.choice([name for name in original.namelist() if not name.startswith(("docProps", "xl/theme"))])
    with zipfile.ZipFile(buffer, "w") as archive:
        for name in original.namelist():
            archive.writestr(name, mutated(original.read(name), rng) if name == chosen else original.read(name))
    return buffer.getvalue()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SAMPLES)
def test_mutations(name, load, saved):
    saved("beside.csv", "1")
    sample, rng = SAMPLES[name], random.Random(name)
    assert load(name, sample).matrices
    for k in range(ROUNDS):
        content = repacked(sample, rng) if sample[:2] == b"PK" and k % 2 else mutated(sample, rng)
        with contextlib.suppress(InputError):
            for matrix in load(name, content).matrices.values():
                places = [(i, j) for i, j, value in matrix.items() if value != 0]
                assert places == sorted(set(places)) and len(places) == len(matrix.values)
                assert all(0 <= i < matrix.rows and 0 <= j < matrix.cols for i, j in places)
                assert matrix.written is None or len(matrix.written) == len(places)
