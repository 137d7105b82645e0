from benchmarks.report import Row, report


def test_a_missed_target_is_shown_and_fails_the_benchmark(capsys):
    rows = [Row("time", "3 s"), Row("speed", "9×", "≥ 5×", True)]
    assert report(rows) == 0
    assert "MISSED" not in capsys.readouterr().out
    assert report([*rows, Row("size", "9 kB", "≤ 5 kB", False)]) == 1
    assert "| size    | 9 kB   | ≤ 5 kB | MISSED |" in capsys.readouterr().out
