"""Redis, RabbitMQ and sarf as child processes on free loopback ports."""

from __future__ import annotations

import contextlib
import os
import random
import shutil
import signal
import socket
import subprocess
import tempfile
import time
import urllib.error
import urllib.request
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
# Debian's rabbitmq-server on PATH is a wrapper that runs the system's own node. This is the real script.
SEARCH_PATH = os.pathsep.join(["/usr/lib/rabbitmq/bin", os.environ.get("PATH", "")])
INSTALL = "apt-get install redis-server rabbitmq-server, or brew install redis rabbitmq"

_direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
_ports_given: set[int] = set()


class StartError(Exception):
    """A program is missing, ended early or never became ready."""


def free_port() -> int:
    """Below the range of outgoing connections, so that none takes it before its server starts."""
    while True:
        port = random.randrange(25_000, 32_000)
        if port not in _ports_given:
            _ports_given.add(port)
            with socket.socket() as probe, contextlib.suppress(OSError):
                probe.bind(("127.0.0.1", port))
                return port


def accepts(port: int) -> bool:
    with socket.socket() as probe:
        return probe.connect_ex(("127.0.0.1", port)) == 0


def get(url: str | urllib.request.Request) -> tuple[int, str]:
    """The status and the body. The status is 0 if nothing answers."""
    try:
        with _direct.open(url, timeout=30) as response:
            return response.status, response.read().decode()
    except urllib.error.HTTPError as error:
        return error.code, error.read().decode()
    except OSError:
        return 0, ""


def find(program: str) -> str:
    path = shutil.which(program, path=SEARCH_PATH)
    if path is None:
        raise StartError(f"{program} is not installed: {INSTALL}")
    return path


def environment(settings: Mapping[str, str]) -> dict[str, str]:
    """Our own environment with `settings`, and without any setting that could point a child at another fleet."""
    inherited = {name: value for name, value in os.environ.items() if not name.startswith(("SARF_", "RABBITMQ_"))}
    return {**inherited, **settings}


class Process:
    def __init__(self, command: Sequence[str | Path], settings: Mapping[str, str], log: Path) -> None:
        self.log = log
        with log.open("ab") as output:
            # In a group of its own, Ctrl-C does not reach it, and stopping it stops its children too.
            self.child = subprocess.Popen(
                command,
                env=environment(settings),
                stdin=subprocess.DEVNULL,
                stdout=output,
                stderr=output,
                process_group=0,
            )

    def wait_until(self, ready: Callable[[], object], seconds: float = 300) -> None:
        deadline = time.monotonic() + seconds
        while not ready():
            if self.child.poll() is not None or time.monotonic() > deadline:
                state = f"is not ready after {seconds} s" if self.child.returncode is None else "ended"
                raise StartError(f"{self.log.stem} {state}. Its log ends:\n{self.log.read_text()[-3000:]}")
            time.sleep(0.1)

    def stop(self, how: signal.Signals = signal.SIGTERM) -> int:
        """Returns the exit code."""
        for sent in (how, signal.SIGKILL):
            if self.child.poll() is None:
                os.killpg(self.child.pid, sent)
                with contextlib.suppress(subprocess.TimeoutExpired):
                    self.child.wait(20)
        return self.child.wait()


class Services(contextlib.ExitStack):
    """Leaving the `with` block stops all that was started, the newest first, and removes its files."""

    def __init__(self) -> None:
        super().__init__()
        self.folder = Path(self.enter_context(tempfile.TemporaryDirectory(prefix="sarf-fleet-")))
        self.processes: dict[str, Process] = {}

    def start(self, name: str, command: Sequence[str | Path], settings: Mapping[str, str] | None = None) -> Process:
        process = self.processes[name] = Process(command, settings or {}, self.folder / f"{name}.log")
        self.callback(process.stop)
        return process

    def redis(self, *options: str, port_option: str = "--port") -> int:
        """Returns its port."""
        port = free_port()
        folder = tempfile.mkdtemp(dir=self.folder)
        command = [find("redis-server"), "--bind", "127.0.0.1", "--dir", folder, "--save", "", "--port", "0"]
        self.start("redis", [*command, port_option, str(port), *options]).wait_until(lambda: accepts(port))
        return port

    def rabbitmq(self, configuration: Sequence[str] = (), plugins: Sequence[str] = ()) -> int:
        """Returns its AMQP port."""
        server = find("rabbitmq-server")
        port, mapper_port = free_port(), free_port()
        folder = Path(tempfile.mkdtemp(dir=self.folder))
        (folder / "rabbitmq.conf").write_text("\n".join([f"listeners.tcp.1 = 127.0.0.1:{port}", *configuration, ""]))
        (folder / "plugins").write_text(f"[{','.join(plugins)}].\n")
        (folder / "env.conf").touch()
        settings = {
            "HOME": str(folder),
            "ERL_EPMD_ADDRESS": "127.0.0.1",
            "ERL_EPMD_PORT": str(mapper_port),
            "RABBITMQ_CONF_ENV_FILE": str(folder / "env.conf"),
            "RABBITMQ_CONFIG_FILE": str(folder / "rabbitmq.conf"),
            "RABBITMQ_ADVANCED_CONFIG_FILE": str(folder / "advanced.config"),
            "RABBITMQ_DIST_PORT": str(free_port()),
            "RABBITMQ_ENABLED_PLUGINS_FILE": str(folder / "plugins"),
            "RABBITMQ_LOG_BASE": str(folder),
            "RABBITMQ_LOGS": "-",
            "RABBITMQ_MNESIA_BASE": str(folder / "data"),
            "RABBITMQ_NODENAME": f"sarf{port}@localhost",
            # Erlang's schedulers otherwise spin while idle, on the cores that the workers need.
            "RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS": "+sbwt none +sbwtdcpu none +sbwtdio none"
            " -kernel inet_dist_use_interface {127,0,0,1}",
        }
        # Left to itself Erlang starts its port mapper as a daemon, which would outlive us. Homebrew hides it.
        mapper = shutil.which("epmd") or Path(server).parent.parent / "opt/erlang/bin/epmd"
        self.start("epmd", [mapper], settings).wait_until(lambda: accepts(mapper_port))
        broker = self.start("rabbitmq", [server], settings)
        # Its data is about to be removed, so an orderly stop would only take longer.
        self.callback(broker.stop, signal.SIGKILL)
        broker.wait_until(lambda: accepts(port))
        return port

    def sarf(self, name: str, command: Sequence[str | Path], settings: Mapping[str, str]) -> tuple[Process, str]:
        """Starts a command that listens, waits until it is ready, and returns it with its URL."""
        address = f"127.0.0.1:{free_port()}"
        process = self.start(name, [*command, "--listen", address], settings)
        process.wait_until(lambda: get(f"http://{address}/readyz")[0] == 200)
        return process, f"http://{address}"


def addresses(amqp_port: int, redis_port: int) -> dict[str, str]:
    return {
        "SARF_AMQP_URL": f"amqp://guest:guest@127.0.0.1:{amqp_port}/%2f",
        "SARF_REDIS_URL": f"redis://127.0.0.1:{redis_port}",
    }
