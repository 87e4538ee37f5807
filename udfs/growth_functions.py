"""The SQL functions that follow two sexes through many periods."""

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from . import growth
from .arrays import Flags, Floats, Ints, over_ages
from .arrow import (
    Function,
    list_lengths,
    to_arrays_by_age,
    to_lists,
    to_numpy,
    to_optional_struct,
    unpad,
)
from .cohorts import People, Rates, age_bands, step
from .migration import with_constant_migrants
from .problems import Problem, cell_problems, horizon_problems, refuse_any, schedule_problems
from .schedules import Schedules
from .timeline import Timeline

PERIODS = """STRUCT(year INTEGER, period_years INTEGER, age_width INTEGER,
    population DOUBLE[], male_population DOUBLE[], person_years DOUBLE[],
    male_person_years DOUBLE[], maternity DOUBLE[], sex_ratio_at_birth DOUBLE,
    next_population DOUBLE[], next_male_population DOUBLE[], is_last_in_its_borders BOOLEAN)[]"""
MIGRANTS = "STRUCT(year INTEGER, female_migrants DOUBLE[], male_migrants DOUBLE[])[]"
DATES = """STRUCT(year INTEGER, scenario VARCHAR, has_men BOOLEAN, population DOUBLE, women DOUBLE,
    births DOUBLE, under_15 DOUBLE, aged_15_to_64 DOUBLE, aged_65_plus DOUBLE, age_width INTEGER,
    women_by_age DOUBLE[], men_by_age DOUBLE[])[]"""
LIMIT = """STRUCT(stationary_size DOUBLE, holding_migrants DOUBLE, holding_nrr DOUBLE,
    holding_tfr DOUBLE)"""
PROJECTED = (
    """STRUCT(year DOUBLE, population DOUBLE[], male_population DOUBLE[], births DOUBLE)[]"""
)


