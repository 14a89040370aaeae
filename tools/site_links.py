"""A MkDocs hook. The site holds only docs/, so a link to a file outside it becomes that file's path."""

import posixpath
import re
from typing import Any

# Code comes first, so that what only looks like a link in it is passed over.
_CODE_OR_LINK = re.compile(
    r"^ *```.*?^ *```$|`[^`\n]*`|\[(?P<label>[^\[\]]*)\]\((?P<target>\.\./[^)#\s]*)[^)\s]*\)",
    re.MULTILINE | re.DOTALL,
)


def without_source_links(markdown: str, page: str) -> str:
    """`page` is the path of the page within docs/."""

    def rewritten(found: re.Match[str]) -> str:
        if not found["target"]:
            return found[0]
        path = posixpath.normpath(posixpath.join("docs", posixpath.dirname(page), found["target"]))
        if path.startswith("docs/"):
            return found[0]
        is_file_name = found["label"].strip("`/") in (path, posixpath.basename(path))
        return f"`{path}`" if is_file_name else f"{found['label']} (`{path}`)"

    return _CODE_OR_LINK.sub(rewritten, markdown)


def on_page_markdown(markdown: str, page: Any, **_: Any) -> str:
    return without_source_links(markdown, page.file.src_uri)
