/* Writes a file whole: to a temporary file in the same folder, which is synced and then renamed
   over the old one. Where a rename would change more than the content, writes in place.

   Each int result is 0 or an errno value. */
#include "core/file.h"

#include "core/clock.h"
#include "core/random.h"

#include <errno.h>
#include <fcntl.h>
#include <inttypes.h>
#include <limits.h>
#include <poll.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/file.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum {
    MOST_LINKS = 40, /* in a chain, as in Linux */
    NAME_ATTEMPTS = 100,
    ACL_SIZE = 4096 /* some 500 entries */
};

typedef struct request {
    const char *bytes;
    int64_t size;
    char target[PATH_MAX]; /* the path, at the end of its symbolic links */
    bool exists;
    struct stat old;
} request;

static int error_of(int result)
{
    return result < 0 ? errno : 0;
}

/* ---- Descriptors ---- */

static int write_all(int file, const char *bytes, int64_t size)
{
    while (size > 0) {
        ssize_t count = write(file, bytes, (size_t)(size < INT_MAX ? size : INT_MAX));
        if (count > 0) {
            bytes += count;
            size -= count;
        } else if (count < 0 && errno == EAGAIN) { /* the host's own descriptor may not block */
            (void)poll(&(struct pollfd){.fd = file, .events = POLLOUT}, 1, -1);
        } else if (count == 0 || errno != EINTR) {
            return count == 0 ? EIO : errno;
        }
    }
    return 0;
}

/* A pipe without a reader and a limit on file size raise signals, which would end the host. */
static int write_without_signals(int file, const char *bytes, int64_t size)
{
    sigset_t signals;
    sigset_t mask;
    (void)sigemptyset(&signals);
    (void)sigaddset(&signals, SIGPIPE);
    (void)sigaddset(&signals, SIGXFSZ);
    (void)pthread_sigmask(SIG_BLOCK, &signals, &mask);
    int error = write_all(file, bytes, size);
    if (error == EPIPE || error == EFBIG) {
        (void)sigtimedwait(&signals, NULL, &(struct timespec){0});
    }
    (void)pthread_sigmask(SIG_SETMASK, &mask, NULL);
    return error;
}

/* Pipes and some file systems have nothing to sync. */
static int sync_file(int file)
{
    return fsync(file) == 0 || errno == EINVAL || errno == ENOTSUP ? 0 : errno;
}

static int close_after(int file, int error)
{
    bool closed = close(file) == 0 || errno == EINTR;
    return error != 0 || closed ? error : errno;
}

/* ---- Paths ---- */

/* Including the last slash. */
static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash == NULL ? 0 : (size_t)(slash - path) + 1;
}

/* The descriptor of this process that a path such as /dev/fd/1 stands for, or -1. */
static int named_descriptor(const char *path)
{
    static const char *const folders[] = {"/dev/fd/", "/proc/self/fd/"};
    for (size_t i = 0; i < sizeof folders / sizeof *folders; i++) {
        if (strncmp(path, folders[i], strlen(folders[i])) == 0) {
            const char *name = path + strlen(folders[i]);
            size_t digits = strspn(name, "0123456789");
            return digits > 0 && digits < 10 && name[digits] == '\0' ? (int)strtol(name, NULL, 10)
                                                                     : -1;
        }
    }
    return -1;
}

/* Unlike realpath, also follows a link to a file that does not exist yet. */
static int follow_links(const char *path, char *target)
{
    if (snprintf(target, PATH_MAX, "%s", path) >= PATH_MAX) {
        return ENAMETOOLONG;
    }
    for (int i = 0; i <= MOST_LINKS; i++) {
        char link[PATH_MAX];
        ssize_t length = named_descriptor(target) < 0 ? readlink(target, link, sizeof link) : -1;
        if (length <= 0) {
            return 0;
        }
        size_t kept = link[0] == '/' ? 0 : folder_length(target);
        if (kept + (size_t)length >= PATH_MAX) {
            return ENAMETOOLONG;
        }
        memcpy(target + kept, link, (size_t)length);
        target[kept + (size_t)length] = '\0';
    }
    return ELOOP;
}

