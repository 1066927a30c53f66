"""Saying once what holds for many wells."""

from collections.abc import Iterable

MOST_NAMED = 8


def gathered(notes: Iterable[str]) -> list[str]:
    """Join notes that differ only in what stands before their colon.

    >>> gathered(["A: no shear.", "B: no shear.", "Check the tops."])
    ['A; B: no shear.', 'Check the tops.']
    """
    places: dict[str, list[str]] = {}
    for note in notes:
        place, colon, text = note.partition(": ")
        places.setdefault(text if colon else note, []).extend([place] * bool(colon))
    joined = []
    for text, own in places.items():
        more = f" and {len(own) - MOST_NAMED} more" * (len(own) > MOST_NAMED)
        joined.append(f"{'; '.join(own[:MOST_NAMED])}{more}: {text}" if own else text)
    return joined
