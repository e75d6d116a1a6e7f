from mkcs_core.wording import counted, duration, microseconds


def test_counts_and_durations_read_well():
    assert [counted(1, "edge"), counted(1200, "vertex", "vertices")] == ["1 edge", "1,200 vertices"]
    assert [duration(0.2), duration(80), duration(600)] == ["1 second", "80 seconds", "10 minutes"]


def test_a_unit_takes_over_at_its_threshold():
    seconds = (0.2, 89, 150, 5400, 47 * 3600, 3 * 86_400)
    assert [duration(s, short=True) for s in seconds] == ["1 s", "89 s", "2.5 min", "1.5 h", "47 h", "3 days"]
    assert [duration(47 * 3600), duration(float("inf"))] == ["2 days", "an unknown time"]
    assert [microseconds(t) for t in (0.5, 1e3, 1e8)] == ["0.5 µs", "1 ms", "1.67 min"]
    assert microseconds(1e8, largest_unit="s") == "100 s"
