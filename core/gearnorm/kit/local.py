"""A plugin in one Python file, used without being installed."""

import copyreg
import hashlib
import inspect
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from types import ModuleType
from typing import Any

from gearnorm.base.errors import InputError, PluginError
from gearnorm.base.hooks import hookimpl
from gearnorm.base.output import PathLike
from gearnorm.base.registry import checked_name, installed, reason
from gearnorm.drive.transmission import Transmission


@contextmanager
def local_plugin(file: PathLike) -> Iterator[None]:
    """Run a Python file, and use its hooks inside the ``with`` block. The types that it defines need no hook."""
    path = Path(file)
    if path.suffix.lower() != ".py" or not path.is_file():
        raise InputError(f"{path} is not a Python file. Give --plugin a file whose name ends with .py.")
    source, registry = path.read_bytes(), installed()
    module = _module(source, str(path))
    if not any(name.startswith("gearnorm_") for name in vars(module)):
        raise PluginError(f"{path} adds nothing. Define a subclass of gearnorm.Transmission with a type_name.")
    name = f"file {path}"
    with registry.including(module, name, f"{path.name}, sha256 {hashlib.sha256(source).hexdigest()[:16]}"):
        # Asking for the types runs the file's hook, and so shows any fault in it.
        if not registry.transmissions or name in registry.failures:
            raise PluginError(f"{path}: {registry.failures.get(name, 'there is no type')}.")
        yield


def _module(source: bytes, file: str) -> ModuleType:
    """Named for its content, so that it shadows no other module and runs once in a process."""
    name = f"gearnorm_local_{hashlib.sha256(source + file.encode(errors='replace')).hexdigest()[:16]}"
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(Path(file).absolute())
    try:
        exec(compile(source, file, "exec"), vars(module))
        own = [value for value in vars(module).values() if inspect.isclass(value) and value.__module__ == name]
        # A class that others in the file build on need not be a type itself.
        kinds = [
            kind
            for kind in dict.fromkeys(own)
            if issubclass(kind, Transmission) and ("type_name" in vars(kind) or not kind.__subclasses__())
        ]
        for kind in kinds:
            checked_name(kind)
            # A worker process that is sent a stage cannot import its class.
            copyreg.pickle(kind, lambda one: (_restored, (source, file, type(one).__name__, one.__getstate__())))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
        raise PluginError(f"{file}{f', line {lines[-1]}' if lines else ''}: {reason(error)}.") from error
    if kinds:
        vars(module).setdefault("gearnorm_transmissions", hookimpl(lambda: kinds))
    return module


def _restored(source: bytes, file: str, class_name: str, state: dict[str, Any]) -> Transmission:
    stage: Transmission = object.__new__(getattr(_module(source, file), class_name))
    stage.__setstate__(state)
    return stage
