"""A derivation as LaTeX, which needs only amsmath, and as Markdown for notebooks."""

import re
from collections.abc import Sequence

from exactpos.typeset import escape
from exactpos.typeset import values as v
from exactpos.typeset.formulas import Typesetter, breakable, width
from exactpos.typeset.steps import Derivation, Formula, Heading, Listing, Sentence, Step, Tree

# Digits to a line: in the `article` class as it comes, and within the margins of our own document.
_FRAGMENT_LINE, _DOCUMENT_LINE = 66, 86

_PREAMBLE = r"""\documentclass{article}
\usepackage{amsmath}
\usepackage[a4paper,textwidth=450pt,textheight=690pt]{geometry}
\setlength{\parindent}{0pt}
\setlength{\parskip}{4pt}
\AtBeginDocument{\setlength{\abovedisplayshortskip}{6pt}}
\raggedbottom
"""


class _Latex:
    def __init__(self, digits: int, line: int) -> None:
        self.setter = Typesetter(digits, line)

    def text(self, text: str) -> str:
        return escape.plain(text)

    def inline(self, tex: str) -> str:
        return f"${breakable(tex)}$"

    def sentence(self, sentence: Sentence) -> str:
        pieces, values = [], list(sentence.values)
        for k, part in enumerate(sentence.template.split("$")):
            own = tuple(values.pop(0) for _ in range(part.count("{}")))
            if k % 2:
                pieces.append(self.inline(self.setter.math(Formula(part, own))))
                continue
            for text, value in v.fields(part, own):
                pieces += [self.text(text), *map(self.value, value)]
        return "".join(pieces) + (self.text(f" ({sentence.source}).") if sentence.source else "")

    def value(self, value: object) -> str:
        if isinstance(value, Sentence):
            return self.sentence(value)
        return self.text(value) if isinstance(value, str) else self.inline(self.setter.math(value))

    def formula(self, formula: Formula) -> str:
        lines: list[tuple[str, float]] = []
        values = list(formula.values)
        for statement in re.split(r" {3,}", formula.template):
            own = [values.pop(0) for _ in range(statement.count("{}"))]
            for k, (tex, size) in enumerate(self.statement(statement, own)):
                if lines and k == 0 and lines[-1][1] + size + 4 <= self.setter.line:
                    lines[-1] = (rf"{lines[-1][0]} \qquad {tex}", lines[-1][1] + size + 4)
                else:
                    lines.append((tex, size))
        return "\n".join(self.display(*line) for line in lines)

    def statement(self, template: str, values: Sequence[object]) -> list[tuple[str, float]]:
        """The lines of one statement, with their widths. Only a matrix forces a new line."""
        lines = [("", 0.0)]
        for text, value in v.fields(template, values):
            tex = escape.notation(text)
            lines[-1] = (lines[-1][0] + tex, lines[-1][1] + width(tex))
            for x in value:
                tex, size = self.setter.matrix(x) if v.is_matrix(x) else (tex := self.setter.math(x), width(tex))
                if v.is_matrix(x) and lines[-1][1] + size > self.setter.line:
                    lines.append((tex, size))
                else:
                    lines[-1] = (lines[-1][0] + tex, lines[-1][1] + size)
        return lines

    def display(self, tex: str, size: float) -> str:
        if size <= self.setter.line:
            return rf"\[ {tex} \]"
        return "\\begin{center}\n" + self.inline(r"\displaystyle " + tex) + "\n\\end{center}"

    def heading(self, heading: Heading) -> str:
        if heading.minor:
            return f"\n\\noindent\\textbf{{{self.text(heading.text)}}}\\nopagebreak{{}}"
        return f"\n\\subsection*{{\\raggedright {self.text(heading.text)}}}"

    def listing(self, listing: Listing) -> str:
        items = (rf"\item {self.sentence(label)}: {self.sentence(text)}" for label, text in listing.rows)
        return "\n".join([r"\begin{itemize}\raggedright", *items, r"\end{itemize}"]) if listing.rows else ""

    def branches(self, tree: Tree, depth: int) -> list[tuple[int, str]]:
        self.setter.line -= 4 * depth
        own = self.inline(self.setter.math(tree.label))
        self.setter.line += 4 * depth
        return [(depth, own), *(line for child in tree.children for line in self.branches(child, depth + 1))]

    def tree(self, tree: Tree) -> str:
        bar, corner = (
            r"\makebox[2em][l]{}",
            r"\makebox[2em][l]{\hspace{.6em}\rule[.6ex]{.4pt}{2ex}\rule[.6ex]{1em}{.4pt}}",
        )
        lines = (bar * (depth - 1) + corner + tex if depth else tex for depth, tex in self.branches(tree, 0))
        return "\\begin{flushleft}\n" + "\\par\\smallskip\n".join(lines) + "\n\\end{flushleft}"

    def step(self, step: Step) -> str:
        match step:
            case Heading():
                return self.heading(step)
            case Sentence():
                body = self.sentence(step)
            case Formula():
                body = self.formula(step)
            case Listing():
                body = self.listing(step)
            case Tree():
                body = self.tree(step)
        notes, self.setter.footnotes = self.setter.footnotes, []
        return "\n".join([body, *(["where"] if notes else []), *(self.display(note, width(note)) for note in notes)])


