import soak


def test_a_short_soak():
    counts = soak.soak(requests=300, seed=1, mishap_every=50)
    assert not soak.failures(counts), counts
    assert all(counts[word] for word in ["kill", "reload", "suspend", "stray write", "power cycle"])
