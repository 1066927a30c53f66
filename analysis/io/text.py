"""From bytes to lines of text, whatever the encoding and line ends."""

import codecs
import re
from pathlib import Path

import numpy as np

from analysis.io import limits
from analysis.model.errors import Question, UserError

HEAD_BYTES = 65_536
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_ENCODING = Question("encoding", "Which encoding?", ("utf-8", "cp1252", "cp1251", "cp850"))
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")


def head(path: Path) -> str | None:
    """The start of a file, roughly decoded; None if it is not text."""
    with path.open("rb") as file:
        start = file.read(HEAD_BYTES)
    text = start.decode(marked_encoding(start) or "latin-1", "replace").rstrip("\x00")
    return None if len(_CONTROL.findall(text)) > 0.01 * len(text) else _plain_line_ends(text)


def read_lines(path: Path, encoding: str | None, warnings: list[str]) -> list[str]:
    limits.require_within(path.stat().st_size, limits.TEXT_BYTES, "bytes")
    _check_shape(path)
    text = _plain_line_ends(_decode(path.read_bytes(), encoding, warnings))
    return text.strip("\ufeff").rstrip("\x00\x1a\n").split("\n")


def _check_shape(path: Path) -> None:
    """Refuse too many lines, or an endless one, before any of it is held in memory."""
    feeds = returns = 0
    with path.open("rb") as file:
        while block := file.read(limits.LINE_CHARACTERS):
            codes = np.frombuffer(block, np.uint8)
            new_feeds, new_returns = (int(np.count_nonzero(codes == end)) for end in b"\n\r")
            if len(block) == limits.LINE_CHARACTERS and not new_feeds + new_returns:
                raise UserError(
                    f"It has a line of over {limits.LINE_CHARACTERS:,} characters, so it is not "
                    "a table. Export it again with one row a line."
                )
            feeds, returns = feeds + new_feeds, returns + new_returns
    limits.require_within(max(feeds, returns), limits.ROWS, "lines")


def _plain_line_ends(text: str) -> str:
    if "\r" not in text:
        return text
    return text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")


def marked_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:2000]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) > 0.4 * len(start) and min(even, odd) < 0.02 * len(start):
        return "utf-16-be" if even > odd else "utf-16-le"
    return None


def _decode(content: bytes, chosen: str | None, warnings: list[str]) -> str:
    encoding = marked_encoding(content) or chosen
    try:
        return content.decode(encoding or "utf-8")
    except (UnicodeError, LookupError) as error:
        if encoding:
            raise UserError(
                f"It cannot be read as {encoding} text. Save it again as UTF-8.", _ENCODING
            ) from error
    text = content.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    if len(text) - len(text.encode("ascii", "ignore")) >= 2 * damaged:
        warnings.append(f"Bytes that are not UTF-8, as the rest is, were replaced: {damaged}.")
        return text
    encoding = _code_page(content)
    text = content.decode(encoding, "replace")
    example = re.search(r"\S{0,20}[^\x00-\x7f]\S{0,20}", text)
    warnings.append(
        f"The text is not UTF-8 and was read as {encoding}, giving “{example and example[0]}”. "
        "If that is wrong, use --set encoding=NAME."
    )
    return text


def _code_page(content: bytes) -> str:
    """Western text has accents here and there; whole words of high bytes are another script."""
    words = re.findall(rb"[\x80-\xff]{4,}", content[:HEAD_BYTES])
    if not words:
        return "cp1252"
    if all(byte >= 0xC0 or byte in b"\xa8\xb8" for word in words for byte in word):
        return "cp1251"
    import charset_normalizer

    best = charset_normalizer.from_bytes(content[:HEAD_BYTES]).best()
    return best.encoding if best else "cp1252"
