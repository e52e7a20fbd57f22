"""A small made-up record, so that the reports can be tested without the analyses."""

from lrpexpert.record import Record

# What each format would obey if it were not escaped.
MARKUP = (
    r'=1+1 <script>alert("x")</script> &amp; **bold** _it_ `r stop()` [a](http://example.org) '
    r"$\frac{$ \[x\] ~a~ ^b^ a|b {#id} @cite --- F_lim Bmsy {{ 7*7 }} Año"
)
NAFODOWN = ["year", "Btrend", "Ftrend", "Blwr", "Bupr", "Flwr", "Fupr"]
SOURCE = {"reference": "nafo2004", "section": "6.7", "basis": "stated", "citation": "NAFO 2004, 6.7; stated"}


def _step(step, kind, name, text, **more):
    return {"step": step, "kind": kind, "id": name, "text": text, **more}


def _row(rule, outcome, limit, *questions):
    conditions = [{"question": name, "label": f"{name}?", "value": True} for name in questions]
    return {
        "rule": rule,
        "branch": 3,
        "branch_title": "Proxies",
        "conditions": conditions,
        "outcome": outcome,
        "limit": limit,
    }


def _section(words):
    layers = [
        {"kind": "points", "x": [2001, 2002, 2003], "y": [82304.5, 50000.0, 20000.0], "label": words},
        {"kind": "hline", "y": [12345.678], "label": "B_lim"},
    ]
    columns = [{"name": "index", "label": "Index"}, {"name": "peak", "label": "Peak", "unit": "t"}]
    return {
        "id": "index_peak",
        "title": "Survey index",
        "paragraphs": ["The peak gives B_lim."],
        "tables": [
            {"id": "peaks", "caption": "The peak.", "columns": columns, "rows": [[words, 82304.52], ["Fall", None]]},
            {
                "id": "nafodown",
                "caption": "For export alone.",
                "columns": [{"name": name, "label": name} for name in NAFODOWN],
                "rows": [[2003, 1.62, None, 1.1, 2.2, None, None]],
                "export_only": True,
            },
        ],
        "figures": [
            {
                "id": "index",
                "caption": "The index.",
                "panels": [{"x_label": "Year", "y_label": words, "layers": layers}],
            }
        ],
    }


def sample(words="Spring", **changes):
    """`words` goes wherever a user's text can."""
    check = {"fact": "n", "value": 0, "test": "at_least", "threshold": 1, "passed": False, "text": "Ages: 0, needs 1"}
    content = {
        "stock": {"name": words, "source": words},
        "limits": {
            "f_lim": {"status": "undetermined", "step": 3, "advice": ["Vectors at age."]},
            "b_lim": {
                "status": "provisional",
                "method": "index_decline",
                "method_title": "15% of the highest index value",
                "branch": 3,
                "rule": "from_peak",
                "value": 12345.678,
                "unit": "t",
                "measure": "survey index",
                "interval": {"level": 0.8, "lower": 9876.5, "upper": 15432.1, "method": "bootstrap"},
                "adopted": {"value": 12125.0, "unit": "t", "reason": words},
                "step": 5,
                "lines_to_add": "answers:\n  peak_state: bmsy\n",
            },
        },
        "trace": [
            _step(1, "answer", "has_at_age", "At-age data?", value=False, origin="evidence", checks=[check]),
            _step(2, "rule", "from_spr", "F35% is passed over.", limit="f_lim", outcome="passed_over", rests_on=[1]),
            _step(3, "rule", "no_f_lim", "No method applies.", limit="f_lim", outcome="fired"),
            _step(4, "answer", "index_valid", "Is the index valid?", value=True, origin="analyst", reason=words),
            _step(
                5,
                "rule",
                "from_peak",
                "The peak is used.",
                limit="b_lim",
                outcome="fired",
                rests_on=[4],
                sources=[SOURCE],
            ),
            _step(6, "caution", "lone_peak", "The peak is one year."),
        ],
        "cautions": [{"id": "lone_peak", "text": "The peak is one year.", "step": 6, "sources": [SOURCE]}],
        "notes": [words],
        "analyses": [_section(words)],
        "chart": [
            _row("from_spr", "F_lim = F35%", "f_lim", "has_at_age", "index_valid"),
            _row("no_f_lim", "F_lim is undetermined", "f_lim"),
            _row("from_peak", "B_lim = 15% of the peak", "b_lim", "index_valid"),
            _row("from_area", words, "b_lim", "index_valid"),
        ],
        "chart_note": "The chart is a reconstruction.",
        "references": {"nafo2004": "NAFO 2004. Report of the Study Group."},
        "provenance": {
            "version": "1.0.0",
            "created": "2025-06-01T12:00:00Z",
            "seed": 1,
            "settings": {"spr_percent": 40.0},
            "changed_settings": {"spr_percent": 35.0},
            "rules_sha256": "a" * 64,
            "shipped_rules_sha256": "a" * 64,
            "overlays": [{"path": "C:/private_folder/council.yaml", "sha256": "b" * 64}],
            "folder": "C:/private_folder",
            "inputs": [{"path": "../private_folder/survey.csv", "sha256": "c" * 64}],
        },
        "data": {"indices": [{"name": words, "years": [2001, 2002, 2003], "values": [1, 2, 3], "unit": "t"}]},
    }
    return Record.model_validate(content | changes)
