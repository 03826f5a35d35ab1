"""`reliability`, as a user runs it."""

import json
import math
import re
import subprocess
import sys

import pytest

from interlock import InputError, __version__
from interlock_ui.report.charts import inline_svg, new_figure
from interlock_ui.report.reliability.files import write_assessment
from scenarios.reliability import assess_reliability
from scenarios.reliability.parameters import Parameters, option
from tests.helpers import interlock, invoke
from tests.scenarios.reliability.cases import NAMES, measured, write_campaign


def printed(*arguments):
    return invoke("reliability", *arguments).stdout


def test_json_has_every_architecture_and_no_invented_formula():
    done = interlock("reliability", "--json", "--lambda-d", "5e-7", "--dc", "0.9", "--beta", "0.02")
    found = json.loads(done.stdout)["architectures"]
    assert (done.returncode, done.stderr, tuple(found)) == (0, "", NAMES)
    assert f"{found['2oo3']['iec61508']['pfh']:.1e}" == "1.1e-09"
    for name, each in found.items():
        assert all(each["markov"][key] > 0 for key in ("hazard_rate", "unavailability", "mttf_h"))
        assert (
            (each["iec61508"]["pfh"] is None)
            == (each["iec61508"]["pfd"] is None)
            == (name in ["2x2oo2", "coded", "diverse"])
        )


def test_aliases_name_each_architecture_once():
    found = json.loads(printed("--json", "--arch", "Type-II", "--arch", "type-i", "--arch", "2oo2"))
    assert list(found["architectures"]) == ["2oo2", "2oo3"]


def test_every_default_is_printed_and_is_the_one_in_the_help():
    text, help_text = printed(), " ".join(printed("--help").split())
    for name, value in vars(Parameters()).items():
        assert re.search(rf"{option(name)} +{value:g} .*default", text)
        stated = re.search(rf"{option(name)} [A-Z]+ .*?Default: (\S+)\.", help_text)[1]
        assert stated == ("--lambda-d" if name == "lambda_s" else f"{value:g}")
    assert all(words in text for words in ("is IEC 1oo2", "not a certificate", "States and assumptions of 2x2oo2"))


@pytest.mark.parametrize(
    "bad", ["--dc=90", "--dc=nan", "--beta=-1", "--mttr=0", "--lambda-d=inf", "--lambda-d=1e-320", "--arch=3oo4"]
)
def test_a_bad_value_names_its_option(bad):
    with pytest.raises(InputError) as raised:
        printed(bad)
    assert raised.value.place == bad.partition("=")[0]


def test_a_folder_that_cannot_be_written_is_status_2(tmp_path):
    (tmp_path / "file").touch()
    done = interlock("reliability", "--arch", "1oo1", "--out", tmp_path / "file", "--json")
    assert done.returncode == 2
    assert "cannot be written" in json.loads(done.stdout)["error"]["message"]


def test_the_report_stands_alone_and_keeps_users_text_as_text(tmp_path):
    write_campaign(tmp_path, {"2oo3": measured()}, mix="<script>$x_$</script>")
    found = json.loads(printed("--campaign", tmp_path, "--out", tmp_path / "out", "--mttr", "12.345", "--json"))
    written = {each.name: each.read_text(encoding="utf-8") for each in (tmp_path / "out").iterdir()}
    assert set(written) == {"report.html", "reliability.json", "2oo3.prism", "2oo3.props"}
    assert json.loads(written["reliability.json"]) == found
    page = written["report.html"]
    assert page.count("<svg") == 3
    assert all(words in page for words in (__version__, "12.345 h", "&lt;script&gt;$x_$", "c0ffee", "SIL 4"))
    assert not re.search(r'<script|src=|href="(?!#|data:)|mathdefault', page)
    ids = re.findall(r' id="([^"]+)"', page)
    assert len(ids) == len(set(ids))


@pytest.mark.filterwarnings("error")
def test_a_report_of_nothing_but_zeros(tmp_path):
    write_assessment(assess_reliability("1oo1", dc=1, mttr=math.inf, test_interval=math.inf), tmp_path)
    assert not re.search(r"\b(nan|inf)\b", (tmp_path / "report.html").read_text(encoding="utf-8"))


def test_a_chart_is_the_same_every_time_and_is_never_mathtext():
    def drawn():
        figure = new_figure(2, 1)
        figure.text(0, 0, r"$\nothing$ <b>")
        return inline_svg(figure)

    assert drawn() == drawn()
    assert r"$\nothing$ &lt;b&gt;" in drawn()


def test_help_loads_nothing_heavy():
    code = "import sys, interlock_ui.cli.main; sys.exit(bool({'numpy', 'matplotlib', 'jinja2'} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code]).returncode == 0
