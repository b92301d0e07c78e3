"""The Python files of a rulebook's folder. Whatever goes wrong in one is told with its line."""

import sys
import traceback
from itertools import count
from pathlib import Path
from types import ModuleType

from matchproof.errors import MatchproofError
from matchproof.files import read_text

_numbers = count(1)


def place_of(error: BaseException, folder: Path) -> traceback.FrameSummary | None:
    """The innermost line of a folder's own code that an error passed through."""
    frames = traceback.extract_tb(error.__traceback__)
    return next((each for each in reversed(frames) if Path(each.filename).is_relative_to(folder.absolute())), None)


def described(error: BaseException, folder: Path) -> str:
    """An error in a folder's code as FILE:LINE: what it was."""
    file, line, what = str(folder), None, str(error)
    if isinstance(error, SyntaxError) and error.filename:
        file, line, what = error.filename, error.lineno, error.msg
    elif frame := place_of(error, folder):
        file, line = frame.filename, frame.lineno
    if Path(file).is_relative_to(folder.absolute()):
        file = str(folder / Path(file).relative_to(folder.absolute()))
    return f"{file}:{line or 1}: {type(error).__name__}: {what}".removesuffix(": ")


class Code:
    """Each file is run once, when it is first needed, and may import its neighbours."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder
        self._modules: dict[str, ModuleType] = {}

    def __reduce__(self) -> tuple[type, tuple[Path]]:
        return Code, (self.folder,)  # a worker process runs the files for itself

    def module(self, file: str) -> ModuleType:
        if file not in self._modules:
            self._modules[file] = self._run(self.folder / file)
        return self._modules[file]

    def _run(self, path: Path) -> ModuleType:
        source, module = read_text(path), ModuleType(f"matchproof_rulebook_{next(_numbers)}_{path.stem}")
        module.__file__ = str(path.absolute())
        sys.modules[module.__name__] = module
        sys.path.append(beside := str(self.folder.absolute()))
        try:
            exec(compile(source, module.__file__, "exec"), vars(module))
        except (Exception, SystemExit) as error:  # noqa: BLE001 - it is the user's code, and may raise anything
            raise MatchproofError(described(error, self.folder)) from None
        finally:
            sys.path.remove(beside)
        return module
