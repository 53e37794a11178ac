import pytest
from harness import EXERCISES, SARF, run
from local_services import Services, addresses


@pytest.fixture
def services():
    with Services() as started:
        yield started


@pytest.fixture(scope="session")
def fleet():
    """The addresses of a broker, and of a store that holds the test exercises. A test brings its own workers."""
    with Services() as started:
        settings = addresses(started.rabbitmq(), started.redis())
        run(SARF, "index", EXERCISES, settings=settings)
        yield settings
