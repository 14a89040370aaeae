import io

import numpy as np
import pytest

from pyorchestrator.master.spool import ROWS_IN_MEMORY, Spool, row_count


def samples(count, seed=0):
    """Only the first three columns need room: the others repeat one, or are constant."""
    varying = np.random.default_rng(seed).normal(size=(count, 3))
    varying[:, 2] = 5.0
    varying[7::500, 2] = np.nan  # its ends agree, and yet it is not constant
    return np.column_stack([varying, varying[:, 1], np.full(count, 5.0), np.zeros(count), -np.zeros(count)])


def filled(rows):
    spool = Spool(rows.shape[1], 1)
    spool.extend(rows)
    return spool


def contents(spool, extents=None):
    return spool.columns(extents or spool.extents(), 0, spool.width).T.tobytes()


@pytest.mark.parametrize("count", [0, 1, ROWS_IN_MEMORY, ROWS_IN_MEMORY + 1, 3 * ROWS_IN_MEMORY - 1])
def test_samples_come_back_to_the_last_bit_also_through_a_file(count):
    spool, loaded = filled(rows := samples(count)), Spool(7, 1)
    spool.dump(spool.extents(), file := io.BytesIO())
    loaded.load(io.BytesIO(file.getvalue()))
    assert contents(spool) == contents(loaded) == rows.tobytes()
    assert np.array_equal(spool.columns(spool.extents(), 3, 5), rows[:, 3:5].T)
    assert len(file.getvalue()) <= 3 * 8 * count + 300


@pytest.mark.parametrize("count", [10, ROWS_IN_MEMORY, ROWS_IN_MEMORY + 10])
def test_extents_outlast_a_rewind(count):
    start, one_way, other_way = samples(count), samples(3000, seed=1), samples(2500, seed=2)
    spool = filled(start)
    fork = spool.extents()
    spool.extend(one_way)
    first_end = spool.extents()
    spool.rewind(fork)
    for row in other_way:
        spool.append(row)
    assert row_count(fork) == count
    assert contents(spool, fork) == start.tobytes()
    assert contents(spool, first_end) == start.tobytes() + one_way.tobytes()
    assert contents(spool) == start.tobytes() + other_way.tobytes()


@pytest.mark.parametrize("kept", [3, 30, 100, -8])
def test_a_file_that_is_cut_short_is_refused(kept):
    spool = filled(samples(100))
    spool.dump(spool.extents(), file := io.BytesIO())
    with pytest.raises(ValueError, match=r"size|shape"):
        Spool(7, 1).load(io.BytesIO(file.getvalue()[:kept]))
