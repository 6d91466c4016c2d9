"""Sharing a batch among processes, with the results in order and each written as soon as it can be."""

import gc
import multiprocessing
import queue
import signal
import sys
import threading
from collections.abc import Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool

import sed
from sed.cli.batch import Batch
from sed.cli.lines import Line
from sed.cli.options import WorldOptions

# Handing over one request costs a good part of answering it, so those that have arrived go together.
_MAX_SHARE = 32
# A worker's own batch. A forked one finds its parent's here, with the world already loaded.
_batches: list[Batch] = []


def _start(world: WorldOptions, policy: str) -> None:
    # Ctrl-C is for the parent to deal with.
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    if not _batches:
        _batches.append(Batch(world, policy, quietly=True))


def _respond(lines: list[Line]) -> str:
    return "\n".join(_batches[0].respond(*line) for line in lines)


def responses(arrivals: Iterator[list[Line]], world: WorldOptions, policy: str, jobs: int) -> Iterator[str]:
    """Each is the results for one or more lines."""
    _batches[:] = [Batch(world, policy)]
    # The collector writes to what it visits, which would give each worker its own copy of the world.
    gc.freeze()
    context = multiprocessing.get_context("fork" if sys.platform == "linux" else "spawn")
    pool = ProcessPoolExecutor(jobs, context, _start, (world, policy))
    pending: queue.Queue[Future[str] | Exception | None] = queue.Queue(4 * jobs)

    def hand_out() -> None:
        try:
            for lines in arrivals:
                size = max(1, min(_MAX_SHARE, len(lines) // jobs))
                for start in range(0, len(lines), size):
                    pending.put(pool.submit(_respond, lines[start : start + size]))
            pending.put(None)
        except Exception as error:
            pending.put(error)

    try:
        # The workers are forked by the first task, which must come before there is another thread.
        pool.submit(_respond, []).result()
        threading.Thread(target=hand_out, daemon=True).start()
        while share := pending.get():
            if isinstance(share, Exception):
                raise share
            yield share.result()
    except BrokenProcessPool as error:
        hint = "It may have run out of memory. The results so far are whole: go on from there with fewer --jobs."
        raise sed.SedError("job-lost", "one of the processes was killed", hint=hint) from error
    finally:
        pool.shutdown(cancel_futures=True)
