"""A real Prometheus scrapes a fleet under load, and is asked all that the dashboard and the alerts ask."""

import json
import re
import urllib.parse
import urllib.request

import yaml
from harness import CHART, RIGHT, SARF, WRONG, job_line, run
from local_services import free_port, get

SELECTOR = re.compile(r"\w+\{[^}]*\}")


def test_every_query_finds_its_series(fleet, services):
    workers = [services.sarf(f"worker-{number}", [SARF, "worker", "--threads=1"], fleet)[1] for number in (1, 2)]
    gateway_metrics = f"127.0.0.1:{free_port()}"
    _, gateway = services.sarf("gateway", [SARF, "serve", "--fleet", "--metrics-listen", gateway_metrics], fleet)
    targets = [gateway_metrics, *(url.removeprefix("http://") for url in workers)]
    configuration = {
        "global": {"scrape_interval": "1s", "evaluation_interval": "1s"},
        "rule_files": [str(CHART / "files/alerts.yaml")],
        "scrape_configs": [{"job_name": "sarf", "static_configs": [{"targets": targets}]}],
    }
    (services.folder / "prometheus.yaml").write_text(yaml.safe_dump(configuration))
    address = f"127.0.0.1:{free_port()}"
    options = [f"--config.file={services.folder}/prometheus.yaml", f"--storage.tsdb.path={services.folder}/series"]
    prometheus = services.start("prometheus", ["prometheus", *options, f"--web.listen-address={address}"])
    prometheus.wait_until(lambda: get(f"http://{address}/-/ready")[0] == 200)

    def values(query):
        status, body = get(f"http://{address}/api/v1/query?{urllib.parse.urlencode({'query': query})}")
        assert status == 200, (query, body)
        return [series["value"][1] for series in json.loads(body)["data"]["result"]]

    rounds = iter(range(1000))

    def load_until_seen():
        salt = next(rounds)
        jobs = [job_line(number, f"{(WRONG, RIGHT)[number % 2]}// {salt} {number % 8}") for number in range(20)]
        assert len(run(SARF, "submit", settings=fleet, stdin="".join(jobs)).splitlines()) == len(jobs)
        request = urllib.request.Request(f"{gateway}/v1/repair", jobs[0].encode(), {"Content-Type": "application/json"})
        assert get(request)[0] == 200
        busy = 'rate(sarf_jobs_total{status="repaired"}[1m]) > 0 or rate(sarf_http_requests_total{code="200"}[1m]) > 0'
        return len(values(f"count by (instance) ({busy})")) == len(targets) and values("sarf_queue_consumers > 0")

    prometheus.wait_until(load_until_seen)

    dashboard = json.loads((CHART / "files/dashboard.json").read_text())
    panels = [target["expr"] for panel in dashboard["panels"] for target in panel["targets"]]
    panels = [query.replace("$job", "sarf").replace("$__rate_interval", "1m") for query in panels]
    alerts = [rule["expr"] for rule in yaml.safe_load((CHART / "files/alerts.yaml").read_text())["groups"][0]["rules"]]
    for query in panels:
        assert set(values(query)) - {"NaN"}, query
    for query in panels + alerts:
        selectors = SELECTOR.findall(query)
        assert sum(each.startswith("sarf_") for each in selectors) == query.count("sarf_"), query
        for selector in selectors:
            assert values(selector), selector
    for query in alerts:
        assert not values(query), f"a healthy fleet meets {query}"
    variable = dashboard["templating"]["list"][1]["query"]
    assert values(re.fullmatch(r"label_values\((\w+), job\)", variable)[1])
    run("promtool", "check", "metrics", stdin=get(f"http://{gateway_metrics}/metrics")[1])
