"""Files that appear whole or not at all."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from configurator.errors import UsageError


@contextmanager
def replacing(target: Path, *inputs: Path) -> Iterator[Path]:
    """A draft to write. It takes the target's place only if the block ends well."""
    try:
        if target.exists() and any(each.exists() and target.samefile(each) for each in inputs):
            raise UsageError(f"{target} is the input, which is never overwritten.", field="out")
        if target.exists() and not target.is_file():
            raise UsageError(f"Cannot write {target}: it is not a plain file.", field="out")
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".configurator-") as scratch:
            yield (draft := Path(scratch) / target.name)
            draft.replace(target)
    except BrokenPipeError:
        raise
    except OSError as error:
        raise UsageError(f"Cannot write {target}: {error.strerror}.", field="out") from None
