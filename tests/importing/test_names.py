import pytest

from lrpexpert.importing.names import recruit_age_in, role_of, unit_of

ROLES = {
    "ssb": [
        *["sb", "StockSize", "SpawnBio", "SSB_spring", "Fall SSB", "Spawing biomass (tonnes) Mean"],
        *["SSB_t__BSR_t", "SSB / BSR", "Biomasse du stock reproducteur", "ssb_t_p50", "SSB 50%"],
    ],
    "recruits": ["RecruitsMean", "R(age 1)", "R.age.1.", "Recruit_0", "Recruitment / Recrutement"],
    "fishing_mortality": ["Mean F ages 4-6 Mean", "Fbar(3-7)", "FishingPressure", "Mortalité par pêche", "fmort"],
    "catch": ["ct", "Catch__Prises", "Realized catch", "obscatch", "Catch biomass"],
    "full_f": ["Ffull"],
    "index": [
        "bt",
        "Spring survey",
        "Survey catch per tow",
        "swept_area_index",
        "Abundance survey (kg/tow)",
        "IBTS_Q1_index",
        "NO_survey",
        "survey_ind",
        "Spring biomass all areas",
    ],
    None: [
        *["rec_index1", "RecIndex", "Age 1 survey", "0-group index", "Spring catch", "F_spring", "Survey year"],
        *["F/F35", "F0.1", "F40", "F35%", "SSB/R", "SSB/SSBmsy", "Catch/Effort", "Low.1", "SSB (t) High"],
        *["survey_area", "Survey area (km2)", "Proportion_spring", "spring_share", "Fall %", "Survey depth", "FAge"],
        *["index (n/hour)", "Survey no per tow", "survey_thousands", "Abundance index", "log_index", "cpuecv"],
        *["index.025", "index_p95", "Survey q0.05", "SSBlow", "SECPUE", "cvindex", "sdcpue2", "indexse", "F:_12"],
    ],
}


@pytest.mark.parametrize("role", ROLES)
def test_what_a_name_says(role):
    assert {name: role_of(name) for name in ROLES[role]} == dict.fromkeys(ROLES[role], role)


def test_units_and_ages_in_names():
    names = ["SSB_kt__BSR_kt", "Recruits Age 0 (Thousands) Mean", "BSR (milliers de tonnes)", "SSB x1000 t Mean"]
    assert list(map(unit_of, names)) == ["kt", "thousands", "kt", None]
    assert list(map(recruit_age_in, ["R(age 2)", "Recruit_0", "Age 3+", "Ages 1-2", "R_1"])) == [2, 0, None, None, None]
