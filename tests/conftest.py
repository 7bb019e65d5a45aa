import compileall
import gc
import shutil
import signal
from contextlib import nullcontext

import pytest
from hypothesis import HealthCheck, settings

from coins_asp.engine.backends import BACKENDS, DEFAULT_BACKEND
from coins_asp.runtime.failures import allow_deep_calls
from running import without_children
from support import ROOT, SHARED

settings.register_profile(
    "seeded",
    derandomize=True,
    database=None,
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")

# In the background or under nohup these are ignored, which the commands under test would inherit.
for name in ("SIGINT", "SIGHUP"):
    if (number := getattr(signal, name, None)) and signal.getsignal(number) == signal.SIG_IGN:
        signal.signal(number, lambda *_: None)


def pytest_addoption(parser):
    parser.addoption("--backend", help="Evaluate with this in every test that runs in-process.")
    parser.addoption("--every", type=int, default=1, help="Run only one test in so many.")


def pytest_collection_modifyitems(config, items):
    items[:] = items[:: config.getoption("every")]


def pytest_configure(config):
    # Where Python is told to keep no bytecode, every command under test would compile the source.
    for folder in ("coins_asp", "translator"):
        compileall.compile_dir(ROOT / folder, quiet=2)
    # As in the product's own processes.
    gc.set_threshold(1_000_000)
    allow_deep_calls()
    if name := config.getoption("backend"):
        BACKENDS[DEFAULT_BACKEND] = BACKENDS[name]


@pytest.fixture(scope="session", autouse=True)
def _own_cache(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("XDG_CACHE_HOME", str(tmp_path_factory.mktemp("cache")))
        yield


@pytest.fixture(scope="session")
def coins():
    """The folder with the real containers and their expected results."""
    if not (SHARED / "coins").is_dir():
        pytest.skip("the real containers in ../shared/coins are not there")
    return SHARED / "coins"


@pytest.fixture
def desk(tmp_path, monkeypatch):
    from receiving import Desk

    monkeypatch.chdir(tmp_path)
    return Desk(tmp_path)


@pytest.fixture(scope="module", autouse=True)
def _frozen_heap():
    """A search for cycles then passes over what pytest and earlier modules hold."""
    gc.collect()
    gc.freeze()


@pytest.fixture(autouse=True)
def _jobs_run_here(request):
    with nullcontext() if request.node.get_closest_marker("processes") else without_children():
        yield


@pytest.fixture(scope="module")
def browser():
    webdriver = pytest.importorskip("selenium.webdriver")
    chromium, driver = shutil.which("chromium"), shutil.which("chromedriver")
    if not chromium or not driver:
        pytest.skip("Chromium and its driver are not installed")
    options = webdriver.ChromeOptions()
    options.binary_location = chromium
    only_loopback = "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"
    for argument in ("--headless", "--no-sandbox", "--window-size=1200,900", only_loopback):
        options.add_argument(argument)
    with webdriver.Chrome(options, webdriver.ChromeService(driver)) as started:
        yield started
