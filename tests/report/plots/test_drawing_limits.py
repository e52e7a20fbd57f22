import pytest

from lrpexpert import LrpError, consult, load_stock
from lrpexpert.record import Figure, Layer, Panel, Section
from lrpexpert.report.formats import render_record
from tests.cli.stopping import command
from tests.support import write_stock


def figure(panels=1, layers=1, kind="line", points=2, categories=0):
    layer = Layer(kind=kind, x=[1] * points, y=[1] * points)
    panel = Panel(x_label="x", y_label="y", layers=[layer] * layers, categories=["a"] * categories)
    return Figure(id="large", caption="", panels=[panel] * panels)


@pytest.fixture
def record(tmp_path, monkeypatch):
    monkeypatch.setattr("lrpexpert.report.outline.record_document", lambda _: pytest.fail("drawing began"))
    return consult(load_stock(write_stock(tmp_path, "")))


def with_figures(record, figures):
    return record.model_copy(update={"studies": [Section(id="study", title="Study", figures=figures)]})


@pytest.mark.parametrize(
    ("size", "copies", "message"),
    [
        ({"layers": 301}, 1, "301 layers"),
        ({"kind": "bars", "points": 20_001}, 1, "20,001 bars"),
        ({"layers": 200, "points": 3000}, 1, "600,000 points"),
        ({"categories": 101}, 1, "101 categories"),
        ({"panels": 10}, 41, "the report has 410 panels"),
    ],
)
def test_too_much_is_refused_before_anything_is_drawn(record, size, copies, message):
    with pytest.raises(LrpError, match=message):
        render_record(with_figures(record, [figure(**size)] * copies), "a", ["html"])


def test_an_endless_flow_chart_is_refused(record):
    with pytest.raises(LrpError, match="the flow chart has"):
        render_record(record.model_copy(update={"chart": record.chart * 50}), "a", ["docx"])


def test_report_names_the_record_and_the_limit_and_still_gives_csv(record, tmp_path):
    path = tmp_path / "a.json"
    path.write_text(with_figures(record, [figure(panels=300)]).to_json(), encoding="utf-8")
    with pytest.raises(LrpError, match=r"a\.json: the figure 'large' has 300 panels, and the limit for drawing is 16"):
        command("report", path)
    assert command("report", path, "--format", "csv").exit_code == 0 and (tmp_path / "a.csv").is_file()
