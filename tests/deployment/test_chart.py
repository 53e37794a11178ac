"""All that can be said of the chart and the Compose file without a cluster or a container engine."""

import subprocess

import pytest
import yaml
from cloudcoil.models.keda import v1alpha1 as keda
from cloudcoil.models.prometheus_operator import v1 as monitoring
from harness import CHART, pick, pod_of, render, run, values_options
from local_services import ROOT

RESTRICTED = ["default", "keda", "cluster", "tls"]
ALL = [*RESTRICTED, "dotnet"]
# kubernetes-validate passes over a kind that it does not know.
CUSTOM_KINDS = {
    "ScaledObject": keda.ScaledObject,
    "TriggerAuthentication": keda.TriggerAuthentication,
    "PodMonitor": monitoring.PodMonitor,
    "PrometheusRule": monitoring.PrometheusRule,
}


def pods(objects):
    return [pod_of(each) for each in objects if each["kind"] in ("Deployment", "Job", "Pod")]


@pytest.mark.parametrize("values", ALL)
def test_every_object_is_strictly_valid(values, tmp_path):
    run("helm", "lint", "--strict", CHART, *values_options(values))
    built_in = []
    for each in render(values):
        if each["kind"] in CUSTOM_KINDS:
            CUSTOM_KINDS[each["kind"]].model_validate(each, extra="forbid")
        else:
            built_in.append(each)
    (tmp_path / "objects.yaml").write_text(yaml.safe_dump_all(built_in))
    report = run("kubernetes-validate", "--strict", tmp_path / "objects.yaml")
    assert report.count("passed for resource") == len(built_in), report


@pytest.mark.parametrize("values", RESTRICTED)
def test_every_pod_meets_the_restricted_standard(values):
    for pod in pods(render(values)):
        spec = pod["spec"]
        assert not {"hostNetwork", "hostPID", "hostIPC", "initContainers"} & spec.keys()
        assert spec["securityContext"]["runAsNonRoot"] and spec["securityContext"]["runAsUser"] > 0
        assert spec["securityContext"]["seccompProfile"] == {"type": "RuntimeDefault"}
        volumes = spec.get("volumes", [])
        assert all(volume.keys() <= {"name", "emptyDir", "projected", "persistentVolumeClaim"} for volume in volumes)
        (container,) = spec["containers"]
        assert container["securityContext"] == {
            "allowPrivilegeEscalation": False,
            "capabilities": {"drop": ["ALL"]},
            "readOnlyRootFilesystem": True,
        }
        assert {mount["name"] for mount in container.get("volumeMounts", [])} == {each["name"] for each in volumes}


@pytest.mark.parametrize("values", ALL)
def test_every_selector_finds_a_pod(values):
    objects = render(values)
    for each in objects:
        selector = each.get("spec", {}).get("selector") or each.get("spec", {}).get("podSelector")
        if selector:
            wanted = selector.get("matchLabels", selector).items()
            assert any(wanted <= pod["metadata"]["labels"].items() for pod in pods(objects)), each["metadata"]


def test_an_autoscaler_alone_sets_the_replicas():
    assert pick(render("default"), "Deployment", "worker")["spec"]["replicas"] == 2
    for values, kind in [("keda", "ScaledObject"), ("cluster", "HorizontalPodAutoscaler")]:
        objects = render(values)
        worker = pick(objects, "Deployment", "worker")
        assert "replicas" not in worker["spec"]
        assert pick(objects, kind)["spec"]["scaleTargetRef"]["name"] == worker["metadata"]["name"]


def test_keda_watches_both_job_queues_with_the_secret():
    objects = render("tls")
    authentication = pick(objects, "TriggerAuthentication")
    triggers = [each for each in pick(objects, "ScaledObject")["spec"]["triggers"] if each["type"] == "rabbitmq"]
    assert [each["metadata"]["queueName"] for each in triggers] == ["sarf.jobs", "sarf.jobs.retry"]
    assert all(each["authenticationRef"]["name"] == authentication["metadata"]["name"] for each in triggers)
    assert {each["parameter"]: (each["name"], each["key"]) for each in authentication["spec"]["secretTargetRef"]} == {
        "host": ("sarf-amqp", "url-with-password"),
        "ca": ("private-ca", "ca.crt"),
        "tls": (pick(objects, "Secret")["metadata"]["name"], "tls"),
    }


@pytest.mark.parametrize(("timeout_ms", "seconds"), [(2500, 13), (10000, 20), (600000, 610)])
def test_the_grace_period_follows_the_job_timeout(timeout_ms, seconds):
    pod = pod_of(pick(render("default", f"--set=worker.timeoutMs={timeout_ms}"), "Deployment"))["spec"]
    assert pod["terminationGracePeriodSeconds"] == seconds
    assert f"--shutdown-grace-ms={timeout_ms + 5000}" in pod["containers"][0]["args"]


def test_the_rules_see_this_release_alone_and_each_has_a_runbook_line(tmp_path):
    spec = pick(render("keda"), "PrometheusRule")["spec"]
    (tmp_path / "rules.yaml").write_text(yaml.safe_dump(spec))
    run("promtool", "check", "rules", tmp_path / "rules.yaml")
    for rule in spec["groups"][0]["rules"]:
        assert rule["expr"].count('{job="grading/course-sarf"') == rule["expr"].count("sarf_")
        assert f"| `{rule['alert']}` |" in (ROOT / "docs/deployment.md").read_text()
        assert rule["alert"] in (ROOT / "deploy/prometheus/alerts.test.yaml").read_text()


@pytest.mark.parametrize(
    ("setting", "cause"),
    [
        ("worker.replica=3", "replica"),
        ("autoscaling.mode=queue", "mode"),
        ("autoscaling.minReplicas=0", "minReplicas"),
        ("xqueue.enabled=true", "xqueue.url"),
        ("xqueue.enabled=true,xqueue.url=http://127.0.0.1", "xqueue.queues"),
        ("gateway.enabled=true,gateway.ingress.enabled=true", "gateway.ingress.host"),
    ],
)
def test_a_wrong_value_is_refused_by_name(setting, cause):
    done = subprocess.run(["helm", "template", CHART, "--set", setting], capture_output=True, text=True, check=False)
    assert done.returncode != 0 and cause in done.stderr


def test_the_compose_file_is_valid_and_mounts_what_exists():
    file = ROOT / "deploy/compose.yaml"
    run("check-jsonschema", "--builtin-schema", "vendor.compose-spec", file)
    for service in yaml.safe_load(file.read_text())["services"].values():
        assert all(port.startswith("127.0.0.1:") for port in service.get("ports", []))
        for volume in service.get("volumes", []):
            if volume.startswith("."):
                assert (file.parent / volume.split(":")[0]).is_file()