def _timeline(places: pa.Array, on_one_grid: bool) -> Timeline:
    """With `on_one_grid`, each place's periods take its widest groups and its lowest open age."""
    periods, counts = places.flatten(), list_lengths(places)[0]
    place = np.repeat(np.arange(len(places)), counts)
    year, period_years, width = (
        to_numpy(periods.field(name)).astype(np.int64)
        for name in ("year", "period_years", "age_width")
    )
    order = np.lexsort([year, place])
    column_of = order.argsort()
    new_width, open_age = width, (list_lengths(periods.field("population"))[0] - 1) * width
    if on_one_grid:
        firsts = np.cumsum(counts) - counts
        new_width = np.lcm.reduceat(width, firsts)[place]
        open_age = np.minimum.reduceat(open_age, firsts)[place]
    last = open_age // new_width
    shape = int(last.max()) + 1, len(periods)
    is_regular = (new_width == width).all() and (last == shape[0] - 1).all()

    def by_age(name: str) -> Floats:
        lists = periods.field(name)
        cells = to_numpy(lists.flatten())
        lengths = pc.list_value_length(lists).fill_null(0).to_numpy()
        if is_regular and (lengths == shape[0]).all():
            return np.ascontiguousarray(cells.reshape(shape[::-1]).T)[:, order]
        row = np.repeat(np.arange(len(lists)), lengths)
        age = (np.arange(len(cells)) - (np.cumsum(lengths) - lengths)[row]) * width[row]
        group = np.minimum(age // new_width[row], last[row])
        sums = np.bincount(group * shape[1] + column_of[row], cells, shape[0] * shape[1])
        return sums.astype(np.float64).reshape(shape)

    rates = Rates(
        by_age("person_years"),
        by_age("male_person_years"),
        by_age("maternity") * (width / new_width)[order],
        to_numpy(periods.field("sex_ratio_at_birth"))[order],
        new_width[order].astype(np.float64),
        last[order] + 1,
    )
    opening = People(by_age("population"), by_age("male_population"))
    closing = People(by_age("next_population"), by_age("next_male_population"))
    is_last = to_numpy(periods.field("is_last_in_its_borders").fill_null(False)).astype(bool)
    return Timeline(
        place, year[order], period_years[order], rates, opening, closing, is_last[order]
    )


def _lists(by_age: Floats, lengths: Ints, is_known: Flags) -> pa.Array:
    lengths = lengths * is_known
    return to_lists(pa.array(unpad(by_age, lengths)), lengths, ~is_known)


def _struct(fields: dict[str, object]) -> pa.Array:
    columns = [each if isinstance(each, pa.Array) else pa.array(each) for each in fields.values()]
    return pa.StructArray.from_arrays(columns, list(fields))


def _optional(values: Floats) -> pa.Array:
    return pa.array(values, mask=np.isnan(values))


def _net_migrants(places: pa.Array) -> pa.Array:
    timeline = _timeline(places, on_one_grid=False)
    (women, men), has_women, has_men = growth.net_migrants(timeline)
    fields = {
        "year": timeline.year.astype(np.int32),
        "female_migrants": _lists(women, timeline.rates.lengths, has_women),
        "male_migrants": _lists(men, timeline.rates.lengths, has_men),
    }
    return to_lists(_struct(fields), list_lengths(places)[0])


def _scenarios(places: pa.Array, base_year: pa.Array, keeps_ages: pa.Array) -> pa.Array:
    """Each place must have a period that starts in its base year."""
    timeline = _timeline(places, on_one_grid=True)
    base, _ = timeline.period_at(np.arange(len(places)), to_numpy(base_year).astype(np.int64))
    dates = list(growth.scenarios(timeline, base))
    place, date, scenario = np.nonzero(
        np.repeat(
            np.array([each.is_reached for each in dates]).T[..., None],
            len(growth.SCENARIOS),
            axis=2,
        )
    )
    has_men = dates[-1].has_men[place]
    women, men = np.array([each.people for each in dates])[date, scenario, :, :, place].transpose(
        1, 2, 0
    )
    everybody = women + men * has_men
    boys_per_girl = np.array([each.sex_ratio for each in dates])[date, place] * has_men
    width, lengths = timeline.rates.age_width[base][place], timeline.rates.lengths[base][place]
    is_kept = to_numpy(keeps_ages).astype(bool)[place]
    fields = {
        "year": np.array([each.year for each in dates], np.int32)[date, place],
        "scenario": pa.array(growth.SCENARIOS).take(scenario),
        "has_men": has_men,
        "population": over_ages(everybody),
        "women": over_ages(women),
        "births": _optional(
            np.array([each.girls for each in dates])[date, scenario, place] * (1 + boys_per_girl)
        ),
        **{name: _optional(band) for name, band in age_bands(everybody, width, lengths).items()},
        "age_width": width.astype(np.int32),
        "women_by_age": _lists(women, lengths, is_kept),
        "men_by_age": _lists(men, lengths, is_kept & has_men),
    }
    return to_lists(_struct(fields), np.bincount(place, minlength=len(places)))


def _of_step(by_step: pa.Array, number: int) -> pa.Array:
    """Each row's item for this step. The last goes on for ever."""
    lengths = list_lengths(by_step)[0]
    return by_step.flatten().take(np.cumsum(lengths) - lengths + np.minimum(number, lengths - 1))


def project_population(*arguments: pa.Array) -> pa.Array:
    women, men, lived, male_lived, maternity, sex_ratio, *migrants, age_width, horizon = arguments
    by_step = [lived, male_lived, maternity, *migrants]
    width, years = to_numpy(age_width), to_numpy(horizon)
    is_empty = (list_lengths(*by_step, sex_ratio) == 0).any(axis=0)
    refuse_any([*horizon_problems("years", years), Problem(is_empty, "a list of steps is empty")])
    by_age, (lengths, _) = to_arrays_by_age(women, men)
    people, steps = People(*by_age), np.floor(years / width.clip(0.1) + 1e-9).astype(np.int64)
    path = [(*people, np.full(len(width), np.nan))]
    for number in range(max(steps.max(), 1)):
        lists = [_of_step(each, number) for each in by_step]
        rates, arrivals = _checked_step(
            [women, men, *lists], to_numpy(_of_step(sex_ratio, number)), width
        )
        survivors, girls = step(people, rates)
        people = People(*(np.add(*pair) for pair in zip(survivors, arrivals, strict=True)))
        refuse_any(
            [
                Problem(
                    (np.minimum(*people) < -1e-6 * over_ages(np.abs(people.women)))
                    & (number < steps),
                    "more people leave than there are",
                )
            ]
        )
        path.append((*people, girls * (1 + rates.sex_ratio)))

    row, date = np.nonzero(np.arange(len(path)) <= steps[:, None])
    all_women, all_men, births = (
        np.array(each)[date, ..., row].T for each in zip(*path, strict=True)
    )
    is_known = np.ones(len(row), dtype=bool)
    fields = {
        "year": date * width[row],
        "population": _lists(all_women, lengths[row], is_known),
        "male_population": _lists(all_men, lengths[row], is_known),
        "births": _optional(births),
    }
    return to_lists(_struct(fields), steps + 1)


def constant_migration(*arguments: pa.Array) -> pa.Array:
    women, men, lived, male_lived, maternity, sex_ratio, *migrants, age_width = arguments
    lists = [women, men, lived, male_lived, maternity, *migrants]
    rates, arrivals = _checked_step(lists, to_numpy(sex_ratio), to_numpy(age_width))
    today = People(*to_arrays_by_age(women, men)[0])
    return to_optional_struct(with_constant_migrants(today, rates, arrivals))


def _checked_step(lists: list[pa.Array], sex_ratio: Floats, width: Floats) -> tuple[Rates, People]:
    if any(each.null_count for each in lists):
        raise ValueError("a step's list is NULL")
    (women, men, lived, male_lived, maternity, *migrants), lengths = to_arrays_by_age(*lists)
    refuse_any(
        [
            Problem((lengths != lengths[0]).any(axis=0), "the lists by age have unequal lengths"),
            *cell_problems("male_population", men),
            *cell_problems("migrants", np.abs(np.add(*migrants))),
            Problem(
                ~((sex_ratio >= 0) & (sex_ratio < 2)), "sex_ratio_at_birth must be boys per girl"
            ),
        ]
    )
    for table in (lived, male_lived):
        refuse_any(
            schedule_problems(
                Schedules(women, table, maternity, width, lengths[:3]), has_limit=False
            )
        )
    return Rates(lived, male_lived, maternity, sex_ratio, width, lengths[0]), People(*migrants)


NET_MIGRANTS = Function(_net_migrants, [PERIODS], MIGRANTS)
GROWTH_FUNCTIONS = (
    Function(constant_migration, [*["DOUBLE[]"] * 5, "DOUBLE", *["DOUBLE[]"] * 2, "DOUBLE"], LIMIT),
    Function(_scenarios, [PERIODS, "INTEGER", "BOOLEAN"], DATES),
    Function(
        project_population,
        [
            *["DOUBLE[]"] * 2,
            *["DOUBLE[][]"] * 3,
            "DOUBLE[]",
            *["DOUBLE[][]"] * 2,
            "DOUBLE",
            "DOUBLE",
        ],
        PROJECTED,
    ),
)
