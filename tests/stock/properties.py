"""What the property tests share: seeded settings, a scratch folder, and ways to damage a file."""

import tempfile
from contextlib import contextmanager
from pathlib import Path

from hypothesis import HealthCheck, settings
from hypothesis import strategies as st
from hypothesis.configuration import set_hypothesis_home_dir

# Hypothesis keeps a cache even without a database, and it does not belong in the checkout.
set_hypothesis_home_dir(Path(tempfile.gettempdir()) / "lrpexpert-hypothesis")


def seeded(examples):
    return settings(
        max_examples=examples, derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
    )


@contextmanager
def scratch():
    with tempfile.TemporaryDirectory() as name:
        yield Path(name)


# Quarters are exact in binary, and never have the three decimals that could pass for thousands.
amounts = st.integers(1, 40_000_000).map(lambda quarters: quarters / 4)
series = st.dictionaries(st.integers(1950, 2030), amounts, min_size=2, max_size=8)

# None of these can turn one number into another, which no reader could notice.
_JUNK = [b"\0", b"\xff", b'"', b"?", b"x", b"(", b")", b"<", b"&", b"=", b"{", b"*", b"@@"]


@st.composite
def damaged(draw, content):
    """The file with junk put in, a line lost or repeated, or its last lines cut off."""
    lines = content.splitlines(keepends=True)
    line = draw(st.integers(0, len(lines) - 1))
    kind = draw(st.sampled_from(["junk", "junk", "lose", "repeat", "cut"]))
    if kind == "junk":
        at = draw(st.integers(0, len(lines[line]) - 1))
        lines[line] = lines[line][:at] + draw(st.sampled_from(_JUNK)) + lines[line][at:]
    elif kind == "lose":
        del lines[line]
    elif kind == "repeat":
        lines.insert(line, lines[line])
    else:
        del lines[line:]
    return b"".join(lines)
