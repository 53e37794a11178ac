"""scripts/fleet, as a newcomer runs it."""

import re
import signal
from pathlib import Path

from harness import SARF, run
from local_services import ROOT, accepts, get

SCRIPT = ROOT / "scripts/fleet"


def test_it_prints_feedback_on_every_example():
    output = run(SCRIPT, "--sarf", SARF)
    count = len(list(ROOT.glob("examples/*/submissions/*.cs")))
    assert f"{count} of {count} jobs answered" in output and "The program requires 1 change" in output


def test_it_leaves_nothing_behind_when_it_is_interrupted(services):
    script = services.start("fleet", [SCRIPT, "--sarf", SARF, "--keep", "--workers=1", ROOT / "examples/chessboard"])
    script.wait_until(lambda: "Ctrl-C" in script.log.read_text())
    output = script.log.read_text()
    page, folder = re.search(r"page is at (\S+) and the logs are in (\S+)\.", output).groups()
    assert "chessboard" in get(f"{page}v1/exercises")[1]
    script.stop(signal.SIGINT)
    ports = [int(port) for port in re.findall(r"127\.0\.0\.1:(\d+)", output)]
    assert len(ports) >= 4 and not any(map(accepts, ports)) and not Path(folder).exists()
