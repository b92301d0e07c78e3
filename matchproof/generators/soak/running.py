"""Running a soak's episodes, in this process or in several."""

import multiprocessing
import os
import signal
import threading
import time
from collections import deque
from collections.abc import Callable, Iterator
from concurrent.futures import Future, ProcessPoolExecutor
from contextlib import ExitStack
from multiprocessing.util import Finalize

from matchproof.engines.client import Client
from matchproof.engines.spec import open_client
from matchproof.generators.soak.episodes import Plan, Tally, run_episode
from matchproof.rulebook.library import using

_worker_client: Client | None = None
_worker_rulebooks = ExitStack()


def _work(plan: Plan, number: int, orders: int) -> Tally:
    global _worker_client
    if _worker_client is None:
        _worker_rulebooks.enter_context(using(plan.options.target.rulebooks))
        _worker_client = open_client(plan.options.target)
        Finalize(None, _worker_client.close, exitpriority=1)
    return run_episode(_worker_client, plan, number, orders)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, which then ends each worker in a way that lets it close its engine."""
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    signal.signal(signal.SIGTERM, _leave)
    threading.Thread(target=_follow_parent, daemon=True).start()


def _follow_parent() -> None:
    """A worker whose parent was killed would wait for work for ever."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)


def _leave(*_: object) -> None:
    if _worker_client is not None:
        _worker_client.close()
    signal.signal(signal.SIGTERM, signal.SIG_DFL)
    signal.raise_signal(signal.SIGTERM)


def _in_workers(plan: Plan, episodes: Iterator[tuple[int, int]], jobs: int) -> Iterator[Tally]:
    """Results in the order of the episodes, so that the first failure is the same for any number of jobs."""
    pending: deque[Future[Tally]] = deque()
    with ProcessPoolExecutor(jobs, multiprocessing.get_context("spawn"), _start_worker) as pool:
        try:
            for episode in episodes:
                pending.append(pool.submit(_work, plan, *episode))
                if len(pending) > jobs:
                    yield pending.popleft().result()
            while pending:
                yield pending.popleft().result()
        except BaseException:
            for worker in multiprocessing.active_children():
                worker.terminate()
            raise


def run_soak(
    client: Client, plan: Plan, seconds: float | None, jobs: int, on_episode: Callable[[Tally], None]
) -> Tally:
    """Run until the orders are sent, the time is up, or a reply breaks a rule."""
    deadline = time.monotonic() + (seconds or float("inf"))

    def in_time() -> Iterator[tuple[int, int]]:
        for episode in plan.episodes():
            yield episode
            if time.monotonic() >= deadline and plan.lifetime is None:
                return

    total = Tally()
    tallies = (
        _in_workers(plan, in_time(), jobs) if jobs > 1 else (run_episode(client, plan, *each) for each in in_time())
    )
    for tally in tallies:
        total.add(tally)
        on_episode(total)
        if total.failure is not None:
            break
    return total
