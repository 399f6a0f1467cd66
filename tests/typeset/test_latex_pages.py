"""Every kind of derivation compiles with pdflatex and stays inside the margins."""

import random
import re
import shutil
import subprocess

import pytest

import exactpos as ep
from exactpos.typeset import latex

pytestmark = pytest.mark.skipif(not shutil.which("pdflatex"), reason="pdflatex is not installed")

PLANT = "A=[-1 0.3 0.5; -0.2 -1 1; 0.3 1.3 0.2]; B=[0.1; 0.5; 1]; C=[1 2 1]; D=[1]"
NETWORK = "A=[-2/3 1/3; 1/6 -1/3]; B=[1/3; 1/6]; C=[1 1]"
AWKWARD = r"\input{missing} 50% $x_1^2$ & #1 ~ {[ é ł 種 😀 " + "w" * 150


def _dense(n, digits, low=0):
    rng = random.Random(n)
    return [[f"{rng.randrange(low * 10**digits, 10**digits)}/{n * 10**digits + 1}" for _ in range(n)] for _ in range(n)]


def _chain(n):
    return [
        [f"-out_{j}-rate{j}" if i == j else f"rate{j}" * (i == (j + 1) % n) or 0 for j in range(n)] for i in range(n)
    ]


def _results(root):
    for path in sorted(root.glob("proofs/*/example*.toml")):
        yield ep.check(path, method="all")
    for n, digits in ((2, 300), (4, 12), (9, 3), (25, 6)):
        yield ep.check(_dense(n, digits), time="discrete", method="all")
        yield ep.check(_dense(n, digits, low=-1), time="continuous")
    yield ep.check("[0.5 0.4; 0.5 0.5]", time="discrete", rounded=True)
    yield ep.check("[-sqrt(2) 1; exp(-1) -pi]", time="continuous", method="all")
    yield ep.check("A_min=[0.1 0; 0 0.2]; A_max=[1.1 0.2; 0.3 0.4]", time="discrete")
    yield ep.check(_chain(5), time="continuous", method="all")
    yield ep.check("[1]", time="discrete", timeout=1e-9)
    yield ep.irank("[1 -1 2 3; -5 7 0 1; 2 -6 -4 -2; 1 1 -3 -1]", tree=True)
    yield ep.region(_chain(6), time="continuous")
    yield ep.region("[-1 k^5-k-1; 1/k -3]", time="continuous", want="stable")
    yield ep.region(root / "proofs/models/seir.toml", solve_for="beta")
    yield ep.gain(NETWORK, time="continuous", step=1)
    yield ep.gain(PLANT, time="continuous", state=True)
    yield from map(ep.r0, sorted(root.glob("proofs/models/equations/*.toml")))
    yield ep.r0("x(k+1) = b*x/(1 + x) + s*x; b = 0.3; s = 0.5", infected="x")
    for plant in ("1/(s(s+1)(s+2))", "(s+3)/(s+1)^8", "(0.368z+0.264)/(z^2-1.368z+0.368)", "(K1*s+K2)/(s(s+1)^2)"):
        yield ep.gain(plant)
    for polynomial in ("s^5+2s^4+3s^3+6s^2+5s+3", "(s^2+1)^2*(s+1)", "(s+1.5)^14", "(z-0.31)^6"):
        yield ep.check(polynomial)
    yield ep.region("z^4 + 0.5z^3 + K*z + 0.1")
    for method in ("lp", "lmi", "irank"):
        yield ep.stabilize(PLANT, time="continuous", method=method)
        yield ep.stabilize("A=[2 0; 0 0.5]; B=[1; 1]", time="discrete", method=method)
    yield ep.spectrum(_dense(7, 4), time="discrete", digits=120)
    yield ep.spectrum(root / "proofs/mitkowski-2000/example-7.toml")
    yield ep.discretize("[-1 1 0; 0 -1 1; 1/16 1/16 -7/8]", "t", time="continuous")
    yield ep.discretize(NETWORK, "1/2", time="continuous", digits=40)
    yield ep.audit(root / "proofs/mitkowski-2000", root / "proofs/yang-hu-2020")


def _compile(folder, text):
    (folder / "page.tex").write_text(text, encoding="ascii")
    arguments = ["pdflatex", "-interaction=nonstopmode", "-halt-on-error", "-no-shell-escape", "page.tex"]
    done = subprocess.run(arguments, cwd=folder, capture_output=True, encoding="latin-1")
    assert done.returncode == 0, done.stdout[-1500:]
    log = (folder / "page.log").read_text(encoding="latin-1")
    assert not re.findall(r"^(?:Overfull|Missing character).*\n.*", log, re.MULTILINE)


def _article(fragments, options=""):
    opening = f"\\documentclass{options}{{article}}\\usepackage{{amsmath}}\\begin{{document}}\n"
    return opening + "\n".join(fragments) + r"\end{document}"


def test_documents_and_fragments(root, tmp_path):
    results = list(_results(root))
    _compile(tmp_path, latex.source([latex.page(r._derivation, document=True) for r in results], document=True))
    _compile(tmp_path, _article((result.latex(narrow=True) for result in results), "[twocolumn]"))
    _compile(tmp_path, _article(result.latex() for result in results))


def test_a_users_text_stays_text(tmp_path):
    keys = "".join(f"{key} = '{AWKWARD}'\n" for key in ("title", "source"))
    claim = "".join(f"{key} = '{AWKWARD}'\n" for key in ("where", "erratum"))
    (path := tmp_path / "100%_{a}.toml").write_text(
        f"{keys}states = ['{AWKWARD}', '$']\ntime = 'discrete'\nA = '[2 -1; β_ρ__x 0]'\n"
        f"[[claim]]\n{claim}quantity = 'positive'\nprinted = true\n"
    )
    for result in (ep.check(path), ep.check(path, set={"β_ρ__x": 1}), ep.region(path), ep.audit(path)):
        assert r"\input" not in result.latex()
        assert r"\textbackslash{}input" in result.latex()
        _compile(tmp_path, result.latex(document=True))
