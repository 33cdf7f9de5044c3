"""A real server on loopback, for as long as a block lasts."""

import re
import subprocess
import sys
import time
from contextlib import contextmanager

import httpx


@contextmanager
def serving(*arguments, catalog=()):
    command = [sys.executable, "-m", "configurator", *catalog, "serve", "--port=0", *arguments]
    with subprocess.Popen(command, stderr=subprocess.PIPE, text=True) as process:
        try:
            url = next(m[0] for line in process.stderr if (m := re.search(r"http://\S+", line)))
            for _ in range(300):
                try:
                    httpx.get(f"{url}/healthz", trust_env=False, timeout=30)
                    break
                except httpx.TransportError:
                    time.sleep(0.1)
            yield url
        finally:
            process.terminate()
            log = process.communicate(timeout=30)[1]
    assert (process.returncode, "Traceback" in log) == (0, False), log
