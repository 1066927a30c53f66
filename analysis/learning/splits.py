"""Ways to hide part of the data from a model: whole wells, depth blocks, or samples at random."""

from dataclasses import dataclass
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from analysis.model.arrays import IntArray
from analysis.model.errors import UserError

Scheme = Literal["wells", "blocks", "random"]
SCHEME_TITLES: dict[Scheme, str] = {
    "wells": "blind wells",
    "blocks": "blind depth blocks",
    "random": "a random split",
}
# Without a stated gap, this share of a block's length is kept out of training on each side of it.
GAP_SHARE = 0.05


@dataclass(frozen=True, eq=False)
class Fold:
    """Row numbers to fit on and row numbers to score on."""

    name: str
    train: IntArray
    test: IntArray


@dataclass(frozen=True, eq=False)
class Split:
    """Folds whose test rows together cover every row once."""

    scheme: Scheme
    folds: tuple[Fold, ...]


def blind_split(
    wells: ArrayLike,
    depth: ArrayLike,
    *,
    blocks: int = 5,
    gap: float | None = None,
    most_folds: int = 12,
) -> Split:
    """Each well hidden in turn, or depth blocks where there is only one well.

    To tune inside a fold, call this again on that fold's training rows.

    >>> [fold.test.tolist() for fold in blind_split(["A", "B", "A"], [1, 2, 3]).folds]
    [[0, 2], [1]]
    """
    if np.unique(np.asarray(wells)).size > 1:
        return well_split(wells, most_folds)
    return block_split(depth, blocks, gap)


def well_split(wells: ArrayLike, most_folds: int = 12) -> Split:
    """One fold a well. Beyond ``most_folds`` wells, several are hidden together."""
    names, codes = np.unique(np.asarray(wells), return_inverse=True)
    if names.size < 2:
        raise UserError(
            "A blind-well score needs at least two wells. Add one, or use depth blocks."
        )
    count = min(names.size, most_folds)
    folds = tuple(
        Fold(
            ", ".join(map(str, names[number::count])),
            np.flatnonzero(codes % count != number),
            np.flatnonzero(codes % count == number),
        )
        for number in range(count)
    )
    return Split("wells", folds)


def block_split(depth: ArrayLike, blocks: int = 5, gap: float | None = None) -> Split:
    """Contiguous blocks with equal numbers of samples. ``depth`` may as well be time.

    Neighbouring samples are nearly copies, so rows within ``gap`` of a block (in the unit of
    ``depth``) do not train its model. Make it at least as long as any smoothing of the inputs.
    """
    position = np.asarray(depth, dtype=float)
    if np.unique(position).size < 2 * blocks:
        raise UserError(
            f"{blocks} depth blocks need samples at {2 * blocks} depths or more; there are "
            f"{np.unique(position).size}. Widen the depth range or add a well."
        )
    folds = []
    for number, test in enumerate(np.array_split(np.argsort(position, kind="stable"), blocks), 1):
        top, base = position[test[0]], position[test[-1]]
        usual_length = np.median(np.diff(np.unique(position))) * test.size
        margin = GAP_SHARE * min(base - top, usual_length) if gap is None else gap
        train = np.flatnonzero((position < top - margin) | (position > base + margin))
        if train.size == 0:
            raise UserError("The gap between depth blocks leaves nothing to train on. Shorten it.")
        folds.append(Fold(f"Block {number}", train, np.sort(test)))
    return Split("blocks", tuple(folds))


def random_split(count: int, folds: int = 5, seed: int = 0) -> Split:
    """Rows dealt at random. Each then has close neighbours in training, so scores flatter."""
    dealt = np.random.default_rng(seed).permutation(count) % folds
    return Split(
        "random",
        tuple(
            Fold(f"Part {part + 1}", np.flatnonzero(dealt != part), np.flatnonzero(dealt == part))
            for part in range(min(folds, count))
        ),
    )
