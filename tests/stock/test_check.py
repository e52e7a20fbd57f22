"""`lrpexpert check` says what was understood."""

from tests.support import lrpexpert

KEYS = """data: t.csv
ssb: {column: ssb, unit: tonnes}
recruits: {column: rec, unit: E03, age: 1, by: calendar_year}"""
TABLE = "Año;ssb;rec\n1990;10,5;5\n1991;;6\n1992;0;7\n1993;12000;8\n1994;11000;9\n".encode("cp1252")


def test_check_shows_what_was_read_and_carries_on_past_a_bad_file(folder):
    folder.load(KEYS, t=TABLE)
    folder.write("bad.yaml", "format: 1\nname: Bad\nanswers: {index_vald: yes}\n")
    done = lrpexpert("check", folder.path)
    assert done.returncode == 1
    assert "bad.yaml, line 3" in done.stderr
    shown = " ".join(done.stdout.split())
    for text in (
        "t.csv: Windows-1252, separated by semicolons, decimal comma.",
        "ssb: 4 values, 1990-1994, from 0 to 12,000 t. Gaps: 1991. Zeros: 1992.",
        "2 pairs: year classes 1990, 1993.",
        "for want of an SSB: 1989, 1991.",
        "Branches",
        "jumps from 10.5 in 1990 to 12,000 in 1993",
        "1 of 2 stock files valid, 1 of them with warnings.",
    ):
        assert text in shown


def test_warnings_alone_do_not_fail_a_check(folder):
    assert lrpexpert("check", folder.load(KEYS, t=TABLE).path).returncode == 0
