/* dc_write_file on each kind of path. Each test runs in a folder of its own. */
#include "support.h"

#include <dc/dc.h>

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/xattr.h>
#endif

enum {
    NOBODY = 65534,
    LARGE = 200000 /* more than a pipe holds */
};

static char folder[32];

static void enter_folder(void)
{
    (void)snprintf(folder, sizeof folder, "/tmp/libdc-file-XXXXXX");
    ck_assert_ptr_nonnull(mkdtemp(folder));
    ck_assert_int_eq(chmod(folder, 0777), 0);
    ck_assert_int_eq(chdir(folder), 0);
}

static int remove_entry(const char *path, const struct stat *facts, int kind, struct FTW *place)
{
    (void)facts, (void)kind, (void)place;
    return remove(path);
}

/* The count shows a temporary file that was left behind. */
static void leave_folder(int expected_entries)
{
    struct dirent **entries = NULL;
    int count = scandir(".", &entries, NULL, NULL);
    for (int i = 0; i < count; i++) {
        free(entries[i]);
    }
    free((void *)entries);
    ck_assert_int_eq(count - 2, expected_entries);
    ck_assert_int_eq(chdir("/"), 0);
    ck_assert_int_eq(nftw(folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS),
                     0); /* NOLINT: one thread */
}

static dc_status put(const char *path, const char *text)
{
    return dc_write_file(path, text, (int64_t)strlen(text));
}

static dc_status check_only(const char *path)
{
    return dc_write_file(path, NULL, DC_CHECK_ONLY);
}

static void assert_reads(int file, const char *expected)
{
    char text[64] = "";
    ck_assert_int_ge(read(file, text, sizeof text - 1), 0);
    ck_assert_str_eq(text, expected);
    ck_assert_int_eq(close(file), 0);
}

static void assert_holds(const char *path, const char *expected)
{
    assert_reads(open(path, O_RDONLY), expected);
}

static struct stat facts_of(const char *path)
{
    struct stat facts;
    ck_assert_int_eq(lstat(path, &facts), 0);
    return facts;
}

static const char *descriptor_path(int file)
{
    static char path[32];
    (void)snprintf(path, sizeof path, "/dev/fd/%d", file);
    return path;
}

/* Root may write anything, so it takes another name for a while. */
static bool become_plain_user(void)
{
    if (geteuid() == 0 && seteuid(NOBODY) != 0) {
        skip("root cannot become another user here");
        return false;
    }
    return true;
}

static void become_oneself(void)
{
    ck_assert_int_eq(seteuid(getuid()), 0);
}

START_TEST(a_reader_keeps_the_old_file_and_the_new_one_keeps_its_mode)
{
    enter_folder();
    mode_t mask = umask(027);
    ASSERT_OK(check_only("file"));
    ck_assert_int_ne(access("file", F_OK), 0);
    ASSERT_OK(put("file", "the old one"));
    ck_assert_uint_eq(facts_of("file").st_mode & 0777U, 0640);
    ck_assert_int_eq(chmod("file", 0606), 0);
    ASSERT_OK(check_only("file"));
    int reader = open("file", O_RDONLY);
    ASSERT_OK(put("file", "new"));
    assert_reads(reader, "the old one");
    assert_holds("file", "new");
    ck_assert_uint_eq(facts_of("file").st_mode & 0777U, 0606);
    ASSERT_OK(dc_write_file("file", NULL, 0));
    assert_holds("file", "");
    (void)umask(mask);
    leave_folder(1);
}
END_TEST

START_TEST(an_access_control_list_is_kept)
{
#ifdef __linux__
    /* A version, then each entry's tag, permissions and id: only the owner and user 7 may read. */
    static const char acl[] = "\2\0\0\0"
                              "\1\0\6\0\377\377\377\377"
                              "\2\0\4\0\7\0\0\0"
                              "\4\0\0\0\377\377\377\377"
                              "\20\0\4\0\377\377\377\377"
                              "\40\0\0\0\377\377\377\377";
    const char *name = "system.posix_acl_access";
    enter_folder();
    ASSERT_OK(put("file", "old"));
    if (setxattr("file", name, acl, sizeof acl - 1, 0) == 0) {
        char kept[sizeof acl];
        ASSERT_OK(put("file", "new"));
        ck_assert_int_eq(getxattr("file", name, kept, sizeof kept), sizeof acl - 1);
        ck_assert_mem_eq(kept, acl, sizeof acl - 1);
    } else {
        skip("the file system has no ACLs");
    }
    leave_folder(1);
#else
    skip("only Linux's ACLs are kept");
#endif
}
END_TEST

