"""Runs the shell steps of action.yml with the inputs that the workflows give it."""

import os
import re
import subprocess
import sys
from pathlib import Path

import pytest
import yaml
from support import ROOT, answer, fibonacci

ACTION = yaml.safe_load((ROOT / "action.yml").read_text())


def inputs_of(workflow):
    jobs = yaml.safe_load((ROOT / ".github" / "workflows" / workflow).read_text())["jobs"]
    [step] = [step for job in jobs.values() for step in job["steps"] if step.get("uses") == "./"]
    assert step["with"].keys() <= ACTION["inputs"].keys()
    return {name: spec.get("default") for name, spec in ACTION["inputs"].items()} | step["with"]


def run_step(name, values, tmp_path):
    [step] = [step for step in ACTION["runs"]["steps"] if step["id"] == name]
    assert "${{" not in step["run"]  # inputs reach the shell as variables, never as code
    given = {key: values[re.search(r"([\w-]+) }}", text)[1]] for key, text in step["env"].items()}
    given |= {"RUNNER_TEMP": str(tmp_path), "GITHUB_ACTION_PATH": str(ROOT)}
    given |= {"GITHUB_OUTPUT": "outputs", "GITHUB_STEP_SUMMARY": "summary.md"}
    command = ["bash", "--noprofile", "--norc", "-eo", "pipefail", "-c", step["run"]]
    return subprocess.run(command, env=os.environ | given, capture_output=True, text=True)


def script(path, body):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(f"#!/bin/sh\n{body}\n")
    path.chmod(0o755)
    return str(path)


@pytest.fixture
def job(tmp_path):
    script(tmp_path / "oeischeck/bin/python", f'exec "{sys.executable}" "$@"')

    def run(workflow, **changes):
        Path("outputs").write_text("")
        done = run_step("check", inputs_of(workflow) | changes, tmp_path)
        outputs = dict(line.split("=") for line in Path("outputs").read_text().split())
        return done.returncode, outputs["outcome"]

    return run


def test_the_install_step(tmp_path):
    """With a stand-in for Python, since the real pip would go to the network."""
    python = script(tmp_path / "python", 'echo "$@"')
    script(tmp_path / "oeischeck/bin/python", 'echo "$@"')
    done = run_step("install", {"python-path": python}, tmp_path)
    assert done.stdout == f"-m venv {tmp_path}/oeischeck\n-m pip install --quiet {ROOT}\n"


def test_the_push_job(cli, job):
    cli("example", ".")
    assert job("check.yml") == (0, "ok")
    assert "69 match" in Path("summary.md").read_text()
    assert len(list(Path("oeischeck-report").iterdir())) == 4
    assert job("check.yml", strict="true", args="--example 3.1") == (1, "mismatch")
    assert job("check.yml", catalog="no such.yaml") == (2, "error")
    assert job("check.yml", args="--nonsense") == (2, "error")
    Path("cache/paper.json").unlink()
    assert job("check.yml", args="--only claims") == (3, "unchecked")


def test_the_weekly_job_tells_drift_from_an_outage(cli, catalog, oeis, job):
    def weekly(**changes):
        return job("live.yml", catalog="c.yaml", args=" ".join(oeis.web), **changes)

    oeis.add(fibonacci(50))
    cli("snapshot", catalog("f0: j % 2\nclaims: [A900001]"), *oeis.mirror)
    oeis.pages["*"] = answer(503)
    assert weekly() == (0, "outage")
    del oeis.pages["*"]
    assert weekly() == (0, "ok")
    assert len(list(Path(".oeischeck-cache/http").iterdir())) == 2
    oeis.pages["*"] = answer(503)
    assert weekly(**{"fail-on-outage": "true"}) == (3, "outage")
    del oeis.pages["*"]
    catalog("f0: j\nclaims: [A900001]")
    assert weekly() == (1, "mismatch")
    catalog("f0: j % 2\nclaims: [A900001]")
    oeis.add([*fibonacci(49), 7])
    assert weekly() == (1, "drift")
