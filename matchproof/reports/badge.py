"""A run's verdict as a small SVG picture. It holds nothing that the engine said."""

from xml.etree.ElementTree import Element, SubElement, tostring

from matchproof.runner.coverage import Coverage
from matchproof.runner.results import CONFORMS, NO_VERDICT, Run
from matchproof.text import listed

GREEN, BLUE, RED, GREY, DARK = "#1a7f37", "#0969da", "#cf222e", "#6e7781", "#3d444d"
_HEIGHT, _LETTER_WIDTH, _MARGIN = 20, 6, 7


def badge_words(run: Run) -> tuple[str, str]:
    """The message and its colour. Green is for the whole rulebook alone."""
    if run.exit_status == NO_VERDICT:
        return "no verdict", GREY
    if run.exit_status != CONFORMS:
        return "does not conform", RED
    if run.options.paths:
        return "own features pass", BLUE
    coverage = Coverage.of(run.results, run.in_suite)
    if len(coverage.verified) == coverage.total:
        return f"conforms, all {coverage.total} clauses", GREEN
    return f"{len(coverage.verified)} of {coverage.total} clauses verified", BLUE


def badge(run: Run) -> str:
    message, colour = badge_words(run)
    if waived := dict(run.options.target.waivers):
        message += f", {listed(list(waived), 2)} waived"
    svg = Element("svg", xmlns="http://www.w3.org/2000/svg", role="img", height=str(_HEIGHT))
    SubElement(svg, "title").text = f"matchproof: {message}"
    font = {"font-family": "Verdana,DejaVu Sans,sans-serif", "font-size": "11", "fill": "#fff"}
    left = 0
    for words, fill in (("matchproof", DARK), (message, colour)):
        length = len(words) * _LETTER_WIDTH
        SubElement(svg, "rect", x=str(left), width=str(length + 2 * _MARGIN), height=str(_HEIGHT), fill=fill)
        SubElement(svg, "text", font, x=str(left + _MARGIN), y="14", textLength=str(length)).text = words
        left += length + 2 * _MARGIN
    svg.set("width", str(left))
    return tostring(svg, encoding="unicode") + "\n"
