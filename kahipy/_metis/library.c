/* METIS_NodeND and METIS_ComputeVertexSeparator, answered by a kahipy process.
 *
 * Unless with_kahipy has one ready, the first call starts that worker, which ends when the control socket
 * closes. Each call has a socket of its own, and does as it is told there: see caller.py. Only the kernel
 * touches the caller's arrays, so a bad pointer is an error and not a crash. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <poll.h>
#include <pthread.h>
#include <sched.h>
#include <signal.h>
#include <spawn.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#ifndef INDEX_BYTES
#define INDEX_BYTES 4
#endif

enum { METIS_ERROR_INPUT = -2, METIS_ERROR_MEMORY = -3, METIS_ERROR = -4 };
enum { NODE_ND, VERTEX_SEPARATOR };
enum { READ, WRITE, TELL_WIDTH, RETURN };
enum { ARGUMENTS = 7, TEXT = 1024, STACK = 1 << 16, LAST_WAIT_MS = 1000 };

static char script[PATH_MAX + sizeof "start.sh"];
/* Held only for moments, and across a fork, so that no child inherits the worker's end of a socket. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
static int control = -1;
static struct stat control_identity;

/* The host may have closed the descriptor, and given its number to a file of its own. */
static int has_worker(void) {
    struct stat now;
    return control >= 0 && fstat(control, &now) == 0 && now.st_ino == control_identity.st_ino &&
           now.st_dev == control_identity.st_dev;
}

static void drop_worker(void) {
    if (has_worker()) close(control);
    control = -1;
}

/* Where the host has closed a standard stream, a socket must not take its number. */
static int above_streams(int file) {
    if (file < 0 || file > STDERR_FILENO) return file;
    int higher = fcntl(file, F_DUPFD_CLOEXEC, STDERR_FILENO + 1);
    close(file);
    return higher;
}

/* Like start_worker and hand_over, returns an errno. */
static int open_pair(int ends[2]) {
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends)) return errno;
    ends[0] = above_streams(ends[0]), ends[1] = above_streams(ends[1]);
    if (ends[0] >= 0 && ends[1] >= 0) return 0;
    close(ends[0]), close(ends[1]);
    return EMFILE;
}

static int spawn_and_leave(void *actions) {
    char *command[] = {"/bin/sh", script, NULL};
    setsid(); /* out of reach of the terminal's signals */
    _exit(posix_spawn(NULL, command[0], actions, NULL, command, environ));
}

/* Through a go-between that ends at once and without a signal, so the host has no child to hear of. */
static int start_worker(void) {
    static char stack[STACK] __attribute__((aligned(64)));
    posix_spawn_file_actions_t actions;
    sigset_t all, before;
    int ends[2], status = 0, error = open_pair(ends);
    if (error) return error;
    posix_spawn_file_actions_init(&actions);
    for (int stream = 0; stream <= STDERR_FILENO && !error; stream++)
        error = posix_spawn_file_actions_adddup2(&actions, ends[1], stream);
    if (!error) {
        sigfillset(&all);
        pthread_sigmask(SIG_SETMASK, &all, &before);
        pid_t between = clone(spawn_and_leave, stack + STACK, CLONE_VM | CLONE_VFORK, &actions);
        error = between < 0 ? errno : waitpid(between, &status, __WALL) < 0 ? 0 : WEXITSTATUS(status);
        pthread_sigmask(SIG_SETMASK, &before, NULL);
    }
    posix_spawn_file_actions_destroy(&actions);
    close(ends[1]);
    fstat(control = ends[0], &control_identity);
    if (error) drop_worker();
    return error;
}

static int hand_over(int end) {
    union { struct cmsghdr header; char room[CMSG_SPACE(sizeof end)]; } rights = {.room = {0}};
    struct iovec byte = {"", 1};
    struct msghdr message = {
        .msg_iov = &byte, .msg_iovlen = 1, .msg_control = &rights, .msg_controllen = sizeof rights};
    rights.header.cmsg_level = SOL_SOCKET;
    rights.header.cmsg_type = SCM_RIGHTS;
    rights.header.cmsg_len = CMSG_LEN(sizeof end);
    memcpy(CMSG_DATA(&rights.header), &end, sizeof end);
    return TEMP_FAILURE_RETRY(sendmsg(control, &message, MSG_NOSIGNAL)) < 0 ? errno : 0;
}