class _Markdown(_Latex):
    def text(self, text: str) -> str:
        return re.sub(r"[^\w ,;:.()-]|_", lambda m: f"&#{ord(m[0])};" if m[0] != "$" else r"<span>\$</span>", text)

    def inline(self, tex: str) -> str:
        return f"${tex.strip()}$"

    def display(self, tex: str, size: float) -> str:
        return f"\n$${tex}$$\n"

    def heading(self, heading: Heading) -> str:
        return f"\n**{self.text(heading.text)}**\n"

    def listing(self, listing: Listing) -> str:
        return "".join(f"\n- {self.sentence(label)}: {self.sentence(text)}" for label, text in listing.rows) + "\n"

    def tree(self, tree: Tree) -> str:
        return "".join(f"\n{'  ' * depth}- {tex}" for depth, tex in self.branches(tree, 0)) + "\n"


class _Displayed(_Markdown):
    def text(self, text: str) -> str:
        return escape.plain(text).replace(r"\allowbreak{}", "")

    def listing(self, listing: Listing) -> str:
        return "".join(f"\n{self.sentence(label)}: {self.sentence(text)}\n" for label, text in listing.rows)


def _body(derivation: Derivation, line: int) -> str:
    writer = _Latex(derivation.digits, line)
    steps = [*derivation.steps, Heading("Conclusion"), *derivation.answer]
    return "\\begin{sloppypar}\n" + "\n".join(map(writer.step, steps)).strip() + "\n\\end{sloppypar}\n"


def fragment(derivation: Derivation) -> str:
    return "% Needs \\usepackage{amsmath}\n" + _body(derivation, _FRAGMENT_LINE)


def section(derivation: Derivation) -> str:
    return f"\\section*{{\\raggedright {escape.plain(derivation.title)}}}\n{_body(derivation, _DOCUMENT_LINE)}"


def document(*sections: str) -> str:
    return _PREAMBLE + "\\begin{document}\n" + "\n".join(sections) + "\\end{document}\n"


def markdown(derivation: Derivation) -> str:
    """The answer first, as on a terminal, but typeset."""
    writer = _Markdown(derivation.digits, 110)
    reasons = [step for step in derivation.steps if not step.detail]
    return "\n\n".join("\n".join(map(writer.step, steps)) for steps in (derivation.answer, reasons))


def displayed(derivation: Derivation) -> str:
    """The answer in no environment but mathematics, which both MathJax and a notebook exported to PDF can set."""
    return "\n".join(map(_Displayed(derivation.digits, 110).step, derivation.answer))