START_TEST(a_bad_path_is_refused_alike_by_the_check_and_the_write)
{
    static char endless[PATH_MAX + 1];
    memset(endless, 'x', PATH_MAX);
    const char *rows[][2] = {
        {"", "No such file"},         {"missing/file", "cannot write missing/file: No such file"},
        {"missing/", "No such file"}, {".", "Is a directory"},
        {"file/", "Not a directory"}, {"loop", "symbolic links"},
        {"astray", "No such file"},   {"/dev/fd/987654", "Bad file descriptor"},
        {endless, "too long"},        {endless + PATH_MAX - NAME_MAX - 1, "too long"}};
    enter_folder();
    ASSERT_OK(put("file", "old"));
    ck_assert_int_eq(symlink("loop", "loop"), 0);
    ck_assert_int_eq(symlink("missing/file", "astray"), 0);
    for (size_t i = 0; i < sizeof rows / sizeof *rows; i++) {
        ASSERT_FAILS(check_only(rows[i][0]), DC_ERROR_FILE, rows[i][1]);
        ASSERT_FAILS(put(rows[i][0], "new"), DC_ERROR_FILE, rows[i][1]);
    }
    ASSERT_FAILS(dc_write_file(NULL, "", 0), DC_ERROR_ARGUMENT, "path is null");
    ASSERT_FAILS(dc_write_file("file", NULL, 1), DC_ERROR_ARGUMENT, "bytes is null");
    ASSERT_FAILS(dc_write_file("file", "", -2), DC_ERROR_ARGUMENT, "size is -2");
    assert_holds("file", "old");
    leave_folder(3);
}
END_TEST

START_TEST(the_longest_name_and_the_longest_path_are_written)
{
    char name[NAME_MAX + 1] = "";
    memset(name, 'n', NAME_MAX);
    char path[PATH_MAX] = ".";
    memset(path + 1, '/', PATH_MAX - 3);
    path[PATH_MAX - 2] = 'p';
    enter_folder();
    for (int i = 0; i < 2; i++) {
        ASSERT_OK(put(name, "name"));
        ASSERT_OK(put(path, "path"));
    }
    assert_holds(name, "name");
    assert_holds("p", "path");
    leave_folder(2);
}
END_TEST

START_TEST(chained_and_dangling_links_are_written_through)
{
    char absolute[64];
    enter_folder();
    (void)snprintf(absolute, sizeof absolute, "%s/inner/third", folder);
    ck_assert_int_eq(mkdir("inner", 0777), 0);
    ck_assert_int_eq(symlink("inner/second", "first"), 0);
    ck_assert_int_eq(symlink(absolute, "inner/second"), 0);
    ck_assert_int_eq(symlink("../file", "inner/third"), 0);
    ASSERT_OK(put("first", "created"));
    int reader = open("file", O_RDONLY);
    ASSERT_OK(put("first", "replaced"));
    assert_reads(reader, "created");
    assert_holds("file", "replaced");
    ck_assert(S_ISLNK(facts_of("first").st_mode) && S_ISLNK(facts_of("inner/third").st_mode));
    leave_folder(3);
}
END_TEST

START_TEST(hard_links_all_show_the_new_content)
{
    enter_folder();
    ASSERT_OK(put("file", "old"));
    ck_assert_int_eq(link("file", "twin"), 0);
    ASSERT_OK(put("file", "a longer one"));
    assert_holds("twin", "a longer one");
    ASSERT_OK(put("twin", "short"));
    assert_holds("file", "short");
    leave_folder(2);
}
END_TEST

/* A limit on the size of files stands for a full disk. Its signal would end this program. */
START_TEST(a_full_disk_changes_nothing)
{
    enter_folder();
    ASSERT_OK(put("file", "the old one"));
    ASSERT_OK(put("linked", "the old one"));
    ck_assert_int_eq(link("linked", "twin"), 0);
    struct rlimit usual;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &usual), 0);
    const char *paths[] = {"file", "linked", "new"};
    for (size_t i = 0; i < sizeof paths / sizeof *paths; i++) {
        (void)setrlimit(RLIMIT_FSIZE, &(struct rlimit){4, usual.rlim_max});
        dc_status status = put(paths[i], "too much");
        (void)setrlimit(RLIMIT_FSIZE, &usual);
        ASSERT_FAILS(status, DC_ERROR_FILE, "too large");
    }
    assert_holds("file", "the old one");
    assert_holds("linked", "the old one");
    leave_folder(3);
}
END_TEST

