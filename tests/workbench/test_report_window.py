"""The report as PDF and HTML, from FreeCAD's own window."""

import subprocess
from pathlib import Path

import pypdf
import pytest


def test_the_pdf_has_numbered_a4_pages_with_the_text_and_the_drawings(tmp_path):
    here = Path(__file__).parent
    command = [here.parents[1] / "scripts/in-freecad", here / "report_steps.py", tmp_path]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    pages = pypdf.PdfReader(tmp_path / "report.pdf").pages
    texts = ["".join(page.extract_text().split()) for page in pages]
    assert [float(size) for size in pages[0].mediabox[2:]] == pytest.approx([595, 842], abs=1)
    assert texts[0].startswith('=Brücke"Süd"<b>&amp;')
    assert "Highestutilisation1.065" in texts[0]
    assert all(f"Page{number}of{len(pages)}" in text for number, text in enumerate(texts, 1))
    # Qt writes a drawing's text as outlines, so a drawing is known by its curves.
    curves = [sum(operator == b"c" for _, operator in page.get_contents().operations) for page in pages[:12]]
    first_joint = next(number for number, text in enumerate(texts) if text.startswith("5Joints"))
    assert curves[first_joint] > 100 > curves[first_joint + 1]
    assert any(text.startswith("6Advice") for text in texts)
    assert (tmp_path / "report.html").read_text("utf-8").startswith("<!DOCTYPE html>")
