"""Figures, drawn with matplotlib. They illustrate a result in floating point, and decide nothing."""

import io
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from exactpos.errors import InputError
from exactpos.exact.matrices.matrix import Floats

FORMATS = ("png", "svg", "pdf")

_FILL, _INK, _GREY = "#cfe3f3", "#0b5394", "#555555"
_CURVES = ("#0b5394", "#c55a11", "#2e7d32", "#8e24aa", "#b71c1c", "#00838f", "#6d4c41", "#555555")
_STYLE = {
    "font.family": "serif",
    "font.size": 10,
    "pdf.fonttype": 42,
    "svg.hashsalt": "exactpos",
    "text.parse_math": False,
}


@dataclass(frozen=True)
class Stretch:
    """One parameter: the region's pieces, its finite ends with their labels, and the dominant value along the line."""

    name: str
    window: tuple[float, float]
    pieces: Sequence[tuple[float, float]]
    ends: Sequence[tuple[float, bool, str]]
    dominant: Callable[[Floats], Floats]
    continuous: bool
    quality: str

    def draw(self, ax: Any) -> None:
        low, high = self.window if ax.get_autoscalex_on() else ax.get_xlim()
        x, level = np.linspace(low, high, 401), float(not self.continuous)
        y = self.dominant(x)
        for k, (start, stop) in enumerate(self.pieces):
            ax.axvspan(
                max(start, low), min(stop, high), color=_FILL, lw=2 * (start == stop), label=None if k else self.quality
            )
        ax.axhline(level, color=_GREY, lw=0.8, ls="dashed", label="stability boundary")
        ax.plot(x, y, color=_INK, lw=1.6)
        if np.isfinite(y).any():  # A pole must not flatten the rest of the curve.
            bottom, top = np.nanpercentile([*y[np.isfinite(y)]], [4, 96])
            bottom, top = min(bottom, level), max(top, level)
            ax.set_ylim(bottom - 0.2 * (top - bottom or 1), top + 0.2 * (top - bottom or 1))
        for end, closed, _ in self.ends:
            ax.plot(
                end, self.dominant(np.array([end]))[0], "o", ms=6, mec=_INK, mfc=_INK if closed else "white", zorder=4
            )
        top_axis = ax.secondary_xaxis("top")
        top_axis.set_xticks(
            [end for end, _, _ in self.ends], [label for _, _, label in self.ends], fontsize=8, parse_math=False
        )
        ax.set_xlim(low, high)
        _label(ax, self.name, "growth constant α" if self.continuous else "spectral radius ρ")
        _legend(ax)


@dataclass(frozen=True)
class Area:
    """Two parameters: each boundary as its label, a function that vanishes on it, and the signs inside."""

    names: tuple[str, str]
    window: tuple[tuple[float, float], tuple[float, float]]
    boundaries: Sequence[tuple[str, Callable[[Floats, Floats], Floats], frozenset[int]]]
    quality: str

    def draw(self, ax: Any) -> None:
        across = self.window[0] if ax.get_autoscalex_on() else ax.get_xlim()
        up = self.window[1] if ax.get_autoscaley_on() else ax.get_ylim()
        x, y = np.meshgrid(np.linspace(across[0], across[1], 600), np.linspace(up[0], up[1], 600))
        inside = np.ones(x.shape, dtype=bool)
        ax.fill([], [], color=_FILL, label=self.quality)
        for k, (label, function, signs) in enumerate(self.boundaries):
            z = function(x, y) + 0 * x
            inside &= np.isin(np.sign(z), list(signs))
            if (z < 0).any() and (z > 0).any():
                color, dashes = _CURVES[k % len(_CURVES)], "solid" if 0 in signs else "dashed"
                ax.contour(x, y, z, [0], colors=color, linewidths=1.5, linestyles=dashes)
                ax.plot([], [], color=color, lw=1.5, ls=dashes, label=label)
        if inside.any():
            ax.contourf(x, y, inside, [0.5, 1.5], colors=_FILL, zorder=0)
        ax.set(xlim=across, ylim=up)
        _label(ax, *self.names)
        _legend(ax)


@dataclass(frozen=True)
class Eigenvalues:
    """The spectrum against the stability boundary."""

    values: Sequence[complex]
    continuous: bool

    def draw(self, ax: Any) -> None:
        z = np.array(self.values)
        if self.continuous:
            reach = max(np.abs(z).max(), 1e-300) if z.any() else 1
            left, right = min(z.real.min(), 0) - 0.15 * reach, max(z.real.max(), 0) + 0.15 * reach
            ax.axvspan(left, 0, color=_FILL, lw=0, label="stable")
            ax.axvline(0, color=_GREY, lw=1, ls="dashed", label="stability boundary")
            height = max(1.3 * np.abs(z.imag).max(), 0.3 * reach)
            ax.set(xlim=(left, right), ylim=(-height, height))
        else:
            circle = np.exp(1j * np.linspace(0, 2 * np.pi, 361))
            ax.fill(circle.real, circle.imag, color=_FILL, lw=0, label="stable")
            ax.plot(circle.real, circle.imag, color=_GREY, lw=1, ls="dashed", label="stability boundary")
            ax.set_aspect("equal", adjustable="datalim")
        ax.axhline(0, color=_GREY, lw=0.4)
        ax.plot(
            z.real,
            z.imag,
            "x",
            color=_INK,
            ms=7 if len(z) < 50 else 3,
            mew=1.5 if len(z) < 50 else 0.7,
            label="eigenvalues",
        )
        _label(ax, "Re λ", "Im λ")
        _legend(ax)


Picture = Stretch | Area | Eigenvalues


def _label(ax: Any, across: str, up: str) -> None:
    ax.set_xlabel(across, parse_math=False)
    ax.set_ylabel(up, parse_math=False)


def _legend(ax: Any) -> None:
    longest = max(map(len, ax.get_legend_handles_labels()[1]))
    legend = ax.legend(
        loc="upper center",
        bbox_to_anchor=(0.5, -0.16),
        ncols=max(1, min(3, 70 // (longest + 6))),
        frameon=False,
        fontsize=9,
    )
    for text in legend.get_texts():
        text.set_parse_math(False)


def require_matplotlib() -> None:
    try:
        import matplotlib  # noqa: F401
    except ImportError:
        raise InputError(
            'plots need matplotlib: run pip install ".[plot]" in a clone of exactpos, or pip install matplotlib'
        ) from None


def format_of(path: str) -> str:
    if (suffix := Path(path).suffix.lower()[1:]) not in FORMATS:
        raise InputError("--plot writes a file whose name ends in .png, .svg or .pdf")
    return suffix


def draw(picture: Picture, title: str, ax: Any = None) -> Any:
    require_matplotlib()
    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.subplots(figsize=(5.5, 4.2), layout="constrained")[1]
    with np.errstate(all="ignore"):
        picture.draw(ax)
    if title:
        ax.set_title(title if len(title) < 64 else title[:62] + "…", fontsize=10, parse_math=False)
    return ax


def rendered(picture: Picture, title: str, file_format: str) -> bytes:
    """The file's bytes. No window is opened, and no date is stamped in."""
    require_matplotlib()
    import matplotlib
    from matplotlib.figure import Figure

    buffer = io.BytesIO()
    with matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
        warnings.filterwarnings("ignore", "Glyph")
        figure = Figure(figsize=(5.5, 4.2), layout="constrained")
        draw(picture, title, figure.subplots())
        figure.savefig(
            buffer,
            format=file_format,
            dpi=200,
            metadata={"svg": {"Date": None}, "pdf": {"CreationDate": None}}.get(file_format),
        )
    return buffer.getvalue()