START_TEST(the_permissions_of_the_file_decide_and_not_those_of_its_folder)
{
    enter_folder();
    if (!become_plain_user()) {
        leave_folder(0);
        return;
    }
    ASSERT_OK(put("read-only", "old"));
    ck_assert_int_eq(chmod("read-only", 0444), 0);
    ASSERT_FAILS(check_only("read-only"), DC_ERROR_FILE, "Permission denied");
    ASSERT_FAILS(put("read-only", "new"), DC_ERROR_FILE, "Permission denied");
    assert_holds("read-only", "old");

    ck_assert_int_eq(mkdir("inner", 0300), 0); /* takes files, but cannot be listed */
    ASSERT_OK(put("inner/file", "the old one"));
    ck_assert_int_eq(chmod("inner", 0500), 0);
    ASSERT_OK(check_only("inner/file"));
    ASSERT_OK(put("inner/file", "new"));
    assert_holds("inner/file", "new");
    ASSERT_FAILS(check_only("inner/other"), DC_ERROR_FILE, "Permission denied");
    ASSERT_FAILS(put("inner/other", "new"), DC_ERROR_FILE, "Permission denied");
    ck_assert_int_eq(chmod("inner", 0700), 0);
    become_oneself();
    leave_folder(2);
}
END_TEST

START_TEST(another_users_file_keeps_its_owner)
{
    if (geteuid() != 0) {
        skip("only root can make another user's file");
        return;
    }
    enter_folder();
    ASSERT_OK(put("roots", "the old one"));
    ck_assert_int_eq(chmod("roots", 0666), 0);
    if (become_plain_user()) {
        ASSERT_OK(put("roots", "new"));
        ASSERT_OK(put("users", "old"));
        become_oneself();
        ASSERT_OK(put("users", "new"));
        assert_holds("roots", "new");
        ck_assert_uint_eq(facts_of("roots").st_uid, 0);
        ck_assert_uint_eq(facts_of("users").st_uid, NOBODY);
        ck_assert_int_eq(remove("users"), 0);
    }
    leave_folder(1);
}
END_TEST

static void *drain(void *file)
{
    static char bytes[LARGE + 1];
    size_t size = 0;
    ssize_t count = 0;
    while ((count = read(*(int *)file, bytes + size, sizeof bytes - size)) > 0) {
        size += (size_t)count;
    }
    return size == LARGE ? bytes : NULL;
}

START_TEST(pipes_are_written_in_place_and_not_opened_by_the_check)
{
    enter_folder();
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    ck_assert_int_eq(symlink("pipe", "link"), 0);
    ASSERT_OK(check_only("pipe")); /* would wait for a reader */
    int reader = open("pipe", O_RDONLY | O_NONBLOCK);
    ASSERT_OK(put("link", "through"));
    assert_reads(reader, "through");
    ck_assert(S_ISFIFO(facts_of("pipe").st_mode));
    leave_folder(2);

    static char large[LARGE];
    large[LARGE - 1] = 'z';
    int ends[2];
    pthread_t thread;
    void *received = NULL;
    ck_assert_int_eq(pipe(ends), 0);
    ASSERT_FAILS(check_only(descriptor_path(ends[0])), DC_ERROR_FILE, "Bad file descriptor");
    ck_assert_int_eq(fcntl(ends[1], F_SETFL, O_NONBLOCK), 0);
    ck_assert_int_eq(pthread_create(&thread, NULL, drain, &ends[0]), 0);
    ASSERT_OK(dc_write_file(descriptor_path(ends[1]), large, LARGE));
    ck_assert_int_eq(close(ends[1]), 0);
    ck_assert_int_eq(pthread_join(thread, &received), 0);
    ck_assert(received != NULL && memcmp(received, large, LARGE) == 0);
    ck_assert_int_eq(close(ends[0]), 0);
}
END_TEST

START_TEST(a_reader_that_has_left_gives_an_error_and_no_signal)
{
    int ends[2];
    ck_assert_int_eq(socketpair(AF_UNIX, SOCK_STREAM, 0, ends), 0);
    ASSERT_OK(put(descriptor_path(ends[1]), "first"));
    assert_reads(ends[0], "first");
    void (*handler)(int) = signal(SIGPIPE, SIG_DFL);
    ASSERT_FAILS(put(descriptor_path(ends[1]), "second"), DC_ERROR_FILE, "Broken pipe");
    (void)signal(SIGPIPE, handler);
    ck_assert_int_eq(close(ends[1]), 0);
}
END_TEST

START_TEST(a_terminal_is_written_in_place)
{
    int screen = posix_openpt(O_RDWR | O_NOCTTY);
    if (screen < 0 || grantpt(screen) != 0 || unlockpt(screen) != 0) {
        skip("there are no pseudo-terminals");
        return;
    }
    const char *device = ptsname(screen); /* NOLINT: one thread */
    ASSERT_OK(put(device, "shown"));
    ck_assert(S_ISCHR(facts_of(device).st_mode));
    assert_reads(screen, "shown");
}
END_TEST