/* ---- In place ---- */

/* Opening /dev/stdout anew would lose its offset and O_APPEND, and fail for a socket. */
static int write_to_descriptor(int file, const request *asked)
{
    int flags = fcntl(file, F_GETFL);
    if (flags < 0 || ((unsigned)flags & O_ACCMODE) == O_RDONLY) {
        return EBADF;
    }
    return write_without_signals(file, asked->bytes, asked->size);
}

static int write_at(int file, const request *asked, int64_t start, int64_t end)
{
    return lseek(file, start, SEEK_SET) < 0
               ? errno
               : write_without_signals(file, asked->bytes + start, end - start);
}

/* The file grows first, so that a full disk shows while the old content is whole. */
static int overwrite(int file, const request *asked)
{
    struct rlimit limit;
    if (getrlimit(RLIMIT_FSIZE, &limit) == 0 && (rlim_t)asked->size > limit.rlim_cur) {
        return EFBIG;
    }
    /* Writers take turns, if the file system has locks. */
    while (flock(file, LOCK_EX) != 0 && errno == EINTR) {
    }
    int64_t old_size = lseek(file, 0, SEEK_END);
    if (old_size < 0) {
        return errno;
    }
    int64_t shared = old_size < asked->size ? old_size : asked->size;
    int error = write_at(file, asked, shared, asked->size);
    error = error != 0 ? error : write_at(file, asked, 0, shared);
    int cut = error_of(ftruncate(file, error != 0 ? old_size : asked->size));
    (void)flock(file, LOCK_UN); /* a forked child would hold it beyond the close */
    return error != 0 ? error : cut;
}

static int write_in_place(const char *path, const request *asked)
{
    int file = open(path, O_WRONLY | O_CLOEXEC | O_NOCTTY);
    if (file < 0) {
        return errno;
    }
    int error = S_ISREG(asked->old.st_mode)
                    ? overwrite(file, asked)
                    : write_without_signals(file, asked->bytes, asked->size);
    return close_after(file, error != 0 ? error : sync_file(file));
}

/* ---- By renaming ---- */

/* Creates a new file beside `name`. Its own name has a fixed length, so that any `name` fits. */
static int create_temporary(int folder, const char *name, mode_t mode, char *temporary, int *file)
{
    static atomic_uint calls;
    random_source source = {(uint64_t)(1e9 * clock_seconds())};
    source.state = random_bits(&source) ^ (uint64_t)getpid() << 32U ^ atomic_fetch_add(&calls, 1);
    int error = EEXIST;
    for (int i = 0; i < NAME_ATTEMPTS && error == EEXIST; i++) {
        if (snprintf(temporary, PATH_MAX, "%.*s.libdc-%016" PRIx64 ".tmp", (int)folder_length(name),
                     name, random_bits(&source)) >= PATH_MAX) {
            return ENAMETOOLONG;
        }
        *file = openat(folder, temporary, O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, mode);
        error = error_of(*file);
    }
    return error;
}

/* Gives EPERM if the owner or the group cannot be kept. */
static int copy_permissions(int file, const request *asked)
{
    const struct stat *old = &asked->old;
    struct stat now;
    if (fstat(file, &now) != 0 || ((now.st_uid != old->st_uid || now.st_gid != old->st_gid) &&
                                   fchown(file, old->st_uid, old->st_gid) != 0)) {
        return EPERM;
    }
#ifdef __linux__
    const char *attribute = "system.posix_acl_access";
    char acl[ACL_SIZE];
    ssize_t size = getxattr(asked->target, attribute, acl, sizeof acl);
    if (size <= 0) {
        (void)fremovexattr(file, attribute); /* the folder's default */
    } else if (fsetxattr(file, attribute, acl, (size_t)size, 0) != 0) {
        return EPERM;
    }
#endif
    (void)fchmod(file, old->st_mode & 0777U); /* FAT has no modes */
    return 0;
}

