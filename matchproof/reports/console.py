"""Where commands print, and how they show their progress."""

import errno
from collections.abc import Callable, Iterator
from contextlib import contextmanager

from rich.console import Console


class _Console(Console):
    def on_broken_pipe(self) -> None:
        """Rich would exit with status 1, which says "does not conform"."""
        raise BrokenPipeError(errno.EPIPE, "The output was closed before its end")


def plain_console(stderr: bool = False) -> Console:
    """A console that takes text as it is: no markup, no guessed colours, no wrapping."""
    return _Console(stderr=stderr, markup=False, highlight=False, emoji=False, soft_wrap=True)


@contextmanager
def progress(total: int, noun: str) -> Iterator[Callable[[int], None]]:
    """Progress on stderr: a bar in a terminal, a line for each tenth in a log. Yields what sets it."""
    console, done = plain_console(stderr=True), 0

    def log(now: int) -> None:
        nonlocal done
        now = min(now, total)
        if total >= 20 and now * 10 // total > done * 10 // total:
            console.print(f"{now:,} of {total:,} {noun}")
        done = now

    if not console.is_terminal:
        yield log
        return
    from rich.progress import BarColumn, MofNCompleteColumn, Progress, TimeElapsedColumn  # slow to import

    with Progress(BarColumn(), MofNCompleteColumn(), noun, TimeElapsedColumn(), console=console, transient=True) as bar:
        task = bar.add_task(noun, total=total)
        yield lambda now: bar.update(task, completed=min(now, total))