START_TEST(standard_output_keeps_its_place_in_a_file)
{
    enter_folder();
    (void)fflush(stdout);
    int usual = dup(STDOUT_FILENO);
    int log = open("log", O_WRONLY | O_CREAT, 0600);
    ck_assert_int_eq(write(log, "before ", 7), 7);
    ck_assert_int_eq(dup2(log, STDOUT_FILENO), STDOUT_FILENO);
    dc_status status = put("/dev/stdout", "and");
    ck_assert_int_eq(dup2(usual, STDOUT_FILENO), STDOUT_FILENO);
    ASSERT_OK(status);
    ck_assert_int_eq(write(log, " after", 6), 6);
    ck_assert(close(log) == 0 && close(usual) == 0);
    assert_holds("log", "before and after");
    leave_folder(1);
}
END_TEST

static atomic_int writers_at_work;

/* Each writer has its own letter, and its own size to go with it. */
static int64_t size_for(char letter)
{
    return letter == 'a' ? 10 : LARGE;
}

static void *write_often(void *letter)
{
    char *bytes = memset(malloc(LARGE), *(char *)letter, LARGE);
    bool written = true;
    for (int i = 0; i < 30; i++) {
        written &= dc_write_file("file", bytes, size_for(*bytes)) == DC_OK;
    }
    free(bytes);
    atomic_fetch_sub(&writers_at_work, 1);
    return written ? letter : NULL;
}

static bool is_whole(void)
{
    static char bytes[LARGE + 1];
    int file = open("file", O_RDONLY);
    ssize_t size = read(file, bytes, sizeof bytes);
    (void)close(file);
    return size == size_for(bytes[0]) && memcmp(bytes, bytes + 1, (size_t)size - 1) == 0;
}

static void race(bool reads_meanwhile)
{
    static char letters[] = {'a', 'b', 'c'};
    pthread_t threads[sizeof letters];
    atomic_store(&writers_at_work, (int)sizeof letters);
    for (size_t i = 0; i < sizeof letters; i++) {
        ck_assert_int_eq(pthread_create(&threads[i], NULL, write_often, &letters[i]), 0);
    }
    bool whole = true;
    while (reads_meanwhile && atomic_load(&writers_at_work) > 0) {
        whole &= is_whole();
    }
    for (size_t i = 0; i < sizeof letters; i++) {
        void *written = NULL;
        ck_assert_int_eq(pthread_join(threads[i], &written), 0);
        ck_assert_ptr_nonnull(written);
    }
    ck_assert(whole && is_whole());
}

START_TEST(threads_that_share_a_path_all_succeed_and_never_tear_it)
{
    enter_folder();
    ASSERT_OK(put("file", "aaaaaaaaaa"));
    race(true);
    ck_assert_int_eq(link("file", "twin"), 0);
    race(false);
    leave_folder(2);
}
END_TEST

START_TEST(a_checkpoint_goes_through_a_pipe)
{
    const double weights[] = {3, -1, 4};
    dc_oracle *oracle = NULL;
    dc_solver *solvers[2] = {NULL};
    int ends[2];
    ASSERT_OK(dc_linear_create(3, DC_MAXIMIZE, weights, 0, &oracle));
    ASSERT_OK(dc_solver_create(oracle, &solvers[0]));
    ASSERT_OK(dc_solver_create(oracle, &solvers[1]));
    ASSERT_OK(dc_solver_run(solvers[0]));
    ck_assert_int_eq(pipe(ends), 0);
    ASSERT_OK(dc_solver_save_file(solvers[0], descriptor_path(ends[1])));
    ck_assert_int_eq(close(ends[1]), 0);
    ASSERT_OK(dc_solver_load_file(solvers[1], descriptor_path(ends[0])));
    ck_assert_double_eq(dc_solver_value(solvers[1]), 7);
    ck_assert_int_eq(close(ends[0]), 0);
    dc_solver_free(solvers[0]);
    dc_solver_free(solvers[1]);
    dc_oracle_free(oracle);
}
END_TEST

TEST_SUITE("files", a_reader_keeps_the_old_file_and_the_new_one_keeps_its_mode,
           an_access_control_list_is_kept, a_bad_path_is_refused_alike_by_the_check_and_the_write,
           the_longest_name_and_the_longest_path_are_written,
           chained_and_dangling_links_are_written_through, hard_links_all_show_the_new_content,
           a_full_disk_changes_nothing,
           the_permissions_of_the_file_decide_and_not_those_of_its_folder,
           another_users_file_keeps_its_owner,
           pipes_are_written_in_place_and_not_opened_by_the_check,
           a_reader_that_has_left_gives_an_error_and_no_signal, a_terminal_is_written_in_place,
           standard_output_keeps_its_place_in_a_file,
           threads_that_share_a_path_all_succeed_and_never_tear_it,
           a_checkpoint_goes_through_a_pipe)
