"""A quick run of tests/fuzzing.py."""

from collections import Counter

import pytest

from fuzzing import outcome

RUNS = {"model_file": 150, "annex_file": 300, "catalogue": 300, "force_table": 500, "workbook": 100}


@pytest.mark.parametrize(("reader", "count"), RUNS.items())
def test_a_damaged_file_is_read_or_refused(tmp_path, reader, count):
    outcomes = Counter(outcome(reader, seed, tmp_path) for seed in range(count))
    assert outcomes.keys() == {"read", "refused"}
    assert min(outcomes.values()) > count / 20
