/* The wrapper that the linker puts round node_poll. */
#include "polls.h"

#include "engine/node.h"

static void (*poll_hook)(void *user);
static void *poll_user;

void on_each_poll(void (*hook)(void *user), void *user)
{
    poll_hook = hook;
    poll_user = user;
}

/* The linker chooses these names. NOLINTBEGIN(bugprone-reserved-identifier) */
dc_status __real_node_poll(search_node *node);
dc_status __wrap_node_poll(search_node *node);

dc_status __wrap_node_poll(search_node *node)
{
    if (poll_hook != NULL) {
        poll_hook(poll_user);
    }
    return __real_node_poll(node);
}
/* NOLINTEND(bugprone-reserved-identifier) */
