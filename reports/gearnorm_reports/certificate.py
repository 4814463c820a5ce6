"""A certificate, with the particulars of ISO/IEC 17025 7.8, on one page."""

from gearnorm import Certificate, Style, as_reported
from gearnorm_reports import conformance
from gearnorm_reports.pages import headline, in_pages, page_context
from gearnorm_reports.templating import render

# Sizes of type, in points. A PDF takes the first at which all fits on one page, or else the last.
TYPE_SIZES = (8.5, 7.5, 6.5, 5.5)
# A particular with a longer text than this has a line to itself.
SHORT_PARTICULAR = 45
# The heading has these.
SHOWN_ABOVE = ("Certificate", "Drive", "Report number")


def page(certificate: Certificate, style: Style, points: float | None = None) -> bytes:
    style = style.for_reader(certificate)
    words = style.words
    result, document = as_reported(certificate.result), certificate.document()
    particulars = [
        (words(name), words(text)) for name, text in conformance.particulars(result) if name not in SHOWN_ABOVE
    ]
    context = page_context(document, style) | {
        "number": certificate.number,
        "result": certificate.result.to_dict() if style.template else {},
        "name": result.name,
        "details": result.report.model_dump(),
        "verdict": result.verdict or "",
        "headline": headline(result.verdict, style),
        "summary": words(result.summary),
        "coverage": words(result.coverage or ""),
        "facts": [(words(name), words(text)) for name, text in document.facts if name not in SHOWN_ABOVE],
        "notes": [words(note) for note in document.notes if note != result.coverage],
        "particulars": particulars,
        "short_particulars": [pair for pair in particulars if len(pair[1]) <= SHORT_PARTICULAR],
        "long_particulars": [pair for pair in particulars if len(pair[1]) > SHORT_PARTICULAR],
        "statements": list(map(words, conformance.STATEMENTS)),
        "version": result.versions.get("gearnorm", ""),
        "points": points or _likely_sizes(certificate)[0],
    }
    return render("certificate.html", style, context).encode()


def _likely_sizes(certificate: Certificate) -> tuple[float, ...]:
    """A long table starts from smaller type, since a browser that prints it cannot try several."""
    rows = sum(one.limited for one in certificate.result.indicators)
    return TYPE_SIZES[min(rows // 14, len(TYPE_SIZES) - 1) :]


def pdf(certificate: Certificate, style: Style) -> bytes:
    for points in _likely_sizes(certificate):
        laid_out = in_pages(page(certificate, style, points))
        if len(laid_out.pages) == 1:
            break
    return bytes(laid_out.write_pdf())
