"""Vectors at age, from columns and from year-by-age tables."""

import pytest

HEADER = "age,natural_mortality,selectivity,maturity,stock_weight,catch_weight"
ROWS = ["1,0.2,0,0,0.1,0.2", "2,0.2,0.5,0.5,1,1", "3+,0.2,1,1,2,2"]
KEYS = "at_age: {{file: t.csv, weight_unit: kg, plus_group: Yes, fbar_ages: {}, {}}}"
F_AT_AGE = {
    "years down": "Year,1,2,3+\n2000,9,9,9\n2001,0.1,0.2,0.3\n2002,0.3,0.4,0.5\n",
    "years across": "Age,2000,2001,2002\n1,9,0.1,0.3\n2,9,0.2,0.4\n3+,9,0.3,0.5\n",
    "R's data frame": '"","Year","X1","X2","X3."\n"1",2001,0.1,0.2,0.3\n"2",2002,0.3,0.4,0.5\n',
    "R's matrix": '"","1","2","3"\n"2001",0.1,0.2,0.3\n"2002",0.3,0.4,0.5\n',
    "R's matrix by write.table": '"1" "2" "3"\n"2001" 0.1 0.2 0.3\n"2002" 0.3 0.4 0.5\n',
    "FLR's matrix": '"","2001","2002"\n"1",0.1,0.3\n"2",0.2,0.4\n"3",0.3,0.5\n',
    "a report's table": "F at age\nYear;Age 0;Age 1;Age 2;Age 3;Fbar\n2001;;0,1;0,2;0,3;9\n2002;;0,3;0,4;0,5;9\n",
    "two header rows": ",Age,,\nYear,1,2,3\n2001,0.1,0.2,0.3\n2002,0.3,0.4,0.5\n",
}


def table(rows=ROWS, header=HEADER):
    return "\n".join([header, *rows])


def changed(column, *values):
    n = HEADER.split(",").index(column)
    rows = [row.split(",") for row in ROWS]
    return table([",".join([*row[:n], str(value), *row[n + 1 :]]) for row, value in zip(rows, values, strict=True)])


def test_row_order_and_spelling_do_not_matter(folder):
    clean = folder.load(KEYS.format([2, 3], ""), t=table()).at_age
    assert (clean.ages, clean.maturity, clean.plus_group) == ((1, 2, 3), (0, 0.5, 1), True)
    assert folder.load(KEYS.format([2, 3], ""), t=table(ROWS[::-1], HEADER.title().replace("_", " "))).at_age == clean


@pytest.mark.parametrize("form", F_AT_AGE)
def test_a_year_by_age_table_is_averaged(folder, form):
    keys = KEYS.format([2, 3], "selectivity: {file: f.csv}, years: [2001, 2002]")
    assert folder.load(keys, t=table(), f=F_AT_AGE[form]).at_age.selectivity == pytest.approx((0.2, 0.3, 0.4))


@pytest.mark.parametrize(
    ("vectors", "keys", "message"),
    [
        (changed("age", 1, 2, 4), "", "and not 3. Ages must be consecutive"),
        (changed("age", 1, 2, 2), "", "line 4: age 2 is given twice"),
        (changed("age", 1, 2, 2.5), "", "'2.5' is not an age"),
        (changed("age", 1, 2, 300), "", "limit of 200"),
        (changed("age", 3, 4, 5), "", "'fbar_ages' is 2-3, but the ages are 3-5"),
        (changed("selectivity", 1, 0, 0), "", "selectivity is zero at ages 2-3"),
        (changed("maturity", 0, 50, 1), "", "maturity is 50 at age 2"),
        (changed("maturity", 0, 0.5, 100), "", "maturity is 100 at age 3"),
        (changed("maturity", 0, 0, 0), "", "there is no SSB"),
        (changed("stock_weight", 1, "NA", 1), "", "line 3: 'stock_weight' has no value at age 2"),
        (changed("stock_weight", 1, -1, 1), "", "negative"),
        (changed("natural_mortality", 0.2, 0.2, 0), "", "zero in the plus group"),
        (table(header=HEADER.replace("maturity", "ogive")), "", "'maturity: {column: NAME}'"),
        (table(), "f_before_spawning: 25", "less than or equal to 1"),
        (table(), "selectivity: {file: f.csv}", "'at_age.years' is missing"),
        (table(), "selectivity: {file: f.csv, years: [2002, 2003]}", "f.csv has 2000-2002, and not 2003"),
        (table(), "selectivity: f.csv", "{file: f.csv}"),
        (table(), "numbers_year: 2000", "has none"),
    ],
)
def test_unusable_vectors_are_refused(folder, vectors, keys, message):
    assert message in folder.refusal(KEYS.format([2, 3], keys), t=vectors, f=F_AT_AGE["years down"])


def test_maturity_in_percent_is_converted_and_said_to_be(folder):
    stock = folder.load(KEYS.format([2, 3], ""), t=changed("maturity", 0.5, 50, 100))
    assert stock.at_age.maturity == (0.005, 0.5, 1)
    assert "percent" in stock.warnings[0]


def test_weights_in_the_wrong_unit_are_warned_of(folder):
    warnings = folder.load(KEYS.format([2, 3], ""), t=changed("stock_weight", 100, 1000, 2000)).warnings
    assert ["weight_unit" in warning for warning in warnings] == [True, True]


def test_a_column_of_numbers_demands_nothing(folder):
    for last, numbers in (("7", (7, 7, 7)), ("", None)):
        rows = [f"{row},{cell}" for row, cell in zip(ROWS, ["7", "7", last], strict=True)]
        assert folder.load(KEYS.format([2, 3], ""), t=table(rows, HEADER + ",numbers")).at_age.numbers == numbers


def test_recruits_from_numbers_at_age(folder):
    keys = "recruits: {{file: n.csv, unit: E03, age: {}, by: {}}}"
    numbers = "year,2,3\n2000,10,5\n2001,12,6\n"
    assert folder.load(keys.format(3, "calendar_year"), n=numbers).recruits.by_year() == {2000: 5, 2001: 6}
    assert "and not age 1" in folder.refusal(keys.format(1, "calendar_year"))
    assert "is by calendar year" in folder.refusal(keys.format(3, "year_class"))
    assert "'+gp' heads a column" in folder.refusal(keys.format(2, "calendar_year"), n="year,2,+gp\n2000,10,5\n")


def test_a_maturity_just_above_one_is_taken_as_one(folder):
    keys = "at_age: {natural_mortality: 0.2, file: t.csv, weight_unit: kg, fbar_ages: [1, 2], plus_group: true}"
    stock = folder.load(keys, t="age,selectivity,maturity,stock_weight,catch_weight\n1,1,0.5,1,1\n2,1,1.00008,2,2\n")
    assert (stock.at_age.maturity, stock.warnings) == ((0.5, 1), ("Maturity reaches 1.00008, which was taken as 1.",))
