import multiprocessing
import os
import threading
from pathlib import Path

import pytest

os.environ["QT_QPA_PLATFORM"] = "offscreen"
os.environ["no_proxy"] = "127.0.0.1"  # the workers download from the tests' own server

# The offscreen platform says this of what it cannot do, such as raising a window.
_OFFSCREEN_NOISE = "^This plugin does not support"


def pytest_collection_modifyitems(items):
    for item in items:
        if Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.qt_log_ignore(_OFFSCREEN_NOISE, extend=True))


@pytest.fixture(scope="session")
def workers(qapp):
    """Warm worker processes, shared by all the tests."""
    from editor.jobs.lanes import Workers

    shared = Workers()
    shared.checks.warm_up()
    shared.runs.warm_up()
    yield shared
    shared.close()
    assert not [child for child in multiprocessing.active_children() if child.name == "surnia-worker"]


@pytest.fixture
def user(qtbot, workers, tmp_path):
    """Somebody in front of a real window with settings of its own."""
    from tests.editor.driving import User

    before = set(threading.enumerate())
    person = User(qtbot, workers, tmp_path)
    yield person
    person.leave()
    drivers = [lane for lane in workers.lanes if lane.pid]
    fresh = [thread for thread in threading.enumerate() if thread not in before]
    assert all(thread.name == "surnia-driver" for thread in fresh) and len(fresh) <= len(drivers), fresh
