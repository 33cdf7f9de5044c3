"""/v1/check against an empty route of the same server, on loopback. It ends within a minute.

python benchmarks/loopback.py
"""

import asyncio
import itertools
import json
import socket
import statistics
import subprocess
import sys
import time
from collections.abc import Iterator
from pathlib import Path

from fastapi import FastAPI
from measure import agree, report

from configurator.web import create_app

HOST, CLIENTS, SECONDS, ROUNDS = "127.0.0.1", 64, 2, 5
Case = tuple[int, int]  # carriages and length


def app() -> FastAPI:
    served = create_app()

    @served.post("/v1/empty")
    async def empty() -> dict[str, str]:
        return {}

    return served


def shop() -> Iterator[Case]:
    """500 codes, over and over."""
    return itertools.cycle((2, 500 + 5 * step) for step in range(500))


def all_new() -> Iterator[Case]:
    """More codes than the server remembers."""
    return itertools.cycle(itertools.product(range(1, 7), range(500, 4000)))


def some_invalid() -> Iterator[Case]:
    return ((60 if length % 4 == 0 else count, length) for count, length in all_new())


async def client(port: int, path: str, cases: Iterator[Case], until: float, verify: bool) -> int:
    """Clients ask about different codes, so an answer meant for another would show."""
    reader, writer = await asyncio.open_connection(HOST, port)
    done = 0
    while time.monotonic() < until:
        count, length = next(cases)
        code, stroke = f"TK-01-15-{count}-{length}", length - count * 74
        body = json.dumps({"code": code})
        head = f"POST {path} HTTP/1.1\r\nHost: {HOST}\r\nContent-Type: application/json"
        writer.write(f"{head}\r\nContent-Length: {len(body)}\r\n\r\n{body}".encode())
        headers = await reader.readuntil(b"\r\n\r\n")
        answer = await reader.readexactly(int(headers.split(b"content-length:")[1].split()[0]))
        agree(headers.split()[1], b"200", f"{path} {code}")
        if verify:
            found = json.loads(answer)
            expected = (code, "valid", stroke) if stroke >= 0 else (code, "invalid", None)
            agree(
                (found["input"], found["status"], found["facts"].get("stroke_mm")), expected, code
            )
        done += 1
    writer.close()
    return done


async def rate(port: int, path: str, cases: Iterator[Case], verify: bool = False) -> float:
    started = time.monotonic()
    clients = (client(port, path, cases, started + SECONDS, verify) for _ in range(CLIENTS))
    done = await asyncio.wait_for(asyncio.gather(*clients), SECONDS + 10)
    return sum(done) / (time.monotonic() - started)


async def measure(port: int) -> bool:
    for _ in range(200):
        with socket.socket() as probe:
            if probe.connect_ex((HOST, port)) == 0:
                break
        await asyncio.sleep(0.1)
    mixed = await rate(port, "/v1/check", some_invalid(), verify=True)
    print(f"{CLIENTS} clients, a quarter invalid: {mixed:.0f} a second, every answer right")
    runs = [("/v1/empty", shop()), ("/v1/check", shop()), ("/v1/check", all_new())]
    rounds = [[await rate(port, *run) for run in runs] for _ in range(ROUNDS)]
    empty, *checks = map(statistics.median, zip(*rounds, strict=True))
    results = []
    for codes, check in zip(("500 codes in turn", "every code new"), checks, strict=True):
        detail = f"{check:.0f} against {empty:.0f} requests a second"
        results.append(
            report(f"/v1/check over an empty route, {codes}", detail, check / empty, 0.5)
        )
    return all(results)


def main() -> bool:
    with socket.create_server((HOST, 0)) as free:
        port = free.getsockname()[1]
    command = [sys.executable, "-m", "uvicorn", "--factory", "loopback:app", "--log-level=warning"]
    with subprocess.Popen(
        [*command, f"--host={HOST}", f"--port={port}"], cwd=Path(__file__).parent
    ) as server:
        try:
            return asyncio.run(measure(port))
        finally:
            server.terminate()


if __name__ == "__main__":
    sys.exit(not main())
