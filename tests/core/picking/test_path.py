from itertools import product

import numpy as np
import pytest

from moveout.picking.path import best_path


@pytest.mark.parametrize("seed", range(4))
def test_the_path_is_the_best_of_all_paths(seed):
    random = np.random.default_rng(seed)
    score, costs = random.random((5, 4)), 0.5 * random.random(7)

    def worth(path):
        return score[range(5), path].sum() - costs[np.diff(path) + 3].sum()

    assert tuple(best_path(score, costs)) == max(product(range(4), repeat=5), key=worth)
