"""Tables of healthy satellite-hours, and rates by group. The tables are made up."""

import pytest
from workbooks import ABOVE, Struck, xlsx

from gnss_dossier._support.errors import InputError
from gnss_dossier.params.loading import load_set
from gnss_dossier.rates.groups import group_faults

LOG = "onset,satellite,Block\n2011-03-01,G01,IIA\n2012-03-01,G02,iia\n2012-04-01,G03,\n"


@pytest.fixture
def load(tmp_path):
    def loaded(table, *changes):
        (tmp_path / "hours.csv").write_bytes(table.encode() if isinstance(table, str) else table)
        (tmp_path / "log.csv").write_text(LOG)
        (tmp_path / "own.yml").write_text(
            "constellation: gps\nperiod: {start: 2011-01-01, end: 2012-12-31}\n"
            "exposure: hours.csv\nfaults: log.csv\n"
        )
        return load_set(str(tmp_path / "own.yml"), changes).study.history

    return loaded


@pytest.mark.parametrize(
    "table",
    [
        "start,end,satellite_hours\n2011-01-01,2011-12-31,87600\n2012-01-01,2012-12-31,175680\n",
        "From;To;Hours\n01.01.2011;31.12.2011;87.600,0\n01.01.2012;31.12.2012;175 680\n",
        "start,end,hours\n2011-01-01 00:00,2012-01-01 00:00,87600\n2012-01-01,2012-12-31,175680\n",
        "year,satellites\n2012,20\n2011,10\n2010,5\n",
        "year,block,satellites\n2011,A,10\n2012,A,5\n2012,B,15\n",
        "year,constellation,satellites\n2011,GPS,10\n2012,GPS,20\n2012,Galileo,4\n",
        "month,satellites\n"
        + "".join(f"{2011 + m // 12}-{m % 12 + 1},{10 + m // 12 * 10}\n" for m in range(24)),
    ],
)
def test_forms_of_the_same_exposure(load, table):
    exposure = load(table).exposure
    assert exposure.until([8760, 8761, 1e6]) == pytest.approx([87600, 87620, 263280])


def test_a_gap_is_no_exposure_and_is_reported(load):
    history = load("date,satellite,hours\n2011-03-01,1,24\n2011-03-01,G02,12\n2012-03-01,G01,24\n")
    assert (history.exposure_hours, history.exposure.watched_hours) == (60, 48)
    assert history.counts.total == 3
    assert "No satellite was monitored for 17,496 h" in history.cautions[0]
    assert "Faults at a time without exposure: 1." in history.cautions[1]
    assert history.exposure.wide_hours == 1  # Two satellites were never watched together all day.


@pytest.mark.parametrize(
    ("table", "message"),
    [
        ("year,remark\n2011,x\n", "no column 'satellite_hours'"),
        ("start,hours\n2011-01-01,5\n", "needs a column 'end'"),
        ("year,hours\n2011,\n", "row 2: 'hours' is blank"),
        ("year,hours\n2011,5\n2011,5\n", "row 3: it overlaps row 2"),
        ("year,hours,remark\n2011,5,old\n2011,5,revised\n", "overlaps"),
        ("year,block,hours\n2011,A,5\n2011,Total,5\n", "looks like a total"),
        ("year,hours\n2009,5\n", "no exposure"),
        ("year,hours\n11,5\n", "not a year"),
        ("year,satellite,hours\n2011,G01,9000\n", "more than one satellite can have"),
        ("start,end,hours\n2010-07-01,2011-06-30,5\n", "cannot be cut"),
        ("start,end,hours\n2011-07-01,2011-06-01,5\n", "ends before it starts"),
        ('year,hours\n2011,"87,600"\n', "exposure.decimal"),
    ],
)
def test_bad_tables(load, table, message):
    with pytest.raises(InputError, match=message):
        load(table)


BLOCKS = "start,end,block,hours\n2011-01-01,2012-12-31,A,100000\n2011-01-01,2012-12-31,B,163280\n"


