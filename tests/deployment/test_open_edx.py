"""`sarf xqueue` between a real edx-submissions server and a real fleet."""

import io
import json
import signal
import subprocess
import sys
import uuid
from datetime import timedelta
from types import SimpleNamespace
from xml.etree import ElementTree

import edx_server
import pytest
from harness import RIGHT, SARF, WRONG
from local_services import accepts, environment, free_port, get

PASSWORD = "p&ss wörd"


@pytest.fixture(scope="module")
def database(tmp_path_factory):
    path = str(tmp_path_factory.mktemp("edx") / "edx.sqlite")
    edx_server.set_up(path)
    from django.contrib.auth.models import Group, User
    from django.core.management import call_command

    call_command("migrate", verbosity=0)
    User.objects.create_user("grader", password=PASSWORD).groups.add(Group.objects.get_or_create(name="xqueue")[0])
    User.objects.create_user("outsider", password=PASSWORD)
    return path


class Course:
    def __init__(self, database, fleet, services):
        self.database, self.services = database, services
        self.port, self.queue = free_port(), uuid.uuid4().hex
        self.settings = {**fleet, "SARF_XQUEUE_USER": "grader", "SARF_XQUEUE_PASSWORD": PASSWORD}
        self.command = [SARF, "xqueue", f"--xqueue-url=http://127.0.0.1:{self.port}", "--poll-ms=100"]
        self.command += [f"--queue={self.queue}-idle", f"--queue={self.queue}"]
        self.start_server()

    def start_server(self):
        serve = [sys.executable, edx_server.__file__, self.database, "runserver", "--noreload"]
        self.server = self.services.start("edx", [*serve, f"127.0.0.1:{self.port}"])
        self.server.wait_until(lambda: accepts(self.port))

    def start_worker(self):
        self.services.sarf("worker", [SARF, "worker"], self.settings)

    def start_grader(self, *options):
        self.grader, self.probes = self.services.sarf("xqueue", [*self.command, *options], self.settings)

    def submit(self, answer, grader="total", **more):
        from django.db import transaction
        from submissions import api

        item = {"student_id": uuid.uuid4().hex, "course_id": "c", "item_id": "i", "item_type": "problem"}
        with transaction.atomic():
            return api.create_external_grader_detail(item, answer, self.queue, "key", grader, 10, **more)

    def wait_for(self, submission, status):
        def reached():
            submission.refresh_from_db()
            return submission.status == status

        self.grader.wait_until(reached, 60)

    def result(self, submission):
        """The points that the course recorded, and the text that the student reads."""
        from submissions.models import Score

        self.wait_for(submission, "retired")
        reply = json.loads(submission.grader_reply)
        points = Score.objects.get(submission=submission.submission).points_earned
        assert reply["correct"] == (points == 10)
        message = ElementTree.fromstring(reply["msg"])
        assert not message.findall(".//img")
        return points, "".join(message.itertext())

    def end_lease(self, submission):
        submission.status_time -= timedelta(minutes=6)
        submission.save(update_fields=["status_time"])


@pytest.fixture
def course(database, fleet, services):
    return Course(database, fleet, services)


def upload(name, content):
    from django.core.files import File

    return {name: SimpleNamespace(file=File(io.BytesIO(content), name))}


def test_submissions_come_back_graded_with_their_hints(course):
    course.start_worker()
    course.start_grader()
    points, hint = course.result(course.submit(WRONG))
    assert points == 0 and "i < n" in hint and "<=" in hint
    assert course.result(course.submit(RIGHT))[0] == 10
    assert course.result(course.submit("", files=upload("Total.cs", RIGHT.encode("utf-16"))))[0] == 10
    points, hint = course.result(course.submit('Console.WriteLine("<img src=x> & \x01");', "greeting"))
    assert points == 0 and "<img src=x> &" in hint
    assert "absent" in course.result(course.submit(RIGHT, "absent"))[1]
    assert "too large" in course.result(course.submit("", files=upload("Big.cs", b" " * 5_000_000)))[1]
    assert "one C# file" in course.result(course.submit("", files=upload("a.txt", b"a") | upload("b.txt", b"b")))[1]
    assert course.grader.stop() == 0
    assert PASSWORD not in course.grader.log.read_text() and "sum += i" not in course.grader.log.read_text()


def test_partial_credit_is_the_share_of_tests_passed(course):
    course.start_worker()
    course.start_grader("--partial-credit")
    assert course.result(course.submit(WRONG))[0] == 4


def test_a_result_outlives_an_expired_login_and_a_restart_of_the_server(course):
    from django.contrib.sessions.models import Session

    course.start_grader()
    submission = course.submit(RIGHT)
    course.wait_for(submission, "pulled")
    course.grader.wait_until(lambda: "sarf_xqueue_pending 1" in get(f"{course.probes}/metrics")[1])
    course.server.stop()
    Session.objects.all().delete()
    course.start_worker()
    course.grader.wait_until(lambda: get(f"{course.probes}/readyz")[0] == 503)
    course.start_server()
    assert course.result(submission)[0] == 10
    Session.objects.all().delete()
    assert course.result(course.submit(RIGHT))[0] == 10


def test_a_killed_grader_loses_no_submission(course):
    course.start_grader()
    submission = course.submit(RIGHT)
    course.wait_for(submission, "pulled")
    course.grader.stop(signal.SIGKILL)
    course.start_worker()
    course.start_grader()
    course.end_lease(submission)
    assert course.result(submission)[0] == 10


def test_a_submission_that_outwaits_its_lease_is_graded_once(course):
    course.start_grader()
    submission = course.submit(RIGHT)
    course.wait_for(submission, "pulled")
    course.end_lease(submission)
    course.grader.wait_until(lambda: "pulled again" in course.grader.log.read_text())
    course.start_worker()
    assert course.result(submission)[0] == 10
    assert course.grader.stop() == 0
    assert course.server.log.read_text().count("put_result") == 1


@pytest.mark.parametrize(("user", "password", "cause"), [("grader", "x", "credentials"), ("outsider", PASSWORD, "group")])
def test_a_wrong_account_ends_it_with_the_cause(course, user, password, cause):
    settings = environment({**course.settings, "SARF_XQUEUE_USER": user, "SARF_XQUEUE_PASSWORD": password})
    done = subprocess.run(course.command, env=settings, capture_output=True, text=True, timeout=60, check=False)
    assert done.returncode == 2 and cause in done.stderr
