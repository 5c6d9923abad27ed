"""The threads of one call, and the queue from which they take work without the GIL. Idle ones sleep."""

from cpython.mem cimport PyMem_Calloc, PyMem_Free
from cpython.pythread cimport WAIT_LOCK, PyThread_acquire_lock, PyThread_allocate_lock, PyThread_free_lock
from cpython.pythread cimport PyThread_release_lock
from libc.string cimport memset
from posix.time cimport CLOCK_THREAD_CPUTIME_ID, clock_gettime, timespec

import os
import threading


cdef extern from "pythread.h":
    int PyThread_acquire_lock_timed(PyThread_type_lock lock, long long microseconds, int interruptible) nogil

cdef enum:
    SIGNAL_MICROSECONDS = 50_000  # how long seat 0 sleeps before it runs Python's signal handlers
    SEATS_BEYOND_CORES = 16  # more threads than that would only take turns, each with scratch memory of its own

PHASE_NAMES = ("other", "coarsening", "starting", "refining", "improving")


cdef class Team:
    """Up to `threads` threads, of which the maker's is one. The others start when there is work for them."""

    def __init__(self, int threads, Stop stop not None):
        cdef int seat
        self.threads = threads
        self.stop = stop
        self.workers, self.seat_of, self.taken_seats = [], {threading.get_ident(): 0}, 1
        self.seats = min(threads, max(os.cpu_count() or 1, SEATS_BEYOND_CORES)) if threads > 1 else 1
        self.table = <Seat*>PyMem_Calloc(self.seats, sizeof(Seat))
        if self.table == NULL:
            raise MemoryError
        self.lock = new_lock()
        for seat in range(self.seats):
            self.table[seat].bell = new_lock()
            PyThread_acquire_lock(self.table[seat].bell, WAIT_LOCK)
        self.table[0].frame = &self.first_frame
        self.first_frame.since = thread_seconds()

    def __dealloc__(self):
        cdef int seat
        for seat in range(self.seats if self.table else 0):
            if self.table[seat].bell:
                PyThread_release_lock(self.table[seat].bell)
                PyThread_free_lock(self.table[seat].bell)
        if self.lock:
            PyThread_free_lock(self.lock)
        PyMem_Free(self.table)

    def close(self):
        """End the other threads."""
        cdef int seat
        with nogil:
            PyThread_acquire_lock(self.lock, WAIT_LOCK)
            self.is_closed = True
            for seat in range(self.taken_seats):
                self._ring(seat)
            PyThread_release_lock(self.lock)
        for worker in self.workers:
            if worker.ident is not None:
                worker.join()
        self.workers, self.error = [], None

    def map(self, tasks):
        """The results of Python functions, in their order. The first runs on the calling thread."""
        if self.seats == 1 or len(tasks) < 2:
            return [task() for task in tasks]
        cdef list slots = list(tasks)
        cdef int seat = self.seat_of[threading.get_ident()], count = len(slots)
        with nogil:
            self.run(seat, count, call, <void*>slots)
        return slots

    def clocks(self):
        """Per phase the work and the span of the calling task, or else of the team's maker, so far."""
        cdef Frame* frame = self.table[<int>self.seat_of[threading.get_ident()]].frame
        charge(frame)
        return {name: (frame.total[phase], frame.span[phase]) for phase, name in enumerate(PHASE_NAMES)}

    def _serve(self, int seat):
        self.seat_of[threading.get_ident()] = seat
        with nogil:
            PyThread_acquire_lock(self.lock, WAIT_LOCK)
            self._work(seat, NULL)

    cdef int run(self, int seat, int count, Task task, void* context) except -1 nogil:
        cdef Frame* frame = self.table[seat].frame
        cdef Job job
        cdef Job** end = &self.jobs
        cdef double total = 1e-12
        cdef int phase
        memset(&job, 0, sizeof(Job))
        job.task, job.context, job.count, job.unfinished = task, context, count, count
        job.seat, job.phase, job.parent = seat, frame.phase, frame.job
        charge(frame)
        PyThread_acquire_lock(self.lock, WAIT_LOCK)
        while end[0]:
            end = &end[0].following
        end[0] = &job
        self._work(seat, &job)
        for phase in range(PHASES):
            total += job.total[phase]
        for phase in range(PHASES):
            frame.total[phase] += job.total[phase]
            frame.span[phase] += job.total[phase] * max(1.0 / self.threads, job.longest / total)
        frame.since = thread_seconds()
        if job.has_failed:
            with gil:
                raise self.error
        return 0

    cdef void enter(self, int seat, int phase) noexcept nogil:
        charge(self.table[seat].frame)
        self.table[seat].frame.phase = phase
        if phase != OTHER:
            self.phase = phase

    cdef void _work(self, int seat, Job* awaited) noexcept nogil:
        """Run tasks until the awaited job has ended; a worker awaits none. Takes over the lock, and frees it."""
        cdef Job* job
        while awaited.unfinished > 0 if awaited else not self.is_closed:
            job = self._next_job(awaited)
            if job:
                self._run_task(seat, job)
            else:
                self._sleep(seat, awaited)
        PyThread_release_lock(self.lock)

    cdef Job* _next_job(self, Job* awaited) noexcept nogil:
        """The oldest comes first, which leaves the small tasks to fill the gaps at the end."""
        cdef Job* job = self.jobs
        while job and not descends(job, awaited):
            job = job.following
        return job

    cdef void _run_task(self, int seat, Job* job) noexcept nogil:
        cdef Frame frame
        cdef Frame* outer = self.table[seat].frame
        cdef int phase, newcomer, index = job.taken
        cdef bint has_failed = job.has_failed
        cdef double span = 0
        job.taken += 1
        if job.taken == job.count:
            self._withdraw(job)
        newcomer = self._call_for_help()
        PyThread_release_lock(self.lock)
        if newcomer:
            has_failed |= self._hire(newcomer)
        memset(&frame, 0, sizeof(Frame))
        frame.job, frame.phase, frame.since = job, job.phase, thread_seconds()
        self.table[seat].frame = &frame
        if not has_failed and (<Unchecked>job.task)(job.context, index, seat) == -1:
            self._keep_error()
            has_failed = True
        self.table[seat].frame = outer
        charge(&frame)
        PyThread_acquire_lock(self.lock, WAIT_LOCK)
        for phase in range(PHASES):
            job.total[phase] += frame.total[phase]
            span += frame.span[phase]
        job.longest = max(job.longest, span)
        job.has_failed |= has_failed
        job.unfinished -= 1
        if job.unfinished == 0:
            self._ring(job.seat)

    cdef void _withdraw(self, Job* job) noexcept nogil:
        cdef Job** link = &self.jobs
        while link[0] != job:
            link = &link[0].following
        link[0] = job.following

    cdef int _call_for_help(self) noexcept nogil:
        """Wake one thread for the tasks that wait, which will wake the next. Returns the seat of a new one, or 0."""
        cdef int seat
        if self.jobs == NULL:
            return 0
        for seat in range(self.taken_seats):
            if self.table[seat].is_asleep and self._next_job(self.table[seat].awaited):
                self._ring(seat)
                return 0
        if self.taken_seats == self.seats:
            return 0
        self.taken_seats += 1
        return self.taken_seats - 1

    cdef void _ring(self, int seat) noexcept nogil:
        if self.table[seat].is_asleep:
            self.table[seat].is_asleep = False
            PyThread_release_lock(self.table[seat].bell)

    cdef void _sleep(self, int seat, Job* awaited) noexcept nogil:
        cdef bint was_rung
        self.table[seat].is_asleep, self.table[seat].awaited = True, awaited
        PyThread_release_lock(self.lock)
        was_rung = PyThread_acquire_lock_timed(self.table[seat].bell, -1 if seat else SIGNAL_MICROSECONDS, 0)
        if not was_rung:
            self.stop.reached()
        PyThread_acquire_lock(self.lock, WAIT_LOCK)
        if not was_rung:
            self._ring(seat)
            PyThread_acquire_lock(self.table[seat].bell, WAIT_LOCK)

    cdef int _hire(self, int seat) noexcept with gil:
        """Whether a signal's handler has raised meanwhile. Where the system refuses a thread, the others do."""
        try:
            worker = threading.Thread(target=self._serve, args=(seat,))
            self.workers.append(worker)
            worker.start()
        except RuntimeError:
            pass
        except BaseException as error:
            fail(self, error)
            return True
        return False

    cdef void _keep_error(self) noexcept with gil:
        try:
            raise_pending_error()
        except BaseException as error:
            fail(self, error)


# A task whose exception stays pending in its thread.
ctypedef int (*Unchecked)(void* context, int index, int seat) noexcept nogil


cdef int raise_pending_error() except -1:
    return -1


cdef void fail(Team team, error) noexcept:
    team.stop.requested = True
    if team.error is None:
        team.error = error


cdef int call(void* slots, int index, int seat) except -1 nogil:
    """The result takes the place of the function, whose memory is then free."""
    with gil:
        (<list>slots)[index] = (<list>slots)[index]()
    return 0


cdef PyThread_type_lock new_lock() except NULL:
    cdef PyThread_type_lock lock = PyThread_allocate_lock()
    if lock == NULL:
        raise MemoryError
    return lock


cdef inline bint descends(Job* job, Job* ancestor) noexcept nogil:
    while job and job != ancestor:
        job = job.parent
    return job == ancestor


cdef inline double thread_seconds() noexcept nogil:
    cdef timespec time
    clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time)
    return time.tv_sec + 1e-9 * time.tv_nsec


cdef inline void charge(Frame* frame) noexcept nogil:
    cdef double spent = thread_seconds() - frame.since
    frame.since += spent
    frame.total[frame.phase] += spent
    frame.span[frame.phase] += spent
