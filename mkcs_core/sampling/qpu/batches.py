"""Orders that belong together, as those of a series or a study do.

An order stays open until its whole batch has been handed over. So a batch that is cut off and repeated finds
the orders that it had finished, and pays for none of them again.
"""

from collections.abc import Container, Iterator
from contextlib import ExitStack, contextmanager
from contextvars import ContextVar
from pathlib import Path

from mkcs_core.progress import Progress
from mkcs_core.sampling.qpu.paid_files import RECEIPT, paid_files
from mkcs_core.sampling.qpu.receipts import attended, close_order

# Not an argument, as it would have to pass through `sample` and a study's tasks, which have no use for it.
_joined: ContextVar["Batch | None"] = ContextVar("batch", default=None)


class Batch:
    """`filled` has the receipts of the orders that have all their reads."""

    def __init__(self) -> None:
        self.filled: list[Path] = []
        self._lock = ExitStack()

    def attend(self, path: Path, progress: Progress) -> None:
        """Only the latest order stays locked, so that two batches never wait for each other."""
        self.let_go()
        self._lock.enter_context(attended(path, progress))

    def let_go(self) -> None:
        self._lock.close()

    def close_orders(self) -> None:
        """The reads have been handed over, so an equal order is now a new one."""
        while self.filled:
            close_order(self.filled.pop())
        self.let_go()

    @contextmanager
    def joined(self) -> Iterator[None]:
        """Orders placed inside belong to this batch. A generator must not yield inside."""
        token = _joined.set(self)
        try:
            yield
        finally:
            _joined.reset(token)


@contextmanager
def open_batch() -> Iterator[Batch]:
    """The batch that was joined, or else a new one, whose orders are closed if the block runs to its end."""
    if outer := _joined.get():
        yield outer
        return
    batch = Batch()
    try:
        yield batch
        batch.close_orders()
    finally:
        batch.let_go()


@contextmanager
def one_batch() -> Iterator[Batch]:
    with open_batch() as batch, batch.joined():
        yield batch


def close_orders_named(names: Container[object]) -> None:
    for path in paid_files(RECEIPT):
        if path.stem in names:
            close_order(path)
