// Waiting, options, names and paths.
#include <libgen.h>
#include <netdb.h>
#include <signal.h>
#include <string.h>
#include <sys/epoll.h>
#include <sys/select.h>
#include <sys/wait.h>
#include <syslog.h>
#include <unistd.h>

int selects(void) {
    fd_set set = {0};
    char small[4] = {0};
    select(1024, &set, NULL, NULL, NULL);                 // proved: out-of-bounds
    return select(64, (fd_set *)small, NULL, NULL, NULL); // error: out-of-bounds
}

unsigned waits_for_events(int set) {
    struct epoll_event events[4];
    int count = epoll_wait(set, events, 4, -1);      // proved: out-of-bounds
    return count > 0 ? events[count - 1].events : 0; // proved: out-of-bounds
}

int too_many_events(int set) {
    struct epoll_event events[4];
    return epoll_wait(set, events, 5, -1); // error: out-of-bounds
}

int status_is_written(void) {
    int status = 1;
    waitpid(-1, &status, 0); // proved: out-of-bounds
    return 10 / status;      // alarm: division-by-zero
}

int options_move(int count, char **arguments) {
    optind = 1;
    getopt(count, arguments, "a");
    return 10 / (optind - 2); // alarm: division-by-zero
}

size_t name_ends(const struct sockaddr_storage *peer) {
    struct sockaddr_storage address = *peer;
    char host[64];
    if (getnameinfo((struct sockaddr *)&address, sizeof address, host, sizeof host, NULL, 0, 0)) // proved: out-of-bounds
        return 0;
    return strlen(host); // proved: out-of-bounds
}

size_t last_part(void) {
    char path[] = "a/b";
    return strlen(basename(path)); // proved: out-of-bounds
}

void logs(void) {
    char open[2] = {'a', 'b'};
    syslog(LOG_INFO, "%s", open); // error: out-of-bounds
}

void installs(void) {
    struct sigaction action = {0};
    sigemptyset(&action.sa_mask);     // proved: out-of-bounds
    sigaction(SIGINT, &action, NULL); // proved: out-of-bounds
}
