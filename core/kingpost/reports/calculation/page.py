"""A report as one HTML file that needs nothing else."""

from kingpost.reports.calculation.blocks import Report, markup

TEXT_STYLE = """
body { font-family: "DejaVu Sans", "Segoe UI", Helvetica, Arial, sans-serif; font-size: 8pt; color: #111; }
h1, .h1 { font-weight: bold; font-size: 18pt; margin: 0 0 4px 0; }
h2, .h2 { font-weight: bold; font-size: 13pt; margin: 16px 0 6px 0; }
h3, .h3 { font-weight: bold; font-size: 10.5pt; margin: 16px 0 4px 0; }
h4, .h4 { font-weight: bold; font-size: 8.5pt; margin: 10px 0 3px 0; }
p { margin: 3px 0; }
a { color: #14477d; text-decoration: none; }
td, th { vertical-align: top; font-size: 7.5pt; }
th { background-color: #e6e9ed; }
td.list, th.list { padding: 2px 4px; border-bottom: 1px solid #ccd0d6; }
td.steps { padding: 1px 6px; }
.aside { color: #555; font-weight: normal; }
.pass { color: #00594f; }
.fail { color: #b00808; font-weight: bold; }
.not_checked { color: #5433b8; font-weight: bold; }
.verdict { font-size: 11pt; font-weight: bold; }
"""
"""What Qt's rich text understands as well."""
PAGE_STYLE = """
@page {
  size: A4; margin: 15mm 12mm 17mm 18mm;
  @bottom-left { content: "FOOTER"; font: 7pt sans-serif; color: #555; }
  @bottom-right {
    content: "Page " counter(page) " of " counter(pages);
    font: 7pt sans-serif; color: #555; white-space: nowrap;
  }
}
body { max-width: 180mm; margin: 0 auto; overflow-wrap: anywhere; print-color-adjust: exact; }
table { border-collapse: collapse; }
body, td { line-height: 1.4; }
td.steps { line-height: 1.5; }
sub, sup { line-height: 0; font-size: 78%; }
sub { vertical-align: -0.25em; }
table.steps { border-left: 2px solid #ccd0d6; }
figure { margin: 2mm 0; text-align: center; }
svg { max-width: 100%; height: auto; }
h2, h3, h4, thead, p.lead { break-after: avoid; }
tr, figure { break-inside: avoid; }
@media print { .page { break-before: page; } }
@media screen { body { zoom: 1.3; padding: 10mm; } h3 { border-top: 1px solid #ccd0d6; padding-top: 10px; } }
"""
POLICY = "default-src 'none'; style-src 'unsafe-inline'"


def as_html(report: Report) -> str:
    footer = "".join(f"\\{ord(letter):x} " for letter in report.footer)
    return "\n".join(
        [
            '<!DOCTYPE html>\n<html lang="en">\n<head>\n<meta charset="utf-8">',
            f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">',
            f"<title>{markup(report.title)}</title>",
            f"<style>{TEXT_STYLE}{PAGE_STYLE.replace('FOOTER', footer)}</style>\n</head>\n<body>",
            *(block.html() for block in report.blocks),
            "</body>\n</html>\n",
        ]
    )
