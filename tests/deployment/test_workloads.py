"""The real binary, started with the arguments and environment that the chart and Compose give it.

Only addresses change: a port becomes a free one on loopback, and a path in the container one on this machine.
"""

import json
import os
import tempfile
import urllib.request
from pathlib import Path

import pytest
import yaml
from harness import EXERCISES, SARF, TOKEN, WRONG, pick, pod_of, render, run
from local_services import ROOT, Services, free_port, get


class Container:
    """Does for a pod's container what a kubelet would: reads its Secrets and lays out its volumes."""

    def __init__(self, workload, secrets, services):
        spec = pod_of(workload)["spec"]
        (self.spec,) = spec["containers"]
        self.ports = {port["name"]: free_port() for port in self.spec.get("ports", [])}
        self.moves = {"/usr/share/sarf/examples": str(ROOT / "examples")}
        for port in self.spec.get("ports", []):
            self.moves[f"0.0.0.0:{port['containerPort']}"] = f"127.0.0.1:{self.ports[port['name']]}"
        volumes = {volume["name"]: volume for volume in spec.get("volumes", [])}
        for mount in self.spec.get("volumeMounts", []):
            volume = volumes[mount["name"]]
            folder = EXERCISES if "persistentVolumeClaim" in volume else Path(tempfile.mkdtemp(dir=services.folder))
            for source in volume.get("projected", {}).get("sources", []):
                for item in source["secret"]["items"]:
                    (folder / item["path"]).write_text(secrets[source["secret"]["name"]][item["key"]])
            self.moves[mount["mountPath"]] = str(folder)
        self.command = [*self.spec.get("command", [SARF]), *map(self.moved, self.spec["args"])]
        self.settings = {"PATH": f"{SARF.parent}{os.pathsep}{os.environ['PATH']}"}
        for variable in self.spec["env"]:
            secret = variable.get("valueFrom", {}).get("secretKeyRef")
            value = secrets[secret["name"]][secret["key"]] if secret else self.moved(variable["value"])
            self.settings[variable["name"]] = value

    def moved(self, text):
        return next((text.replace(old, new) for old, new in self.moves.items() if old in text), text)

    def probe(self, kind):
        request = self.spec[kind]["httpGet"]
        return get(f"http://127.0.0.1:{self.ports[request['port']]}{request['path']}")[0]

    def start(self, services):
        process = services.start(self.spec["name"], self.command, self.settings)
        process.wait_until(lambda: self.probe("readinessProbe") == 200)
        assert self.probe("livenessProbe") == 200
        return process

    def run(self):
        return run(*self.command, settings=self.settings)


@pytest.fixture
def secrets(fleet):
    amqp, redis = fleet["SARF_AMQP_URL"], fleet["SARF_REDIS_URL"]
    return {
        "sarf-amqp": {"url": amqp, "nodes": f"{amqp},{amqp}"},
        "sarf-redis": {"url": redis, "nodes": redis},
        "sarf-gateway": {"token": TOKEN},
        "sarf-xqueue": {"username": "grader", "password": "password"},
    }


@pytest.fixture
def cluster_secrets(secrets, services):
    ports = [services.redis("--cluster-enabled", "yes", "--cluster-port", str(free_port())) for _ in range(3)]
    nodes = [f"127.0.0.1:{port}" for port in ports]
    run("redis-cli", "--cluster", "create", *nodes, "--cluster-yes")
    secrets["sarf-redis"]["nodes"] = ",".join(f"redis://{node}" for node in nodes)
    return secrets


