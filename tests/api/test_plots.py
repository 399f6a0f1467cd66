"""What is drawn, read back from the axes."""

from pathlib import Path

import numpy as np
import pytest
from matplotlib.figure import Figure

import exactpos as ep


def _drawn(result, **limits):
    ax = Figure().subplots()
    ax.set(**limits)
    assert result.plot(ax=ax) is ax
    return ax


def _legend(ax):
    return [text.get_text() for text in ax.get_legend().get_texts()]


def test_one_parameter_shows_the_growth_constant_and_the_brackets():
    ax = _drawn(ep.region("[-1 k; k -1]", time="continuous"))  # the region is [0, 1), and α = |k| - 1
    x, y = max(ax.lines, key=lambda line: np.size(line.get_xdata())).get_data()
    assert np.allclose(y, np.abs(x) - 1)
    ends = {line.get_xdata()[0]: line.get_markerfacecolor() for line in ax.lines if line.get_marker() == "o"}
    assert {end: colour != "white" for end, colour in ends.items()} == {0: True, 1: False}


def test_two_parameters_have_labelled_curves_and_keep_the_callers_limits():
    ax = _drawn(ep.region("[-1 a; b -1]", time="continuous", assume="a, b > 0"), xlim=(0.1, 5), ylim=(0.1, 4))
    assert "(1)  $ab < 1$" in _legend(ax)
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_xlim(), ax.get_ylim()) == ("$a$", "$b$", (0.1, 5), (0.1, 4))
    curve = ax.collections[0].get_paths()[0].vertices
    assert np.allclose(curve.prod(axis=1), 1, atol=1e-3)


def test_the_axes_keep_within_the_assumptions():
    ax = _drawn(ep.region("[-1-mu K_p; 1 -1]", time="continuous", assume=["K_p > 0", "0 < mu <= 1"]))
    assert (ax.get_xlabel(), ax.get_xlim()[0], ax.get_ylabel(), ax.get_ylim()) == ("$K_{p}$", 0, r"$\mu$", (0, 1))


def test_eigenvalues_stand_against_the_boundary():
    ax = _drawn(ep.spectrum("[0 1 0; 0 0 1; 1/8 0 0]", time="discrete"))
    lines = {line.get_label(): np.dot(line.get_xydata(), [1, 1j]) for line in ax.lines}
    assert len(lines["eigenvalues"]) == 3
    assert np.allclose(lines["eigenvalues"] ** 3, 1 / 8)
    assert np.allclose(np.abs(lines["stability boundary"]), 1)


@pytest.mark.parametrize(("suffix", "start"), [("png", b"\x89PNG"), ("svg", b"<?xml"), ("PDF", b"%PDF")])
def test_each_format_with_a_title_that_stays_text(suffix, start, command):
    Path("a.toml").write_text("title = '$\\undefined{$ <b> 種'\ntime = 'discrete'\nA = '[_k]'")
    done = command("region", "a.toml", "--plot", f"a.{suffix}")
    assert (done.code, done.err) == (0, "")
    assert Path(f"a.{suffix}").read_bytes().startswith(start)


@pytest.mark.parametrize("entry", ["1/k", "k^2 + 2", "1/2 + 0*k - k^2", "1e300*k", "k/(k^2 - 2)"])
def test_poles_and_empty_or_huge_regions_are_drawn(entry):
    assert np.isfinite(_drawn(ep.region([[entry]], time="discrete")).get_xlim()).all()


@pytest.mark.parametrize(
    ("result", "cause"),
    [(ep.check("[1]", time="discrete"), "a plot shows"), (ep.region("[a b; c 0]", time="discrete"), "--set")],
)
def test_what_cannot_be_drawn_is_refused(result, cause):
    with pytest.raises(ep.InputError, match=cause):
        _drawn(result)
