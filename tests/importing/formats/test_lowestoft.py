"""Lowestoft sets whose index is in another order, and SAM's surveys."""

import pytest

from lrpexpert.common.errors import InputError
from tests.importing.helpers import drafts, indices, told, values

FILES = {
    "caton": ("Landings(tonnes) (13/Mar/2018)", 5, "500 #2017\n520\n480"),
    "canum": ("Catch numbers", 2, "90 200"),
    "weca": ("Catch weights (kg)", 2, "1 3"),
    "west": ("Stock weights (kg)", 2, "1 2"),
    "natmor": ("Natural mortality", 3, "0.2"),
    "matprop": ("Proportion mature", 2, "0.4 1"),
    "fprop": ("F before spawning", 3, "0"),
    "mprop": ("M before spawning", 3, "0"),
}
USUAL = list(FILES)
SWAPPED = [*USUAL[:4], "matprop", "natmor", *USUAL[6:]]


def write_set(folder, order, names=True, titles=True, codes=True):
    for code, (name, (title, layout, rows)) in enumerate(FILES.items(), 1):
        header = f"{title if titles else 'Cod'}\n1 {code if codes else 2}\n2017 2019\n1 2\n{layout}"
        folder.write(f"set/{name if names else code}.txt", f"{header}\n{rows}\n")
    listed = [f"{name if names else USUAL.index(name) + 1}.txt" for name in order]
    return folder.write("set/index.txt", "\n".join(["Invented", "1", *listed])).parent


@pytest.mark.parametrize("order", [SWAPPED, USUAL[::-1], [name for name in USUAL if name != "natmor"]])
@pytest.mark.parametrize(("names", "titles"), [(True, False), (False, True)])
def test_files_are_known_by_name_or_title_in_any_order(folder, order, names, titles):
    (draft,) = drafts(write_set(folder, order, names, titles, codes=False))
    assert (draft.tables["natural_mortality"][1], draft.tables["maturity"][1]) == ([2017, 0.2, 0.2], [2017, 0.4, 1])
    assert values(draft, "catch") == {2017: 500, 2018: 520, 2019: 480}


def test_place_alone_is_not_trusted_against_the_codes_or_in_a_short_index(folder):
    with pytest.raises(InputError, match="natural_mortality by its place in the index, but maturity by its code"):
        drafts(write_set(folder, SWAPPED, names=False, titles=False))
    with pytest.raises(InputError, match="not in the usual order"):
        drafts(write_set(folder, USUAL[1:], names=False, titles=False, codes=False))


def test_gaps_biomass_indices_and_a_bad_fleet(folder):
    fleets = {
        "Spring": "1 2\n1 40 20\n1 NA NA\n2 30 10",
        "Broken": "1 2\n1 40 x\n1 1 1",
        "Eggs": "-1 -1\n1 8000\n1 -1\n1 7000",
        "Young": "1 1\n1 5\n1 6\n1 7",
    }
    blocks = "".join(f"{name}\n2017 2019\n1 1 0.2 0.3\n{rows}\n" for name, rows in fleets.items())
    folder.write("set/survey.dat", f"Surveys\n104\n{blocks}")
    (draft,) = drafts(write_set(folder, USUAL))
    assert indices(draft) == {"Spring": {2017: 80, 2019: 25}, "Eggs": {2017: 8000, 2019: 7000}}
    assert "survey.dat, line 14" in told(draft) and "'Young' counts age 1 alone" in told(draft)
    assert draft.keys["catch"]["unit"] == "t"


def test_a_bad_table_at_age_does_not_refuse_the_rest(folder):
    source = write_set(folder, USUAL)
    folder.write("set/matprop.txt", "Proportion mature\n1 6\n2017 2019\n1 2\n1\n0 x\n0 1\n0 y\n")
    (draft,) = drafts(source)
    assert values(draft, "catch")[2017] == 500
    assert "matprop.txt, line 6" in told(draft) and "matprop.txt, line 8" in told(draft)
