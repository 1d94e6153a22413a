"""`stopwatch.py FIGURES SECONDS COMMAND...` runs a command, and writes its time and peak memory to a file.

It is a process of its own because a child starts with its parent's peak, and this one's is small.
"""

import os
import signal
import subprocess
import sys
import threading
import time

figures, allowed, *command = sys.argv[1:]
start, megabytes = time.perf_counter(), 0.0
process = subprocess.Popen(command, start_new_session=True)


def kill() -> None:
    if sys.platform == "win32":
        process.kill()
    else:
        os.killpg(process.pid, signal.SIGKILL)


timer = threading.Timer(float(allowed), kill)
timer.daemon = True
timer.start()
try:
    if sys.platform == "win32":
        process.wait()
    else:
        _, process.returncode, usage = os.wait4(process.pid, 0)
        megabytes = usage.ru_maxrss / (1 << 20 if sys.platform == "darwin" else 1 << 10)
except KeyboardInterrupt:
    kill()
with open(figures, "w") as file:
    file.write(f"{time.perf_counter() - start} {megabytes}")
sys.exit(bool(process.returncode))
