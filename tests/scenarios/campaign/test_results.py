"""Statistics, the folder, and results that do not depend on who ran them."""

import json
import math
import os
import shutil
from collections import Counter

import pytest

from interlock import InputError
from scenarios.campaign import export_run, run_campaign
from scenarios.campaign.plan import make_plan
from scenarios.campaign.results.folder import Folder
from scenarios.campaign.results.plan_file import read_plan
from scenarios.campaign.results.row import Row
from scenarios.campaign.results.statistics import distribution, interval
from scenarios.campaign.results.tally import Tally
from scenarios.faults.catalogue import CATALOGUE
from scenarios.reliability import assess_reliability
from tests.helpers import SAMPLES

OPTIONS = {"architectures": ["2oo2", "2oo3"], "runs": 100, "seed": 3}


def binomial_tail(counts, of, chance):
    return sum(math.comb(of, k) * chance**k * (1 - chance) ** (of - k) for k in counts)


@pytest.mark.parametrize(("count", "of"), [(1, 10), (5, 10), (7, 300), (299, 300)])
def test_each_end_of_an_interval_leaves_two_and_a_half_percent_in_its_binomial_tail(count, of):
    low, high = interval(count, of)
    assert binomial_tail(range(count, of + 1), of, low) == pytest.approx(0.025)
    assert binomial_tail(range(count + 1), of, high) == pytest.approx(0.025)


def test_no_failure_is_a_bound_and_never_zero():
    assert interval(0, 10_000) == (0, pytest.approx(1 - 0.025 ** (1 / 10_000)))


def test_a_distribution():
    times = distribution(Counter({0: 5, 100: 4, 600: 1}))
    assert [times[key] for key in ("count", "mean", "p50", "p90", "p99", "max")] == [10, 100, 0, 100, 600, 600]
    # Student's t is 2.262 for 9 degrees of freedom, and the variance is 300,000 / 9.
    assert times["mean_high"] == pytest.approx(100 + 2.262 * math.sqrt(300_000 / 90), rel=1e-4)


@pytest.fixture(scope="module")
def alone(passage, tmp_path_factory):
    out = tmp_path_factory.mktemp("alone")
    return out, run_campaign(passage, jobs=1, out=out, **OPTIONS)


def same(alone, out, summary):
    for name in ("runs.csv", "fmea.csv"):
        assert (out / name).read_bytes() == (alone[0] / name).read_bytes()
    assert summary["architectures"] == alone[1]["architectures"]


def test_rates_are_scaled_by_the_fault_space(alone):
    """A third each of channels, links and input paths, against one channel with two links: 2oo3 has 3, 12 and 3."""
    rates = {name: its["rates"] for name, its in alone[1]["architectures"].items()}
    assert [each["fault_space"] for each in rates.values()] == pytest.approx([(2 + 3 + 2) / 3, (3 + 6 + 3) / 3])
    assert sum(each["rate"] for each in rates["2oo3"]["outcomes"].values()) == pytest.approx(4)


@pytest.mark.long
def test_two_workers_give_the_results_of_one(passage, alone, tmp_path):
    same(alone, tmp_path, run_campaign(passage, jobs=2, out=tmp_path, **OPTIONS))


@pytest.mark.long
def test_so_does_a_dask_cluster_that_loses_a_worker_midway(passage, alone, tmp_path):
    import psutil
    from distributed import Client, LocalCluster

    killed = []
    with LocalCluster(2, threads_per_worker=1, host="127.0.0.1", dashboard_address=None, silence_logs=50) as cluster:
        with Client(cluster, set_as_default=False) as client:
            pids = list(client.run(os.getpid).values())

        def kill_one(done, total):
            if done and not killed:
                psutil.Process(pids[0]).kill()
                killed.append(done < total)

        summary = run_campaign(passage, scheduler=cluster.scheduler_address, out=tmp_path, progress=kill_one, **OPTIONS)
    assert killed == [True]
    same(alone, tmp_path, summary)


def test_an_interrupted_campaign_goes_on_without_losing_or_repeating_a_run(passage, alone, tmp_path):
    def interrupt(done, total):
        if done >= 80:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        run_campaign(passage, jobs=1, out=tmp_path, progress=interrupt, **OPTIONS)
    with (tmp_path / "runs.csv").open("ab") as file:
        file.write(b"2oo2/40,2oo2,40,mas")
    summary = run_campaign(passage, jobs=1, out=tmp_path, **OPTIONS)
    assert summary["resumed"] == 80
    same(alone, tmp_path, summary)


