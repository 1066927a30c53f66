"""Lines of text to rows of cells: any delimiter, fixed widths, or a Petrel header block."""

import csv
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from itertools import islice

from analysis.io.numbers import is_number
from analysis.io.sheet import answer
from analysis.model.errors import Question, UserError

_DELIMITERS = {"tab": "\t", "semicolon": ";", "bar": "|", "comma": ",", "space": " "}
DELIMITER = Question("delimiter", "What separates the columns?", tuple(_DELIMITERS))
COMMENT = "#"
SAMPLE_LINES = 300
_RULER = re.compile(r"\s*-{2,}(\s+-{2,})+\s*")
_QUOTED = re.compile(r'"([^"]*)"')
_TOKEN = re.compile(r'"[^"]*"|\S+')


def rows_of(lines: list[str], settings: Mapping[str, str]) -> Iterator[list[str]]:
    """The first cell of a comment starts with ``#``: it may still turn out to be the header."""
    if all(line.lstrip().startswith(COMMENT) for line in lines if line.strip()):
        lines = [line.lstrip()[1:] for line in lines]
    top = [line.strip().upper() for line in lines[:SAMPLE_LINES]]
    if "BEGIN HEADER" in top and "END HEADER" in top:
        return _petrel(lines, top.index("BEGIN HEADER"), top.index("END HEADER"))
    ruler = next((line for line in lines[:SAMPLE_LINES] if _RULER.fullmatch(line)), None)
    chosen = answer(settings, DELIMITER)
    if ruler and not chosen:
        return _fixed_width(lines, ruler)
    data = (line for line in lines if re.search(r"\d", line) and not _is_comment(line))
    sample = list(islice(data, SAMPLE_LINES))
    delimiter = _DELIMITERS[chosen] if chosen else _delimiter(sample)
    return _spaced(lines, sample) if delimiter == " " else _delimited(lines, delimiter)


def _is_comment(line: str) -> bool:
    return line.lstrip().startswith(COMMENT)


def _delimiter(sample: list[str]) -> str:
    """The one that yields the most numbers, which a decimal comma or a name's spaces do not."""

    def numbers(delimiter: str) -> int:
        rows = (_rough_split(line, delimiter) for line in sample)
        return sum(any(map(is_number, row)) for row in rows if len(row) > 1)

    def merges_numbers(delimiter: str) -> bool:
        cells = (cell for line in sample[-20:] for cell in _rough_split(line, delimiter))
        return any(
            len(p := c.split()) > 1 and all(map(is_number, p)) and not is_number(c) for c in cells
        )

    # Quoted words may hold anything.
    sample = [_QUOTED.sub(lambda q: "0" if is_number(q[1]) else "word", line) for line in sample]
    counts = {delimiter: numbers(delimiter) for delimiter in _DELIMITERS.values()}
    for delimiter in "\t;|,":
        common = sum(delimiter in line for line in sample) >= 0.5 * len(sample)
        spaced = delimiter in "\t," and (
            merges_numbers(delimiter)
            or (
                delimiter == ","
                and all(map(is_number, " ".join(sample[-5:]).split()))
                and counts[" "] >= 0.5 * len(sample)
            )
        )
        if common and not spaced and counts[delimiter] >= 0.5 * max(counts.values()):
            return delimiter
    return " "


def _rough_split(line: str, delimiter: str) -> list[str]:
    cells = _tokens(line) if delimiter == " " else line.split(delimiter)
    return [cell.strip(' "') for cell in cells]


def _delimited(lines: list[str], delimiter: str) -> Iterator[list[str]]:
    # A stray quote in a comment must not swallow the lines after it.
    safe = (line.replace('"', "") if _is_comment(line) else line for line in lines)
    reader = csv.reader((f"{line}\n" for line in safe), delimiter=delimiter, skipinitialspace=True)
    last = 0
    try:
        for row in reader:
            if reader.line_num - last > 1 and _swallows_rows(row, delimiter):
                raise csv.Error("a quotation mark is not closed")
            last = reader.line_num
            yield row
    except csv.Error as error:
        raise UserError(
            f"Line {last + 1} cannot be split into cells: {error}. Repair that line."
        ) from error


