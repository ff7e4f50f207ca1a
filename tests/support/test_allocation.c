/* The tests of running out of memory are only as good as this control over calloc. */
#include "support.h"

#include "core/memory.h"

START_TEST(only_the_chosen_allocation_fails)
{
    arena owner = {0};
    fail_allocation_after(1);
    ck_assert_ptr_nonnull(arena_allocate(&owner, 1, 1));
    ck_assert(!allocation_failed());
    ck_assert_ptr_null(arena_allocate(&owner, 1, 1));
    ck_assert(allocation_failed());
    ASSERT_FAILS(arena_check(&owner), DC_ERROR_MEMORY, "out of memory");
    ck_assert_ptr_nonnull(arena_allocate(&owner, 1, 1));
    ASSERT_OK(arena_check(&owner));
    arena_free(&owner);
}
END_TEST

START_TEST(live_blocks_are_counted)
{
    const int count = 10000;
    arena owner = {0};
    int64_t before = live_blocks();
    for (int i = 0; i < count; i++) {
        ck_assert_ptr_nonnull(arena_allocate(&owner, 1, 1));
    }
    ck_assert_int_eq(live_blocks(), before + count);
    arena_free(&owner);
    ck_assert_int_eq(live_blocks(), before);
}
END_TEST

TEST_SUITE("allocation", only_the_chosen_allocation_fails, live_blocks_are_counted)
