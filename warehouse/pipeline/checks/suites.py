"""Every check: its bounds, its severity and its reason.

Each judges the column of its name in `queries/assemble/3_readings`. Errors mark what cannot
be true; warnings mark what seldom is. The bounds leave room for real famines, wars and baby busts.
"""

from dataclasses import dataclass
from typing import Literal

from ....udfs.life_table import MAX_RATE_BELOW_80
from ....udfs.problems import MIN_FIRST_SURVIVAL

FILES_AGREE_WITHIN = 0.001


@dataclass(frozen=True)
class Check:
    name: str
    severity: Literal["error", "warning"]
    low: float | None
    high: float | None
    finding: str
    """A template over `bound`, `last_age` and the columns of `judge/details`."""
    reason: str


# fmt: off
STRUCTURE = (
    Check("missing_ages", "error", None, 0,
          "{input} lacks ages {age}-{last_age}",
          "Ages must run from 0 without a hole, and fertility must cover 15-49."),
    Check("overlapping_ages", "error", None, 0,
          "{input} has an age group from {age} that overlaps the next",
          "Each age must stand in one group."),
    Check("open_age_group", "error", None, 0,
          "{input} ends with the group from age {age}, and has no open group above closed ones",
          "The last group must be open, like 85+, or the oldest women are left out."),
    Check("uneven_ages", "error", None, 0,
          "{input} has a group from age {age} that does not fit the grid of its widest group",
          "A Leslie matrix needs groups that add up to equal widths."),
    Check("duplicate_key", "error", None, 0,
          "{input} has duplicate rows for age {age}",
          "Each location, year and age must stand once."),
    Check("missing_value", "error", None, 0,
          "{input} has a missing value at age {age} ({value:g} in all)",
          "A missing cell is never taken for zero."),
    Check("not_finite", "error", None, 0,
          "{input} is NaN or infinite at age {age}",
          "Every cell must be a finite number."),
    Check("negative_value", "error", 0, None,
          "{input} is negative at age {age}: {value:g}, below {bound:g}",
          "Counts and rates cannot be negative."),
    Check("all_zero", "error", None, 0,
          "{input} is zero throughout",
          "An empty table has no momentum."),
)

DEMOGRAPHY = (
    Check("person_years_rise", "error", None, 1e-4,
          "nLx rises at age {age}, by {value:.3g} of the radix a year (at most {bound:g})",
          "Survivors can only fall with age."),
    Check("person_years_fit", "error", MIN_FIRST_SURVIVAL, 1.0001,
          "nLx at age {age} is {value:.4g} times the radix times its interval (bound {bound:g})",
          "Nobody lives more years in an interval than it has; check the radix."),
    Check("life_expectancy", "error", 5, 110,
          "life expectancy is {value:.1f} years (bound {bound:g})",
          "No population has had one outside these bounds."),
    Check("death_rate_unit", "error", None, MAX_RATE_BELOW_80,
          "the death rate at age {age} is {value:g} (at most {bound:g})",
          "Death rates must be per person, not per 1,000."),
    Check("fertility_unit", "error", None, 0.8,
          "the fertility rate at age {age} is {value:g} births a woman (at most {bound:g})",
          "No population bears children that fast; check for rates per 1,000."),
    Check("fertility_ages", "error", None, 0,
          "fertility is {value:g} at age {age}",
          "Fertility must lie within ages 10-59."),
    Check("percent_total", "error", 99, 101,
          "fertility percentages sum to {value:.2f} (bound {bound:g})",
          "They must sum to 100."),
    Check("total_fertility", "error", 0.05, 13,
          "the TFR is {value:.3g} (bound {bound:g})",
          "No population has had one outside these bounds; check the unit of the rates."),
    Check("childbearing_age", "error", 18, 42,
          "the mean age at childbearing is {value:.1f} (bound {bound:g})",
          "No population has had one outside these bounds; check the ages of the rates."),
    Check("sex_ratio_at_birth", "error", 0.8, 1.4,
          "the sex ratio at birth is {value:g} boys a girl (bound {bound:g})",
          "No population has had one outside these bounds."),
    Check("population_unit", "error", None, 2e9,
          "the country has {value:,.0f} women (at most {bound:,.0f})",
          "No country has that many; the UN's files count in thousands."),
    Check("valid_schedule", "error", None, 0,
          "the schedule cannot be projected: {input}",
          "The SQL functions must accept every stored schedule."),
    Check("open_group_years", "warning", None, 125,
          "women in the open group from {age} live to about {value:.0f} (at most {bound:g})",
          "Its nLx is too high or its death rate too low."),
    Check("population_spike", "warning", None, 3,
          "women aged {age} differ {value:.1f}-fold from both neighbours (bound {bound:g})",
          "Look for a slipped decimal point."),
    Check("population_jump", "warning", None, 3,
          "the number of women differs {value:.1f}-fold from nearby periods (bound {bound:g})",
          "Look for a change of unit."),
    Check("death_rate_spike", "warning", None, 3,
          "mortality at age {age} differs {value:.1f}-fold from both neighbours (bound {bound:g})",
          "Look for a slipped decimal point."),
    Check("death_rate_jump", "warning", None, 4,
          "mortality at age {age} differs {value:.1f}-fold from nearby periods (bound {bound:g})",
          "Unless this is a war, famine or epidemic, look for a slipped decimal point."),
    Check("fertility_spike", "warning", None, 3,
          "fertility at age {age} differs {value:.1f}-fold from both neighbours (bound {bound:g})",
          "Look for a slipped decimal point."),
    Check("male_inputs", "warning", None, 0,
          "{input} has a faulty cell or age group, so male momentum is left out",
          "Male data must pass the structure and nLx checks; female results do not need it."),
)

AGREEMENT = (
    Check("published_nrr", "warning", None, 0.02,
          "the computed NRR is {value:.1%} off the published one (at most {bound:.0%})",
          "The inputs may come from different revisions or variants."),
    Check("published_tfr", "warning", None, 0.02,
          "the computed TFR is {value:.1%} off the published one (at most {bound:.0%})",
          "The inputs may come from different revisions or variants."),
    Check("published_life_expectancy", "warning", None, 1,
          "the computed e0 is {value:.2f} years off the published one (at most {bound:g})",
          "The life table may be of the other sex, or of another revision."),
    Check("sexes_total", "warning", None, 0.001,
          "men plus women aged {age} are {value:.1%} off the total (at most {bound:.1%})",
          "One of the three columns is wrong."),
    Check("factorisation", "warning", None, 0.05,
          "S1 and S2 differ by {value:.1%} (at most {bound:.0%})",
          "Stable times nonstable momentum is a poor guide to the total here."),
    Check("files_disagree", "warning", None, FILES_AGREE_WITHIN,
          "{input} differs by up to {value:.1%} from {rival_file}, of the same load",
          "The later file counts; load the right one again by itself."),
    Check("table_passed_over", "warning", None, 0,
          "{input} is faulty, so a coarser or earlier table is used",
          "Load it alone, under another --dataset, to see its faults."),
)
# fmt: on

SUITES = {"structure": STRUCTURE, "demography": DEMOGRAPHY, "agreement": AGREEMENT}
CHECKS = tuple(check for suite in SUITES.values() for check in suite)
