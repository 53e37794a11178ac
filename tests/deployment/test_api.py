"""schemathesis against `sarf serve`, by the document that it serves; and what only a fleet behind it can do."""

import json
import urllib.request

import pytest
from harness import EXERCISES, SARF, TOKEN, WRONG, job_line, run
from local_services import get


@pytest.mark.parametrize("backend", [str(EXERCISES), "--fleet"], ids=["folder", "fleet"])
def test_schemathesis_finds_no_fault(backend, fleet, services, monkeypatch):
    monkeypatch.chdir(services.folder)
    services.sarf("worker", [SARF, "worker"], fleet)
    _, url = services.sarf("gateway", [SARF, "serve", backend], {**fleet, "SARF_TOKEN": TOKEN})
    options = ["--checks=all", "--max-examples=50", "--seed=1", f"--header=Authorization: Bearer {TOKEN}"]
    print(run("schemathesis", "run", f"{url}/v1/openapi.json", *options))


def test_a_fleet_without_workers_gives_504_and_frees_the_place(fleet, services):
    _, url = services.sarf("gateway", [SARF, "serve", "--fleet", "--wait-ms=300", "--max-pending=1"], fleet)
    job = urllib.request.Request(f"{url}/v1/repair", job_line(1, WRONG).encode(), {"Content-Type": "application/json"})
    assert [get(job)[0], get(job)[0]] == [504, 504]


def test_the_fleet_and_the_folder_describe_exercises_alike(fleet, services):
    urls = [services.sarf("gateway", [SARF, "serve", backend], fleet)[1] for backend in (EXERCISES, "--fleet")]
    for path in ("exercises", "exercises/total", "exercises/greeting"):
        in_folder, in_fleet = (json.loads(get(f"{url}/v1/{path}")[1]) for url in urls)
        assert in_folder == in_fleet and "message" not in in_fleet
