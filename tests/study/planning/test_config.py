import pytest
import yaml
from building import ROOT

from hdg_study.config.assembly import ConfigError, checked_config
from hdg_study.config.files import read_config
from hdg_study.planning.cases import field_cases
from hdg_study.planning.jobs import jobs_of_study, plan_jobs
from hdg_study.planning.studies import plan_studies

SCHEMA = ROOT / "workflow/schemas/config.schema.yaml"


def edited(config, text):
    config["studies"]["convergence2d"] |= yaml.safe_load(text)
    return checked_config(config, SCHEMA)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("degres: [1]", "convergence2d: .*'degres'.*degrees"),
        ("families: [hexagon]", r"convergence2d.families\[0\]: 'hexagon'"),
        ("families: [hex]", "convergence2d.families: hex is not 2D"),
        ("poisson: [0.5]", r"convergence2d.poisson\[0\]: 0.5"),
        ("poisson: [.nan]", "poisson.*nan"),
        ("poisson: [0.3-0.5]", "poisson.*0.3-0.5"),
        ("young: 1/0", "young.*1/0"),
        ("young: 2*x", "young.*2.x"),
        ("tau: [0]", "convergence2d.tau"),
        ("tau: 3", "convergence2d.tau"),
        ("degrees: [-1]", "convergence2d.degrees"),
        ("levels: [3]", "convergence2d.levels: a rate needs two"),
        ("levels: [3, 3]", "convergence2d.levels"),
        ("methods: [continuous-p1]", "convergence2d.degrees"),
    ],
)
def test_a_mistake_names_its_key(default_config, text, message):
    with pytest.raises(ConfigError, match=message):
        edited(default_config, text)


def test_exponents_are_numbers(default_config):
    assert edited(default_config, "tau: [1e-1, 1e3]")["studies"]["convergence2d"]["tau"] == [
        0.1,
        1000,
    ]


def test_the_jobs_of_a_study_hold_its_cases_once_and_no_others(default_config):
    config = checked_config(default_config, SCHEMA)
    studies = plan_studies(config)
    jobs = plan_jobs(studies, field_cases(config))
    for name, study in studies.items():
        planned = [case for job in jobs_of_study(name, study, jobs) for case in jobs[job].cases]
        assert sorted(planned) == sorted(study.cases)
        assert len({case.name for case in planned}) == len(planned)


def test_larger_cases_ask_for_more(default_config):
    def largest(config):
        return max(
            plan_jobs(plan_studies(config | {"extended": {}}), {}).values(),
            key=lambda job: job.megabytes,
        )

    small = largest(checked_config(default_config, SCHEMA))
    default_config["studies"]["convergence3d"]["levels"] = [5, 6]
    large = largest(checked_config(default_config, SCHEMA))
    assert len(large.cases) == 1
    assert large.megabytes > 4 * small.megabytes
    assert large.minutes > 4 * small.minutes


def test_tau_follows_youngs_modulus_unless_it_is_absolute(default_config):
    def taus(text):
        return {
            case.tau for case in plan_studies(edited(default_config, text))["convergence2d"].cases
        }

    assert taus("young: 210e9") == {630e9}
    assert taus("tau: [3]") == {3}
    assert taus("tau: null") == {630e9}


def test_words_may_have_capitals(default_config):
    grid = edited(default_config, "{plane: Stress, methods: [HDG-plus]}")["studies"][
        "convergence2d"
    ]
    assert (grid["plane"], grid["methods"]) == ("stress", ["hdg-plus"])


def test_numbers_may_be_constant_expressions(default_config):
    grid = edited(default_config, "{poisson: [1/4, 0.5 - 1e-4], young: sqrt(4), levels: [1, 2^2]}")
    grid = grid["studies"]["convergence2d"]
    assert (grid["poisson"], grid["young"], grid["levels"]) == ([0.25, 0.4999], 2, [1, 4])


def test_pasted_powers_of_ten_are_numbers(tmp_path):
    path = tmp_path / "study.yaml"
    path.write_text("problems: {a: {young: 2.1×10¹¹, expansion: 1.2·10⁻⁵}}", encoding="utf-8")
    assert read_config(path)["problems"]["a"] == {"young": 2.1e11, "expansion": 1.2e-5}
