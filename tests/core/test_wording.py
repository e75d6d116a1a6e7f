from mkcs_core.wording import counted, duration, microseconds, percent


def test_counts_and_durations_read_well():
    assert [counted(1, "edge"), counted(1200, "vertex", "vertices")] == ["1 edge", "1,200 vertices"]
    assert [duration(0.2), duration(80), duration(600)] == ["1 second", "80 seconds", "10 minutes"]


def test_a_unit_takes_over_at_its_threshold():
    seconds = (0.2, 89, 150, 5400, 47 * 3600, 3 * 86_400)
    assert [duration(s, short=True) for s in seconds] == ["1 s", "89 s", "2.5 min", "1.5 h", "47 h", "3 days"]
    assert [duration(47 * 3600), duration(float("inf"))] == ["2 days", "an unknown time"]
    assert [microseconds(t) for t in (0.5, 1e3, 1e8)] == ["0.5 µs", "1 ms", "1.67 min"]
    assert microseconds(1e8, largest_unit="s") == "100 s"


def test_only_none_and_all_read_as_0_and_100_percent():
    shares = [0, 1e-7, 0.0004, 0.254, 0.996, 1 - 1e-7, 1 - 1e-15, -0.001, -1e-7, 1.004]
    written = ["0%", "<0.001%", "0.04%", "25%", "99.6%", ">99.999%", "100%", "−0.1%", ">−0.001%", "100.4%"]
    assert [percent(share) for share in shares] == written
    assert [percent(0.996, most_digits=0), percent(0.254, 1)] == [">99%", "25.4%"]