/* A socket to the worker, or minus the errno. A worker that has died since the last call is replaced. */
static int connect_to_worker(void) {
    int ends[2];
    pthread_mutex_lock(&lock);
    int error = open_pair(ends);
    if (!error) {
        if (!has_worker() || hand_over(ends[1])) {
            drop_worker();
            if (!(error = start_worker())) hand_over(ends[1]); /* if this fails, so does the first receive */
        }
        close(ends[1]);
        if (error) close(ends[0]);
    }
    pthread_mutex_unlock(&lock);
    return error ? -error : ends[0];
}

static int carry(int line, int sends, void *data, int64_t bytes) {
    for (ssize_t done; bytes > 0; bytes -= done, data = (char *)data + done) {
        done = TEMP_FAILURE_RETRY(sends ? send(line, data, bytes, MSG_NOSIGNAL) : recv(line, data, bytes, 0));
        if (done <= 0) return done ? errno : EPIPE;
    }
    return 0;
}

/* The bytes of an index in the real METIS that the code at `caller` is linked with; 0 if there is none. */
static int64_t real_width(void *caller) {
    int32_t options[256] = {0};
    Dl_info place;
    void *object = dladdr(caller, &place) ? dlopen(place.dli_fname, RTLD_LAZY | RTLD_NOLOAD) : NULL;
    int (*set_defaults)(void *) = object ? dlsym(object, "METIS_SetDefaultOptions") : NULL;
    if (!set_defaults) set_defaults = dlsym(RTLD_DEFAULT, "METIS_SetDefaultOptions");
    if (set_defaults) set_defaults(options);
    if (object) dlclose(object);
    dlerror();
    return options[79] ? 8 : options[39] ? 4 : 0; /* it sets 40 entries to -1 */
}

/* Returns an errno, or sets the status and the text to print. */
static int converse(int line, int function, void *arguments[], void *caller, int *status, char *text) {
    int64_t opening[] = {function, INDEX_BYTES, 0};
    for (int i = 0; i < ARGUMENTS; i++) opening[2] |= (arguments[i] != NULL) << i;
    int error = carry(line, 1, opening, sizeof opening);
    for (char **entry = environ; entry && *entry && !error; entry++)
        if (!strncmp(*entry, "KAHIPY_", 7)) error = carry(line, 1, *entry, strlen(*entry) + 1);
    if (!error) error = carry(line, 1, "", 1);
    for (struct { int64_t step, which, bytes; } next; !error && !(error = carry(line, 0, &next, sizeof next));) {
        if (next.step == RETURN) {
            *status = next.which;
            return carry(line, 0, text, next.bytes < TEXT ? next.bytes : TEXT - 1);
        } else if (next.step == TELL_WIDTH) {
            int64_t width = real_width(caller);
            error = carry(line, 1, &width, sizeof width);
        } else {
            error = carry(line, next.step == READ, arguments[next.which], next.bytes);
        }
    }
    return error;
}

/* A dying worker closes its sockets one by one. Until the control socket is among them, a call would go there. */
static void await_death(void) {
    pthread_mutex_lock(&lock);
    struct pollfd hang_up = {.fd = has_worker() ? control : -1};
    pthread_mutex_unlock(&lock);
    if (hang_up.fd >= 0) TEMP_FAILURE_RETRY(poll(&hang_up, 1, LAST_WAIT_MS));
}

/* A worker that cannot start has said why on its standard error, which is the control socket. */
static void explain_death(char *text) {
    char words[8 * TEXT];
    await_death();
    pthread_mutex_lock(&lock);
    ssize_t length = has_worker() ? recv(control, words, sizeof words - 1, MSG_DONTWAIT) : 0;
    pthread_mutex_unlock(&lock);
    while (length > 0 && words[length - 1] == '\n') length--;
    words[length > 0 ? length : 0] = 0;
    char *last_line = strrchr(words, '\n') ? strrchr(words, '\n') + 1 : words;
    snprintf(text, TEXT, "error: the worker process has ended%s%.900s",
             *last_line ? ": " : ". It was killed, perhaps for lack of memory.", last_line);
}