@pytest.fixture(scope="module")
def tls_secrets():
    with Services() as services:
        ca, certificate, key = (services.folder / name for name in ("ca.crt", "server.crt", "server.key"))
        new = ["openssl", "req", "-x509", "-newkey", "rsa:2048", "-nodes", "-days", "1"]
        run(*new, "-subj", "/CN=Test CA", "-keyout", services.folder / "ca.key", "-out", ca)
        signed = ["-CA", ca, "-CAkey", services.folder / "ca.key", "-subj", "/CN=localhost"]
        leaf = ["-addext", "subjectAltName=IP:127.0.0.1", "-addext", "basicConstraints=CA:FALSE"]
        run(*new, *signed, *leaf, "-keyout", key, "-out", certificate)
        amqp = free_port()
        services.rabbitmq(
            [
                f"listeners.ssl.1 = 127.0.0.1:{amqp}",
                f"ssl_options.cacertfile = {ca}",
                f"ssl_options.certfile = {certificate}",
                f"ssl_options.keyfile = {key}",
                "default_user = sarf",
                "default_pass = broker-password",
            ]
        )
        files = ["--tls-cert-file", str(certificate), "--tls-key-file", str(key), "--tls-auth-clients", "no"]
        redis = services.redis(*files, "--requirepass", "store-password", port_option="--tls-port")
        yield {
            "sarf-amqp": {"url": f"amqps://sarf@127.0.0.1:{amqp}/%2f", "password": "broker-password"},
            "sarf-redis": {"url": f"rediss://127.0.0.1:{redis}", "password": "store-password"},
            "private-ca": {"ca.crt": ca.read_text()},
            "sarf-gateway": {"token": TOKEN},
        }


def test_the_default_worker_answers_its_probes_and_the_helm_test(secrets, services):
    objects = render("default")
    worker = Container(pick(objects, "Deployment"), secrets, services).start(services)
    assert json.loads(Container(pick(objects, "Pod"), secrets, services).run())["id"] == "helm-test"
    with pytest.raises(AssertionError, match="rejected"):
        Container(pick(render("default", "--set=test.exercise=absent"), "Pod"), secrets, services).run()
    assert worker.stop() == 0


@pytest.mark.parametrize("values", ["cluster", "tls"])
def test_the_job_the_worker_and_the_gateway_repair_a_program(values, request, services):
    secrets = request.getfixturevalue(f"{values}_secrets")
    objects = render(values, "--set=test.exercise=total,index.volume.persistentVolumeClaim.claimName=course")
    Container(pick(objects, "Job"), secrets, services).run()
    worker = Container(pick(objects, "Deployment", "worker"), secrets, services).start(services)
    Container(pick(objects, "Pod"), secrets, services).run()
    container = Container(pick(objects, "Deployment", "gateway"), secrets, services)
    gateway = container.start(services)
    job = urllib.request.Request(
        f"http://127.0.0.1:{container.ports['http']}/v1/repair",
        json.dumps({"exercise": "total", "source": WRONG}).encode(),
        {"Authorization": f"Bearer {TOKEN}", "Content-Type": "application/json"},
    )
    assert json.loads(get(job)[1])["status"] == "repaired"
    assert (gateway.stop(), worker.stop()) == (0, 0)


def test_without_its_services_every_deployment_is_alive_and_not_ready(secrets, services):
    secrets["sarf-amqp"]["nodes"] = f"amqp://127.0.0.1:{free_port()}"
    secrets["sarf-redis"]["nodes"] = f"redis://127.0.0.1:{free_port()}"
    objects = render("cluster", f"--set=xqueue.url=http://127.0.0.1:{free_port()}")
    for component in ("worker", "gateway", "xqueue"):
        container = Container(pick(objects, "Deployment", component), secrets, services)
        process = services.start(component, container.command, container.settings)
        process.wait_until(lambda container=container: container.probe("livenessProbe") == 200)
        assert container.probe("readinessProbe") == 503
        assert process.stop() == 0


def test_the_commands_of_the_compose_file_start(fleet, services):
    compose = yaml.safe_load((ROOT / "deploy/compose.yaml").read_text())["services"]
    settings = {**fleet, "SARF_TOKEN": compose["gateway"]["environment"]["SARF_TOKEN"].split(":-")[1].rstrip("}")}
    assert compose["gateway"]["environment"].keys() == settings.keys()
    index = [word.replace("/exercises", str(EXERCISES)) for word in compose["index"]["command"]]
    run(SARF, *index, settings=settings)
    for name in ("worker", "gateway"):
        metrics, page = f"127.0.0.1:{free_port()}", f"127.0.0.1:{free_port()}"
        command = [word.replace("0.0.0.0:9464", metrics).replace("0.0.0.0:8080", page) for word in compose[name]["command"]]
        process = services.start(name, [SARF, *command], settings)
        process.wait_until(lambda metrics=metrics: get(f"http://{metrics}/readyz")[0] == 200)
        assert "sarf_" in get(f"http://{metrics}/metrics")[1]
