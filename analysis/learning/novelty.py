"""Telling when a model is asked about rock unlike any that it was trained on."""

import numpy as np

from analysis.model.arrays import BoolArray, FloatArray

MOST_KNOWN = 3000
# New rows may be this many times lonelier than the loneliest 5 % of the training rows.
TOLERANCE = 2.0
NEIGHBOURS = 3


def outside_training(known: FloatArray, rows: FloatArray) -> BoolArray:
    """Which rows have an input beyond its training range, or lie far from every training row.

    The second catches a new combination of ordinary values, such as clean but resistive rock
    where all the resistive samples were shale. Distances are in standard deviations.
    """
    from scipy.spatial import KDTree

    outside = ((rows < known.min(axis=0)) | (rows > known.max(axis=0))).any(axis=1)
    spread = np.where(np.ptp(known, axis=0) > 0, known.std(axis=0), 1.0)
    tree = KDTree(np.unique(known[:: -(-len(known) // MOST_KNOWN)], axis=0) / spread)
    reach = TOLERANCE * np.quantile(
        tree.query(tree.data, [NEIGHBOURS + 1])[0], 0.95, method="higher"
    )
    outside[~outside] = tree.query(rows[~outside] / spread, [NEIGHBOURS])[0][:, 0] > reach
    return np.asarray(outside)