/* with_kahipy names a folder. A mark there says that there has been a call, and a worker listens there
 * that has long started. Returns a socket to it, or else -1. */
static int connect_to_wrapper(void) {
    const char *folder = getenv("KAHIPY_FOLDER");
    struct sockaddr_un address = {.sun_family = AF_UNIX};
    char mark[PATH_MAX];
    if (!folder || snprintf(mark, sizeof mark, "%s/called", folder) >= PATH_MAX) return -1;
    mknod(mark, S_IFREG | S_IRUSR, 0);
    if (strlen(mark) >= sizeof address.sun_path) return -1;
    stpcpy(stpcpy(address.sun_path, folder), "/socket");
    int line = above_streams(socket(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0));
    if (line < 0 || connect(line, (struct sockaddr *)&address, sizeof address) == 0) return line;
    close(line);
    return -1;
}

static int call(int function, void *arguments[], void *caller) {
    char text[TEXT] = "";
    int status = METIS_ERROR, cancellable, host_errno = errno;
    pthread_setcancelstate(PTHREAD_CANCEL_DISABLE, &cancellable);
    int line = connect_to_wrapper();
    if (line < 0) line = connect_to_worker();
    int error = line < 0 ? -line : converse(line, function, arguments, caller, &status, text);
    if (line >= 0) close(line);
    if (error) status = error == EFAULT ? METIS_ERROR_INPUT : error == ENOMEM ? METIS_ERROR_MEMORY : METIS_ERROR;
    if (error == EFAULT)
        snprintf(text, TEXT, "error: an array of the METIS call is shorter than its size says, or read-only.");
    else if (error == EPIPE || error == ECONNRESET)
        explain_death(text);
    else if (error)
        snprintf(text, TEXT, "error: cannot reach the worker process: %s.", strerror(error));
    if (*text) dprintf(STDERR_FILENO, "kahipy: %s\n", text);
    pthread_setcancelstate(cancellable, NULL);
    errno = host_errno;
    return status;
}

static void before_fork(void) { pthread_mutex_lock(&lock); }
static void after_fork(void) { pthread_mutex_unlock(&lock); }
static void in_child(void) { drop_worker(), after_fork(); }

__attribute__((constructor)) static void on_load(void) {
    Dl_info place;
    if (dladdr(script, &place) && realpath(place.dli_fname, script)) strcpy(strrchr(script, '/') + 1, "start.sh");
    pthread_atfork(before_fork, after_fork, in_child);
}

/* Hang up, and see the worker go. However else the host ends, the worker follows a moment later. */
__attribute__((destructor)) static void on_unload(void) {
    if (pthread_mutex_trylock(&lock)) return;
    if (has_worker() && shutdown(control, SHUT_WR) == 0) poll(&(struct pollfd){.fd = control}, 1, LAST_WAIT_MS);
    drop_worker();
    pthread_mutex_unlock(&lock);
}

#define PARAMETERS void *nvtxs, void *xadj, void *adjncy, void *vwgt, void *options, void *first, void *second
#define EXPORT(function, name, upper, lower)                                                                 \
    int name(PARAMETERS) {                                                                                   \
        void *arguments[] = {nvtxs, xadj, adjncy, vwgt, options, first, second};                             \
        return call(function, arguments, __builtin_return_address(0));                                       \
    }                                                                                                        \
    __attribute__((alias(#name))) int upper(PARAMETERS), lower(PARAMETERS), lower##_(PARAMETERS),            \
        lower##__(PARAMETERS);

EXPORT(NODE_ND, METIS_NodeND, METIS_NODEND, metis_nodend)
EXPORT(VERTEX_SEPARATOR, METIS_ComputeVertexSeparator, METIS_COMPUTEVERTEXSEPARATOR, metis_computevertexseparator)
