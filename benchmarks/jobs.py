"""A batch in two processes beside the same batch in one. Each time is that of the whole command."""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import campus

REQUESTS = 5000


def run(folder: str, jobs: int) -> tuple[float, bytes]:
    command = [sys.executable, "-m", "sed", "batch", "requests.jsonl", "--world", "w.ttl", "--jobs", str(jobs)]
    results = Path(folder, "results.jsonl")
    began = time.perf_counter()
    with results.open("wb") as output:
        subprocess.run(command, cwd=folder, stdout=output, check=True)
    return time.perf_counter() - began, results.read_bytes()


def main() -> None:
    texts = [text for room in range(REQUESTS // len(campus.commands(0))) for text in campus.commands(room)]
    with tempfile.TemporaryDirectory() as folder:
        campus.write(Path(folder, "w.ttl"), 25_000)
        Path(folder, "requests.jsonl").write_text("".join(json.dumps({"text": text}) + "\n" for text in texts))
        (one, expected), (two, found) = run(folder, 1), run(folder, 2)
    if found != expected:
        raise SystemExit("two jobs gave other output than one")
    print("| what | one job | two jobs | ratio |\n| --- | --- | --- | --- |")
    print(f"| `batch` of {len(texts):,} commands, with the same output | {one:.3g} s | {two:.3g} s | {one / two:.2f} |")


if __name__ == "__main__":
    main()
