"""Tables by year: nothing is misread, and whatever is not used is reported."""

import pytest

from lrpexpert.common.errors import InputError
from lrpexpert.importing.draft import Blank
from tests.importing.helpers import SAM_PAGE, drafts, indices, told, values


@pytest.fixture
def read(folder):
    return lambda text, **flags: drafts(folder.write("t.csv", text), **flags)[0]


def test_a_recruit_index_or_an_ssb_is_not_a_survey(read):
    assert indices(read("year,biomass,rec_index1,catch\n2000,90,32,27\n")) == {"biomass": {2000: 90}}
    assert "indices" not in read("year,biomass,recruits\n2000,90,32\n").keys
    seasons = read("year,SSB_spring,SSB_fall\n2000,90,101\n")
    assert (seasons.keys["ssb"]["column"].choices, indices(seasons)) == (("ssb_spring", "ssb_fall"), {})


@pytest.mark.parametrize(
    "table",
    [
        "Yr,Era,SSB\n1998,VIRG,160\n1999,INIT,160\n2000,TIME,90\n2001,FORE,70\n",
        "Yr,forecast,SSB\n2000,FALSE,90\n2001,TRUE,70\n",
    ],
)
def test_forecast_rows_are_left_out(read, table):
    draft = read(table)
    assert values(draft, "ssb") == {2000: 90}
    assert "are not data" in told(draft) and "2001" in told(draft)


def test_a_second_column_of_years_is_not_passed_over(read):
    table = "year,catch,survey_year,survey\n2000,27,2005,41\n2001,26,2006,46\n"
    with pytest.raises(InputError, match="'survey_year' holds other years than 'year'"):
        read(table)
    assert "holds other years" in told(read(table, columns=(("year", "year"),)))


def test_the_usual_names_need_no_flags(read):
    draft = read("Year__Année,StockSize,FishingPressure,RecruitsMean,ct,Ffull\n2000,900,0.3,32,27,0.4\n")
    found = [values(draft, role)[2000] for role in ("ssb", "fishing_mortality", "recruits", "catch")]
    assert found == [900, 0.3, 32, 27]
    assert values(read("tsyear,sb\n2000,5\n"), "ssb") == {2000: 5}
    assert read("Yearclass,SSB,R\n2000,5,7\n").keys["recruits"]["by"] == "year_class"


def test_every_row_and_column_is_used_or_reported(read):
    draft = read("Cod in 3M\nyear,ssb,,note,tb,Blim\n#1999,7\n2000,9,4,ok,11,2\nSource: a survey\nTotal,9,,,,\n")
    reported = [
        "line 1, above",
        "comments on line 3",
        "text on line 5",
        "'Total'",
        "Column 3",
        "'note'",
        "'tb'",
    ]
    assert [text for text in reported if text not in told(draft)] == []
    assert draft.keys["adopted"]["b_lim"]["value"] == 2


def test_all_the_faults_are_reported_at_once(read):
    with pytest.raises(InputError) as caught:
        read("year,ssb,catch\n2000,x,1\n2001,2,-9\n2002*,3,y\n")
    lines = str(caught.value).splitlines()
    assert [line.split(": ")[1].split()[0] for line in lines] == ["'x'", "'-9'", "'2002*'", "'y'"]
    assert "--missing" in lines[0]


@pytest.mark.parametrize(
    "table",
    ["year,season,catch\n2000,1,5\n2000,2,6\n", "year,catch\n2000,5\n2001,6\n2000,7\n2001,8\n"],
)
def test_seasons_and_stacked_tables_are_told_to_combine(read, table):
    with pytest.raises(InputError, match="Combine") as caught:
        read(table)
    assert "Keep one" not in str(caught.value)


def test_a_table_with_one_column_of_values(read):
    draft = read("year,variable,value,unit\n2000,SSB,9,kt\n2001,SSB,8,kt\n2000,Catch,700,t\n2000,SSB_cv,0.1,\n")
    assert (values(draft, "ssb"), values(draft, "catch")) == ({2000: 9, 2001: 8}, {2000: 700})
    assert (draft.keys["ssb"]["unit"], draft.keys["catch"]["unit"]) == ("kt", "t")


def test_the_summary_of_sam(read):
    draft = read(SAM_PAGE)
    assert (values(draft, "ssb"), values(draft, "recruits")) == ({2000: 900, 2001: 1000}, {2000: 32, 2001: 38})
    assert (draft.keys["recruits"]["age"], draft.keys["recruits"]["by"]) == (1, "calendar_year")
    assert draft.keys["ssb"]["cv"] == pytest.approx(0.2020, abs=1e-4)  # 1000 exp(±1.96 × 0.2)
    assert isinstance(draft.keys["ssb"]["unit"], Blank)
    from_r = read('"","R(age 1)","SSB","Fbar(3-7)"\n"2000",32,900,0.26\n')
    assert (values(from_r, "fishing_mortality"), from_r.fbar_ages) == ({2000: 0.26}, (3, 7))


def test_the_catches_of_cmsy_in_their_folder(folder):
    folder.write("in/catch.csv", "Stock,yr,ct,bt\na,2000,5,NA\na,2001,6,1.5\nb,2000,7,NA\n")
    ids = folder.write("in/id.csv", "Stock,Name,Resilience,stb.low\na,Invented cod,Low,NA\n")
    cod, other = drafts(folder.path / "in", metadata=ids)
    assert (cod.name, values(cod, "catch"), indices(cod)) == ("Invented cod", {2000: 5, 2001: 6}, {"bt": {2001: 1.5}})
    assert values(other, "catch") == {2000: 7}
