// A pointer to a thread-local that another thread stored is to that thread's instance.
static _Thread_local int own;
static int *shared;

void offers(void) { shared = &own; }

int takes(void) {
    if (!shared)
        return 0;
    own = 0;
    *shared = 1;
    return 10 / own; // alarm: division-by-zero
}
