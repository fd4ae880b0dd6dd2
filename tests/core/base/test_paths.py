from itertools import product

import numpy as np
import pytest

from moveout.base.paths import best_path


@pytest.mark.parametrize("seed", range(4))
def test_the_path_is_the_best_of_all_paths(seed):
    random = np.random.default_rng(seed)
    score, costs = random.random((5, 4)), 0.5 * random.random(7)

    def worth(path):
        return score[range(5), path].sum() - costs[np.diff(path) + 3].sum()

    assert tuple(best_path(score, costs)) == max(product(range(4), repeat=5), key=worth)


@pytest.mark.parametrize("rows", [1, 7, 8, 9, 30])
def test_the_path_is_the_same_however_the_rows_are_split_into_blocks(monkeypatch, rows):
    score, costs = np.random.default_rng(rows).normal(size=(rows, 12)), np.array([0.3, 0, 0.3])
    whole = best_path(score, costs, look_ahead=5)
    monkeypatch.setattr("moveout.base.paths._BLOCK_ROWS", 4)
    assert np.array_equal(best_path(score, costs, look_ahead=5), whole)
