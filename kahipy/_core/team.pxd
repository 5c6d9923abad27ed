from cpython.pythread cimport PyThread_type_lock
from libc.stdint cimport int64_t

from kahipy._core.stop cimport Stop

cdef enum:
    # What a thread is doing, for the clocks and the progress line. PHASE_NAMES has the words.
    OTHER
    COARSENING
    STARTING
    REFINING
    IMPROVING
    PHASES

ctypedef int (*Task)(void* context, int index, int seat) except -1 nogil


cdef struct Job:
    # The tasks of one call of `run`. It lies on the caller's stack.
    Task task
    void* context
    int count
    int taken
    int unfinished
    bint has_failed
    int seat
    int phase
    Job* parent  # the job of the task that made the call
    Job* following  # among those with tasks to take, which are listed oldest first
    double total[PHASES]
    double longest


cdef struct Frame:
    # The clocks of a running task, in processor seconds. The span is what it takes with a core for each thread.
    Job* job
    int phase
    double since
    double total[PHASES]
    double span[PHASES]


cdef struct Seat:
    # A thread's place in the team. The maker of the team has seat 0.
    PyThread_type_lock bell
    bint is_asleep
    Job* awaited
    Frame* frame


cdef class Team:
    cdef readonly int threads
    cdef readonly int seats  # the most threads that will run
    cdef readonly int phase  # the last that any thread has entered
    cdef readonly int64_t work  # of all threads, as far as they have told; only for estimates
    cdef Stop stop
    cdef Seat* table
    cdef Frame first_frame
    cdef PyThread_type_lock lock  # guards the table, the jobs and the rest. Nothing waits for the GIL under it.
    cdef Job* jobs
    cdef int taken_seats
    cdef bint is_closed
    cdef object error
    cdef list workers
    cdef dict seat_of

    # Run task(context, index, seat) for each index below the count, from the thread that has this seat. Tasks may
    # call `run` themselves. A waiting thread runs only the tasks of its call and their descendants, so its stack
    # is one that a single thread could have too. The first exception requests the stop, and is raised at the end.
    cdef int run(self, int seat, int count, Task task, void* context) except -1 nogil
    # Charge the thread's time to this phase from now on.
    cdef void enter(self, int seat, int phase) noexcept nogil

    cdef void _work(self, int seat, Job* awaited) noexcept nogil
    cdef Job* _next_job(self, Job* awaited) noexcept nogil
    cdef void _run_task(self, int seat, Job* job) noexcept nogil
    cdef void _withdraw(self, Job* job) noexcept nogil
    cdef int _call_for_help(self) noexcept nogil
    cdef void _ring(self, int seat) noexcept nogil
    cdef void _sleep(self, int seat, Job* awaited) noexcept nogil
    cdef int _hire(self, int seat) noexcept with gil
    cdef void _keep_error(self) noexcept with gil
