/* Lets a test act at the moment when the library polls. */
#ifndef DC_TESTS_SUPPORT_POLLS_H
#define DC_TESTS_SUPPORT_POLLS_H

/* The hook runs on the polling thread, just before the poll. Null takes it away. Call this between
   steps. */
void on_each_poll(void (*hook)(void *user), void *user);

#endif
