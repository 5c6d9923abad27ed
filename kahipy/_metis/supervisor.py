"""The parent of with_kahipy's command, as a script: supervisor.py FOLDER WORKER LIBRARY WARNING COMMAND...

It imports nothing of kahipy. So it is small, and has no thread that could take a signal from it.
"""

import ctypes
import os
import resource
import signal
import sys
from contextlib import suppress

PR_SET_PDEATHSIG = 1
CANNOT_RUN, NOT_FOUND = 126, 127  # as in a shell
MARK, SOCKET = "called", "socket"  # in the folder; library.c has these names too
_STOPS = {signal.SIGTSTP, signal.SIGTTIN, signal.SIGTTOU}


def environment_at_start() -> dict[str, str]:
    """Without what Python has added since, such as a locale."""
    with open("/proc/self/environ", "rb") as file:
        entries = [os.fsdecode(entry).partition("=") for entry in file.read().split(b"\0")]
    return {name: value for name, _, value in entries if name}


def end_with(parent: int) -> None:
    """For a forked child: it is killed when its parent ends."""
    ctypes.CDLL(None).prctl(PR_SET_PDEATHSIG, signal.SIGKILL)
    if os.getppid() != parent:
        os._exit(1)


def close_files(but: int) -> None:
    """Whoever waits for the command to close a file must not wait for this process."""
    os.closerange(0, but)
    os.closerange(but + 1, max(map(int, os.listdir("/proc/self/fd"))) + 1)


def supervise(folder: str, worker: int, library: str, warning: str, command: list[str]) -> int:
    """The command's exit status, or minus the signal that ended it. The folder and the worker go with it."""
    mask = signal.pthread_sigmask(signal.SIG_BLOCK, signal.valid_signals())
    signal.signal(signal.SIGCHLD, signal.SIG_DFL)
    try:
        if " " in library or ":" in library:  # they separate the entries of LD_PRELOAD
            os.symlink(library, library := os.path.join(folder, os.path.basename(library)))
        environment = environment_at_start()
        preloaded = ":".join(filter(None, [environment.get("LD_PRELOAD"), library]))
        environment |= {"LD_PRELOAD": preloaded, "KAHIPY_FOLDER": folder}
        parent = os.getpid()
        if (child := os.fork()) == 0:
            end_with(parent)
            os._exit(_become(command, environment, mask))
        close_files(but=2)
        status = _wait(child)
        if warning and not os.path.exists(os.path.join(folder, MARK)):
            _say(f"warning: {warning}")
        return status
    finally:
        with suppress(OSError):
            if worker:
                os.kill(worker, signal.SIGKILL)
                os.waitpid(worker, 0)
        with suppress(OSError):
            for name in os.listdir(folder):
                os.remove(os.path.join(folder, name))
            os.rmdir(folder)


def _become(command: list[str], environment: dict[str, str], mask: set[int]) -> int:
    for number in (signal.SIGPIPE, signal.SIGXFSZ):  # Python ignores them
        signal.signal(number, signal.SIG_DFL)
    if signal.getsignal(signal.SIGINT) != signal.SIG_IGN:
        signal.signal(signal.SIGINT, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, mask)
    try:
        os.execvpe(command[0], command, environment)
    except OSError as error:
        with suppress(OSError):  # this is no time for the warning
            os.mknod(os.path.join(environment["KAHIPY_FOLDER"], MARK))
        _say(f"error: cannot run {command[0]}: {error.strerror}.")
        return NOT_FOUND if isinstance(error, FileNotFoundError) else CANNOT_RUN


def _wait(child: int) -> int:
    while True:
        arrived = signal.sigwaitinfo(signal.valid_signals())
        if arrived.si_signo == signal.SIGCHLD:
            ended, status = os.waitpid(child, os.WNOHANG)
            if ended:
                return os.waitstatus_to_exitcode(status)
            continue
        # The terminal signals the command too, but of a hang-up it tells only the leader of the session.
        from_process = arrived.si_code <= 0
        if from_process or (arrived.si_signo == signal.SIGHUP and os.getsid(0) == os.getpid()):
            os.kill(child, arrived.si_signo)
        if arrived.si_signo in _STOPS:
            os.kill(os.getpid(), signal.SIGSTOP)


def _say(line: str) -> None:
    with suppress(OSError):
        os.write(2, os.fsencode(f"{line}\n"))


def _end_like(status: int) -> None:
    if status < 0:
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))  # it would replace the command's
        with suppress(OSError):  # SIGKILL has no handler
            signal.signal(-status, signal.SIG_DFL)
        signal.pthread_sigmask(signal.SIG_UNBLOCK, [-status])
        os.kill(os.getpid(), -status)
    os._exit(status if status >= 0 else 128 - status)


if __name__ == "__main__":
    try:
        _end_like(supervise(sys.argv[1], int(sys.argv[2]), sys.argv[3], sys.argv[4], sys.argv[5:]))
    except OSError as error:
        _say(f"error: {error.strerror}.")
        sys.exit(1)