@pytest.mark.parametrize(
    ("table", "caution"),
    [
        (f"{BLOCKS}2011-01-01,2012-12-31,Summe,263280", "sum of others, not counted: 1"),
        (f"{BLOCKS}2011-01-01,2012-12-31,,263280", "sum of others, not counted: 1"),
        (f"{BLOCKS}Total,,,263280", "sum of others, not counted: 1"),
        ("year,hours\n2011,100000\n2012,163280\nAll years,263280", "sum of others"),
        ("year,state,hours\n2011,OK,100000\n2011,outage,900\n2012,OK,163280", "not healthy"),
        ("year,In service,hours\n2011,Y,100000\n2011,N,900\n2012,Y,163280", "not healthy"),
        ("year,gnss,hours\n2011,GPS IIR,100000\n2011,GAL,900\n2012,G,163280", "another const"),
        ("year,satellites,hours\n2011,11,100000\n2012,19,163280", ""),
        ("year,healthy hours,outage hours\n2011,100000,50\n2012,163280,70", ""),
        ("Start (dd/mm/yyyy),End,Hours¹\n01/01/2011,31/12/2012,263280*\n¹ Made up.", "a note"),
    ],
)
def test_what_is_no_exposure_is_set_aside_on_show(load, table, caution):
    history = load(table)
    assert history.exposure_hours == pytest.approx(263_280)
    assert caution in " ".join(history.cautions)


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (f"{BLOCKS}2011-01-01,2012-12-31,Flotta,263280", "row 4: .* looks like a total"),
        (f"{BLOCKS}2011-01-01,2012-12-31,AB,263280\n2011-01-01,2012-12-31,C,7", "row 4: .* total"),
        (f"{BLOCKS}2011-01-01,2012-12-31,,270000", "If it is a total"),
        (f"{BLOCKS}2011-01-01,2012-12-31,C,500000", "43.5 satellites at once"),
        ("year,satellites\n2011,300", "at most 40"),
        ("#,year,hours\n1,2011,5000\n2,2011,6000", "overlaps"),
        ("year,hours,printed\n2011,5000,2013-01-01\n2011,6000,2014-01-01", "overlaps"),
        ("year,prn,site,hours\n2011,1,a,5000\n2011,G01,b,6000", "G01 more hours than there were"),
        ("year,prn,site,hours\n2011,1,a,3000\n2011,G01,b,3000", "Delete the copy"),
        ("year,svn,hours\n2011,63,9000", "more than one satellite can have"),
        ("year,prn,health,hours\n2011,1,0,5000\n2011,2,63,900", "seems to give the health"),
        ("year,hours,unhealthy hours\n2011,100000,900", "includes it, subtract"),
        ("year,satellites,healthy satellites\n2011,32,29", "the healthy part of 'satellites'"),
        ("year,satellites,coverage\n2011,30,80%", "part of the row's time.*percent"),
        ("year,svn,prn,hours\n2011,63,1,8000\n2011,63,4,7000", "SVN 63 more hours"),
        ("year,block,hours\n2011,IIF,8000\n2011,iif,7000", "overlaps"),
        ("year,block,hours\n2011,IIF,8000\n2011,Galileo,7000", "of another constellation"),
        ("year,system,hours\n2011,GPS,100000\n2011,SBAS,9000", "'SBAS' is not the name"),
        ("year,satellites,hours\n2011,30,8760", "only the length of the row's time"),
        ("year,satellites,hours\n2011,3,100000", "gives 11.4 satellites"),
        ("2012,70000\nyear,hours\n2011,100000", "above the header"),
        (xlsx(a=[["year", "block", "hours"], [2011, "A", 9000], [2011, "B", ABOVE]]), "merged"),
        (xlsx(a=[["year", "hours"], [2011, Struck(9000)]]), "struck through"),
        (xlsx(a=[["year", "hours"], [2011, 9]], b=[["year", "hours"], [2011, 9]]), "could each"),
    ],
    ids=lambda value: value[-30:] if isinstance(value, str) else "xlsx",
)
def test_hours_that_nobody_watched_are_refused(load, table, message):
    with pytest.raises(InputError, match=message):
        load(table)


def test_a_group_may_be_a_sum_by_chance(load):
    rows = "year,block,satellites\n2011,A,4\n2011,B,6\n2011,C,10\n"
    assert load(f"{rows}2012,A,3\n2012,B,6\n2012,C,11").satellites == pytest.approx(20)
    with pytest.raises(InputError, match=r'exposure\.columns=\{"block": group\}'):
        load(rows)
    assert load(rows, 'exposure.columns={"block": group}').satellites == pytest.approx(20)


def test_a_prn_may_pass_to_another_vehicle_within_a_row(load):
    assert load(
        "year,prn,svn,hours\n2011,1,49,3000\n2011,1,63,4000"
    ).exposure_hours == pytest.approx(7000)


def test_an_implausible_fleet_given_as_a_number_gets_a_caution():
    assert "300.0 satellites" in load_set("gps", ["satellites=300"]).study.history.cautions[0]


def test_groups_take_their_exposure_from_the_table_or_the_set(load):
    history = load("year,block,hours\n2011,IIA,100\n2012,IIA,200\n2012,IIF,50\n")

    def groups(*arguments):
        return [(g.name, g.faults, g.exposure_hours) for g in group_faults(history, *arguments)]

    assert groups("block", {}) == [
        ("IIA", 2, pytest.approx(300)),
        ("(blank)", 1, None),
        ("IIF", 0, 50),
    ]
    assert groups("satellite", {"G01": 1})[0] == ("G01", 1, 17544)
    with pytest.raises(InputError, match="Did you mean 'Block'"):
        load("year,satellites\n2011,9\n", "araim_probabilities.group_by=blok")


def test_an_end_as_a_day_number_could_be_midnight_so_its_reading_is_stated(load):
    history = load("start,end,hours\n40544,41274,100000\n")
    assert history.exposure.watched_hours == 731 * 24
    assert any("taken as a last day" in caution for caution in history.cautions)


def test_a_remark_on_lost_health_gets_a_caution(load):
    history = load("year,prn,hours,remark\n2011,1,8760,unhealthy all year\n2011,2,8760,new clock")
    assert "may mark as no exposure: row 2." in " ".join(history.cautions)
