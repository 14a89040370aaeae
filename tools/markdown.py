"""Writes Markdown: tables, paragraphs, and the HTML of a Documentation annotation."""

import posixpath
import re
import textwrap
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from xml.etree.ElementTree import Element, fromstring

DOCS = Path(__file__).parents[1] / "docs"
REFERENCE = DOCS / "reference"  # where the generated pages lie

Linker = Callable[[str], str]  # from a class's full name to its address

_WIDTH = 120


def to_markdown(html: str, heading_level: int, address_of: Linker) -> list[str]:
    """Return the paragraphs, lists and tables of `html`. A tag that is not known is refused."""
    return [_block(element, heading_level, address_of) for element in fromstring(html)]


def table(rows: Sequence[Iterable[str]]) -> str:
    head, *body = (f"| {' | '.join(row)} |" for row in rows)
    return "\n".join([head, "|" + " --- |" * head.count(" |"), *body])


def escaped(text: str) -> str:
    """Put plain text on one line, so that Markdown shows it as it is."""
    text = re.sub(r"[\\*|]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", " ".join(text.split()))
    return text.replace("<", "&lt;")


def anchor(heading: str) -> str:
    return re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-")


def _block(element: Element, heading_level: int, address_of: Linker) -> str:
    match element.tag:
        case "p":
            return filled(_inline(element, address_of))
        case "h4":
            return f"{'#' * heading_level} {element.text}"
        case "pre":
            return f"```text\n{(element.text or '').strip()}\n```"
        case "ul":
            return "\n".join(filled(f"- {_inline(item, address_of)}", "  ") for item in element)
        case "table":
            return table([[_inline(cell, address_of) for cell in row] for row in element])
    raise ValueError(f"<{element.tag}> cannot stand at the top of a class's documentation.")


def _inline(element: Element, address_of: Linker) -> str:
    text = element.text or ""
    for child in element:
        inside = _inline(child, address_of)
        if child.tag == "a":
            text += f"[{inside}]({address_of(child.attrib['href'].removeprefix('modelica://'))})"
        elif child.tag == "code":
            text += _page_link(inside) if inside.startswith("docs/") else f"`{inside}`"
        else:
            raise ValueError(f"<{child.tag}> cannot stand in a paragraph of a class's documentation.")
        text += child.tail or ""
    return " ".join(text.split())


def _page_link(path: str) -> str:
    """A Modelica tool cannot follow a link to our pages, so the library names them by their path."""
    target = path.removeprefix("docs/")
    page, _, section = target.partition("#")
    headings = re.findall(r"^#+ (.*)", (DOCS / page).read_text("utf-8"), re.MULTILINE)
    for heading in headings:
        if section in ("", anchor(heading)):
            return f"[{heading}]({posixpath.relpath(target, REFERENCE.name)})"
    raise ValueError(f"docs/{page} has no section '{section}'.")


def filled(text: str, indent: str = "") -> str:
    """Wrap a paragraph. A line must not break inside code or a link, nor begin with a minus sign."""
    held = re.sub(r"`[^`]*`|\[[^\]]*\]\(| -(?= )", lambda found: found[0].replace(" ", "\0"), text)
    lines = textwrap.fill(
        held, _WIDTH, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
    )
    return lines.replace("\0", " ")
