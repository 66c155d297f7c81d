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
    assert any("a3,t180" in text for text in texts)
    assert any(text.startswith("6Advice") for text in texts)
    assert (tmp_path / "report.html").read_text("utf-8").startswith("<!DOCTYPE html>")
