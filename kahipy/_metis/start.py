"""The worker's first steps, as a script: shed what it has inherited from the host, and only then import."""

import gc
import os
import signal
import sys

if __name__ == "__main__":
    os.closerange(3, max(map(int, os.listdir("/proc/self/fd"))) + 1)
    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_DFL)
    signal.pthread_sigmask(signal.SIG_SETMASK, ())
    # numpy would start a thread for each core, and the worker does no linear algebra.
    os.environ.update(OPENBLAS_NUM_THREADS="1", OMP_NUM_THREADS="1", MKL_NUM_THREADS="1")
    folders = [os.path.dirname(os.path.dirname(sys.path[0])), *os.getenv("KAHIPY_PYTHONPATH", "").split(":")]
    sys.path[:1] = [os.path.abspath(folder) for folder in folders if folder]
    os.chdir("/")
    gc.disable()  # the imports leave no garbage, and searching for it takes a tenth of their time

    from kahipy._metis.worker import serve_host

    serve_host()
