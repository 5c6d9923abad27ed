"""What makes a click command one of our programs: prefixes, messages, exit codes and signals."""

import atexit
import errno
import functools
import gc
import os
import signal
import stat
import sys
import warnings
from contextlib import AbstractContextManager
from typing import Any, NoReturn

import click

from kahipy._cli.options import standard_input_readers
from kahipy._cli.prefixes import flag_meant
from kahipy._cli.signals import handling_signals
from kahipy._core.stop import Stop
from kahipy._errors import ArgumentError, KahipyError, KahipyWarning
from kahipy._files.source import printable
from kahipy._version import VERSION

EXIT_FAILURE = 1
EXIT_USAGE = 2
EXIT_INTERRUPTED = 130
ERASE_LINE = "\r\x1b[K"


class Program(click.Command):
    """Use as `@click.command("name", cls=Program)`. A prefix stands for a flag: see prefixes.py.

    Errors and warnings become one line on standard error. The exit status is 2 for wrong usage,
    130 for an interrupt, 1 for any other error, and otherwise what the command returns.
    """

    def __init__(self, *args: Any, **kwargs: Any) -> None:
        super().__init__(*args, **kwargs)
        self.context_settings.update(help_option_names=["-h", "--help"], max_content_width=100)
        click.version_option(VERSION, prog_name=self.name, message="%(prog)s (kahipy) %(version)s")(self)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        takes_value = {
            flag: not option.is_flag
            for option in self.get_params(ctx)
            if isinstance(option, click.Option)
            for flag in option.opts
        }
        spelled_out: list[str] = []
        words = iter(args)
        for word in words:
            if word == "--" or not (word.startswith("-") or ctx.allow_interspersed_args):
                spelled_out += [word, *words]
            elif word.startswith("--"):
                prefix, equals, value = word.partition("=")
                flag = flag_meant(ctx, prefix, list(takes_value))
                spelled_out.append(flag + equals + value)
                if takes_value.get(flag) and not equals and (following := next(words, None)) is not None:
                    spelled_out.append(following)
            else:
                spelled_out.append(word)
        rest = super().parse_args(ctx, spelled_out)
        if standard_input_readers(ctx) > 1:
            raise click.UsageError("only one file can come from standard input.", ctx)
        return rest

    def main(self, *args: Any, **kwargs: Any) -> NoReturn:
        # Spares the interpreter its last search for cycles among numpy's objects, a tenth of a short run.
        atexit.register(gc.freeze)
        with warnings.catch_warnings():
            warnings.simplefilter("always", KahipyWarning)
            # Each checkpoint of a file would repeat what is to be said about it.
            warn_once = functools.cache(lambda message: self.report(f"warning: {message}"))
            warnings.showwarning = lambda message, *_, **__: warn_once(str(message))
            try:
                with handling_signals(signal.default_int_handler):
                    status = super().main(*args, **{**kwargs, "standalone_mode": False})
            except (click.UsageError, ArgumentError) as error:
                self.fail(f"{_explain(error)}\nTry '{self.name} --help'.", EXIT_USAGE)
            except (click.ClickException, KahipyError, OSError, MemoryError) as error:
                self.fail(_explain(error), EXIT_FAILURE)
            except (click.Abort, KeyboardInterrupt):
                self.fail("interrupted before there was a result.", EXIT_INTERRUPTED)
        sys.exit(status or 0)

    def report(self, line: str) -> None:
        """Every warning and error passes through here. On a terminal it replaces the progress line."""
        say(line, err=True, prefix=ERASE_LINE if on_terminal() else "")

    def fail(self, message: str, status: int) -> NoReturn:
        self.report(f"error: {message}")
        sys.exit(status)


def _explain(error: Exception) -> str:
    if isinstance(error, click.ClickException):
        return error.format_message()
    if isinstance(error, MemoryError):
        return str(error) if isinstance(error, KahipyError) else "out of memory."
    if isinstance(error, OSError) and error.strerror:
        return f"{error.filename}: {error.strerror}." if error.filename else f"{error.strerror}."
    return str(error)


def on_terminal() -> bool:
    """Whether standard error is a terminal that can redraw a line."""
    return sys.stderr is not None and sys.stderr.isatty() and os.environ.get("TERM") != "dumb"


def say(line: str, *, err: bool = False, prefix: str = "") -> None:
    """Print a line, with its control characters spelled out; those of the prefix reach the terminal.

    A reader that has gone, as `head` or a closed terminal does, must not cost the user the output file.
    """
    try:
        click.echo(prefix + printable(line, keep="\n\t"), err=err)
    except UnicodeEncodeError:
        say(line.encode("ascii", "backslashreplace").decode(), err=err, prefix=prefix)
    except OSError as error:
        # What is still buffered would fail again, and noisily, when the interpreter exits.
        descriptor = (sys.stderr if err else sys.stdout).fileno()
        hung_up = error.errno == errno.EIO and stat.S_ISCHR(os.fstat(descriptor).st_mode)
        with open(os.devnull, "w") as nowhere:
            os.dup2(nowhere.fileno(), descriptor)
        if not (err or hung_up or isinstance(error, BrokenPipeError)):
            raise OSError(error.errno, error.strerror, "standard output") from None


def stop_on_signals(stop: Stop) -> AbstractContextManager[None]:
    """Within this block the signals request the stop, and raise nothing."""
    return handling_signals(lambda *_: stop.request())
