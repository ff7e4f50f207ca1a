/* Runs one suite. CK_RUN_CASE=name picks one test, and CK_FORK=yes survives a crash. */
#include "support.h"

#include <stdlib.h>

/* ctest's SKIP_RETURN_CODE */
enum {
    EXIT_SKIPPED = 77
};

int main(void)
{
    SRunner *runner = srunner_create(test_suite());
    if (getenv("CK_FORK") == NULL) {
        srunner_set_fork_status(runner, CK_NOFORK);
    }
    srunner_run_all(runner, CK_ENV);
    bool passed = srunner_ntests_run(runner) > 0 && srunner_ntests_failed(runner) == 0;
    srunner_free(runner);
    if (!passed) {
        return EXIT_FAILURE;
    }
    return anything_was_skipped() ? EXIT_SKIPPED : EXIT_SUCCESS;
}