static int fill_temporary(int file, const request *asked)
{
    int error = asked->exists ? copy_permissions(file, asked) : 0;
    error = error != 0 ? error : write_without_signals(file, asked->bytes, asked->size);
    return close_after(file, error != 0 ? error : sync_file(file));
}

static int replace_at(int folder, const char *name, const request *asked)
{
    char temporary[PATH_MAX];
    int file = -1;
    int error = create_temporary(folder, name, asked->exists ? 0600 : 0666, temporary, &file);
    if (error != 0) {
        return error;
    }
    if (asked->size == DC_CHECK_ONLY) {
        (void)close(file);
        return error_of(unlinkat(folder, temporary, 0));
    }
    error = fill_temporary(file, asked);
    error = error != 0 ? error : error_of(renameat(folder, temporary, folder, name));
    if (error != 0) {
        (void)unlinkat(folder, temporary, 0);
        return error;
    }
    return folder == AT_FDCWD ? 0 : sync_file(folder); /* or a crash could undo the rename */
}

static int replace(const request *asked)
{
    size_t length = folder_length(asked->target);
    if (asked->target[length] == '\0') {
        return ENOENT;
    }
    char folder_path[PATH_MAX];
    (void)snprintf(folder_path, sizeof folder_path, "%.*s.", (int)length, asked->target);
    int folder = open(folder_path, O_RDONLY | O_DIRECTORY | O_CLOEXEC);
    if (folder < 0) { /* a folder may take files, and yet not be readable */
        return errno == EACCES ? replace_at(AT_FDCWD, asked->target, asked) : errno;
    }
    return close_after(folder, replace_at(folder, asked->target + length, asked));
}

/* ---- The choice between them ---- */

/* The folder is read-only, or the file is another user's or a mount point. */
static bool forbids_renaming(int error)
{
    return error == EACCES || error == EROFS || error == EPERM || error == EBUSY || error == EXDEV;
}

static int write_existing(const char *path, const request *asked)
{
    mode_t kind = asked->old.st_mode;
    if (S_ISDIR(kind) || S_ISSOCK(kind)) {
        return S_ISDIR(kind) ? EISDIR : ENXIO;
    }
    int error = error_of(faccessat(AT_FDCWD, path, W_OK, AT_EACCESS));
    if (error != 0 || asked->size == DC_CHECK_ONLY) {
        return error;
    }
    /* A link in /proc can lead to a file that has no name. */
    bool has_one_name =
        asked->old.st_nlink <= 1 && faccessat(AT_FDCWD, asked->target, F_OK, AT_EACCESS) == 0;
    if (!S_ISREG(kind) || !has_one_name) {
        return write_in_place(path, asked);
    }
    error = replace(asked);
    return forbids_renaming(error) ? write_in_place(path, asked) : error;
}

int file_write(const char *path, const char *bytes, int64_t size)
{
    request asked = {.bytes = bytes, .size = size};
    int error = follow_links(path, asked.target);
    if (error != 0) {
        return error;
    }
    int descriptor = named_descriptor(asked.target);
    if (descriptor >= 0) {
        return write_to_descriptor(descriptor, &asked);
    }
    asked.exists = stat(path, &asked.old) == 0;
    if (asked.exists) {
        return write_existing(path, &asked);
    }
    return errno == ENOENT ? replace(&asked) : errno;
}

dc_status file_failure(const char *action, const char *path, int error)
{
    char cause[128] = "";
    (void)strerror_r(error, cause, sizeof cause);
    return FAIL(DC_ERROR_FILE, "cannot %s %.800s: %s", action, path, cause);
}

dc_status dc_write_file(const char *path, const char *bytes, int64_t size)
{
    REQUIRE(path);
    if (size > 0) {
        REQUIRE(bytes);
    } else if (size < DC_CHECK_ONLY) {
        return FAIL(DC_ERROR_ARGUMENT, "dc_write_file: the size is %" PRId64, size);
    }
    int error = file_write(path, size > 0 ? bytes : "", size);
    return error == 0 ? DC_OK : file_failure("write", path, error);
}
