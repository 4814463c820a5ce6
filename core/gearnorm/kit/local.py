"""A plugin in one Python file, used without being installed."""

import copyreg
import hashlib
import inspect
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from types import ModuleType
from typing import Any

from gearnorm.base.errors import InputError, PluginError
from gearnorm.base.hooks import hookimpl
from gearnorm.base.option_names import Option
from gearnorm.base.output import PathLike
from gearnorm.base.processes import LOCAL_PLUGINS
from gearnorm.base.registry import checked_name, installed, reason
from gearnorm.conformity.standards.scheme import Scheme
from gearnorm.drive.transmission import Transmission
from gearnorm.measure.kind import TestKind


@contextmanager
def local_plugin(file: PathLike) -> Iterator[None]:
    """Run a Python file, and use its hooks inside the ``with`` block. Its types, test kinds and schemes need none."""
    path = Path(file)
    if path.suffix.lower() != ".py" or not path.is_file():
        raise InputError(
            "{path} is not a Python file. Give {plugin} a file whose name ends with .py.",
            path=path,
            plugin=Option("plugin"),
        )
    with _in_use(path.read_bytes(), path.name, str(path)):
        yield


@contextmanager
def _in_use(source: bytes, title: str, file: str) -> Iterator[None]:
    """A lot's workers call this too, with the source that they are sent. One that was forked has the plugin already."""
    registry, name, module = installed(), f"file {file}", _module(source, file)
    if not any(name.startswith("gearnorm_") for name in vars(module)):
        raise PluginError(f"{file} adds nothing. Define a subclass of gearnorm.Transmission, TestKind or Scheme.")
    version = f"{title}, sha256 {hashlib.sha256(source).hexdigest()[:16]}"
    if registry.versions.get(name) == version:
        yield
        return
    with registry.including(module, name, version):
        # Asking for what it offers runs the file's hooks, and so shows any fault in them.
        if not (registry.transmissions and registry.test_kinds and registry.schemes) or name in registry.failures:
            raise PluginError(f"{file}: {registry.failures.get(name, 'there is no type')}.")
        LOCAL_PLUGINS.append(again := partial(_in_use, source, title, file))
        try:
            yield
        finally:
            LOCAL_PLUGINS.remove(again)


def _module(source: bytes, file: str) -> ModuleType:
    """Named for its content, so that it shadows no other module and runs once in a process."""
    name = f"gearnorm_local_{hashlib.sha256(source + file.encode(errors='replace')).hexdigest()[:16]}"
    if name in sys.modules:
        return sys.modules[name]
    module = sys.modules[name] = ModuleType(name)
    module.__file__ = str(Path(file).absolute())
    try:
        exec(compile(source, file, "exec"), vars(module))
        kinds = _defined(module, Transmission, "type_name")
        tests = [kind() for kind in _defined(module, TestKind, "name")]
        for kind in kinds:
            checked_name(kind)
            kind.model_rebuild()  # from Python 3.14 on, only this shows a misspelt annotation
            # A worker process that is sent a stage cannot import its class.
            copyreg.pickle(kind, lambda one: (_restored, (source, file, type(one).__name__, one.__getstate__())))
    except (Exception, SystemExit) as error:
        del sys.modules[name]
        lines = [frame.lineno for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
        raise PluginError(f"{file}{f', line {lines[-1]}' if lines else ''}: {reason(error)}.") from error
    offers = {"transmissions": kinds, "test_kinds": tests, "schemes": _defined(module, Scheme, "scheme_name")}
    for hook, offered in offers.items():
        if offered:
            vars(module).setdefault(f"gearnorm_{hook}", _hook(offered))
    return module


def _hook(offered: list[Any]) -> object:
    return hookimpl(lambda: offered)


def _defined(module: ModuleType, base: type, name: str) -> list[Any]:
    """A file's own subclasses of `base`. One that others in the file build on need not have a `name` itself."""
    own = (value for value in vars(module).values() if inspect.isclass(value) and value.__module__ == module.__name__)
    return [
        one for one in dict.fromkeys(own) if issubclass(one, base) and (name in vars(one) or not one.__subclasses__())
    ]


def _restored(source: bytes, file: str, class_name: str, state: dict[str, Any]) -> Transmission:
    stage: Transmission = object.__new__(getattr(_module(source, file), class_name))
    stage.__setstate__(state)
    return stage
