"""The printed parameters, and our own fits. Keep every digit: demand is very sensitive."""

from crimemodels.core.parameters import Preset

FITTED = (
    *("consumption_curvature", "drug_taste", "taste_trend", "drug_curvature", "habit_strength"),
    *("taste_sd", "habit_depreciation", "susceptible_share"),
    *(f"unemployment_{term}" for term in ("constant", "habit", "age", "age_squared")),
    *("unemployment_high_school", "unemployment_college"),
    *("use_arrest_probability", "sale_arrest_probability"),
)
# Our limits on the default fit. They are assumptions, and the fit presses on the first three.
LIMITS = {
    "susceptible_share": (0.175, 1.0),  # Table 2.1: this share of men have tried cocaine
    "unemployment_high_school": (-1.36, -0.34),  # from twice the printed value to half of it
    "unemployment_college": (-2.82, -0.705),
    # Beyond these two, fits are a little closer but legalisation collapses the economy.
    "unemployment_habit": (0.03, 0.3),
    "habit_depreciation": (0.25, 0.95),
}
# Where a search looks for tastes of the thesis's size. Their valid ranges are wider, to admit
# `reckless`. A checkpoint records these bounds, so they must not change.
TASTE_BOUNDS = {
    "drug_taste": (-200.0, 200.0),
    "taste_trend": (-10.0, 10.0),
    "drug_curvature": (-50.0, 0.0),
    "taste_sd": (0.05, 200.0),
}
# Those of the `reckless` preset's own values on which the moments bear. Shame, the thrill, the
# limit on theft and the decline of recklessness rest on evidence about deterrence and age.
FITTED_IF_RECKLESS = (
    *("drug_taste", "taste_trend", "drug_curvature", "habit_strength", "taste_sd"),
    *("habit_depreciation", "susceptible_share", "unemployment_habit", "sale_arrest_probability"),
    *("reckless_share", "discretionary_share"),
)
# Where users steal to pay for drugs, crime depends more on fine levels of use than of habit.
HEAVY_USE = {"habit_points": 30, "use_points": 60}


def _fit(description: str, values: tuple[float, ...], **others: float) -> Preset:
    return Preset(description, dict(zip(FITTED, values, strict=True)) | others)


# fmt: off
PRESETS = {
    "susceptible": _fit(
        "our re-estimate, with our extension: only some men could ever want drugs",
        (-0.00132156, 7.60458, -0.187156, -1.94583, 1.06977, 3.99305, 0.326666, 0.1752,
         4.04256, 0.239718, -0.322151, 0.00376308, -1.35475, -2.81986, 0.00419059, 0.0123423),
        wage_scale=0.0938695),
    "reestimated": _fit(
        "our re-estimate A, of the model in the thesis's main text",
        (-0.154, 10.038, 0.0, -0.7833, 2.242, 1.023, 0.7484, 1.0,
         1.615, 1.351, -0.21754, 0.002551, -0.68, -1.41, 0.0166, 0.0232),
        wage_scale=0.09414, **HEAVY_USE),
    "age_trend": _fit(
        "our re-estimate B, in which the taste for drugs falls with age",
        (-4.99, 19.365, -0.2683, -0.5, 0.639, 1.737, 0.3008, 1.0,
         1.7, 6.519, -0.23748, 0.002817, -0.68, -1.41, 0.0229, 0.0383),
        wage_scale=0.09386, **HEAVY_USE),
    "printed": Preset(
        "the thesis's values, under which we find that nearly every man uses drugs",
        {"habit_strength": 35.73, "habit_points": 30, "use_points": 24}),
    "reckless": Preset(
        "ours, not a replication: adds shame, few opportunities, reckless years and necessities",
        {"shame": 52.12, "theft_limit": 3.5, "discretionary_share": 0.23,
         "reckless_share": 0.052, "reckless_decline": 0.058, "thrill": 7.0,
         "susceptible_share": 0.1, "drug_taste": 195.0, "taste_trend": -16.0,
         "drug_curvature": -150.0, "habit_strength": 17.0, "taste_sd": 280.0,
         "habit_depreciation": 0.1, "unemployment_habit": 0.35, "sale_arrest_probability": 0.048,
         "wage_scale": 0.093, "habit_points": 26, "use_points": 22}),
}
# fmt: on
WITH_RECKLESS_YEARS = tuple(name for name, it in PRESETS.items() if "reckless_share" in it.values)