@pytest.mark.parametrize(
    ("change", "message"), [({"seed": 4}, "differs in: seed"), ({"runs": 50}, "holds 100 runs already")]
)
def test_another_campaign_never_overwrites_this_one(passage, alone, change, message):
    before = (alone[0] / "runs.csv").read_bytes()
    with pytest.raises(InputError, match=message):
        run_campaign(passage, out=alone[0], **OPTIONS | change)
    assert (alone[0] / "runs.csv").read_bytes() == before


def test_rows_that_were_sorted_are_refused_and_rows_saved_on_windows_are_not(passage, alone, tmp_path):
    shutil.copytree(alone[0], tmp_path, dirs_exist_ok=True)
    header, *rows = (tmp_path / "runs.csv").read_text().splitlines()
    (tmp_path / "runs.csv").write_text("\r\n".join([header, *rows, ""]), encoding="utf-8-sig", newline="")
    assert run_campaign(passage, out=tmp_path, **OPTIONS)["architectures"] == alone[1]["architectures"]
    (tmp_path / "runs.csv").write_text("\n".join([header, *sorted(rows), ""]))
    with pytest.raises(InputError, match="row 3: is not as the campaign wrote it"):
        run_campaign(passage, out=tmp_path, **OPTIONS)


@pytest.mark.parametrize(("encoding", "ending"), [("utf-16", "\n"), ("utf-8", "\r")])
def test_rows_saved_another_way_are_refused_and_left_as_they_are(passage, alone, tmp_path, encoding, ending):
    shutil.copytree(alone[0], tmp_path, dirs_exist_ok=True)
    saved = (tmp_path / "runs.csv").read_text().replace("\n", ending).encode(encoding)
    (tmp_path / "runs.csv").write_bytes(saved)
    with pytest.raises(InputError, match="another separator or encoding"):
        run_campaign(passage, out=tmp_path, **OPTIONS)
    assert (tmp_path / "runs.csv").read_bytes() == saved


def test_a_campaign_does_not_go_on_once_a_track_has_another_length(passage, alone, tmp_path):
    shutil.copy(passage, tmp_path)
    (tmp_path / "station.yaml").write_text((passage.parent / "station.yaml").read_text().replace("100]", "101]"))
    with pytest.raises(InputError, match="differs in: layout_checksum"):
        run_campaign(tmp_path / passage.name, out=alone[0], **OPTIONS)


def test_two_campaigns_cannot_write_to_one_folder(passage, alone):
    with Folder(alone[0], read_plan(alone[0])).claimed(), pytest.raises(InputError, match="another campaign"):
        run_campaign(passage, out=alone[0], **OPTIONS)


def test_the_format_1_campaign_keeps_opening():
    folder = SAMPLES / "campaign-1"
    plan, summary = read_plan(folder), json.loads((folder / "campaign.json").read_text())
    outcomes = Counter(row.outcome for row in Folder(folder, plan).rows())
    assert outcomes == +Counter(summary["architectures"]["2oo3"]["outcomes"])
    assert list(assess_reliability(campaign=folder).to_json()["architectures"]) == ["2oo3"]


def test_a_run_is_not_exported_for_a_station_that_has_changed(alone, tmp_path):
    plan = json.loads((alone[0] / "plan.json").read_text()) | {"station_checksum": "0" * 64}
    (tmp_path / "plan.json").write_text(json.dumps(plan))
    with pytest.raises(InputError, match="does not give the logic and layout that the campaign ran"):
        export_run(tmp_path, "2oo3/1")


def test_a_rate_stays_inside_its_interval_when_every_run_has_the_outcome():
    """In floating point, 0.8 x 3 / 3 is more than 0.8, and a chart cannot draw an error bar of less than nothing."""
    options = {"seed": 0, "compare": None, "faults": 1, "common_cause": False, "lasting_s": None}
    kinds = {"crash": 1, "power-cut": 1}
    classes = dict(zip((CATALOGUE[kind].group for kind in kinds), (2, 3), strict=True))
    tally = Tally(make_plan("failover", ["2oo2"], classes=classes, kinds=kinds, **options)[0], "2oo2")
    for run, kind in enumerate(["crash"] * 3 + ["power-cut"]):
        tally.add(Row("2oo2", run, "safe-stop", CATALOGUE[kind].group, kind, True, "", 0, 0, 0, 0, "", ""))
    stops = tally.to_json()["rates"]["outcomes"]["safe-stop"]
    assert stops["rate"] <= stops["high"] == pytest.approx(2 * 0.4 + 0.6)
