"""Set the derivation that the README shows, and save it as docs/derivation.png. Needs pdflatex and pdftoppm.

python tools/readme_page.py
"""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image, ImageOps

import exactpos as ep

PLANT = "A=[0.5295 0.2050; 0.1025 0.7345]; B=[0.0349; 0.1630]; C=[1 1]"
PICTURE = Path(__file__).parents[1] / "docs/derivation.png"


def main():
    with tempfile.TemporaryDirectory() as folder:
        Path(folder, "page.tex").write_text(ep.gain(PLANT, time="discrete").latex(document=True), encoding="ascii")
        latex = ["pdflatex", "-interaction=batchmode", "page.tex"]
        for command in (latex, latex, ["pdftoppm", "-r", "110", "-gray", "-singlefile", "page.pdf", "page"]):
            subprocess.run(command, cwd=folder, check=True, capture_output=True)
        with Image.open(Path(folder, "page.pgm")) as page:
            text = page.crop(ImageOps.invert(page).getbbox())
    ImageOps.expand(text, 30, fill="white").save(PICTURE, optimize=True)


if __name__ == "__main__":
    main()