def _swallows_rows(row: list[str], delimiter: str) -> bool:
    """Whether the later lines of a quoted cell look like rows of the table."""
    later = [line.split(delimiter) for cell in row for line in cell.split("\n")[1:]]
    return any(len(cells) >= max(2, len(row)) and any(map(is_number, cells)) for cells in later)


def _petrel(lines: list[str], begin: int, end: int) -> Iterator[list[str]]:
    yield from ([COMMENT + line] for line in lines[:begin])
    yield [name.strip().split(",")[-1] for name in lines[begin + 1 : end]]
    yield from (_tokens(line) for line in lines[end + 1 :])


def _fixed_width(lines: list[str], ruler: str) -> Iterator[list[str]]:
    starts = [found.start() for found in re.finditer("-+", ruler)]
    spans = [slice(a, b) for a, b in zip([0, *starts[1:]], [*starts[1:], None], strict=True)]
    for line in lines:
        cells = [line[span].strip() for span in spans]
        if _is_comment(line) or sum(map(bool, cells)) < 2:
            yield [COMMENT + line]
        elif not _RULER.fullmatch(line):
            tokens = _tokens(line)
            yield tokens if len(tokens) == len(spans) and all(map(is_number, tokens)) else cells


def _tokens(line: str) -> list[str]:
    return [token.strip('"') for token in _TOKEN.findall(line)] if '"' in line else line.split()


def _wide_split(line: str) -> list[str]:
    return [cell.strip('"') for cell in re.split(r"\s{2,}|\t", line.strip())]


def _spaced(lines: list[str], sample: list[str]) -> Iterator[list[str]]:
    """Columns apart by spaces, where names and headings may hold spaces too."""
    rows = [row for line in sample if any(map(is_number, row := _tokens(line)))]
    rows = rows[len(rows) // 4 :]  # Titles hold numbers too.
    lead = min((_leading_numbers(row) for row in rows), default=0)
    trail = min((_leading_numbers(row[::-1]) for row in rows), default=0)
    wide = {len(_wide_split(line)) for line in sample[len(sample) // 4 :]}
    ragged = len({len(row) for row in rows}) > 1 or (
        len(wide) == 1 and bool(rows) and lead + trail < min(wide) < len(rows[0])
    )
    split_wide = ragged and len(wide) == 1 and min(wide) > lead + trail

    def split(line: str) -> list[str]:
        if split_wide:
            return _wide_split(line)
        row = _tokens(line)
        if ragged and len(row) > lead + trail + 1 and not all(map(is_number, row)):
            end = len(row) - trail
            return [*row[:lead], " ".join(row[lead:end]), *row[end:]]
        return row

    widths = Counter(len(split(line)) for line in sample)
    width = widths.most_common(1)[0][0] if widths else 0
    for number, line in enumerate(lines):
        if number < SAMPLE_LINES and not any(map(is_number, line.split())):
            yield _heading_cells(line, width)
        else:
            yield [line.strip()] if _is_comment(line) else split(line)


def _leading_numbers(row: list[str]) -> int:
    return next((n for n, cell in enumerate(row) if not is_number(cell)), len(row))


def _heading_cells(line: str, width: int) -> list[str]:
    bare = line.strip().lstrip(COMMENT)
    with_units = re.findall(r"[^\s(\[]+\s*[(\[][^)\]]*[)\]]|\S+", bare)
    splits = (_wide_split(bare), _tokens(bare), with_units)
    cells = next((cells for cells in splits if len(cells) == width), with_units)
    return [COMMENT + cells[0], *cells[1:]] if cells and _is_comment(line) else cells
