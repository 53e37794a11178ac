"""What the tests of this folder share."""

import json
import os
import subprocess
from pathlib import Path

import yaml
from local_services import ROOT, environment

SARF = Path(os.environ.get("SARF_BINARY", ROOT / "target/debug/sarf")).resolve()
CHART = ROOT / "helm/sarf"
EXERCISES = Path(__file__).parent / "exercises"
TOKEN = "a-token-for-tests"
WRONG = (EXERCISES / "total/wrong.cs").read_text()
RIGHT = WRONG.replace("i < n", "i <= n")


def run(*command, settings=None, stdin=""):
    done = subprocess.run(
        command, env=environment(settings or {}), input=stdin, capture_output=True, text=True, timeout=300, check=False
    )
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


def values_options(values):
    return [] if values == "default" else ["--values", CHART / f"ci/{values}-values.yaml"]


def render(values, *options):
    """The chart's objects under one of the values files of its `ci` folder."""
    text = run("helm", "template", "course", CHART, "--namespace", "grading", *values_options(values), *options)
    return [document for document in yaml.safe_load_all(text) if document]


def pick(objects, kind, component=""):
    (found,) = (each for each in objects if each["kind"] == kind and each["metadata"]["name"].endswith(component))
    return found


def pod_of(workload):
    return workload if workload["kind"] == "Pod" else workload["spec"]["template"]


def job_line(number, source, exercise="total"):
    return json.dumps({"id": str(number), "exercise": exercise, "source": source}) + "\n"
